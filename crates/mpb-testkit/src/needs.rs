//! The requirements that are tried on networks of every shape, and the plans that a user would
//! write for them.

use crate::shapes::{Demand, Shape, shaped_problem};
use mpb_core::{Node, Problem, Solution, Traffic};

/// A requirement, or some that go together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Need {
    /// At most four hops.
    FewHops,
    /// At most as many hops as the root of the number of nodes.
    ManyHops,
    /// A way back from every destination.
    RoundTrip,
    /// Links that work both ways.
    Symmetric,
    /// The same, within four hops.
    SymmetricFewHops,
    /// Any one node may fail.
    Survive,
    /// The same, with a way back.
    SurviveRoundTrip,
    /// Any one node may fail, within eight hops.
    SurviveFewHops,
    /// Any one node may fail, with three sources and a third of the nodes never relaying.
    SurviveWithGateways,
}

impl Need {
    /// The pairs that are tried: each need in a broadcast, and some with other demands.
    pub const WITH_DEMANDS: [(Demand, Self); 16] = [
        (Demand::Broadcast, Self::FewHops),
        (Demand::Broadcast, Self::ManyHops),
        (Demand::Broadcast, Self::RoundTrip),
        (Demand::Broadcast, Self::Symmetric),
        (Demand::Broadcast, Self::SymmetricFewHops),
        (Demand::Broadcast, Self::Survive),
        (Demand::Broadcast, Self::SurviveRoundTrip),
        (Demand::Broadcast, Self::SurviveFewHops),
        (Demand::Broadcast, Self::SurviveWithGateways),
        (Demand::FewDestinations, Self::Survive),
        (Demand::ManyDestinations, Self::SurviveRoundTrip),
        (Demand::CostFactors, Self::Symmetric),
        (Demand::MeasuredLinks, Self::RoundTrip),
        (Demand::LongRange, Self::FewHops),
        (Demand::LongRange, Self::SymmetricFewHops),
        (Demand::LongRange, Self::Survive),
    ];

    /// The [shaped problem](shaped_problem) with this need, unless no plan meets it.
    pub fn problem(
        self,
        shape: Shape,
        demand: Demand,
        kappa: f64,
        nodes: usize,
        seed: u64,
    ) -> Option<Problem> {
        let plain = shaped_problem(shape, demand, kappa, nodes, seed);
        let mut network = plain.network().clone();
        let options = plain.options().clone();
        let options = match self {
            Self::FewHops => options.with_max_hops(4),
            Self::ManyHops => options.with_max_hops(nodes.isqrt()),
            Self::RoundTrip => options.with_traffic(Traffic::RoundTrip),
            Self::Symmetric => options.with_traffic(Traffic::Symmetric),
            Self::SymmetricFewHops => options.with_traffic(Traffic::Symmetric).with_max_hops(4),
            Self::Survive => options.with_survive(true),
            Self::SurviveRoundTrip => options.with_survive(true).with_traffic(Traffic::RoundTrip),
            Self::SurviveFewHops => options.with_survive(true).with_max_hops(8),
            Self::SurviveWithGateways => {
                let never_relays = (0..nodes).map(|index| index % 3 == 2).collect();
                network = network.with_never_relays(never_relays).expect("one for each node");
                options.with_survive(true).with_sources(["0", "1", "2"])
            }
        };
        Problem::new(network, &options).ok()
    }
}

/// The total of the best simple plan for a requirement, given the parents of a spanning `tree`:
///
/// - the sources reach everyone, and are answered;
/// - each node reaches its neighbours in the tree, or theirs too;
/// - all nodes have the same power;
/// - each node reaches as many of its nearest.
pub fn best_simple_plan(problem: &Problem, tree: &[Option<Node>]) -> f64 {
    let mut best = f64::INFINITY;
    let neighbours = tree_neighbours(tree);
    let two_away = |node: Node| neighbours[node].iter().flat_map(|&next| &neighbours[next]);
    let reaching = |others: &dyn Fn(Node) -> Vec<Node>| -> Vec<f64> {
        let dearest = |node| others(node).into_iter().map(move |to| problem.cost(node, to));
        problem.nodes().map(|node| dearest(node).fold(0.0, f64::max)).collect()
    };
    let answers = problem.options().traffic != Traffic::Broadcast;
    let star = |node: Node| match problem.is_destination(node) {
        _ if problem.is_source(node) => problem.destinations().collect(),
        true if answers => problem.sources().to_vec(),
        _ => Vec::new(),
    };
    for costs in [
        reaching(&|node| neighbours[node].clone()),
        reaching(&|node| two_away(node).chain(&neighbours[node]).copied().collect()),
        reaching(&star),
    ] {
        if total(&costs) < best && is_plan(problem, &costs) {
            best = total(&costs);
        }
    }
    let of_rank = |node: Node, rank: usize| {
        problem.cheapest_links(node, rank).last().map_or(0.0, |link| link.cost)
    };
    let nearest = |rank: usize| problem.nodes().map(|node| of_rank(node, rank)).collect();
    best = least_plan(problem, problem.node_count(), best, nearest);
    let levels = common_levels(problem);
    let factor = |node: Node| problem.network().cost_factor(node);
    let common = |level: usize| problem.nodes().map(|it| factor(it) * levels[level - 1]).collect();
    least_plan(problem, levels.len(), best, common)
}

fn tree_neighbours(tree: &[Option<Node>]) -> Vec<Vec<Node>> {
    let mut neighbours = vec![Vec::new(); tree.len()];
    for (child, parent) in tree.iter().enumerate() {
        if let Some(parent) = *parent {
            neighbours[parent].push(Node::new(child));
            neighbours[child].push(parent);
        }
    }
    neighbours
}

/// What all nodes might spend before their factors, in rising order: the prices, or else steps of 1 % from the cheapest
/// link that costs something.
fn common_levels(problem: &Problem) -> Vec<f64> {
    if let Some(prices) = &problem.options().power_prices {
        return prices.clone();
    }
    let costs = problem.nodes().map(|to| problem.cost(problem.source(), to));
    let least = costs.filter(|&cost| cost > 0.0).fold(f64::INFINITY, f64::min);
    std::iter::successors(Some(least), |level| Some(level * 1.01)).take(10_000).collect()
}

/// The total of the first of the rising plans `1..=count` that works, or `ceiling` if that is less.
fn least_plan(
    problem: &Problem,
    count: usize,
    ceiling: f64,
    plan: impl Fn(usize) -> Vec<f64>,
) -> f64 {
    let is_too_low = |step: usize| {
        let costs = plan(step);
        total(&costs) < ceiling && !is_plan(problem, &costs)
    };
    let mut too_low = 0;
    let mut enough = 1;
    while is_too_low(enough) {
        if enough == count {
            return ceiling;
        }
        too_low = enough;
        enough = count.min(2 * enough);
    }
    while enough - too_low > 1 {
        let middle = too_low.midpoint(enough);
        if is_too_low(middle) {
            too_low = middle;
        } else {
            enough = middle;
        }
    }
    total(&plan(enough)).min(ceiling)
}

fn is_plan(problem: &Problem, costs: &[f64]) -> bool {
    Solution::from_costs(problem, costs).is_ok()
}

fn total(costs: &[f64]) -> f64 {
    costs.iter().sum()
}
