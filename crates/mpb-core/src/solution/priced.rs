//! From a solution that holds transmit powers to one that holds what each node spends.

use crate::{Problem, Solution, Violation, check};

impl Problem {
    /// Checks a solution that holds transmit powers, and returns it with what each node spends.
    pub fn priced(&self, powers: &Solution) -> Result<Solution, Violation> {
        if !self.has_prices() {
            check(self, powers)?;
            return Ok(powers.clone());
        }
        check(&self.in_powers(), powers)?;
        let cost = |node| {
            let power = powers.cost(node);
            self.price_at(node, power).unwrap_or(power) * self.tariff.factor(node)
        };
        let priced = Solution::new(self.nodes().map(cost).collect(), powers.parents().to_vec());
        check(self, &priced)?;
        Ok(priced.with_stated_powers(powers.costs().to_vec()))
    }

    /// The solution in which each node spends the least that gives it its power in `powers`, or
    /// more.
    #[doc(hidden)]
    pub fn priced_at_least(&self, powers: &Solution) -> Solution {
        let cost = |node| self.tariff.cost(&self.radios, node, powers.cost(node));
        let costs: Vec<f64> = self.nodes().map(cost).collect();
        let power = |node| self.power_at(node, costs[node], powers.cost(node));
        let stated = self.nodes().map(power).collect();
        Solution::new(costs, powers.parents().to_vec()).with_stated_powers(stated)
    }
}
