//! A result as plain text for a person.

use crate::describe::describe_problem;
use crate::run::Run;
use crate::wording::{self, counted, length_text, listed, power_text, printable, rounded};
use mpb_core::{Node, Outcome, Problem, StopReason};
use std::io::{self, Write};

/// Up to this many transmitters are all listed; of more, only the strongest.
const ALL_TRANSMITTERS: usize = 200;
const STRONGEST_TRANSMITTERS: usize = 20;
/// In a network of up to this many nodes all of a transmitter's children are named.
const ALL_CHILDREN: usize = 100;
const FIRST_CHILDREN: usize = 8;

pub(super) fn write(
    writer: &mut dyn Write,
    problem: &Problem,
    outcome: &Outcome,
    run: &Run,
) -> io::Result<()> {
    let power = |power| power_text(problem, power, 10);
    writeln!(writer, "Total power  {}", power(outcome.total_power()))?;
    writeln!(writer, "Status       {}", outcome.status())?;
    match outcome.lower_bound().zip(outcome.gap()) {
        Some((bound, gap)) => {
            writeln!(writer, "Lower bound  {}, gap {}", power(bound), wording::percent(gap))?
        }
        None => writeln!(writer, "Lower bound  none")?,
    }
    let ending = match outcome.stop_reason() {
        StopReason::Finished => "finished in",
        StopReason::TimeLimit => "reached its time limit after",
        StopReason::WorkLimit => "spent its work budget in",
        _ => "interrupted after",
    };
    let (method, seconds) = (printable(&run.method), rounded(run.seconds, 3));
    writeln!(writer, "Method       {method}, seed {}, {ending} {seconds} s", run.seed)?;
    writeln!(writer, "Problem      {}", describe_problem(problem))?;
    write_transmitters(writer, problem, outcome)
}

fn write_transmitters(
    writer: &mut dyn Write,
    problem: &Problem,
    outcome: &Outcome,
) -> io::Result<()> {
    let (network, solution) = (problem.network(), outcome.solution());
    let children = solution.children();
    let transmits = |&node: &Node| solution.power(node) > 0.0 || !children[node].is_empty();
    let mut transmitters: Vec<Node> = problem.nodes().filter(transmits).collect();
    transmitters.sort_by(|&a, &b| solution.power(b).total_cmp(&solution.power(a)));
    let count = transmitters.len();
    if count == 0 {
        return writeln!(writer, "\nNo node needs to transmit.");
    }
    let (shown, rest) = transmitters.split_at(if count > ALL_TRANSMITTERS {
        STRONGEST_TRANSMITTERS
    } else {
        count
    });
    let most = if problem.node_count() <= ALL_CHILDREN { ALL_CHILDREN } else { FIRST_CHILDREN };
    let mut rows = vec![
        ["node", "power", if network.positions().is_some() { "range" } else { "" }, "sends to"]
            .map(String::from),
    ];
    rows.extend(shown.iter().map(|&node| {
        let power = solution.power(node);
        let range = problem.range(power).map(|range| length_text(problem, range));
        let receivers = listed(children[node].iter().map(|&child| network.id(child)), most);
        [
            printable(network.id(node)),
            power_text(problem, power, 6),
            range.unwrap_or_default(),
            receivers,
        ]
    }));
    // One very long id must not pad every other row.
    let width = |column: usize| {
        rows.iter().map(|row| row[column].chars().count().min(40)).max().unwrap_or(0)
    };
    let [ids, powers, ranges] = [0, 1, 2].map(width);
    let ranges = if ranges == 0 { 0 } else { ranges + 2 };
    writeln!(writer, "\n{}, strongest first:", counted(count, "transmitter"))?;
    for [id, power, range, receivers] in &rows {
        writeln!(writer, "  {id:ids$}  {power:powers$}  {range:ranges$}{receivers}")?;
    }
    if !rest.is_empty() {
        let power = power_text(problem, rest.iter().map(|&node| solution.power(node)).sum(), 6);
        writeln!(
            writer,
            "  and {} more with {power} together; JSON and CSV list every node",
            rest.len()
        )?;
    }
    Ok(())
}
