//! A file of sites, and another of the links between them.

use super::options::{Format, ReadOptions};
use super::table::links::stranger;
use super::table::power_unit::has_own_sensitivities;
use super::table::request::columns_for;
use super::{Context, Reading, parse};
use crate::error::{Fault, ReadError};
use crate::wording::{counted, listed, printable};
use crate::{milliwatts, text};
use mpb_core::{Network, Node, PowerUnit, message, option};
use std::path::Path;

const IDS_LISTED: usize = 10;

/// The options that are for the file of sites.
pub(super) fn options_for_sites(options: &ReadOptions) -> ReadOptions {
    ReadOptions {
        format: options.format.or(Some(Format::Positions)),
        columns: options.columns.as_deref().and_then(|columns| columns_for(columns, false)),
        zeros: None,
        undirected: false,
        repeats: None,
        measured_at: None,
        min_pdr: None,
        ..options.clone()
    }
}

fn options_for_links(options: &ReadOptions, sites: &Network) -> ReadOptions {
    // Links in dB are read at one sensitivity, and then moved to each receiver's own.
    let own = || sites.nodes().map(|node| sites.equipment(node).sensitivity);
    let first_own = own().next().flatten().filter(|_| own().all(|dbm| dbm.is_some()));
    ReadOptions {
        format: Some(Format::Links),
        columns: options.columns.as_deref().and_then(|columns| columns_for(columns, true)),
        sensitivity: options.sensitivity.or(first_own),
        delimiter: None,
        skip_lines: 0,
        sheet: None,
        links: None,
        ..options.clone()
    }
}

/// The `sites` with the links in the file at `path`.
pub(super) fn with_links(
    mut sites: Reading,
    path: &Path,
    whole: &Context,
) -> Result<Reading, ReadError> {
    let name = text::display_name(path);
    let options = options_for_links(whole.options, &sites.network);
    let mut context = whole.nested(&options);
    context.sites = Some(&sites.network);
    let linked = join(&sites.network, path, &mut context).map_err(|fault| fault.in_file(&name))?;
    let Context { mut traits, notes, .. } = context;
    traits.reverse();
    sites.summary += &printable(&format!("; {name}: {}", traits.join("; ")));
    sites.notes.extend(notes.into_iter().map(|note| message!("{}: {}", printable(&name), note)));
    sites.files.push(path.to_owned());
    Ok(Reading { network: linked, ..sites })
}

fn join(sites: &Network, path: &Path, context: &mut Context) -> Result<Network, Fault> {
    let mut links = read_links(&text::load(path)?, context)?;
    if sites.unit() == PowerUnit::Milliwatt && links.unit() != PowerUnit::Milliwatt {
        return Err(Fault::new(
            "the sites have radios or powers in dBm, so the links need a column of loss, gain or \
             rssi in dB, or of cost_mw",
        ));
    }
    check_ids(sites, &links, context)?;
    if links.nodes().any(|node| has_attributes(&links, node)) {
        let cause = "what it says of nodes belongs in the table of sites";
        context.refuse(Fault::new(message!("{cause}, or in {}", option("ignore"))))?;
    }
    if let Some(read_at) = context.options.sensitivity.filter(|_| context.has_decibels) {
        links = at_own_sensitivities(links, sites, read_at)?;
    }
    sites.clone().with_links_of(&links).map_err(|error| Fault::new(error.to_string()))
}

/// Reads a list of links, or else a matrix.
fn read_links(bytes: &[u8], context: &mut Context) -> Result<Network, Fault> {
    let fault = match parse(bytes, context) {
        Ok(links) => return Ok(links),
        Err(fault) => fault,
    };
    let options = ReadOptions { format: None, ..context.options.clone() };
    let mut as_matrix = context.nested(&options);
    let matrix = parse(bytes, &mut as_matrix);
    if !as_matrix.has_matrix && !matrix.as_ref().is_ok_and(|it| it.positions().is_none()) {
        return Err(fault);
    }
    context.traits = as_matrix.traits;
    context.notes = as_matrix.notes;
    matrix
}

/// Refuses links to nodes that are not sites, and notes the sites that have none.
fn check_ids(sites: &Network, links: &Network, context: &mut Context) -> Result<(), Fault> {
    let strangers = ids_lacking_in(sites, links);
    if let Some(id) = strangers.iter().find(|id| context.is_stranger(id)) {
        return Err(Fault::new(stranger(id)));
    }
    for (ids, fate) in [
        (strangers, "not among the sites, and left out"),
        (ids_lacking_in(links, sites), "among the sites, but with no link"),
    ] {
        if !ids.is_empty() {
            let count = counted(ids.len(), "node");
            context.note(format!("{count} {fate}: {}", listed(ids.iter(), IDS_LISTED)));
        }
    }
    Ok(())
}

/// The ids of `other` that `network` does not have.
fn ids_lacking_in<'n>(network: &Network, other: &'n Network) -> Vec<&'n str> {
    other.nodes().map(|node| other.id(node)).filter(|id| network.find(id).is_none()).collect()
}

fn has_attributes(network: &Network, node: Node) -> bool {
    network.cap(node).is_some()
        || network.has_cost_factors()
        || network.batteries().is_some()
        || network.never_relays(node)
}

/// `links`, which were read at the sensitivity `read_at`, at that of each receiver.
fn at_own_sensitivities(links: Network, sites: &Network, read_at: f64) -> Result<Network, Fault> {
    if !has_own_sensitivities(sites) {
        return Ok(links);
    }
    let own = |node| sites.equipment(sites.find(links.id(node))?).sensitivity;
    let ratio = |node| own(node).map_or(1.0, |dbm| milliwatts(dbm - read_at));
    let ratios: Vec<f64> = links.nodes().map(ratio).collect();
    let ids = links.nodes().map(|node| links.id(node).to_owned()).collect();
    let moved = links.listed_links().map(|(from, to, cost)| (from, to, cost * ratios[to]));
    let moved = Network::from_links(ids, moved).map_err(|error| Fault::new(error.to_string()))?;
    Ok(moved.with_unit(links.unit()).with_path_losses(links.has_path_losses()))
}
