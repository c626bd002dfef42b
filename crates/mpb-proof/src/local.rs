//! The proof whose only step is a leaf with losses, and whose sets each hold one node.
//!
//! Large networks of radios with a few settings have such proofs. A loss is no less than what the
//! last few hops of a feeder lose, and those are found among a node's neighbours. So no table of
//! all pairs of nodes is made.

mod last_hops;
mod links;

use crate::error::Failure;
use crate::header::Header;
use crate::syntax::{Constraint, Term};
use crate::terms::{members_of_cut, no_assumption, no_routes, no_walls};
use crate::units::weight_shown;
use last_hops::LastHops;
use links::Links;
use mpb_core::Problem;

/// Feeders are followed back by one hop more at a time, up to this many.
const MOST_HOPS: usize = 6;
/// For each number of hops, the searches may try this many hops for each node.
const TRIES_PER_NODE: usize = 400_000;

pub(crate) struct LocalLeaf<'p> {
    problem: &'p Problem,
    header: Header,
    /// The multipliers of each node's set.
    multipliers: Vec<i128>,
}

impl<'p> LocalLeaf<'p> {
    /// None if a set holds several nodes.
    pub(crate) fn new(
        problem: &'p Problem,
        header: Header,
        terms: &[Term],
    ) -> Result<Option<Self>, Failure> {
        let mut multipliers = vec![0; problem.node_count()];
        for term in terms {
            let is_member = match term.constraint {
                Constraint::Set(digits) => members_of_cut(problem, digits)?,
                Constraint::Route(_) => return Err(no_routes()),
                Constraint::Wall(_) => return Err(no_walls()),
                Constraint::Assumption(place) => return Err(no_assumption(place)),
            };
            let members: Vec<_> = problem.nodes().filter(|&node| is_member[node]).collect();
            let [member] = members[..] else { return Ok(None) };
            multipliers[member] += i128::from(term.multiplier);
        }
        Ok(Some(Self { problem, header, multipliers }))
    }

    /// The terms show no more than this, however great the losses.
    pub(crate) fn greatest_weight(&self) -> u64 {
        weight_shown(self.multipliers.iter().sum(), self.header.denominator)
    }

    /// Whether the last hops of the feeders lose enough for the terms to show `weight`.
    pub(crate) fn shows(&self, weight: u64) -> bool {
        let Some(links) = Links::new(self.problem, self.header.unit) else { return false };
        for hops in 0..=MOST_HOPS {
            let tries = TRIES_PER_NODE * self.problem.node_count();
            let mut search = LastHops::new(&links, &self.multipliers, hops, tries);
            let mut total: i128 = self.multipliers.iter().sum();
            for sender in 0..self.problem.node_count() {
                total += self.least_charge(&links, sender, &mut search);
            }
            if weight_shown(total, self.header.denominator) >= weight {
                return true;
            }
            if search.is_cut_short() {
                break;
            }
        }
        false
    }

    /// The least charge among the levels of `sender`, or something less.
    fn least_charge(&self, links: &Links, sender: usize, search: &mut LastHops) -> i128 {
        let mut least = 0;
        let mut earned = 0;
        let mut reached = 0;
        // A loss only grows with the level, so that of a lower level often rules a level out.
        let mut loss = 0;
        for level in links.levels(sender) {
            let receivers = links.receivers(level.transmission);
            earned += receivers[reached..]
                .iter()
                .map(|&node| self.multipliers[node as usize])
                .sum::<i128>();
            reached = receivers.len();
            let plain = i128::from(level.weight) * i128::from(self.header.denominator) - earned;
            if level.weight > 0 && plain + loss < least {
                loss = loss.max(search.loss_up_to(level.transmission, least - plain));
            }
            least = least.min(plain + loss);
        }
        least
    }
}
