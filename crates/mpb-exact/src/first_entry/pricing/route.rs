//! Choosing among the feeders that lose the same cuts. The one that the fewest nodes hear is the
//! least likely to lose the cuts that come later.

use super::lanes::{LANES, lanes_where, ones};
use super::tables::Hops;
use crate::model::Threshold;
use mpb_core::{Level, Node};
use multiversion::multiversion;

/// No hop is longer than this, so that a path through every node is still nearer than [`FAR`].
const LONGEST_HOP: u16 = 64;
/// A hop that the LP has not bought is this many times as long.
const UNBOUGHT: u16 = 3;
const FAR: u16 = u16::MAX;
const _: () = assert!(crate::EXACT_MAX_NODES * (LONGEST_HOP as usize) < FAR as usize);

/// A hop is as long as about the number of nodes that hear it, unless it is `blocked`. One above
/// the level that the LP has `bought` is longer, since a wall would soon be built on it.
#[inline(always)]
fn length(level: Threshold, blocked: Threshold, bought: Threshold) -> u16 {
    let heard = (level.level().index() as u16).min(LONGEST_HOP) + 1;
    let heard = if level > bought { UNBOUGHT * heard + 1 } else { heard }.min(LONGEST_HOP);
    if level < blocked { heard } else { FAR }
}

/// The shortest path of hops from `source` to `node`, each below its sender's `blocked` level. There
/// must be one. Dijkstra's algorithm finds it, backwards.
#[multiversion(targets("x86_64+avx2+bmi1"))]
pub(super) fn shortest(
    hops: &Hops,
    blocked: &[Threshold],
    bought: &[Threshold],
    source: Node,
    node: Node,
) -> Vec<(Node, Level)> {
    let width = hops.width;
    let blocked = &blocked[..width];
    let bought = &bought[..width];
    let mut distances = vec![FAR; width];
    // The distances of the nodes that are not settled, and far for the others.
    let mut open = vec![FAR; width];
    let mut settled = vec![node.index()];
    let mut relaxed = 0;
    let mut nearest = 0;
    distances[node] = 0;
    while distances[source] > nearest {
        for &receiver in &settled[relaxed..] {
            let levels = &hops.reaching(receiver)[..width];
            for sender in 0..width {
                let through =
                    nearest.saturating_add(length(levels[sender], blocked[sender], bought[sender]));
                distances[sender] = distances[sender].min(through);
            }
        }
        relaxed = settled.len();
        for (open, &distance) in open.iter_mut().zip(&distances) {
            *open = if distance > nearest { distance } else { FAR };
        }
        nearest = open.iter().copied().fold(FAR, u16::min);
        assert!(nearest != FAR, "the search for the loss has found a way");
        for (block, open) in open.as_chunks::<LANES>().0.iter().enumerate() {
            let lanes = lanes_where(|lane| open[lane] == nearest);
            settled.extend(ones(lanes.into()).map(|lane| block * LANES + lane));
        }
    }

    // Each node of the path was settled before the one that sends to it.
    let mut path = Vec::new();
    let mut sender = source.index();
    for &receiver in settled.iter().rev() {
        let level = hops.reaching(receiver)[sender];
        if distances[receiver].saturating_add(length(level, blocked[sender], bought[sender]))
            == distances[sender]
        {
            path.push((Node::new(sender), level.level()));
            sender = receiver;
        }
    }
    path
}
