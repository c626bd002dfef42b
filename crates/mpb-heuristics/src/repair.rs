//! Making a solution of costs that are not enough.

use crate::bip::bip_from;
use crate::requirement::RequirementSearch;
use mpb_core::{Control, DEFAULT_SEED, Problem, Random, Solution, Violation};

/// Raises `draft`, which has a finite cost for each node, as little as it can until the problem is
/// solved. `control` can hurry it, but not stop it.
#[doc(hidden)]
pub fn repair(problem: &Problem, draft: &[f64], control: &Control) -> Result<Solution, Violation> {
    if problem.has_floors() {
        let net = repair(&problem.net_of_floors(), &problem.less_floors(draft), control)?;
        return Ok(Solution::new(problem.plus_floors(net.costs()), net.parents().to_vec()));
    }
    if problem.needs_only_a_tree() {
        let tree = bip_from(&problem.relaxed(), draft.to_vec());
        return Ok(Solution::from_parents(problem, tree.parents()));
    }
    let random = &mut Random::new(DEFAULT_SEED);
    Solution::from_costs(problem, &RequirementSearch::new(problem).complete(draft, random, control))
}
