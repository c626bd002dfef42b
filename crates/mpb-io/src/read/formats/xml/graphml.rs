//! GraphML: nodes with positions, or edges with weights.

use super::document::{Document, Element, all, attribute, child_text, text};
use crate::error::Fault;
use crate::read::context::Context;
use crate::read::projection::System;
use crate::read::table::graph;
use crate::read::table::records::Records;
use mpb_core::Network;
use std::collections::HashMap;

const DRAWING: &str = "this is a yEd drawing, whose places are those of a picture and are not read; give the nodes \
     the properties x and y, or the edges a weight";

pub(super) fn read(document: &Document, context: &mut Context) -> Result<Network, Fault> {
    let root = document.root();
    if let Some(other) = all(root, "graph").nth(1).or_else(|| all(root, "hyperedge").next()) {
        return Err(document.place(other).fault("only one flat graph with plain edges is read"));
    }
    let keys = Keys::new(root);
    let (mut nodes, mut edges) = (Records::default(), Records::default());
    for node in all(root, "node") {
        nodes.start(document.place(node))?;
        nodes.add("id".into(), attribute(node, "id").unwrap_or(""))?;
        keys.add_data(&mut nodes, node)?;
    }
    let by_default = all(root, "graph").next().and_then(|graph| attribute(graph, "edgedefault"))
        == Some("undirected");
    let is_undirected =
        |edge| attribute(edge, "directed").map_or(by_default, |directed| directed == "false");
    let undirected = all(root, "edge").all(is_undirected);
    for edge in all(root, "edge") {
        let ends = ["source", "target"].map(|end| attribute(edge, end).unwrap_or(""));
        for [from, to] in [ends, [ends[1], ends[0]]]
            .into_iter()
            .take(1 + usize::from(is_undirected(edge) && !undirected))
        {
            edges.start(document.place(edge))?;
            edges.add("from".into(), from)?;
            edges.add("to".into(), to)?;
            keys.add_data(&mut edges, edge)?;
        }
    }
    context.traits.push("GraphML".to_owned());
    let graph = all(root, "graph").next();
    context.system = graph.and_then(|graph| keys.data(graph, "crs")).map(System::named);
    let [nodes, edges] = [nodes, edges]
        .map(|records| (!records.is_empty()).then(|| records.into_table()).transpose());
    let read = graph::read(nodes?, edges?, undirected, context);
    let is_drawing = all(root, "key").any(|key| attribute(key, "yfiles.type").is_some());
    read.map_err(|fault| if is_drawing { fault.with(DRAWING) } else { fault })
}

/// The declared kinds of data.
struct Keys<'d> {
    names: HashMap<&'d str, &'d str>,
    /// A key, what it is for, and its default.
    defaults: Vec<(&'d str, &'d str, &'d str)>,
}

impl<'d> Keys<'d> {
    fn new(root: Element<'d, '_>) -> Self {
        let (mut names, mut defaults) = (HashMap::new(), Vec::new());
        for key in all(root, "key") {
            let id = attribute(key, "id").unwrap_or("");
            names.insert(id, attribute(key, "attr.name").unwrap_or(id));
            defaults.extend(
                child_text(key, "default")
                    .map(|value| (id, attribute(key, "for").unwrap_or("all"), value)),
            );
        }
        Self { names, defaults }
    }

    /// The data of this `name` that `element` has, if it is not empty.
    fn data(&self, element: Element<'d, '_>, name: &str) -> Option<&'d str> {
        let has_name = |key: &str| self.names.get(key).unwrap_or(&key).eq_ignore_ascii_case(name);
        let data = element.children().find(|&data| attribute(data, "key").is_some_and(has_name))?;
        Some(text(data)).filter(|text| !text.is_empty())
    }

    fn add_data(&self, records: &mut Records<'d>, element: Element<'d, '_>) -> Result<(), Fault> {
        let own: HashMap<&str, &str> = element
            .children()
            .filter_map(|data| Some((attribute(data, "key")?, text(data))))
            .collect();
        let given =
            element.children().filter_map(|data| Some((attribute(data, "key")?, text(data))));
        let applies = |&&(key, kind, _): &&(&str, &str, &str)| {
            ["all", element.tag_name().name()].contains(&kind) && !own.contains_key(key)
        };
        for (key, value) in
            given.chain(self.defaults.iter().filter(applies).map(|&(key, _, value)| (key, value)))
        {
            let name = self.names.get(key).copied().unwrap_or(key);
            // The element's own attributes say which node or edge it is.
            let is_taken =
                ["id", "from", "to"].iter().any(|taken| name.eq_ignore_ascii_case(taken));
            records.add(
                if is_taken { format!("data {name} value").into() } else { name.into() },
                value,
            )?;
        }
        Ok(())
    }
}
