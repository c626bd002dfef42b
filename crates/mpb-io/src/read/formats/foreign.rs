//! Text formats that are not read, by name, with what to export instead.

use super::lines::content_lines;
use crate::error::Fault;
use crate::limits::SAMPLE_ROWS;

const AS_LINKS: &str = "list its links as CSV, with the header from,to,cost";
const AS_STEINER_LINKS: &str = "list its edges as from,to,cost, and give option `undirected` and \
    its terminals as option `destinations`";
const AS_NODES: &str = "save the nodes as JSON, or as CSV with the header id,x,y";
const AS_NODES_OR_LINKS: &str = "save the network as CSV, with the header id,x,y or from,to,cost";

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
    let lines: Vec<&str> = top(text).take(30).collect();
    let (_, what, remedy) = SIGNATURES.iter().find(|(start, ..)| has_line(&lines, &[start]))?;
    Some(refusal(what, remedy))
}

/// Whether the lines at the top of a file, of which there are two or more, have some shape.
type Shape = fn(&[&str]) -> bool;

/// Each shape, what the file is then, and the remedy.
const SHAPES: [(Shape, &str, &str); 11] = [
    (is_omnet_configuration, "an OMNeT++ configuration", AS_NODES),
    (
        is_castalia_map,
        "a Castalia path-loss map",
        "list its links as CSV, with the header from,to,loss_db",
    ),
    (is_yaml, "YAML", AS_NODES),
    (
        is_mobility_trace,
        "a mobility trace",
        "save the positions at one moment as CSV, with the header id,x,y",
    ),
    (is_counted_graph, "a graph in the layout of the OR-Library", AS_STEINER_LINKS),
    (|lines| lines[0].starts_with("graph"), "a GML or Graphviz graph", "write it as GraphML"),
    (
        |lines| has_line(lines, &["cust no."]),
        "a Solomon routing instance",
        "option `skip_lines` can pass over all up to the first customer, with option `columns: id,x,y`",
    ),
    (
        |lines| has_line(lines, &["insert into ", "create table "]),
        "an SQL dump",
        "export the table as CSV",
    ),
    (|lines| has_line(lines, &["param "]), "AMPL or MathProg data", AS_NODES_OR_LINKS),
    (|lines| has_line(lines, &["subject to", "endata"]), "a model for a solver", AS_NODES_OR_LINKS),
    (
        |lines| has_line(lines, &["ncols "]),
        "an ESRI elevation grid",
        "give the sites as CSV, with the header id,x,y,z",
    ),
];

/// For a file that is no table, and has the shape of another format.
pub(super) fn by_shape(text: &str) -> Option<Fault> {
    let lines: Vec<&str> = top(text).collect();
    let (_, what, remedy) = SHAPES.iter().find(|(fits, ..)| lines.len() > 1 && fits(&lines))?;
    Some(refusal(what, remedy))
}

/// Whether one of the `lines` begins with one of the `starts`, which are in lower case.
fn has_line(lines: &[&str], starts: &[&str]) -> bool {
    let begins = |line: &str, start: &str| {
        line.get(..start.len()).is_some_and(|it| it.eq_ignore_ascii_case(start))
    };
    lines.iter().any(|line| starts.iter().any(|start| begins(line, start)))
}

fn is_omnet_configuration(lines: &[&str]) -> bool {
    let has_section = has_line(lines, &["[general]", "[config "]);
    let sets_modules = |line: &&str| line.contains('=') && line.contains("*.");
    has_section && has_line(lines, &["network", "sim-time-limit"]) || lines.iter().any(sets_modules)
}

/// Each line is as `0>1:73,2:84`.
fn is_castalia_map(lines: &[&str]) -> bool {
    let is_of_sender = |line: &&str| {
        let parts = line.split_once('>');
        parts.is_some_and(|(sender, losses)| sender.parse::<u32>().is_ok() && losses.contains(':'))
    };
    lines.iter().all(is_of_sender)
}

fn is_yaml(lines: &[&str]) -> bool {
    let is_key = |key: &str| !key.is_empty() && !key.contains([',', ';', '\t']);
    lines.iter().all(|&line| {
        let key = line.strip_suffix(':').or(line.split_once(": ").map(|it| it.0));
        line == "---" || line == "-" || line.starts_with("- ") || key.is_some_and(is_key)
    })
}

fn is_mobility_trace(lines: &[&str]) -> bool {
    // The line is a node's waypoints, as time, x, y.
    let is_waypoints = |line: &&str| {
        let numbers = numbers_in(line);
        let times = numbers.iter().step_by(3);
        numbers.len() >= 6
            && numbers.len().is_multiple_of(3)
            && numbers[0] == 0.0
            && times.is_sorted()
    };
    let is_event = |line: &&str| {
        line.split_whitespace().any(|word| ["CONN", "setdest", "-Nx"].contains(&word))
    };
    lines.iter().all(is_waypoints) || lines.iter().any(is_event)
}

/// The first line counts the nodes and the edges, and each edge follows as two nodes and a cost.
fn is_counted_graph(lines: &[&str]) -> bool {
    let [nodes, edges] = numbers_in(lines[0])[..] else { return false };
    let is_node = |number: f64| number.fract() == 0.0 && (0.0..=nodes).contains(&number);
    let is_edge =
        |line: &&str| matches!(numbers_in(line)[..], [a, b, _] if is_node(a) && is_node(b));
    let listed = lines[1..].iter().take_while(|line| is_edge(line)).count();
    listed > 0 && listed as f64 >= edges.min(SAMPLE_ROWS as f64 - 1.0)
}

/// The numbers on `line`, or none if it has anything else.
fn numbers_in(line: &str) -> Vec<f64> {
    let words = line.split_whitespace().take(999);
    words.map(|word| word.parse().ok()).collect::<Option<_>>().unwrap_or_default()
}
