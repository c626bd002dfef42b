//! Transmissions that could stand in for one, built up a receiver at a time.
//!
//! Prices are in single precision, as they only guide the choice. Weights are exact.

use crate::model::{Model, Threshold};
use mpb_core::{Control, Level, Node};
use multiversion::multiversion;

/// The lightest path between every two nodes. Its tables are by receiver and then sender.
pub(super) struct Routes {
    nodes: usize,
    links: Vec<f32>,
    paths: Vec<f32>,
    /// The node after the sender on each path.
    onward: Vec<u32>,
}

impl Routes {
    /// By the algorithm of Floyd and Warshall; none if `control` stops it.
    pub(super) fn new(model: &Model, control: &Control) -> Option<Self> {
        let nodes = model.nodes;
        let mut links = Vec::new();
        let mut onward = Vec::new();
        for to in model.problem.nodes() {
            let weight = |(from, &level): (Node, &Threshold)| match level {
                Threshold::NEVER => f32::INFINITY,
                _ => model.weight(from, level.level()) as f32,
            };
            links.extend(model.problem.nodes().zip(model.thresholds_into(to)).map(weight));
            onward.resize(links.len(), to.index() as u32);
        }
        let mut paths = links.clone();
        for via in 0..nodes {
            if control.stop_reason().is_some() {
                return None;
            }
            let to_via =
                (paths[via * nodes..][..nodes].to_vec(), onward[via * nodes..][..nodes].to_vec());
            for (paths, onward) in paths.chunks_mut(nodes).zip(onward.chunks_mut(nodes)) {
                if paths[via].is_finite() {
                    shorten(paths, onward, paths[via], &to_via.0, &to_via.1);
                }
            }
        }
        Some(Self { nodes, links, paths, onward })
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn shorten(paths: &mut [f32], onward: &mut [u32], rest: f32, to_via: &[f32], towards_via: &[u32]) {
    for (((path, onward), to_via), &towards_via) in
        paths.iter_mut().zip(onward).zip(to_via).zip(towards_via)
    {
        let through = to_via + rest;
        (*path, *onward) = if through < *path { (through, towards_via) } else { (*path, *onward) };
    }
}

pub(super) struct Substitute<'m> {
    model: &'m Model<'m>,
    routes: &'m Routes,
    levels: Vec<Level>,
    /// The weight of each node's level, or minus infinity if the node is not informed.
    spent: Vec<f32>,
    /// The transmitters, each after one that informs it.
    senders: Vec<Node>,
    weight: u64,
    heaviest: u64,
}

impl<'m> Substitute<'m> {
    /// Only `node` transmits, at `level`. It and the source are informed from the start.
    pub(super) fn of_level(model: &'m Model, routes: &'m Routes, node: Node, level: Level) -> Self {
        let mut spent = vec![f32::NEG_INFINITY; model.nodes];
        spent[node] = 0.0;
        spent[model.problem.source()] = 0.0;
        let levels = vec![Level::SILENT; model.nodes];
        let mut substitute =
            Self { model, routes, levels, spent, senders: Vec::new(), weight: 0, heaviest: 0 };
        substitute.raise(node, level);
        substitute
    }

    /// Whether it dominates a level of `weight`, all of whose receivers it informs.
    pub(super) fn dominates(&self, weight: u64) -> bool {
        self.weight <= weight && self.heaviest < weight
    }

    pub(super) fn transmissions(&self) -> Vec<(Node, Level)> {
        self.senders.iter().map(|&node| (node, self.levels[node])).collect()
    }

    fn is_informed(&self, node: Node) -> bool {
        self.spent[node] >= 0.0
    }

    /// The informed node from which `node` is cheapest to inform, by a stronger transmission or by
    /// a path, and the price.
    fn price(&self, node: Node) -> (Node, f32) {
        let Routes { nodes, links, paths, .. } = self.routes;
        let own = node.index() * nodes..(node.index() + 1) * nodes;
        cheapest(&links[own.clone()], &paths[own], &self.spent)
    }

    /// Where there is no way to `node`, the substitute is left too heavy to dominate anything.
    pub(super) fn inform(&mut self, node: Node) {
        while !self.is_informed(node) && self.heaviest < u64::MAX {
            let (mut from, price) = self.price(node);
            let link = |from: Node| node.index() * self.routes.nodes + from.index();
            if price == f32::INFINITY {
                self.heaviest = u64::MAX;
            } else if self.routes.links[link(from)] - self.spent[from]
                <= self.routes.paths[link(from)]
            {
                self.raise(from, self.model.thresholds_into(node)[from].level());
            } else {
                // Rounding could close a loop of weightless links, which no path is long enough for.
                for _ in 0..self.routes.nodes {
                    let to = Node::new(self.routes.onward[link(from)] as usize);
                    self.raise(from, self.model.thresholds_into(to)[from].level());
                    if self.is_informed(node) {
                        return;
                    }
                    from = to;
                }
                self.heaviest = u64::MAX;
            }
        }
    }

    /// Lets the informed `node` transmit at `level` or more.
    fn raise(&mut self, node: Node, level: Level) {
        let model = self.model;
        let before = self.levels[node];
        if level < before {
            return;
        }
        if !self.senders.contains(&node) {
            self.senders.push(node);
        }
        let weight = model.weight(node, level);
        self.weight += weight - model.weight(node, before);
        self.heaviest = self.heaviest.max(weight);
        self.levels[node] = level;
        self.spent[node] = weight as f32;
        model.receivers(node, level).for_each(|to| self.spent[to] = self.spent[to].max(0.0));
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn cheapest(links: &[f32], paths: &[f32], spent: &[f32]) -> (Node, f32) {
    /// The last bits of a price give way to its node, so that one minimum finds both.
    const NODE_MASK: u32 = crate::EXACT_MAX_NODES.next_power_of_two() as u32 - 1;
    let offer = |(node, ((link, &path), &spent)): (u32, ((&f32, &f32), &f32))| {
        let price = if path < link - spent && spent >= 0.0 { path } else { link - spent };
        price.to_bits() & !NODE_MASK | node
    };
    let best = (0..links.len() as u32)
        .zip(links.iter().zip(paths).zip(spent))
        .map(offer)
        .fold(u32::MAX, u32::min);
    (Node::new((best & NODE_MASK) as usize), f32::from_bits(best & !NODE_MASK))
}
