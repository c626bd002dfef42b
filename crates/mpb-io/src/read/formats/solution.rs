//! The syntax of a solution that another program wrote: a table of powers or parents.

mod json;
mod text;

use crate::csv_text::unguard_csv_text;
use crate::decibel::milliwatts;
use crate::error::{Fault, Place, quoted};
use crate::read::number;
use crate::read::options::Decimal;
use crate::read::table::cells::{Row, Table};
use crate::read::table::role::{names_id, words};
use mpb_core::{Network, Node};
use std::collections::HashSet;

/// Two columns of powers agree if they are within this ratio: the rounding of a dBm to one decimal.
const AGREEMENT: f64 = 1.012;

/// The cells of a solution. Each list has an entry for each of `places`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Listing {
    pub(crate) places: Vec<Place>,
    /// Without them, the rows are in the network's order.
    pub(crate) ids: Option<Vec<String>>,
    pub(crate) powers: Option<Vec<f64>>,
    /// Whether `powers` were written in dBm, and are now in mW.
    pub(crate) is_from_dbm: bool,
    pub(crate) parents: Option<Vec<String>>,
    /// Whether `powers` and `parents` are two readings of one column that has no name.
    pub(crate) is_unnamed: bool,
    pub(crate) total_power: Option<f64>,
    pub(crate) notes: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum Column {
    Id,
    Power,
    Dbm,
    Parent,
}

impl Column {
    fn named(name: &str) -> Option<Self> {
        let joined = words(name).concat();
        let power = if joined.ends_with("dbm") { Self::Dbm } else { Self::Power };
        match joined.trim_end_matches("dbm").trim_end_matches("mw").trim_end_matches('s') {
            "power" | "txpower" | "transmitpower" | "transmissionpower" | "p" => Some(power),
            "" | "tx" if power == Self::Dbm => Some(power),
            "parent" | "parentid" | "parentnode" | "predecessor" | "pred" => Some(Self::Parent),
            "id" | "node" | "child" => Some(Self::Id),
            _ => names_id(name).then_some(Self::Id),
        }
    }

    fn names_values(name: &str) -> bool {
        matches!(Self::named(name), Some(Self::Power | Self::Dbm | Self::Parent))
    }
}

pub(in crate::read) fn parse(text: &str) -> Result<Listing, Fault> {
    if super::json::is_recognised(text) { json::parse(text) } else { text::parse(text) }
}

/// Whether `cell` stands for no parent, unless it is a node's id.
pub(crate) fn is_nobody(cell: &str) -> bool {
    number::is_blank(cell) || cell.parse().is_ok_and(|value: f64| value.is_nan() || value == -1.0)
}

fn not_a_solution(place: Place) -> Fault {
    place.fault(
        "this is not a result, nor a table under a header of id,power or id,power_dbm or id,parent",
    )
}

fn cells(table: &Table, column: usize) -> Vec<String> {
    table.column(column).map(str::to_owned).collect()
}

/// The powers in a `column`. One that `is_in_dbm` gives mW.
fn powers(table: &Table, column: usize, is_in_dbm: bool) -> Result<Vec<f64>, Fault> {
    let cells = table.rows.iter().map(|row| (row.place, row.cell(column)));
    // A power seldom has its thousands grouped, so 1,234 is taken for decimals.
    let has_commas = table.column(column).any(|cell| cell.contains(','));
    let mark = if has_commas { number::find_mark(cells, true)? } else { Decimal::Point };
    let power = |row: &Row| {
        let cell = row.cell(column);
        if is_in_dbm && is_silence(cell) {
            return Ok(0.0);
        }
        let value = number::read(cell, mark, "the power", row.place)?;
        Ok(if is_in_dbm { milliwatts(value) } else { value })
    };
    table.rows.iter().map(power).collect()
}

fn is_silence(cell: &str) -> bool {
    number::is_blank(cell)
        || ["off", "silent", "nan"].iter().any(|it| cell.eq_ignore_ascii_case(it))
}

/// Refuses a table in which only one of the two forms of a power has been edited.
fn check_agreement(table: &Table, powers: &[f64], from_dbm: &[f64]) -> Result<(), Fault> {
    for ((row, &one), &other) in table.rows.iter().zip(powers).zip(from_dbm) {
        if one.max(other) > AGREEMENT * one.min(other) {
            return Err(row.place.fault("the power and its dBm disagree; keep one of the columns"));
        }
    }
    Ok(())
}

impl Listing {
    fn of(table: &Table) -> Result<Self, Fault> {
        let places = table.rows.iter().map(|row| row.place).collect();
        let listing = Self { places, ..Self::default() };
        match &table.header {
            Some(header) => listing.with_named_columns(table, header),
            None => listing.with_unnamed_column(table),
        }
    }

    fn with_named_columns(self, table: &Table, header: &Row) -> Result<Self, Fault> {
        if let Some(row) = table.rows.iter().find(|row| row.width() > header.cells.len()) {
            return Err(row.place.fault("the row has more cells than the header"));
        }
        let all = |wanted| {
            let names = header.texts().enumerate();
            names.filter(move |(_, name)| Column::named(name) == Some(wanted))
        };
        let only = |wanted| match (all(wanted).next(), all(wanted).nth(1)) {
            (Some((_, first)), Some((_, second))) => Err(header.place.fault(format!(
                "the columns {} and {} say the same; keep one",
                quoted(first),
                quoted(second)
            ))),
            (first, _) => Ok(first.map(|(column, _)| column)),
        };
        let plain = only(Column::Power)?.map(|column| powers(table, column, false)).transpose()?;
        let from_dbm = only(Column::Dbm)?.map(|column| powers(table, column, true)).transpose()?;
        let parent = only(Column::Parent)?;
        match (&plain, &from_dbm) {
            (None, None) if parent.is_none() => return Err(not_a_solution(header.place)),
            (Some(plain), Some(from_dbm)) => check_agreement(table, plain, from_dbm)?,
            _ => {}
        }
        let surest = all(Column::Id).min_by_key(|(_, name)| !name.eq_ignore_ascii_case("id"));
        let first = Some(0).filter(|_| !Column::names_values(header.cell(0)));
        Ok(Self {
            ids: surest.map(|(column, _)| column).or(first).map(|column| cells(table, column)),
            is_from_dbm: plain.is_none() && from_dbm.is_some(),
            powers: plain.or(from_dbm),
            parents: parent.map(|column| cells(table, column)),
            ..self
        })
    }

    /// One column of values, after one of ids or alone.
    fn with_unnamed_column(self, table: &Table) -> Result<Self, Fault> {
        if let Some(row) = table.rows.iter().find(|row| row.width() > 2) {
            return Err(not_a_solution(row.place));
        }
        let has_ids = table.rows.iter().any(|row| row.width() == 2);
        let column = if has_ids { 1 } else { 0 };
        let ids = has_ids.then(|| cells(table, 0));
        let known: HashSet<&str> = ids.iter().flatten().map(String::as_str).collect();
        let is_whole = |cell: &str| cell.parse().is_ok_and(|value: f64| value.fract() == 0.0);
        let is_stranger =
            |cell: &&str| !(known.contains(cell) || is_nobody(cell) || is_whole(cell));
        let strangers: HashSet<&str> = table.column(column).filter(is_stranger).collect();
        if has_ids && names_id(table.rows[0].cell(0)) && is_stranger(&table.rows[0].cell(1)) {
            return Err(not_a_solution(table.rows[0].place));
        }
        // The source, which has no parent, need not have a row.
        let may_be_parents =
            strangers.len() <= column && !strangers.iter().any(|it| number::is_number(it));
        let powers = match powers(table, column, false) {
            Err(_) if may_be_parents => None,
            Err(_) if !number::is_number(table.rows[0].cell(column)) => {
                return Err(not_a_solution(table.rows[0].place));
            }
            powers => Some(powers?),
        };
        let parents = may_be_parents.then(|| cells(table, column));
        Ok(Self { ids, powers, parents, is_unnamed: true, ..self })
    }
}

/// The node of an id, also as our CSV guards it or as a program prints a whole number.
pub(crate) fn find(network: &Network, id: &str) -> Option<Node> {
    let as_whole =
        || id.parse().ok().filter(|value: &f64| value.fract() == 0.0 && value.abs() < 1e15);
    let bare = unguard_csv_text(id);
    (network.find(bare).or_else(|| network.find(id)))
        .or_else(|| network.find(&as_whole()?.to_string()))
}
