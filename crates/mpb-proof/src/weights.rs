//! Link costs as whole numbers, rounded down so that a bound on weights is a bound on powers.

use crate::syntax::Fault;
use mpb_core::Problem;

/// Heavier links count as this heavy, which only lowers them.
const HEAVIEST: u64 = 1 << 62;

/// The level of a link that does not exist. The checker takes too few nodes for a real one.
pub(crate) const NO_LEVEL: u16 = u16::MAX;

/// A set of nodes, and how it is entered.
pub(crate) struct Entry {
    pub(crate) members: Vec<bool>,
    /// For each node outside the set, the level at which it reaches into it.
    pub(crate) levels: Vec<u16>,
}

pub(crate) struct Weights {
    pub(crate) source: usize,
    /// For each node, the weight of each level: 0, then its links' distinct weights, ascending.
    pub(crate) levels: Vec<Vec<u64>>,
    /// The level that reaches each link, by receiver and then sender.
    level_into: Vec<u16>,
    /// The last set entered, and the level at which each node reaches into it. Sets often grow.
    last_members: Vec<bool>,
    last_levels: Vec<u16>,
}

impl Weights {
    pub(crate) fn new(problem: &Problem, unit: f64) -> Self {
        let nodes = problem.node_count();
        let mut weights = Self {
            source: problem.source().index(),
            levels: Vec::new(),
            level_into: vec![NO_LEVEL; nodes * nodes],
            last_members: vec![false; nodes],
            last_levels: vec![NO_LEVEL; nodes],
        };
        for from in problem.nodes() {
            let costs = problem
                .nodes()
                .filter(|&to| to != from)
                .map(|to| (problem.cost(from, to), to.index()));
            let mut sorted: Vec<_> = costs
                .filter(|link| link.0.is_finite())
                .map(|(cost, to)| (whole_units(cost, unit), to))
                .collect();
            sorted.sort_unstable();
            let mut levels = vec![0];
            for (weight, to) in sorted {
                if levels.last() != Some(&weight) {
                    levels.push(weight);
                }
                weights.level_into[to * nodes + from.index()] = levels.len() as u16 - 1;
            }
            levels.shrink_to_fit();
            weights.levels.push(levels);
        }
        weights
    }

    /// For each sender, the level that reaches `receiver`.
    pub(crate) fn levels_into(&self, receiver: usize) -> &[u16] {
        let nodes = self.levels.len();
        &self.level_into[receiver * nodes..][..nodes]
    }

    /// Checks that the transmissions of `substitute` dominate a node's levels from `first` to
    /// `last`: that they weigh no more together, and each less, and inform all that those levels
    /// reach.
    pub(crate) fn check_dominance(
        &self,
        [node, first, last]: [usize; 3],
        substitute: &[(usize, usize)],
    ) -> Result<(), Fault> {
        let nodes = self.levels.len();
        let weight = |node: usize, level: usize| {
            let weight = self.levels.get(node).and_then(|levels| levels.get(level));
            weight.copied().ok_or_else(|| format!("there is no node {node} with a level {level}"))
        };
        if first == 0 {
            return Err("level 0 cannot be dropped".to_owned());
        }
        let (replaced, mut total) = (weight(node, first)?, 0);
        let reaches = |(from, level): (usize, usize), to: usize| {
            let needed = self.level_into[to * nodes + from];
            needed != NO_LEVEL && usize::from(needed) <= level
        };
        let is_informed = |to: usize, by: &[(usize, usize)]| {
            to == node || to == self.source || by.iter().any(|&sent| reaches(sent, to))
        };
        if substitute.len() > nodes {
            return Err("the substitute has more transmissions than there are nodes".to_owned());
        }
        for (place, &(sender, level)) in substitute.iter().enumerate() {
            let own = weight(sender, level)?;
            total += own;
            if own >= replaced || total > replaced {
                return Err(format!(
                    "the substitute is too heavy for level {first} of node {node}"
                ));
            }
            if !is_informed(sender, &substitute[..place]) {
                return Err(format!("node {sender} transmits before it is informed"));
            }
        }
        let missed =
            (0..nodes).find(|&to| reaches((node, last), to) && !is_informed(to, substitute));
        missed.map_or(Ok(()), |to| Err(format!("the substitute does not reach node {to}")))
    }

    /// How the set of `members` is entered. Every solution enters it, provided that it holds a
    /// destination and not the source.
    pub(crate) fn entering(
        &mut self,
        problem: &Problem,
        members: Vec<bool>,
    ) -> Result<Entry, Fault> {
        if members[self.source] {
            return Err("a set holds the source".to_owned());
        }
        if !problem.destinations().any(|node| members[node]) {
            return Err("a set holds no destination".to_owned());
        }
        if self.last_members.iter().zip(&members).any(|(&was, &is)| was && !is) {
            self.last_members.fill(false);
            self.last_levels.fill(NO_LEVEL);
        }
        for (member, levels) in self.level_into.chunks(members.len()).enumerate() {
            if members[member] && !std::mem::replace(&mut self.last_members[member], true) {
                self.last_levels
                    .iter_mut()
                    .zip(levels)
                    .for_each(|(least, &own)| *least = own.min(*least));
            }
        }
        let levels = self.last_levels.iter().zip(&members);
        let levels = levels.map(|(&level, &is_member)| if is_member { NO_LEVEL } else { level });
        Ok(Entry { levels: levels.collect(), members })
    }
}

/// The odd `m` and the `e` for which a positive finite `value` is exactly `m * 2^e`.
fn binary(value: f64) -> (u128, i32) {
    let (fraction, exponent) = (value.to_bits() & ((1 << 52) - 1), (value.to_bits() >> 52) as i32);
    let (whole, exponent) =
        if exponent == 0 { (fraction, -1074) } else { (fraction | 1 << 52, exponent - 1075) };
    (u128::from(whole >> whole.trailing_zeros()), exponent + whole.trailing_zeros() as i32)
}

/// `floor(cost / unit)`, exactly, or [`HEAVIEST`] if that is less.
fn whole_units(cost: f64, unit: f64) -> u64 {
    if cost < unit {
        return 0;
    }
    let ((cost, cost_exponent), (unit, unit_exponent)) = (binary(cost), binary(unit));
    let shift = (cost_exponent - unit_exponent).unsigned_abs();
    let quotient = if cost_exponent < unit_exponent {
        // The cost is the larger number, so the shifted unit is below 2^53.
        cost / (unit << shift)
    } else if shift < cost.leading_zeros() {
        (cost << shift) / unit
    } else {
        // At least 2^127 over less than 2^53.
        u128::MAX
    };
    quotient.min(HEAVIEST.into()) as u64
}

/// A power that is not above `weight * unit`.
pub(crate) fn cost_of(weight: u64, unit: f64) -> f64 {
    // Up to 2^53 a weight converts exactly, so only the product can have been rounded up.
    let weight = weight.min(1 << 53);
    let power = (weight as f64 * unit).min(f64::MAX);
    if weight as f64 * unit > f64::MAX || (weight as f64).mul_add(unit, -power) >= 0.0 {
        power
    } else {
        power.next_down()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn costs_are_rounded_down_where_floating_division_rounds_up() {
        // As floats, 0.1 is a little over a tenth, yet 1.0 / 0.1 computes to exactly 10.
        assert_eq!(whole_units(1.0, 0.1), 9);
        assert_eq!(whole_units(7.0, 0.25), 28);
        assert_eq!(whole_units(4.0, 1.5), 2);
        assert_eq!(whole_units(0.0, 1.0), 0);
        assert_eq!(whole_units(1e300, 1e-300), HEAVIEST);
    }

    #[test]
    fn bounds_are_rounded_down_where_floating_multiplication_rounds_up() {
        assert_eq!(cost_of(3, 0.1), 0.3);
        assert!(3.0 * 0.1 > cost_of(3, 0.1));
        assert_eq!(cost_of(19, 1.0), 19.0);
    }
}
