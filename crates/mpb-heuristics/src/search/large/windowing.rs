//! Choosing the windows of a pass over a tree.

use super::tree::{Change, Tree};
use super::window::{ROUNDS, Window};
use crate::budget::Budget;
use mpb_core::{Node, Random};

/// How many windows are solved side by side before their changes are applied. Wide ones overlap
/// more, and would undo one another.
const BATCH: usize = 64;
const WIDE_BATCH: usize = 4;
/// The nodes of a window in the first pass, what each pass may add, and the most that anneal fast.
const FIRST_SIZE: usize = 40;
const GROWTH: usize = 20;
const LARGEST_SIZE: usize = 200;
/// A window's moves for each node, which grow by one with each pass.
const FIRST_MOVES: usize = 3;
const MOST_MOVES: usize = 16;
/// A transmitter is wide if this many hear it: more than a window of near nodes could free.
const WIDE_AUDIENCE: usize = 30;
/// A wide window holds this many of the nearest transmitters of at least this share of its centre's
/// power. Some of them are released, as long as their leaves are not too many to go through.
const PEERS: usize = 24;
const PEER_SHARE: f64 = 0.03;
const RELEASED: std::ops::Range<usize> = 3..12;
const MOST_LAZY: usize = 20_000;
/// It also holds this many of the farthest relays that each released one feeds, and a sample of at
/// most this many of their audiences.
const TAKEN_RELAYS: usize = 4;
const LARGEST_SAMPLE: usize = 120;

/// The nodes of a window and its moves. Later passes take more, since the easy gains are gone.
fn size_and_moves(pass: usize, random: &mut Random) -> (usize, u64) {
    let size = (FIRST_SIZE + random.below(GROWTH * pass + 1)).min(LARGEST_SIZE);
    (size, (size * (FIRST_MOVES + pass).min(MOST_MOVES)) as u64)
}

fn apply(tree: &mut Tree, changes: Vec<Option<Vec<Change>>>, budget: &mut Budget) {
    for changes in changes.iter().flatten() {
        // Checking a change climbs the tree, which is slow in a very deep one.
        if budget.control.stop_reason().is_some() {
            break;
        }
        tree.try_changes(changes);
    }
    budget.report(tree.total);
}

/// Re-solves windows of near nodes until every transmitter has been in one.
pub(super) fn improve_near(tree: &mut Tree, pass: usize, budget: &mut Budget, random: &mut Random) {
    let problem = tree.problem;
    let control = budget.control;
    let (size, moves) = size_and_moves(pass, random);
    let mut centres = tree.transmitters();
    random.shuffle(&mut centres);
    let mut visited = vec![false; problem.node_count()];
    while !centres.is_empty() && !budget.is_spent() {
        let mut batch = Vec::new();
        while batch.len() < BATCH
            && let Some(centre) = centres.pop()
        {
            if !visited[centre] {
                let links = problem.cheapest_links(centre, size);
                let near: Vec<Node> = links.iter().map(|link| link.to).chain([centre]).collect();
                for &node in &near {
                    visited[node] = true;
                }
                batch.push(near);
            }
        }
        let changes = budget.run(batch, moves, random, |near, random| {
            Window::new(tree, near, Vec::new()).solve(moves, random, control)
        });
        apply(tree, changes, budget);
    }
}

/// Re-solves windows of wide transmitters and a sample of their audiences, until each of those
/// transmitters has been released in one.
pub(super) fn improve_wide(tree: &mut Tree, pass: usize, budget: &mut Budget, random: &mut Random) {
    let control = budget.control;
    let (size, moves) = size_and_moves(pass, random);
    let mut centres = Vec::new();
    let mut transmitters = Vec::new();
    for node in tree.transmitters() {
        transmitters.push((node, tree.power(node)));
        if may_be_wide(tree, node) && control.stop_reason().is_none() && is_wide(tree, node) {
            centres.push(node);
        }
    }
    random.shuffle(&mut centres);
    let mut visited = vec![false; tree.problem.node_count()];
    while !centres.is_empty() && !budget.is_spent() {
        let mut batch = Vec::new();
        while batch.len() < WIDE_BATCH
            && let Some(centre) = centres.pop()
        {
            if !visited[centre] {
                let peers = peers(tree, centre, &transmitters);
                let released = RELEASED.start + random.below(RELEASED.len());
                for &node in peers.iter().take(released) {
                    visited[node] = true;
                }
                batch.push((peers, released));
            }
        }
        let changes =
            budget.run(batch, ROUNDS as u64 * moves, random, |(peers, released), random| {
                wide_window(tree, peers, released, size, random).solve(moves, random, control)
            });
        apply(tree, changes, budget);
    }
}

/// In a broadcast the children tell, which is quicker than [`is_wide`].
fn may_be_wide(tree: &Tree, node: Node) -> bool {
    tree.problem.has_steiner_nodes() || tree.children(node).nth(WIDE_AUDIENCE / 4).is_some()
}

fn is_wide(tree: &Tree, node: Node) -> bool {
    let nearest = tree.problem.cheapest_links(node, WIDE_AUDIENCE);
    nearest.get(WIDE_AUDIENCE - 1).is_some_and(|link| link.cost <= tree.power(node))
}

/// `centre` and the transmitters like it that are nearest, in that order.
fn peers(tree: &Tree, centre: Node, transmitters: &[(Node, f64)]) -> Vec<Node> {
    let problem = tree.problem;
    let least = PEER_SHARE * tree.power(centre);
    let network = problem.network();
    let distance = |node| match network.distance(centre, node) {
        Some(distance) if network.costs_follow_distance() => distance,
        _ => problem.cost(centre, node),
    };
    let like = transmitters.iter().filter(|&&(node, power)| power >= least && tree.contains(node));
    let mut peers: Vec<(u64, Node)> =
        like.map(|&(node, _)| (distance(node).to_bits(), node)).collect();
    if peers.len() > PEERS {
        peers.select_nth_unstable(PEERS);
        peers.truncate(PEERS);
    }
    peers.sort_unstable();
    peers.into_iter().map(|(_, node)| node).collect()
}

/// The window of `peers`, with about `size` of those who hear the first `released` of them.
fn wide_window<'t>(
    tree: &'t Tree,
    mut peers: Vec<Node>,
    released: usize,
    size: usize,
    random: &mut Random,
) -> Window<'t> {
    let problem = tree.problem;
    let mut lazy: Vec<Node> = Vec::new();
    let mut audience: Vec<Node> = Vec::new();
    let mut farthest: Vec<Node> = Vec::new();
    for &peer in peers.iter().take(released) {
        let room = MOST_LAZY - lazy.len();
        let children: Vec<Node> = tree.children(peer).map(|link| link.0).take(room + 1).collect();
        if children.len() <= room {
            let (leaves, relays): (Vec<Node>, Vec<Node>) =
                children.iter().partition(|&&child| tree.children(child).next().is_none());
            farthest.extend(leaves.first());
            farthest.extend(relays.iter().take(TAKEN_RELAYS));
            lazy.extend(leaves);
            problem.for_each_link_within(peer, tree.power(peer), |link| audience.push(link.to));
        }
    }
    peers.extend(farthest);
    for _ in 0..size.min(LARGEST_SAMPLE) {
        peers.extend(audience.get(random.below(audience.len())));
    }
    Window::new(tree, peers, lazy)
}
