//! The search under a hop limit, traffic other than a broadcast, or a loss to survive.
//!
//! More power never breaks a requirement, so one mechanism serves them all. A flood finds a route
//! that is lacking, the cheapest raises add it, and each node is lowered for as long as no flood
//! fails. An annealer breaks the plan in one place after another, and mends it in that way.

mod anneal;
mod flood;
mod layers;
mod links;
mod moves;
mod planner;
mod repair;
mod sample;
mod state;

pub(crate) use sample::Sample;

use crate::budget::Budget;
use crate::spanning_tree::spanning_tree;
use layers::layered_plan;
use links::Links;
use mpb_core::{Control, Node, Problem, Random};
use planner::Planner;
use std::time::{Duration, Instant};

/// Up to this size, full power is one of the first plans.
const MOST_NODES_AT_FULL_POWER: usize = 100;
/// The first plan is raised with care for this long, whatever the limit, and so is free power taken
/// away.
const GRACE: Duration = Duration::from_secs(1);

/// A problem that needs more than a tree, with its links listed. Its plans are what each node
/// spends.
pub(crate) struct RequirementSearch<'p> {
    problem: &'p Problem,
    links: Links<'p>,
}

impl<'p> RequirementSearch<'p> {
    pub(crate) fn new(problem: &'p Problem) -> Self {
        Self { problem, links: Links::new(problem) }
    }

    /// Simple plans, which may fall short of the requirement. The first is the quickest to mend.
    pub(crate) fn drafts(&self) -> Vec<Vec<f64>> {
        let problem = self.problem;
        let mut drafts = Vec::new();
        if let Some(max_hops) = problem.options().max_hops {
            drafts.push(layered_plan(problem, max_hops));
        }
        drafts.push(spanning_tree(problem).costs().to_vec());
        if problem.node_count() <= MOST_NODES_AT_FULL_POWER {
            drafts.push(vec![f64::INFINITY; problem.node_count()]);
        }
        drafts
    }

    /// Raises `draft` until it meets the requirement, and then lowers each node in turn for as long
    /// as `control` allows. None if the raising passes `ceiling`, or is stopped.
    pub(crate) fn mend(
        &self,
        draft: &[f64],
        ceiling: f64,
        random: &mut Random,
        control: &Control,
    ) -> Option<Vec<f64>> {
        let mut planner = Planner::new(&self.links, draft);
        let gives_up = |total| total > ceiling || control.stop_reason().is_some();
        if !planner.complete(gives_up, random) {
            return None;
        }
        planner.lower_each(self.problem.nodes(), || control.stop_reason().is_some());
        Some(planner.state.costs().to_vec())
    }

    /// Raises `draft` until it meets the requirement. If `control` stops that, it is finished
    /// crudely.
    pub(crate) fn complete(
        &self,
        draft: &[f64],
        random: &mut Random,
        control: &Control,
    ) -> Vec<f64> {
        let is_out_of_time = after_grace(control);
        let mut planner = Planner::new(&self.links, draft);
        if !planner.complete(|_| is_out_of_time(), random) {
            planner.complete_crudely();
        }
        planner.state.costs().to_vec()
    }

    /// The best plan of one annealing of `start`, which must meet the requirement.
    pub(crate) fn anneal(
        &self,
        start: &[f64],
        budget: &mut Budget,
        random: &mut Random,
    ) -> Vec<f64> {
        anneal::anneal(Planner::new(&self.links, start), budget, random)
    }
}

/// `plan`, which meets the requirement, with each node of `order` lowered in turn for as long as
/// `control` allows.
pub(crate) fn lower_each(
    problem: &Problem,
    plan: &[f64],
    order: Vec<Node>,
    control: &Control,
) -> Vec<f64> {
    let is_out_of_time = after_grace(control);
    let links = Links::new(problem);
    let mut planner = Planner::new(&links, plan);
    planner.state.note_met();
    planner.lower_each(order, is_out_of_time);
    planner.state.costs().to_vec()
}

/// Says whether `control` has stopped, but only once the grace from now is over.
fn after_grace(control: &Control) -> impl Fn() -> bool {
    let started = Instant::now();
    move || control.stop_reason().is_some() && started.elapsed() > GRACE
}
