//! The edge lists of NetworkX: two nodes and a Python dictionary on each line.

use super::json::python;
use super::lines::content_lines;
use crate::error::Fault;
use crate::read::context::Context;
use crate::read::table::graph;
use crate::read::table::records::Records;
use mpb_core::{Network, message, option_as};
use std::collections::HashSet;

pub(super) fn is_recognised(text: &str) -> bool {
    content_lines(text).next().is_some_and(|(_, line)| {
        line.ends_with('}') && (line.contains("{'") || line.ends_with("{}"))
    })
}

pub(super) fn read(text: &str, context: &mut Context) -> Result<Network, Fault> {
    let mut edges = Vec::new();
    for (place, line) in content_lines(text) {
        let (ends, data) = line.split_at(line.find('{').unwrap_or(line.len()));
        let delimiter = ends.chars().next_back().unwrap_or(' ');
        let ends: Vec<&str> =
            ends.split(delimiter).map(str::trim).filter(|end| !end.is_empty()).collect();
        let [from, to] = ends[..] else {
            return Err(place.fault(
                "expected two nodes and a dictionary; write ids that hold spaces with \
                 delimiter=\",\"",
            ));
        };
        edges.push((place, from, to, python::parse(data, place)?));
    }
    let mut records = Records::default();
    for (place, from, to, data) in &edges {
        records.start(*place)?;
        records.add("from".into(), *from)?;
        records.add("to".into(), *to)?;
        records.add_members(data, "")?;
    }
    context.traits.push("a NetworkX edge list".to_owned());
    // The file does not say what kind of graph it is of, and NetworkX itself takes it as
    // undirected.
    let pairs: HashSet<_> = edges.iter().map(|edge| (edge.1, edge.2)).collect();
    let is_one_way = pairs.iter().all(|&(from, to)| from == to || !pairs.contains(&(to, from)));
    let undirected = is_one_way && context.options.format.is_none();
    if undirected && !context.options.undirected {
        context.note(message!(
            "no edge is listed both ways, so the graph is taken as undirected; {} takes it as \
             listed",
            option_as("format", "links")
        ));
    }
    graph::read(None, Some(records.into_table()?), undirected, context)
}
