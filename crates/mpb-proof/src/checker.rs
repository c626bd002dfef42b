//! Following a proof from the case of all solutions until no case is left open.

use crate::error::{Failure, ProofError};
use crate::steps::Checker;
use crate::syntax::{self, Fault, Step};
use crate::units::cost_of;
use mpb_core::{Problem, ensure_memory};
use std::io::{BufRead, Read};

/// The newest format. Format 2 added the step `drop`, and format 3 the losses.
const FORMAT: u64 = 3;
/// Checking a step looks at all n² links.
pub(crate) const MOST_NODES: usize = 10_000;
/// A link's weight, level, place among the allowed levels, and charge.
const BYTES_PER_LINK: usize = 30;
const GREATEST_DENOMINATOR: u64 = 1 << 48;
const LONGEST_LINE: u64 = 1 << 26;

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
    let mut lines = Lines { reader: proof, text: String::new(), number: 0 };
    follow(problem, &mut lines).map_err(|failure| failure.at(lines.number))
}

fn follow(problem: &Problem, lines: &mut Lines<impl BufRead>) -> Result<Certificate, Failure> {
    let format: u64 = syntax::header(lines.next()?, "mpb-proof")?;
    require((1..=FORMAT).contains(&format), || {
        format!("the proof has format {format}, and this version reads formats 1 to {FORMAT}")
    })?;
    let nodes: usize = syntax::header(lines.next()?, "nodes")?;
    let actual = problem.node_count();
    require(nodes == actual, || {
        format!("the proof is for {nodes} nodes, but the network has {actual}")
    })?;
    let unit: f64 = syntax::header(lines.next()?, "unit")?;
    require((1e-280..=f64::MAX).contains(&unit), || {
        "the unit must be finite and at least 1e-280".to_owned()
    })?;
    let denominator: u64 = syntax::header(lines.next()?, "parts")?;
    require((1..=GREATEST_DENOMINATOR).contains(&denominator), || {
        "parts must be from 1 to 2^48".to_owned()
    })?;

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
        let mut checker = Checker::new(problem, format, unit, denominator);
        let mut line = first.as_str();
        while checker.take(line)? {
            line = lines.next()?;
        }
        weight = checker.least;
    }
    require(lines.next_if_any()?.is_none(), || "there is more after the end".to_owned())?;
    Ok(Certificate { lower_bound: cost_of(weight, unit) })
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
