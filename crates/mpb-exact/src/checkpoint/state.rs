//! The search that a checkpoint's lines leave, which needs no network to work out.

use super::line::{Case, Line, Scale};
use super::{CheckpointStatus, Log};
use crate::bound::LevelRange;
use crate::proof::{Step, TermText};
use fixedbitset::FixedBitSet;
use mpb_core::{OPTIMALITY_TOLERANCE, SolveError};
use std::collections::{BTreeMap, HashSet};

#[derive(Clone)]
pub(super) struct OpenCase {
    pub(super) case: Case,
    /// Where the line with its latest terms starts. Their cuts give its LP a start.
    terms_at: Option<u64>,
}

#[derive(Default)]
pub(super) struct State {
    pub(super) fingerprint: String,
    pub(super) scale: Option<Scale>,
    pub(super) outside: Option<i64>,
    /// The best bound of the runs that ended before the branch-and-cut.
    dual_bound: f64,
    pub(super) costs: Option<Vec<f64>>,
    pub(super) cutoff: Option<u64>,
    pub(super) open: BTreeMap<u64, OpenCase>,
    /// No case has had this number or a higher one.
    pub(super) next_number: u64,
    pub(super) joined: HashSet<String>,
}

impl State {
    pub(super) fn read(log: &Log) -> Result<Self, SolveError> {
        Self::read_showing(log, |_| Ok(()))
    }

    /// Follows the lines of `log`, and shows each to `visit`.
    pub(super) fn read_showing(
        log: &Log,
        mut visit: impl FnMut(Line) -> Result<(), SolveError>,
    ) -> Result<Self, SolveError> {
        let mut state = Self::default();
        // The head takes two lines.
        let mut number = 2;
        log.for_each_line(|offset, text| {
            number += 1;
            let damaged = || log.damage(format!("line {number} makes no sense"));
            let line = Line::parse(text, state.scale.as_ref()).ok_or_else(damaged)?;
            state.follow(&line, offset).ok_or_else(damaged)?;
            visit(line)
        })?;
        Ok(state)
    }

    /// None if the line does not fit those before it.
    fn follow(&mut self, line: &Line, offset: u64) -> Option<()> {
        match line {
            Line::Problem(fingerprint) => self.fingerprint = (*fingerprint).to_owned(),
            Line::Tree { cutoff, costs } => {
                self.cutoff = Some(self.cutoff.unwrap_or(u64::MAX).min(*cutoff));
                if self.total_cost().is_none_or(|best| costs.iter().sum::<f64>() < best) {
                    self.costs = Some(costs.clone());
                }
            }
            Line::Dual(bound) => self.dual_bound = self.dual_bound.max(*bound),
            Line::Outside(bound) => self.outside = Some(*bound),
            Line::Model(scale) => self.begin(scale)?,
            Line::Case { number, case, .. } => {
                let scale = self.scale.as_ref()?;
                if !case.assumptions.iter().all(|clause| scale.fits(clause)) {
                    return None;
                }
                self.insert(*number, OpenCase { case: case.clone(), terms_at: Some(offset) })?;
            }
            Line::Bound { case, bound } => self.open.get_mut(case)?.case.bound = *bound,
            Line::Joined(identity) => _ = self.joined.insert((*identity).to_owned()),
            Line::Header(_) => {}
            Line::Step(step) => self.follow_step(step, offset)?,
        }
        Some(())
    }

    fn begin(&mut self, scale: &Scale) -> Option<()> {
        if self.scale.replace(scale.clone()).is_some() {
            return None;
        }
        if self.outside.is_some() {
            return Some(());
        }
        let mut allowed = FixedBitSet::with_capacity(scale.column_count());
        for own in scale.start.windows(2) {
            allowed.insert_range(own[0] + 1..own[1]);
        }
        let case = Case { bound: 0, allowed, assumptions: Vec::new() };
        self.insert(0, OpenCase { case, terms_at: None })
    }

    fn follow_step(&mut self, step: &Step, offset: u64) -> Option<()> {
        let scale = self.scale.as_ref()?;
        match step {
            Step::Leaf { case, .. } => _ = self.open.remove(case)?,
            Step::Drop { case, range, .. } => {
                self.open.get_mut(case)?.case.allowed.remove_range(scale.columns(*range)?);
            }
            Step::Fix { case, ranges, terms, .. } => {
                let open = self.open.get_mut(case)?;
                for &range in ranges {
                    open.case.allowed.remove_range(scale.columns(range)?);
                }
                if terms.has_cuts() {
                    open.terms_at = Some(offset);
                }
            }
            Step::Branch { case, assuming, denying, clause } => {
                let mut assumed = self.open.remove(case).filter(|_| scale.fits(clause))?;
                let mut denied = assumed.clone();
                assumed.case.assumptions.push(clause.clone());
                for &(node, level) in clause {
                    let columns = scale.columns(LevelRange::from_level(node, level))?;
                    denied.case.allowed.remove_range(columns);
                }
                self.insert(*assuming, assumed)?;
                self.insert(*denying, denied)?;
            }
        }
        Some(())
    }

    fn insert(&mut self, number: u64, case: OpenCase) -> Option<()> {
        self.next_number = self.next_number.max(number.checked_add(1)?);
        match self.open.insert(number, case) {
            None => Some(()),
            Some(_) => None,
        }
    }

    /// The latest terms of an `open` case, from the `log` that the state was read from.
    pub(super) fn terms(
        &self,
        open: &OpenCase,
        log: &Log,
    ) -> Result<TermText<'static>, SolveError> {
        let Some(offset) = open.terms_at else { return Ok(TermText::default()) };
        match Line::parse(&log.line_at(offset)?, self.scale.as_ref()) {
            Some(Line::Case { terms, .. } | Line::Step(Step::Fix { terms, .. })) => {
                Ok(terms.into_owned())
            }
            _ => Err(log.refusal("the checkpoint changed while it was read")),
        }
    }

    /// The open cases with their numbers, from the least bound up.
    pub(super) fn by_bound(&self) -> Vec<(u64, &OpenCase)> {
        let mut cases: Vec<_> = self.open.iter().map(|(&number, open)| (number, open)).collect();
        cases.sort_by_key(|(_, open)| open.case.bound);
        cases
    }

    fn total_cost(&self) -> Option<f64> {
        self.costs.as_ref().map(|costs| costs.iter().sum())
    }

    pub(super) fn status(&self) -> CheckpointStatus {
        let bounds = self.open.values().map(|open| open.case.bound).chain(self.outside);
        let lower_bound = self.scale.as_ref().map_or(self.dual_bound, |Scale { unit, .. }| {
            let weight = bounds.map(|bound| unit.round_up(bound)).chain(self.cutoff).min();
            unit.cost_of(weight.unwrap_or(0))
        });
        let is_proved = |total: f64| total - lower_bound <= OPTIMALITY_TOLERANCE * total;
        let has_count = self.scale.is_some() || self.total_cost().is_some_and(is_proved);
        CheckpointStatus {
            open_cases: has_count.then_some(self.open.len()),
            total_cost: self.total_cost(),
            lower_bound,
            is_part: self.outside.is_some(),
        }
    }
}
