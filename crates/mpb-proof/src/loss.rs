//! The losses of one step, and how hard they are sought.

mod search;

use crate::case::Case;
use crate::header::Header;
use crate::touches::{Set, Touches};
use crate::weights::Weights;
use search::Search;

/// A search is cut short after this much work. Comparing two labels is one unit of it.
const MOST_WORK: usize = 400_000_000;
/// A short search has this much work for each node, which is a few times what the solver spends:
/// enough for some hundreds of labels, and with walls for some tens of thousands.
const SHORT_WORK_PER_NODE: usize = 10_000;
const SHORT_WORK_PER_NODE_WITH_WALLS: usize = 400_000;

/// How hard a loss is sought.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    most_work: usize,
    /// Whether a search that is cut short is made again at the next level down.
    tries_lower_levels: bool,
}

impl Effort {
    /// The efforts to try in turn on a network of so many `nodes`, the cheapest first.
    pub(crate) fn rising(header: Header, nodes: usize) -> [Self; 3] {
        let each =
            if header.has_walls() { SHORT_WORK_PER_NODE_WITH_WALLS } else { SHORT_WORK_PER_NODE };
        let short = MOST_WORK.min(each * nodes);
        [
            Self { most_work: short, tries_lower_levels: false },
            Self { most_work: short, tries_lower_levels: true },
            Self { most_work: MOST_WORK, tries_lower_levels: true },
        ]
    }
}

/// Finds the losses of one step.
pub(crate) struct Losses<'a> {
    weights: &'a Weights,
    case: &'a Case,
    effort: Effort,
    /// None if no level has a loss.
    sets: Option<Vec<Set>>,
    /// Made when the first search needs it. None if that would take too much memory.
    touches: Option<Option<Touches>>,
    pub(crate) is_cut_short: bool,
}

impl<'a> Losses<'a> {
    pub(crate) fn new(
        weights: &'a Weights,
        case: &'a Case,
        sets: Option<Vec<Set>>,
        effort: Effort,
    ) -> Self {
        Self { weights, case, effort, sets, touches: None, is_cut_short: false }
    }

    /// The loss of `node` at an allowed `level`, or `cap` if that is less or there is no feeder. A
    /// search that is cut short gives less.
    pub(crate) fn up_to(&mut self, node: usize, level: u16, cap: i128) -> i128 {
        let Some(sets) = &mut self.sets else { return 0 };
        let touches = self.touches.get_or_insert_with(|| Touches::new(self.case, sets));
        let Some(touches) = touches else {
            self.is_cut_short = true;
            return 0;
        };
        let allowed = &self.case.allowed[node];
        let downwards =
            allowed.iter().rev().map(|&it| it as u16).filter(|&it| 0 < it && it <= level);
        let mut loss = 0;
        let mut is_exact = true;
        // A lower level loses no more, and enters fewer sets, so its search can be far shorter.
        for level in downwards {
            let mut search = Search::new(self.weights, touches, cap, self.effort.most_work);
            loss = loss.max(search.run(node, level));
            if !search.is_cut_short() {
                break;
            }
            is_exact = false;
            if !self.effort.tries_lower_levels {
                break;
            }
        }
        self.is_cut_short |= !is_exact && loss < cap;
        loss
    }
}
