//! What the terms of a step show about a case.
//!
//! Each level is charged its weight less the multipliers of the constraints that it meets, and from
//! format 3 on plus its loss. A solution meets every constraint, so it weighs at least the sum of the
//! multipliers plus the charges of its levels.
//!
//! Nothing overflows: a weight times the denominator is at most 2^110, the checker admits fewer
//! than 2^14 nodes, and a line holds fewer than 2^26 multipliers, each below 2^64.

use crate::case::Case;
use crate::loss::Losses;
use crate::syntax::LevelRange;
use crate::units::weight_shown;
use crate::weights::Weights;

/// More than any charge.
const NO_CHARGE: i128 = 1 << 112;

/// The terms of a step, added up as they are read.
pub(crate) struct Sum {
    multipliers: i128,
    /// For each node and level, the multipliers of the constraints that it starts to meet.
    earned: Vec<i128>,
    /// For each node, the place of its level 0, and the place for all above its allowed levels.
    places: Vec<[u32; 2]>,
}

impl Sum {
    /// A sum of no terms yet.
    pub(crate) fn new(case: &Case) -> Self {
        let mut places = Vec::with_capacity(case.allowed.len());
        let mut first = 0;
        for allowed in &case.allowed {
            let above = first + allowed.last().map_or(0, |top| top + 1);
            places.push([first, above]);
            first = above + 1;
        }
        Self { multipliers: 0, earned: vec![0; first as usize], places }
    }

    /// Adds the constraint that one of these nodes is at its level or higher.
    pub(crate) fn add(&mut self, pairs: impl Iterator<Item = (usize, usize)>, multiplier: u64) {
        self.multipliers += i128::from(multiplier);
        let earned = &mut self.earned[..];
        let places = &self.places[..];
        for (node, level) in pairs {
            let [first, above] = places[node].map(|place| place as usize);
            earned[first + level.min(above - first)] += i128::from(multiplier);
        }
    }
}

/// A bound on a case, as a weight times the denominator.
pub(crate) struct Bound<'a> {
    case: &'a Case,
    denominator: u64,
    /// The charge of each allowed level without its loss, placed as in the sum.
    plain_charges: Vec<i128>,
    places: Vec<[u32; 2]>,
    losses: Losses<'a>,
    /// For each node, the least charge of its allowed levels.
    least_charges: Vec<i128>,
    /// The sum of those and of the multipliers. None if some node has no level that it could use.
    total: Option<i128>,
}

impl<'a> Bound<'a> {
    pub(crate) fn new(
        case: &'a Case,
        weights: &Weights,
        denominator: u64,
        sum: Sum,
        losses: Losses<'a>,
    ) -> Self {
        let Sum { multipliers, earned: mut plain_charges, places } = sum;
        for (node, allowed) in case.allowed.iter().enumerate() {
            let own = &mut plain_charges[places[node][0] as usize..];
            let mut earned = 0;
            let mut summed = 0;
            for level in allowed.iter().map(|&level| level as usize) {
                earned += own[summed..=level].iter().sum::<i128>();
                summed = level + 1;
                own[level] =
                    i128::from(weights.levels[node][level]) * i128::from(denominator) - earned;
            }
        }
        let least_charges = Vec::new();
        let mut bound =
            Self { case, denominator, plain_charges, places, losses, least_charges, total: None };
        let least_charges: Vec<i128> = (0..case.allowed.len())
            .map(|node| bound.least_charge(node, &case.allowed[node], NO_CHARGE))
            .collect();
        if !least_charges.contains(&NO_CHARGE) {
            bound.total = Some(multipliers + least_charges.iter().sum::<i128>());
        }
        Self { least_charges, ..bound }
    }

    /// The least charge of some ascending `levels` of `node`, or `ceiling` if that is less.
    fn least_charge(&mut self, node: usize, levels: &[u32], ceiling: i128) -> i128 {
        let mut least = ceiling;
        // A loss only grows with the level, so that of a lower level often rules a level out.
        let mut loss = 0;
        for &level in levels {
            let plain = self.plain_charges[(self.places[node][0] + level) as usize];
            if level > 0 && plain + loss < least {
                loss = loss.max(self.losses.up_to(node, level as u16, least - plain));
            }
            least = least.min(plain + loss);
        }
        least
    }

    /// A weight that every solution of the case reaches.
    pub(crate) fn weight(&self) -> u64 {
        self.total.map_or(u64::MAX, |total| weight_shown(total, self.denominator))
    }

    /// Whether every solution that uses a level of `range` reaches `weight`.
    pub(crate) fn excludes(&mut self, range: LevelRange, weight: u64) -> bool {
        let LevelRange { node, first, last } = range;
        let Some(allowed) = self.case.allowed.get(node) else { return false };
        let Some(total) = self.total.filter(|_| weight > 0) else { return true };
        let start = allowed.partition_point(|&level| (level as usize) < first);
        let end = allowed.partition_point(|&level| level as usize <= last).max(start);
        let others = total - self.least_charges[node];
        let needed = i128::from(weight - 1) * i128::from(self.denominator) + 1 - others;
        self.least_charge(node, &allowed[start..end], needed) >= needed
    }

    /// Whether some loss was too much work to find, so that the terms may show more than this.
    pub(crate) fn is_cut_short(&self) -> bool {
        self.losses.is_cut_short
    }
}
