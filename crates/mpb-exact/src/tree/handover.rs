//! Choosing between the two LPs, by the progress that the cut LP has made.

use super::Shared;
use crate::subproblem::Subproblem;
use mpb_core::Problem;

/// Each transmission of the best tree counts as at least this many levels that are left.
const LEVELS_PER_TRANSMISSION: usize = 16;

/// When the cut LP hands a subproblem to the first-entry LP.
///
/// Its tree grows with the gap that it leaves, and with the number of levels that it could not fix.
/// Their product tells the two LPs' times apart better than either does, or the number of nodes. In
/// a sparse network few levels are left, but a gap of a few transmissions takes as long to close.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Handover {
    /// The least product, with the gap as a share, at which it does.
    least_product: f64,
}

impl Handover {
    pub(crate) const NEVER: Self = Self { least_product: f64::INFINITY };
    #[cfg(test)]
    pub(crate) const ALWAYS: Self = Self { least_product: 0.0 };

    pub(crate) fn of(problem: &Problem) -> Self {
        // Feeders start from one source, and every node may be one of their hops.
        if !problem.has_at_most_a_hop_limit() {
            return Self::NEVER;
        }
        // They do not keep to a hop limit, so under one they gain less.
        Self { least_product: if problem.has_requirement() { 350.0 } else { 45.0 } }
    }

    pub(super) fn is_due(self, shared: &Shared, subproblem: &Subproblem) -> bool {
        let gap = 1.0 - subproblem.bound as f64 / shared.incumbent.target() as f64;
        let best = shared.incumbent.solution();
        let transmissions = best.costs().iter().filter(|&&cost| cost > 0.0).count();
        let levels = subproblem.allowed.count_ones(..).max(LEVELS_PER_TRANSMISSION * transmissions);
        gap * levels as f64 >= self.least_product
    }

    /// The bound that the first-entry LP must reach to keep `subproblem`, which it has just been
    /// handed. Where the costs have no geometry it is hardly the stronger, and is far the slower.
    pub(super) fn bound_worth_staying_for(shared: &Shared, subproblem: &Subproblem) -> i64 {
        const LEAST_SHARE_OF_GAP: f64 = 0.1;
        let gap = shared.incumbent.target() - subproblem.bound;
        subproblem.bound + (LEAST_SHARE_OF_GAP * gap as f64) as i64
    }
}
