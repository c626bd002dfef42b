//! The columns that say something of a node: its cap, its cost factor, its battery, and whether it
//! relays.

mod batteries;

use super::cells::Table;
use super::columns::Columns;
use super::power_unit::Milliwatts;
use super::role::Role;
use super::{bearing, caps, relays};
use crate::error::{Fault, quoted};
use crate::read::context::Context;
use crate::read::number;
use crate::read::options::Decimal;
use mpb_core::{Network, Node};

/// The rows of a table, each of which speaks of one node: its own, or a link's sender.
pub(super) struct Attributes<'a> {
    pub(super) table: &'a Table<'a>,
    pub(super) columns: &'a Columns,
    pub(super) mark: Decimal,
    pub(super) owner: &'a dyn Fn(usize) -> Node,
}

impl Attributes<'_> {
    pub(super) fn add_to(
        &self,
        mut network: Network,
        context: &mut Context,
    ) -> Result<Network, Fault> {
        let Self { table, columns, mark, .. } = *self;
        bearing::note(table, columns, context);
        let milliwatts = Milliwatts::of(&network, context);
        if caps::to_milliwatts(table, columns, milliwatts).is_some() {
            network = milliwatts.settle(network);
        }
        if let Some(caps) = caps::read(table, columns, mark, milliwatts, context)? {
            let caps = self.by_node(caps, "cap", &network)?;
            network = network.with_caps(caps).map_err(|error| self.locate(&error))?;
        }
        if let Some(column) = columns.get(Role::CostFactor) {
            let factors =
                self.by_node(self.numbers(column, mark, &[])?, "cost factor", &network)?;
            let factors = factors.into_iter().map(|factor| factor.unwrap_or(1.0)).collect();
            network = network.with_cost_factors(factors).map_err(|error| self.locate(&error))?;
            context.traits.push(format!("cost factors from {}", table.name(column)));
        }
        if let Some(by_row) = relays::read(table, columns, context)? {
            let by_node = self.by_node(by_row, "relay setting", &network)?;
            let never_relays = by_node.into_iter().map(|never| never == Some(true)).collect();
            network =
                network.with_never_relays(never_relays).map_err(|error| self.locate(&error))?;
        }
        batteries::add_to(network, self, context)
    }

    /// The number on each row; none for a blank or for one of the `words`.
    pub(super) fn numbers(
        &self,
        column: usize,
        mark: Decimal,
        words: &[&str],
    ) -> Result<Vec<Option<f64>>, Fault> {
        let name = self.table.name(column);
        let numbers = self.table.rows.iter().map(|row| match row.cell(column) {
            cell if number::is_blank(cell)
                || words.iter().any(|word| cell.eq_ignore_ascii_case(word)) =>
            {
                Ok(None)
            }
            cell => number::read(cell, mark, &name, row.place).map(Some),
        });
        numbers.collect()
    }

    pub(super) fn by_node<T: Copy + PartialEq>(
        &self,
        by_row: Vec<Option<T>>,
        what: &str,
        network: &Network,
    ) -> Result<Vec<Option<T>>, Fault> {
        let mut by_node = vec![None; network.node_count()];
        for (at, value) in
            by_row.into_iter().enumerate().filter_map(|(at, value)| Some((at, value?)))
        {
            let node = (self.owner)(at);
            if *by_node[node].get_or_insert(value) != value {
                let id = quoted(network.id(node));
                return Err(self.table.rows[at]
                    .place
                    .fault(format!("node {id} has another {what} on an earlier row")));
            }
        }
        Ok(by_node)
    }

    pub(super) fn locate(&self, error: &mpb_core::NetworkError) -> Fault {
        let rows = &self.table.rows;
        let first_row = |node: usize| (0..rows.len()).find(|&at| (self.owner)(at).index() == node);
        Fault::from_model(error, |node| rows[first_row(node).unwrap_or(0)].place)
    }
}
