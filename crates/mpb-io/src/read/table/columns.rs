//! The role of each column of a table.

use super::cells::Table;
use super::role::{Role, recognise_secondary};
use crate::error::{Fault, quoted};
use mpb_core::{message, option_as};
use std::collections::BTreeMap;

/// The column of each role that the table has.
#[derive(Default)]
pub(in crate::read) struct Columns {
    pub(super) found: BTreeMap<Role, usize>,
    /// The roles that the user named.
    pub(super) chosen: Vec<Role>,
}

impl Columns {
    pub(in crate::read) fn get(&self, role: Role) -> Option<usize> {
        self.found.get(&role).copied()
    }

    pub(in crate::read) fn is_chosen(&self, role: Role) -> bool {
        self.chosen.contains(&role)
    }

    /// The column of a role that takes no part in telling what kind of table this is: the one that
    /// was chosen, or else an unused one of its name.
    pub(super) fn find_secondary(&self, role: Role, table: &Table) -> Option<usize> {
        if self.is_chosen(role) {
            return self.get(role);
        }
        let is_its = |&(column, name): &(usize, &str)| {
            !self.is_used(column) && recognise_secondary(name) == Some(role)
        };
        table.names().enumerate().find(is_its).map(|(column, _)| column)
    }

    pub(in crate::read) fn is_used(&self, column: usize) -> bool {
        self.found.values().any(|&used| used == column)
    }

    /// The columns that must hold numbers.
    pub(in crate::read) fn numeric(&self) -> Vec<usize> {
        let numeric = self.found.iter().filter(|(role, _)| {
            !matches!(
                role,
                Role::Id
                    | Role::From
                    | Role::To
                    | Role::Battery
                    | Role::Relay
                    | Role::Rssi
                    | Role::Snr
                    | Role::Hops
                    | Role::TxPower
            ) && !role.is_equipment()
        });
        numeric.map(|(_, &column)| column).collect()
    }

    /// Takes a guess, unless the user has spoken for the role or for the column.
    pub(in crate::read) fn suggest(&mut self, role: Role, column: usize) {
        if !self.is_chosen(role) && !self.is_used(column) {
            self.found.insert(role, column);
        }
    }
}

/// Whether the roles that are present make planar positions, geographic positions or links.
pub(in crate::read) fn kinds(has: impl Fn(Role) -> bool) -> [bool; 3] {
    let both = |first, second| has(first) && has(second);
    [both(Role::X, Role::Y), both(Role::Latitude, Role::Longitude), both(Role::From, Role::To)]
}

impl Table<'_> {
    /// Refuses a last row that sums up the others, unless the user has named the id column.
    pub(in crate::read) fn refuse_totals(
        &self,
        columns: &Columns,
        role: Role,
    ) -> Result<(), Fault> {
        const LABELS: [&str; 7] =
            ["total", "totals", "grand total", "sum", "summe", "average", "mean"];
        if columns.is_chosen(role) {
            return Ok(());
        }
        let Some(row) = self.rows.last() else { return Ok(()) };
        let label = row.texts().find(|cell| !cell.is_empty()).unwrap_or("");
        let is_label =
            |cell: &str| LABELS.contains(&cell.trim_end_matches(':').to_lowercase().as_str());
        if !is_label(label) || self.rows.iter().rev().skip(1).any(|row| row.texts().any(is_label)) {
            return Ok(());
        }
        Err(row.place.fault(message!(
            "{} looks like a row of totals; remove it, or keep it with {}",
            quoted(label),
            option_as("columns", format!("{}=COLUMN", role.name()))
        )))
    }
}
