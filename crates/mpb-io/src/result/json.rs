//! The result file.

use crate::decibel::{dbm, is_in_milliwatts, tidy};
use crate::read::{Edition, ReadOptions};
use crate::run::{Change, Run};
use crate::snapshot;
use crate::wording::is_unsafe;
use mpb_core::{Node, Objective, Options, Outcome, Plan, Problem, Statistics};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::Value;
use std::borrow::Cow;
use std::io::{self, Write};

/// The newest format. A result has the oldest whose readers would not misjudge it.
pub(super) const FORMAT: u64 = 4;

fn format_of(problem: &Problem, run: &Run) -> u64 {
    let network = problem.network();
    let options = problem.options();
    if run.input.edition == Edition::Amended
        || snapshot::needs_newest_format(network)
        || !problem.unreachable().is_empty()
    {
        return 4;
    }
    let has_gain_on_links = options.antenna_gain.is_some() && !network.costs_follow_distance();
    if problem.has_requirement()
        || network.has_equipment()
        || options.max_eirp.is_some()
        || has_gain_on_links
        || run.input.links.is_some()
    {
        return 3;
    }
    let is_newer = problem.has_prices()
        || network.sensitivity().is_some()
        || options.margin.is_some()
        || options.two_way
        || options.objective != Objective::Total;
    1 + u64::from(is_newer)
}

/// Every key of a result but the lists `nodes` and `cannot_answer`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Summary {
    pub(super) format: u64,
    pub(super) status: String,
    #[serde(default)]
    pub(super) method: String,
    pub(super) total_power: f64,
    pub(super) total_cost: Option<f64>,
    pub(super) lower_bound: Option<f64>,
    pub(super) gap: Option<f64>,
    #[serde(default)]
    pub(super) seconds: f64,
    pub(super) stop_reason: Option<String>,
    #[serde(default)]
    pub(super) seed: u64,
    #[serde(default, deserialize_with = "statistics")]
    pub(super) statistics: Option<Statistics>,
    power_unit: Option<String>,
    pub(super) total_power_dbm: Option<f64>,
    pub(super) lifetime: Option<f64>,
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    lifetime_unit: Option<String>,
    pub(super) first_to_run_out: Option<String>,
    #[serde(default, deserialize_with = "if_ours")]
    pub(super) worst_loss: Option<String>,
    #[serde(default, deserialize_with = "if_ours", skip_serializing_if = "Option::is_none")]
    pub(super) unreachable: Option<Vec<String>>,
    #[serde(default)]
    version: String,
    #[serde(default)]
    pub(super) network: String,
    #[serde(default)]
    pub(super) options: Options,
    #[serde(default)]
    pub(super) input: ReadOptions,
    /// Which rules the network was read by. The first went unnamed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) reading_rules: Option<u64>,
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    changes: Option<Vec<Change>>,
}

/// Another program's result may have statistics of its own, which claim nothing here.
fn statistics<'de, D: Deserializer<'de>>(parser: D) -> Result<Option<Statistics>, D::Error> {
    let value = Value::deserialize(parser)?;
    let is_ours = value.get("tree_nodes").is_some();
    Ok(Statistics::deserialize(value).ok().filter(|_| is_ours))
}

/// Nor does a key that has only the name of one of ours.
pub(super) fn if_ours<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
    parser: D,
) -> Result<Option<T>, D::Error> {
    Ok(T::deserialize(Value::deserialize(parser)?).ok())
}

impl Summary {
    pub(super) fn new(plan: &Plan, outcome: &Outcome, run: &Run) -> Self {
        let problem = plan.problem();
        let total_power = plan.total_power();
        let lifetime = plan.lifetime();
        Self {
            format: format_of(problem, run),
            status: outcome.status().to_string(),
            method: run.method.clone(),
            total_power,
            total_cost: Some(outcome.total_cost()),
            lower_bound: outcome.lower_bound(),
            gap: outcome.gap(),
            seconds: run.seconds,
            stop_reason: Some(outcome.stop_reason().to_string()),
            seed: run.seed,
            statistics: outcome.statistics().cloned(),
            power_unit: is_in_milliwatts(problem).then(|| "mW".to_owned()),
            total_power_dbm: dbm(problem, total_power),
            lifetime: lifetime.map(|(_, time)| time),
            lifetime_unit: problem.lifetime_unit(),
            first_to_run_out: lifetime.map(|(node, _)| problem.network().id(node).to_owned()),
            worst_loss: plan.worst_loss().map(|node| problem.network().id(node).to_owned()),
            unreachable: unreachable(problem).map(|ids| ids.into_iter().map(Into::into).collect()),
            version: env!("CARGO_PKG_VERSION").to_owned(),
            network: run.network.clone(),
            options: problem.options().clone(),
            input: run.input.clone(),
            reading_rules: if run.input.edition == Edition::First { None } else { Some(2) },
            changes: run.changes.clone(),
        }
    }

    /// Opens a JSON object and writes these keys, one to a line, ready for one more.
    pub(super) fn write_opening(&self, writer: &mut dyn Write) -> io::Result<()> {
        let text = serde_json::to_string_pretty(self)?;
        write_escaped(writer, text.strip_suffix("\n}").unwrap_or(&text).as_bytes())?;
        writeln!(writer, ",")
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct NodeEntry<'p> {
    #[serde(deserialize_with = "id")]
    pub(super) id: Cow<'p, str>,
    pub(super) power: f64,
    #[serde(default, deserialize_with = "parent")]
    pub(super) parent: Option<Cow<'p, str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) range: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) power_dbm: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) price: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) cost: Option<f64>,
    pub(super) hops: Option<usize>,
    pub(super) serves: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) margin_db: Option<f64>,
    #[serde(default, deserialize_with = "if_ours")]
    pub(super) role: Option<Cow<'static, str>>,
    #[serde(default, deserialize_with = "if_ours")]
    pub(super) cuts_off: Option<usize>,
    #[serde(default, deserialize_with = "if_ours")]
    pub(super) can_answer: Option<bool>,
    #[serde(default, deserialize_with = "if_ours", skip_serializing_if = "Option::is_none")]
    pub(super) eirp_dbm: Option<f64>,
}

/// Other programs write an id as a number where they can.
fn parent<'p, 'de, D: Deserializer<'de>>(parser: D) -> Result<Option<Cow<'p, str>>, D::Error> {
    match Value::deserialize(parser)? {
        Value::Null => Ok(None),
        Value::String(id) => Ok(Some(id.into())),
        Value::Number(id) => Ok(Some(id.to_string().trim_end_matches(".0").to_owned().into())),
        _ => Err(D::Error::custom("an id must be a string or a number")),
    }
}

fn id<'p, 'de, D: Deserializer<'de>>(parser: D) -> Result<Cow<'p, str>, D::Error> {
    parent(parser)?.ok_or_else(|| D::Error::custom("an id cannot be null"))
}

impl<'p> NodeEntry<'p> {
    pub(super) fn new(plan: &Plan<'p>, node: Node) -> Self {
        let problem = plan.problem();
        let solution = plan.solution();
        let id = |node| problem.network().id(node).into();
        let power = plan.powers()[node];
        Self {
            id: id(node),
            power,
            parent: solution.parent(node).map(id),
            range: problem.range_of(node, power),
            power_dbm: dbm(problem, power),
            price: problem.price_at(node, power),
            cost: problem.has_prices().then(|| solution.cost(node)),
            hops: plan.hops(node),
            serves: Some(plan.serves(node)),
            margin_db: plan.margin(node).map(tidy),
            role: Some(Cow::Borrowed(plan.role(node).into())),
            cuts_off: plan.cuts_off(node),
            can_answer: plan.can_answer(node),
            eirp_dbm: plan.eirp(node).map(tidy),
        }
    }
}

pub(super) fn write(
    writer: &mut dyn Write,
    plan: &Plan,
    outcome: &Outcome,
    run: &Run,
) -> io::Result<()> {
    Summary::new(plan, outcome, run).write_opening(writer)?;
    let nodes = plan.problem().nodes().map(|node| NodeEntry::new(plan, node));
    write_closing(writer, plan, "nodes", nodes)
}

/// Writes an object's last keys, which may be long: an array with one item to a line, and
/// `cannot_answer`.
pub(super) fn write_closing(
    writer: &mut dyn Write,
    plan: &Plan,
    key: &str,
    items: impl Iterator<Item = impl Serialize>,
) -> io::Result<()> {
    write!(writer, "  \"{key}\": [")?;
    let mut line = Vec::new();
    for (at, item) in items.enumerate() {
        line.clear();
        line.extend_from_slice(if at == 0 { b"\n    " } else { b",\n    " });
        serde_json::to_writer(&mut line, &item)?;
        write_escaped(writer, &line)?;
    }
    writer.write_all(b"\n  ],\n  \"cannot_answer\": ")?;
    write_escaped(writer, &serde_json::to_vec(&cannot_answer(plan))?)?;
    writer.write_all(b"\n}\n")
}

pub(super) fn cannot_answer<'p>(plan: &Plan<'p>) -> Option<Vec<&'p str>> {
    let network = plan.problem().network();
    Some(plan.cannot_answer()?.into_iter().map(|node| network.id(node)).collect())
}

pub(super) fn unreachable(problem: &Problem) -> Option<Vec<&str>> {
    let ids = problem.unreachable().iter().map(|&node| problem.network().id(node));
    problem.options().skip_unreachable.then(|| ids.collect())
}

/// JSON may hold direction characters and the higher controls as they are, but a terminal obeys
/// them.
fn write_escaped(writer: &mut dyn Write, json: &[u8]) -> io::Result<()> {
    if json.iter().fold(true, |is_plain, &byte| is_plain & (byte < 0x7f)) {
        return writer.write_all(json);
    }
    String::from_utf8_lossy(json).chars().try_for_each(|character| match character {
        '\x7f'.. if is_unsafe(character) => write!(writer, "\\u{:04x}", u32::from(character)),
        _ => write!(writer, "{character}"),
    })
}
