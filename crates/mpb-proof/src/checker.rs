//! Following a proof from the case of all solutions until no case is left open.

use crate::error::{Failure, ProofError};
use crate::header::Header;
use crate::lines::Lines;
use crate::local::LocalLeaf;
use crate::one_leaf::Leaf;
use crate::steps::{Checker, too_little};
use crate::syntax::{self, Step, Term};
use crate::units::cost_of;
use mpb_core::{Problem, ensure_memory};
use std::io::BufRead;

/// Checking a step looks at all n² links.
pub(crate) const MOST_NODES: usize = 10_000;
/// Past this size, the exact losses of a set for each node could take hours to find.
const MOST_NODES_FOR_EXACT_LOSSES: usize = 1_000;
/// A link's weight, level, place among the allowed levels, and charge.
const BYTES_PER_LINK: usize = 30;

/// What a proof was found to show.
#[derive(Clone, Debug, PartialEq)]
pub struct Certificate {
    lower_bound: f64,
}

impl Certificate {
    /// No solution of the problem has a smaller total cost.
    pub fn lower_bound(&self) -> f64 {
        self.lower_bound
    }
}

/// Checks `proof` against the link costs of `problem`, and returns the bound that it shows.
pub fn check_proof(problem: &Problem, proof: impl BufRead) -> Result<Certificate, ProofError> {
    let mut lines = Lines::new(proof);
    let net = follow(&problem.net_of_floors(), &mut lines);
    let net = net.map_err(|failure| failure.at(lines.number))?;
    Ok(Certificate { lower_bound: plus_floors(net.lower_bound, problem) })
}

/// A bound on the net problem as one on `problem`.
fn plus_floors(net_bound: f64, problem: &Problem) -> f64 {
    if !problem.has_floors() {
        return net_bound;
    }
    // Each net cost and each term of the sum has been rounded once.
    let rounding = (problem.node_count() + 2) as f64 * f64::EPSILON;
    (net_bound + problem.fixed_cost()) * (1.0 - rounding)
}

fn follow(problem: &Problem, lines: &mut Lines<impl BufRead>) -> Result<Certificate, Failure> {
    let header = Header::read(lines, problem.node_count())?;
    let relaxed = problem.relaxed();
    let problem = if header.keeps_requirement(problem) { problem } else { &relaxed };
    let weight = match syntax::step(lines.next()?)? {
        // Costs are never negative, so a proof of 0 needs none of them, however large the network.
        Step::Leaf { case: 0, bound: 0, terms } if terms.is_empty() => {
            expect_end(lines)?;
            0
        }
        _ if header.has_routes() => follow_steps(problem, header, lines)?,
        Step::Leaf { case: 0, bound, terms } if !header.has_losses() => {
            ensure_within_limit(problem.node_count())?;
            let shown = Leaf::new(problem, header, &terms)?.weight();
            if shown < bound {
                return Err(too_little(shown, bound).into());
            }
            expect_end(lines)?;
            bound
        }
        Step::Leaf { case: 0, bound, terms } => {
            if is_shown_locally(problem, header, bound, &terms)? {
                expect_end(lines)?;
                bound
            } else {
                follow_steps(problem, header, lines)?
            }
        }
        _ => follow_steps(problem, header, lines)?,
    };
    if lines.advance()? {
        return Err(Failure::damaged("there is more after the end"));
    }
    Ok(Certificate { lower_bound: cost_of(weight, header.unit) })
}

/// Whether the losses near each node are enough for `terms` to show `weight`. If not, it takes the
/// exact losses to decide.
fn is_shown_locally(
    problem: &Problem,
    header: Header,
    weight: u64,
    terms: &[Term],
) -> Result<bool, Failure> {
    ensure_within_limit(problem.node_count())?;
    let Some(leaf) = LocalLeaf::new(problem, header, terms)? else { return Ok(false) };
    if leaf.shows(weight) {
        return Ok(true);
    }
    if problem.node_count() <= MOST_NODES_FOR_EXACT_LOSSES {
        return Ok(false);
    }
    let greatest = leaf.greatest_weight();
    if greatest < weight {
        return Err(
            format!("the multipliers show a weight of at most {greatest}, not {weight}").into()
        );
    }
    Err(Failure::unchecked(format!(
        "finding the losses is too much work, and those near each node do not show a weight of {weight}"
    )))
}

/// Checks the steps from the current line to `end`, and returns the weight that they show.
fn follow_steps(
    problem: &Problem,
    header: Header,
    lines: &mut Lines<impl BufRead>,
) -> Result<u64, Failure> {
    let nodes = problem.node_count();
    ensure_within_limit(nodes)?;
    let work = format_args!("checking a proof for {nodes} nodes");
    ensure_memory(work, BYTES_PER_LINK * nodes * nodes).map_err(Failure::unchecked)?;
    let mut checker = Checker::new(problem, header);
    while checker.take(lines.current())? {
        lines.next()?;
    }
    Ok(checker.least)
}

fn ensure_within_limit(nodes: usize) -> Result<(), Failure> {
    if nodes > MOST_NODES {
        return Err(Failure::unchecked(format!(
            "proofs are checked for at most {MOST_NODES} nodes"
        )));
    }
    Ok(())
}

/// Reads the line after the step that has closed the only case.
fn expect_end(lines: &mut Lines<impl BufRead>) -> Result<(), Failure> {
    match syntax::step(lines.next()?)? {
        Step::End => Ok(()),
        _ => Err("expected end, since no case is open".to_owned().into()),
    }
}
