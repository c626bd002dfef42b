//! Heights under path loss.

use super::figures::Reader;
use super::role::Role;
use crate::error::Fault;
use crate::quantity::ALTITUDE;
use crate::read::number::span;
use mpb_core::{LengthUnit, Network, Positions, message, option_as};

const METRES_PER_DEGREE: f64 = 111_000.0;
const FAR_ABOVE_THE_SEA: f64 = 100.0;
/// A rise of this share of a link adds less than 0.1 dB to its loss.
const SLIGHT_RISE: f64 = 0.1;

/// Gives sites on the Earth the altitudes of their antennas: the ground's, the mast's, or both.
pub(super) fn add_to(network: Network, reader: &mut Reader) -> Result<Network, Fault> {
    let Reader { table, columns, .. } = *reader;
    let Some(Positions::Geographic(at)) = network.positions() else {
        refuse_masts(reader)?;
        return refuse_other_unit(&network, reader).map(|()| network);
    };
    let [east, north] = [0, 1].map(|axis| span(at.iter().map(|point| point[axis])));
    let width = METRES_PER_DEGREE * north.max(east * libm::cos(at[0][1].to_radians()));
    let spacing = width / (at.len() as f64).sqrt();
    let mut altitudes = Vec::new();
    for role in [Role::Z, Role::AntennaHeight] {
        let is_wanted = reader.context.has_path_loss() || columns.is_chosen(role);
        let Some(column) = columns.find(role, table).filter(|_| is_wanted && reader.has_new(role))
        else {
            continue;
        };
        let mut heights = reader.quantities(role, ALTITUDE, |_| true)?;
        // Among sites far above the sea, 0 is what a device writes for no altitude.
        let mut others = heights.iter().flatten().filter(|&&metres| metres != 0.0);
        if role == Role::Z && others.clone().count() > 1 && others.all(|&it| it > FAR_ABOVE_THE_SEA)
        {
            heights = heights.into_iter().map(|it| it.filter(|&metres| metres != 0.0)).collect();
        }
        let name = table.name(column);
        match heights.iter().position(Option::is_none) {
            None => {
                altitudes.resize(heights.len().max(altitudes.len()), 0.0);
                for (altitude, height) in altitudes.iter_mut().zip(heights.into_iter().flatten()) {
                    *altitude += height;
                }
            }
            Some(_) if span(heights.iter().flatten().copied()) <= SLIGHT_RISE * spacing => {
                reader.context.traits.pop();
                reader.context.traits.insert(0, format!("ignored {name}, which has gaps"));
            }
            Some(gap) => {
                let remedy = option_as("ignore", &name);
                let cause =
                    message!("{name} is missing or 0; give it for every site, or {}", remedy);
                return Err(table.rows[gap].place.fault(cause));
            }
        }
    }
    if altitudes.is_empty() {
        return Ok(network);
    }
    network.with_altitudes(altitudes).map_err(|error| Fault::new(error.to_string()))
}

/// Sites that are not on the Earth have only one height, their z.
fn refuse_masts(reader: &Reader) -> Result<(), Fault> {
    let Reader { table, columns, .. } = reader;
    let role = Role::AntennaHeight;
    let Some(column) = columns.find(role, table).filter(|_| columns.is_chosen(role)) else {
        return Ok(());
    };
    Err(Fault::new(message!(
        "{} counts only with latitude and longitude; with x and y, put each antenna's whole \
         height in a column z",
        option_as("columns", format!("antenna-height={}", table.name(column)))
    )))
}

/// Heights are mostly in metres, whatever x and y are in.
fn refuse_other_unit(network: &Network, reader: &Reader) -> Result<(), Fault> {
    let Reader { table, columns, context, .. } = reader;
    let Some(column) = columns.get(Role::Z) else { return Ok(()) };
    let given = context.given_length_unit();
    let name = table.name(column);
    let is_sure = name.eq_ignore_ascii_case("z") || columns.is_chosen(Role::Z);
    match network.length_unit().or(given).filter(|&unit| unit != LengthUnit::Metre) {
        Some(unit)
            if context.has_path_loss() && !is_sure && columns.unit(Role::Z, table).is_none() =>
        {
            context.refuse(Fault::new(message!(
                "x and y are in {unit}, and {name} has no unit; convert it to {unit} and give {}",
                option_as("columns", format!("z={name}"))
            )))
        }
        _ => Ok(()),
    }
}
