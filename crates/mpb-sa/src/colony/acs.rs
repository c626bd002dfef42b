//! The ant colony system, a reconstruction of the method of Das and others.

use super::{Colony, Trails, Vision};
use mpb_core::{Control, Outcome, Problem, SolveError};

const GENERATIONS: usize = 100;

/// Ants grow trees from the source, drawn to transmissions that reach many nodes for little extra
/// power and to those of the best tree so far. Half of them also consider random wide
/// transmissions. The result is never worse than BIP with sweep.
///
/// There are 100 generations of 10 ants. A transmission scores its pheromone times the square of
/// the nodes gained per extra power. An ant takes the best 9 times in 10, and otherwise draws one.
/// It considers each node's nearest unreached node and the transmissions that have pheromone. Trees
/// are swept. Use wears a trail down and the best tree reinforces its own, both at rate 0.1.
pub fn ant_colony(problem: &Problem, seed: u64, control: &Control) -> Result<Outcome, SolveError> {
    Colony::solve(problem, "acs", seed, control, |colony| {
        let trails = Trails::new(problem.node_count());
        colony.forage(trails, GENERATIONS, &[Vision::Narrow, Vision::Wide])
    })
}
