//! Lower bounds with no LP, for any size: multipliers on cuts, found by combinatorial means.
//!
//! Each is one set of multipliers, so a proof of one step shows its value.

pub(crate) mod ascent;
pub(crate) mod best;
pub(crate) mod certify;
pub(crate) mod classes;
pub(crate) mod local;
pub(crate) mod packing;
pub(crate) mod reweigh;
mod volume;
pub(crate) mod way_back;

use crate::model::NEGLIGIBLE;
use fixedbitset::FixedBitSet;
use mpb_core::{Control, Node, OPTIMALITY_TOLERANCE, Problem, Solution};
use mpb_heuristics::ShortestPaths;
use way_back::Exit;

/// Cuts that each hold the one before.
pub(crate) struct Chain {
    /// Each cut is some first members.
    pub(crate) members: Vec<Node>,
    /// The number of members of each cut, ascending, and its multiplier as a power.
    pub(crate) cuts: Vec<(usize, f64)>,
}

impl Chain {
    /// The cut of one node.
    fn of_one(node: Node, multiplier: f64) -> Self {
        Self { members: vec![node], cuts: vec![(1, multiplier)] }
    }

    /// Each cut that has a multiplier, as a set of the network's `nodes`.
    pub(crate) fn sets(&self, nodes: usize) -> impl Iterator<Item = (FixedBitSet, f64)> {
        let mut set = FixedBitSet::with_capacity(nodes);
        let mut size = 0;
        self.cuts.iter().filter(|cut| cut.1 > 0.0).map(move |&(next, multiplier)| {
            set.extend(self.members[size..next].iter().map(|node| node.index()));
            size = next;
            (set.clone(), multiplier)
        })
    }
}

/// Multipliers, and the bound that they give up to rounding.
#[derive(Default)]
pub(crate) struct Dual {
    pub(crate) value: f64,
    pub(crate) chains: Vec<Chain>,
    /// In place of chains, the sets that an answer must leave.
    pub(crate) exits: Vec<Exit>,
    /// Whether the bound rests on losses, and not only on the plain charges.
    pub(crate) has_losses: bool,
}

impl Dual {
    /// The distance to the farthest destination. Each step outwards is the multiplier of the cut
    /// of all nodes from there on.
    pub(crate) fn of_paths(problem: &Problem, paths: &ShortestPaths) -> Self {
        let settled = paths.settled();
        let nodes = problem.node_count();
        let mut is_settled = vec![false; nodes];
        settled.iter().for_each(|&(node, _)| is_settled[node] = true);
        let beyond = problem.nodes().filter(|&node| !is_settled[node]);
        let members = beyond.chain(settled[1..].iter().rev().map(|&(node, _)| node)).collect();
        let steps =
            (1..settled.len()).rev().map(|at| (nodes - at, settled[at].1 - settled[at - 1].1));
        let cuts = steps.filter(|cut| cut.1 > 0.0).collect();
        Self { value: paths.radius(), chains: vec![Chain { members, cuts }], ..Self::default() }
    }

    /// Whether the bound makes `solution` optimal, with room for what its proof will round away.
    pub(crate) fn proves(&self, solution: &Solution) -> bool {
        self.value >= solution.total_cost() * (1.0 - OPTIMALITY_TOLERANCE / 2.0)
    }

    /// Whether it leaves no saving that a search for the optimum would look for.
    pub(crate) fn settles(&self, solution: &Solution) -> bool {
        self.value >= solution.total_cost() * (1.0 - NEGLIGIBLE)
    }

    /// A little less than the bound, and no more than its proof will show.
    pub(crate) fn safe_value(&self) -> f64 {
        self.value * (1.0 - OPTIMALITY_TOLERANCE / 2.0)
    }

    /// Tells the listener and the log of the bound, and of the tree `first`.
    pub(crate) fn announce(&self, first: &Solution, control: &Control) {
        let total = first.total_cost() + control.fixed_cost();
        let bound = self.value + control.fixed_cost();
        log::info!("first tree {total}, and a bound of {bound} with no LP");
        control.report(first.total_cost(), Some(self.safe_value()));
    }

    pub(crate) fn or_better(self, other: Self) -> Self {
        if other.value > self.value { other } else { self }
    }

    pub(crate) fn cut_count(&self) -> usize {
        self.chains.iter().map(|chain| chain.cuts.len()).sum::<usize>() + self.exits.len()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use certify::certify;
    use mpb_core::{Network, Options, Positions};
    use mpb_heuristics::TransmissionGraph;
    use mpb_testkit::{awkward_problem, brute_force};

    /// Each node reaches the eight around it. Plain charges credit it with all eight, but its
    /// parent has already been heard by three of them, itself included.
    #[test]
    fn the_local_bound_of_a_lattice_counts_what_a_parent_has_covered() {
        let side = 40;
        let points = (0..side * side).map(|at| [(at % side) as f64, (at / side) as f64]).collect();
        let ids = (0..side * side).map(|id| id.to_string()).collect();
        let network = Network::from_positions(ids, Positions::Planar(points)).unwrap();
        let problem =
            &Problem::new(network, &Options::default().with_power_levels(vec![2.0])).unwrap();
        let control = &Control::default();
        let graph = TransmissionGraph::new(problem, usize::MAX, control).unwrap();
        let dual = local::local_dual(&graph, 3_200.0, true, control);

        let mut proof = Vec::new();
        let bound = certify(problem, &dual, Some(&mut proof)).unwrap().unwrap();
        assert_eq!(mpb_proof::check_proof(problem, &proof[..]).unwrap().lower_bound(), bound);
        let for_five_each = 2.0 * (side * side) as f64 / 5.0;
        assert!(bound > 0.97 * for_five_each, "{bound}");
    }

    #[test]
    fn every_kind_of_dual_is_below_brute_force_and_passes_the_checker() {
        let control = &Control::default();
        let mut shares = [0.0; 5];
        for seed in 0..400 {
            let problem = &awkward_problem(seed, 12);
            let optimum = brute_force(problem);
            let ceiling = mpb_heuristics::bip(problem).total_cost();
            let classes = classes::Classes::new(problem, ceiling, control).unwrap();
            let mut improved = ascent::ascend(problem, &classes, control);
            reweigh::improve(&mut improved, &classes, ceiling, control);
            let graph = TransmissionGraph::new(problem, usize::MAX, control).unwrap();
            let duals = [
                Dual::of_paths(
                    problem,
                    mpb_heuristics::Searcher::new(problem).shortest_paths(control),
                ),
                packing::pack(problem, ceiling, true, control).unwrap_or_default(),
                ascent::ascend(problem, &classes, control),
                improved,
                local::local_dual(&graph, ceiling, true, control),
            ];
            for (dual, share) in duals.iter().zip(&mut shares) {
                let mut proof = Vec::new();
                let bound = certify(problem, dual, Some(&mut proof)).unwrap().unwrap();
                let shown = mpb_proof::check_proof(problem, &proof[..]).unwrap().lower_bound();
                assert!(bound == shown && bound <= optimum * (1.0 + 1e-14), "seed {seed}");
                *share += if optimum > 0.0 { bound / optimum } else { 1.0 } / 400.0;
            }
        }
        assert!(shares.iter().all(|&share| share > 0.3) && shares[3] > 0.8, "{shares:?}");
    }
}
