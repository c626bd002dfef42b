//! Files in and out, through the public interface.

mod bearing;
mod costs;
mod finding;
mod formats;
mod fuzz;
mod json;
mod misreads;
mod packed;
mod relays;
mod results;
mod slips;
mod solutions;
mod systems;
mod tables;

use mpb_core::{Network, Node, Options, Positions, Problem};
use mpb_io::{ReadOptions, Reading, parse_network};
use std::io::Write;

fn with(change: impl FnOnce(&mut ReadOptions)) -> ReadOptions {
    let mut options = ReadOptions::default();
    change(&mut options);
    options
}

fn columns(list: &str) -> ReadOptions {
    with(|options| options.columns = Some(list.to_owned()))
}

#[track_caller]
fn read_with(file: impl AsRef<[u8]>, options: &ReadOptions) -> Reading {
    match parse_network("file", file.as_ref(), options) {
        Ok(reading) => reading,
        Err(error) => panic!("{error}\n{}", String::from_utf8_lossy(file.as_ref())),
    }
}

#[track_caller]
fn read(file: impl AsRef<[u8]>) -> Reading {
    read_with(file, &ReadOptions::default())
}

/// Asserts that `file` is refused with a message that holds `expected`.
#[track_caller]
fn assert_refused(file: impl AsRef<[u8]>, expected: &str) {
    assert_refused_with(file, &ReadOptions::default(), expected);
}

#[track_caller]
fn assert_refused_with(file: impl AsRef<[u8]>, options: &ReadOptions, expected: &str) {
    let start = String::from_utf8_lossy(&file.as_ref()[..file.as_ref().len().min(200)]);
    match parse_network("file", file.as_ref(), options) {
        Ok(reading) => panic!("{start:?} was read as {}", reading.summary),
        Err(error) => assert!(error.to_string().contains(expected), "{start:?}: {error}"),
    }
}

fn ids(network: &Network) -> Vec<&str> {
    network.nodes().map(|node| network.id(node)).collect()
}

fn positions(reading: &Reading) -> Positions {
    reading.network.positions().unwrap_or_else(|| panic!("{}", reading.summary)).clone()
}

/// Every link's cost, row by row.
fn costs(reading: Reading) -> Vec<f64> {
    let mut options = Options::default();
    options.destinations = Some(Vec::new());
    let problem = &Problem::new(reading.network, &options).unwrap();
    problem.nodes().flat_map(|from| problem.nodes().map(move |to| problem.cost(from, to))).collect()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// The points of the sample in the plane, and on the Earth as longitude and latitude.
const PLANE: [[f64; 2]; 4] = [[12.5, 40.0], [31.0, 17.5], [58.5, 66.5], [90.0, 23.5]];
const EARTH: [[f64; 2]; 3] = [[-70.625, -33.4375], [-70.6375, -33.425], [-70.5125, -33.5125]];

#[track_caller]
fn assert_on_earth(reading: &Reading) {
    let Positions::Geographic(at) = positions(reading) else { panic!("{}", reading.summary) };
    let pairs = at.as_flattened().iter().zip(EARTH.as_flattened());
    assert!(at.len() == 3 && pairs.clone().all(|(a, b)| (a - b).abs() < 1e-7), "{at:?}");
}

#[track_caller]
fn assert_noted(reading: &Reading, expected: &str) {
    assert!(
        reading.notes.iter().any(|note| note.to_string().contains(expected)),
        "{:?}",
        reading.notes
    );
}

#[track_caller]
fn assert_no_note(reading: &Reading) {
    assert!(reading.notes.is_empty(), "{}: {:?}", reading.summary, reading.notes);
}

/// Asserts that `file` is refused as a slip, and gives what it holds as it stands.
#[track_caller]
fn assert_slip(file: impl AsRef<[u8]>, options: &ReadOptions, expected: &str) -> Reading {
    assert_refused_with(&file, options, expected);
    assert_refused_with(&file, options, "option `as_is`");
    read_with(file, &options.clone().with_as_is(true))
}

#[track_caller]
fn assert_ignored(reading: &Reading, columns: &str) {
    assert!(reading.summary.ends_with(&format!("ignored {columns}")), "{}", reading.summary);
}

fn plain() -> ReadOptions {
    ReadOptions::default()
}

/// The options for the built-in radio of this name.
fn radio(name: &str) -> ReadOptions {
    let mut options = ReadOptions::default();
    mpb_io::Radio::find(name).unwrap().complete_input(&mut options);
    options
}
