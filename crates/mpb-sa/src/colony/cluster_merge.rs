//! Cluster-merge, a reconstruction of the method of Das and others.

use super::{Colony, Trails, Vision};
use mpb_core::{Control, Level, Node, Outcome, Problem, SolveError, StopReason};

/// How many clusterings are tried, each around another first cluster.
const CLUSTERINGS: usize = 10;
const GENERATIONS_PER_MERGE: usize = 8;

/// One transmission that covers nodes for less than the greedy tree spends on them.
#[derive(Clone, Copy)]
struct Cluster {
    head: Node,
    level: Level,
    saving: f64,
}

/// Covers the network with clusters, each a single transmission that is cheaper than what BIP
/// spends on its members, and lets an ant colony merge them into a tree. The result is never worse
/// than BIP with sweep.
///
/// From each of the 10 best clusters, further ones are added greedily. Then come 8 generations of
/// the ants of [`ant_colony`](crate::ant_colony), without the random transmissions. They start with
/// full pheromone on the clusters.
pub fn cluster_merge(
    problem: &Problem,
    seed: u64,
    control: &Control,
) -> Result<Outcome, SolveError> {
    Colony::solve(problem, "cluster-merge", seed, control, |colony| {
        let prices = prices(colony);
        let mut firsts: Vec<Cluster> =
            problem.nodes().map(|head| best_cluster(colony, head, &prices)).collect();
        firsts.sort_by(|a, b| b.saving.total_cmp(&a.saving));
        for &first in firsts.iter().take(CLUSTERINGS) {
            let trails = cluster(colony, first, prices.clone())?;
            colony.forage(trails, GENERATIONS_PER_MERGE, &[Vision::Narrow])?;
        }
        Ok(())
    })
}

/// What the greedy tree spends on each node: an equal share of its parent's power.
fn prices(colony: &Colony) -> Vec<f64> {
    let tree = &colony.greedy;
    let mut children = vec![0.0; tree.parents().len()];
    tree.parents().iter().flatten().for_each(|parent| children[*parent] += 1.0);
    let share = |parent: Node| tree.cost(parent) / children[parent];
    tree.parents().iter().map(|parent| parent.map_or(0.0, share)).collect()
}

/// The cluster phase: from `first` on, takes the cluster that saves most on the nodes not yet in
/// one, while any saves. Each becomes a trail for the merge phase.
fn cluster(colony: &Colony, first: Cluster, mut prices: Vec<f64>) -> Result<Trails, StopReason> {
    let mut trails = Trails::new(prices.len());
    let mut next = Some(first);
    while let Some(Cluster { head, level, .. }) = next {
        colony.go_on()?;
        trails.lay(head, level);
        colony.levels.reached(head, level).iter().for_each(|link| prices[link.to] = 0.0);
        let clusters = colony.problem.nodes().map(|head| best_cluster(colony, head, &prices));
        next = clusters
            .filter(|cluster| cluster.saving > 0.0)
            .max_by(|a, b| a.saving.total_cmp(&b.saving));
    }
    Ok(trails)
}

/// The level of `head` at which the prices of those who hear it most exceed its power.
fn best_cluster(colony: &Colony, head: Node, prices: &[f64]) -> Cluster {
    let levels = colony.levels;
    let mut covered = 0.0;
    let mut best_power = 0.0;
    let mut saving = f64::NEG_INFINITY;
    for link in levels.reached(head, levels.top(head)) {
        covered += prices[link.to];
        if covered - link.cost > saving {
            best_power = link.cost;
            saving = covered - link.cost;
        }
    }
    Cluster { head, level: levels.level_at(head, best_power), saving }
}
