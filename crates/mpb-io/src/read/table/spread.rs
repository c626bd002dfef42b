//! Positions that are not one number to a column, put into columns that the rest can read.

use super::cells::{Row, Table};
use super::request::Request;
use super::role::{Role, recognise, words};
use crate::limits::SAMPLE_ROWS;
use crate::read::angle;
use crate::read::context::Context;
use crate::read::likeness::look_like_degrees;
use crate::read::number::{is_blank, loosely};
use crate::read::point::{self, Point};
use crate::read::projection::System;
use mpb_core::{message, option_as};

pub(super) fn spread(table: &mut Table, request: &Request, context: &mut Context) {
    for axis in [Role::Latitude, Role::Longitude] {
        gather_minutes(table, axis);
    }
    let is_settled = table.header.as_ref().is_some_and(|header| request.is_header(header));
    if is_settled || request.counts_columns() {
        return;
    }
    let holds_points = |&column: &usize| holds(table, column, |it| point::parse(it).is_some());
    match (0..table.rows[0].cells.len()).find(holds_points) {
        Some(column) => spread_points(table, column, context),
        None => name_by_hemispheres(table),
    }
}

/// Whether most of the filled cells at the top of `column` are of a kind.
fn holds(table: &Table, column: usize, is_of_kind: impl Fn(&str) -> bool) -> bool {
    let cells = table.column(column).filter(|cell| !is_blank(cell)).take(SAMPLE_ROWS);
    cells.clone().filter(|cell| is_of_kind(cell)).count() * 2 > cells.count()
}

/// Writes `lat_deg`, `lat_min` and `lat_sec` as one angle, in the last of their columns.
fn gather_minutes(table: &mut Table, axis: Role) {
    let part = |endings: &[&str]| {
        table.names().position(|name| {
            let mut words = words(name);
            let ending = words.pop_if(|last| endings.contains(&last.as_str()));
            (ending.is_some() || endings.contains(&""))
                && recognise(&words.join(" "))
                    .is_some_and(|(role, fit)| role == axis && !fit.is_partial)
        })
    };
    let Some(minutes) = part(&["min", "mins", "minute", "minutes", "m"]) else { return };
    // Beside `lat_max`, `lat_min` is a minimum.
    if part(&["max"]).is_some() {
        return;
    }
    let degrees = part(&["deg", "degs", "degree", "degrees", "d", "°"]).or_else(|| part(&[""]));
    let is_whole = |cell: &str| loosely(cell).is_some_and(|value| value.fract() == 0.0);
    let Some(degrees) = degrees.filter(|&it| it != minutes && holds(table, it, is_whole)) else {
        return;
    };
    let mut parts = vec![degrees, minutes];
    parts.extend(part(&["sec", "secs", "second", "seconds", "s"]));
    let last = parts[parts.len() - 1];
    for row in table.rows.iter_mut().filter(|row| parts.iter().all(|&part| part < row.cells.len()))
    {
        let mut angle = String::new();
        for (&part, mark) in parts.iter().zip(["°", "'", "\""]) {
            let cell = row.cell(part);
            if !is_blank(cell) {
                angle += cell.strip_suffix(".0").unwrap_or(cell);
                angle += mark;
            }
        }
        for &part in &parts {
            row.cells[part] = "".into();
        }
        row.cells[last] = angle.into();
    }
    if let Some(header) = &mut table.header {
        for part in parts {
            header.cells[part] = if part == last { axis.name() } else { "part" }.into();
        }
    }
}

/// Adds a column for each coordinate of the points in `column`.
fn spread_points(table: &mut Table, column: usize, context: &mut Context) {
    let points: Vec<Option<Point>> = table.column(column).map(point::parse).collect();
    let Some(first) = points.iter().flatten().max_by_key(|point| point.coordinates.len()) else {
        return;
    };
    let names = axis_names(table.header_name(column), first, &points).unwrap_or_else(|| {
        let (names, other) = if first.is_wkt {
            (["lon", "lat"], "x=lon,y=lat")
        } else {
            (["lat", "lon"], "lon=lat,lat=lon")
        };
        context.note(message!(
            "{} looks like degrees, and is taken as {}; {} says otherwise",
            table.name(column),
            names.join(", "),
            option_as("columns", other)
        ));
        names
    });
    let mut names = names.to_vec();
    if first.coordinates.len() > 2 {
        names.push("z");
    }
    let width =
        table.header.iter().chain(&table.rows).map(|row| row.cells.len()).max().unwrap_or(0);
    for (row, point) in table.rows.iter_mut().zip(points) {
        // A cell that is no point is passed on, to be refused by its line.
        let coordinates =
            point.map_or_else(|| vec![row.cell(column).to_owned(); 2], |point| point.coordinates);
        row.cells.resize(width, "".into());
        row.cells.extend(coordinates.into_iter().map(Into::into));
        row.cells[column] = "".into();
    }
    let header = table.header.get_or_insert(Row { place: table.rows[0].place, cells: Vec::new() });
    header.cells.resize(width, "".into());
    header.cells[column] = "point".into();
    header.cells.extend(names.into_iter().map(Into::into));
}

/// The names of the first two coordinates; none if only their looks say that they are degrees.
fn axis_names(name: &str, first: &Point, points: &[Option<Point>]) -> Option<[&'static str; 2]> {
    let name = name.to_lowercase();
    let hemisphere = first.coordinates.first().and_then(|it| angle::parse(it)?.hemisphere);
    let order = name.find("lat").zip(name.find("lon").or(name.find("lng")));
    let is_latitude_first = hemisphere
        .map(|it| it.is_of_latitude)
        .or(order.map(|(lat, lon)| lat < lon && !first.is_wkt));
    let pair = |point: &Point| {
        Some([loosely(point.coordinates.first()?)?, loosely(point.coordinates.get(1)?)?])
    };
    let values: Vec<[f64; 2]> = points.iter().flatten().filter_map(pair).collect();
    match (first.system, is_latitude_first) {
        (Some(System::Degrees), _) | (None, Some(false)) => Some(["lon", "lat"]),
        (Some(System::Mercator(0.0)), _) => Some(["x (EPSG:3857)", "y (EPSG:3857)"]),
        (Some(System::Mercator(_)), _) => Some(["x (EPSG:3395)", "y (EPSG:3395)"]),
        (None, Some(true)) => Some(["lat", "lon"]),
        (None, None)
            if !name.contains('x') && (look_like_degrees(&values) || name.contains("gps")) =>
        {
            None
        }
        _ => Some(["x", "y"]),
    }
}

/// With no header, the letters of `51°N` and `4°W` say which column is which.
fn name_by_hemispheres(table: &mut Table) {
    let width = table.rows[0].cells.len();
    let find = |is_of_latitude: bool| {
        let is_it = |cell: &str| {
            angle::parse(cell)
                .and_then(|it| it.hemisphere)
                .is_some_and(|it| it.is_of_latitude == is_of_latitude)
        };
        (0..width).find(|&column| holds(table, column, is_it))
    };
    if let (Some(latitude), Some(longitude)) = (find(true), find(false)) {
        let header =
            table.header.get_or_insert(Row { place: table.rows[0].place, cells: Vec::new() });
        header.cells.resize(width.max(header.cells.len()), "".into());
        header.cells[latitude] = "lat".into();
        header.cells[longitude] = "lon".into();
    }
}
