//! A plan that was made before a network gained or lost nodes, and what has changed since.

use super::Rejection;
use crate::error::quoted;
use crate::read::solution::{Listing, find};
use crate::run::Change;
use crate::wording::{counted, listed};
use mpb_core::{DBM_ROUNDING, Node, Plan, Problem, Proposal};

const IDS_LISTED: usize = 10;
/// Powers within this ratio are one setting, written to six digits or more.
const SAME_POWER: f64 = 1e-5;

/// The powers of an earlier plan, matched to a problem's nodes by id.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct EarlierPlan {
    /// None for a node that it does not have.
    powers: Vec<Option<f64>>,
    /// Its nodes that the network no longer has, with their powers.
    gone: Vec<(String, f64)>,
    is_from_dbm: bool,
}

impl EarlierPlan {
    /// A plan of the very same nodes.
    pub fn of(plan: &Plan) -> Self {
        let powers = plan.powers().iter().copied().map(Some).collect();
        Self { powers, gone: Vec::new(), is_from_dbm: false }
    }

    /// None unless the `listing` has some nodes of `problem`, and either has others too or lacks
    /// some.
    pub(super) fn of_other_nodes(
        listing: &Listing,
        problem: &Problem,
    ) -> Result<Option<Self>, Rejection> {
        let Some(ids) = &listing.ids else { return Ok(None) };
        let nodes: Vec<Option<Node>> = ids.iter().map(|id| find(problem.network(), id)).collect();
        let shared = nodes.iter().flatten().count();
        if shared == 0 || (shared == ids.len() && shared >= problem.node_count()) {
            return Ok(None);
        }
        let mut plan = Self {
            powers: vec![None; problem.node_count()],
            gone: Vec::new(),
            is_from_dbm: listing.is_from_dbm,
        };
        for (row, (id, node)) in ids.iter().zip(&nodes).enumerate() {
            let fault = |cause| {
                Rejection::new(format!("{}: node {} {cause}", listing.places[row], quoted(id)))
            };
            let power = listing.powers.as_ref().map_or(0.0, |powers| powers[row]);
            if !(0.0..=f64::MAX).contains(&power) {
                return Err(fault(format!("cannot transmit at power {power}")));
            }
            match *node {
                Some(node) if plan.powers[node].is_some() => {
                    return Err(fault("is listed twice".to_owned()));
                }
                Some(node) => plan.powers[node] = Some(power),
                None => plan.gone.push((id.clone(), power)),
            }
        }
        if let (None, Some(parents)) = (&listing.powers, &listing.parents) {
            plan.pay_for_tree(problem, &nodes, parents);
        }
        Ok(Some(plan))
    }

    /// Gives each parent the power that reaches its children, as far as both are still there.
    fn pay_for_tree(&mut self, problem: &Problem, children: &[Option<Node>], parents: &[String]) {
        let in_powers = problem.in_powers();
        for (&child, parent) in children.iter().zip(parents) {
            if let Some(child) = child
                && let Some(parent) = find(problem.network(), parent)
                && in_powers.cost(parent, child).is_finite()
            {
                let power = self.powers[parent].get_or_insert(0.0);
                *power = power.max(in_powers.cost(parent, child));
            }
        }
    }

    /// Each node's power, with the new ones silent.
    pub fn powers(&self) -> Vec<f64> {
        self.powers.iter().map(|power| power.unwrap_or(0.0)).collect()
    }

    /// The same powers, to be checked.
    pub fn proposal(&self) -> Proposal {
        Proposal::from_powers(self.powers()).with_rounding_in_dbm(self.is_from_dbm)
    }

    /// Which nodes are new, and which are gone.
    pub fn notes(&self, problem: &Problem) -> Vec<String> {
        let new = problem.nodes().filter(|&node| self.powers[node].is_none());
        let new: Vec<&str> = new.map(|node| problem.network().id(node)).collect();
        let gone: Vec<&str> = self.gone.iter().map(|(id, _)| id.as_str()).collect();
        let mut notes = Vec::new();
        for (ids, whose, other) in [(new, "network", "start"), (gone, "start", "network")] {
            if !ids.is_empty() {
                let count = counted(ids.len(), "node");
                let ids = listed(ids.iter(), IDS_LISTED);
                notes.push(format!("the {whose} has {count} that the {other} does not: {ids}"));
            }
        }
        notes
    }

    /// The nodes whose power in `plan` is another, and then the transmitters that are gone.
    pub fn changes(&self, plan: &Plan) -> Vec<Change> {
        let problem = plan.problem();
        let rounding = if self.is_from_dbm { DBM_ROUNDING } else { SAME_POWER };
        let mut changes = Vec::new();
        for node in problem.nodes() {
            let before = self.powers[node];
            let after = plan.powers()[node];
            if (after - before.unwrap_or(0.0)).abs() > rounding * after {
                let id = problem.network().id(node).to_owned();
                changes.push(Change { id, before, after: Some(after) });
            }
        }
        for (id, power) in self.gone.iter().filter(|(_, power)| *power > 0.0) {
            changes.push(Change { id: id.clone(), before: Some(*power), after: None });
        }
        changes
    }
}
