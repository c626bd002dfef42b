//! Raising a plan until it meets the requirement, and lowering it while it still does.

use super::branches::Branches;
use super::bypass::{Bypass, Verdict};
use super::flood::{Flood, NO_ROUTE, Scenario};
use super::links::Links;
use super::repair::{Repairer, Request, Scope, Style};
use super::state::State;
use mpb_core::{Control, Node, Random, Way};

const NEAR: Style =
    Style { scope: Scope::Near, thorough_visits: 3, most_visits: 40, noise: 0.0, barred: None };
const LIKELY: Style =
    Style { scope: Scope::Likely, thorough_visits: usize::MAX, most_visits: 10_000, ..NEAR };
const ALL: Style = Style { scope: Scope::All, most_visits: 150, ..LIKELY };

/// Mending each loss after a flood of its own gives cheaper routes. That is done if the floods visit
/// no more nodes than this in all.
const MOST_FLOODED: usize = 200_000;

/// The bypasses of a quick test may look at this many links. Those of a thorough one may look at
/// this many for each node, which is about the work of a flood.
const QUICK_EFFORT: usize = 400;
const THOROUGH_EFFORT_PER_NODE: usize = 4;

/// How hard to try to show that a node can be lowered.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Care {
    /// Only by short bypasses.
    Quick,
    Thorough,
}

/// One thread's plan, and its means of changing it.
pub(super) struct Planner<'l> {
    pub(super) state: State<'l>,
    flood: Flood<'l>,
    bypass: Bypass<'l>,
    repairer: Repairer<'l>,
}

impl<'l> Planner<'l> {
    /// None if `control` stops it while it lists the links that work at `costs`.
    pub(super) fn new(links: &'l Links<'l>, costs: &[f64], control: &Control) -> Option<Self> {
        Some(Self {
            state: State::new(links, costs, control)?,
            flood: Flood::new(links),
            bypass: Bypass::new(links),
            repairer: Repairer::new(links),
        })
    }

    /// Adds every route that is lacking, unless it `gives_up` at some total. Says whether it has.
    pub(super) fn complete(&mut self, gives_up: impl Fn(f64) -> bool, random: &mut Random) -> bool {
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
    pub(super) fn add_spares(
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
    pub(super) fn complete_crudely(&mut self) {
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

    /// Adds the routes that the latest changes have broken. It fails if it finds none for some
    /// destination, or if it `gives_up` at some total.
    pub(super) fn repair(
        &mut self,
        style: Style,
        gives_up: impl Fn(f64) -> bool,
        random: &mut Random,
    ) -> bool {
        while let Some(scenario) = self.flood_failing_scenario() {
            if !self.add_route(scenario, style, random) || gives_up(self.state.total()) {
                return false;
            }
        }
        self.state.note_met();
        true
    }

    /// A scenario in which some destination has no route. The last flood is then of that one.
    fn flood_failing_scenario(&mut self) -> Option<Scenario> {
        let scenario = match self.verdict(Care::Thorough) {
            Verdict::Met => return None,
            Verdict::Broken(scenario) => scenario,
            Verdict::Unknown => match self.flood.failing_scenario(&self.state)? {
                intact @ Scenario { lost: None, .. } => return Some(intact),
                scenario => scenario,
            },
        };
        self.flood.run(&self.state, scenario);
        Some(scenario)
    }

    fn verdict(&mut self, care: Care) -> Verdict {
        let effort = match care {
            Care::Quick => QUICK_EFFORT,
            Care::Thorough => THOROUGH_EFFORT_PER_NODE * self.state.costs().len(),
        };
        self.bypass.verdict(&self.state, effort)
    }

    /// Adds a route to one of the destinations that the last flood missed, which was of `scenario`.
    fn add_route(&mut self, scenario: Scenario, style: Style, random: &mut Random) -> bool {
        let mut missed = self.flood.missed();
        let place = random.below(missed.clone().count());
        let destination = missed.nth(place).expect("the flood has failed");
        let hops = |node: Node| self.flood.hops[node];
        let request = Request { destination, scenario, hops, shortcut: None, style };
        self.repairer.add_route(&mut self.state, &request, random)
    }

    /// [Lowers](Self::lower) the nodes in this `order`, until `control` stops it.
    pub(super) fn lower_each(&mut self, order: &[Node], care: Care, control: &Control) {
        for &node in order.iter().take_while(|_| control.stop_reason().is_none()) {
            self.lower(node, care);
        }
        self.state.commit();
    }

    /// Lowers `node` as far as leaves the requirement met.
    pub(super) fn lower(&mut self, node: Node, care: Care) {
        let before = self.state.cost(node);
        if before == 0.0 {
            return;
        }
        let links = self.state.links.within(node, before);
        // The cost of keeping so many of its links.
        let cost_of = |count: usize| links[..count].last().map_or(0.0, |link| link.cost);
        let fewer_than = |cost: f64| links.partition_point(|link| link.cost < cost);
        // Most nodes cannot be lowered at all, and most others can be silenced.
        if !self.try_lowering(node, cost_of(fewer_than(before)), care)
            || self.try_lowering(node, 0.0, care)
        {
            return;
        }
        let mut too_few = 0;
        while too_few < fewer_than(self.state.cost(node)) {
            let count = (too_few + 1).midpoint(fewer_than(self.state.cost(node)));
            if !self.try_lowering(node, cost_of(count), care) {
                too_few = links.partition_point(|link| link.cost <= cost_of(count));
            }
        }
    }

    /// Lowers `node` to `cost` if that leaves the requirement met, and says whether it does.
    fn try_lowering(&mut self, node: Node, cost: f64, care: Care) -> bool {
        let changes = self.state.changes().len();
        self.state.set(node, cost);
        let is_met = !self.flood.is_plainly_broken(&self.state)
            && match self.verdict(care) {
                Verdict::Met => true,
                Verdict::Broken(_) => false,
                Verdict::Unknown => {
                    care == Care::Thorough && self.flood.failing_scenario(&self.state).is_none()
                }
            };
        if is_met {
            self.state.note_met();
        } else {
            self.state.undo_after(changes);
        }
        is_met
    }
}
