//! From stated powers to the exact ones that they stand for, and a tree for those.

use super::rounding::Rounding;
use super::{Accepted, costs_of_tree};
use crate::solution::check::id;
use crate::{Link, Node, Problem, Solution, Unreached, Violation, check};

pub(super) fn check_powers(
    problem: &Problem,
    stated: &[f64],
    is_from_dbm: bool,
    parents: Option<&[Option<Node>]>,
) -> Result<Accepted, Violation> {
    if let Some(node) = problem.nodes().find(|&node| !(0.0..=f64::MAX).contains(&stated[node])) {
        return Err(Violation::BadPower(id(problem, node), stated[node]));
    }
    let plain = problem.in_powers();
    let rounding = if is_from_dbm { Rounding::of_dbm(stated) } else { Rounding::of(stated) };
    let exact = if problem.needs_only_a_tree() {
        exact_for_tree(&plain, stated, &rounding, parents)?
    } else {
        exact_for_requirement(&plain, &rounding, parents)?
    };
    let powers = exact.costs();
    if !exact.total_cost().is_finite() {
        let widest = problem.nodes().max_by(|&a, &b| powers[a].total_cmp(&powers[b]));
        let widest = widest.unwrap_or(problem.source());
        return Err(Violation::BadPower(id(problem, widest), powers[widest]));
    }
    Ok(Accepted { solution: problem.priced(&exact)?, rounded: rounding.count_changed(powers) })
}

/// The powers that the `stated` ones stand for, and their tree.
fn exact_for_tree(
    problem: &Problem,
    stated: &[f64],
    rounding: &Rounding,
    parents: Option<&[Option<Node>]>,
) -> Result<Solution, Violation> {
    let parents = match parents {
        Some(parents) => parents.to_vec(),
        // Powers that suffice as they stand must not be raised for a link that is not needed.
        None => tree_within(problem, stated, &rounding.least_readings())
            .or_else(|_| tree_within(problem, stated, &rounding.greatest_readings()))?,
    };
    let powers = exact_powers(problem, rounding, &costs_of_tree(problem, &parents));
    Ok(Solution::new(powers, parents))
}

/// The same where any link may be needed. The requirement is one on the powers, so `parents` that
/// only take too long a route give way to better ones.
fn exact_for_requirement(
    problem: &Problem,
    rounding: &Rounding,
    parents: Option<&[Option<Node>]>,
) -> Result<Solution, Violation> {
    let within = |readings: Vec<f64>| {
        let needed: Vec<f64> =
            problem.nodes().map(|node| problem.dearest_link_within(node, readings[node])).collect();
        let powers = exact_powers(problem, rounding, &needed);
        if let Some(parents) = parents {
            let given = Solution::new(powers.clone(), parents.to_vec());
            match check(problem, &given) {
                Err(Violation::Unmet { .. }) => {}
                verdict => return verdict.map(|()| given),
            }
        }
        Solution::from_costs(problem, &powers)
    };
    within(rounding.least_readings()).or_else(|_| within(rounding.greatest_readings()))
}

/// Each stated power, or what it is a rounding of: the power that is `needed`, a floor, a cap or a
/// setting.
fn exact_powers(problem: &Problem, rounding: &Rounding, needed: &[f64]) -> Vec<f64> {
    let exact = |node: Node| {
        let own = [needed[node], problem.floor(node), problem.radios.cap(node)];
        rounding.exact(node, own.iter().chain(problem.radios.settings.of(node)).copied())
    };
    problem.nodes().map(exact).collect()
}

/// The tree that `powers` carry the message along. A failure quotes the powers as `stated`.
fn tree_within(
    problem: &Problem,
    stated: &[f64],
    powers: &[f64],
) -> Result<Vec<Option<Node>>, Violation> {
    let (tree, mut unreached) = Solution::flood(problem, powers);
    if unreached.destinations_left() == 0 {
        return Ok(tree.parents().to_vec());
    }
    let cut_off = problem.destinations().filter(|&node| unreached.contains(node));
    let nodes = cut_off.map(|node| id(problem, node)).collect();
    let Some((from, link)) = nearest_miss(problem, stated, &mut unreached) else {
        return Err(Violation::CutOff { nodes, hint: String::new() });
    };
    let hint = format!(
        "; nearest is node {:?}, which needs power {} to reach {:?}, and has {}",
        id(problem, from),
        link.cost,
        id(problem, link.to),
        stated[from]
    );
    Err(Violation::CutOff { nodes, hint })
}

/// The sender that lacks the least power for reaching one more node, and its link to that node.
fn nearest_miss(
    problem: &Problem,
    powers: &[f64],
    unreached: &mut Unreached,
) -> Option<(Node, Link)> {
    let is_sender = |&node: &Node| !unreached.contains(node) && problem.may_relay(node);
    let senders: Vec<Node> = problem.nodes().filter(is_sender).collect();
    let lack = |(from, link): &(Node, Link)| link.cost - powers[*from];
    senders
        .into_iter()
        .filter_map(|from| Some((from, unreached.cheapest_link(from)?)))
        .min_by(|a, b| lack(a).total_cmp(&lack(b)))
}
