//! Networks of many shapes, with each kind of problem on them.

use mpb_core::{Layout, Network, Options, Positions, Problem, ProblemError, Random, generate};
use std::f64::consts::TAU;

/// How the nodes are spread.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// Over a square.
    Uniform,
    /// Around some centres in a square.
    Clustered,
    /// On a square grid.
    Lattice,
    /// Along a straight line.
    Line,
    /// Evenly along a straight line, from the source at one end.
    EvenLine,
    /// Evenly on a circle about the source.
    Ring,
    /// Over a strip a hundred times as long as it is wide.
    Corridor,
    /// In five squares, some fifty times their side apart.
    FarClusters,
    /// Through a cube.
    Cube,
    /// At eight positions in a square.
    Shared,
}

/// What is asked of a network.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Demand {
    /// Every node, at any power.
    Broadcast,
    /// Ten destinations.
    FewDestinations,
    /// A tenth of the nodes.
    ManyDestinations,
    /// Every node, under a cap of four times the least that works.
    Capped,
    /// Every node, with four settings from a third to nine times the least cap.
    FixedSettings,
    /// Ten destinations, with those settings.
    FewWithSettings,
    /// Every node, with those settings at prices that differ by less than a factor of two.
    PricedSettings,
    /// The same, where one node in twenty costs nothing and a third cost three times as much.
    CostFactors,
    /// Priced settings on a list of links, whose powers scatter by a factor of three either way.
    MeasuredLinks,
    /// A tenth of the nodes, with priced settings.
    PricedMulticast,
    /// Every node, with sixteen priced settings, from the least cap to one that spans the network.
    LongRange,
}

impl Shape {
    /// Every shape.
    pub const ALL: [Self; 10] = [
        Self::Uniform,
        Self::Clustered,
        Self::Lattice,
        Self::Line,
        Self::EvenLine,
        Self::Ring,
        Self::Corridor,
        Self::FarClusters,
        Self::Cube,
        Self::Shared,
    ];

    fn network(self, nodes: usize, seed: u64) -> Network {
        let random = &mut Random::new(seed);
        let mut fill =
            |[x, y, z]: [f64; 3]| [x * random.unit(), y * random.unit(), z * random.unit()];
        let generated = |layout| generate(layout, nodes, 5.0, seed).expect("a valid size");
        let points: Vec<[f64; 3]> = match self {
            Self::Uniform => return generated(Layout::Uniform),
            Self::Clustered => return generated(Layout::Clustered),
            Self::Lattice => return generated(Layout::Lattice),
            Self::Line => (0..nodes).map(|_| fill([5.0, 0.0, 0.0])).collect(),
            Self::EvenLine => (0..nodes).map(|at| [at as f64, 0.0, 0.0]).collect(),
            Self::Shared => {
                let positions = [(); 8].map(|()| fill([5.0, 5.0, 0.0]));
                positions.into_iter().cycle().take(nodes).collect()
            }
            Self::Corridor => (0..nodes).map(|_| fill([50.0, 0.5, 0.0])).collect(),
            Self::Cube => (0..nodes).map(|_| fill([5.0; 3])).collect(),
            Self::Ring => {
                let angles = (1..nodes).map(|at| TAU * at as f64 / (nodes - 1) as f64);
                let on_circle =
                    |angle: f64| [angle.cos(), angle.sin(), 0.0].map(|it| (it * 1e9).round() / 1e9);
                [[0.0; 3]].into_iter().chain(angles.map(on_circle)).collect()
            }
            Self::FarClusters => {
                let corners = [(); 5].map(|()| fill([100.0, 100.0, 0.0]));
                let place = |at: usize| {
                    let (corner, offset) = (corners[at % corners.len()], fill([1.0, 1.0, 0.0]));
                    [0, 1, 2].map(|axis| corner[axis] + offset[axis])
                };
                (0..nodes).map(place).collect()
            }
        };
        let ids = (0..nodes).map(|id| id.to_string()).collect();
        Network::from_positions(ids, Positions::Spatial(points)).expect("finite positions")
    }
}

impl Demand {
    /// Every demand.
    pub const ALL: [Self; 11] = [
        Self::Broadcast,
        Self::FewDestinations,
        Self::ManyDestinations,
        Self::Capped,
        Self::FixedSettings,
        Self::FewWithSettings,
        Self::PricedSettings,
        Self::CostFactors,
        Self::MeasuredLinks,
        Self::PricedMulticast,
        Self::LongRange,
    ];
}

/// A problem of at least 20 nodes, the same for the same arguments.
pub fn shaped_problem(
    shape: Shape,
    demand: Demand,
    kappa: f64,
    nodes: usize,
    seed: u64,
) -> Problem {
    let network = shape.network(nodes, seed);
    let plain = Options::default().with_kappa(kappa);
    let least_cap = || match Problem::new(network.clone(), &plain.clone().with_max_power(0.0)) {
        Err(ProblemError::Unreachable { least_power: Some(power), .. }) => power,
        _ => unreachable!("distinct positions cost something"),
    };
    let settings = || [1.0 / 3.0, 1.0, 3.0, 9.0].map(|factor| factor * least_cap());
    let some = |count: usize| {
        let mut ids: Vec<usize> = (1..nodes).collect();
        Random::new(seed).fork().shuffle(&mut ids);
        plain.clone().with_destinations(ids[..count].iter().map(usize::to_string))
    };
    let priced = |options: Options| {
        options.with_power_levels(settings()).with_power_prices([10.0, 12.0, 15.0, 18.0])
    };
    let options = match demand {
        Demand::Broadcast => plain.clone(),
        Demand::FewDestinations => some(10),
        Demand::ManyDestinations => some(nodes / 10),
        Demand::Capped => plain.clone().with_max_power(4.0 * least_cap()),
        Demand::FixedSettings => plain.clone().with_power_levels(settings()),
        Demand::FewWithSettings => some(10).with_power_levels(settings()),
        Demand::PricedSettings | Demand::CostFactors => priced(plain.clone()),
        Demand::MeasuredLinks => priced(Options::default()),
        Demand::PricedMulticast => priced(some(nodes / 10)),
        Demand::LongRange => long_range(&network, &plain, least_cap()),
    };
    let random = &mut Random::new(seed).fork();
    let network = match demand {
        Demand::CostFactors => with_cost_factors(network, random),
        Demand::MeasuredLinks => {
            let capped = plain.clone().with_max_power(9.0 * least_cap());
            scattered_links(&Problem::new(network, &capped).expect("a loose cap"), random)
        }
        _ => network,
    };
    Problem::new(network, &options).expect("every node is in reach")
}

/// Settings in equal steps of dB, from `least` to four times what the source needs to reach all.
/// Their prices rise fivefold, as those of an SX1262 do.
fn long_range(network: &Network, plain: &Options, least: f64) -> Options {
    let problem = Problem::new(network.clone(), plain).expect("nothing is capped");
    let farthest = problem.nodes().map(|to| problem.cost(problem.source(), to)).fold(0.0, f64::max);
    let steps = |first: f64, last: f64| {
        (0..16).map(move |step| first * (last / first).powf(f64::from(step) / 15.0))
    };
    let options = plain.clone().with_power_levels(steps(least, 4.0 * farthest).collect::<Vec<_>>());
    options.with_power_prices(steps(24.0, 120.0).collect::<Vec<_>>())
}

/// `network` where one node in twenty costs nothing, and a third cost three times as much.
pub fn with_cost_factors(network: Network, random: &mut Random) -> Network {
    let factor = |_| match random.below(60) {
        0..3 => 0.0,
        3..23 => 3.0,
        _ => 1.0,
    };
    let factors = (0..network.node_count()).map(factor).collect();
    network.with_cost_factors(factors).expect("valid factors")
}

/// The links of `problem`, each made up to three times as cheap or as dear.
fn scattered_links(problem: &Problem, random: &mut Random) -> Network {
    let mut links = Vec::new();
    for from in problem.nodes() {
        problem.for_each_link_within(from, f64::INFINITY, |link| {
            let scatter = 3_f64.powf(2.0 * random.unit() - 1.0);
            links.push((from, link.to, scatter * link.cost));
        });
    }
    let ids = (0..problem.node_count()).map(|id| id.to_string()).collect();
    Network::from_links(ids, links).expect("valid links")
}
