//! The lines of a format in which `#` begins a comment line.

use crate::error::Place;

/// Each line that is neither blank nor a comment, trimmed, with its place.
pub(super) fn content_lines(text: &str) -> impl Iterator<Item = (Place, &str)> + Clone {
    let lines = (1..).map(Place::Line).zip(text.lines().map(str::trim));
    lines.filter(|(_, line)| !line.is_empty() && !line.starts_with('#'))
}
