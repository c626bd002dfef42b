//! The links of the tree.

use super::CROWD;
use super::colours::TREE;
use super::scene::{Point, View};
use super::svg::Svg;
use mpb_core::{Node, Problem};

/// The most links drawn from one transmitter. More would only paint its disc solid.
pub(super) const MOST_SPOKES: usize = 150;

pub(super) fn draw_tree(svg: &mut Svg, view: &View, children: &[Vec<Node>], node_radius: f64) {
    let links = |is_wide: bool| {
        let senders = children
            .iter()
            .enumerate()
            .filter(move |(_, receivers)| (receivers.len() > MOST_SPOKES / 3) == is_wide);
        senders.flat_map(|(sender, receivers)| {
            let shown = receivers.iter().step_by(receivers.len().div_ceil(MOST_SPOKES).max(1));
            shown.map(move |&receiver| [view.points[sender], view.points[receiver]])
        })
    };
    svg.lines(links(true), TREE, 0.6, 0.4);
    svg.lines(links(false), TREE, (node_radius / 3.5).clamp(0.5, 1.2), 0.85);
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
