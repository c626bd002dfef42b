//! The runs of a study, apart for each layout, side, kappa and number of destinations.
//!
//! The same positions recur at each kappa and number, so these are never pooled as samples.

use crate::Run;
use crate::report::{Cell, Chart};

type Dimension = (&'static str, fn(&Run) -> String);

const DIMENSIONS: [Dimension; 4] = [
    ("layout", |run| run.layout.clone()),
    ("side", |run| run.side.map(|side| side.to_string()).unwrap_or_default()),
    ("kappa", |run| run.kappa.map(|kappa| kappa.to_string()).unwrap_or_default()),
    ("destinations", |run| run.destinations.clone()),
];

#[derive(Default)]
pub(super) struct Group<'r> {
    /// Its value in each dimension that the study varies.
    values: Vec<(&'static str, String)>,
    pub(super) runs: Vec<&'r Run>,
}

impl<'r> Group<'r> {
    /// In order of first appearance. A study that varies nothing is one group.
    pub(super) fn all_of(runs: &[&'r Run]) -> Vec<Self> {
        let varies = |(_, value): &Dimension| {
            let mut values = runs.iter().map(|run| value(run)).filter(|value| !value.is_empty());
            values.next().is_some_and(|first| values.any(|other| other != first))
        };
        let combined: Vec<Dimension> = DIMENSIONS.into_iter().filter(varies).collect();
        let mut groups = Vec::<Self>::new();
        for &run in runs {
            let values: Vec<_> = combined.iter().map(|&(name, value)| (name, value(run))).collect();
            match groups.iter_mut().rfind(|group| group.values == values) {
                Some(group) => group.runs.push(run),
                None => groups.push(Self { values, runs: vec![run] }),
            }
        }
        groups
    }

    /// The first cells of each of its rows.
    pub(super) fn cells(&self) -> impl Iterator<Item = (&'static str, Cell)> {
        self.values.iter().map(|(name, value)| (*name, value.as_str().into()))
    }

    pub(super) fn is_one_of_several(&self) -> bool {
        !self.values.is_empty()
    }

    /// Adds the group to the title and the name of `chart`.
    pub(super) fn mark(&self, chart: &mut Chart) {
        for (dimension, value) in self.values.iter().filter(|(_, value)| !value.is_empty()) {
            chart.mark(dimension, value);
        }
    }
}

/// The cell of a row for the networks of one size, or of all.
pub(super) fn size_cell(nodes: Option<usize>) -> (&'static str, Cell) {
    ("nodes", nodes.map_or(Cell::from("all"), Cell::Count))
}
