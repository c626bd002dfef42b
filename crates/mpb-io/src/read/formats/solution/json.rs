//! A solution as JSON or Python values: records, pairs, columns, or the values alone.

use super::{Column, Listing, not_a_solution};
use crate::error::{Fault, Place};
use crate::read::formats::json::python;
use crate::read::formats::json::value::Json;
use crate::read::table::cells::{Row, Table};
use crate::read::table::records::Records;
use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

/// The keys under which an object may hold the solution.
const WRAPPERS: [&str; 4] = ["nodes", "solution", "assignment", "data"];
/// The keys of a whole result that say more than a solution does.
const UNREAD: [&str; 3] = ["options", "status", "lower_bound"];

pub(super) fn parse(text: &str) -> Result<Listing, Fault> {
    let document = Json::parse(text)
        .or_else(|fault| python::parse(text, Place::Line(1)).map_err(|_| fault))?;
    let mut listing = Listing::of(&table(&document)?)?;
    if document.members().iter().any(|(_, value)| value.text().is_none()) {
        listing.total_power = document.text_of("total_power").and_then(|total| total.parse().ok());
        let unread: Vec<&str> =
            UNREAD.into_iter().filter(|key| document.get(key).is_some()).collect();
        if !unread.is_empty() {
            let keys = unread.join(", ");
            listing
                .notes
                .push(format!("it is no whole result, so these keys are not read: {keys}"));
        }
    }
    Ok(listing)
}

fn table<'j>(value: &'j Json) -> Result<Table<'j>, Fault> {
    let collections = || value.members().iter().filter(|(_, member)| member.text().is_none());
    let is_wrapper = |key: &str| WRAPPERS.iter().any(|name| key.eq_ignore_ascii_case(name));
    if collections().any(|(key, _)| Column::names_values(key)) {
        return columns(collections().filter(|(key, _)| Column::named(key).is_some()).collect());
    } else if let Some((_, inner)) = collections().find(|(key, _)| is_wrapper(key)) {
        return table(inner);
    }
    let mut records = Records::default();
    let mut rows = Vec::new();
    for (place, (key, item)) in (1..).map(Place::Record).zip(entries(value)) {
        if let Json::Object(members) = item {
            records.start(place)?;
            if let Some(id) = key.filter(|_| item.get("id").is_none()) {
                records.add("id".into(), id)?;
            }
            for (name, cell) in members.iter().filter(|(name, _)| Column::named(name).is_some()) {
                records.add(Cow::from(&**name), scalar(cell, place)?)?;
            }
        } else {
            let values =
                if item.text().is_some() { std::slice::from_ref(item) } else { item.items() };
            let cells =
                key.map(Ok).into_iter().chain(values.iter().map(|cell| scalar(cell, place)));
            rows.push(Row {
                place,
                cells: cells.map(|cell| cell.map(Cow::from)).collect::<Result<_, _>>()?,
            });
        }
    }
    match (records.is_empty(), rows.is_empty()) {
        (true, false) => Ok(Table { header: None, rows, has_semicolons: false }),
        (false, true) => records.into_table().map_err(|_| not_a_solution(Place::Record(1))),
        _ => Err(not_a_solution(Place::Record(1))),
    }
}

/// The items of an array, or the members of an object with their keys.
fn entries<'j, 't>(value: &'j Json<'t>) -> impl Iterator<Item = (Option<&'j str>, &'j Json<'t>)> {
    let items = value.items().iter().map(|item| (None, item));
    items.chain(value.members().iter().map(|(key, member)| (Some(&**key), member)))
}

fn scalar<'j>(value: &'j Json, place: Place) -> Result<&'j str, Fault> {
    value.text().ok_or_else(|| place.fault("an id, a power or a parent must be a single value"))
}

/// Each column is an array, or maps ids or the index of a pandas table to its cells.
fn columns<'j>(columns: Vec<&'j (Cow<str>, Json)>) -> Result<Table<'j>, Fault> {
    let is_keyed = |column: &Json| !column.members().is_empty();
    let has_keys = is_keyed(&columns[0].1);
    let mut rows = Vec::<Row>::new();
    let mut places = HashMap::new();
    for (at, (name, column)) in columns.iter().enumerate() {
        if is_keyed(column) != has_keys || column.items().len() != columns[0].1.items().len() {
            return Err(Fault::new(format!("{name} and {} differ in length", columns[0].0)));
        }
        for (count, (key, cell)) in entries(column).enumerate() {
            let row = key.map_or(count, |key| *places.entry(key).or_insert(rows.len()));
            if row == rows.len() {
                let mut cells = vec![Cow::from(""); 1 + columns.len()];
                cells[0] = key.unwrap_or_default().into();
                rows.push(Row { place: Place::Record(row + 1), cells });
            }
            let Row { place, cells } = &mut rows[row];
            if !std::mem::replace(&mut cells[1 + at], scalar(cell, *place)?.into()).is_empty() {
                return Err(place.fault(format!("{name} lists the node twice")));
            }
        }
    }
    // A node that a mapping of powers leaves out is silent.
    for (at, (name, column)) in columns.iter().enumerate() {
        if has_keys && Column::named(name) == Some(Column::Power) {
            let listed: HashSet<&str> = entries(column).filter_map(|(key, _)| key).collect();
            let unlisted = rows.iter_mut().filter(|row| !listed.contains(row.cell(0)));
            for row in unlisted {
                row.cells[1 + at] = "0".into();
            }
        }
    }
    let names = columns.iter().map(|(name, _)| Cow::from(&**name));
    let mut header =
        Row { place: Place::Record(1), cells: ["".into()].into_iter().chain(names).collect() };
    if !has_keys {
        for row in rows.iter_mut().chain([&mut header]) {
            row.cells.remove(0);
        }
    }
    if rows.is_empty() {
        return Err(not_a_solution(header.place));
    }
    Ok(Table { header: Some(header), rows, has_semicolons: false })
}
