//! The search that a checkpoint's lines leave, which needs no network to work out.
//!
//! | Line of its own | Meaning |
//! | --- | --- |
//! | `problem HASH` | The fingerprint of the problem. |
//! | `tree CUTOFF POWER..` | A solution, and the least cutoff so far. |
//! | `outside BOUND` | This is a part, and the cases of the other parts have this bound. |
//! | `model CUTOFF UNIT PARTS LEVELS..` | The first cutoff, the unit, and each node's number of levels. It opens case 0, except in a part. |
//! | `case C BOUND ALLOWED CLAUSE.. by TERMS` | Opens a case of a part, with its allowed columns in hexadecimal. |
//! | `bound C BOUND` | What the proof remembers of a case, in parts. |
//! | `joined LENGTH CHECKSUM` | The steps of that part are here. |

use super::{CheckpointStatus, Log};
use crate::model::{Clause, Unit};
use crate::proof::notation::Hexadecimal;
use fixedbitset::FixedBitSet;
use mpb_core::{Level, Node, SolveError};
use std::collections::{BTreeMap, HashSet};
use std::ops::Range;
use std::str::{FromStr, SplitAsciiWhitespace};

#[derive(Clone)]
pub(super) struct Case {
    pub(super) bound: i64,
    pub(super) allowed: FixedBitSet,
    pub(super) assumptions: Vec<Clause>,
    /// Where the line with its latest terms starts. Their cuts give its LP a start.
    pub(super) terms_at: Option<u64>,
}

/// How the problem was put in whole numbers.
#[derive(Clone, PartialEq)]
pub(super) struct Scale {
    pub(super) first_cutoff: u64,
    pub(super) unit: Unit,
    /// Each node's first column, and lastly the number of columns.
    pub(super) start: Vec<usize>,
}

#[derive(Default)]
pub(super) struct State {
    pub(super) fingerprint: String,
    pub(super) scale: Option<Scale>,
    pub(super) outside: Option<i64>,
    pub(super) powers: Option<Vec<f64>>,
    pub(super) cutoff: Option<u64>,
    pub(super) open: BTreeMap<u64, Case>,
    /// No case has had this number or a higher one.
    pub(super) next_number: u64,
    pub(super) joined: HashSet<String>,
}

impl State {
    /// Follows the lines of `log`, and hands those of the proof to `proof_line`.
    pub(super) fn read(
        log: &Log,
        mut proof_line: impl FnMut(&str) -> Result<(), SolveError>,
    ) -> Result<Self, SolveError> {
        // The head takes two lines.
        let (mut state, mut number) = (Self::default(), 2);
        log.for_each_line(|offset, line| {
            number += 1;
            match state.follow(offset, line) {
                Some(true) => proof_line(line),
                Some(false) => Ok(()),
                None => Err(log.refusal(format!("line {number}: the checkpoint is damaged"))),
            }
        })?;
        Ok(state)
    }

    /// Whether the line belongs to the proof; none if it makes no sense.
    fn follow(&mut self, offset: u64, line: &str) -> Option<bool> {
        let words = &mut line.split_ascii_whitespace();
        match words.next()? {
            "problem" => self.fingerprint = words.next()?.to_owned(),
            "tree" => {
                let cutoff: u64 = next(words)?;
                let powers: Vec<f64> =
                    words.map(|word| word.parse().ok()).collect::<Option<_>>()?;
                self.cutoff = Some(cutoff.min(self.cutoff.unwrap_or(cutoff)));
                if self.total_power().is_none_or(|best| powers.iter().sum::<f64>() < best) {
                    self.powers = Some(powers);
                }
            }
            "outside" => self.outside = Some(next(words)?),
            "model" => self.begin(Scale::parse(words)?),
            "case" => {
                let (number, case) = self.scale.as_ref()?.case(words)?;
                self.insert(number, Case { terms_at: Some(offset), ..case })?;
            }
            "bound" => {
                let case = self.open.get_mut(&next(words)?)?;
                case.bound = next(words)?;
            }
            "joined" => _ = self.joined.insert(line["joined".len()..].trim().to_owned()),
            kind => return self.follow_step(kind, words, offset).map(|()| true),
        }
        Some(false)
    }

    fn begin(&mut self, scale: Scale) {
        if self.outside.is_none() {
            let mut allowed = FixedBitSet::with_capacity(scale.columns());
            scale.start.windows(2).for_each(|own| allowed.insert_range(own[0] + 1..own[1]));
            self.insert(0, Case { bound: 0, allowed, assumptions: Vec::new(), terms_at: None });
        }
        self.scale = Some(scale);
    }

    fn follow_step(
        &mut self,
        kind: &str,
        words: &mut SplitAsciiWhitespace,
        offset: u64,
    ) -> Option<()> {
        match kind {
            "mpb-proof" | "nodes" | "unit" | "parts" => {}
            "leaf" => drop(self.open.remove(&next(words)?)?),
            "fix" | "drop" => {
                let case = self.open.get_mut(&next(words)?)?;
                let ranges = words.by_ref().skip(usize::from(kind == "fix"));
                for range in ranges.take_while(|word| !["by", "for"].contains(word)) {
                    let [node, first, last] = fields(range)?;
                    case.allowed.remove_range(self.scale.as_ref()?.columns_of(node, first, last)?);
                }
                if kind == "fix" && words.next().is_some() {
                    case.terms_at = Some(offset);
                }
            }
            "branch" => {
                let mut assuming = self.open.remove(&next(words)?)?;
                let (numbers, scale) = ([next(words)?, next(words)?], self.scale.as_ref()?);
                let (clause, mut denying) = (scale.clause(words)?, assuming.clone());
                for &(node, level) in &clause {
                    denying.allowed.remove_range(scale.columns_of(
                        node.index(),
                        level.index(),
                        usize::MAX,
                    )?);
                }
                assuming.assumptions.push(clause);
                self.insert(numbers[0], assuming)?;
                self.insert(numbers[1], denying)?;
            }
            _ => return None,
        }
        Some(())
    }

    fn insert(&mut self, number: u64, case: Case) -> Option<()> {
        self.next_number = self.next_number.max(number.checked_add(1)?);
        self.open.insert(number, case).is_none().then_some(())
    }

    fn total_power(&self) -> Option<f64> {
        self.powers.as_ref().map(|powers| powers.iter().sum())
    }

    pub(super) fn status(&self) -> CheckpointStatus {
        let bounds = self.open.values().map(|case| case.bound).chain(self.outside);
        let lower_bound = self.scale.as_ref().map_or(0.0, |Scale { unit, .. }| {
            let weight = bounds.map(|bound| unit.round_up(bound)).chain(self.cutoff).min();
            unit.power_of(weight.unwrap_or(0))
        });
        CheckpointStatus {
            open_cases: self.scale.as_ref().map(|_| self.open.len()),
            total_power: self.total_power(),
            lower_bound,
            is_part: self.outside.is_some(),
        }
    }
}

impl Scale {
    fn parse(words: &mut SplitAsciiWhitespace) -> Option<Self> {
        let (first_cutoff, unit) =
            (next(words)?, Unit { power: next(words)?, parts: next(words)? });
        let mut start = vec![0];
        for word in words {
            let levels = word.parse::<u16>().ok().filter(|&levels| levels > 0)?;
            start.push(start.last()? + usize::from(levels));
        }
        (unit.parts > 0 && unit.power > 0.0).then_some(Self { first_cutoff, unit, start })
    }

    pub(super) fn line(&self) -> String {
        let Self { first_cutoff, unit: Unit { power, parts }, start } = self;
        let levels: Vec<String> =
            start.windows(2).map(|own| (own[1] - own[0]).to_string()).collect();
        format!("model {first_cutoff} {power:?} {parts} {}", levels.join(" "))
    }

    fn columns(&self) -> usize {
        self.start[self.start.len() - 1]
    }

    fn columns_of(&self, node: usize, first: usize, last: usize) -> Option<Range<usize>> {
        let (start, end) = (*self.start.get(node)?, *self.start.get(node + 1)?);
        let column = |level: usize| start.saturating_add(level).min(end);
        Some(column(first)..column(last.saturating_add(1).max(first)))
    }

    fn clause<'w>(&self, pairs: impl Iterator<Item = &'w str>) -> Option<Clause> {
        let pair = |word| {
            let [node, level] = fields(word)?;
            let exists = level > 0 && !self.columns_of(node, level, level)?.is_empty();
            exists.then(|| (Node::new(node), Level::new(level)))
        };
        pairs.map(pair).collect()
    }

    fn case(&self, words: &mut SplitAsciiWhitespace) -> Option<(u64, Case)> {
        let (number, bound) = (next(words)?, next(words)?);
        let allowed = Hexadecimal::parse(words.next()?, self.columns())?;
        let clauses =
            words.take_while(|&word| word != "by").map(|word| self.clause(word.split(',')));
        Some((
            number,
            Case { bound, allowed, assumptions: clauses.collect::<Option<_>>()?, terms_at: None },
        ))
    }
}

impl Case {
    /// Its `case` line, up to the terms.
    pub(super) fn line(&self, number: u64) -> String {
        let pair = |(node, level): &(Node, Level)| format!("{}:{}", node.index(), level.index());
        let clause = |clause: &Clause| clause.iter().map(pair).collect::<Vec<_>>().join(",") + " ";
        let clauses: String = self.assumptions.iter().map(clause).collect();
        format!("case {number} {} {} {clauses}by", self.bound, Hexadecimal(&self.allowed))
    }

    /// Its latest terms, each after a space.
    pub(super) fn terms(&self, log: &Log) -> Result<String, SolveError> {
        let line = self.terms_at.map(|offset| log.line_at(offset)).transpose()?.unwrap_or_default();
        Ok(line.trim_end().split_once(" by").map_or("", |halves| halves.1).to_owned())
    }
}

pub(super) fn next<T: FromStr>(words: &mut SplitAsciiWhitespace) -> Option<T> {
    words.next()?.parse().ok()
}

fn fields<const N: usize>(word: &str) -> Option<[usize; N]> {
    let (mut fields, mut parts) = ([0; N], word.split(':'));
    for field in &mut fields {
        *field = parts.next()?.parse().ok()?;
    }
    Some(fields)
}
