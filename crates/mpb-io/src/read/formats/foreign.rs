//! Text formats that are not read, by name, with what to export instead.

use super::lines::content_lines;
use crate::error::Fault;
use crate::limits::SAMPLE_ROWS;

const AS_LINKS: &str = "list its links as CSV, with the header from,to,cost";
const AS_STEINER_LINKS: &str = "list its edges as from,to,cost, and give option `undirected` and \
    its terminals as option `destinations`";
const AS_NODES: &str = "save the nodes as JSON, or as CSV with the header id,x,y";

/// How a line at the top of a file begins, in lower case, what the file is then, and the remedy.
const SIGNATURES: [(&str, &str, &str); 12] = [
    ("33d32945", "a SteinLib instance", AS_STEINER_LINKS),
    ("section graph", "a SteinLib instance", AS_STEINER_LINKS),
    ("%%matrixmarket", "a Matrix Market file", AS_LINKS),
    ("*vertices", "a Pajek network", AS_LINKS),
    ("p sp ", "a DIMACS graph", AS_LINKS),
    ("p edge ", "a DIMACS graph", AS_LINKS),
    ("graph [", "a GML graph", "write it as GraphML"),
    ("digraph ", "a Graphviz graph", AS_LINKS),
    ("strict graph", "a Graphviz graph", AS_LINKS),
    ("%yaml", "YAML", AS_NODES),
    ("$gpgga,", "an NMEA track", "save the sites as GPX waypoints"),
    ("$gprmc,", "an NMEA track", "save the sites as GPX waypoints"),
];

fn refusal(what: &str, remedy: &str) -> Fault {
    Fault::new(format!("this is {what}, which is not read; {remedy}"))
}

fn top(text: &str) -> impl Iterator<Item = &str> + Clone {
    content_lines(text).map(|(_, line)| line).take(SAMPLE_ROWS)
}

/// For a file that says what it is, and that might pass for a table.
pub(super) fn by_signature(text: &str) -> Option<Fault> {
    let begins = |line: &str, start: &str| {
        line.get(..start.len()).is_some_and(|it| it.eq_ignore_ascii_case(start))
    };
    let (_, what, remedy) =
        SIGNATURES.iter().find(|(start, ..)| top(text).take(30).any(|line| begins(line, start)))?;
    Some(refusal(what, remedy))
}

/// For a file that is no table, and has the shape of another format.
pub(super) fn by_shape(text: &str) -> Option<Fault> {
    let is_yaml = |line: &str| {
        let is_key = |key: &str| !key.is_empty() && !key.contains([',', ';', '\t']);
        line == "---"
            || line == "-"
            || line.starts_with("- ")
            || line.strip_suffix(':').or(line.split_once(": ").map(|it| it.0)).is_some_and(is_key)
    };
    // Each line is a node's waypoints, as time, x, y.
    let is_waypoints = |line: &str| {
        let numbers: Option<Vec<f64>> =
            line.split_whitespace().take(999).map(|word| word.parse().ok()).collect();
        numbers.is_some_and(|numbers| {
            numbers.len() >= 6
                && numbers.len() % 3 == 0
                && numbers[0] == 0.0
                && numbers.iter().step_by(3).is_sorted()
        })
    };
    let is_event =
        |line: &str| line.split_whitespace().any(|word| ["CONN", "setdest", "-Nx"].contains(&word));
    if top(text).count() < 2 {
        None
    } else if top(text).all(is_yaml) {
        Some(refusal("YAML", AS_NODES))
    } else if top(text).all(is_waypoints) || top(text).any(is_event) {
        Some(refusal(
            "a mobility trace",
            "save the positions at one moment as CSV, with the header id,x,y",
        ))
    } else if top(text).next().is_some_and(|line| line.starts_with("graph")) {
        Some(refusal("a GML or Graphviz graph", "write it as GraphML"))
    } else {
        None
    }
}
