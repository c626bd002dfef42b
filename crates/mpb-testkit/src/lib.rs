//! Independent truth for the tests and benchmarks of the mpb crates: a brute force, the simple
//! methods, and networks chosen to be awkward.

mod needs;
mod radios;
mod requirements;
mod shapes;
mod simple;

pub use needs::{Need, best_simple_plan};
pub use radios::RadioCase;
pub use requirements::{Definition, with_random_requirement};
pub use shapes::{Demand, Shape, shaped_problem, with_cost_factors};
pub use simple::{greedy_branches, greedy_cover, nearest_destination_paths, one_disc};

use mpb_core::{
    Cap, Layout, Network, Node, Options, Positions, Problem, ProblemError, Random, generate,
};

/// The optimum of a problem of at most 20 nodes, from link costs alone.
///
/// It is a shortest path over the sets of informed nodes, where a step is any transmission by an
/// informed node. A node that transmits twice pays twice, which is never better than once.
pub fn brute_force(problem: &Problem) -> f64 {
    assert!(problem.node_count() <= 20, "too large for brute force");
    let set = |member: &dyn Fn(Node) -> bool| {
        problem
            .nodes()
            .filter(|&node| member(node))
            .fold(0_usize, |set, node| set | 1 << node.index())
    };
    let mut transmissions = Vec::new();
    for from in problem.nodes() {
        for power in problem.nodes().map(|to| problem.cost(from, to)) {
            transmissions.push((from.index(), power, set(&|to| problem.cost(from, to) <= power)));
        }
    }
    let mut least = vec![f64::INFINITY; 1 << problem.node_count()];
    least[1 << problem.source().index()] = 0.0;
    for informed in 0..least.len() {
        for &(_, power, heard) in transmissions.iter().filter(|sent| informed >> sent.0 & 1 == 1) {
            least[informed | heard] = least[informed | heard].min(least[informed] + power);
        }
    }
    let wanted = set(&|node| problem.is_destination(node));
    (0..least.len())
        .filter(|set| set & wanted == wanted)
        .map(|set| least[set])
        .fold(f64::INFINITY, f64::min)
}

/// Whether `powers` carry the message to every destination, by a plain replay over all pairs. It
/// allows the same rounding as the check.
pub fn reaches_every_destination(problem: &Problem, powers: &[f64]) -> bool {
    let (mut informed, mut senders) = (vec![false; problem.node_count()], vec![problem.source()]);
    while let Some(from) = senders.pop() {
        for to in problem.nodes() {
            if !informed[to] && problem.cost(from, to) <= powers[from] * (1.0 + 1e-9) {
                informed[to] = true;
                senders.push(to);
            }
        }
    }
    problem.destinations().all(|node| informed[node])
}

/// Whether two totals agree to the tolerance of "optimal".
pub fn close(a: f64, b: f64) -> bool {
    (a - b).abs() <= mpb_core::OPTIMALITY_TOLERANCE * a.abs().max(b.abs())
}

/// A broadcast at kappa 2 on one of the paper's kind of networks.
pub fn uniform_problem(nodes: usize, seed: u64) -> Problem {
    let network = generate(Layout::Uniform, nodes, 5.0, seed).expect("a valid size");
    Problem::new(network, &Options::default()).expect("default options")
}

/// A problem of 1 to `most_nodes` nodes. Over many seeds it has ties, co-located nodes, missing,
/// free and asymmetric links, kappa 2 to 4, lengths from 1e-4 to 1e5, caps, fixed settings and
/// multicast.
pub fn awkward_problem(seed: u64, most_nodes: usize) -> Problem {
    let random = &mut Random::new(seed);
    let nodes = 1 + random.below(most_nodes).max(random.below(most_nodes));
    loop {
        let (mut network, mut options) = (awkward_network(nodes, random), Options::default());
        options.source = Some(random.below(nodes).to_string());
        options.kappa = network.positions().map(|_| [2.0, 2.0, 2.5, 3.0, 4.0][random.below(5)]);
        let Ok(plain) = Problem::new(network.clone(), &options) else { continue };
        let some_cost = |random: &mut Random| {
            let cost = plain.cost(Node::new(random.below(nodes)), Node::new(random.below(nodes)));
            if cost.is_finite() { cost } else { 0.0 }
        };
        match random.below(8) {
            0 => options.max_power = Some(some_cost(random)),
            1 => options.power_levels = Some((0..3).map(|_| some_cost(random)).collect()),
            2 => {
                let caps =
                    (0..nodes).map(|_| random.chance(0.7).then(|| Cap::Power(some_cost(random))));
                network = network.with_caps(caps.collect()).expect("valid caps");
            }
            _ => {}
        }
        if random.chance(0.25) {
            options.destinations =
                Some((0..nodes).filter(|_| random.chance(0.4)).map(|at| at.to_string()).collect());
        }
        match Problem::new(network, &options) {
            Ok(problem) => return problem,
            Err(error) => assert!(matches!(error, ProblemError::Unreachable { .. }), "{error}"),
        }
    }
}

fn awkward_network(nodes: usize, random: &mut Random) -> Network {
    let ids = (0..nodes).map(|id| id.to_string()).collect();
    let scale = [1e-4, 0.1, 1.0, 1.0, 37.0, 1e5][random.below(6)];
    let (kind, tied) = (random.below(6), random.chance(0.5));
    let grid = 2 + nodes.isqrt();
    let value = |random: &mut Random| {
        scale * if tied { random.below(grid) as f64 } else { 5.0 * random.unit() }
    };
    let network = if kind < 3 {
        Network::from_positions(
            ids,
            Positions::Planar((0..nodes).map(|_| [(); 2].map(|()| value(random))).collect()),
        )
    } else if kind == 3 {
        Network::from_positions(
            ids,
            Positions::Spatial((0..nodes).map(|_| [(); 3].map(|()| value(random))).collect()),
        )
    } else {
        let (density, floor) = (0.3 + 0.7 * random.unit(), scale * random.below(2) as f64);
        let mut links = Vec::new();
        for pair in 0..nodes * nodes {
            if random.chance(density) {
                links.push((
                    Node::new(pair / nodes),
                    Node::new(pair % nodes),
                    floor + value(random) + value(random),
                ));
            }
        }
        Network::from_links(ids, links)
    };
    network.expect("valid by construction")
}
