//! The feasibility check. It uses link costs alone: no levels, and no method's state.

use super::hops::hops_and_links;
use crate::hearing::{Failure, Hearing};
use crate::network::ids::name_some;
use crate::tolerance::SLACK;
use crate::{Node, Problem, Route, Solution};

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
    /// A node whose parent does not exist or never relays, or a source that has one.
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
    /// A node, and the power or cost that is below its [floor](Problem::floor).
    #[error("node {0:?} has {1}, which is less than its `min_power` asks for")]
    BelowFloor(String, f64),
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
    /// The problem's hop limit, its traffic or the loss of a node is not provided for.
    #[error("{cause}")]
    #[non_exhaustive]
    Unmet {
        /// What is lacking.
        cause: String,
        /// The ids of the destinations that lack it.
        nodes: Vec<String>,
    },
}

impl Violation {
    pub(crate) fn unless_one_each(problem: &Problem, count: usize) -> Result<(), Self> {
        if count == problem.node_count() {
            Ok(())
        } else {
            Err(Self::WrongSize(count, problem.node_count()))
        }
    }

    pub(crate) fn of_failure(problem: &Problem, failure: Failure) -> Self {
        Self::Unmet { cause: failure.describe(problem), nodes: problem.ids(failure.missed) }
    }
}

/// Confirms that every power is allowed, that every parent reaches its children, that the tree
/// joins every destination to a source, and that any requirement is met.
pub fn check(problem: &Problem, solution: &Solution) -> Result<(), Violation> {
    Violation::unless_one_each(problem, solution.costs().len())?;
    Violation::unless_one_each(problem, solution.parents().len())?;
    check_costs(problem, solution)?;
    check_links(problem, solution)?;
    check_paths(problem, solution)?;
    if problem.needs_only_a_tree() {
        return Ok(());
    }
    if let Some(failure) = hearing_at(problem, solution.costs()).failure() {
        return Err(Violation::of_failure(problem, failure));
    }
    check_tree_routes(problem, solution)
}

/// A route that the requirement asks for, and that `costs` do not give.
#[doc(hidden)]
pub fn lacking_route(problem: &Problem, costs: &[f64]) -> Option<Route> {
    Some(hearing_at(problem, costs).failure()?.route())
}

pub(super) fn hearing_at<'p>(problem: &'p Problem, costs: &[f64]) -> Hearing<'p> {
    Hearing::of_all_links(problem, &with_slack(costs))
}

/// The most that each of `costs` counts for.
pub(super) fn with_slack(costs: &[f64]) -> Vec<f64> {
    costs.iter().map(|cost| cost * SLACK).collect()
}

/// Whether the tree may give `node` this `parent`, whatever its power.
pub(super) fn may_be_parent(problem: &Problem, parent: Node, node: Node) -> bool {
    !problem.is_source(node) && parent.index() < problem.node_count() && problem.may_relay(parent)
}

pub(super) fn id(problem: &Problem, node: Node) -> String {
    problem.network().id(node).to_owned()
}

fn check_costs(problem: &Problem, solution: &Solution) -> Result<(), Violation> {
    for node in problem.nodes() {
        if !problem.can_spend(node, solution.cost(node)) {
            return Err(Violation::BadPower(id(problem, node), solution.cost(node)));
        }
        if solution.cost(node) * SLACK < problem.floor(node) {
            return Err(Violation::BelowFloor(id(problem, node), solution.cost(node)));
        }
    }
    for node in problem.nodes() {
        if solution.cost(node) > problem.tariff.ceiling(node).max(0.0) * SLACK {
            return Err(Violation::ShortLived(id(problem, node)));
        }
    }
    Ok(())
}

fn check_links(problem: &Problem, solution: &Solution) -> Result<(), Violation> {
    for node in problem.nodes() {
        let Some(parent) = solution.parent(node) else { continue };
        if !may_be_parent(problem, parent, node) {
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

/// Climbs towards a source from each destination, and from each node that has a parent.
fn check_paths(problem: &Problem, solution: &Solution) -> Result<(), Violation> {
    // Each climb marks its path. All earlier climbs ended well, so only its own mark is a cycle.
    let mut climber = vec![None; problem.node_count()];
    for start in problem.nodes() {
        if !problem.is_destination(start) && solution.parent(start).is_none() {
            continue;
        }
        let mut node = start;
        while !problem.is_source(node) && climber[node].is_none() {
            climber[node] = Some(start);
            match solution.parent(node) {
                Some(parent) if climber[parent] != Some(start) => node = parent,
                _ => return Err(Violation::Unreached(id(problem, start))),
            }
        }
    }
    Ok(())
}

/// Confirms that the routes of the tree itself keep to the hop limit, and to symmetric links.
fn check_tree_routes(problem: &Problem, solution: &Solution) -> Result<(), Violation> {
    let max_hops = problem.options().max_hops.unwrap_or(usize::MAX);
    let (hops, _) = hops_and_links(problem, solution);
    let is_unanswered = |node: Node| {
        let is_beyond = |parent| problem.cost(node, parent) > solution.cost(node) * SLACK;
        problem.is_symmetric() && solution.parent(node).is_some_and(is_beyond)
    };
    let is_too_deep = |node: Node| problem.is_destination(node) && hops[node] as usize > max_hops;
    let nodes = problem.ids(problem.nodes().filter(|&it| is_unanswered(it) || is_too_deep(it)));
    if nodes.is_empty() {
        return Ok(());
    }
    let cause = format!(
        "the powers meet the requirement, but the parents do not, for {}",
        name_some(&nodes)
    );
    Err(Violation::Unmet { cause, nodes })
}
