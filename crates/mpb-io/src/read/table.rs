//! The table machinery that the formats share: one set of rules finds the header, the columns, the
//! ids and the numbers, whether the cells came from text, JSON, XML or a workbook.

mod altitudes;
mod attributes;
mod bands;
mod batteries;
mod bearing;
mod caps;
pub(super) mod cells;
mod columns;
mod coordinates;
mod equipment;
mod figures;
mod first_row;
mod geometry;
pub(super) mod graph;
pub(super) mod header;
mod headerless;
mod ids;
pub(super) mod link_values;
pub(super) mod links;
mod matrix;
mod named;
mod packets;
pub(super) mod positions;
pub(super) mod power_unit;
pub(super) mod records;
mod reference;
mod relays;
mod repeats;
pub(super) mod request;
pub(super) mod role;
mod signals;
mod spread;
mod unplaced;

use super::context::Context;
use crate::error::Fault;
use cells::Table;
use mpb_core::Network;
use request::Request;
use role::Role;

impl Table<'_> {
    /// Reads the table as whichever of positions, links or a matrix it holds.
    pub(super) fn into_network(self, context: &mut Context) -> Result<Network, Fault> {
        self.into_network_of(Vec::new(), context)
    }

    /// The same, for a file that lists `ids` apart from its links.
    pub(super) fn into_network_of(
        mut self,
        ids: Vec<String>,
        context: &mut Context,
    ) -> Result<Network, Fault> {
        let request = Request::parse(context.options)?;
        if let Some(network) = matrix::read_if_matrix(&self, &request, context)? {
            return Ok(network);
        }
        self.check_widths(context)?;
        spread::spread(&mut self, &request, context);
        let columns = request.resolve(&self, context)?;
        context.has_own_radios = equipment::has_radios(&self, &columns);
        if columns.get(Role::From).is_some() {
            links::read(&self, &columns, ids, context)
        } else if columns.get(Role::X).or(columns.get(Role::Latitude)).is_some() {
            positions::read(&self, &columns, context)
        } else {
            positions::read_without_any(&self, &columns, context)
        }
    }
}
