//! Checking and applying the steps of a proof.
//!
//! A step that needs losses is first tried with short searches. They are nearly always enough,
//! since the solver's are shorter still, and an exact loss can take a thousand times as long.

use crate::case::{Case, Shortcut};
use crate::dominance::check_dominance;
use crate::error::{Failure, Fault};
use crate::header::Header;
use crate::loss::Effort;
use crate::syntax::{self, LevelRange, Step, Term};
use crate::terms::TermReader;
use foldhash::HashMap;
use mpb_core::Problem;
use std::rc::Rc;

/// Some lightest solution is in an open case or weighs at least `least`.
pub(crate) struct Checker<'p> {
    header: Header,
    has_drops: bool,
    reader: TermReader<'p>,
    open: HashMap<u64, Case>,
    pub(crate) least: u64,
}

/// What the terms of a step were found to show.
#[derive(Default)]
struct Shown {
    weight: u64,
    /// The first of the step's ranges that they do not justify fixing.
    unjustified: Option<LevelRange>,
    is_cut_short: bool,
}

impl<'p> Checker<'p> {
    pub(crate) fn new(problem: &'p Problem, header: Header) -> Self {
        let reader = TermReader::new(problem, header);
        let open = HashMap::from_iter([(0, Case::root(&reader.weights))]);
        Self { header, has_drops: header.has_drops(problem), reader, open, least: u64::MAX }
    }

    /// Checks and applies the step on a `line`, and says whether more must follow.
    pub(crate) fn take(&mut self, line: &str) -> Result<bool, Failure> {
        match syntax::step(line)? {
            Step::Branch { case, assuming, denying, clause } => {
                let (assumed, denied) = self.close(case)?.split(clause)?;
                self.reopen(assuming, assumed)?;
                self.reopen(denying, denied)?;
            }
            Step::Fix { case: number, bound, ranges, terms } => {
                let mut case = self.close(number)?;
                let shown = self.check_fixing(&case, bound, &ranges, &terms)?;
                if shown.is_cut_short {
                    let before = Case { shortcuts: Vec::new(), ..case.clone() };
                    case.shortcuts.push(Rc::new(Shortcut { case: before, line: line.to_owned() }));
                }
                case.shown_weight = case.shown_weight.max(shown.weight);
                for range in ranges {
                    case.disallow(range)?;
                }
                self.least = self.least.min(bound);
                self.reopen(number, case)?;
            }
            Step::Drop { case: number, range, substitute } => {
                if !self.has_drops {
                    return Err(Failure::damaged(
                        "the step drop needs format 2 or 3, or 5 with no hop limit",
                    ));
                }
                let mut case = self.close(number)?;
                check_dominance(&self.reader.weights, range, &substitute)?;
                case.disallow(range)?;
                self.reopen(number, case)?;
            }
            Step::Leaf { case, bound, terms } => {
                let case = self.close(case)?;
                if !terms.is_empty() || case.shown_weight < bound {
                    self.check_leaf(&case, bound, &terms)?;
                }
                self.least = self.least.min(bound);
            }
            Step::End => {
                return match self.open.keys().min() {
                    Some(case) => Err(format!("case {case} is never closed").into()),
                    None => Ok(false),
                };
            }
        }
        Ok(true)
    }

    fn close(&mut self, case: u64) -> Result<Case, Fault> {
        self.open.remove(&case).ok_or_else(|| format!("case {case} is not open"))
    }

    fn reopen(&mut self, number: u64, case: Case) -> Result<(), Fault> {
        match self.open.insert(number, case) {
            None => Ok(()),
            Some(_) => Err(format!("case {number} is already open")),
        }
    }

    fn check_fixing(
        &mut self,
        case: &Case,
        weight: u64,
        ranges: &[LevelRange],
        terms: &[Term],
    ) -> Result<Shown, Failure> {
        let shown = self.show(case, terms, ranges, weight, |shown| shown.unjustified.is_none())?;
        let Some(LevelRange { node, first, last }) = shown.unjustified else { return Ok(shown) };
        let cause = format!(
            "the multipliers do not justify fixing levels {first} to {last} of node {node}"
        );
        Err(shortfall(cause, shown.is_cut_short))
    }

    fn check_leaf(&mut self, case: &Case, weight: u64, terms: &[Term]) -> Result<(), Failure> {
        let closes = |shown: &Shown| shown.weight >= weight;
        let shown = self.show(case, terms, &[], weight, closes)?;
        if closes(&shown) {
            return Ok(());
        }
        // With no terms of its own, the case may remember more than short searches found.
        let shortcuts = if terms.is_empty() { &case.shortcuts[..] } else { &[] };
        let mut is_cut_short = shown.is_cut_short;
        for shortcut in shortcuts.iter().rev() {
            let Step::Fix { terms, .. } = syntax::step(&shortcut.line)? else { continue };
            let earlier = self.show(&shortcut.case, &terms, &[], weight, closes)?;
            if closes(&earlier) {
                return Ok(());
            }
            is_cut_short |= earlier.is_cut_short;
        }
        Err(shortfall(too_little(shown.weight, weight), is_cut_short))
    }

    /// What `terms` show of `case`, and whether they justify fixing `ranges` at `weight`. Losses
    /// are sought ever harder, until that `is_enough` or no search was cut short.
    fn show(
        &mut self,
        case: &Case,
        terms: &[Term],
        ranges: &[LevelRange],
        weight: u64,
        is_enough: impl Fn(&Shown) -> bool,
    ) -> Result<Shown, Failure> {
        let mut shown = Shown::default();
        for effort in Effort::rising(self.header, case.allowed.len()) {
            let mut bound = self.reader.bound(case, terms, effort)?;
            shown.unjustified = ranges.iter().copied().find(|&it| !bound.excludes(it, weight));
            shown.weight = bound.weight();
            shown.is_cut_short = bound.is_cut_short();
            if is_enough(&shown) || !shown.is_cut_short {
                break;
            }
        }
        Ok(shown)
    }
}

pub(crate) fn too_little(shown: u64, claimed: u64) -> Fault {
    format!("the multipliers show a weight of {shown}, not {claimed}")
}

/// The failure of a step that shows too little. If a loss was cut short, the step may yet be sound.
fn shortfall(cause: String, is_cut_short: bool) -> Failure {
    if is_cut_short {
        Failure::unchecked(format!("finding the losses is too much work, and without them {cause}"))
    } else {
        cause.into()
    }
}
