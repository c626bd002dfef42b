//! Link costs into a network, under `--undirected` and `--zeros`.

use super::context::Context;
use super::options::Zeros;
use crate::error::{Fault, Place};
use mpb_core::{Network, Node};

/// Makes a network of `links` under `--undirected` and `--zeros`, whose default is `zeros`.
pub(super) fn from_links(
    ids: Vec<String>,
    links: &[(Node, Node, f64)],
    zeros: Zeros,
    locate: impl Fn(usize) -> Place,
    context: &mut Context,
) -> Result<Network, Fault> {
    let is_missing = context.options.zeros.unwrap_or(zeros) == Zeros::Missing;
    let directions = if context.options.undirected { 2 } else { 1 };
    if is_missing {
        context.traits.push("0 means no link".to_owned());
    }
    if directions == 2 {
        context.traits.push("links work both ways".to_owned());
    }
    let directed = links.iter().flat_map(|&(from, to, cost)| {
        // The model ignores a loop. Standing in for an absent link, it keeps the places in step.
        let to = if cost == f64::INFINITY || (is_missing && cost == 0.0) { from } else { to };
        [(from, to, cost), (to, from, cost)].into_iter().take(directions)
    });
    Network::from_links(ids, directed).map_err(|error| match error {
        mpb_core::NetworkError::Link { .. } => {
            Fault::from_model(&error, |at| locate(at / directions))
        }
        _ => Fault::new(error.to_string()),
    })
}

/// Makes a network of `costs`, which run row by row. The diagonal is ignored.
pub(super) fn from_matrix(
    ids: Vec<String>,
    costs: &[f64],
    zeros: Zeros,
    locate: impl Fn(usize) -> Place,
    context: &mut Context,
) -> Result<Network, Fault> {
    let size = ids.len();
    let link = |(at, &cost): (usize, &f64)| {
        let from = at / size;
        let to = at % size;
        (Node::new(from), Node::new(to), if from == to { 0.0 } else { cost })
    };
    let links: Vec<_> = costs.iter().enumerate().map(link).collect();
    from_links(ids, &links, zeros, locate, context)
}

/// The ids 1 to `size`.
pub(super) fn numbered(size: usize) -> Vec<String> {
    (1..=size).map(|id| id.to_string()).collect()
}
