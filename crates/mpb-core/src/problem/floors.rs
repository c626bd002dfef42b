//! Nodes that spend something whatever the plan, because they have a least power.
//!
//! A node's *floor* is the cost of that power. Methods never see one: they solve the *net* problem,
//! in which a link costs only what comes on top of its sender's floor.

use super::Problem;
use crate::{Message, Node};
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
}
