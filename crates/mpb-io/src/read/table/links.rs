//! A table with a row for each link.

use super::cells::{Row, Table};
use super::columns::Columns;
use super::figures::Reader;
use super::link_values::LinkValues;
use super::repeats::{self, Measurement};
use super::role::Role;
use super::{attributes, bearing, ids, packets};
use crate::error::{Fault, quoted};
use crate::read::context::Context;
use crate::read::costs;
use crate::read::options::{Decimal, Zeros};
use crate::wording::counted;
use mpb_core::{Message, Network, Node, PowerUnit, canonical_id, message, option, option_as};
use std::collections::{HashMap, HashSet};

const DEFAULT_MIN_PDR: f64 = 0.9;
/// The addresses by which Meshtastic, IEEE 802.15.4, Ethernet and IP send to everyone.
const BROADCAST_ADDRESSES: [&str; 13] = [
    "^all",
    "!ffffffff",
    "ffffffff",
    "0xffffffff",
    "4294967295",
    "ffff",
    "0xffff",
    "65535",
    "ff:ff:ff:ff:ff:ff",
    "ff-ff-ff-ff-ff-ff",
    "255.255.255.255",
    "ff02::1",
    "broadcast",
];

/// Nodes are in the order of `known`, then of first appearance.
pub(super) fn read(
    table: &Table,
    columns: &Columns,
    known: Vec<String>,
    context: &mut Context,
) -> Result<Network, Fault> {
    table.refuse_totals(columns, Role::From)?;
    // Nothing in a damaged packet can be trusted, not even its ids.
    let are_whole =
        packets::are_whole(&mut Reader { table, columns, mark: Decimal::Point, context })?;
    let damaged = are_whole.iter().filter(|&&is_whole| is_whole == Some(false)).count();
    if damaged == table.rows.len() {
        return Err(Fault::new("by its CRC, every packet is damaged"));
    }
    let whole_packets;
    let mut table = table;
    if damaged > 0 {
        context.note(format!("left out {} whose CRC failed", counted(damaged, "row")));
        whole_packets = table.only(|row| are_whole[row] != Some(false));
        table = &whole_packets;
    }
    let values = LinkValues::read(table, columns, context)?;
    let [from, to] = [Role::From, Role::To].map(|role| columns.get(role).expect("links have ends"));
    let (ids, mut links) = measurements(table, [from, to], known, &values.by_row, context)?;
    repeats::combine(&mut links, context);
    drop_unreliable(&mut links, &values.shares_lost, table, context)?;
    for link in &mut links {
        link.2 = values.cost(link.2);
    }
    let count = counted(links.len(), "link");
    let ends = format!("{} -> {}", table.name(from), table.name(to));
    context.traits.push(format!("{count} ({ends}); {}", values.meaning));
    let made = costs::from_links(ids, &links, Zeros::Free, |at| table.rows[at].place, context);
    let mut network = made.map_err(|fault| match repeats::has_conflict(&links, context) {
        true => fault.with(message!(
            "{}, mean, worst or best combines measurements",
            option_as("repeats", "median")
        )),
        false => fault,
    })?;
    if values.is_in_milliwatts {
        network = network.with_unit(PowerUnit::Milliwatt);
    }
    network = network.with_path_losses(values.are_path_losses);
    let reader = &mut Reader { table, columns, mark: values.mark, context };
    let network = attributes::add_to(network, &|row| links[row].0, reader)?;
    bearing::settle(table, columns, context)?;
    Ok(network)
}

/// The ids, and each row's link with its value.
fn measurements(
    table: &Table,
    [from, to]: [usize; 2],
    mut ids: Vec<String>,
    values: &[f64],
    context: &mut Context,
) -> Result<(Vec<String>, Vec<Measurement>), Fault> {
    let mut values = values.to_vec();
    let everyone = broadcast_addresses(table, [from, to], &ids, context);
    let is_to_everyone = |row: &Row| everyone.contains(&row.cell(to));
    let what = "whose receiver is a broadcast address";
    packets::drop_rows(&mut values, table, what, |_, row| is_to_everyone(row), context);
    let keyed = |(at, id): (usize, &String)| (canonical_id(id).into_owned(), Node::new(at));
    let mut nodes: HashMap<String, Node> = ids.iter().enumerate().map(keyed).collect();
    let mut links = Vec::with_capacity(table.rows.len());
    for (row, value) in table.rows.iter().zip(values) {
        let mut node = |column| {
            let id = ids::plain(row.cell(column), context);
            if let Some(&node) = nodes.get(&*canonical_id(&id)) {
                return Ok(node);
            }
            let whole = ids::without_zeros(&id);
            if id.is_empty() {
                return Err(row.place.fault(format!("{} is missing", table.name(column))));
            } else if context.is_stranger(&id) && context.is_stranger(whole) {
                return Err(row.place.fault(stranger(&id)));
            }
            // One column may have its ids as floats, and the other not.
            let alias = context.aliases.get(&*id).map_or(whole, String::as_str);
            let same = nodes.get(alias).or_else(|| nodes.get(context.aliases.get(whole)?));
            let node = same.copied().filter(|_| context.amends()).unwrap_or(Node::new(ids.len()));
            if node.index() == ids.len() {
                let of_site = context.sites.and_then(|sites| Some(sites.id(sites.find(whole)?)));
                ids.push(of_site.filter(|_| context.is_stranger(&id)).unwrap_or(&id).to_owned());
            }
            if whole != id {
                context.aliases.insert(whole.to_owned(), ids[node.index()].clone());
            }
            nodes.insert(canonical_id(&id).into_owned(), node);
            Ok(node)
        };
        let sender = node(from)?;
        links.push((sender, if is_to_everyone(row) { sender } else { node(to)? }, value));
    }
    note_oddities(&links, table, context);
    Ok((ids, links))
}

/// The receivers that have the address of everyone, never send, and are not listed as nodes.
fn broadcast_addresses<'t>(
    table: &'t Table,
    [from, to]: [usize; 2],
    known: &[String],
    context: &Context,
) -> Vec<&'t str> {
    let is_address = |id: &&str| BROADCAST_ADDRESSES.iter().any(|it| id.eq_ignore_ascii_case(it));
    let addresses: HashSet<&str> = table.column(to).filter(is_address).collect();
    let is_a_node = |id: &str| {
        // Where nodes are numbered, 65535 is one among others.
        let is_numbered = id == "65535" && table.column(to).any(|other| other == "65534");
        is_numbered || known.iter().any(|it| it == id) || table.column(from).any(|it| it == id)
    };
    let is_of_everyone = |id: &&str| !is_a_node(id) && !context.options.as_is && context.amends();
    addresses.into_iter().filter(is_of_everyone).collect()
}

/// Drops the links that delivered too few of their packets, by the rule of `--repeats`.
fn drop_unreliable(
    links: &mut [Measurement],
    shares_lost: &[f64],
    table: &Table,
    context: &mut Context,
) -> Result<(), Fault> {
    if shares_lost.is_empty() && context.options.min_pdr.is_some() {
        let cause = message!("{} needs a column of delivery, such as pdr", option("min_pdr"));
        return Err(Fault::new(cause));
    } else if shares_lost.is_empty() {
        return Ok(());
    }
    let least = context.options.min_pdr.unwrap_or(DEFAULT_MIN_PDR);
    context.settled.borrow_mut().min_pdr = Some(least);
    let mut lost: Vec<Measurement> =
        links.iter().zip(shares_lost).map(|(&(from, to, _), &lost)| (from, to, lost)).collect();
    repeats::combine(&mut lost, &mut context.nested(context.options));
    let options = context.options;
    let link = |measurement: &Measurement| repeats::link_of(measurement, options);
    let is_unreliable = |&&(_, _, lost): &&Measurement| 1.0 - lost < least - 1e-9;
    let unreliable: HashSet<(Node, Node)> = lost.iter().filter(is_unreliable).map(link).collect();
    let mut values: Vec<f64> = links.iter().map(|&(_, _, value)| value).collect();
    let what = format!("of links that delivered less than {least} of their packets");
    packets::drop_rows(
        &mut values,
        table,
        &what,
        |at, _| unreliable.contains(&link(&links[at])),
        context,
    );
    for (link, value) in links.iter_mut().zip(values) {
        link.2 = value;
    }
    Ok(())
}

fn note_oddities(links: &[Measurement], table: &Table, context: &mut Context) {
    let is_loop = |&(&(from, to, value), _): &(&Measurement, _)| from == to && !value.is_nan();
    let mut loops = links.iter().zip(&table.rows).filter(is_loop);
    if let Some((_, row)) = loops.next() {
        let count = counted(1 + loops.count(), "link");
        context.note(format!("ignored {count} from a node to itself, from {}", row.place));
    }
    let mut seen = HashSet::new();
    let has_way_back = links.iter().any(|&(from, to, _)| {
        seen.insert((from, to));
        from != to && seen.contains(&(to, from))
    });
    if !has_way_back && !context.options.undirected && links.len() > 1 {
        let note = "took each link to work only in the direction in which it is listed";
        context.note(message!("{note}, as {} is not given", option("undirected")));
    }
}

/// What is wrong with a link to the node of this `id`.
pub(in crate::read) fn stranger(id: &str) -> Message {
    message!(
        "node {} is not among the sites; {} leaves out the links of such nodes",
        quoted(id),
        option("skip_unplaced")
    )
}
