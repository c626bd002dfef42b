//! Following a proof from the case of all solutions until no case is left open.

use crate::bound::{Bound, Sum};
use crate::case::Case;
use crate::error::{Failure, ProofError};
use crate::loss::Losses;
use crate::syntax::{self, Fault, Requirement, Step, Term};
use crate::touches::{MOST_BYTES, Set};
use crate::weights::{Entry, Weights, power_of};
use foldhash::HashMap;
use mpb_core::{Problem, ensure_memory};
use std::io::{BufRead, Read};
use std::rc::Rc;

/// The newest format. Format 2 added the step `drop`, and format 3 the losses.
const FORMAT: u64 = 3;
/// Checking a step looks at all n² links.
pub(crate) const MOST_NODES: usize = 10_000;
/// A link's weight, level, place among the allowed levels, and charge.
const BYTES_PER_LINK: usize = 30;
/// Whether a node is in a set, and the level at which it enters it.
const BYTES_PER_SET_AND_NODE: usize = 3;
const MOST_PARTS: u64 = 1 << 48;
const LONGEST_LINE: u64 = 1 << 26;
/// How many pairs of the sets seen lately are kept, to save working them out again.
const REMEMBERED_PAIRS: usize = 1 << 20;

/// What a proof was found to show.
#[derive(Clone, Debug, PartialEq)]
pub struct Certificate {
    lower_bound: f64,
}

impl Certificate {
    /// No solution of the problem has a smaller total power.
    pub fn lower_bound(&self) -> f64 {
        self.lower_bound
    }
}

/// Checks `proof` against the link costs of `problem`, and returns the bound that it shows.
pub fn check_proof(problem: &Problem, proof: impl BufRead) -> Result<Certificate, ProofError> {
    let mut lines = Lines { reader: proof, text: String::new(), number: 0 };
    follow(problem, &mut lines).map_err(|failure| failure.at(lines.number))
}

fn follow(problem: &Problem, lines: &mut Lines<impl BufRead>) -> Result<Certificate, Failure> {
    let format: u64 = syntax::header(lines.next()?, "mpb-proof")?;
    require((1..=FORMAT).contains(&format), || {
        format!("the proof has format {format}, and this version reads formats 1 to {FORMAT}")
    })?;
    let (nodes, actual) = (syntax::header::<usize>(lines.next()?, "nodes")?, problem.node_count());
    require(nodes == actual, || {
        format!("the proof is for {nodes} nodes, but the network has {actual}")
    })?;
    let unit: f64 = syntax::header(lines.next()?, "unit")?;
    require((1e-280..=f64::MAX).contains(&unit), || {
        "the unit must be finite and at least 1e-280".to_owned()
    })?;
    let parts: u64 = syntax::header(lines.next()?, "parts")?;
    require((1..=MOST_PARTS).contains(&parts), || "parts must be from 1 to 2^48".to_owned())?;

    // Powers are never negative, so a proof of 0 needs no costs, however large the network.
    let first = lines.next()?.to_owned();
    let mut weight = 0;
    if first.trim() == "leaf 0 0" {
        require(matches!(syntax::step(lines.next()?)?, Step::End), || "expected end".to_owned())?;
    } else {
        if nodes > MOST_NODES {
            let cause = format!("proofs are checked for at most {MOST_NODES} nodes");
            return Err(Failure::unchecked(cause));
        }
        ensure_memory(
            format_args!("checking a proof for {nodes} nodes"),
            BYTES_PER_LINK * nodes * nodes,
        )
        .map_err(Failure::unchecked)?;
        let mut checker = Checker::new(problem, format, unit, parts);
        let mut line = first.as_str();
        while checker.take(syntax::step(line)?)? {
            line = lines.next()?;
        }
        weight = checker.least;
    }
    require(lines.next_if_any()?.is_none(), || "there is more after the end".to_owned())?;
    Ok(Certificate { lower_bound: power_of(weight, unit) })
}

/// Some lightest solution is in an open case or weighs at least `least`.
struct Checker<'p> {
    problem: &'p Problem,
    format: u64,
    weights: Weights,
    parts: u64,
    open: HashMap<u64, Case>,
    least: u64,
    known_sets: HashMap<String, Rc<Entry>>,
}

impl<'p> Checker<'p> {
    fn new(problem: &'p Problem, format: u64, unit: f64, parts: u64) -> Self {
        let weights = Weights::new(problem, unit);
        let open = HashMap::from_iter([(0, Case::root(&weights))]);
        Self {
            problem,
            format,
            weights,
            parts,
            open,
            least: u64::MAX,
            known_sets: HashMap::default(),
        }
    }

    /// Checks and applies one step, and says whether more must follow.
    fn take(&mut self, step: Step) -> Result<bool, Failure> {
        match step {
            Step::Branch { case, assuming, denying, clause } => {
                let halves = self.close(case)?.split(clause)?;
                self.reopen(assuming, halves.0)?;
                self.reopen(denying, halves.1)?;
            }
            Step::Fix { case: number, bound, ranges, terms } => {
                let mut case = self.close(number)?;
                let mut shown = self.bound(&case, terms)?;
                for &[node, first, last] in &ranges {
                    if !shown.excludes([node, first, last], bound) {
                        let cause = format!(
                            "the multipliers do not justify fixing levels {first} to {last} of node {node}"
                        );
                        return Err(shortfall(cause, shown.is_cut_short()));
                    }
                }
                let weight = shown.weight();
                case.is_floor_cut_short |= shown.is_cut_short();
                case.floor = case.floor.max(weight);
                for [node, first, last] in ranges {
                    case.disallow(node, first, last)?;
                }
                self.least = self.least.min(bound);
                self.reopen(number, case)?;
            }
            Step::Drop { case: number, range, substitute } => {
                require(self.format >= 2, || "the step drop needs format 2".to_owned())?;
                let mut case = self.close(number)?;
                self.weights.check_dominance(range, &substitute)?;
                case.disallow(range[0], range[1], range[2])?;
                self.reopen(number, case)?;
            }
            Step::Leaf { case, bound, terms } => {
                let case = self.close(case)?;
                let may_remember = terms.is_empty();
                if !may_remember || case.floor < bound {
                    let shown = self.bound(&case, terms)?;
                    let weight = shown.weight();
                    if weight < bound {
                        let cause =
                            format!("the multipliers show a weight of {weight}, not {bound}");
                        let forgot = may_remember && case.is_floor_cut_short;
                        return Err(shortfall(cause, forgot || shown.is_cut_short()));
                    }
                }
                self.least = self.least.min(bound);
            }
            Step::End => {
                return match self.open.keys().min() {
                    Some(case) => Err(format!("case {case} is never closed").into()),
                    None => Ok(false),
                };
            }
        }
        Ok(true)
    }

    fn close(&mut self, case: u64) -> Result<Case, Fault> {
        self.open.remove(&case).ok_or_else(|| format!("case {case} is not open"))
    }

    fn reopen(&mut self, number: u64, case: Case) -> Result<(), Fault> {
        require(self.open.insert(number, case).is_none(), || {
            format!("case {number} is already open")
        })
    }

    fn bound<'a>(&'a mut self, case: &'a Case, terms: Vec<Term>) -> Result<Bound<'a>, Fault> {
        let mut sum = Sum::new(case);
        let mut sets = Vec::new();
        let most_sets = MOST_BYTES / (BYTES_PER_SET_AND_NODE * self.problem.node_count());
        let mut has_every_set = true;
        let assumptions = std::cell::LazyCell::new(|| case.assumptions.in_order());
        for (requirement, multiplier) in terms {
            match requirement {
                Requirement::Set(digits) => {
                    let entry = self.entry(digits)?;
                    let levels = entry.levels.iter().map(|&level| usize::from(level));
                    sum.add(levels.enumerate(), multiplier);
                    if self.format >= 3 && sets.len() < most_sets {
                        sets.push(Set { entry, multiplier });
                    } else {
                        has_every_set = false;
                    }
                }
                Requirement::Assumption(place) => {
                    let clause = assumptions.get(place);
                    let clause =
                        clause.ok_or_else(|| format!("the case has no assumption {place}"))?;
                    sum.add(clause.iter().copied(), multiplier);
                }
            }
        }
        let mut losses = Losses::new(&self.weights, case, (self.format >= 3).then_some(sets));
        losses.is_cut_short = self.format >= 3 && !has_every_set;
        Ok(Bound::new(case, &self.weights, self.parts, sum, losses))
    }

    /// The set of these digits, and how it is entered.
    fn entry(&mut self, digits: &str) -> Result<Rc<Entry>, Fault> {
        if let Some(entry) = self.known_sets.get(digits) {
            return Ok(entry.clone());
        }
        let nodes = self.problem.node_count();
        let entry = Rc::new(self.weights.entering(self.problem, syntax::members(digits, nodes)?)?);
        if self.known_sets.len() * nodes > REMEMBERED_PAIRS {
            self.known_sets.clear();
        }
        self.known_sets.insert(digits.to_owned(), entry.clone());
        Ok(entry)
    }
}

/// The failure of a step that shows too little. If a loss was cut short, the step may yet be sound.
fn shortfall(cause: String, is_cut_short: bool) -> Failure {
    if is_cut_short {
        Failure::unchecked(format!("finding the losses is too much work, and without them {cause}"))
    } else {
        cause.into()
    }
}

fn require(holds: bool, fault: impl FnOnce() -> Fault) -> Result<(), Fault> {
    if holds { Ok(()) } else { Err(fault()) }
}

struct Lines<R> {
    reader: R,
    text: String,
    number: usize,
}

impl<R: BufRead> Lines<R> {
    fn next(&mut self) -> Result<&str, Fault> {
        self.next_if_any()?.ok_or_else(|| "the proof stops before its end line".to_owned())
    }

    /// The next line that is not blank.
    fn next_if_any(&mut self) -> Result<Option<&str>, Fault> {
        loop {
            self.text.clear();
            self.number += 1;
            match self.reader.by_ref().take(LONGEST_LINE).read_line(&mut self.text) {
                Err(error) => return Err(format!("cannot be read as plain text: {error}")),
                Ok(0) => return Ok(None),
                Ok(length) if length as u64 == LONGEST_LINE => {
                    return Err("the line is too long".to_owned());
                }
                Ok(_) if self.text.trim().is_empty() => {}
                Ok(_) => return Ok(Some(self.text.trim_start_matches('\u{feff}'))),
            }
        }
    }
}
