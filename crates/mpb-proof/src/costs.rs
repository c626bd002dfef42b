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
    let is_plain = !problem.has_requirement() && !problem.has_floors();
    writeln!(writer, "mpb-costs {}", if is_plain { 1 } else { 2 })?;
    writeln!(writer, "nodes {nodes}")?;
    writeln!(writer, "source {}", problem.source().index())?;
    write_nodes(writer, "destinations", problem.destinations())?;
    if !is_plain {
        write_requirement(writer, problem)?;
        writeln!(writer, "fixed-cost {:?}", problem.fixed_cost())?;
    }
    let net = problem.net_of_floors();
    for from in problem.nodes() {
        for to in problem.nodes() {
            let cost = net.cost(from, to);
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
