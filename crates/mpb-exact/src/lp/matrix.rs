//! The constraint matrix, which an LP and its copies share.
//!
//! Once a level of a node meets a row, all higher ones do. So a row is stored as one position for
//! each node, and running sums price every column at once. The nodes are dealt into groups, and the
//! columns of a group's nodes are interleaved, so that those sums take whole vectors.

use super::kernels::{Aligned, LANES, accumulate, zero};
use crate::model::{Model, Row, Threshold};
use fixedbitset::FixedBitSet;
use mpb_core::{Level, Node};
use std::cmp::Reverse;
use std::sync::Arc;

/// A row of the matrix.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct RowId(u32);

impl RowId {
    /// A row that no column meets.
    pub(super) const NONE: Self = Self(0);
}

/// A node at a level.
#[derive(Clone, Copy)]
pub(super) struct Column {
    node: u16,
    level: Threshold,
}

impl Column {
    /// A column that meets no row, since none is met in silence. It fills the unused positions.
    pub(super) const NONE: Self = Self { node: 0, level: Threshold::SILENT };

    pub(super) fn is_none(self) -> bool {
        self.level == Threshold::SILENT
    }

    pub(super) fn node(self) -> Node {
        Node::new(self.node.into())
    }

    pub(super) fn level(self) -> Level {
        self.level.level()
    }

    /// Whether it meets the row of these thresholds.
    #[inline]
    pub(super) fn meets(self, thresholds: &[Threshold]) -> bool {
        thresholds[usize::from(self.node)] <= self.level
    }
}

/// The position of no column.
const NOWHERE: u32 = u32::MAX;

pub(super) struct Matrix {
    /// What stands at each position.
    pub(super) columns: Vec<Column>,
    /// The position after each group.
    group_ends: Vec<usize>,
    /// For each node that has columns: the node, its first place in `next`, and the last.
    senders: Vec<(Node, u32, u32)>,
    /// For each of those nodes and each level up to one past its last column, the position of its
    /// first column from that level on.
    next: Vec<u32>,
    rows: Vec<Arc<Row>>,
    /// The thresholds of each row, by row and then node.
    thresholds: Vec<Threshold>,
    /// For each row and each node that can meet it, the first position that does.
    entries: Vec<u32>,
    entry_starts: Vec<usize>,
    nodes: usize,
}

impl Matrix {
    /// The `present` columns of `model`, and no rows.
    pub(super) fn new(model: &Model, present: &FixedBitSet) -> Self {
        let own = |node| model.columns_from(node, Level::SILENT);
        let counted =
            model.problem.nodes().map(|node| (Reverse(present.count_ones(own(node))), node));
        let mut counted: Vec<_> = counted.filter(|(count, _)| count.0 > 0).collect();
        counted.sort_unstable();
        let mut matrix = Self {
            columns: Vec::new(),
            group_ends: Vec::new(),
            senders: Vec::with_capacity(counted.len()),
            next: Vec::new(),
            rows: Vec::new(),
            thresholds: vec![Threshold::NEVER; model.nodes],
            entries: Vec::new(),
            entry_starts: vec![0; 2],
            nodes: model.nodes,
        };
        for group in counted.chunks(LANES) {
            let start = matrix.columns.len();
            matrix.columns.resize(start + LANES * group[0].0.0, Column::NONE);
            matrix.group_ends.push(matrix.columns.len());
            for (lane, &(_, node)) in group.iter().enumerate() {
                let first = matrix.next.len();
                let positions = (start + lane..).step_by(LANES);
                for (level, position) in model.levels_among(node, present).zip(positions) {
                    matrix.columns[position] =
                        Column { node: node.index() as u16, level: Threshold::at(level) };
                    matrix.next.resize(first + level.index() + 1, position as u32);
                }
                matrix.senders.push((node, first as u32, matrix.next.len() as u32));
                matrix.next.push(NOWHERE);
            }
        }
        matrix.senders.sort_unstable();
        matrix
    }

    /// The positions of `node` at `level` and above.
    pub(super) fn at_least(&self, node: Node, level: Level) -> impl Iterator<Item = usize> {
        let sender = self.senders.binary_search_by_key(&node, |sender| sender.0).ok();
        let first = sender.map_or(NOWHERE, |at| self.first_from(self.senders[at], level));
        let is_own = move |column: Column| !column.is_none() && column.node() == node;
        (first as usize..self.columns.len())
            .step_by(LANES)
            .take_while(move |&position| is_own(self.columns[position]))
    }

    /// The position of a column that is present.
    pub(super) fn position(&self, node: Node, level: Level) -> usize {
        self.at_least(node, level).next().expect("the column is present")
    }

    #[inline]
    fn first_from(&self, (_, first, last): (Node, u32, u32), level: Level) -> u32 {
        self.next[(first as usize + level.index()).min(last as usize)]
    }

    pub(super) fn push(&mut self, row: Arc<Row>) -> RowId {
        debug_assert!(row.needs_power());
        let mut entries = std::mem::take(&mut self.entries);
        let mut end = entries.len();
        entries.resize(end + self.senders.len(), 0);
        // Written without branches, which the processor could not predict here.
        for &sender in &self.senders {
            let position = self.first_from(sender, row.entry[sender.0].level());
            entries[end] = position;
            end += usize::from(position != NOWHERE);
        }
        entries.truncate(end);
        self.entries = entries;
        self.entry_starts.push(end);
        self.thresholds.extend_from_slice(&row.entry);
        self.rows.push(row);
        RowId(self.rows.len() as u32)
    }

    pub(super) fn row_count(&self) -> usize {
        self.rows.len()
    }

    pub(super) fn row(&self, id: RowId) -> &Arc<Row> {
        &self.rows[id.0 as usize - 1]
    }

    #[inline]
    pub(super) fn meets(&self, column: Column, row: RowId) -> bool {
        self.thresholds[row.0 as usize * self.nodes + usize::from(column.node)] <= column.level
    }

    /// Sets `sums` to, for each position, the sum of the factors of the rows that it meets.
    pub(super) fn combine(&self, rows: impl Iterator<Item = (RowId, f64)>, sums: &mut Aligned) {
        zero(sums, self.columns.len());
        let sums = &mut sums[..];
        for (RowId(row), factor) in rows {
            let own = self.entry_starts[row as usize]..self.entry_starts[row as usize + 1];
            self.entries[own].iter().for_each(|&position| sums[position as usize] += factor);
        }
        accumulate(sums, &self.group_ends);
    }
}
