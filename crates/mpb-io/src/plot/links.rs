//! The links of the tree.

use super::CROWD;
use super::colours::TREE;
use super::scene::{Point, View};
use super::svg::Svg;
use mpb_core::{Node, Plan, Problem};
use std::collections::BTreeMap;

/// The most links drawn from one transmitter. More would only paint its disc solid.
pub(super) const MOST_SPOKES: usize = 150;

pub(super) fn draw_tree(svg: &mut Svg, view: &View, children: &[Vec<Node>], node_radius: f64) {
    let links = |is_wide: bool| {
        let senders = children
            .iter()
            .enumerate()
            .filter(move |(_, receivers)| (receivers.len() > MOST_SPOKES / 3) == is_wide);
        senders.flat_map(|(sender, receivers)| {
            sample(receivers).map(move |receiver| [view.points[sender], view.points[receiver]])
        })
    };
    svg.lines(links(true), TREE, 0.6, 0.4);
    svg.lines(links(false), TREE, link_width(node_radius), 0.85);
}

/// Draws a link one step wider for each doubling of the destinations that hear through it.
pub(super) fn draw_tree_by_load(
    svg: &mut Svg,
    plan: &Plan,
    view: &View,
    children: &[Vec<Node>],
    node_radius: f64,
) {
    let mut by_doublings: BTreeMap<u32, Vec<[Point; 2]>> = BTreeMap::new();
    for (sender, receivers) in children.iter().enumerate() {
        let (relays, leaves): (Vec<Node>, Vec<Node>) =
            receivers.iter().partition(|&&receiver| plan.serves(receiver) > 0);
        for receiver in sample(&leaves).chain(relays) {
            let load = plan.serves(receiver) + usize::from(plan.problem().is_destination(receiver));
            let link = [view.points[sender], view.points[receiver]];
            by_doublings.entry(load.max(1).ilog2()).or_default().push(link);
        }
    }
    for (doublings, links) in by_doublings {
        let width = link_width(node_radius) * (0.7 + 0.5 * f64::from(doublings));
        svg.lines(links.into_iter(), TREE, width, 0.7);
    }
}

/// At most `MOST_SPOKES` of `receivers`.
fn sample(receivers: &[Node]) -> impl Iterator<Item = Node> {
    receivers.iter().copied().step_by(receivers.len().div_ceil(MOST_SPOKES).max(1))
}

fn link_width(node_radius: f64) -> f64 {
    (node_radius / 3.5).clamp(0.5, 1.2)
}

/// In a crowd, the links through which a hundredth of the nodes hear the message.
pub(super) fn trunk(problem: &Problem, view: &View, children: &[Vec<Node>]) -> Vec<[Point; 2]> {
    if problem.node_count() <= CROWD {
        return Vec::new();
    }
    let mut links = Vec::new();
    let mut stack = problem.sources().to_vec();
    while let Some(sender) = stack.pop() {
        links.extend(children[sender].iter().map(|child| [sender.index(), child.index()]));
        stack.extend(&children[sender]);
    }
    let mut served = vec![1; problem.node_count()];
    for &[sender, receiver] in links.iter().rev() {
        served[sender] += served[receiver];
    }
    links.retain(|&[_, receiver]| served[receiver] * 100 >= problem.node_count());
    links.into_iter().map(|link| link.map(|node| view.points[node])).collect()
}
