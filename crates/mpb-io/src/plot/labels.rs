//! The text beside the nodes.

use super::colours::RECEIVER;
use super::scene::{View, WIDTH};
use super::svg::{Anchor, Svg};
use crate::wording::printable;
use mpb_core::{Node, Problem};

const LABEL_SIZE: f64 = 12.0;
const LABEL_CHARACTERS: usize = 16;

/// Writes each id where it covers no other, or leaves it out. Transmitters choose first.
pub(super) fn draw_labels(
    svg: &mut Svg,
    problem: &Problem,
    view: &View,
    transmits: impl Fn(Node) -> bool,
) {
    let mut nodes: Vec<Node> = problem.nodes().collect();
    nodes.sort_by_key(|&node| (!problem.is_source(node), !transmits(node)));
    let mut taken: Vec<[f64; 4]> =
        view.points.iter().map(|&[x, y]| [x - 3.0, y - 3.0, x + 3.0, y + 3.0]).collect();
    for node in nodes {
        let id: Vec<char> = printable(problem.network().id(node)).chars().collect();
        // Long ids, such as hardware addresses, mostly differ at the end.
        let cut = id.len().saturating_sub(LABEL_CHARACTERS);
        let label: String =
            (cut > 0).then_some('…').into_iter().chain(id[cut..].iter().copied()).collect();
        let width = 0.64 * LABEL_SIZE * label.chars().count() as f64;
        let ([x, y], gap) = (view.points[node], if problem.is_source(node) { 10.0 } else { 6.0 });
        let corners =
            [[gap, -13.0], [gap, -5.0], [gap, 3.0], [-gap - width, -13.0], [-gap - width, 3.0]];
        let mut places =
            corners.into_iter().map(|[dx, dy]| [x + dx, y + dy, x + dx + width, y + dy + 10.0]);
        let is_free = |a: &[f64; 4]| {
            a[0] >= 0.0
                && a[2] <= WIDTH
                && taken.iter().all(|b| a[2] < b[0] || b[2] < a[0] || a[3] < b[1] || b[3] < a[1])
        };
        if let Some(place) = places.find(is_free) {
            svg.text([place[0], place[3]], &label, LABEL_SIZE, Anchor::Start, RECEIVER);
            taken.push(place);
        }
    }
}
