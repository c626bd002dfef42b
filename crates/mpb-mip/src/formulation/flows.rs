//! The flow from the source that keeps a tree connected: equations (5) to (7), and the
//! inequalities (10).

use super::{Model, Variable};
use crate::linear_program::{Name, Sense};
use mpb_core::Node;

/// A link that may carry flow.
pub(super) struct Arc {
    from: Node,
    to: Node,
    /// The column of `x_ij`.
    flow: usize,
    /// The column of the binary that opens it, unless it is always open.
    switch: Option<usize>,
}

/// What the source sends: one unit for each destination.
pub(super) fn supply(model: &Model) -> f64 {
    model.problem.destinations().count() as f64
}

/// Equation (7): `x_ij` is continuous. The paper lets it be negative, which would use links
/// backwards.
pub(super) fn add_arc(
    model: &mut Model,
    [from, to]: [Node; 2],
    switch: Option<usize>,
    supply: f64,
) -> Arc {
    let name = Name("x", from.index(), Some(to.index()));
    Arc { from, to, flow: model.add(Variable::Flow(from, to), name, 0.0, supply), switch }
}

pub(super) fn add_rows(model: &mut Model, arcs: &[Arc], cuts: bool) {
    add_flow_capacities(model, arcs);
    add_flow_conservation(model, arcs);
    if cuts {
        add_reach_cuts(model, arcs);
    }
}

/// Equation (5): `x_ij <= (|V| - 1) y_ij`.
fn add_flow_capacities(model: &mut Model, arcs: &[Arc]) {
    let supply = supply(model);
    for arc in arcs {
        let Some(switch) = arc.switch else { continue };
        let name = Name("carry", arc.from.index(), Some(arc.to.index()));
        model.program.add_row(name, vec![(arc.flow, 1.0), (switch, -supply)], Sense::AtMost, 0.0);
    }
}

/// Equation (6): the source sends `|V| - 1` units, and every other node keeps one.
fn add_flow_conservation(model: &mut Model, arcs: &[Arc]) {
    let problem = model.problem;
    let supply = supply(model);
    let mut terms = vec![Vec::new(); problem.node_count()];
    for arc in arcs {
        terms[arc.from].push((arc.flow, 1.0));
        terms[arc.to].push((arc.flow, -1.0));
    }
    for (node, terms) in problem.nodes().zip(terms).filter(|(_, terms)| !terms.is_empty()) {
        let kept = if problem.is_destination(node) { -1.0 } else { 0.0 };
        let sent = if node == problem.source() { supply } else { kept };
        model.program.add_row(Name("flow", node.index(), None), terms, Sense::Equal, sent);
    }
}

/// Inequalities (10): some node transmits at a power that reaches `i`. The sum is over real
/// arcs, not the dummy `(i, i)`, and a node with a free link into it needs no transmission.
fn add_reach_cuts(model: &mut Model, arcs: &[Arc]) {
    let problem = model.problem;
    let mut into = vec![Vec::new(); problem.node_count()];
    for arc in arcs {
        into[arc.to].push(arc.switch.map(|switch| (switch, 1.0)));
    }
    for (node, terms) in problem.nodes().zip(into) {
        if problem.is_destination(node)
            && let Some(terms) = terms.into_iter().collect()
        {
            model.program.add_row(Name("reach", node.index(), None), terms, Sense::AtLeast, 1.0);
        }
    }
}
