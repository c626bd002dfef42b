//! The LP of one subproblem: cover every row at least cost, with the allowed columns.
//!
//! The rows are dense but regular: once a level of a node meets a row, all higher ones do. So a
//! row is stored as one position for each node, and a prefix sum prices every column at once.
//! With a dense inverse of the few tight rows, a pivot takes microseconds, and so does a copy for
//! strong branching.

mod columns;
mod kernels;
mod simplex;
mod tableau;
#[cfg(test)]
mod tests;

use crate::model::Model;
use crate::point::{Nonzero, Point};
use crate::row::{Clause, Row, Terms};
use columns::{Columns, LpRow};
use fixedbitset::FixedBitSet;
pub(crate) use simplex::Stop;
use std::rc::Rc;
use std::sync::Arc;
use tableau::Tableau;

/// A value this close to a bound is on it.
pub(crate) const PRIMAL_TOLERANCE: f64 = 1e-8;

/// No multiplier is above this, which keeps a sum of them inside 64 bits.
const MOST_PARTS: i64 = 1 << 48;

/// Enough to set an LP up again where it stood.
#[derive(Default)]
pub(crate) struct Basis {
    /// The model's numbers of the basic columns.
    columns: Vec<u32>,
    tight: Vec<Arc<Row>>,
    /// With the rounds for which each has been idle.
    slack: Vec<(Arc<Row>, u32)>,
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

/// A basic variable.
#[derive(Clone)]
enum Basic {
    Column(usize),
    /// The surplus of a row, and for how many rounds it has had one.
    Surplus(Rc<LpRow>, u32),
}

/// A dual feasible basis. The basic variables are functions of the tight rows' surpluses, with
/// the coefficients in `tableau`.
#[derive(Clone)]
pub(crate) struct Lp {
    columns: Rc<Columns>,
    basics: Vec<Basic>,
    values: Vec<f64>,
    /// The squared norm of each basic variable's row of the inverse, for steepest-edge pricing.
    norms: Vec<f64>,
    tight: Vec<Rc<LpRow>>,
    duals: Vec<f64>,
    tableau: Tableau,
    /// Infinite for the columns that may not enter: basic or banned.
    reduced: Vec<f64>,
    banned: FixedBitSet,
    objective: f64,
    /// Counts the arithmetic done, so that effort can be shared out without a clock.
    pub(crate) effort: u64,
}

impl Lp {
    /// The LP of the `allowed` columns, started from `basis` unless that has gone bad.
    pub(crate) fn new(model: &Model, allowed: &FixedBitSet, basis: &Basis) -> Self {
        let mut present = allowed.clone();
        present.extend(basis.columns.iter().map(|&column| column as usize));
        let columns = Rc::new(Columns::new(model, &present));
        let with_tight_rows = || {
            let mut lp = Self {
                columns: columns.clone(),
                basics: Vec::new(),
                values: Vec::new(),
                norms: Vec::new(),
                tight: Vec::new(),
                duals: Vec::new(),
                tableau: Tableau::default(),
                reduced: columns.cost.clone(),
                banned: FixedBitSet::with_capacity(columns.cost.len()),
                objective: 0.0,
                effort: 0,
            };
            basis.tight.iter().for_each(|row| lp.add_row(row.clone()));
            lp
        };
        let mut lp = with_tight_rows();
        if !lp.restore(basis.columns.iter().map(|&column| columns.position(column as usize))) {
            lp = with_tight_rows();
        }
        basis.slack.iter().for_each(|(row, idle)| lp.add_idle_row(row.clone(), *idle));
        lp.restrict(allowed);
        lp
    }

    pub(crate) fn add_row(&mut self, row: Arc<Row>) {
        self.add_idle_row(row, 0);
    }

    fn add_idle_row(&mut self, row: Arc<Row>, idle: u32) {
        let row = self.columns.localise(row);
        let (mut meeting, mut count) = (vec![0; self.basics.len()], 0);
        for (at, basic) in self.basics.iter().enumerate() {
            meeting[count] = at;
            count += usize::from(
                matches!(basic, Basic::Column(column) if self.columns.meets(*column, &row)),
            );
        }
        meeting.truncate(count);
        self.values.push(meeting.iter().map(|&at| self.values[at]).sum::<f64>() - 1.0);
        self.norms.push(1.0 + self.tableau.push_sum(&meeting));
        self.basics.push(Basic::Surplus(Rc::new(row), idle));
    }

    /// Drops the sets that have been entered with room to spare for more than `patience` calls.
    pub(crate) fn drop_idle_rows(&mut self, patience: u32) {
        for at in (0..self.basics.len()).rev() {
            let Basic::Surplus(row, idle) = &mut self.basics[at] else { continue };
            *idle += u32::from(self.values[at] > -PRIMAL_TOLERANCE);
            if *idle > patience && !row.row.is_assumption() {
                self.basics.swap_remove(at);
                self.values.swap_remove(at);
                self.norms.swap_remove(at);
                self.tableau.swap_remove(at);
            }
        }
    }

    fn ban(&mut self, position: usize) {
        self.banned.insert(position);
        self.reduced[position] = f64::INFINITY;
    }

    /// Bans every level that would meet `clause`.
    pub(crate) fn deny(&mut self, clause: &Clause) {
        for &(node, level) in clause {
            self.columns.at_least(node, level).for_each(|position| self.ban(position));
        }
    }

    /// Bans the columns that are no longer `allowed`, and returns the share that still are.
    pub(crate) fn restrict(&mut self, allowed: &FixedBitSet) -> f64 {
        let columns = self.columns.clone();
        let gone = (0..columns.number.len())
            .filter(|&position| !allowed.contains(columns.number[position] as usize));
        let count = gone.map(|position| self.ban(position)).count();
        1.0 - count as f64 / columns.number.len().max(1) as f64
    }

    /// The dual objective, in parts. It is an estimate; only a `Bound` is a proof.
    pub(crate) fn objective(&self) -> f64 {
        self.objective * self.columns.parts_per_cost
    }

    pub(crate) fn terms(&self) -> Terms {
        let parts = |dual: f64| ((dual * self.columns.parts_per_cost) as i64).min(MOST_PARTS);
        let terms =
            self.tight.iter().zip(&self.duals).map(|(row, &dual)| (row.row.clone(), parts(dual)));
        terms.filter(|term| term.1 > 0).collect()
    }

    pub(crate) fn point(&self) -> Point {
        let used = self.basics.iter().zip(&self.values).filter_map(|(basic, &value)| match basic {
            Basic::Column(position)
                if value > PRIMAL_TOLERANCE && !self.banned.contains(*position) =>
            {
                let (node, level) = self.columns.level(*position);
                Some(Nonzero { node, level, value })
            }
            _ => None,
        });
        let mut point: Point = used.collect();
        point.sort_unstable_by_key(|used| (used.node, used.level));
        point
    }

    pub(crate) fn basis(&self) -> Basis {
        let mut basis = Basis {
            tight: self.tight.iter().map(|row| row.row.clone()).collect(),
            ..Basis::default()
        };
        for basic in &self.basics {
            match basic {
                Basic::Column(position) => basis.columns.push(self.columns.number[*position]),
                Basic::Surplus(row, idle) => basis.slack.push((row.row.clone(), *idle)),
            }
        }
        basis
    }
}
