//! Reading and writing the runs CSV.

use crate::consistency::Ledger;
use crate::reference::Source;
use crate::run::{BY_BOUND, BY_TOTAL, FORMAT, LATE_FORMAT};
use crate::{BenchError, Run};
use mpb_io::{guard_csv_text, unguard_csv_text};
use serde::Serialize;
use std::collections::{BTreeSet, HashSet};
use std::ops::Range;
use std::path::Path;

/// The fields of [`Run`], in order. Those of its figures follow, and then [`LAST_COLUMN`].
const COLUMNS: &str = "network,nodes,method,seed,status,total_power,lower_bound,optimum,\
    excess,seconds,stop_reason,best_known,best_bound,optimum_limit,error,version,format,\
    layout,kappa,destinations,reference,side,cost_unit,cpu_seconds,time_limit,root_bound";
const LAST_COLUMN: &str = "judged_by";
/// The columns that a table of runs has in Python, beside those of the CSV.
const COUNTS: [&str; 2] = ["node_count", "destination_count"];
const REQUIRED_COLUMNS: usize = 10;
/// How many of the columns each earlier release wrote.
const EARLIER_COLUMNS: [usize; 2] = [17, 21];
/// The columns that a file may lack although it has the last one. They come before `root_bound`,
/// since earlier releases take all after that for figures.
const LATER_COLUMNS: [&str; 3] = ["cost_unit", "cpu_seconds", "time_limit"];

/// The names of the figures that any of `runs` has.
pub(crate) fn figure_names<'r>(runs: impl IntoIterator<Item = &'r Run>) -> BTreeSet<String> {
    let names: BTreeSet<&String> = runs.into_iter().flat_map(|run| run.figures.keys()).collect();
    names.into_iter().cloned().collect()
}

/// The column of a figure: its `name`, with `own_` before it if that is taken.
pub(crate) fn column_of_figure(name: &str) -> String {
    let mut taken = COLUMNS.split(',').chain([LAST_COLUMN]).chain(COUNTS);
    if taken.any(|column| column == name) { format!("own_{name}") } else { name.to_owned() }
}

/// The first line of a file whose runs have these `figures`.
pub(crate) fn header(figures: &BTreeSet<String>) -> Vec<u8> {
    let figures: Vec<_> = figures.iter().map(|name| guard_csv_text(name)).collect();
    record((COLUMNS.split(',').collect::<Vec<_>>(), figures, LAST_COLUMN))
}

/// `cells` as one line.
pub(crate) fn record(cells: impl Serialize) -> Vec<u8> {
    let mut builder = csv::WriterBuilder::new();
    let mut writer = builder.has_headers(false).buffer_capacity(512).from_writer(Vec::new());
    writer.serialize(cells).expect("the cells are flat");
    writer.into_inner().expect("memory takes any write")
}

/// Reads a runs CSV, also while its study is still writing it. Impossible rows, such as a total
/// below the optimum, are refused.
pub fn read_runs(path: impl AsRef<Path>) -> Result<Vec<Run>, BenchError> {
    let path = path.as_ref();
    parse(path, &std::fs::read(path).map_err(|error| BenchError::in_file(path, error))?)
}

/// The rows in `bytes`, without a last one that was cut short.
pub(crate) fn parse(path: &Path, bytes: &[u8]) -> Result<Vec<Run>, BenchError> {
    let fault =
        |line: u64, cause: String| BenchError::in_file(path, format!("line {line}: {cause}"));
    let mut reader = csv::ReaderBuilder::new().flexible(true).from_reader(bytes);
    let header = headings(&mut reader).map_err(|error| fault(1, error.to_string()))?;
    let mut required = COLUMNS.split(',').take(REQUIRED_COLUMNS);
    if let Some(name) = required.find(|name| header.iter().all(|cell| cell != name.as_bytes())) {
        return Err(fault(1, format!("this is not a runs CSV: it has no column {name:?}")));
    }
    let mut runs = Vec::new();
    let mut keys = HashSet::new();
    let mut record = csv::ByteRecord::new();
    let mut ledger = Ledger::default();
    while reader
        .read_byte_record(&mut record)
        .map_err(|error| BenchError::in_file(path, error.to_string()))?
    {
        let line = record.position().map_or(0, csv::Position::line);
        let is_unended = reader.position().byte() == bytes.len() as u64 && !bytes.ends_with(b"\n");
        if is_unended && (record.len() < header.len() || is_last_cell_cut(&header, &record)) {
            break;
        }
        if record.len() != header.len() {
            return Err(fault(
                line,
                format!("{} cells under {} headings", record.len(), header.len()),
            ));
        }
        let run = parse_row(&record, &header).map_err(|cause| fault(line, cause))?;
        if !keys.insert(run.key()) {
            let Run { network, method, seed, .. } = run;
            return Err(fault(
                line,
                format!("a second run of {method} on {network} with seed {seed}"),
            ));
        }
        ledger.admit(&run, line).map_err(|cause| fault(line, cause))?;
        runs.push(run);
    }
    Ok(runs)
}

/// The file's headings. A figure gives way to a column that a later release has named so.
fn headings(reader: &mut csv::Reader<&[u8]>) -> csv::Result<csv::ByteRecord> {
    let header = reader.byte_headers()?;
    let figures = figure_columns(header);
    let heading = |(column, name): (usize, &[u8])| match figures.contains(&column) {
        true => column_of_figure(&String::from_utf8_lossy(name)).into_bytes(),
        false => name.to_vec(),
    };
    Ok(header.iter().enumerate().map(heading).collect())
}

/// Each release's last column takes only values that no cut can be mistaken for.
fn is_last_cell_cut(header: &csv::ByteRecord, record: &csv::ByteRecord) -> bool {
    let cell = record.iter().next_back().unwrap_or_default();
    match header.iter().next_back() {
        Some(b"format") => cell.is_empty(),
        Some(b"reference") => Source::named(cell).is_none(),
        Some(b"judged_by") => ![BY_TOTAL, BY_BOUND].map(str::as_bytes).contains(&cell),
        _ => false,
    }
}

/// Whether `bytes` begin with the columns that some release writes, and no others.
pub(crate) fn has_own_columns(bytes: &[u8]) -> bool {
    let Ok(header) = headings(&mut csv::Reader::from_reader(bytes)) else { return false };
    let is_expected = |name: &&str| {
        !LATER_COLUMNS.contains(name) || header.iter().any(|cell| cell == name.as_bytes())
    };
    let own: Vec<&[u8]> = COLUMNS.split(',').filter(is_expected).map(str::as_bytes).collect();
    let is_current =
        header.len() > own.len() && header.iter().next_back() == Some(LAST_COLUMN.as_bytes());
    (is_current || EARLIER_COLUMNS.contains(&header.len()))
        && header.iter().zip(own).all(|(name, own)| name == own)
}

/// Where the columns of the figures are.
fn figure_columns(header: &csv::ByteRecord) -> Range<usize> {
    let place = |name: &str| header.iter().position(|cell| cell == name.as_bytes());
    let before = COLUMNS.rsplit(',').next().and_then(place);
    before.zip(place(LAST_COLUMN)).map_or(0..0, |(before, after)| before + 1..after)
}

fn parse_row(record: &csv::ByteRecord, header: &csv::ByteRecord) -> Result<Run, String> {
    let mut run: Run = record.deserialize(Some(header)).map_err(|error| match error.kind() {
        csv::ErrorKind::Deserialize { err, .. } => {
            let column = err.field().and_then(|at| header.get(at as usize)).unwrap_or_default();
            format!("column {}: {}", String::from_utf8_lossy(column), err.kind())
        }
        _ => error.to_string(),
    })?;
    if let Some(format) = run.format.filter(|format| !(FORMAT..=LATE_FORMAT).contains(format)) {
        return Err(format!(
            "the row has format {format}, and this version reads up to {LATE_FORMAT}"
        ));
    }
    for text in run.texts() {
        *text = unguard_csv_text(text).to_owned();
    }
    for column in figure_columns(header).filter(|&column| !record[column].is_empty()) {
        let name = String::from_utf8_lossy(&header[column]);
        let value = String::from_utf8_lossy(&record[column]).parse();
        let value = value.map_err(|error| format!("column {name}: {error}"))?;
        run.figures.insert(unguard_csv_text(&name).to_owned(), value);
    }
    Ok(run)
}

/// `run` as one line of a file with columns for these `figures`.
pub(crate) fn line(run: &Run, figures: &BTreeSet<String>) -> Vec<u8> {
    let mut run = run.clone();
    for text in run.texts() {
        *text = guard_csv_text(text).into_owned();
    }
    let figures: Vec<Option<&f64>> = figures.iter().map(|name| run.figures.get(name)).collect();
    record((&run, figures, if run.is_judged_by_bound() { BY_BOUND } else { BY_TOTAL }))
}

/// `text` without the line breaks and other control characters that would spoil a row or a plot.
pub(crate) fn on_one_line(text: &str) -> String {
    mpb_io::printable(&text.replace(char::is_control, " "))
}
