//! Reconstructions of the integer programs of Das, Marks, El-Sharkawi, Arabshahi and Gray.
//!
//! Both minimise the sum of continuous powers `p_i`, with a binary `z_ij` for each link and
//! `p_i >= p_ij z_ij`. They differ in how they tie the chosen links to the source.

use super::{Model, Variable, flows};
use crate::linear_program::{Name, Sense};
use mpb_core::Node;

/// A link, and the column of its `z_ij`.
type Choice = ([Node; 2], usize);

/// The chosen links carry a flow from the source to every destination.
pub(super) fn build_with_flow(model: &mut Model, cuts: bool) {
    let choices = add_powers_and_links(model);
    let supply = flows::supply(model);
    let arc = |(link, chosen)| flows::add_arc(model, link, Some(chosen), supply);
    let arcs: Vec<_> = choices.into_iter().map(arc).collect();
    flows::add_rows(model, &arcs, cuts);
}

/// Each destination has one chosen link into it, a relay has one if any leaves it, and the order of
/// Miller, Tucker and Zemlin forbids cycles.
pub(super) fn build_with_order(model: &mut Model) {
    let problem = model.problem;
    let choices = add_powers_and_links(model);
    let n = problem.node_count() as f64;
    let order = |node: Node| {
        let last = if node == problem.source() { 0.0 } else { n - 1.0 };
        model.add(Variable::Order(node), Name("u", node.index(), None), 0.0, last)
    };
    let orders: Vec<_> = problem.nodes().map(order).collect();
    let none = vec![Vec::new(); problem.node_count()];
    let mut into = none.clone();
    let mut out_of = none;
    for ([from, to], chosen) in choices {
        into[to].push((chosen, 1.0));
        out_of[from].push((chosen, 1.0));
        let name = Name("after", from.index(), Some(to.index()));
        let terms = vec![(orders[from], 1.0), (orders[to], -1.0), (chosen, n)];
        model.program.add_row(name, terms, Sense::AtMost, n - 1.0);
    }
    for ((node, into), mut out_of) in problem.nodes().zip(into).zip(out_of) {
        let name = |word| Name(word, node.index(), None);
        let is_destination = problem.is_destination(node);
        if node == problem.source() {
            if problem.destinations().next().is_some() {
                model.program.add_row(name("send"), out_of, Sense::AtLeast, 1.0);
            }
            continue;
        }
        if !is_destination && !out_of.is_empty() {
            out_of.extend(into.iter().map(|&(chosen, _)| (chosen, 1.0 - n)));
            model.program.add_row(name("relay"), out_of, Sense::AtMost, 0.0);
        }
        if !into.is_empty() {
            let sense = if is_destination { Sense::Equal } else { Sense::AtMost };
            model.program.add_row(name("hear"), into, sense, 1.0);
        }
    }
}

fn add_powers_and_links(model: &mut Model) -> Vec<Choice> {
    let problem = model.problem;
    let scale = model.scale;
    let mut choices = Vec::new();
    for from in problem.nodes() {
        let mut links = problem.cheapest_links(from, problem.node_count());
        links.retain(|link| link.cost <= scale.ceiling && link.to != problem.source());
        let Some(dearest) = links.last() else { continue };
        let name = Name("p", from.index(), None);
        let power = model.add(Variable::Power(from), name, 1.0, dearest.cost / scale.unit);
        for link in links {
            let name = |word| Name(word, from.index(), Some(link.to.index()));
            let chosen = model.add(Variable::Link(from, link.to), name("z"), 0.0, 1.0);
            choices.push(([from, link.to], chosen));
            if link.cost > 0.0 {
                let terms = vec![(power, 1.0), (chosen, -link.cost / scale.unit)];
                model.program.add_row(name("afford"), terms, Sense::AtLeast, 0.0);
            }
        }
    }
    choices
}
