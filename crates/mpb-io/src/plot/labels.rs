//! The text beside the nodes: their ids, and in a radio plan each transmitter's setting.

use super::colours::RECEIVER;
use super::scene::{Point, View, WIDTH};
use super::svg::{Anchor, Svg};
use crate::decibel::dbm;
use crate::wording::{printable, rounded};
use mpb_core::{Node, Plan};

/// The most nodes whose ids are written beside them.
pub(super) const MOST_IDS: usize = 120;
const ID_CHARACTERS: usize = 16;
const ID_SIZE: f64 = 12.0;
const SETTING_SIZE: f64 = 9.0;

/// Left, top, right and bottom.
type Area = [f64; 4];

/// Writes each node's id, and after it the dBm of a radio that transmits.
pub(super) fn draw_ids(svg: &mut Svg, plan: &Plan, view: &View) {
    let dots = view.points.iter().map(|&point| dot(point)).collect();
    let labels = by_importance(plan).into_iter().map(|node| {
        let id = shortened(plan.problem().network().id(node));
        match setting(plan, node) {
            Some(setting) => (node, format!("{id} {setting} dBm")),
            None => (node, id),
        }
    });
    for (label, [left, _, _, bottom]) in place(plan, view, labels, ID_SIZE, dots) {
        svg.text([left, bottom], &label, ID_SIZE, Anchor::Start, RECEIVER);
    }
}

/// Writes only the dBm of each radio that transmits. It may cover the dot of one that does not.
pub(super) fn draw_settings(svg: &mut Svg, plan: &Plan, view: &View) {
    let labels: Vec<(Node, String)> = by_importance(plan)
        .into_iter()
        .filter_map(|node| Some((node, setting(plan, node)?)))
        .collect();
    let dots = labels.iter().map(|&(node, _)| dot(view.points[node])).collect();
    let placed = place(plan, view, labels.into_iter(), SETTING_SIZE, dots);
    for (label, [left, top, right, bottom]) in placed {
        svg.blank([left - 0.5, top - 1.0], [right - left + 1.0, bottom - top + 2.0]);
        svg.text([left, bottom], &label, SETTING_SIZE, Anchor::Start, RECEIVER);
    }
}

/// Sources come first, and then the transmitters that serve most.
fn by_importance(plan: &Plan) -> Vec<Node> {
    let mut nodes: Vec<Node> = plan.problem().nodes().collect();
    nodes.sort_by_key(|&node| {
        let transmits = plan.powers()[node] > 0.0;
        std::cmp::Reverse((plan.problem().is_source(node), transmits, plan.serves(node)))
    });
    nodes
}

fn setting(plan: &Plan, node: Node) -> Option<String> {
    let dbm = dbm(plan.problem(), plan.powers()[node])?;
    Some(rounded((dbm * 10.0).round() / 10.0 + 0.0, 4))
}

/// Long ids, such as hardware addresses, mostly differ at the end, so that is kept.
fn shortened(id: &str) -> String {
    let id: Vec<char> = printable(id).chars().collect();
    let cut = id.len().saturating_sub(ID_CHARACTERS);
    let end: String = id[cut..].iter().collect();
    if cut > 0 { format!("…{end}") } else { end }
}

fn dot([x, y]: Point) -> Area {
    [x - 3.0, y - 3.0, x + 3.0, y + 3.0]
}

/// Puts each label in turn where it covers nothing that is `taken`, or leaves it out.
fn place(
    plan: &Plan,
    view: &View,
    labels: impl Iterator<Item = (Node, String)>,
    size: f64,
    mut taken: Vec<Area>,
) -> Vec<(String, Area)> {
    let mut placed = Vec::new();
    for (node, label) in labels {
        let width = 0.64 * size * label.chars().count() as f64;
        let height = size - 2.0;
        let gap = if plan.problem().is_source(node) { 10.0 } else { size / 2.0 };
        let [x, y] = view.points[node];
        let right = x + gap;
        let left = x - gap - width;
        let centred = x - width / 2.0;
        let above = y - 3.0 - height;
        let level = y - height / 2.0;
        let below = y + 3.0;
        let corners = [
            [right, above],
            [right, level],
            [right, below],
            [left, above],
            [left, below],
            [left, level],
            [centred, y - gap - height],
            [centred, y + gap],
        ];
        let is_free = |a: &Area| {
            let is_apart = |b: &Area| a[2] < b[0] || b[2] < a[0] || a[3] < b[1] || b[3] < a[1];
            a[0] >= 0.0 && a[2] <= WIDTH && taken.iter().all(is_apart)
        };
        let mut places = corners.into_iter().map(|[x, y]| [x, y, x + width, y + height]);
        if let Some(area) = places.find(is_free) {
            placed.push((label, area));
            taken.push(area);
        }
    }
    placed
}
