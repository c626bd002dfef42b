//! Nodes that spend something whatever the plan, because they have a least power.
//!
//! A node's *floor* is the cost of that power. Methods never see one: they solve the *net* problem,
//! in which a link costs only what comes on top of its sender's floor.

use super::Problem;
use crate::tolerance::SLACK;
use crate::{Control, Message, Node, Outcome, Solution, SolveError, check};
use std::borrow::Cow;
use std::sync::Arc;

impl Problem {
    /// What `node` spends in any plan, as it has a [least power](crate::Equipment::min_power).
    #[inline]
    pub fn floor(&self, node: Node) -> f64 {
        self.floors.get(node.index()).copied().unwrap_or(0.0)
    }

    /// Whether any node has a least power.
    pub fn has_floors(&self) -> bool {
        !self.floors.is_empty()
    }

    /// The sum of the floors.
    #[doc(hidden)]
    pub fn fixed_cost(&self) -> f64 {
        self.floors.iter().fold(0.0, |sum, floor| sum + floor)
    }

    /// The lowest power that `node` may have.
    pub(crate) fn least_power(&self, node: Node) -> f64 {
        let least = self.network.equipment(node).min_power.filter(|_| self.has_floors());
        least.map_or(0.0, |power| self.radios.power_for(node, power.abs()))
    }

    /// Sets the floors from the nodes' least powers, unless a radio lacks one.
    pub(super) fn set_floors(&mut self) -> Result<(), Message> {
        if !self.network.inventory.has_min_powers {
            return Ok(());
        }
        let mut floors = Vec::with_capacity(self.node_count());
        for node in self.nodes() {
            let least = self.network.equipment(node).min_power.unwrap_or(0.0);
            let power = self.radios.power_for(node, least.abs());
            if power.is_infinite() {
                return Err(format!(
                    "node {:?} has a `min_power` of {}, but its highest power is {}",
                    self.network.id(node),
                    self.network.unit().describe(least),
                    self.network.unit().describe(self.radios.top(node))
                )
                .into());
            }
            floors.push(self.tariff.cost(&self.radios, node, power));
        }
        self.floors = floors.into();
        Ok(())
    }

    /// The same problem with the floors paid in advance. Its totals and bounds are lower by the
    /// [fixed cost](Self::fixed_cost).
    #[doc(hidden)]
    pub fn net_of_floors(&self) -> Cow<'_, Self> {
        if !self.has_floors() {
            return Cow::Borrowed(self);
        }
        let mut net = Self { floors: Arc::default(), ..self.clone() };
        net.tariff.prepaid = self.floors.clone();
        Cow::Owned(net)
    }

    /// What `costs` of this problem come to in the net one.
    #[doc(hidden)]
    pub fn less_floors(&self, costs: &[f64]) -> Vec<f64> {
        self.nodes().map(|node| (costs[node] - self.floor(node)).max(0.0)).collect()
    }

    /// What `net_costs` come to in this problem.
    #[doc(hidden)]
    pub fn plus_floors(&self, net_costs: &[f64]) -> Vec<f64> {
        let cost = |node| {
            let floor = self.floor(node);
            let sum = net_costs[node] + floor;
            if floor == 0.0 || net_costs[node] == 0.0 {
                return sum;
            }
            // The sum may be a rounding error away from the link that it pays for.
            self.dearest_link_within(node, sum * SLACK).max(floor)
        };
        self.nodes().map(cost).collect()
    }

    /// Has `solve` work on the net problem, with the `start` and the `control` in its terms, and
    /// gives the outcome in the terms of this one.
    #[doc(hidden)]
    pub fn solve_net_of_floors(
        &self,
        start: Option<&Solution>,
        control: &Control,
        solve: impl FnOnce(&Self, Option<Solution>, &Control) -> Result<Outcome, SolveError>,
    ) -> Result<Outcome, SolveError> {
        let mut net_start = None;
        if let Some(start) = start {
            check(self, start)?;
            let costs = self.less_floors(start.tightened(self).costs());
            net_start = Some(Solution::new(costs, start.parents().to_vec()));
        }
        let control = control.clone().net_of(self.fixed_cost());
        let net = solve(&self.net_of_floors(), net_start, &control)?;
        let found = net.solution();
        let solution = Solution::new(self.plus_floors(found.costs()), found.parents().to_vec());
        Ok(net.with_fixed_cost(self, solution)?)
    }
}
