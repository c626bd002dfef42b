//! The scene of a network with no positions: its tree, from the source on the left.

use super::scene::{Disc, HEIGHTS, MARGIN, Scene, View, WIDTH};
use mpb_core::{Node, Problem, Solution};

/// The radius of the strongest transmitter's disc.
const WIDEST_DISC: f64 = 42.0;
/// The height that each leaf would like.
const ROW_HEIGHT: f64 = 34.0;

pub(super) fn lay_out(
    problem: &Problem,
    solution: &Solution,
    children: &[Vec<Node>],
    top: f64,
) -> Scene {
    // Each leaf takes a row, depth first, so that no two links cross.
    let mut cells = vec![None; problem.node_count()];
    let mut order = Vec::new();
    let mut rows = 0.0;
    let mut stack: Vec<_> = problem.sources().iter().rev().map(|&source| (source, 0.0)).collect();
    while let Some((node, hops)) = stack.pop() {
        cells[node] = Some([hops, rows]);
        order.push(node);
        rows += f64::from(children[node].is_empty());
        stack.extend(children[node].iter().rev().map(|&child| (child, hops + 1.0)));
    }
    let deepest = cells.iter().flatten().map(|cell| cell[0]).fold(0.0, f64::max);
    // Nodes outside the tree stand in a column of their own.
    let outsiders = (problem.node_count() - order.len()) as f64;
    let mut outsider = -0.5;
    let aside = |cell: Option<[f64; 2]>| {
        cell.unwrap_or_else(|| {
            outsider += 1.0;
            [deepest + 1.0, outsider / outsiders * rows - 0.5]
        })
    };
    let mut cells: Vec<[f64; 2]> = cells.into_iter().map(aside).collect();
    for node in order.into_iter().rev() {
        let receivers = &children[node];
        if let (Some(first), Some(last)) = (receivers.first(), receivers.last()) {
            cells[node][1] = (cells[*first][1] + cells[*last][1]) / 2.0;
        }
    }
    let height = (rows.max(outsiders) * ROW_HEIGHT + 2.0 * MARGIN).clamp(HEIGHTS[0], HEIGHTS[1]);
    let hop = (WIDTH - 3.0 * MARGIN) / (deepest + f64::from(outsiders > 0.0)).max(1.0);
    let place = |[hops, row]: [f64; 2]| {
        [MARGIN + hops * hop, top + MARGIN + (row + 0.5) / rows * (height - 2.0 * MARGIN)]
    };
    let points: Vec<_> = cells.into_iter().map(place).collect();
    let strongest = solution.costs().iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    let disc = |(&centre, power): (_, &f64)| {
        Disc::Circle(centre, WIDEST_DISC * (power / strongest).sqrt())
    };
    let discs = points.iter().zip(solution.costs()).map(disc).collect();
    Scene {
        views: vec![View { points, discs, top, height, name: None }],
        disc_meaning: Some("power, by area"),
        scale: (10.0..=300.0).contains(&hop).then(|| (hop, "1 hop".to_owned())),
        remarks: vec!["no positions, so nodes are placed by hops from the source"],
    }
}
