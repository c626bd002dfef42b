//! The ant colony that `acs` and `cluster-merge` share.
//!
//! It follows the rules of the Ant Colony System of Gambardella and Dorigo, with pheromone on
//! transmissions: a node at a level.

mod acs;
mod ant;
mod cluster_merge;
mod trails;

pub use acs::ant_colony;
pub use cluster_merge::cluster_merge;

use ant::Vision;
use mpb_core::{Control, Levels, Outcome, Problem, Random, Solution, SolveError, StopReason};
use mpb_heuristics::{bip, sweep};
use trails::Trails;

/// The most nodes that [`ant_colony`] and [`cluster_merge`] take: each ant takes n² time.
pub const COLONY_MAX_NODES: usize = 1_000;
/// As measured at 1,000 nodes.
const BYTES_PER_LINK: usize = 40;
const ANTS_PER_GENERATION: usize = 10;

struct Colony<'p> {
    problem: &'p Problem,
    levels: &'p Levels,
    control: &'p Control,
    random: Random,
    /// BIP with sweep. Its total is the unit in which ants see power.
    greedy: Solution,
    best_powers: Vec<f64>,
    best_total: f64,
}

impl Colony<'_> {
    /// Sets up a colony for the method `name`, lets `plan` use it, and returns its best tree.
    fn solve(
        problem: &Problem,
        name: &str,
        seed: u64,
        control: &Control,
        plan: impl FnOnce(&mut Colony) -> Result<(), StopReason>,
    ) -> Result<Outcome, SolveError> {
        SolveError::unless_plain_within(problem, name, COLONY_MAX_NODES)?;
        SolveError::unless_room(problem, name, BYTES_PER_LINK)?;
        let greedy = sweep(problem, &bip(problem));
        let levels = match Levels::unless_stopped(problem, control) {
            Ok(levels) => levels,
            Err(reason) => return Ok(Outcome::new(problem, greedy, None, reason)?),
        };
        let mut colony = Colony {
            problem,
            levels: &levels,
            control,
            random: Random::new(seed),
            best_powers: greedy.costs().to_vec(),
            best_total: greedy.total_cost(),
            greedy,
        };
        let stopped = if colony.best_total > 0.0 { plan(&mut colony).err() } else { None };
        let best = Solution::from_costs(problem, &colony.best_powers)?;
        Ok(Outcome::new(problem, best, None, stopped.unwrap_or(StopReason::Finished))?)
    }

    /// Sends out `generations` of ants, which take their vision from `visions` in turn. After each
    /// generation, the best tree found on these trails is reinforced.
    fn forage(
        &mut self,
        mut trails: Trails,
        generations: usize,
        visions: &[Vision],
    ) -> Result<(), StopReason> {
        let mut leader = Vec::new();
        let mut leading_total = f64::INFINITY;
        for _ in 0..generations {
            for &vision in visions.iter().cycle().take(ANTS_PER_GENERATION) {
                self.go_on()?;
                let tree = ant::build_tree(self, &mut trails, vision);
                let total = tree.total_cost();
                if total < leading_total {
                    leading_total = total;
                    let level = |node| self.levels.level_at(node, tree.cost(node));
                    leader = self.problem.nodes().map(|node| (node, level(node))).collect();
                }
                if total < self.best_total {
                    self.best_total = total;
                    self.best_powers.copy_from_slice(tree.costs());
                }
            }
            for &(node, level) in &leader {
                trails.reinforce(node, level);
            }
        }
        Ok(())
    }

    fn go_on(&self) -> Result<(), StopReason> {
        self.control.report(self.best_total, None);
        self.control.stop_reason().map_or(Ok(()), Err)
    }
}
