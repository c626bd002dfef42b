//! The trees that a search starts from, and the tables that they share. Each is made once.

use crate::bip::{bip, bip_until_stopped};
use crate::budget::Budget;
use crate::cover::{Cover, Shape};
use crate::discs::{Discs, estimated_multipliers};
use crate::neighbours::Neighbours;
use crate::one_disc::one_disc;
use crate::path_heuristic;
use crate::shortest_paths::ShortestPaths;
use crate::spanning_tree::spanning_tree;
use crate::sweep::sweep_until_stopped;
use crate::transmissions::TransmissionGraph;
use mpb_core::{Control, DEFAULT_SEED, Node, Problem, Random, Solution, SolveError};
use std::sync::OnceLock;

/// From this size on, BIP takes long enough that the first tree is better laid out around discs.
const DISCS_FIRST_NODES: usize = 5_000;
/// The groups that this may look at for each node: about as long as reading the node took.
const FIRST_EFFORT_PER_NODE: usize = 12;
/// The shortest paths and the path heuristic over all links may each take this share of the time.
const PATH_SHARE: f64 = 0.3;
/// The brief annealing of the greedy cover may take this share of the time.
const COVER_SHARE: f64 = 0.1;
/// Listing its links may take this share, since the greedy cover then takes as long again.
const BRIEF_LISTING_SHARE: f64 = 0.4;
/// The simple methods seldom beat the greedy cover, so beside it they get only this share in all.
const SHARE_BESIDE_COVER: f64 = 0.1;
/// Up to so many links for each node and so many more, listing them is about as quick as BIP.
const FEW_LINKS_PER_NODE: usize = 50;
const FEW_LINKS: usize = 400_000;
/// Listing more of them for the first tree may take this share of the time.
const LISTING_SHARE: f64 = 0.7;
/// Unless there is time for this many listings at their quickest, a cover by some of the nodes comes
/// first, and may take this share.
const AMPLE_LISTINGS: u32 = 10;
const THINNED_SHARE: f64 = 0.3;
/// The path to a single destination may take all but what a rough route in its place would need.
const ONE_PATH_SHARE: f64 = 0.95;

/// The simple methods, which no search should lose to.
#[derive(Clone, Copy)]
enum Simple {
    FirstWithSweep,
    BipWithSweep,
    Paths,
    PathHeuristic,
    BriefCover,
}

pub(super) struct Starts<'p> {
    problem: &'p Problem,
    first: OnceLock<Solution>,
    paths: OnceLock<ShortestPaths>,
    neighbours: OnceLock<Neighbours>,
    greedy: OnceLock<Solution>,
    shape: OnceLock<Option<Shape>>,
    transmissions: OnceLock<Option<TransmissionGraph>>,
    /// Kept once they have all run to their ends.
    simple: OnceLock<Vec<Solution>>,
}

impl<'p> Starts<'p> {
    pub(super) fn new(problem: &'p Problem) -> Self {
        Self {
            problem,
            first: OnceLock::new(),
            paths: OnceLock::new(),
            neighbours: OnceLock::new(),
            greedy: OnceLock::new(),
            shape: OnceLock::new(),
            transmissions: OnceLock::new(),
            simple: OnceLock::new(),
        }
    }

    pub(super) fn shortest_paths(&self, control: &Control) -> &ShortestPaths {
        self.paths.get_or_init(|| ShortestPaths::new(self.problem, control))
    }

    pub(super) fn neighbours(&self, control: &Control) -> Option<&Neighbours> {
        if self.neighbours.get().is_none() {
            self.neighbours.set(Neighbours::new(self.problem, control)?).ok();
        }
        self.neighbours.get()
    }

    fn shape(&self) -> Option<Shape> {
        *self.shape.get_or_init(|| Shape::of(self.problem))
    }

    /// Every transmission, if the nodes have few costs and `control` leaves time to list them.
    pub(super) fn transmissions(&self, control: &Control) -> Option<&TransmissionGraph> {
        if self.transmissions.get().is_none() {
            let graph = TransmissionGraph::new(self.problem, self.shape()?.most_links, control);
            if graph.is_some() || control.stop_reason().is_none() {
                self.transmissions.set(graph).ok();
            }
        }
        self.transmissions.get()?.as_ref()
    }

    /// The problem as a weighted connected cover, if its costs have that shape and `control` leaves
    /// time to list its links. If it does not, this is no cover from then on.
    pub(super) fn cover(&self, control: &Control) -> Option<Cover<'_>> {
        let Shape { links, .. } = self.shape().filter(|shape| shape.is_of_a_cover)?;
        if links > self.few_links() {
            let control = control.with_share_of_time(LISTING_SHARE);
            let needed = TransmissionGraph::least_listing_time(links);
            let is_hopeless = control.time_left().is_some_and(|left| left < needed);
            if is_hopeless || self.transmissions(&control).is_none() {
                self.transmissions.set(None).ok();
            }
        }
        Some(Cover { problem: self.problem, graph: self.transmissions(&Control::default())? })
    }

    /// If time is short for so many links: one in how many nodes to list.
    fn thinning(&self, control: &Control) -> Option<usize> {
        let links = self.shape()?.links;
        let stride = links / self.few_links();
        let ample_time = AMPLE_LISTINGS * TransmissionGraph::least_listing_time(links);
        (stride >= 2 && control.time_left()? <= ample_time).then_some(stride)
    }

    /// A brief search of the cover in which only the transmitters of `tree` and a sample of the
    /// nodes may send, if it beats that tree.
    fn thinned_cover(&self, tree: &Solution, stride: usize, control: &Control) -> Option<Solution> {
        let problem = self.problem;
        let mut may_send = vec![false; problem.node_count()];
        let sample = spread_sample(problem, stride).into_iter();
        for node in sample.chain(tree.parents().iter().flatten().copied()) {
            may_send[node] = true;
        }
        let control = control.with_share_of_time(THINNED_SHARE);
        let most_links = 2 * self.few_links();
        let graph = TransmissionGraph::of_senders(problem, |it| may_send[it], most_links, &control);
        let found = graph.map(|graph| Cover { problem, graph: &graph }.anneal_briefly(&control));
        found.filter(|found| found.total_cost() < tree.total_cost())
    }

    fn few_links(&self) -> usize {
        FEW_LINKS + FEW_LINKS_PER_NODE * self.problem.node_count()
    }

    /// BIP with sweep, if there was time for it.
    pub(super) fn greedy(&self) -> Option<&Solution> {
        self.greedy.get()
    }

    /// Builds the first tree, unless `ensure_room` refuses.
    pub(super) fn first_tree(
        &self,
        control: &Control,
        ensure_room: impl FnOnce() -> Result<(), SolveError>,
    ) -> Result<&Solution, SolveError> {
        if self.first.get().is_none() {
            ensure_room()?;
        }
        Ok(self.first.get_or_init(|| self.quick_tree(control).unwrap_or_else(|| bip(self.problem))))
    }

    /// None where BIP is the quickest decent tree.
    fn quick_tree(&self, control: &Control) -> Option<Solution> {
        let problem = self.problem;
        let endless = &Control::default();
        let nodes = problem.node_count();
        let destinations = problem.destinations().count();
        // A fixed setting reaches past the nearest nodes for nothing, so their spacing says little.
        let is_continuous = !problem.has_settings();
        let is_large_map = nodes >= DISCS_FIRST_NODES
            && is_continuous
            && problem.network().costs_follow_distance();
        if destinations <= 1 {
            let hurried = control.with_share_of_time(ONE_PATH_SHARE);
            match self.shortest_paths(if is_large_map { &hurried } else { endless }).if_complete() {
                Some(paths) => Some(paths.tree(problem)),
                None => Discs::at_destinations(problem).tree(problem, None, endless),
            }
        } else if self.shape().is_some_and(|shape| shape.is_of_a_cover) {
            let thinned = self.thinning(control).map(|stride| {
                let tree = bip(problem);
                self.thinned_cover(&tree, stride, control).unwrap_or(tree)
            });
            let greedy = self.cover(control).map(|cover| cover.greedy(control));
            thinned
                .into_iter()
                .chain(greedy)
                .min_by(|a, b| a.total_cost().total_cmp(&b.total_cost()))
        } else if 2 * destinations < nodes {
            if !is_continuous {
                return path_heuristic::over_all_links(problem, endless);
            }
            let graph = self.neighbours(endless)?;
            path_heuristic::over_neighbours(problem, graph, endless).or_else(|| {
                let bridged = graph.with_trees(problem, &[spanning_tree(problem).parents()]);
                path_heuristic::over_neighbours(problem, &bridged, endless)
            })
        } else if is_large_map {
            let effort = FIRST_EFFORT_PER_NODE * nodes;
            let random = &mut Random::new(DEFAULT_SEED);
            let multipliers = estimated_multipliers(problem);
            let discs = Discs::choose(problem, multipliers, 1.0, effort, random, endless);
            discs.tree(problem, None, endless)
        } else {
            None
        }
    }

    /// The trees of the simple methods, as far as the time allows. They spend no work budget.
    pub(super) fn simple_trees(
        &self,
        first: &Solution,
        budget: &mut Budget,
        random: &mut Random,
    ) -> Vec<Solution> {
        if let Some(trees) = self.simple.get() {
            return trees.clone();
        }
        let problem = self.problem;
        let share = if self.cover(budget.control).is_some() { SHARE_BESIDE_COVER } else { 1.0 };
        let control = &budget.control.with_share_of_time(share);
        let methods: &[Simple] = match problem.destinations().count() {
            0 | 1 => &[],
            _ if !problem.has_steiner_nodes() => {
                &[Simple::FirstWithSweep, Simple::Paths, Simple::BipWithSweep, Simple::BriefCover]
            }
            _ => &[
                Simple::FirstWithSweep,
                Simple::Paths,
                Simple::PathHeuristic,
                Simple::BipWithSweep,
                Simple::BriefCover,
            ],
        };
        let make = |&method: &Simple, _: &mut Random| self.make(method, first, control);
        let made = budget.run(methods, 0, &mut random.clone(), make);
        let trees: Vec<Solution> = made.into_iter().flatten().collect();
        // Only the trees of small networks are worth their memory: those are searched many times.
        if control.stop_reason().is_none() && problem.node_count() < DISCS_FIRST_NODES {
            self.simple.set(trees.clone()).ok();
        }
        trees
    }

    fn make(&self, method: Simple, first: &Solution, control: &Control) -> Option<Solution> {
        let problem = self.problem;
        if control.stop_reason().is_some() {
            return None;
        }
        let swept = |tree: &Solution| sweep_until_stopped(problem, tree, control);
        match method {
            Simple::FirstWithSweep => Some(swept(first)),
            Simple::BipWithSweep => {
                let tree =
                    swept(&bip_until_stopped(problem, vec![0.0; problem.node_count()], control)?);
                Some(self.greedy.get_or_init(|| tree).clone())
            }
            Simple::Paths => {
                let paths =
                    self.shortest_paths(&control.with_share_of_time(PATH_SHARE)).if_complete()?;
                let tree = paths.tree(problem);
                let ceiling = tree.total_cost().min(first.total_cost());
                Some(one_disc(problem, paths, ceiling, control).unwrap_or(tree))
            }
            // Where the problem is searched as a cover, this is the search itself.
            Simple::BriefCover if self.cover(control).is_some() => None,
            Simple::BriefCover => {
                if let Some(stride) = self.thinning(control) {
                    return self.thinned_cover(first, stride, control);
                }
                let cover = Cover {
                    problem,
                    graph: self.transmissions(&control.with_share_of_time(BRIEF_LISTING_SHARE))?,
                };
                if control.stop_reason().is_some() {
                    return None;
                }
                Some(cover.anneal_briefly(&control.with_share_of_time(COVER_SHARE)))
            }
            Simple::PathHeuristic => {
                let control = control.with_share_of_time(PATH_SHARE);
                Some(swept(&path_heuristic::over_all_links(problem, &control)?))
            }
        }
    }
}

/// About one node in `stride`. Where nodes lie far apart it takes more of them, since those between
/// the clusters and at their rims are the ones that cannot stand in for each other.
fn spread_sample(problem: &Problem, stride: usize) -> Vec<Node> {
    let nodes = problem.nodes_by_proximity();
    let spacing = |pair: &[Node]| problem.network().distance(pair[0], pair[1]).unwrap_or(1.0);
    let spacings: Vec<f64> = nodes.windows(2).map(spacing).collect();
    let interval = stride as f64 * spacings.iter().sum::<f64>() / spacings.len() as f64;
    let mut sample = vec![nodes[0]];
    let mut travelled = 0.0;
    for (&node, spacing) in nodes[1..].iter().zip(spacings) {
        travelled += spacing;
        if travelled > interval {
            sample.push(node);
            travelled -= interval;
        }
    }
    sample
}

#[cfg(test)]
mod tests {
    use super::*;
    use mpb_core::{Network, Options, Positions};

    #[test]
    fn a_sample_thins_a_cluster_and_keeps_the_nodes_outside_it() {
        let cluster = (0..990).map(|at| f64::from(at) / 990.0);
        let outside = (2..12).map(f64::from);
        let points = cluster.chain(outside).map(|x| [x, 0.0]).collect();
        let ids = (0..1_000).map(|id| id.to_string()).collect();
        let network = Network::from_positions(ids, Positions::Planar(points)).unwrap();
        let problem = Problem::new(network, &Options::default()).unwrap();
        let sample = spread_sample(&problem, 10);
        assert!(sample.len() <= 101, "{}", sample.len());
        assert!(sample.iter().filter(|node| node.index() >= 990).count() >= 9);
    }
}
