//! Changing a plan so that it goes on meeting the requirement.

mod completion;

use super::bypass::{Bypass, Verdict};
use super::flood::{Flood, Scenario};
use super::links::Links;
use super::repair::{Repairer, Request, Style};
use super::state::State;
use mpb_core::{Control, Node, Random};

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
