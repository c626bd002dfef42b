//! MiniZinc data for CSPLib problem 048: a matrix of costs in which 0 means no link.

use crate::error::{Fault, Place, quoted};
use crate::limits::{SAMPLE_ROWS, check_value_count};
use crate::read::context::Context;
use crate::read::costs;
use crate::read::number;
use crate::read::options::{Decimal, Zeros};
use mpb_core::{Network, Node};

const SIZE: &str = "numberNodes";
const SOURCE: &str = "initialNode";
const COSTS: &str = "linkCosts";

pub(super) fn is_recognised(text: &str) -> bool {
    text.lines().take(SAMPLE_ROWS).flat_map(|line| line.split(';').take(3)).any(|statement| {
        statement.split_once('=').is_some_and(|(name, _)| {
            [SIZE, SOURCE, COSTS].iter().any(|known| unquoted(name).eq_ignore_ascii_case(known))
        })
    })
}

pub(super) fn read(text: &str, context: &mut Context) -> Result<Network, Fault> {
    let text = without_comments(text);
    let place_of = |part: &str| {
        let offset = part.as_ptr().addr() - text.as_ptr().addr();
        Place::Line(1 + text[..offset].matches('\n').count())
    };
    let value = |wanted: &str| {
        let assignments = text.split(';').filter_map(|statement| statement.split_once('='));
        let mut values =
            assignments.filter(|(name, _)| unquoted(name).eq_ignore_ascii_case(wanted));
        match (values.next(), values.next()) {
            (_, Some((_, again))) => Err(place_of(again).fault(format!("{wanted} is given twice"))),
            (first, None) => Ok(first.map(|(_, value)| value.trim())),
        }
    };
    let array = value(COSTS)?.ok_or_else(|| Fault::new(format!("there is no {COSTS}")))?;
    // The brackets may stand alone or inside `array2d(1..n, 1..n, [...])`.
    let body = array.split_once('[').and_then(|(_, rest)| rest.rsplit_once(']'));
    let (body, _) = body.ok_or_else(|| {
        place_of(array).fault(format!("{COSTS} must be an array, closed by a bracket"))
    })?;
    let count = cells(body).count();
    check_value_count(count)?;
    let size = count.isqrt();
    let count_of = |name: &str| {
        let whole = |text: &str| {
            text.parse::<usize>().map_err(|_| {
                place_of(text).fault(format!("{name} is {}, not a whole number", quoted(text)))
            })
        };
        value(name)?.map(whole).transpose()
    };
    let stated = count_of(SIZE)?.unwrap_or(size);
    let rows = body.split('|').filter(|row| body.contains('|') && !row.trim().is_empty());
    if let Some(row) = rows.clone().find(|row| cells(row).count() != stated) {
        let cause = format!("the row has {} costs, for {stated} nodes", cells(row).count());
        return Err(place_of(row.trim_start()).fault(cause));
    }
    if stated != size || size * size != count {
        return Err(place_of(array)
            .fault(format!("{COSTS} has {count} costs, not {stated} rows of {stated}")));
    }
    let read = |cell: &str| {
        // Finding the line takes a pass over the file, so it waits for a fault.
        let read_at = |place| number::read(cell, Decimal::Point, "a cost", place);
        read_at(Place::Line(0)).or_else(|_| read_at(place_of(cell)))
    };
    let costs = cells(body).map(read).collect::<Result<Vec<_>, _>>()?;
    let locate = |at| place_of(cells(body).nth(at).unwrap_or(body));
    let network =
        costs::from_matrix(costs::numbered(size), &costs, Zeros::Missing, locate, context)?;
    let source = count_of(SOURCE)?.unwrap_or(1);
    if !(1..=size).contains(&source) {
        return Err(Fault::new(format!("{SOURCE} is {source}, but the nodes are 1 to {size}")));
    }
    context.traits.push(format!("a MiniZinc cost matrix; source {source}"));
    network.with_source(Node::new(source - 1)).map_err(|error| Fault::new(error.to_string()))
}

/// MiniZinc lets any name stand in single quotes.
fn unquoted(name: &str) -> &str {
    name.trim().trim_matches('\'')
}

fn cells(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character: char| {
        matches!(character, ',' | '|' | '[' | ']') || character.is_whitespace()
    })
    .filter(|cell| !cell.is_empty())
}

/// Removes `% ...` and `/* ... */`, keeping the line ends.
fn without_comments(mut text: &str) -> String {
    let mut kept = String::with_capacity(text.len());
    while let Some(start) = text.find(['%', '/']) {
        let (before, rest) = text.split_at(start);
        kept += before;
        let length = if rest.starts_with('%') {
            rest.find('\n').unwrap_or(rest.len())
        } else if rest.starts_with("/*") {
            rest.find("*/").map_or(rest.len(), |end| end + 2)
        } else {
            kept.push('/');
            1
        };
        kept.extend(rest[..length].matches('\n'));
        text = &rest[length..];
    }
    kept + text
}
