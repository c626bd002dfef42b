//! What an open subproblem keeps of its LP.

use crate::model::Row;
use mpb_core::{Level, Node};
use std::sync::Arc;

/// Enough to set an LP up again where it stood.
#[derive(Default)]
pub(crate) struct Basis {
    pub(super) columns: Vec<(Node, Level)>,
    pub(super) tight: Vec<Arc<Row>>,
    /// With the rounds for which each has been idle.
    pub(super) slack: Vec<(Arc<Row>, u32)>,
}

impl Basis {
    /// The basis in which none of `rows` is tight yet.
    pub(crate) fn of_slack(rows: impl Iterator<Item = Arc<Row>>) -> Self {
        Self { slack: rows.map(|row| (row, 0)).collect(), ..Self::default() }
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = &Arc<Row>> {
        self.tight.iter().chain(self.slack.iter().map(|slack| &slack.0))
    }

    pub(crate) fn row_count(&self) -> usize {
        self.tight.len() + self.slack.len()
    }
}
