//! The shapes in which JSON holds a table: records, rows or columns, and those of pandas and NetworkX.

use super::value::Json;
use crate::error::{Fault, Place};
use crate::limits::MAX_COLUMNS;
use crate::read::context::Context;
use crate::read::number::{is_blank, is_number};
use crate::read::options::Format;
use crate::read::table::cells::{Row, Table};
use crate::read::table::header;
use crate::read::table::records::Records;
use crate::read::table::request::Request;
use mpb_core::{message, option_as};
use std::borrow::Cow;
use std::collections::HashMap;

pub(super) fn table<'j>(collection: &'j Json, context: &mut Context) -> Result<Table<'j>, Fault> {
    let mut records = Records::default();
    let members = collection.members();
    let request = Request::parse(context.options)?;
    let keys = Row {
        place: Place::Record(1),
        cells: members.iter().take(MAX_COLUMNS).map(|(key, _)| Cow::from(&**key)).collect(),
    };
    let is_tagged =
        |item: &Json| matches!(item.items(), [_, Json::Object(_)] | [_, _, Json::Object(_)]);
    if let Some(size) = side_of_flat_matrix(collection) {
        return flat_matrix(collection, size, context);
    } else if is_split(collection) {
        return split_table(collection);
    } else if collection.items().first().is_some_and(is_tagged) {
        add_tagged(&mut records, collection)?;
    } else if request.is_header(&keys)
        && members.iter().all(|(_, column)| is_indexed_column(column, &request))
    {
        add_indexed_columns(&mut records, collection)?;
    } else if let Some(Json::Array(_)) = collection.items().first() {
        let rows = collection
            .items()
            .iter()
            .enumerate()
            .map(|(at, row)| array_row(row, Place::Record(at + 1)));
        return header::separate(rows.collect::<Result<_, _>>()?, &request, false, context);
    } else if request.is_header(&keys)
        && members.iter().all(|(_, value)| value.members().is_empty())
    {
        // One array for each column, or a single record.
        let length = members.iter().map(|(_, column)| column.items().len()).max().unwrap_or(0);
        for at in 0..length.max(1) {
            records.start(Place::Record(at + 1))?;
            for (key, column) in members {
                records.add(
                    Cow::from(&**key),
                    column.items().get(at).unwrap_or(column).text().unwrap_or(""),
                )?;
            }
        }
    } else {
        let items = collection.items().iter().map(|item| (None, item));
        for (at, (key, record)) in
            items.chain(members.iter().map(|(key, value)| (Some(key), value))).enumerate()
        {
            let place = Place::Record(at + 1);
            records.start(place)?;
            if let Some(key) = key.filter(|_| record.get("id").is_none()) {
                records.add("id".into(), &**key)?;
            }
            match record {
                Json::Object(_) => records.add_members(record, "")?,
                Json::Array(_) if key.is_some() => records.add_point(record)?,
                Json::Scalar(text) if text.is_empty() && key.is_some() => {}
                _ => {
                    return Err(place.fault(
                        "each node or link must be an object, as in [{\"x\": 1, \"y\": 2}]",
                    ));
                }
            }
        }
    }
    records.into_table()
}

/// How many rows a matrix would have whose entries are the items of `value`, if they are a square.
pub(super) fn side_of_flat_matrix(value: &Json) -> Option<usize> {
    let entries = value.items();
    let size = entries.len().isqrt();
    let is_entry = |entry: &Json| entry.text().is_some_and(|it| is_number(it) || is_blank(it));
    (size > 1 && size * size == entries.len() && entries.iter().all(is_entry)).then_some(size)
}

fn flat_matrix<'j>(entries: &'j Json, size: usize, context: &Context) -> Result<Table<'j>, Fault> {
    if context.options.format != Some(Format::Matrix) {
        return Err(Fault::new(message!(
            "this is a flat list of numbers; if it holds the rows of a cost matrix, one after \
             another, give {}",
            option_as("format", "matrix")
        )));
    }
    let row = |(at, entries): (usize, &'j [Json])| Row {
        place: Place::Record(at + 1),
        cells: entries.iter().map(|entry| entry.text().unwrap_or("").into()).collect(),
    };
    let rows = entries.items().chunks(size).enumerate().map(row).collect();
    Ok(Table { header: None, rows, has_semicolons: false })
}

/// A point within a row, as in `("a", (1, 2))`, gives a cell for each coordinate.
fn array_row<'j>(row: &'j Json, place: Place) -> Result<Row<'j>, Fault> {
    let cells: Option<Vec<Cow<str>>> = row
        .items()
        .iter()
        .flat_map(|cell| {
            if let Json::Array(point) = cell { &point[..] } else { std::slice::from_ref(cell) }
        })
        .map(|cell| cell.text().map(Cow::from))
        .collect();
    let cells = cells.filter(|cells| (1..=MAX_COLUMNS).contains(&cells.len()));
    let cause = || format!("a row must be an array of 1 to {MAX_COLUMNS} numbers or strings");
    Ok(Row { place, cells: cells.ok_or_else(|| place.fault(cause()))? })
}

/// Whether it is a pandas table in the orientation `split`.
pub(super) fn is_split(value: &Json) -> bool {
    ["columns", "data"]
        .iter()
        .all(|key| value.get(key).is_some_and(|list| !list.items().is_empty()))
        && value
            .get("columns")
            .is_some_and(|names| names.items().iter().all(|name| name.text().is_some()))
        && value.get("data").is_some_and(|rows| !rows.items()[0].items().is_empty())
}

fn split_table<'j>(document: &'j Json) -> Result<Table<'j>, Fault> {
    let list = |key| document.get(key).map_or(&[][..], Json::items);
    let mut header = array_row(document.get("columns").unwrap_or(document), Place::Record(1))?;
    let rows =
        list("data").iter().enumerate().map(|(at, row)| array_row(row, Place::Record(at + 1)));
    let mut rows = rows.collect::<Result<Vec<_>, _>>()?;
    if list("index").len() == rows.len() {
        header.cells.insert(0, "".into());
        rows.iter_mut()
            .zip(list("index"))
            .for_each(|(row, index)| row.cells.insert(0, index.text().unwrap_or("").into()));
    }
    Ok(Table { header: Some(header), rows, has_semicolons: false })
}

/// NetworkX's `(node, data)` and `(from, to, data)`.
fn add_tagged<'j>(records: &mut Records<'j>, list: &'j Json) -> Result<(), Fault> {
    for (place, item) in (1..).map(Place::Record).zip(list.items()) {
        let (keys, data): (&[&str], _) = match item.items() {
            [_, data] => (&["id"], data),
            [_, _, data] => (&["from", "to"], data),
            _ => return Err(place.fault("expected one node or two, and then a dictionary")),
        };
        records.start(place)?;
        keys.iter().zip(item.items()).try_for_each(|(&key, value)| {
            records.add(key.into(), value.id().unwrap_or_default())
        })?;
        records.add_members(data, "")?;
    }
    Ok(())
}

/// Whether `value` maps an index to cells, and is not a node that happens to be called x or y.
fn is_indexed_column(value: &Json, request: &Request) -> bool {
    let keys = value.members().iter().take(MAX_COLUMNS).map(|(key, _)| Cow::from(&**key));
    !value.members().is_empty()
        && value.members().iter().all(|(_, cell)| cell.text().is_some())
        && !request.is_header(&Row { place: Place::Record(1), cells: keys.collect() })
}

/// The default orientation of pandas: each column maps the index to its cells.
fn add_indexed_columns<'j>(records: &mut Records<'j>, columns: &'j Json) -> Result<(), Fault> {
    let (mut rows, mut places) = (Vec::new(), HashMap::new());
    for (name, column) in columns.members() {
        for (index, cell) in column.members() {
            let at = *places.entry(index).or_insert(rows.len());
            if at == rows.len() {
                rows.push(vec![("", &**index)]);
            }
            rows[at].push((name, cell.text().unwrap_or("")));
        }
    }
    // Sorting the keys as text puts 10 before 2, and the first row is the source.
    if (0..rows.len()).all(|at| places.contains_key(&Cow::from(at.to_string()))) {
        rows.sort_by_key(|row| row[0].1.parse::<usize>().ok());
    }
    (1..).map(Place::Record).zip(rows).try_for_each(|(place, row)| {
        records.start(place)?;
        row.into_iter().try_for_each(|(name, cell)| records.add(name.into(), cell))
    })
}
