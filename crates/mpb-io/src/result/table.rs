//! CSV with a row for each node: a result, or a network's positions; and the tables of its links
//! and of a trace.

use super::json::NodeEntry;
use crate::csv_text::{guard_csv_text, strip_comment_marker};
use crate::decibel::is_in_milliwatts;
use csv::QuoteStyle;
use mpb_core::{Network, Node, Plan, Positions, Problem, TracePoint};
use std::io::{self, ErrorKind, Write};

/// Writes the ids and positions of `network` as a table that reads back exactly.
pub fn write_positions(writer: &mut dyn Write, network: &Network) -> io::Result<()> {
    if network.positions().is_none() {
        return Err(io::Error::new(ErrorKind::InvalidInput, "the network has no positions"));
    }
    write_rows(writer, network, &["id"], 1, |node| vec![guard_csv_text(network.id(node)).into()])
}

/// Writes each link that `problem` allows as a row of `from,to,cost`, those of the source first.
pub fn write_links(writer: &mut dyn Write, problem: &Problem) -> io::Result<()> {
    let mut table = csv_writer(writer, problem.network());
    let source = problem.source();
    let id = |node| guard_csv_text(problem.network().id(node));
    table.write_record(["from", "to", "cost"]).map_err(with_its_kind)?;
    for from in [source].into_iter().chain(problem.nodes().filter(|&node| node != source)) {
        for link in problem.cheapest_links(from, problem.node_count()) {
            let row = [&*id(from), &*id(link.to), &number(link.cost)];
            table.write_record(row).map_err(with_its_kind)?;
        }
    }
    table.flush()
}

/// Writes a row of `seconds,total_cost,lower_bound` for each point of a trace.
pub fn write_trace(writer: &mut dyn Write, trace: &[TracePoint]) -> io::Result<()> {
    writeln!(writer, "seconds,total_cost,lower_bound")?;
    for point in trace {
        let bound = point.lower_bound.map(number).unwrap_or_default();
        writeln!(writer, "{},{},{bound}", number(point.seconds), number(point.total_cost))?;
    }
    Ok(())
}

/// A writer of rows that start with the ids of `network`. If such a row could be taken for a
/// comment, it puts all text in quotes.
fn csv_writer<'w>(writer: &'w mut dyn Write, network: &Network) -> csv::Writer<&'w mut dyn Write> {
    // Naming `#` as the comment marker is enough to have an id that starts with it put in quotes.
    let needs_quotes = |id: &str| !id.starts_with('#') && strip_comment_marker(id).is_some();
    let mut ids = network.nodes().map(|node| network.id(node));
    let style = if ids.any(needs_quotes) { QuoteStyle::NonNumeric } else { QuoteStyle::Necessary };
    csv::WriterBuilder::new().comment(Some(b'#')).quote_style(style).from_writer(writer)
}

pub(super) fn write(writer: &mut dyn Write, plan: &Plan) -> io::Result<()> {
    type Cell = fn(&NodeEntry) -> Option<String>;
    let problem = plan.problem();
    let always = true;
    let has_range = problem.range(0.0).is_some();
    let in_milliwatts = is_in_milliwatts(problem);
    let has_gains = problem.antenna_gain(problem.source()).is_some();
    let before: [(&str, bool, Cell); 5] = [
        ("id", always, |it| Some(guard_csv_text(&it.id).into())),
        ("power", always, |it| Some(number(it.power))),
        ("parent", always, |it| it.parent.as_deref().map(|id| guard_csv_text(id).into())),
        ("range", has_range, |it| it.range.map(number)),
        ("power_dbm", in_milliwatts, |it| it.power_dbm.map(number)),
    ];
    // These follow the coordinates, whose places programs rely on.
    let after: [(&str, bool, Cell); 9] = [
        ("hops", always, |it| it.hops.map(|hops| hops.to_string())),
        ("serves", always, |it| it.serves.map(|serves| serves.to_string())),
        ("margin_db", in_milliwatts, |it| it.margin_db.map(number)),
        ("price", problem.has_priced_settings(), |it| it.price.map(number)),
        ("cost", problem.has_prices(), |it| it.cost.map(number)),
        ("role", always, |it| it.role.as_deref().map(str::to_owned)),
        ("cuts_off", always, |it| it.cuts_off.map(|count| count.to_string())),
        ("can_answer", always, |it| it.can_answer.map(|can| can.to_string())),
        ("eirp_dbm", has_gains, |it| it.eirp_dbm.map(number)),
    ];
    let columns: Vec<_> = before.iter().chain(&after).filter(|column| column.1).collect();
    let names: Vec<&str> = columns.iter().map(|column| column.0).collect();
    let leading = before.iter().filter(|column| column.1).count();
    write_rows(writer, problem.network(), &names, leading, |node| {
        let entry = NodeEntry::new(plan, node);
        columns.iter().map(|column| column.2(&entry).unwrap_or_default()).collect()
    })
}

/// Writes the columns `names`, which `cells` fills, with the coordinates after the `leading` ones.
fn write_rows(
    writer: &mut dyn Write,
    network: &Network,
    names: &[&str],
    leading: usize,
    cells: impl Fn(Node) -> Vec<String>,
) -> io::Result<()> {
    let (axes, values): (&[&str], &[f64]) = match network.positions() {
        Some(Positions::Planar(at)) => (&["x", "y"], at.as_flattened()),
        Some(Positions::Spatial(at)) => (&["x", "y", "z"], at.as_flattened()),
        Some(Positions::Geographic(at)) => (&["lon", "lat"], at.as_flattened()),
        _ => (&[], &[]),
    };
    let mut table = csv_writer(writer, network);
    table
        .write_record([&names[..leading], axes, &names[leading..]].concat())
        .map_err(with_its_kind)?;
    for at in 0..network.node_count() {
        let position = values[at * axes.len()..][..axes.len()].iter().copied().map(number);
        let mut row = cells(Node::new(at));
        row.splice(leading..leading, position);
        table.write_record(row).map_err(with_its_kind)?;
    }
    table.flush()
}

/// The shortest text that reads back as `value`.
fn number(value: f64) -> String {
    if value == 0.0 || (1e-5..1e16).contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}

/// The crate's own conversion hides the kind, by which a caller knows a closed pipe.
fn with_its_kind(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    }
}
