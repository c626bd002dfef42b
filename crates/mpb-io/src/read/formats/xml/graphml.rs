//! GraphML: nodes with positions, or edges with weights.

use super::document::Element;
use crate::error::Fault;
use crate::read::context::Context;
use crate::read::table::graph;
use crate::read::table::records::Records;
use mpb_core::Network;
use std::collections::{HashMap, HashSet};

const DRAWING: &str = "this is a yEd drawing, whose places are those of a picture and are not \
                       read; give the nodes the properties x and y, or the edges a weight";

pub(super) fn read(root: Element, context: &mut Context) -> Result<Network, Fault> {
    if let Some(other) = root.all("graph").nth(1).or_else(|| root.first("hyperedge")) {
        return Err(other.place().fault("only one flat graph with plain edges is read"));
    }
    let keys = Keys::new(root);
    let mut nodes = Records::default();
    for node in root.all("node") {
        nodes.start(node.place())?;
        nodes.add("id".into(), node.attribute("id").unwrap_or(""))?;
        keys.add_data(&mut nodes, node)?;
    }
    let graph = root.first("graph");
    let by_default = graph.and_then(|graph| graph.attribute("edgedefault")) == Some("undirected");
    let is_undirected =
        |edge: Element| edge.attribute("directed").map_or(by_default, |it| it == "false");
    let are_all_undirected = root.all("edge").all(is_undirected);
    let mut edges = Records::default();
    for edge in root.all("edge") {
        let mut add = |from, to| {
            edges.start(edge.place())?;
            edges.add("from".into(), edge.attribute(from).unwrap_or(""))?;
            edges.add("to".into(), edge.attribute(to).unwrap_or(""))?;
            keys.add_data(&mut edges, edge)
        };
        add("source", "target")?;
        if is_undirected(edge) && !are_all_undirected {
            add("target", "source")?;
        }
    }
    context.traits.push("GraphML".to_owned());
    context.system =
        graph.and_then(|graph| keys.data(graph, "crs")).map(|crs| context.system_named(crs));
    let nodes = nodes.into_table_if_any()?;
    let edges = edges.into_table_if_any()?;
    let read = graph::read(nodes, edges, are_all_undirected, context);
    let is_drawing = root.all("key").any(|key| key.attribute("yfiles.type").is_some());
    read.map_err(|fault| if is_drawing { fault.with(DRAWING) } else { fault })
}

/// The declared kinds of data.
struct Keys<'d> {
    names: HashMap<&'d str, &'d str>,
    /// A key, what it is for, and its default.
    defaults: Vec<(&'d str, &'d str, &'d str)>,
}

impl<'d> Keys<'d> {
    fn new(root: Element<'d>) -> Self {
        let mut names = HashMap::new();
        let mut defaults = Vec::new();
        for key in root.all("key") {
            let id = key.attribute("id").unwrap_or("");
            names.insert(id, key.attribute("attr.name").unwrap_or(id));
            if let Some(value) = key.child_text("default") {
                defaults.push((id, key.attribute("for").unwrap_or("all"), value));
            }
        }
        Self { names, defaults }
    }

    fn name(&self, key: &'d str) -> &'d str {
        self.names.get(key).copied().unwrap_or(key)
    }

    /// The data of this `name` that `element` has, if it is not empty.
    fn data(&self, element: Element<'d>, name: &str) -> Option<&'d str> {
        let mut data = own_data(element);
        let (_, text) = data.find(|(key, _)| self.name(key).eq_ignore_ascii_case(name))?;
        Some(text).filter(|text| !text.is_empty())
    }

    fn add_data(&self, records: &mut Records<'d>, element: Element<'d>) -> Result<(), Fault> {
        let mut data: Vec<(&str, &str)> = own_data(element).collect();
        let own_keys: HashSet<&str> = data.iter().map(|&(key, _)| key).collect();
        for &(key, kind, value) in &self.defaults {
            if (kind == "all" || kind == element.name()) && !own_keys.contains(key) {
                data.push((key, value));
            }
        }
        for (key, value) in data {
            let name = self.name(key);
            // The element's own attributes say which node or edge it is.
            let is_taken = ["id", "from", "to"].iter().any(|it| name.eq_ignore_ascii_case(it));
            let column = if is_taken { format!("data {name} value").into() } else { name.into() };
            records.add(column, value)?;
        }
        Ok(())
    }
}

/// Each key that `element` has data for, and that data.
fn own_data(element: Element<'_>) -> impl Iterator<Item = (&str, &str)> {
    element.children().filter_map(|data| Some((data.attribute("key")?, data.text())))
}
