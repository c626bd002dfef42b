//! From a checkpoint to the search that it holds, and from a new search to its first lines.

use super::Log;
use super::state::{Case, Scale, State};
use crate::lp::Basis;
use crate::model::{Model, Row};
use crate::proof::notation::Hexadecimal;
use crate::tree::{MEMORY, Subproblem};
use fnv::FnvHasher;
use mpb_core::{Problem, Solution, SolveError};
use std::collections::HashMap;
use std::hash::Hasher;
use std::io::{self, Write};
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
    let (mut log, fingerprint) = (Log::take(path, true)?, fingerprint(problem));
    if log.is_empty() {
        log.append(&format!("problem {fingerprint}"))?;
        log.save(true)?;
    }
    let mut copy = |line: &str| proof.as_mut().map_or(Ok(()), |proof| writeln!(proof, "{line}"));
    let state = State::read(&log, |line| Ok(copy(line)?))?;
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
    let mut cases: Vec<_> = state.open.into_iter().collect();
    cases.sort_by_key(|(_, case)| case.bound);
    let (mut open, mut known, mut bytes) = (Vec::new(), HashMap::new(), 0);
    for (number, case) in cases {
        // The joined parts of many processes may hold more cuts than one has room for.
        let terms = if bytes < MEMORY { case.terms(&log)? } else { String::new() };
        let subproblem =
            subproblem(&model, number, case, &terms, &mut known).ok_or_else(damaged)?;
        bytes += subproblem.bytes(model.nodes);
        open.push(subproblem);
    }
    let (next_number, outside) = (state.next_number, state.outside);
    Ok(Resumed { log, best, search: Some(Search { model, cutoff, open, next_number, outside }) })
}

fn subproblem(
    model: &Model,
    number: u64,
    Case { bound, allowed, assumptions, .. }: Case,
    terms: &str,
    known: &mut HashMap<String, Arc<Row>>,
) -> Option<Subproblem> {
    let assumed = |(number, clause)| Arc::new(Row::assuming(model, clause, number));
    let mut rows: Vec<Arc<Row>> = assumptions.iter().enumerate().map(assumed).collect();
    for term in terms.split(' ').filter_map(|term| term.strip_prefix('s')) {
        let digits = term.split_once('*')?.0;
        if !known.contains_key(digits) {
            let row = Row::entering(model, Hexadecimal::parse(digits, model.nodes)?);
            known.insert(digits.to_owned(), Arc::new(row.needs_power().then_some(row)?));
        }
        rows.push(known[digits].clone());
    }
    let basis = Arc::new(Basis::of_slack(rows.into_iter()));
    Some(Subproblem { number, bound, allowed, assumptions: assumptions.len(), basis })
}

impl Log {
    /// Begins the branch-and-cut of `model`.
    pub(crate) fn append_model(&mut self, model: &Model) -> io::Result<()> {
        let (first_cutoff, unit) = (model.first_cutoff, model.unit);
        self.append(&Scale { first_cutoff, unit, start: model.start.clone() }.line())
    }
}

/// A hash of all that a search sees: the source, the destinations and every link's cost.
fn fingerprint(problem: &Problem) -> String {
    let mut hasher = FnvHasher::default();
    for from in problem.nodes() {
        hasher.write(&[u8::from(from == problem.source()), u8::from(problem.is_destination(from))]);
        problem.nodes().for_each(|to| hasher.write(&problem.cost(from, to).to_le_bytes()));
    }
    format!("{:016x}", hasher.finish())
}
