//! The check of a step `drop`.

use crate::error::Fault;
use crate::syntax::LevelRange;
use crate::weights::Weights;

/// Checks that the transmissions of `substitute` dominate the levels of `range`: that they weigh no
/// more together, and each less, and inform all that those levels reach.
pub(crate) fn check_dominance(
    weights: &Weights,
    range: LevelRange,
    substitute: &[(usize, usize)],
) -> Result<(), Fault> {
    let LevelRange { node, first, last } = range;
    let nodes = weights.levels.len();
    if first == 0 {
        return Err("level 0 cannot be dropped".to_owned());
    }
    let replaced = weight_of(weights, node, first)?;
    if substitute.len() > nodes {
        return Err("the substitute has more transmissions than there are nodes".to_owned());
    }
    let is_informed = |receiver: usize, sent: &[(usize, usize)]| {
        receiver == node
            || receiver == weights.source
            || sent.iter().any(|&(sender, level)| weights.reaches(sender, level, receiver))
    };
    let mut total = 0;
    for (place, &(sender, level)) in substitute.iter().enumerate() {
        let own = weight_of(weights, sender, level)?;
        total += own;
        if own >= replaced || total > replaced {
            return Err(format!("the substitute is too heavy for level {first} of node {node}"));
        }
        if !is_informed(sender, &substitute[..place]) {
            return Err(format!("node {sender} transmits before it is informed"));
        }
    }
    for receiver in 0..nodes {
        if weights.reaches(node, last, receiver) && !is_informed(receiver, substitute) {
            return Err(format!("the substitute does not reach node {receiver}"));
        }
    }
    Ok(())
}

fn weight_of(weights: &Weights, node: usize, level: usize) -> Result<u64, Fault> {
    match weights.levels.get(node).and_then(|levels| levels.get(level)) {
        Some(&weight) => Ok(weight),
        None => Err(format!("there is no node {node} with a level {level}")),
    }
}
