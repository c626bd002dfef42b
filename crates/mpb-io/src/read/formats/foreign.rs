//! Text formats that are not read, by name, with what to export instead.

use super::lines::content_lines;
use crate::error::Fault;
use crate::limits::SAMPLE_ROWS;
use mpb_core::{Message, message, option, option_as};

const AS_LINKS: &str = "list its links as CSV, with the header from,to,cost";
const AS_NODES: &str = "save the nodes as JSON, or as CSV with the header id,x,y";

/// For a file that says what it is, and that might pass for a table.
pub(super) fn by_signature(text: &str) -> Option<Fault> {
    let lines = top(text);
    let has = |starts: &[&str]| has_line(&lines, starts);
    if has(&["33d32945", "section graph"]) {
        refusal("a SteinLib instance", as_steiner_links())
    } else if has(&["%%matrixmarket"]) {
        refusal("a Matrix Market file", AS_LINKS)
    } else if has(&["*vertices"]) {
        refusal("a Pajek network", AS_LINKS)
    } else if has(&["p sp ", "p edge "]) {
        refusal("a DIMACS graph", AS_LINKS)
    } else if has(&["graph [", "graph {", "digraph ", "strict graph"]) {
        refusal("a GML or Graphviz graph", "write it as GraphML")
    } else if has(&["set ns [new simulator]"]) {
        refusal("an ns-2 script that places no node", AS_NODES)
    } else if has(&["$gpgga,", "$gprmc,"]) {
        refusal("an NMEA track", "save the sites as GPX waypoints")
    } else {
        None
    }
}

/// For a file that is no table, and has the shape of another format.
pub(super) fn by_shape(text: &str) -> Option<Fault> {
    let lines = top(text);
    if lines.len() < 2 {
        None
    } else if has_line(&lines, &["[general]", "[config ", "*.", "**."]) {
        refusal("an OMNeT++ configuration", AS_NODES)
    } else if lines.iter().all(|line| is_castalia_line(line)) {
        let remedy = "list its links as CSV, with the header from,to,loss_db";
        refusal("a Castalia path-loss map", remedy)
    } else if lines.iter().all(|line| is_yaml_line(line)) {
        refusal("YAML", AS_NODES)
    } else if lines.iter().all(|line| is_waypoints(line)) {
        let remedy = "save the positions at one moment as CSV, with the header id,x,y";
        refusal("a mobility trace", remedy)
    } else if is_counted_graph(&lines) {
        refusal("a graph in the layout of the OR-Library", as_steiner_links())
    } else if has_line(&lines, &["cust no."]) {
        let remedy = message!(
            "{} can pass over all up to the first customer, with {}",
            option("skip_lines"),
            option_as("columns", "id,x,y")
        );
        refusal("a Solomon routing instance", remedy)
    } else {
        None
    }
}

fn refusal(what: &str, remedy: impl Into<Message>) -> Option<Fault> {
    Some(Fault::new(message!("this is {what}, which is not read; {}", remedy)))
}

fn as_steiner_links() -> Message {
    message!(
        "list its edges as from,to,cost, and give {} and its terminals as {}",
        option("undirected"),
        option("destinations")
    )
}

fn top(text: &str) -> Vec<&str> {
    content_lines(text).map(|(_, line)| line).take(SAMPLE_ROWS).collect()
}

/// Whether one of the `lines` begins with one of the `starts`, in any case.
fn has_line(lines: &[&str], starts: &[&str]) -> bool {
    let begins = |line: &str, start: &str| {
        line.get(..start.len()).is_some_and(|own| own.eq_ignore_ascii_case(start))
    };
    lines.iter().any(|line| starts.iter().any(|start| begins(line, start)))
}

/// As in `0>1:73,2:84`.
fn is_castalia_line(line: &str) -> bool {
    let parts = line.split_once('>');
    parts.is_some_and(|(sender, losses)| sender.parse::<u32>().is_ok() && losses.contains(':'))
}

fn is_yaml_line(line: &str) -> bool {
    let key = line.strip_suffix(':').or(line.split_once(": ").map(|(key, _)| key));
    let has_key = key.is_some_and(|key| !key.is_empty() && !key.contains([',', ';', '\t']));
    has_key || line == "---" || line == "-" || line.starts_with("- ") || line.starts_with("%YAML")
}

/// A node's path as time, x and y at each turn, from time 0.
fn is_waypoints(line: &str) -> bool {
    let numbers = numbers_in(line);
    let times = numbers.iter().step_by(3);
    numbers.len() >= 6 && numbers.len().is_multiple_of(3) && numbers[0] == 0.0 && times.is_sorted()
}

/// The first line counts the nodes and the edges, and each edge follows as two nodes and a cost.
fn is_counted_graph(lines: &[&str]) -> bool {
    let [nodes, edges] = numbers_in(lines[0])[..] else { return false };
    let is_node = |number: f64| number.fract() == 0.0 && (0.0..=nodes).contains(&number);
    let is_edge = |line| matches!(numbers_in(line)[..], [a, b, _] if is_node(a) && is_node(b));
    let listed = lines[1..].iter().take_while(|line| is_edge(line)).count();
    listed > 0 && listed as f64 >= edges.min(SAMPLE_ROWS as f64 - 1.0)
}

/// The first few numbers on `line`, or none if it has anything else.
fn numbers_in(line: &str) -> Vec<f64> {
    let words = line.split_whitespace().take(12);
    words.map(|word| word.parse().ok()).collect::<Option<_>>().unwrap_or_default()
}
