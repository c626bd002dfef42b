//! The tables of a report: who transmits to whom, and how well each node hears.

use crate::decibel::is_in_milliwatts;
use crate::run::Change;
use crate::wording::{cost_text, counted, hundredths, length_text, listed, power_text, printable};
use mpb_core::{Node, Plan};
use std::io::{self, Write};

/// Up to this many transmitters or receivers are all listed; of more, only the strongest
/// transmitters.
const ALL_ROWS: usize = 200;
const STRONGEST_TRANSMITTERS: usize = 20;
/// In a network of up to this many nodes all of a transmitter's children are named.
const ALL_CHILDREN: usize = 100;
const FIRST_CHILDREN: usize = 8;
/// One very long id must not pad every other row.
const WIDEST_COLUMN: usize = 40;
const MOST_CHANGES: usize = 50;

/// A heading, and each row's cell. A column whose first cell is none is left out.
type Column<'c, Row = Node> = (&'c str, &'c dyn Fn(Row) -> Option<String>);

pub(super) fn write(writer: &mut dyn Write, plan: &Plan) -> io::Result<()> {
    let problem = plan.problem();
    let solution = plan.solution();
    let powers = plan.powers();
    let network = problem.network();
    let children = solution.children();
    let transmits = |&node: &Node| powers[node] > 0.0 || !children[node].is_empty();
    let mut transmitters: Vec<Node> = problem.nodes().filter(transmits).collect();
    transmitters.sort_by(|&a, &b| powers[b].total_cmp(&powers[a]));
    let count = transmitters.len();
    if count == 0 {
        return writeln!(writer, "\nNo node needs to transmit.");
    }
    let (shown, rest) =
        transmitters.split_at(if count > ALL_ROWS { STRONGEST_TRANSMITTERS } else { count });
    let most = if problem.node_count() <= ALL_CHILDREN { ALL_CHILDREN } else { FIRST_CHILDREN };
    let id: Column = ("node", &|node| Some(printable(network.id(node))));
    let hops: Column =
        ("hops", &|node| Some(plan.hops(node).map(|it| it.to_string()).unwrap_or_default()));
    writeln!(writer, "\n{}, strongest first:", counted(count, "transmitter"))?;
    write_table(
        writer,
        shown,
        &[
            id,
            ("power", &|node| Some(power_text(problem, powers[node], 6))),
            ("EIRP", &|node| {
                let eirp = plan.eirp(node).map(|dbm| hundredths(dbm) + " dBm");
                problem.antenna_gain(node).map(|_| eirp.unwrap_or_default())
            }),
            ("cost", &|node| {
                problem.has_prices().then(|| cost_text(problem, solution.cost(node), 6))
            }),
            ("range", &|node| {
                problem.range_of(node, powers[node]).map(|range| length_text(problem, range))
            }),
            hops,
            ("serves", &|node| Some(plan.serves(node).to_string())),
            ("role", &|node| Some(plan.role(node).to_string())),
            ("cuts off", &|node| plan.cuts_off(node).map(|count| count.to_string())),
            ("sends to", &|node| {
                Some(listed(children[node].iter().map(|&child| network.id(child)), most))
            }),
        ],
    )?;
    if !rest.is_empty() {
        let power = power_text(problem, rest.iter().map(|&node| powers[node]).sum(), 6);
        writeln!(
            writer,
            "  and {} more with {power} together; JSON and CSV list every node",
            rest.len()
        )?;
    }

    let mut receivers: Vec<Node> =
        problem.nodes().filter(|&node| solution.parent(node).is_some()).collect();
    if !is_in_milliwatts(problem) || !(1..=ALL_ROWS).contains(&receivers.len()) {
        return Ok(());
    }
    receivers.sort_by_key(|&node| plan.hops(node));
    writeln!(writer, "\n{}, by hops:", counted(receivers.len(), "receiver"))?;
    write_table(
        writer,
        &receivers,
        &[
            id,
            ("hears", &|node| solution.parent(node).map(|parent| printable(network.id(parent)))),
            hops,
            ("margin", &|node| {
                Some(plan.margin(node).map_or(String::new(), |it| hundredths(it) + " dB"))
            }),
        ],
    )
}

/// The settings that differ from those of the start.
pub(super) fn write_changes(
    writer: &mut dyn Write,
    plan: &Plan,
    changes: &[Change],
) -> io::Result<()> {
    if changes.is_empty() {
        return writeln!(writer, "\nNo setting has changed from the start.");
    }
    writeln!(writer, "\n{} changed from the start:", counted(changes.len(), "setting"))?;
    let setting = |power, absence: &str| match power {
        None => absence.to_owned(),
        Some(0.0) => "silent".to_owned(),
        Some(power) => power_text(plan.problem(), power, 6),
    };
    let shown: Vec<&Change> = changes.iter().take(MOST_CHANGES).collect();
    write_table(
        writer,
        &shown,
        &[
            ("node", &|change: &Change| Some(printable(&change.id))),
            ("before", &|change: &Change| Some(setting(change.before, "new"))),
            ("after", &|change: &Change| Some(setting(change.after, "gone"))),
        ],
    )?;
    match changes.len() - shown.len() {
        0 => Ok(()),
        rest => writeln!(writer, "  and {rest} more; JSON lists them all"),
    }
}

fn write_table<Row: Copy>(
    writer: &mut dyn Write,
    rows: &[Row],
    columns: &[Column<Row>],
) -> io::Result<()> {
    let mut lines = vec![String::new(); rows.len() + 1];
    for (heading, cell) in columns.iter().filter(|column| column.1(rows[0]).is_some()) {
        let cells = rows.iter().map(|&row| cell(row).unwrap_or_default());
        let cells: Vec<String> = [heading.to_string()].into_iter().chain(cells).collect();
        let width =
            cells.iter().map(|cell| cell.chars().count().min(WIDEST_COLUMN)).max().unwrap_or(0);
        for (line, cell) in lines.iter_mut().zip(cells) {
            *line += &format!("  {cell:width$}");
        }
    }
    for line in lines {
        writeln!(writer, "{}", line.trim_end())?;
    }
    Ok(())
}
