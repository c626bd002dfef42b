//! The search under a hop limit, traffic other than a broadcast, or a loss to survive.
//!
//! More power never breaks a requirement, so one mechanism serves them all. A flood finds a route
//! that is lacking, the cheapest raises add it, and each node is lowered for as long as no flood
//! fails. An annealer breaks the plan in one place after another, and mends it in that way.

mod anneal;
mod branches;
mod bypass;
mod drafts;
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
use branches::Branches;
use drafts::{cheapest_each, even_flood, star, two_way_tree};
use layers::layered_plan;
use links::Links;
use mpb_core::{Control, DEFAULT_SEED, Node, Problem, Random, Solution, Traffic};
use planner::{Care, Planner};
use std::sync::OnceLock;
use std::time::Duration;

/// The first plan is raised with care for this long, whatever the limit, and so is free power taken
/// away.
const GRACE: Duration = Duration::from_millis(50);

/// Simple plans, as what each node spends.
pub(crate) struct Drafts {
    /// It takes little more than linear time to complete.
    pub(crate) first: Vec<f64>,
    pub(crate) others: Vec<Vec<f64>>,
}

/// A problem that needs more than a tree, with its links listed once they are needed. Its plans are
/// what each node spends.
pub(crate) struct RequirementSearch<'p> {
    problem: &'p Problem,
    links: OnceLock<Links<'p>>,
}

impl<'p> RequirementSearch<'p> {
    pub(crate) fn new(problem: &'p Problem) -> Self {
        Self { problem, links: OnceLock::new() }
    }

    /// Simple plans, which may fall short of the requirement. `control` can hurry them.
    pub(crate) fn drafts(&self, control: &Control) -> Drafts {
        let problem = self.problem;
        let mut tree = spanning_tree(problem);
        let mut others = vec![star(problem)];
        if problem.options().traffic != Traffic::Broadcast {
            others.push(tree.costs().to_vec());
            let cheapest = cheapest_each(problem);
            tree = two_way_tree(self.links(), &tree, &cheapest);
            others.push(cheapest);
        }
        let Some(max_hops) = problem.options().max_hops else {
            return Drafts { first: self.with_spares(&tree), others };
        };
        // A spare route may take a hop more.
        let flood_hops = max_hops - usize::from(problem.options().survive);
        let least = tree.costs().iter().copied().filter(|&cost| cost > 0.0).reduce(f64::min);
        let mut first = layered_plan(problem, max_hops, control);
        others.push(tree.costs().to_vec());
        if let Some(mut flood) = least.and_then(|least| even_flood(problem, flood_hops, least)) {
            if total(&flood) < total(&first) {
                std::mem::swap(&mut flood, &mut first);
            }
            others.push(flood);
        }
        Drafts { first, others }
    }

    /// The costs of `tree`, with a spare route past each node that may be lost.
    fn with_spares(&self, tree: &Solution) -> Vec<f64> {
        let problem = self.problem;
        if !problem.options().survive {
            return tree.costs().to_vec();
        }
        let mut planner = self.planner(tree.costs());
        let branches = Branches::new(problem, |node| tree.parent(node));
        for &way in problem.ways() {
            planner.add_spares(&branches, way, &mut Random::new(DEFAULT_SEED));
        }
        planner.state.costs().to_vec()
    }

    /// Raises `draft` until it meets the requirement, and then lowers it for as long as `control`
    /// allows. None if the raising passes `ceiling`, or is stopped.
    pub(crate) fn mend(
        &self,
        draft: &[f64],
        ceiling: f64,
        random: &mut Random,
        control: &Control,
    ) -> Option<Vec<f64>> {
        let mut planner = self.planner_in_time(draft, control)?;
        let gives_up = |total| total > ceiling || control.stop_reason().is_some();
        planner.complete(gives_up, random).then(|| lowered(planner, control))
    }

    /// Lowers `plan`, which meets the requirement, for as long as `control` allows.
    pub(crate) fn lower(&self, plan: &[f64], control: &Control) -> Vec<f64> {
        self.planner_in_time(plan, control).map_or(plan.to_vec(), |it| lowered(it, control))
    }

    /// Raises `draft` until it meets the requirement. If `control` stops that, it is finished
    /// crudely.
    pub(crate) fn complete(
        &self,
        draft: &[f64],
        random: &mut Random,
        control: &Control,
    ) -> Vec<f64> {
        let mut planner = self.planner(draft);
        let control = control.with_grace(GRACE);
        if !planner.complete(|_| control.stop_reason().is_some(), random) {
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
        match self.planner_in_time(start, budget.control) {
            Some(planner) => anneal::anneal(planner, budget, random),
            None => start.to_vec(),
        }
    }

    /// `plan`, which meets the requirement, with each node of `order` lowered in turn for as long as
    /// `control` allows.
    pub(crate) fn lower_each(&self, plan: &[f64], order: &[Node], control: &Control) -> Vec<f64> {
        let control = &control.with_grace(GRACE);
        let Some(mut planner) = self.planner_in_time(plan, control) else {
            return plan.to_vec();
        };
        planner.state.note_met();
        planner.lower_each(order, Care::Thorough, control);
        planner.state.costs().to_vec()
    }

    fn planner(&self, costs: &[f64]) -> Planner<'_> {
        self.planner_in_time(costs, &Control::default()).expect("nothing stops it")
    }

    fn planner_in_time(&self, costs: &[f64], control: &Control) -> Option<Planner<'_>> {
        if control.stop_reason().is_some() {
            return None;
        }
        Planner::new(self.links(), costs, control)
    }

    fn links(&self) -> &Links<'p> {
        self.links.get_or_init(|| Links::new(self.problem))
    }
}

/// The plan of `planner`, which meets the requirement, with the dearest nodes lowered first.
fn lowered(mut planner: Planner, control: &Control) -> Vec<f64> {
    let state = &mut planner.state;
    state.note_met();
    let mut order: Vec<Node> = state.links.problem.nodes().collect();
    order.sort_by(|&a, &b| state.cost(b).total_cmp(&state.cost(a)));
    planner.lower_each(&order, Care::Quick, control);
    planner.lower_each(&order, Care::Thorough, control);
    planner.state.costs().to_vec()
}

pub(crate) fn total(plan: &[f64]) -> f64 {
    plan.iter().sum()
}
