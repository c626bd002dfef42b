//! The feasibility check. It uses link costs alone: no index, no levels, no method's state.

use crate::{Node, Problem, Solution};

/// Powers that another program wrote may differ from ours in their last digits.
pub(crate) const SLACK: f64 = 1.0 + 1e-9;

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
    const NAMED: usize = 20;
    let named: Vec<String> = ids.iter().take(NAMED).map(|id| format!("{id:?}")).collect();
    match (ids.len(), named.join(", ")) {
        (1, named) => format!("node {named}"),
        (count @ ..=NAMED, named) => format!("{count} nodes: {named}"),
        (count, named) => format!("{count} nodes: {named} and {} more", count - NAMED),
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
    let id = |node| problem.network().id(node).to_owned();
    if let Some(node) = problem.nodes().find(|&node| !problem.can_spend(node, solution.cost(node)))
    {
        return Err(Violation::BadPower(id(node), solution.cost(node)));
    }
    let overspends = |&node: &Node| solution.cost(node) > problem.tariff.ceiling(node) * SLACK;
    if let Some(node) = problem.nodes().find(overspends) {
        return Err(Violation::ShortLived(id(node)));
    }
    for node in problem.nodes() {
        let Some(parent) = solution.parent(node) else { continue };
        if node == problem.source() || parent.index() >= problem.node_count() {
            return Err(Violation::BadParent(id(node)));
        }
        let (needed, power) = (problem.cost(parent, node), solution.cost(parent));
        if needed / SLACK > power {
            return Err(Violation::OutOfRange(id(parent), id(node), needed, power));
        }
    }
    // Each climb marks its path. All earlier climbs ended well, so only its own mark is a cycle.
    let mut climber = vec![None; problem.node_count()];
    for start in problem
        .nodes()
        .filter(|&node| problem.is_destination(node) || solution.parent(node).is_some())
    {
        let mut node = start;
        while node != problem.source() && climber[node].is_none() {
            climber[node] = Some(start);
            let next = solution.parent(node).filter(|&parent| climber[parent] != Some(start));
            node = next.ok_or_else(|| Violation::Unreached(id(start)))?;
        }
    }
    Ok(())
}
