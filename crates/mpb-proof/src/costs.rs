//! All that a proof is checked against, for a checker that has none of our readers.

use crate::checker::MOST_NODES;
use mpb_core::{Problem, SolveError};
use std::io::Write;

/// Writes the source, the destinations and every link's cost, with nodes numbered as in a proof.
/// Each cost has the fewest digits that read back as exactly the same double.
pub fn write_costs(problem: &Problem, writer: &mut dyn Write) -> Result<(), SolveError> {
    let nodes = problem.node_count();
    if nodes > MOST_NODES {
        return Err(SolveError::TooLarge(format!(
            "costs are written for at most {MOST_NODES} nodes, as proofs are, and \
             this network has {nodes}"
        )));
    }
    writeln!(writer, "mpb-costs 1")?;
    writeln!(writer, "nodes {nodes}")?;
    writeln!(writer, "source {}", problem.source().index())?;
    write!(writer, "destinations")?;
    for node in problem.destinations() {
        write!(writer, " {}", node.index())?;
    }
    writeln!(writer)?;
    for from in problem.nodes() {
        for to in problem.nodes() {
            let cost = problem.cost(from, to);
            if from != to && cost.is_finite() {
                writeln!(writer, "link {} {} {cost:?}", from.index(), to.index())?;
            }
        }
    }
    writeln!(writer, "end")?;
    Ok(())
}
