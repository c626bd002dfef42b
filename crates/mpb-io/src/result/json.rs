//! The result file, format 1.

use crate::ReadOptions;
use crate::decibel::{dbm, is_in_milliwatts};
use crate::run::Run;
use mpb_core::{Node, Options, Outcome, Problem, Solution};
use serde::{Deserialize, Serialize};
use std::borrow::Cow;
use std::io::{self, Write};

pub(super) const FORMAT: u64 = 1;

/// Every key of a result but `nodes`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Summary {
    format: u64,
    pub(super) status: String,
    #[serde(default)]
    pub(super) method: String,
    pub(super) total_power: f64,
    pub(super) lower_bound: Option<f64>,
    pub(super) gap: Option<f64>,
    #[serde(default)]
    pub(super) seconds: f64,
    pub(super) stop_reason: Option<String>,
    #[serde(default)]
    pub(super) seed: u64,
    power_unit: Option<String>,
    pub(super) total_power_dbm: Option<f64>,
    #[serde(default)]
    version: String,
    #[serde(default)]
    pub(super) network: String,
    #[serde(default)]
    pub(super) options: Options,
    #[serde(default)]
    pub(super) input: ReadOptions,
}

impl Summary {
    pub(super) fn new(problem: &Problem, outcome: &Outcome, run: &Run) -> Self {
        Self {
            format: FORMAT,
            status: outcome.status().to_string(),
            method: run.method.clone(),
            total_power: outcome.total_power(),
            lower_bound: outcome.lower_bound(),
            gap: outcome.gap(),
            seconds: run.seconds,
            stop_reason: Some(outcome.stop_reason().to_string()),
            seed: run.seed,
            power_unit: is_in_milliwatts(problem).then(|| "mW".to_owned()),
            total_power_dbm: dbm(problem, outcome.total_power()),
            version: env!("CARGO_PKG_VERSION").to_owned(),
            network: run.network.clone(),
            options: problem.options().clone(),
            input: run.input.clone(),
        }
    }

    /// Opens a JSON object and writes these keys, one to a line, ready for one more.
    pub(super) fn write_opening(&self, writer: &mut dyn Write) -> io::Result<()> {
        let text = serde_json::to_string_pretty(self)?;
        writeln!(writer, "{},", text.strip_suffix("\n}").unwrap_or(&text))
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct NodeEntry<'p> {
    pub(super) id: Cow<'p, str>,
    pub(super) power: f64,
    pub(super) parent: Option<Cow<'p, str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) range: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) power_dbm: Option<f64>,
}

impl<'p> NodeEntry<'p> {
    pub(super) fn new(problem: &'p Problem, solution: &Solution, node: Node) -> Self {
        let (id, power) = (|node| problem.network().id(node).into(), solution.power(node));
        Self {
            id: id(node),
            power,
            parent: solution.parent(node).map(id),
            range: problem.range(power),
            power_dbm: dbm(problem, power),
        }
    }
}

pub(super) fn write(
    writer: &mut dyn Write,
    problem: &Problem,
    outcome: &Outcome,
    run: &Run,
) -> io::Result<()> {
    Summary::new(problem, outcome, run).write_opening(writer)?;
    let nodes = problem.nodes().map(|node| NodeEntry::new(problem, outcome.solution(), node));
    write_closing(writer, "nodes", nodes)
}

/// Writes an object's last key: an array with one item to a line.
pub(super) fn write_closing(
    writer: &mut dyn Write,
    key: &str,
    items: impl Iterator<Item = impl Serialize>,
) -> io::Result<()> {
    write!(writer, "  \"{key}\": [")?;
    let mut line = Vec::new();
    for (at, item) in items.enumerate() {
        line.clear();
        line.extend_from_slice(if at == 0 { b"\n    " } else { b",\n    " });
        serde_json::to_writer(&mut line, &item)?;
        writer.write_all(&line)?;
    }
    writer.write_all(b"\n  ]\n}\n")
}
