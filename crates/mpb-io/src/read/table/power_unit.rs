//! A column of powers, in the network's unit.

use super::figures::Reader;
use super::role::Role;
use crate::decibel::dbm_of;
use crate::error::Fault;
use crate::quantity::{POWER, could_be_dbm, in_milliwatts};
use mpb_core::{Network, PowerUnit, message, option_as};

/// The powers of `role`. Any that have a unit make those of `network` milliwatts for good.
pub(super) fn read(
    role: Role,
    network: &mut Network,
    reader: &mut Reader,
) -> Result<Vec<Option<f64>>, Fault> {
    let Reader { table, columns, .. } = *reader;
    let options = reader.context.options;
    let is_known = network.unit() == PowerUnit::Milliwatt || options.sensitivity.is_some();
    // It then depends on a file of links, or on whether a frequency is given.
    let is_open = !is_known && (options.links.is_some() || has_own_sensitivities(network));
    // With positions, a power is a length to the power kappa, and has no other unit.
    let is_of_costs = |unit: &str| {
        let unit_of_costs = columns.unit(Role::Cost, table);
        let has_costs = columns.get(Role::From).and(columns.get(Role::Cost)).is_some();
        has_costs && !unit.starts_with("db") && unit_of_costs.is_none_or(|own| own == unit)
    };
    let mut bare = Vec::new();
    let powers = reader.figures(role, |power, unit| match unit {
        None if power < 0.0 => Err("is below 0; for dBm, end the column's name in _dbm".into()),
        None => {
            bare.push(power);
            Ok(power)
        }
        Some(unit) => match in_milliwatts(power, unit) {
            Some(milliwatts) if is_known || is_open => Ok(milliwatts),
            _ if is_of_costs(unit) => Ok(power),
            _ => Err("is not in the network's unit".into()),
        },
    })?;
    if is_open && bare.len() < powers.iter().flatten().count() {
        *network = network.clone().with_unit(PowerUnit::Milliwatt);
    }
    let context = &*reader.context;
    let Some(column) = columns.find(role, table).filter(|_| context.has_radio()) else {
        return Ok(powers);
    };
    let name = table.name(column);
    // Powers up to 1 are usual in mW, unless a radio brings its settings in dBm to mind.
    let names_a_radio = context.has_own_radios || options.setup.iter().any(|it| it.radio.is_some());
    let is_open_to_doubt = names_a_radio || bare.iter().any(|&power| power > 1.0);
    if is_open_to_doubt && could_be_dbm(bare.iter().copied()) {
        let chosen = |unit| option_as("columns", format!("{}={name}:{unit}", role.name()));
        let cause = message!("{name} has no unit; give {} or {}", chosen("dBm"), chosen("mW"));
        context.refuse(Fault::new(cause))?;
    }
    for (row, power) in table.rows.iter().zip(&powers) {
        let Some(power) = power.filter(|power| power.is_normal()) else { continue };
        context.check(POWER, &name, dbm_of(power), row.place)?;
    }
    Ok(powers)
}

pub(in crate::read) fn has_own_sensitivities(network: &Network) -> bool {
    network.has_equipment()
        && network.nodes().any(|node| network.equipment(node).sensitivity.is_some())
}
