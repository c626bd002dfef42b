//! Raising a draft until it meets the requirement.

use super::Planner;
use crate::requirement::branches::Branches;
use crate::requirement::flood::{NO_ROUTE, Scenario};
use crate::requirement::repair::{Request, Scope, Style};
use mpb_core::{Node, Random, Way};

const NEAR: Style =
    Style { scope: Scope::Near, thorough_visits: 3, most_visits: 40, noise: 0.0, barred: None };
const LIKELY: Style =
    Style { scope: Scope::Likely, thorough_visits: usize::MAX, most_visits: 10_000, ..NEAR };
const ALL: Style = Style { scope: Scope::All, most_visits: 150, ..LIKELY };

/// Mending each loss after a flood of its own gives cheaper routes. That is done if the floods visit
/// no more nodes than this in all.
const MOST_FLOODED: usize = 200_000;

impl Planner<'_> {
    /// Adds every route that is lacking, unless it `gives_up` at some total. Says whether it has.
    pub(crate) fn complete(&mut self, gives_up: impl Fn(f64) -> bool, random: &mut Random) -> bool {
        let problem = self.state.links.problem;
        // Raises break nothing, so each scenario is mended once and for all.
        for &way in problem.ways() {
            if !self.complete_scenario(Scenario { way, lost: None }, &gives_up, random) {
                return false;
            }
            if !problem.options().survive {
                continue;
            }
            let branches = Branches::new(problem, |node| self.flood.parent(node));
            let has_few_losses = branches.nodes.len() * problem.node_count() <= MOST_FLOODED;
            let losses = if has_few_losses {
                branches.senders().filter(|&node| problem.may_be_lost(node)).collect()
            } else {
                self.add_spares(&branches, way, random)
            };
            for lost in losses {
                let scenario = Scenario { way, lost: Some(lost) };
                if gives_up(self.state.total())
                    || !self.complete_scenario(scenario, &gives_up, random)
                {
                    return false;
                }
            }
        }
        self.state.note_met();
        self.state.commit();
        true
    }

    fn complete_scenario(
        &mut self,
        scenario: Scenario,
        gives_up: impl Fn(f64) -> bool,
        random: &mut Random,
    ) -> bool {
        while !self.flood.run(&self.state, scenario) {
            if gives_up(self.state.total()) {
                return false;
            }
            let is_added =
                self.add_route(scenario, LIKELY, random) || self.add_route(scenario, ALL, random);
            assert!(is_added, "every problem has a solution");
        }
        true
    }

    /// Provides for nearly every loss on the routes of `branches` with no flood, and gives the other
    /// losses. From the leaves up, each branch that a loss would cut off is joined to the rest: by a
    /// route nearby, or straight from the lost node's parent.
    pub(crate) fn add_spares(
        &mut self,
        branches: &Branches,
        way: Way,
        random: &mut Random,
    ) -> Vec<Node> {
        let problem = self.state.links.problem;
        let counts_hops = problem.options().max_hops.is_some();
        let mut losses = Vec::new();
        for &node in branches.nodes.iter().rev() {
            let Some(lost) = branches.parents[node].filter(|&it| problem.may_be_lost(it)) else {
                continue;
            };
            // The later branches of the lost node have been joined already, though by more hops.
            let last_cut_off = if counts_hops { lost } else { node };
            let cut_off = branches.numbers[lost].start..branches.numbers[last_cut_off].end;
            let hops = |other: Node| match branches.has_outside(other, &cut_off) {
                true if counts_hops => branches.depths[other] + branches.heights[node],
                true => 0,
                false => NO_ROUTE,
            };
            let scenario = Scenario { way, lost: Some(lost) };
            let shortcut = branches.parents[lost];
            let request = Request { destination: node, scenario, hops, shortcut, style: NEAR };
            if !self.repairer.add_route(&mut self.state, &request, random) {
                losses.push(lost);
            }
        }
        losses.sort_unstable();
        losses.dedup();
        losses
    }

    /// Gives every node at least so many links, and twice as many each time that this is not
    /// enough.
    pub(crate) fn complete_crudely(&mut self) {
        let links = self.state.links;
        let mut rank = 0;
        while self.flood.failing_scenario(&self.state).is_some() {
            for node in links.problem.nodes() {
                self.state.raise(node, links.of_rank(node, rank).map_or(0.0, |link| link.cost));
            }
            rank = 2 * rank + 1;
        }
        self.state.note_met();
        self.state.commit();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::requirement::links::Links;
    use mpb_core::{Control, Problem, Reduction, lacking_route};
    use mpb_testkit::{awkward_problem, with_random_requirement};

    #[test]
    fn spares_provide_for_every_loss_that_they_do_not_give_back() {
        let mut unaided = 0;
        for seed in 0..1_500 {
            let plain = awkward_problem(seed, 30);
            let (network, options) =
                with_random_requirement(plain.network(), plain.options(), seed);
            let Ok(problem) = Problem::new(network, &options.with_survive(true)) else { continue };
            let reduction = Reduction::new(&problem);
            let problem = reduction.problem();
            let links = Links::new(problem);
            let silence = vec![0.0; problem.node_count()];
            let mut planner = Planner::new(&links, &silence, &Control::default()).unwrap();
            let random = &mut Random::new(seed);
            for &way in problem.ways() {
                planner.complete_scenario(Scenario { way, lost: None }, |_| false, random);
                let branches = Branches::new(problem, |node| planner.flood.parent(node));
                let losses = planner.add_spares(&branches, way, random);
                unaided += usize::from(losses.is_empty());
                for lost in losses.into_iter().map(Some) {
                    planner.complete_scenario(Scenario { way, lost }, |_| false, random);
                }
            }
            assert_eq!(lacking_route(problem, planner.state.costs()), None, "seed {seed}");
        }
        assert!(unaided > 300, "{unaided}");
    }
}
