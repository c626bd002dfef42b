//! The trees that a user would write in an afternoon, from link costs alone and in quadratic time.

use mpb_core::{Link, Node, Problem, Solution};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Dijkstra's algorithm from the nodes of `tree`, which have `powers` for free, up to the first node
/// that `is_wanted`. It gives that node, and each node's distance and predecessor.
fn dijkstra(
    problem: &Problem,
    tree: &[Node],
    powers: &[f64],
    is_wanted: impl Fn(Node) -> bool,
) -> (Option<Node>, Vec<(f64, Node)>) {
    let mut labels = vec![(f64::INFINITY, problem.source()); problem.node_count()];
    tree.iter().for_each(|&node| labels[node].0 = 0.0);
    let mut open: Vec<Node> = problem.nodes().filter(|&node| labels[node].0 > 0.0).collect();
    let mut senders = tree.to_vec();
    loop {
        for from in senders.drain(..) {
            let mut relax = |to: Node, cost: f64| {
                let through = labels[from].0 + (cost - powers[from]).max(0.0);
                if through < labels[to].0 {
                    labels[to] = (through, from);
                }
            };
            if problem.has_settings() {
                problem.for_each_link_within(from, f64::INFINITY, |link| relax(link.to, link.cost));
            } else {
                open.iter().for_each(|&to| relax(to, problem.cost(from, to)));
            }
        }
        let nearest =
            (0..open.len()).min_by(|&a, &b| labels[open[a]].0.total_cmp(&labels[open[b]].0));
        match nearest.map(|place| open.swap_remove(place)) {
            Some(node) if !is_wanted(node) => senders.push(node),
            found => return (found, labels),
        }
    }
}

/// The total power of joining the nearest destination by its cheapest path, again and again.
pub fn nearest_destination_paths(problem: &Problem) -> f64 {
    let (mut tree, mut powers) = (vec![problem.source()], vec![0.0_f64; problem.node_count()]);
    for _ in problem.destinations() {
        let (found, labels) =
            dijkstra(problem, &tree, &powers, |node| problem.is_destination(node));
        let Some(mut node) = found else { break };
        while !tree.contains(&node) {
            tree.push(node);
            let parent = labels[node].1;
            powers[parent] = powers[parent].max(problem.cost(parent, node));
            node = parent;
        }
    }
    powers.iter().sum()
}

/// The least cost of a path to some node and one transmission from there to every destination.
pub fn one_disc(problem: &Problem) -> f64 {
    let silent = vec![0.0; problem.node_count()];
    let (_, labels) = dijkstra(problem, &[problem.source()], &silent, |_| false);
    let disc =
        |centre| problem.destinations().map(|to| problem.cost(centre, to)).fold(0.0, f64::max);
    problem.nodes().map(|centre| labels[centre].0 + disc(centre)).fold(f64::INFINITY, f64::min)
}

/// Raises the node that reaches the most new nodes for its extra cost, until all that can be
/// reached are. It lists every link of each node that it rates, so it is for radios of short range.
pub fn greedy_cover(problem: &Problem) -> Solution {
    let mut costs = vec![0.0; problem.node_count()];
    let mut is_reached = vec![false; problem.node_count()];
    is_reached[problem.source()] = true;
    // The bits of non-negative floats order as the floats do.
    let unrated = f64::INFINITY.to_bits();
    let mut waiting = BinaryHeap::from([(unrated, problem.source())]);
    while let Some((last_rating, node)) = waiting.pop() {
        let mut links = Vec::new();
        problem.for_each_link_within(node, f64::INFINITY, |link| links.push(link));
        links.retain(|link| !is_reached[link.to]);
        links.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        let Some((count, rating)) = best_raise(&links, costs[node]) else { continue };
        if rating.to_bits() < last_rating {
            waiting.push((rating.to_bits(), node));
            continue;
        }
        costs[node] = links[count - 1].cost;
        for link in &links[..count] {
            is_reached[link.to] = true;
            waiting.push((unrated, link.to));
        }
        waiting.push((unrated, node));
    }
    Solution::from_costs(problem, &costs).expect("every destination is in reach")
}

/// Adds the cheapest path to a node and one transmission from it, choosing the pair that costs
/// least for each new destination, again and again. It is the greedy cover of a multicast, and
/// lists every link, so it is for radios of short range.
pub fn greedy_branches(problem: &Problem) -> Solution {
    let links: Vec<Vec<Link>> =
        problem.nodes().map(|node| problem.cheapest_links(node, usize::MAX)).collect();
    let mut costs = vec![0.0; problem.node_count()];
    loop {
        let labels = extra_costs(problem, &links, &costs);
        let is_missed = |node: Node| problem.is_destination(node) && labels[node].0 > 0.0;
        let mut best = None;
        let mut least_share = f64::INFINITY;
        for node in problem.nodes() {
            for (count, link) in (1..).zip(links[node].iter().filter(|link| is_missed(link.to))) {
                let share = (labels[node].0 + link.cost - costs[node]) / f64::from(count);
                if share < least_share {
                    least_share = share;
                    best = Some((node, link.cost));
                }
            }
        }
        let Some((mut node, cost)) = best else {
            return Solution::from_costs(problem, &costs).expect("no destination is missed");
        };
        costs[node] = cost;
        while labels[node].0 > 0.0 {
            let parent = labels[node].1;
            costs[parent] = costs[parent].max(problem.cost(parent, node));
            node = parent;
        }
    }
}

/// For each node, the least that must be added to `costs` to reach it, and its parent then.
fn extra_costs(problem: &Problem, links: &[Vec<Link>], costs: &[f64]) -> Vec<(f64, Node)> {
    let mut labels = vec![(f64::INFINITY, problem.source()); problem.node_count()];
    labels[problem.source()].0 = 0.0;
    let mut waiting = BinaryHeap::from([Reverse((0, problem.source()))]);
    while let Some(Reverse((bits, node))) = waiting.pop() {
        let distance = f64::from_bits(bits);
        if distance > labels[node].0 {
            continue;
        }
        for link in &links[node] {
            let through = distance + (link.cost - costs[node]).max(0.0);
            if through < labels[link.to].0 {
                labels[link.to] = (through, node);
                waiting.push(Reverse((through.to_bits(), link.to)));
            }
        }
    }
    labels
}

/// How many of the sorted `links` to take, and how many that is for each unit above `cost_so_far`.
fn best_raise(links: &[Link], cost_so_far: f64) -> Option<(usize, f64)> {
    let rating = |count: usize| count as f64 / (links[count - 1].cost - cost_so_far);
    (1..=links.len()).map(|count| (count, rating(count))).max_by(|a, b| a.1.total_cmp(&b.1))
}
