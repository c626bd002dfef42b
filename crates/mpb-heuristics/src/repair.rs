//! Making a solution of costs that are not enough.

use crate::bip::bip_from;
use crate::requirement::RequirementSearch;
use mpb_core::{Control, DEFAULT_SEED, Problem, Random, Reduction, Solution, Violation};

/// Raises `draft`, which has a finite cost for each node, as little as it can until the problem is
/// solved. `control` can hurry it, but not stop it.
#[doc(hidden)]
pub fn repair(problem: &Problem, draft: &[f64], control: &Control) -> Result<Solution, Violation> {
    let reduction = Reduction::new(problem);
    let reduced = reduction.problem();
    let draft = reduction.reduce_costs(draft);
    let repaired = if reduced.has_requirement() {
        let random = &mut Random::new(DEFAULT_SEED);
        let costs = RequirementSearch::new(reduced).complete(&draft, random, control);
        Solution::from_costs(reduced, &costs)?
    } else {
        bip_from(reduced, draft)
    };
    Ok(reduction.restore(&repaired))
}
