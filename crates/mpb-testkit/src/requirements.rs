//! What a requirement means, written out plainly over all pairs of nodes, and the simple methods
//! that follow from that.

use mpb_core::{Network, Node, Options, Problem, Random, Traffic};

/// A requirement on a matrix of link costs. It need not be possible to meet.
#[derive(Clone, Debug)]
pub struct Definition {
    costs: Vec<Vec<f64>>,
    sources: Vec<usize>,
    destinations: Vec<usize>,
    never_relays: Vec<bool>,
    /// The hop limit, if any.
    pub max_hops: Option<usize>,
    traffic: Traffic,
    survive: bool,
}

impl Definition {
    /// What `options` ask of `network`, whatever the objective.
    pub fn new(network: &Network, options: &Options) -> Self {
        let place = |id: &String| network.find(id).expect("a node of the network").index();
        let nodes = network.node_count();
        let sources: Vec<usize> = match (&options.sources, &options.source) {
            (Some(ids), _) => ids.iter().map(place).collect(),
            (None, source) => vec![source.as_ref().map_or(0, place)],
        };
        let mut destinations: Vec<usize> = match &options.destinations {
            Some(ids) => ids.iter().map(place).collect(),
            None => (0..nodes).collect(),
        };
        destinations.retain(|node| !sources.contains(node));
        Self {
            costs: link_costs(network, options),
            sources,
            destinations,
            never_relays: (0..nodes).map(|at| network.never_relays(Node::new(at))).collect(),
            max_hops: options.max_hops,
            traffic: options.traffic,
            survive: options.survive,
        }
    }

    /// The destinations that have no route to a source (`back`) or from one, when the nodes have
    /// `spent` so much and one is `lost`.
    pub fn missed(&self, spent: &[f64], back: bool, lost: Option<usize>) -> Vec<usize> {
        let nodes = spent.len();
        let hears = |from: usize, to: usize| {
            self.costs[from][to] <= (spent[from] * (1.0 + 1e-9)).min(f64::MAX)
        };
        let works =
            |from, to| hears(from, to) && (self.traffic != Traffic::Symmetric || hears(to, from));
        let mut found: Vec<bool> = (0..nodes).map(|node| self.sources.contains(&node)).collect();
        let mut latest = self.sources.clone();
        for _ in 0..self.max_hops.unwrap_or(nodes) {
            for near in std::mem::take(&mut latest) {
                if Some(near) == lost || (self.never_relays[near] && !self.sources.contains(&near))
                {
                    continue;
                }
                for (far, is_found) in found.iter_mut().enumerate() {
                    if !*is_found && if back { works(far, near) } else { works(near, far) } {
                        *is_found = true;
                        latest.push(far);
                    }
                }
            }
        }
        self.destinations
            .iter()
            .copied()
            .filter(|&node| !found[node] && Some(node) != lost)
            .collect()
    }

    /// The destinations that some plan serves, and then those that none does.
    pub fn servable_and_not(&self) -> (Vec<usize>, Vec<usize>) {
        let full_power = self.full_power();
        let is_servable =
            |&node: &usize| Self { destinations: vec![node], ..self.clone() }.is_met(&full_power);
        self.destinations.iter().copied().partition(is_servable)
    }

    /// Whether spending so much meets the requirement.
    pub fn is_met(&self, spent: &[f64]) -> bool {
        let may_be_lost = |&node: &usize| self.survive && self.sources.iter().any(|&it| it != node);
        let losses = (0..spent.len()).filter(may_be_lost).map(Some);
        [None].into_iter().chain(losses).all(|lost| {
            self.missed(spent, false, lost).is_empty()
                && (self.traffic != Traffic::RoundTrip || self.missed(spent, true, lost).is_empty())
        })
    }

    /// The costs that are worth a node's while, ascending from 0.
    fn levels(&self, node: usize) -> Vec<f64> {
        let mut levels: Vec<f64> =
            self.costs[node].iter().copied().filter(|it| it.is_finite()).collect();
        levels.sort_by(f64::total_cmp);
        levels.dedup();
        levels
    }

    /// Every node at its highest cost.
    pub fn full_power(&self) -> Vec<f64> {
        (0..self.costs.len()).map(|node| self.levels(node).pop().unwrap_or(0.0)).collect()
    }

    /// The least total by enumeration, with no node above its entry of `ceilings`. None if there is
    /// no plan.
    pub fn optimum_within(&self, ceilings: &[f64]) -> Option<f64> {
        let mut best = f64::INFINITY;
        self.enumerate(&mut ceilings.to_vec(), 0, &mut best);
        best.is_finite().then_some(best)
    }

    /// The same at any power.
    pub fn optimum(&self) -> Option<f64> {
        self.optimum_within(&self.full_power())
    }

    /// Tries each level of `node` and of those after it, which are at their highest in `spent`.
    fn enumerate(&self, spent: &mut [f64], node: usize, best: &mut f64) {
        let so_far: f64 = spent[..node].iter().sum();
        if so_far >= *best || !self.is_met(spent) {
            return;
        }
        let Some(&highest) = spent.get(node) else {
            *best = so_far;
            return;
        };
        for level in self.levels(node).into_iter().filter(|&level| level <= highest) {
            spent[node] = level;
            self.enumerate(spent, node + 1, best);
        }
        spent[node] = highest;
    }

    /// The total of starting at full power, and lowering each node in turn as far as it can go.
    pub fn lowered_in_turn(&self) -> f64 {
        let mut spent = self.full_power();
        for node in 0..spent.len() {
            let levels = self.levels(node);
            let too_low = levels.partition_point(|&level| {
                spent[node] = level;
                !self.is_met(&spent)
            });
            spent[node] = levels[too_low];
        }
        spent.iter().sum()
    }
}

/// What each link costs, from a problem that asks nothing.
fn link_costs(network: &Network, options: &Options) -> Vec<Vec<f64>> {
    let mut bare = options.clone().with_destinations([""; 0]);
    bare.objective = Default::default();
    let problem = Problem::new(network.clone(), &bare).expect("it has no destination to miss");
    problem.nodes().map(|from| problem.nodes().map(|to| problem.cost(from, to)).collect()).collect()
}

/// `network` and `options` with some of the requirements, in any combination. The ids must be the
/// nodes' places.
pub fn with_random_requirement(
    network: &Network,
    options: &Options,
    seed: u64,
) -> (Network, Options) {
    let random = &mut Random::new(seed).fork();
    let nodes = network.node_count();
    let mut network = network.clone();
    let mut options = options.clone();
    if random.chance(0.35) {
        options.source = None;
        options =
            options.with_sources((0..2 + random.below(2)).map(|_| random.below(nodes).to_string()));
    }
    if random.chance(0.3) {
        let never_relays = (0..nodes).map(|_| random.chance(0.3)).collect();
        network = network.with_never_relays(never_relays).expect("one for each node");
    }
    options.max_hops = random.chance(0.4).then(|| 1 + random.below(4));
    let kinds = [Traffic::Broadcast, Traffic::Broadcast, Traffic::RoundTrip, Traffic::Symmetric];
    options.traffic = kinds[random.below(kinds.len())];
    options.survive = random.chance(0.35);
    (network, options)
}
