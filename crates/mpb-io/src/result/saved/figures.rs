//! Holding the figures that a result states to those that follow from its solution.

use crate::decibel::dbm;
use crate::error::quoted;
use crate::result::Rejection;
use crate::result::json::NodeEntry;
use crate::wording::printable;
use mpb_core::{Node, Plan, Role};
use serde::Serialize;
use serde_json::json;
use std::collections::BTreeSet;

/// How far a stated figure may be from its recomputation, as a fraction: rounding and no more.
pub(super) const ROUNDING: f64 = 1e-9;

/// Checks the figures that follow from a node's power and its place in the tree.
pub(super) fn verify_node(plan: &Plan, entry: &NodeEntry) -> Result<(), Rejection> {
    let problem = plan.problem();
    let count = |count: Option<usize>| count.map(|count| count as f64);
    let node = problem.network().find(&entry.id).expect("the solution matched every id");
    agree_if_stated("range", entry.range, problem.range_of(node, entry.power), 0.0)?;
    agree_if_stated("power_dbm", entry.power_dbm, dbm(problem, entry.power), ROUNDING)?;
    agree_if_stated("price", entry.price, problem.price_at(node, entry.power), 0.0)?;
    agree_if_stated("cost", entry.cost, Some(plan.solution().cost(node)), 0.0)?;
    agree_if_stated("hops", count(entry.hops), count(plan.hops(node)), 0.0)?;
    agree_if_stated("serves", count(entry.serves), count(Some(plan.serves(node))), 0.0)?;
    let role = entry.role.as_deref().filter(|&role| !is_open_to_choice(plan, node, role));
    same_if_stated("role", role, || Some(plan.role(node).into()))?;
    same_if_stated("cuts_off", entry.cuts_off, || plan.cuts_off(node))?;
    same_if_stated("can_answer", entry.can_answer, || plan.can_answer(node))?;
    agree_if_stated("eirp_dbm", entry.eirp_dbm, plan.eirp(node), 100.0 * ROUNDING)?;
    agree_if_stated("margin_db", entry.margin_db, plan.margin(node), 100.0 * ROUNDING)
}

/// Whether `role` would fit `node` as well as its own. Among equally short spare routes and ways
/// back, another program or release may choose other relays.
fn is_open_to_choice(plan: &Plan, node: Node, role: &str) -> bool {
    let problem = plan.problem();
    let may_be_either = !problem.needs_only_a_tree()
        && !problem.is_source(node)
        && problem.may_relay(node)
        && plan.serves(node) == 0;
    may_be_either && [Role::Relay.into(), Role::Leaf.into()].contains(&role)
}

/// The `actual` value is worked out only if one is `stated`.
pub(super) fn same_if_stated<T: PartialEq + Serialize>(
    key: &str,
    stated: Option<T>,
    actual: impl FnOnce() -> Option<T>,
) -> Result<(), Rejection> {
    if stated.is_none() {
        return Ok(());
    }
    let actual = actual();
    if stated == actual {
        return Ok(());
    }
    let [stated, actual] = [stated, actual].map(|value| printable(&json!(value).to_string()));
    Err(Rejection::new(format!("{key} is {stated}, but it works out as {actual}")))
}

/// Whether the list `stated` under `key` has the `actual` ids, in any order.
pub(super) fn same_ids(key: &str, stated: &[String], actual: Vec<&str>) -> Result<(), Rejection> {
    let stated: BTreeSet<&str> = stated.iter().map(String::as_str).collect();
    match stated.symmetric_difference(&actual.into_iter().collect()).next() {
        Some(id) => Err(Rejection::new(format!("{key} is wrong about {}", quoted(id)))),
        None => Ok(()),
    }
}

pub(super) fn agree_if_stated(
    key: &str,
    stated: Option<f64>,
    actual: Option<f64>,
    slack: f64,
) -> Result<(), Rejection> {
    if stated.is_some() { agree(key, stated, actual, slack) } else { Ok(()) }
}

/// Whether the figure `stated` under `key` is the `actual` one, to within rounding and `slack`.
pub(super) fn agree(
    key: &str,
    stated: Option<f64>,
    actual: Option<f64>,
    slack: f64,
) -> Result<(), Rejection> {
    let agrees = match (stated, actual) {
        (Some(stated), Some(actual)) => (stated - actual).abs() <= ROUNDING * actual.abs() + slack,
        _ => stated.is_none() && actual.is_none(),
    };
    if agrees {
        return Ok(());
    }
    let text = |value: Option<f64>| value.map_or("null".to_owned(), |value| value.to_string());
    Err(Rejection::new(format!("{key} is {}, but it works out as {}", text(stated), text(actual))))
}
