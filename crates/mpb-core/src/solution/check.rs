//! The feasibility check. It uses link costs alone: no index, no levels, no method's state.

use crate::network::ids::list_ids;
use crate::{Node, Problem, Solution};

/// Powers that another program wrote may differ from ours in their last digits.
pub(crate) const SLACK: f64 = 1.0 + 1e-9;

/// Whether `exact` is `stated`, but for the last digits.
pub(crate) fn is_same(exact: f64, stated: f64) -> bool {
    (stated / SLACK..=stated * SLACK).contains(&exact)
}

/// Why a solution is not one. Nodes are given by id.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Violation {
    /// The solution's node count, and the network's.
    #[error("the solution has {0} nodes, but the network has {1}")]
    WrongSize(usize, usize),
    /// A node, and a power that is negative, not finite, above its cap or not a fixed setting.
    #[error("node {0:?} cannot transmit at power {1}")]
    BadPower(String, f64),
    /// A node whose parent does not exist, or the source if it has one.
    #[error("node {0:?} cannot have the parent that it is given")]
    BadParent(String),
    /// A parent, its child, the power that the link needs and the power that the parent has.
    #[error("node {0:?} does not reach its child {1:?}: that needs power {2}, and it has {3}")]
    OutOfRange(String, String, f64, f64),
    /// A destination, or a node with a parent, that no chain of parents joins to the source.
    #[error("the message never reaches node {0:?}")]
    Unreached(String),
    /// A lower bound, and the total cost that contradicts it.
    #[error("the lower bound {0} is not at or below the total {1}")]
    BadBound(f64, f64),
    /// A node whose battery would not last for the longest lifetime, when that is the objective.
    #[error("node {0:?} would run out sooner than the first node of the longest-lived plan")]
    ShortLived(String),
    /// A parent, and a child that no power of its radio reaches.
    #[error("node {0:?} has no link to its child {1:?}")]
    NoLink(String, String),
    /// All the nodes that are [`Unreached`](Self::Unreached), as a [`Proposal`](crate::Proposal)
    /// reports them.
    #[error("the message never reaches {}{hint}", name_some(nodes))]
    #[non_exhaustive]
    CutOff {
        /// Their ids, in node order.
        nodes: Vec<String>,
        /// The end of the message: which transmission comes nearest to reaching another node.
        hint: String,
    },
}

fn name_some(ids: &[String]) -> String {
    match ids.len() {
        1 => format!("node {}", list_ids(ids)),
        count => format!("{count} nodes: {}", list_ids(ids)),
    }
}

impl Violation {
    pub(crate) fn unless_one_each(problem: &Problem, count: usize) -> Result<(), Self> {
        if count == problem.node_count() {
            Ok(())
        } else {
            Err(Self::WrongSize(count, problem.node_count()))
        }
    }
}

/// Confirms that every power is allowed, that every parent reaches its children, and that the
/// tree joins every destination to the source.
pub fn check(problem: &Problem, solution: &Solution) -> Result<(), Violation> {
    Violation::unless_one_each(problem, solution.costs().len())?;
    Violation::unless_one_each(problem, solution.parents().len())?;
    check_costs(problem, solution)?;
    check_links(problem, solution)?;
    check_paths(problem, solution)
}

pub(super) fn id(problem: &Problem, node: Node) -> String {
    problem.network().id(node).to_owned()
}

fn check_costs(problem: &Problem, solution: &Solution) -> Result<(), Violation> {
    for node in problem.nodes() {
        if !problem.can_spend(node, solution.cost(node)) {
            return Err(Violation::BadPower(id(problem, node), solution.cost(node)));
        }
    }
    for node in problem.nodes() {
        if solution.cost(node) > problem.tariff.ceiling(node) * SLACK {
            return Err(Violation::ShortLived(id(problem, node)));
        }
    }
    Ok(())
}

fn check_links(problem: &Problem, solution: &Solution) -> Result<(), Violation> {
    for node in problem.nodes() {
        let Some(parent) = solution.parent(node) else { continue };
        if node == problem.source() || parent.index() >= problem.node_count() {
            return Err(Violation::BadParent(id(problem, node)));
        }
        let needed = problem.cost(parent, node);
        let spent = solution.cost(parent);
        if needed / SLACK > spent {
            return Err(Violation::OutOfRange(
                id(problem, parent),
                id(problem, node),
                needed,
                spent,
            ));
        }
    }
    Ok(())
}

/// Climbs towards the source from each destination, and from each node that has a parent.
fn check_paths(problem: &Problem, solution: &Solution) -> Result<(), Violation> {
    // Each climb marks its path. All earlier climbs ended well, so only its own mark is a cycle.
    let mut climber = vec![None; problem.node_count()];
    for start in problem.nodes() {
        if !problem.is_destination(start) && solution.parent(start).is_none() {
            continue;
        }
        let mut node = start;
        while node != problem.source() && climber[node].is_none() {
            climber[node] = Some(start);
            match solution.parent(node) {
                Some(parent) if climber[parent] != Some(start) => node = parent,
                _ => return Err(Violation::Unreached(id(problem, start))),
            }
        }
    }
    Ok(())
}
