//! Formulation MIP of Fig. 2: equations (3), (4) and (8), over the flow of (5) to (7).
//!
//! Tied links share one `y`, that of their level, so that their increment is paid once. A link
//! that costs nothing has none.

use super::{Model, Variable, flows};
use crate::linear_program::{Name, Sense};
use mpb_core::{Level, Levels, Node};

pub(super) fn build(model: &mut Model, cuts: bool) {
    let problem = model.problem;
    let supply = flows::supply(model);
    let levels = Levels::new(problem);
    let mut arcs = Vec::new();
    for node in problem.nodes() {
        let mut ancestor = None;
        for level in (0..=levels.level_at(node, model.scale.ceiling).index()).map(Level::new) {
            let switch = (level > Level::SILENT).then(|| add_switch(model, &levels, node, level));
            if let (Some(switch), Some(ancestor)) = (switch, ancestor) {
                add_incremental_mechanism(model, node, level, [switch, ancestor]);
            }
            ancestor = switch;
            let links = levels.newly_reached(node, level).iter();
            // Flow into the source could only go round in a circle.
            for link in links.filter(|link| link.to != problem.source()) {
                arcs.push(flows::add_arc(model, [node, link.to], switch, supply));
            }
        }
    }
    flows::add_rows(model, &arcs, cuts);
}

/// Equations (3) and (8): `y_ij` is binary, and costs `c_ij` in the objective.
fn add_switch(model: &mut Model, levels: &Levels, node: Node, level: Level) -> usize {
    let name = Name("y", node.index(), Some(level.index()));
    let cost = levels.incremental_cost(node, level) / model.scale.unit;
    model.add(Variable::Level(node, levels.cost(node, level)), name, cost, 1.0)
}

/// Equation (4): `y_ij <= y_ia`, where `a` is the ancestor of `(i, j)`.
fn add_incremental_mechanism(
    model: &mut Model,
    node: Node,
    level: Level,
    [switch, ancestor]: [usize; 2],
) {
    let name = Name("chain", node.index(), Some(level.index()));
    model.program.add_row(name, vec![(switch, 1.0), (ancestor, -1.0)], Sense::AtMost, 0.0);
}
