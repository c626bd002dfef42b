//! A file that lists both nodes and links, as node-link JSON and GraphML do.

use super::cells::{Row, Table};
use super::ids;
use super::relays;
use super::request::Request;
use super::role::{Role, recognise, recognise_any};
use crate::error::Fault;
use crate::read::context::Context;
use crate::read::options::{Format, ReadOptions};
use mpb_core::{Network, message, option, option_as};
use std::collections::HashSet;

/// Reads the `nodes` by their positions if they have any, and otherwise by the `links`, which work
/// both ways if they are `undirected`.
pub(in crate::read) fn read(
    mut nodes: Option<Table>,
    mut links: Option<Table>,
    undirected: bool,
    context: &mut Context,
) -> Result<Network, Fault> {
    let request = Request::parse(context.options)?;
    if let Some(nodes) = &mut nodes {
        take_names_for_ids(nodes, links.as_mut(), context);
    }
    let has_positions =
        nodes.iter().flat_map(|nodes| &nodes.header).any(|header| request.is_header(header));
    let takes_positions = has_positions && context.options.format != Some(Format::Links);
    if let Some(nodes) = nodes.take_if(|_| takes_positions || links.is_none()) {
        if links.is_some() {
            context.note(message!(
                "the links are not used, as the nodes have positions; {} uses them",
                option_as("format", "links")
            ));
        }
        return nodes.into_network(context);
    }
    let Some(mut links) = links else { return Err(Fault::new("the file holds no nodes or links")) };
    let ids = match nodes {
        Some(nodes) => node_ids(&nodes, context)?,
        None => Vec::new(),
    };
    name_the_ends(&mut links, &ids, context);
    let options = ReadOptions {
        undirected: undirected || context.options.undirected,
        ..context.options.clone()
    };
    let mut inner = context.nested(&options);
    let network = links.into_network_of(ids, &mut inner)?;
    context.absorb(inner);
    Ok(network)
}

fn node_ids(nodes: &Table, context: &Context) -> Result<Vec<String>, Fault> {
    let is_attribute = |name: &&str| {
        let role = recognise_any(name);
        match role.filter(|role| role.is_attribute()) {
            None | Some(Role::Battery | Role::Radio) => false,
            Some(Role::Device) => nodes.rows.iter().flat_map(Row::texts).any(relays::is_mute),
            Some(role) => !role.is_equipment() || context.has_radio(),
        }
    };
    let has_own_sites = context.sites.is_some();
    for name in nodes.names().filter(is_attribute).filter(|_| !has_own_sites) {
        let is_ignored = |item: &&String| item.eq_ignore_ascii_case(name);
        if let Some(item) = context.options.ignore.iter().flatten().find(is_ignored) {
            context.ignored.borrow_mut().push(item.clone());
            continue;
        }
        context.refuse(Fault::new(message!(
            "the nodes' {name} is not used beside links; give it in a table of sites and this file \
             as {}, or give {}",
            option("links"),
            option_as("ignore", name)
        )))?;
    }
    let columns: Vec<usize> = ["id", "name"]
        .iter()
        .filter_map(|wanted| nodes.names().position(|name| name.eq_ignore_ascii_case(wanted)))
        .collect();
    if columns.is_empty() {
        return Ok((0..nodes.rows.len()).map(|at| at.to_string()).collect());
    }
    let mut ids = Vec::new();
    for row in &nodes.rows {
        let id = columns.iter().map(|&column| row.cell(column)).find(|id| !id.is_empty());
        ids.push(id.ok_or_else(|| row.place.fault("the node has no id"))?.to_owned());
    }
    Ok(ids)
}

/// igraph calls its nodes n0, n1 and so on, and keeps the user's names as data.
fn take_names_for_ids(nodes: &mut Table, links: Option<&mut Table>, context: &mut Context) {
    let column_called = |wanted: &str| nodes.names().position(|name| name == wanted);
    let (Some(id), Some(name)) = (column_called("id"), column_called("name")) else { return };
    let are_made_up = nodes.column(id).enumerate().all(|(at, id)| id == format!("n{at}"));
    if !are_made_up || ids::flaw_in(nodes, name).is_some() {
        return;
    }
    for row in &mut nodes.rows {
        context.aliases.insert(row.cell(id).to_owned(), row.cell(name).to_owned());
        row.cells[id] = row.cells[name].clone();
    }
    context.traits.push("the nodes' names as ids".to_owned());
    let Some(links) = links else { return };
    for end in end_columns(links) {
        for cell in links.rows.iter_mut().filter_map(|row| row.cells.get_mut(end)) {
            if let Some(name) = context.aliases.get(&**cell) {
                *cell = name.clone().into();
            }
        }
    }
}

fn end_columns(links: &Table) -> Vec<usize> {
    let is_end = |name: &str| matches!(recognise(name), Some((Role::From | Role::To, _)));
    links.names().enumerate().filter(|(_, name)| is_end(name)).map(|(column, _)| column).collect()
}

/// D3 and early NetworkX give a link's ends as places in the list of nodes.
fn name_the_ends(links: &mut Table, ids: &[String], context: &mut Context) {
    let ends = end_columns(links);
    let known: HashSet<&str> = ids.iter().map(String::as_str).collect();
    let id_at = |cell: &str| ids.get(cell.parse::<usize>().ok()?);
    let cells = || ends.iter().flat_map(|&end| links.column(end));
    if cells().all(|cell| id_at(cell).is_some()) && !cells().all(|cell| known.contains(cell)) {
        context.traits.push("links by the nodes' places in their list".to_owned());
        for row in &mut links.rows {
            for &end in &ends {
                row.cells[end] = id_at(&row.cells[end]).cloned().unwrap_or_default().into();
            }
        }
    }
}
