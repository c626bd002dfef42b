//! All that a proof is checked against, for a checker that has none of our readers.

use crate::checker::MOST_NODES;
use mpb_core::{Node, Problem, SolveError};
use std::io::{self, Write};

/// Writes the source, the destinations, any requirement and every link's cost, with nodes numbered
/// as in a proof. Each cost has the fewest digits that read back as exactly the same double.
pub fn write_costs(problem: &Problem, writer: &mut dyn Write) -> Result<(), SolveError> {
    let nodes = problem.node_count();
    if nodes > MOST_NODES {
        return Err(SolveError::TooLarge(format!(
            "costs are written for at most {MOST_NODES} nodes, as proofs are, and \
             this network has {nodes}"
        )));
    }
    writeln!(writer, "mpb-costs {}", if problem.has_requirement() { 2 } else { 1 })?;
    writeln!(writer, "nodes {nodes}")?;
    writeln!(writer, "source {}", problem.source().index())?;
    write_nodes(writer, "destinations", problem.destinations())?;
    if problem.has_requirement() {
        write_requirement(writer, problem)?;
    }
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

fn write_requirement(writer: &mut dyn Write, problem: &Problem) -> io::Result<()> {
    let options = problem.options();
    write_nodes(writer, "sources", problem.sources().iter().copied())?;
    write_nodes(writer, "never-relay", problem.nodes().filter(|&node| !problem.may_relay(node)))?;
    match options.max_hops {
        Some(hops) => writeln!(writer, "max-hops {hops}")?,
        None => writeln!(writer, "max-hops none")?,
    }
    writeln!(writer, "traffic {}", options.traffic)?;
    writeln!(writer, "survive {}", options.survive)
}

fn write_nodes(
    writer: &mut dyn Write,
    key: &str,
    nodes: impl Iterator<Item = Node>,
) -> io::Result<()> {
    write!(writer, "{key}")?;
    for node in nodes {
        write!(writer, " {}", node.index())?;
    }
    writeln!(writer)
}
