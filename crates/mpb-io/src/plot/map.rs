//! The scene of a network with positions, at one scale in all directions.

use super::globe::Globe;
use super::scene::{Disc, HEIGHTS, MARGIN, Point, Scene, View, WIDTH};
use crate::wording::length_text;
use mpb_core::{Node, Positions, Problem, Solution};

/// On a map of the Earth, a disc that stays within this many metres of the centre looks round.
const FLAT_EARTH: f64 = 500_000.0;
/// The page takes in every disc, unless that would shrink the network to less than one part in this
/// many. A fixed setting can carry vastly further than any node.
const MOST_SHRINKING: f64 = 5.0;
/// The greatest height of the two views of a 3-D network together.
const TALLEST_PAIR: f64 = 1400.0;

/// The scene, from `top` down the page.
pub(super) fn lay_out(problem: &Problem, solution: &Solution, mut top: f64) -> Option<Scene> {
    let mut globe = None;
    let mut remarks = Vec::new();
    let sides: Vec<(Option<&str>, Vec<Point>)> = match problem.network().positions()? {
        Positions::Planar(at) => vec![(None, at.clone())],
        Positions::Spatial(at) => {
            let along = |up: usize| at.iter().map(|point| [point[0], point[up]]).collect();
            if at.iter().all(|point| point[2] == at[0][2]) {
                vec![(None, along(1))]
            } else {
                remarks.push("discs are the outlines of spheres");
                vec![
                    (Some("From above: x across, y up"), along(1)),
                    (Some("From the front: x across, z up"), along(2)),
                ]
            }
        }
        Positions::Geographic(at) => {
            remarks.push("north is up");
            vec![(None, globe.insert(Globe::new(at)).places())]
        }
        _ => return None,
    };
    let range = |node: Node| problem.range_of(node, solution.cost(node)).unwrap_or(0.0);
    let extent = |[low, high]: [Point; 2]| (high[0] - low[0]).max(high[1] - low[1]);
    let network = sides.iter().map(|side| extent(bounds(&side.1, |_| 0.0))).fold(0.0, f64::max);
    let widest = network * (MOST_SHRINKING - 1.0) / 2.0;
    let fits = |node: Node| range(node) <= widest || network == 0.0;
    if !problem.nodes().all(fits) {
        remarks.push("the widest discs reach beyond the page");
    }
    let boxes: Vec<_> = sides
        .iter()
        .map(|side| bounds(&side.1, |node| if fits(node) { range(node) } else { 0.0 }))
        .collect();
    let [wide, tall] =
        [boxes[0][1][0] - boxes[0][0][0], boxes.iter().map(|[low, high]| high[1] - low[1]).sum()];
    let room =
        if sides.len() > 1 { TALLEST_PAIR } else { HEIGHTS[1] } - 2.0 * MARGIN * sides.len() as f64;
    let zoom = f64::min((WIDTH - 2.0 * MARGIN) / wide, room / tall);
    let scale = zoom.is_finite().then(|| round_length(200.0 / zoom));
    let zoom = if zoom.is_finite() { zoom } else { 1.0 };

    let mut views = Vec::new();
    for ((name, flat), [low, high]) in sides.into_iter().zip(boxes) {
        let least = if name.is_some() { 0.0 } else { HEIGHTS[0] };
        let height = ((high[1] - low[1]) * zoom + 2.0 * MARGIN).max(least).round();
        let place = |[x, y]: Point| {
            [
                WIDTH / 2.0 + (x - low[0].midpoint(high[0])) * zoom,
                top + height / 2.0 - (y - low[1].midpoint(high[1])) * zoom,
            ]
        };
        let disc = |node: Node| {
            let [x, y] = flat[node];
            let range = range(node);
            match &globe {
                Some(globe) if x.hypot(y) + range > FLAT_EARTH && range * zoom > 3.0 => {
                    let outlines = globe.outlines(node, range).into_iter();
                    Disc::Outlines(
                        outlines.map(|ring| ring.into_iter().map(place).collect()).collect(),
                    )
                }
                _ => Disc::Circle(place([x, y]), (range * zoom).min(2.0 * WIDTH)),
            }
        };
        let discs = problem.nodes().filter(|&node| range(node) > 0.0).map(disc).collect();
        views.push(View {
            points: flat.iter().copied().map(place).collect(),
            discs,
            top,
            height,
            name,
        });
        top += height;
    }
    let scale = scale.map(|length| (length * zoom, length_text(problem, length)));
    let disc_meaning = problem.network().costs_follow_distance().then_some("range");
    Some(Scene { views, disc_meaning, scale, remarks })
}

/// The corners of the least box that holds a disc of its `radius` about each node.
fn bounds(points: &[Point], radius: impl Fn(Node) -> f64) -> [Point; 2] {
    points.iter().enumerate().fold([[f64::MAX; 2], [f64::MIN; 2]], |[low, high], (at, point)| {
        let radius = radius(Node::new(at));
        [
            [0, 1].map(|axis| low[axis].min(point[axis] - radius)),
            [0, 1].map(|axis| high[axis].max(point[axis] + radius)),
        ]
    })
}

/// The greatest of 1, 2 or 5 times a power of ten that is at most `length`.
fn round_length(length: f64) -> f64 {
    let decade = 10_f64.powf(length.log10().floor());
    [5.0, 2.0]
        .map(|step| step * decade)
        .into_iter()
        .find(|&round| round <= length)
        .unwrap_or(decade)
}
