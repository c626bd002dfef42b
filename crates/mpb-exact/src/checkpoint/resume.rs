//! From a checkpoint to the search that it holds.

use super::line::Case;
use super::state::State;
use super::{Line, Log};
use crate::lp::Basis;
use crate::model::{Model, Row};
use crate::proof::{Hexadecimal, TermText};
use crate::tree::{MEMORY, Subproblem};
use fnv::FnvHasher;
use mpb_core::{Problem, Solution, SolveError};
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

/// A branch-and-cut that is ready to go on.
pub(crate) struct Search<'p> {
    pub(crate) model: Model<'p>,
    pub(crate) cutoff: u64,
    pub(crate) open: Vec<Subproblem>,
    pub(crate) next_number: u64,
    /// In a part, the least bound of the other parts' subproblems.
    pub(crate) outside: Option<i64>,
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
        if let Some(proof) = proof
            && matches!(line, Line::Header(_) | Line::Step(_))
        {
            writeln!(proof, "{line}")?;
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
    let damaged = || log.refusal("the checkpoint is damaged: it does not fit its problem");
    let tree = |powers: &Vec<f64>| Solution::within_powers(problem, powers).map_err(|_| damaged());
    let best = state.powers.as_ref().map(tree).transpose()?;
    let Some(scale) = &state.scale else { return Ok(Resumed { log, best, search: None }) };

    let model = Model::in_unit(problem, scale.unit, scale.first_cutoff);
    let cutoff = state.cutoff.filter(|_| model.start == scale.start).ok_or_else(damaged)?;
    let mut open = Vec::new();
    let mut known = HashMap::new();
    let mut bytes = 0;
    for (number, case) in state.by_bound() {
        // The joined parts of many processes may hold more cuts than one has room for.
        let terms = if bytes < MEMORY { state.terms(case, &log)? } else { TermText::default() };
        let subproblem =
            subproblem(&model, number, &case.case, &terms, &mut known).ok_or_else(damaged)?;
        bytes += subproblem.bytes(model.nodes);
        open.push(subproblem);
    }
    let State { next_number, outside, .. } = state;
    Ok(Resumed { log, best, search: Some(Search { model, cutoff, open, next_number, outside }) })
}

/// The subproblem of `case`, whose LP starts from the cuts of `terms`. Subproblems share the rows
/// that are `known` by their digits.
fn subproblem(
    model: &Model,
    number: u64,
    case: &Case,
    terms: &TermText,
    known: &mut HashMap<String, Arc<Row>>,
) -> Option<Subproblem> {
    let assumed = |(number, clause)| Arc::new(Row::assuming(model, clause, number));
    let mut rows: Vec<Arc<Row>> = case.assumptions.iter().enumerate().map(assumed).collect();
    for digits in terms.sets() {
        if !known.contains_key(digits) {
            let row = Row::entering(model, Hexadecimal::parse(digits, model.nodes)?);
            if !row.needs_power() {
                return None;
            }
            known.insert(digits.to_owned(), Arc::new(row));
        }
        rows.push(known[digits].clone());
    }
    Some(Subproblem {
        number,
        bound: case.bound,
        allowed: case.allowed.clone(),
        assumptions: case.assumptions.len(),
        basis: Arc::new(Basis::of_slack(rows.into_iter())),
    })
}

/// A hash of all that a search sees: the source, the destinations and every link's cost.
fn fingerprint(problem: &Problem) -> String {
    let mut hasher = FnvHasher::default();
    for from in problem.nodes() {
        hasher.write(&[u8::from(from == problem.source()), u8::from(problem.is_destination(from))]);
        for to in problem.nodes() {
            hasher.write(&problem.cost(from, to).to_le_bytes());
        }
    }
    format!("{:016x}", hasher.finish())
}
