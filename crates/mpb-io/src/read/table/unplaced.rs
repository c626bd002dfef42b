//! Nodes that have no position: blank, or at or near the 0, 0 of a device with no fix.

use super::cells::Table;
use crate::error::{Fault, quoted};
use crate::read::context::Context;
use crate::wording::{counted, listed};
use mpb_core::{message, option};

/// A device that blurs its position moves 0, 0 by up to this many degrees.
const BLUR: f64 = 0.25;
/// A node at 0, 0 is taken to be there if another is within this many degrees.
const NEIGHBOURHOOD: f64 = 2.0;
/// In the plane, 0, 0 is suspect if the others are this far off, and this many times their spread.
const FAR: f64 = 1e5;
const SPREADS_AWAY: f64 = 20.0;
const IDS_LISTED: usize = 100;

/// Which rows have a position, if the user lets the others go; none if all have. `names` are those
/// of the two coordinates.
pub(super) fn placed_rows(
    table: &Table,
    (points, names): (&[[f64; 2]], [String; 2]),
    ids: &[String],
    is_geographic: bool,
    context: &mut Context,
) -> Result<Option<Vec<bool>>, Fault> {
    let is_blank = |point: &[f64; 2]| point[0].is_nan() || point[1].is_nan();
    let is_at_origin = |&[x, y]: &[f64; 2]| match is_geographic {
        true => x.abs() <= BLUR && y.abs() <= BLUR,
        false => x == 0.0 && y == 0.0,
    };
    let at_origin = points.iter().position(is_at_origin);
    let others = || points.iter().filter(|&point| !is_blank(point) && !is_at_origin(point));
    let is_stray = at_origin.is_some() && others().next().is_some() && {
        let distances = others().map(|point| point[0].hypot(point[1]));
        let (nearest, farthest) =
            distances.fold((f64::MAX, 0.0), |(low, high), it| (it.min(low), it.max(high)));
        let is_surveyed = others().flatten().any(|value| value.fract() != 0.0);
        match is_geographic {
            true => nearest > NEIGHBOURHOOD && (is_surveyed || context.options.skip_unplaced),
            false => others().count() > 2 && nearest > FAR.max(SPREADS_AWAY * (farthest - nearest)),
        }
    };
    if !context.options.skip_unplaced {
        let remedy =
            message!("{} leaves out the nodes that have no position", option("skip_unplaced"));
        if let Some(at) = points.iter().position(is_blank) {
            let name = if points[at][0].is_nan() { &names[0] } else { &names[1] };
            return Err(table.rows[at].place.fault(message!("{name} is missing; {}", remedy)));
        }
        let is_surveyed = is_geographic || context.has_path_loss() || context.system.is_some();
        if let Some(at) = at_origin.filter(|_| is_stray && is_surveyed) {
            context.slip(table.rows[at].place.fault(message!(
                "node {} is at or near 0, 0, far from the rest, as a device with no fix is; {}",
                quoted(&ids[at]),
                remedy
            )))?;
        }
        return Ok(None);
    }
    let is_placed: Vec<bool> =
        points.iter().map(|point| !(is_blank(point) || is_stray && is_at_origin(point))).collect();
    let left_out: Vec<&String> =
        ids.iter().zip(&is_placed).filter(|it| !it.1).map(|it| it.0).collect();
    let first =
        is_placed.iter().position(|&it| it).ok_or_else(|| Fault::new("no node has a position"))?;
    if left_out.is_empty() {
        return Ok(None);
    }
    context.note(format!(
        "left out {} with no position: {}",
        counted(left_out.len(), "node"),
        listed(left_out.iter(), IDS_LISTED)
    ));
    if first > 0 {
        context.note(format!("the first node is now {}", quoted(&ids[first])));
    }
    Ok(Some(is_placed))
}
