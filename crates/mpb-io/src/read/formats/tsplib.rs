//! TSPLIB and VRPLIB instances: coordinates, or explicit weights as costs.

use crate::error::{Fault, Place, quoted};
use crate::limits::{SAMPLE_ROWS, check_value_count};
use crate::read::context::Context;
use crate::read::costs;
use crate::read::number;
use crate::read::options::{Decimal, Zeros};
use crate::wording::counted;
use mpb_core::{Network, Positions};
use std::collections::HashMap;

/// The keywords of a file, in capitals, with the value or the lines of data after each.
type Entries<'t> = HashMap<String, Vec<(Place, &'t str)>>;

pub(super) fn is_recognised(text: &str) -> bool {
    let mut keywords = text.lines().take(SAMPLE_ROWS).filter_map(keyword);
    keywords.any(|(name, _)| {
        ["NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION", "EDGE_WEIGHT_TYPE"].contains(&name.as_str())
    })
}

fn keyword(line: &str) -> Option<(String, &str)> {
    let line = line.trim();
    let end = line.find(|character: char| !character.is_ascii_alphabetic() && character != '_');
    let (name, rest) = line.split_at(end.unwrap_or(line.len()));
    let name = name.to_ascii_uppercase();
    let rest = rest.trim_start();
    let is_keyword = rest.starts_with(':')
        || name.contains('_')
        || ["EOF", "DIMENSION"].contains(&name.as_str());
    (is_keyword && !name.is_empty()).then(|| (name, rest.trim_start_matches(':').trim()))
}

pub(super) fn read(text: &str, context: &mut Context) -> Result<Network, Fault> {
    let entries = entries(text)?;
    let value = |name: &str| entries.get(name).and_then(|lines| lines.first()).copied();
    let dimension = value("DIMENSION").map(|(place, size)| {
        size.parse::<usize>()
            .map_err(|_| place.fault(format!("DIMENSION is {}, not a count", quoted(size))))
    });
    let dimension = dimension.transpose()?;
    let kind =
        value("EDGE_WEIGHT_TYPE").map_or("EUC_2D".to_owned(), |(_, kind)| kind.to_uppercase());
    let network = if let Some(lines) = entries.get("EDGE_WEIGHT_SECTION") {
        let layout = value("EDGE_WEIGHT_FORMAT").map_or("FULL_MATRIX", |(_, layout)| layout);
        let size = dimension.ok_or_else(|| Fault::new("explicit weights need a DIMENSION"))?;
        read_weights(lines, size, &layout.to_uppercase(), context)?
    } else {
        let lines = entries.get("NODE_COORD_SECTION");
        let lines = lines
            .ok_or_else(|| Fault::new("there is no NODE_COORD_SECTION or EDGE_WEIGHT_SECTION"))?;
        if let Some(size) = dimension.filter(|&size| size != lines.len()) {
            return Err(Fault::new(format!(
                "DIMENSION is {size}, but the file lists {}",
                counted(lines.len(), "node")
            )));
        }
        read_coordinates(lines, &kind, context)?
    };
    let depot =
        value("DEPOT_SECTION").and_then(|(_, line)| network.find(line.split_whitespace().next()?));
    let Some(depot) = depot else { return Ok(network) };
    context.traits.insert(0, "the depot is the source".to_owned());
    network.with_source(depot).map_err(|error| Fault::new(error.to_string()))
}

fn entries(text: &str) -> Result<Entries<'_>, Fault> {
    let mut entries = Entries::new();
    let mut current = String::new();
    for (at, line) in text.lines().enumerate() {
        check_value_count(at)?;
        let place = Place::Line(at + 1);
        let data = match keyword(line) {
            Some((name, _))
                if name != "COMMENT" && name != "EOF" && entries.contains_key(&name) =>
            {
                return Err(place.fault(format!("{} is given twice", quoted(&name))));
            }
            Some((name, value)) => {
                entries.entry(name.clone()).or_default();
                current = name;
                value
            }
            None if current == "EOF" && !line.trim().is_empty() => {
                return Err(place.fault("there is more after EOF"));
            }
            None => line.trim(),
        };
        if let Some(lines) =
            entries.get_mut(&current).filter(|_| !data.is_empty() && !data.starts_with('#'))
        {
            lines.push((place, data));
        }
    }
    Ok(entries)
}

fn read_coordinates(
    lines: &[(Place, &str)],
    kind: &str,
    context: &mut Context,
) -> Result<Network, Fault> {
    let axes = match kind {
        "EUC_2D" | "EXACT_2D" | "FLOOR_2D" | "CEIL_2D" | "ATT" | "GEO" | "GEOM" => 2,
        "EUC_3D" | "EXACT_3D" => 3,
        _ => {
            return Err(Fault::new(format!(
                "EDGE_WEIGHT_TYPE {} is not a distance that radio waves follow; EUC_2D, EUC_3D, \
                 EXACT_2D, FLOOR_2D, CEIL_2D, ATT, GEO, GEOM and EXPLICIT can be read",
                quoted(kind)
            )));
        }
    };
    let mut ids = Vec::new();
    let mut points = Vec::new();
    for &(place, line) in lines {
        let cells: Vec<&str> = line.split_whitespace().take(axes + 2).collect();
        if cells.len() != axes + 1 {
            return Err(place.fault(format!("a node of {kind} needs an id and {axes} coordinates")));
        }
        let mut point = [0.0; 3];
        for (value, cell) in point.iter_mut().zip(&cells[1..]) {
            *value = number::read(cell, Decimal::Point, "a coordinate", place)?;
        }
        ids.push(cells[0].to_owned());
        points.push(point);
    }
    let flat = |place: fn([f64; 3]) -> [f64; 2]| points.iter().copied().map(place).collect();
    let (meaning, positions) = match kind {
        "GEO" => (
            "degrees and minutes, as WGS84 positions in metres",
            Positions::Geographic(flat(|[lat, lon, _]| [lon, lat].map(degrees))),
        ),
        "GEOM" => (
            "degrees, as WGS84 positions in metres",
            Positions::Geographic(flat(|[lat, lon, _]| [lon, lat])),
        ),
        "EUC_3D" | "EXACT_3D" => ("3-D positions, distances unrounded", Positions::Spatial(points)),
        _ => (
            "2-D positions, plain distances unrounded",
            Positions::Planar(flat(|[x, y, _]| [x, y])),
        ),
    };
    context.traits.push(format!("TSPLIB {kind}: {meaning}"));
    Network::from_positions(ids, positions)
        .map_err(|error| Fault::from_model(&error, |at| lines[at].0))
}

/// TSPLIB's `DDD.MM`, in which the decimals are minutes.
fn degrees(packed: f64) -> f64 {
    packed.trunc() + packed.fract() * 100.0 / 60.0
}

fn read_weights(
    lines: &[(Place, &str)],
    size: usize,
    layout: &str,
    context: &mut Context,
) -> Result<Network, Fault> {
    check_value_count(size.saturating_mul(size))?;
    // In a symmetric matrix, one triangle by columns is the other by rows.
    let is_listed: fn(&(usize, usize)) -> bool = match layout {
        "FULL_MATRIX" => |_| true,
        "UPPER_ROW" | "LOWER_COL" => |(row, column)| column > row,
        "LOWER_ROW" | "UPPER_COL" => |(row, column)| column < row,
        "UPPER_DIAG_ROW" | "LOWER_DIAG_COL" => |(row, column)| column >= row,
        "LOWER_DIAG_ROW" | "UPPER_DIAG_COL" => |(row, column)| column <= row,
        _ => return Err(Fault::new(format!("EDGE_WEIGHT_FORMAT {} is unknown", quoted(layout)))),
    };
    let cells =
        (0..size).flat_map(|row| (0..size).map(move |column| (row, column))).filter(is_listed);
    let weights = lines
        .iter()
        .flat_map(|&(place, line)| line.split_whitespace().map(move |cell| (place, cell)));
    let needed = cells.clone().count();
    let given = weights.clone().count();
    if needed != given {
        return Err(Fault::new(format!(
            "{layout} of DIMENSION {size} has {}, but the file lists {given}",
            counted(needed, "weight")
        )));
    }
    let mut costs = vec![0.0; size * size];
    for ((row, column), (place, cell)) in cells.clone().zip(weights.clone()) {
        costs[row * size + column] = number::read(cell, Decimal::Point, "a weight", place)?;
        if layout != "FULL_MATRIX" {
            costs[column * size + row] = costs[row * size + column];
        }
    }
    let locate = |at: usize| {
        let cell = Some((at / size, at % size)).filter(is_listed).unwrap_or((at % size, at / size));
        cells
            .clone()
            .zip(weights.clone())
            .find(|(listed, _)| *listed == cell)
            .map_or(Place::Line(1), |(_, (place, _))| place)
    };
    let network = costs::from_matrix(costs::numbered(size), &costs, Zeros::Free, locate, context)?;
    context.traits.push(format!("TSPLIB {layout}: weights as costs"));
    Ok(network)
}
