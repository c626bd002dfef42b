//! Writing the proof as the search goes.

use crate::bound::LevelRange;
use crate::dual::Dual;
use crate::model::{Model, Threshold};
use crate::row::{Clause, Origin, Terms};
use crate::subproblem::Subproblem;
use crate::unit::Unit;
use fixedbitset::FixedBitSet;
use mpb_core::Problem;
use std::fmt::{self, Write as _};
use std::io::{self, Write};
use std::sync::Mutex;

/// Takes the steps of the search, from any thread. Without a writer it does nothing.
pub(crate) struct Proof<'m, 'w> {
    model: &'m Model<'m>,
    writer: Option<Mutex<&'w mut (dyn Write + Send + 'w)>>,
}

/// The most nodes for which the checker takes a proof of more than 0.
pub const PROOF_MAX_NODES: usize = 10_000;
/// Sums of millions of multipliers may have been rounded up by this share.
const SUM_ROUNDING: f64 = 1e-9;

/// Gives the bound of `dual`, less what rounding could have added, and writes its proof. Where the
/// checker would not take that, a caller who wants a proof gets no bound.
pub(crate) fn certify(
    problem: &Problem,
    dual: &Dual,
    writer: Option<&mut (dyn Write + Send)>,
) -> io::Result<Option<f64>> {
    let nodes = problem.node_count();
    if nodes > PROOF_MAX_NODES && writer.is_none() {
        return Ok(Some(dual.value * (1.0 - SUM_ROUNDING)));
    }
    let unit = Unit::fine(dual.value);
    // Each multiplier and each node's level may lose a unit when it is rounded down.
    let lost = if nodes > PROOF_MAX_NODES { u64::MAX } else { (dual.cut_count() + nodes) as u64 };
    let weight = unit.weight_of(dual.value * (1.0 - SUM_ROUNDING)).saturating_sub(lost);
    if let Some(writer) = writer {
        write!(writer, "{}\nleaf 0 {weight}", header(nodes, unit.power, 1))?;
        for chain in dual.chains.iter().filter(|_| weight > 0) {
            for (set, multiplier) in chain.sets(nodes) {
                writer.write_all(
                    format!(" s{}*{}", Hexadecimal(&set), unit.weight_of(multiplier)).as_bytes(),
                )?;
            }
        }
        writeln!(writer, "\nend")?;
        writer.flush()?;
    }
    Ok((nodes <= PROOF_MAX_NODES || dual.value == 0.0).then(|| unit.power_of(weight)))
}

fn header(nodes: usize, unit: f64, parts: i64) -> String {
    format!("mpb-proof 1\nnodes {nodes}\nunit {unit:?}\nparts {parts}")
}

impl<'m, 'w> Proof<'m, 'w> {
    /// Writes the header, and fixes the levels that the model leaves out.
    pub(crate) fn begin(
        model: &'m Model,
        writer: Option<&'w mut (dyn Write + Send + '_)>,
    ) -> io::Result<Self> {
        let proof = Self { model, writer: writer.map(|writer| Mutex::new(writer as _)) };
        proof.line(|line| {
            line.write_str(&header(model.nodes, model.unit.power, model.unit.parts))
        })?;
        let last = Threshold::NEVER.level();
        let above_top = |node| LevelRange { node, first: model.levels.top(node).above(), last };
        let too_heavy: Vec<_> = model.problem.nodes().map(above_top).collect();
        proof.fix(0, model.first_cutoff, &too_heavy, &Terms::new())?;
        Ok(proof)
    }

    pub(crate) fn branch(
        &self,
        subproblem: u64,
        assuming: u64,
        denying: u64,
        clause: &Clause,
    ) -> io::Result<()> {
        self.line(|line| {
            write!(line, "branch {subproblem} {assuming} {denying}")?;
            clause
                .iter()
                .try_for_each(|(node, level)| write!(line, " {}:{}", node.index(), level.index()))
        })
    }

    pub(crate) fn fix(
        &self,
        subproblem: u64,
        weight: u64,
        ranges: &[LevelRange],
        terms: &Terms,
    ) -> io::Result<()> {
        self.line(|line| {
            write!(line, "fix {subproblem} {weight}")?;
            ranges.iter().try_for_each(|LevelRange { node, first, last }| {
                write!(line, " {}:{}:{}", node.index(), first.index(), last.index())
            })?;
            line.push_str(" by");
            write_terms(line, terms)
        })
    }

    pub(crate) fn leaf(&self, subproblem: u64, weight: u64, terms: &Terms) -> io::Result<()> {
        self.line(|line| {
            write!(line, "leaf {subproblem} {weight}")?;
            write_terms(line, terms)
        })
    }

    /// Closes the `open` subproblems at the bounds that they have, and returns the weight proved.
    pub(crate) fn finish(self, open: &[Subproblem], cutoff: u64) -> io::Result<u64> {
        let weight = open
            .iter()
            .map(|subproblem| self.model.unit.round_up(subproblem.bound))
            .fold(cutoff, u64::min);
        open.iter()
            .try_for_each(|subproblem| self.leaf(subproblem.number, weight, &Terms::new()))?;
        self.line(|line| line.write_str("end"))?;
        self.writer
            .map_or(Ok(()), |writer| writer.into_inner().expect("no worker panicked").flush())?;
        Ok(weight)
    }

    fn line(&self, compose: impl FnOnce(&mut String) -> fmt::Result) -> io::Result<()> {
        let Some(writer) = &self.writer else { return Ok(()) };
        let mut line = String::new();
        compose(&mut line).map_err(io::Error::other)?;
        line.push('\n');
        writer.lock().expect("no worker panicked").write_all(line.as_bytes())
    }
}

fn write_terms(line: &mut String, terms: &Terms) -> fmt::Result {
    terms.iter().try_for_each(|(row, multiplier)| match &row.origin {
        Origin::Assumption(number) => write!(line, " a{number}*{multiplier}"),
        Origin::Set(set) => write!(line, " s{}*{multiplier}", Hexadecimal(set)),
    })
}

struct Hexadecimal<'a>(&'a FixedBitSet);

impl fmt::Display for Hexadecimal<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut words = self.0.as_slice().iter().rev().skip_while(|&&word| word == 0);
        write!(f, "{:x}", words.next().unwrap_or(&0))?;
        words.try_for_each(|word| write!(f, "{word:0digits$x}", digits = 2 * size_of_val(word)))
    }
}
