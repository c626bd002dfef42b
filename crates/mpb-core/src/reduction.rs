//! The problem as methods see it, and the way back from their answers.
//!
//! Two things only change the link costs, so no method needs to know of them. Floors are paid in
//! advance. And if a tree is all that the problem needs, its [relaxed](Problem::relaxed) problem
//! stands for several sources and for nodes that never relay.

use crate::tolerance::SLACK;
use crate::{Control, Node, Outcome, Problem, Solution, SolveError, check};
use std::borrow::Cow;

/// A problem, and an equivalent one with no floors. That has a requirement only if it needs more
/// than a tree.
#[doc(hidden)]
pub struct Reduction<'p> {
    original: &'p Problem,
    reduced: Cow<'p, Problem>,
    is_relaxed: bool,
}

impl<'p> Reduction<'p> {
    /// It copies nothing if there is nothing to reduce.
    pub fn new(original: &'p Problem) -> Self {
        let is_relaxed = original.has_requirement() && original.needs_only_a_tree();
        let mut reduced = original.net_of_floors();
        if is_relaxed {
            reduced = Cow::Owned(reduced.relaxed().into_owned());
        }
        Self { original, reduced, is_relaxed }
    }

    /// The reduced problem.
    pub fn problem(&self) -> &Problem {
        &self.reduced
    }

    /// What the original problem's `costs` come to in the reduced one.
    pub fn reduce_costs(&self, costs: &[f64]) -> Vec<f64> {
        let original = self.original;
        let reduced_cost = |node| {
            if self.is_relaxed && !original.may_relay(node) {
                return 0.0;
            }
            (costs[node] - original.floor(node)).max(0.0)
        };
        original.nodes().map(reduced_cost).collect()
    }

    /// A `solution` of the original problem, as one of the reduced problem.
    pub fn reduce(&self, solution: &Solution) -> Solution {
        let mut parents = solution.parents().to_vec();
        let source = self.reduced.source();
        for &other_source in self.reduced.wires_from(source) {
            parents[other_source] = Some(source);
        }
        Solution::new(self.reduce_costs(solution.costs()), parents)
    }

    /// A `solution` of the reduced problem, as one of the original problem.
    pub fn restore(&self, solution: &Solution) -> Solution {
        if self.is_relaxed {
            return Solution::from_parents(self.original, solution.parents());
        }
        Solution::new(self.restore_costs(solution.costs()), solution.parents().to_vec())
    }

    /// What the reduced problem's `costs` come to in the original one.
    pub fn restore_costs(&self, costs: &[f64]) -> Vec<f64> {
        let original_cost = |node: Node| {
            let floor = self.original.floor(node);
            let sum = costs[node] + floor;
            if floor == 0.0 || costs[node] == 0.0 {
                return sum;
            }
            // The sum may be a rounding error away from the link that it pays for.
            self.original.dearest_link_within(node, sum * SLACK).max(floor)
        };
        self.original.nodes().map(original_cost).collect()
    }
}

/// Has `solve` work on the [reduced](Reduction) problem, with the `start` and the `control` in its
/// terms, and gives the outcome in the terms of `problem`.
#[doc(hidden)]
pub fn solve_reduced(
    problem: &Problem,
    start: Option<&Solution>,
    control: &Control,
    solve: impl FnOnce(&Problem, Option<Solution>, &Control) -> Result<Outcome, SolveError>,
) -> Result<Outcome, SolveError> {
    let reduction = Reduction::new(problem);
    if !problem.has_floors() && !reduction.is_relaxed {
        return solve(problem, start.cloned(), control);
    }
    let mut reduced_start = None;
    if let Some(start) = start {
        check(problem, start)?;
        // A cost that was rounded to just below its link would fall far short, less its floor.
        reduced_start = Some(reduction.reduce(&start.tightened(problem)));
    }
    let control = control.clone().net_of(problem.fixed_cost());
    let outcome = solve(reduction.problem(), reduced_start, &control)?;
    let solution = reduction.restore(outcome.solution());
    Ok(outcome.with_fixed_cost(problem, solution)?)
}

impl Problem {
    /// For a method that cannot return an error: panics in the name of `who` if there are floors or
    /// a requirement, since its solution would not meet them.
    #[doc(hidden)]
    pub fn assert_plain(&self, who: &str) {
        if let Err(refusal) = SolveError::unless_plain(self, who) {
            panic!("{refusal}");
        }
    }
}
