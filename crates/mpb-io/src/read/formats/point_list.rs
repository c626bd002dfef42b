//! A point in brackets on each line, after a label: `gate: (1.5, 2)`.

use super::lines::content_lines;
use crate::error::{Fault, Place};
use crate::limits::SAMPLE_ROWS;
use crate::read::context::Context;
use crate::read::point;
use crate::read::table::records::Records;
use mpb_core::Network;

/// The lines below any title.
fn lines(text: &str) -> impl Iterator<Item = (Place, &str)> {
    content_lines(text).skip_while(|(_, line)| !line.contains(|it: char| it.is_ascii_digit()))
}

/// The label, which may be empty, and the point.
fn halves(line: &str) -> Option<(&str, &str)> {
    let (label, point) = line.trim_end_matches(',').split_at(line.find(['(', '['])?);
    let label = label.trim_end().trim_end_matches([':', '=']).trim_end();
    let is_plain = !label.contains([',', ';', '\t', '|', '"']) && point.contains(',');
    (is_plain && point::parse(point).is_some()).then_some((label, point))
}

pub(super) fn is_recognised(text: &str) -> bool {
    let mut top = lines(text).take(SAMPLE_ROWS).peekable();
    top.peek().is_some() && top.all(|(_, line)| halves(line).is_some())
}

pub(super) fn read(text: &str, context: &mut Context) -> Result<Network, Fault> {
    let mut records = Records::default();
    for (place, line) in lines(text) {
        let (label, point) =
            halves(line).ok_or_else(|| place.fault("expected a point, as in a: (1, 2)"))?;
        records.start(place)?;
        records.add("".into(), label)?;
        records.add("position".into(), point)?;
    }
    context.traits.push("a point on each line".to_owned());
    records.into_table()?.into_network(context)
}
