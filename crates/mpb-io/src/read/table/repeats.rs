//! Links that were measured more than once.

use crate::read::context::Context;
use crate::read::options::{ReadOptions, Repeats};
use crate::wording::counted;
use mpb_core::Node;

/// A sender, a receiver, and a value that rises with the cost. It is NaN if nothing was measured.
pub(super) type Measurement = (Node, Node, f64);

/// The link that was measured. Where links work both ways, its two directions are one.
pub(super) fn link_of(&(from, to, _): &Measurement, options: &ReadOptions) -> (Node, Node) {
    if options.undirected { (from.min(to), from.max(to)) } else { (from, to) }
}

/// The places of the measurements, sorted by link and then by value, each with its link.
fn sorted(links: &[Measurement], context: &Context) -> Vec<((Node, Node), usize)> {
    let mut places = Vec::new();
    for (at, measurement) in links.iter().enumerate() {
        if !measurement.2.is_nan() {
            places.push((link_of(measurement, context.options), at));
        }
    }
    let value = |at: usize| links[at].2;
    places.sort_by(|&(link, at), &(other_link, other_at)| {
        link.cmp(&other_link).then(value(at).total_cmp(&value(other_at)))
    });
    places
}

/// Gives every measurement of a link the value that `--repeats` takes of them all.
pub(super) fn combine(links: &mut [Measurement], context: &mut Context) {
    let Some(rule) = context.options.repeats else { return };
    let mut repeated = 0;
    for same in sorted(links, context).chunk_by(|a, b| a.0 == b.0).filter(|same| same.len() > 1) {
        let value = |at: usize| links[same[at].1].2;
        let count = same.len();
        let taken = match rule {
            Repeats::Median => value((count - 1) / 2).midpoint(value(count / 2)),
            Repeats::Mean => (0..count).map(value).sum::<f64>() / count as f64,
            Repeats::Worst => value(count - 1),
            Repeats::Best => value(0),
        };
        for &(_, at) in same {
            links[at].2 = taken;
        }
        repeated += 1;
    }
    context.traits.push(format!("the {rule} taken for {}", counted(repeated, "repeated link")));
}

/// Whether some link has two values.
pub(super) fn has_conflict(links: &[Measurement], context: &Context) -> bool {
    sorted(links, context)
        .windows(2)
        .any(|pair| pair[0].0 == pair[1].0 && links[pair[0].1].2 != links[pair[1].1].2)
}
