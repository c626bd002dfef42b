//! The role of each column of a table.

use super::cells::Table;
use super::role::{Role, recognise_secondary, unit_of};
use crate::error::{Fault, quoted};
use mpb_core::{message, option_as};
use std::collections::BTreeMap;

/// The column of each role that the table has.
#[derive(Default)]
pub(in crate::read) struct Columns {
    pub(super) found: BTreeMap<Role, usize>,
    /// The roles that the user named.
    pub(super) chosen: Vec<Role>,
    /// The units that the user gave after columns.
    pub(super) units: BTreeMap<Role, &'static str>,
    /// The columns of `--ignore`.
    pub(super) ignored: Vec<usize>,
}

impl Columns {
    pub(in crate::read) fn get(&self, role: Role) -> Option<usize> {
        self.found.get(&role).copied()
    }

    pub(in crate::read) fn is_chosen(&self, role: Role) -> bool {
        self.chosen.contains(&role)
    }

    /// The column of any role. One that takes no part in telling what kind of table this is gets an
    /// unused column of its name, unless the user has chosen.
    pub(super) fn find(&self, role: Role, table: &Table) -> Option<usize> {
        if self.is_chosen(role) || self.found.contains_key(&role) {
            return self.get(role);
        }
        let is_its = |&(column, name): &(usize, &str)| {
            !self.is_used(column) && recognise_secondary(name) == Some(role)
        };
        table.names().enumerate().find(is_its).map(|(column, _)| column)
    }

    /// The unit of the column of `role`, as the user or its name gives it.
    pub(super) fn unit(&self, role: Role, table: &Table) -> Option<&'static str> {
        let in_name = || unit_of(table.header_name(self.find(role, table)?));
        self.units.get(&role).copied().or_else(in_name)
    }

    /// Whether `column` has a role, or is to have none.
    pub(in crate::read) fn is_used(&self, column: usize) -> bool {
        self.ignored.contains(&column) || self.found.values().any(|&used| used == column)
    }

    /// The columns that must hold numbers.
    pub(in crate::read) fn numeric(&self) -> Vec<usize> {
        let numeric = self.found.iter().filter(|(role, _)| {
            role.is_coordinate()
                || role.is_cap()
                || matches!(role, Role::Cost | Role::Gain | Role::Loss | Role::CostFactor)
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
