//! The shapes in which JSON holds a table: records, rows or columns, and those of pandas and
//! NetworkX.

use super::value::Json;
use crate::error::{Fault, Place};
use crate::limits::MAX_COLUMNS;
use crate::read::context::Context;
use crate::read::number::is_number_or_blank;
use crate::read::options::Format;
use crate::read::table::cells::{Row, Table};
use crate::read::table::header;
use crate::read::table::records::Records;
use crate::read::table::request::Request;
use mpb_core::{message, option_as};
use std::borrow::Cow;
use std::collections::HashMap;

pub(super) fn table<'j>(collection: &'j Json, context: &mut Context) -> Result<Table<'j>, Fault> {
    if let Some(size) = side_of_flat_matrix(collection) {
        return flat_matrix(collection, size, context);
    }
    if is_split(collection) {
        return split_table(collection);
    }
    let request = Request::parse(context.options)?;
    let mut columns = collection.members().iter().map(|(_, column)| column);
    let has_columns = request.is_header(&keys_of(collection));
    let mut records = Records::default();
    match collection.items().first() {
        Some(first) if is_tagged(first) => add_tagged(&mut records, collection)?,
        Some(Json::Array(_)) => {
            return header::separate(array_rows(collection.items())?, &request, false, context);
        }
        _ if has_columns && columns.clone().all(|it| is_indexed_column(it, &request)) => {
            add_indexed_columns(&mut records, collection)?;
        }
        _ if has_columns && columns.all(|column| column.members().is_empty()) => {
            add_columns(&mut records, collection)?;
        }
        _ => add_records(&mut records, collection)?,
    }
    records.into_table()
}

fn keys_of<'j>(object: &'j Json) -> Row<'j> {
    let keys = object.members().iter().take(MAX_COLUMNS).map(|(key, _)| Cow::from(&**key));
    Row { place: Place::Record(1), cells: keys.collect() }
}

/// One array for each column, or a single record.
fn add_columns<'j>(records: &mut Records<'j>, columns: &'j Json) -> Result<(), Fault> {
    let lengths = columns.members().iter().map(|(_, column)| column.items().len());
    for at in 0..lengths.fold(1, usize::max) {
        records.start(Place::Record(at + 1))?;
        for (key, column) in columns.members() {
            let cell = column.items().get(at).unwrap_or(column);
            records.add(Cow::from(&**key), cell.text().unwrap_or(""))?;
        }
    }
    Ok(())
}

/// An array of objects, or an object whose keys are ids.
fn add_records<'j>(records: &mut Records<'j>, collection: &'j Json) -> Result<(), Fault> {
    for (place, (key, record)) in (1..).map(Place::Record).zip(collection.entries()) {
        records.start(place)?;
        if let Some(key) = key
            && record.get("id").is_none()
        {
            records.add("id".into(), key)?;
        }
        match record {
            Json::Object(_) => records.add_members(record, "")?,
            Json::Array(_) if key.is_some() => records.add_point(record)?,
            Json::Scalar(text) if text.is_empty() && key.is_some() => {}
            _ => {
                let cause = r#"each node or link must be an object, as in [{"x": 1, "y": 2}]"#;
                return Err(place.fault(cause));
            }
        }
    }
    Ok(())
}

/// How many rows a matrix would have whose entries are the items of `value`, if they are a square.
pub(super) fn side_of_flat_matrix(value: &Json) -> Option<usize> {
    let entries = value.items();
    let size = entries.len().isqrt();
    let is_entry = |entry: &Json| entry.text().is_some_and(is_number_or_blank);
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

fn array_rows<'j>(rows: &'j [Json]) -> Result<Vec<Row<'j>>, Fault> {
    (1..).map(Place::Record).zip(rows).map(|(place, row)| array_row(row, place)).collect()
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
    let names = value.get("columns").map_or(&[][..], Json::items);
    let first_row = value.get("data").and_then(|rows| rows.items().first());
    let has_names = !names.is_empty() && names.iter().all(|name| name.text().is_some());
    has_names && first_row.is_some_and(|row| !row.items().is_empty())
}

fn split_table<'j>(document: &'j Json) -> Result<Table<'j>, Fault> {
    let list = |key| document.get(key).map_or(&[][..], Json::items);
    let mut header = array_row(document.get("columns").unwrap_or(document), Place::Record(1))?;
    let mut rows = array_rows(list("data"))?;
    if list("index").len() == rows.len() {
        header.cells.insert(0, "".into());
        for (row, index) in rows.iter_mut().zip(list("index")) {
            row.cells.insert(0, index.text().unwrap_or("").into());
        }
    }
    Ok(Table { header: Some(header), rows, has_semicolons: false })
}

/// Whether it is NetworkX's `(node, data)` or `(from, to, data)`.
fn is_tagged(item: &Json) -> bool {
    matches!(item.items(), [_, Json::Object(_)] | [_, _, Json::Object(_)])
}

fn add_tagged<'j>(records: &mut Records<'j>, list: &'j Json) -> Result<(), Fault> {
    for (place, item) in (1..).map(Place::Record).zip(list.items()) {
        let (keys, data): (&[&str], _) = match item.items() {
            [_, data] => (&["id"], data),
            [_, _, data] => (&["from", "to"], data),
            _ => return Err(place.fault("expected one node or two, and then a dictionary")),
        };
        records.start(place)?;
        for (&key, value) in keys.iter().zip(item.items()) {
            records.add(key.into(), value.id().unwrap_or_default())?;
        }
        records.add_members(data, "")?;
    }
    Ok(())
}

/// Whether `value` maps an index to cells, and is not a node that happens to be called x or y.
fn is_indexed_column(value: &Json, request: &Request) -> bool {
    !value.members().is_empty()
        && value.members().iter().all(|(_, cell)| cell.text().is_some())
        && !request.is_header(&keys_of(value))
}

/// The default orientation of pandas: each column maps the index to its cells.
fn add_indexed_columns<'j>(records: &mut Records<'j>, columns: &'j Json) -> Result<(), Fault> {
    let mut rows = Vec::new();
    let mut places = HashMap::new();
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
    for (place, row) in (1..).map(Place::Record).zip(rows) {
        records.start(place)?;
        for (name, cell) in row {
            records.add(name.into(), cell)?;
        }
    }
    Ok(())
}
