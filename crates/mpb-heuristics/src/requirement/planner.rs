//! Raising a plan until it meets the requirement, and lowering it while it still does.

use super::flood::{Flood, Scenario};
use super::links::Links;
use super::repair::{Repairer, Request, Style};
use super::state::State;
use mpb_core::{Node, Random};

const QUICK: Style = Style { is_exhaustive: false, noise: 0.0, barred: None };
const EXHAUSTIVE: Style = Style { is_exhaustive: true, ..QUICK };

/// One thread's plan, and its means of changing it.
pub(super) struct Planner<'l> {
    pub(super) state: State<'l>,
    flood: Flood<'l>,
    repairer: Repairer<'l>,
}

impl<'l> Planner<'l> {
    pub(super) fn new(links: &'l Links<'l>, costs: &[f64]) -> Self {
        Self {
            state: State::new(links, costs),
            flood: Flood::new(links),
            repairer: Repairer::new(links),
        }
    }

    /// Adds every route that is lacking, unless it `gives_up` at some total. Says whether it has.
    pub(super) fn complete(&mut self, gives_up: impl Fn(f64) -> bool, random: &mut Random) -> bool {
        let problem = self.state.links.problem;
        let mut losses = vec![None];
        if self.flood.failing_scenario(&self.state).is_some() {
            losses.extend(problem.nodes().filter(|&node| problem.may_be_lost(node)).map(Some));
        }
        // Raises break nothing, so each scenario is mended once and for all.
        for lost in losses {
            for &way in problem.ways() {
                let scenario = Scenario { way, lost };
                while !self.flood.run(&self.state, scenario) {
                    if gives_up(self.state.total()) {
                        return false;
                    }
                    let is_added = self.add_route(scenario, QUICK, random)
                        || self.add_route(scenario, EXHAUSTIVE, random);
                    assert!(is_added, "every problem has a solution");
                }
            }
        }
        self.state.note_met();
        self.state.commit();
        true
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
        while let Some(scenario) = self.flood.failing_scenario(&self.state) {
            if scenario.lost.is_some() {
                self.flood.run(&self.state, scenario);
            }
            if !self.add_route(scenario, style, random) || gives_up(self.state.total()) {
                return false;
            }
        }
        self.state.note_met();
        true
    }

    /// Adds a route to one of the destinations that the last flood missed, which was of `scenario`.
    fn add_route(&mut self, scenario: Scenario, style: Style, random: &mut Random) -> bool {
        let mut missed = self.flood.missed();
        let place = random.below(missed.clone().count());
        let destination = missed.nth(place).expect("the flood has failed");
        let request = Request { destination, scenario, hops: &self.flood.hops, style };
        self.repairer.add_route(&mut self.state, &request, random)
    }

    /// [Lowers](Self::lower) the nodes in this `order`, until it `is_stopped`.
    pub(super) fn lower_each(
        &mut self,
        order: impl IntoIterator<Item = Node>,
        is_stopped: impl Fn() -> bool,
    ) {
        for node in order.into_iter().take_while(|_| !is_stopped()) {
            self.lower(node);
            self.state.commit();
        }
    }

    /// Lowers `node` as far as leaves the requirement met.
    pub(super) fn lower(&mut self, node: Node) {
        let before = self.state.cost(node);
        if before == 0.0 {
            return;
        }
        let links = self.state.links.within(node, before);
        // The cost of keeping so many of its links.
        let cost_of = |count: usize| links[..count].last().map_or(0.0, |link| link.cost);
        let fewer_than = |cost: f64| links.partition_point(|link| link.cost < cost);
        // Most nodes cannot be lowered at all, and most others can be silenced.
        if !self.try_lowering(node, cost_of(fewer_than(before))) || self.try_lowering(node, 0.0) {
            return;
        }
        let mut too_few = 0;
        while too_few < fewer_than(self.state.cost(node)) {
            let count = (too_few + 1).midpoint(fewer_than(self.state.cost(node)));
            if !self.try_lowering(node, cost_of(count)) {
                too_few = links.partition_point(|link| link.cost <= cost_of(count));
            }
        }
    }

    /// Lowers `node` to `cost` if that leaves the requirement met, and says whether it does.
    fn try_lowering(&mut self, node: Node, cost: f64) -> bool {
        let changes = self.state.changes().len();
        self.state.set(node, cost);
        let is_met = !self.flood.is_plainly_broken(&self.state)
            && self.flood.failing_scenario(&self.state).is_none();
        if is_met {
            self.state.note_met();
        } else {
            self.state.undo_after(changes);
        }
        is_met
    }
}
