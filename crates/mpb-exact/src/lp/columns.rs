//! The columns of one LP, packed together, and rows in their terms.

use crate::model::{Model, Threshold};
use crate::row::Row;
use fixedbitset::FixedBitSet;
use mpb_core::{Level, Node, Random};
use std::ops::Range;
use std::sync::Arc;

/// What the first solution costs in the LP's numbers, so that its tolerances suit any unit.
const SCALE: f64 = 1024.0;
/// Degeneracy stalls the simplex. Lowering each cost by a random share of its own breaks ties and
/// keeps the duals feasible for the true costs. A whole solution loses at most this many units,
/// within relative limits that are above rounding errors and below the ignored gap or a unit.
const PERTURBATION: f64 = 0.01;
const LEAST_PERTURBATION: f64 = 2e-9;
const MOST_PERTURBATION: f64 = 1e-4;

pub(super) struct Columns {
    /// For each position: the node and level, the model's number for them, and the cost.
    level: Vec<(u16, Threshold)>,
    pub(super) number: Vec<u32>,
    pub(super) cost: Vec<f64>,
    /// Each node's first position, and lastly the number of positions.
    pub(super) start: Vec<usize>,
    /// For each column of the model, the first position that is not before it.
    next: Vec<u32>,
    model_start: Vec<usize>,
    pub(super) parts_per_cost: f64,
}

pub(super) struct LpRow {
    pub(super) row: Arc<Row>,
    /// For each node that can meet the row, the first position that does.
    pub(super) entries: Vec<u32>,
}

impl Columns {
    pub(super) fn new(model: &Model, present: &FixedBitSet) -> Self {
        let weight_per_cost = model.first_cutoff.max(1) as f64 / SCALE;
        let mut columns = Self {
            level: Vec::new(),
            number: Vec::new(),
            cost: Vec::new(),
            start: vec![0],
            next: Vec::with_capacity(model.weights.len()),
            model_start: model.start.clone(),
            parts_per_cost: weight_per_cost * model.unit.parts as f64,
        };
        let perturbation =
            (PERTURBATION / model.first_cutoff as f64).clamp(LEAST_PERTURBATION, MOST_PERTURBATION);
        let mut numbers = present.ones().peekable();
        for (node, range) in model.start.windows(2).enumerate() {
            while let Some(number) = numbers.next_if(|&number| number < range[1]) {
                columns.next.resize(number + 1, columns.cost.len() as u32);
                let discount = 1.0 - perturbation * Random::new(number as u64).unit();
                columns.level.push((node as u16, Threshold::at(Level::new(number - range[0]))));
                columns.number.push(number as u32);
                columns.cost.push(model.weights[number] as f64 / weight_per_cost * discount);
            }
            columns.start.push(columns.cost.len());
        }
        columns.next.resize(model.weights.len() + 1, columns.cost.len() as u32);
        columns
    }

    pub(super) fn level(&self, position: usize) -> (Node, Level) {
        let (node, level) = self.level[position];
        (Node::new(node.into()), level.level())
    }

    /// The position of a column that is present.
    pub(super) fn position(&self, number: usize) -> usize {
        self.next[number] as usize
    }

    /// The positions of `node` at `level` and above.
    #[inline]
    pub(super) fn at_least(&self, node: Node, level: Level) -> Range<usize> {
        let node = node.index();
        let (own, end) =
            (&self.next[self.model_start[node]..self.model_start[node + 1]], self.start[node + 1]);
        own.get(level.index()).map_or(end, |&position| position as usize)..end
    }

    pub(super) fn localise(&self, row: Arc<Row>) -> LpRow {
        // Written without branches, which the processor could not predict here.
        let (mut entries, mut count) = (vec![0; row.entry.len()], 0);
        for ((&level, numbers), &end) in
            row.entry.iter().zip(self.model_start.windows(2)).zip(&self.start[1..])
        {
            let position = self.next[(numbers[0] + level.level().index()).min(numbers[1])];
            entries[count] = position;
            count += usize::from((position as usize) < end);
        }
        entries.truncate(count);
        LpRow { row, entries }
    }

    #[inline]
    pub(super) fn meets(&self, position: usize, row: &LpRow) -> bool {
        let (node, level) = self.level[position];
        row.row.entry[usize::from(node)] <= level
    }

    /// Sets `sums` to, for each position, the sum of the factors of the rows that it meets.
    pub(super) fn combine<'r>(
        &self,
        rows: impl Iterator<Item = (&'r LpRow, f64)>,
        sums: &mut Vec<f64>,
    ) {
        sums.clear();
        sums.resize(self.cost.len(), 0.0);
        for (row, factor) in rows.filter(|term| term.1 != 0.0) {
            row.entries.iter().for_each(|&position| sums[position as usize] += factor);
        }
        for range in self.start.windows(2) {
            let mut running = 0.0;
            for sum in &mut sums[range[0]..range[1]] {
                running += *sum;
                *sum = running;
            }
        }
    }
}
