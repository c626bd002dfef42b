//! Finding the columns of a table by the names in its header.

use super::cells::{Row, Table};
use super::columns::{Columns, kinds};
use super::records::GEOJSON_AXES;
use super::role::{self, Fit, Role};
use crate::error::Fault;
use crate::read::number::is_blank;
use mpb_core::{message, option_as};

/// Fills in the roles that the user left open, or says which two columns tie for one.
pub(super) fn add_matches(header: &Row, table: &Table, columns: &mut Columns) -> Result<(), Fault> {
    let names = header.texts().enumerate().filter(|&(column, _)| !columns.is_used(column));
    let mut offers: Vec<(Role, Fit, usize)> = names
        .filter_map(|(column, name)| role::recognise(name).map(|(role, fit)| (role, fit, column)))
        .collect();
    // Ties go by name, so that the order of the columns changes nothing.
    offers.sort_by_key(|&(role, fit, column)| (role, fit, header.cell(column)));
    let chose = |is_kind: fn(Role) -> bool| {
        Role::all().any(|role| is_kind(role) && columns.get(role).is_some())
    };
    let [planar, geographic, linked] = kinds(|role| columns.get(role).is_some());
    let has_exact_x = offers.iter().any(|(role, fit, _)| *role == Role::X && !fit.is_partial);
    let has_latitude = offers.iter().any(|(role, ..)| *role == Role::Latitude);
    offers.retain(|&(role, fit, column)| match role {
        _ if has_latitude && GEOJSON_AXES.contains(&header.cell(column)) => false,
        _ if columns.is_chosen(role) => false,
        Role::Z if geographic => true,
        _ if role.is_coordinate() && (planar || geographic || linked) => false,
        // Beside a plain x, `accel_z` is something else.
        Role::Z => !(table.column(column).all(is_blank) || fit.is_partial && has_exact_x),
        Role::From | Role::To => !planar && !geographic,
        Role::MaxPower | Role::MaxRange => !chose(Role::is_cap),
        _ => !(role.is_link_value() && chose(Role::is_link_value)),
    });
    let [planar, geographic, _] =
        kinds(|role| columns.get(role).is_some() || offers.iter().any(|offer| offer.0 == role));
    for same_role in offers.chunk_by(|a, b| a.0 == b.0) {
        let (role, fit, column) = same_role[0];
        let matters = match role {
            Role::Id | Role::Battery | Role::Rssi | Role::TxPower => false,
            Role::X | Role::Y | Role::Z => planar,
            Role::Latitude | Role::Longitude => geographic,
            _ => role.is_attribute() || !(planar || geographic),
        };
        if let Some(&(_, _, rival)) = same_role.get(1).filter(|rival| matters && rival.1 == fit) {
            let role = role.name();
            return Err(header.place.fault(message!(
                "both {} and {} could be {role}; choose with {} or {role}={}",
                table.name(column),
                table.name(rival),
                option_as("columns", format!("{role}={}", column.min(rival) + 1)),
                (column.max(rival) + 1).to_string()
            )));
        }
        columns.suggest(role, column);
    }
    Ok(())
}
