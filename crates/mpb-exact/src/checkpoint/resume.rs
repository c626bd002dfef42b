//! From a checkpoint to the search that it holds.

use super::line::Case;
use super::state::State;
use super::{Line, Log, Scale};
use crate::frontier::{MEMORY, Search, Start, Waiting};
use crate::model::{Clause, MOST_MULTIPLIER, Model, Row, Terms, thresholds};
use crate::proof::{Header, TermText, parse_route, parse_wall};
use crate::subproblem::Subproblem;
use fnv::FnvHasher;
use mpb_core::{Options, Problem, Solution, SolveError};
use std::collections::HashMap;
use std::hash::Hasher;
use std::io::Write;
use std::path::Path;
use std::sync::Arc;

/// What a checkpoint held, and its file to go on in.
pub(crate) struct Resumed<'p> {
    pub(crate) log: Log,
    pub(crate) best: Option<Solution>,
    /// None if the branch-and-cut had not begun.
    pub(crate) search: Option<Search<'p>>,
}

/// Opens or creates the checkpoint of `problem` at `path`, and writes its steps so far to `proof`.
pub(crate) fn resume<'p>(
    path: &Path,
    problem: &'p Problem,
    proof: &mut Option<&mut (dyn Write + Send + '_)>,
) -> Result<Resumed<'p>, SolveError> {
    let mut log = Log::take(path, true)?;
    let fingerprint = fingerprint(problem);
    if log.is_empty() {
        log.append(&Line::Problem(&fingerprint))?;
        log.save(true)?;
    }
    let state = State::read_showing(&log, |line| {
        let Some(proof) = proof else { return Ok(()) };
        match line {
            // The steps to come need the newest format, whichever the checkpoint began in.
            Line::Model(Scale { unit, .. }) => {
                writeln!(proof, "{}", Header::of_search(problem, unit))?;
            }
            Line::Step(step) => writeln!(proof, "{step}")?,
            _ => {}
        }
        Ok(())
    })?;
    if state.fingerprint != fingerprint {
        return Err(
            log.refusal("the checkpoint is of another problem: the network or an option differs")
        );
    }
    if state.outside.is_some() && proof.is_some() {
        return Err(
            log.refusal("a part has no proof of its own; join it, and ask the whole for one")
        );
    }
    let damaged = || log.damage("it does not fit its problem");
    let best = match &state.costs {
        Some(costs) => Some(tree_of(problem, costs).ok_or_else(damaged)?),
        None => None,
    };
    let Some(scale) = &state.scale else { return Ok(Resumed { log, best, search: None }) };

    let model = Model::in_unit(problem, scale.unit, scale.first_cutoff);
    let cutoff = state.cutoff.filter(|_| model.start == scale.start).ok_or_else(damaged)?;
    let mut open = Vec::new();
    let mut known = HashMap::new();
    let mut bytes = 0;
    for (number, case) in state.by_bound() {
        // The joined parts of many processes may hold more cuts than one has room for.
        let terms = if bytes < MEMORY { state.terms(case, &log)? } else { TermText::default() };
        let Case { bound, allowed, assumptions } = case.case.clone();
        let terms = rows_of(&model, &assumptions, &terms, &mut known).ok_or_else(damaged)?;
        let subproblem = Subproblem { number, bound, allowed, assumptions: assumptions.len() };
        let waiting = Waiting { subproblem, start: Start::Resumed(terms) };
        bytes += waiting.bytes(model.nodes);
        open.push(waiting);
    }
    let State { next_number, outside, .. } = state;
    Ok(Resumed { log, best, search: Some(Search { model, cutoff, open, next_number, outside }) })
}

/// The tree that has these `costs`. An earlier release saved those of a start as they were given,
/// perhaps rounded down by as much as the feasibility check allows.
fn tree_of(problem: &Problem, costs: &[f64]) -> Option<Solution> {
    const ROUNDING: f64 = 1.0 + 2e-9;
    if let Ok(tree) = Solution::within_costs(problem, costs) {
        return Some(tree);
    }
    let raised: Vec<f64> = costs.iter().map(|cost| cost * ROUNDING).collect();
    Solution::within_costs(problem, &raised).ok()
}

/// The terms of `text`, and the `assumptions` that are not among them with no multiplier.
/// Subproblems share the rows that are `known` by their text.
fn rows_of(
    model: &Model,
    assumptions: &[Clause],
    text: &TermText,
    known: &mut HashMap<String, Arc<Row>>,
) -> Option<Terms> {
    let within_limit = |multiplier: u64| multiplier.min(MOST_MULTIPLIER as u64) as i64;
    let assumed = |(number, clause)| (Arc::new(Row::assuming(model, clause, number)), 0);
    let mut terms: Terms = assumptions.iter().enumerate().map(assumed).collect();
    for (digits, multiplier) in text.assumptions() {
        terms.get_mut(digits.parse::<usize>().ok()?)?.1 = within_limit(multiplier);
    }
    let fits = |clause: &Clause| clause.iter().all(|(node, _)| node.index() < model.nodes);
    let of_set = |text: &str| {
        let (set, pairs) = parse_wall(text, model.nodes)?;
        fits(&pairs).then(|| Row::wall(model, set, &thresholds(model, &pairs)))
    };
    let of_route = |text: &str| {
        let (route, clause) = parse_route(text)?;
        fits(&clause).then(|| Row::of_route(model, route, &clause))
    };
    let sets = text.sets().map(|term| (term, true));
    for ((name, multiplier), is_set) in sets.chain(text.routes().map(|term| (term, false))) {
        if !known.contains_key(name) {
            let row = if is_set { of_set(name) } else { of_route(name) };
            known.insert(name.to_owned(), Arc::new(row.filter(Row::needs_power)?));
        }
        terms.push((known[name].clone(), within_limit(multiplier)));
    }
    Some(terms)
}

/// A hash of all that a search sees: the source, the destinations, every link's cost and any
/// requirement.
fn fingerprint(problem: &Problem) -> String {
    let mut hasher = FnvHasher::default();
    for from in problem.nodes() {
        hasher.write(&[u8::from(from == problem.source()), u8::from(problem.is_destination(from))]);
        for to in problem.nodes() {
            hasher.write(&problem.cost(from, to).to_le_bytes());
        }
    }
    if problem.has_requirement() {
        let Options { max_hops, traffic, survive, .. } = problem.options();
        hasher.write(format!("{} {traffic} {survive}", max_hops.unwrap_or(0)).as_bytes());
        for node in problem.nodes() {
            hasher.write(&[u8::from(problem.is_source(node)), u8::from(problem.may_relay(node))]);
        }
    }
    format!("{:016x}", hasher.finish())
}
