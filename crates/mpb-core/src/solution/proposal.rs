//! A solution as another program states it: powers or parents, perhaps rounded.

mod powers;
mod rounding;

use super::check::{id, may_be_parent};
use super::pay_for_link;
use crate::network::ids::name_some;
use crate::{Node, Problem, Solution, Traffic, Violation, check};
use powers::check_powers;

/// Transmit powers, parents or both, in node order, that are yet to be checked.
///
/// ```
/// use mpb_core::{Network, Options, Positions, Problem, Proposal};
///
/// let ids = ["a", "b"].map(String::from).to_vec();
/// let pair = Positions::Planar(vec![[0.0, 0.0], [1.0 / 3.0, 0.0]]);
/// let problem = Problem::new(Network::from_positions(ids, pair)?, &Options::default())?;
///
/// let accepted = Proposal::from_powers(vec![0.111111, 0.0]).check(&problem)?;
/// assert_eq!((accepted.solution.total_cost(), accepted.rounded), (1.0 / 9.0, 1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Proposal {
    powers: Option<Vec<f64>>,
    parents: Option<Vec<Option<Node>>>,
    is_from_dbm: bool,
}

/// What a [`Proposal`] comes to.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Accepted {
    /// It has passed the [`check`].
    pub solution: Solution,
    /// How many powers were taken for the exact values that they are roundings of.
    pub rounded: usize,
}

impl Accepted {
    /// What to tell the user of any rounding.
    pub fn note(&self) -> Option<String> {
        let powers = match self.rounded {
            0 => return None,
            1 => "1 power is rounded, and was".to_owned(),
            count => format!("{count} powers are rounded, and were"),
        };
        Some(format!("{powers} taken at the exact value; the total is of the exact values"))
    }
}

impl Proposal {
    /// Powers, for which a tree is to be found.
    pub fn from_powers(powers: Vec<f64>) -> Self {
        Self { powers: Some(powers), parents: None, is_from_dbm: false }
    }

    /// A tree, in which each node is to have the least power that reaches its children. A node
    /// that is its own parent has none.
    pub fn from_parents(mut parents: Vec<Option<Node>>) -> Self {
        for (at, parent) in parents.iter_mut().enumerate() {
            parent.take_if(|parent| parent.index() == at);
        }
        Self { powers: None, parents: Some(parents), is_from_dbm: false }
    }

    /// The same tree with these powers.
    #[must_use]
    pub fn with_powers(self, powers: Vec<f64>) -> Self {
        Self { powers: Some(powers), ..self }
    }

    /// Says whether the powers, which are in mW, were written in dBm. They may then have been
    /// rounded to a hundredth of a dB.
    #[must_use]
    pub fn with_rounding_in_dbm(self, is_from_dbm: bool) -> Self {
        Self { is_from_dbm, ..self }
    }

    /// Checks that the message reaches every destination.
    ///
    /// A power that is what its farthest child needs, or a setting or cap, rounded to six or more
    /// digits or to single precision, counts as that value. Every other power counts as it stands,
    /// needed or not.
    pub fn check(&self, problem: &Problem) -> Result<Accepted, Violation> {
        if let Some(powers) = &self.powers {
            Violation::unless_one_each(problem, powers.len())?;
        }
        if let Some(parents) = &self.parents {
            Violation::unless_one_each(problem, parents.len())?;
            check_tree(problem, parents)?;
        }
        if let Some(stated) = &self.powers {
            return check_powers(problem, stated, self.is_from_dbm, self.parents.as_deref());
        }
        let parents = self.parents.clone().unwrap_or_default();
        if problem.options().traffic != Traffic::Broadcast {
            check_answers(problem, &parents)?;
        }
        let solution = Solution::new(costs_of_tree(problem, &parents), parents);
        if let Some(node) = problem.nodes().find(|&node| solution.cost(node).is_infinite()) {
            return Err(Violation::ShortLived(id(problem, node)));
        }
        check(problem, &solution)?;
        Ok(Accepted { solution, rounded: 0 })
    }
}

/// Confirms that each link exists, and that the links join every destination to a source.
fn check_tree(problem: &Problem, parents: &[Option<Node>]) -> Result<(), Violation> {
    for node in problem.nodes() {
        let Some(parent) = parents[node] else { continue };
        if !may_be_parent(problem, parent, node) {
            return Err(Violation::BadParent(id(problem, node)));
        }
        if problem.power_to_reach(parent, node).is_infinite() {
            return Err(Violation::NoLink(id(problem, parent), id(problem, node)));
        }
    }
    let children = Solution::new(Vec::new(), parents.to_vec()).children();
    let mut is_reached = vec![false; parents.len()];
    let mut open = problem.sources().to_vec();
    while let Some(node) = open.pop() {
        is_reached[node] = true;
        open.extend(&children[node]);
    }
    let nodes: Vec<String> = problem
        .nodes()
        .filter(|&node| problem.is_destination(node) || parents[node].is_some())
        .filter(|&node| !is_reached[node])
        .map(|node| id(problem, node))
        .collect();
    if nodes.is_empty() { Ok(()) } else { Err(Violation::CutOff { nodes, hint: String::new() }) }
}

/// Confirms that each node has a link to its parent.
fn check_answers(problem: &Problem, parents: &[Option<Node>]) -> Result<(), Violation> {
    let is_unanswered = |&node: &Node| {
        parents[node].is_some_and(|parent| problem.power_to_reach(node, parent).is_infinite())
    };
    let nodes = problem.ids(problem.nodes().filter(is_unanswered));
    if nodes.is_empty() {
        return Ok(());
    }
    let cause = format!("there is no link back to the parent from {}", name_some(&nodes));
    Err(Violation::Unmet { cause, nodes })
}

/// What it costs each node to reach its children, and its parent if the traffic asks for that.
fn costs_of_tree(problem: &Problem, parents: &[Option<Node>]) -> Vec<f64> {
    let mut costs: Vec<f64> = problem.nodes().map(|node| problem.floor(node)).collect();
    for node in problem.nodes() {
        if let Some(parent) = parents[node] {
            pay_for_link(problem, parent, node, &mut costs);
        }
    }
    costs
}
