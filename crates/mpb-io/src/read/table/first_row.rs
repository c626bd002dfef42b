//! A first row of whole numbers that is not data: a count of the rows, or the columns' numbers.

use super::cells::{Row, counts_up};
use super::request::Request;
use crate::error::{Fault, quoted};
use crate::limits::SAMPLE_ROWS;
use crate::read::context::Context;
use crate::read::number::loosely;
use mpb_core::{message, option, option_as};

/// With fewer rows below it, nothing can be said to stand apart from them.
const LEAST_ROWS: usize = 3;
/// A row lies far from the others if it is this much below the least of them in every column.
const FAR: f64 = 5.0;

/// Drops the first row if it is surely no data, and refuses it if it may well be none.
pub(super) fn settle(
    rows: &mut Vec<Row>,
    width: usize,
    request: &Request,
    context: &mut Context,
) -> Result<(), Fault> {
    let Some((first, rest)) = rows.split_first() else { return Ok(()) };
    let counts: Option<Vec<usize>> = first.texts().map(|cell| cell.parse().ok()).collect();
    let Some(counts @ [_, _, ..]) = counts.as_deref() else { return Ok(()) };
    let place = first.place;
    let text = quoted(&first.joined());
    let sample = &rest[..rest.len().min(SAMPLE_ROWS)];
    let column = |at: usize| sample.iter().map(move |row| row.cell(at));
    let has_decimals = |at: usize| column(at).all(|cell| cell.contains(['.', ',']));
    let is_below = |at: usize| {
        column(at).all(|cell| loosely(cell).is_some_and(|it| it > counts[at] as f64 + FAR))
    };

    // A node that lacks a coordinate is short too, but its id leads on to the others.
    let is_count =
        counts[..2].contains(&rest.len()) && !counts_up(rows.iter().map(|row| row.cell(0)));
    let is_numbering = counts.iter().copied().eq(0..width);
    let is_data = !request.is_empty()
        || rest.len() < LEAST_ROWS
        || counts_up(rows.iter().map(|row| row.cell(0)));
    let is_over_square =
        rest.len() == width && (0..width).all(|at| loosely(rest[at].cell(at)) == Some(0.0));
    let is_edge =
        |row: &Row| row.texts().all(|end| end.parse().is_ok_and(|it: usize| it <= counts[0]));
    if width == 2 && counts[1] == rest.len() && !is_data && rest.iter().all(is_edge) {
        context.slip(place.fault(format!(
            "{text} seems to count the nodes and edges of a graph with no costs; list its links as \
             from,to,cost"
        )))?;
    }
    let meaning = if is_count
        && counts.len() < width
        && sample.iter().all(|row| row.width() > counts.len())
    {
        "a count of the rows"
    } else if is_numbering && is_over_square && width > 2 {
        "the numbers of a matrix's columns"
    } else if is_data || counts.len() != width {
        return Ok(());
    } else if is_numbering && (0..width).all(has_decimals) {
        "the columns' numbers"
    } else if (is_numbering || counts[0] == rest.len())
        && ((0..width).any(has_decimals) && counts[0] == rest.len() || (0..width).all(is_below))
    {
        let what = if is_numbering { "the columns' numbers" } else { "a count of the rows" };
        return Err(place.fault(message!(
            "{text} could be {what} or a node; {} leaves it out, and {}, as in {}, keeps it",
            option("skip_lines"),
            option("columns"),
            option_as("columns", "x,y")
        )));
    } else {
        return Ok(());
    };
    context.note(format!("took {place} ({text}) for {meaning}"));
    rows.remove(0);
    Ok(())
}
