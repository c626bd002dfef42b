//! How much input is accepted, so that a wrong or hostile file cannot exhaust memory.

use crate::error::Fault;

/// The most bytes in a file, after unpacking.
pub(crate) const MAX_BYTES: usize = 256 << 20;
/// A gzip or zip file may unpack to this many bytes whatever its own size, and beyond that only to
/// [`MAX_PACKING_RATIO`] times its size.
const FREE_UNPACKED_BYTES: usize = 32 << 20;
const MAX_PACKING_RATIO: usize = 100;
/// The most files in a zip archive.
pub(crate) const MAX_ARCHIVE_FILES: usize = 10_000;
/// The most cells, numbers, JSON values or XML nodes in a file: a matrix of 5,000 nodes fits.
pub(crate) const MAX_VALUES: usize = 30_000_000;
/// The most columns in a table.
pub(crate) const MAX_COLUMNS: usize = 10_000;
/// The deepest nesting of arrays, objects or XML elements.
pub(crate) const MAX_DEPTH: usize = 64;
/// How many rows are looked at to recognise a format, a delimiter or a header.
pub(crate) const SAMPLE_ROWS: usize = 200;

pub(crate) fn check_value_count(count: usize) -> Result<(), Fault> {
    if count <= MAX_VALUES {
        return Ok(());
    }
    Err(Fault::new(format!("the file is past the limit of {MAX_VALUES} values")))
}

/// How many bytes a packed file of this size may unpack to.
pub(crate) fn unpacking_limit(size: usize) -> usize {
    size.saturating_mul(MAX_PACKING_RATIO).clamp(FREE_UNPACKED_BYTES, MAX_BYTES)
}
