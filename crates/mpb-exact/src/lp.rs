//! The LP of one subproblem: cover every row at least cost, with the allowed columns.
//!
//! With a dense inverse of the few tight rows, a pivot takes microseconds, and so does a copy for
//! strong branching.

mod basis;
mod costs;
mod kernels;
mod matrix;
mod simplex;
mod tableau;
#[cfg(test)]
mod tests;

use crate::model::{Clause, MOST_MULTIPLIER, Model, Nonzero, Point, Row, Terms};
pub(crate) use basis::Basis;
use fixedbitset::FixedBitSet;
use kernels::{Aligned, aligned, copy};
use matrix::{Column, Matrix, RowId};
pub(crate) use simplex::{Simplex, Stop};
use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;
use tableau::Tableau;

/// A value this close to a bound is on it.
pub(crate) const PRIMAL_TOLERANCE: f64 = 1e-8;

/// A basic variable: a column, or else the surplus of a row. It has both, one of them `NONE`, so
/// that loops over the basis need not branch.
#[derive(Clone, Copy)]
struct Basic {
    column: Column,
    position: u32,
    row: RowId,
    /// For how many rounds the row has had a surplus.
    idle: u32,
}

impl Basic {
    fn surplus(row: RowId, idle: u32) -> Self {
        Self { column: Column::NONE, position: 0, row, idle }
    }

    fn is_surplus(&self) -> bool {
        self.row != RowId::NONE
    }
}

/// A dual feasible basis. The basic variables are functions of the tight rows' surpluses, with
/// the coefficients in `tableau`.
pub(crate) struct Lp {
    matrix: Rc<RefCell<Matrix>>,
    basics: Vec<Basic>,
    values: Vec<f64>,
    /// The upper bound of each basic variable: 0 for a banned column, and otherwise infinite.
    ceilings: Vec<f64>,
    /// The squared norm of each basic variable's row of the inverse, for steepest-edge pricing.
    norms: Vec<f64>,
    tight: Vec<RowId>,
    duals: Vec<f64>,
    tableau: Tableau,
    /// Infinite for the positions that may not enter: basic, banned or unused.
    reduced: Aligned,
    objective: f64,
    scaled_per_cost: f64,
    /// The pivots since the inverse was computed afresh.
    pivots: usize,
}

impl Lp {
    /// The LP of the `allowed` columns, started from `basis` unless that has gone bad.
    pub(crate) fn new(
        model: &Model,
        allowed: &FixedBitSet,
        basis: &Basis,
        simplex: &mut Simplex,
    ) -> Self {
        let mut present = allowed.clone();
        present.extend(basis.columns.iter().map(|&(node, level)| model.column(node, level)));
        let matrix = Matrix::new(model, &present);
        let cost = |column: &Column| match column.is_none() {
            true => f64::INFINITY,
            false => costs::cost(model, model.column(column.node(), column.level())),
        };
        let costs: Vec<f64> = matrix.columns.iter().map(cost).collect();
        let matrix = Rc::new(RefCell::new(matrix));
        let with_tight_rows = || {
            let mut lp = Self::empty(matrix.clone(), costs::scaled_per_cost(model));
            copy(&costs, &mut lp.reduced);
            basis.tight.iter().for_each(|row| lp.add_row(row.clone()));
            lp
        };
        let mut lp = with_tight_rows();
        if !simplex.restore(&mut lp, &basis.columns, &costs) {
            lp = with_tight_rows();
        }
        basis.slack.iter().for_each(|(row, idle)| lp.add_idle_row(row.clone(), *idle));
        lp.restrict(model, allowed);
        lp
    }

    fn empty(matrix: Rc<RefCell<Matrix>>, scaled_per_cost: f64) -> Self {
        Self {
            matrix,
            basics: Vec::new(),
            values: Vec::new(),
            ceilings: Vec::new(),
            norms: Vec::new(),
            tight: Vec::new(),
            duals: Vec::new(),
            tableau: Tableau::default(),
            reduced: aligned(),
            objective: 0.0,
            scaled_per_cost,
            pivots: 0,
        }
    }

    /// A copy, in the memory of `spare` if there is one.
    pub(crate) fn copied_into(&self, spare: Option<Self>) -> Self {
        let mut lp =
            spare.unwrap_or_else(|| Self::empty(self.matrix.clone(), self.scaled_per_cost));
        lp.matrix.clone_from(&self.matrix);
        lp.basics.clone_from(&self.basics);
        lp.values.clone_from(&self.values);
        lp.ceilings.clone_from(&self.ceilings);
        lp.norms.clone_from(&self.norms);
        lp.tight.clone_from(&self.tight);
        lp.duals.clone_from(&self.duals);
        lp.tableau.copy_from(&self.tableau);
        copy(&self.reduced, &mut lp.reduced);
        lp.objective = self.objective;
        lp.pivots = self.pivots;
        lp
    }

    pub(crate) fn add_row(&mut self, row: Arc<Row>) {
        self.add_idle_row(row, 0);
    }

    fn add_idle_row(&mut self, row: Arc<Row>, idle: u32) {
        let mut meeting = vec![0; self.basics.len()];
        let mut count = 0;
        for (at, basic) in self.basics.iter().enumerate() {
            meeting[count] = at;
            count += usize::from(basic.column.meets(&row.entry));
        }
        meeting.truncate(count);
        self.values.push(meeting.iter().map(|&at| self.values[at]).sum::<f64>() - 1.0);
        self.ceilings.push(f64::INFINITY);
        self.norms.push(1.0 + self.tableau.push_sum(&meeting));
        self.basics.push(Basic::surplus(self.matrix.borrow_mut().push(row), idle));
    }

    /// Drops the sets that have been entered with room to spare for more than `patience` calls.
    pub(crate) fn drop_idle_rows(&mut self, patience: u32) {
        let matrix = self.matrix.borrow();
        for at in (0..self.basics.len()).rev() {
            let basic = &mut self.basics[at];
            basic.idle += u32::from(basic.is_surplus() & (self.values[at] > -PRIMAL_TOLERANCE));
            if basic.idle > patience && !matrix.row(basic.row).is_assumption() {
                self.basics.swap_remove(at);
                self.values.swap_remove(at);
                self.ceilings.swap_remove(at);
                self.norms.swap_remove(at);
                self.tableau.swap_remove(at);
            }
        }
        self.tableau.trim();
    }

    /// Bans every level that would meet `clause`.
    pub(crate) fn deny(&mut self, clause: &Clause) {
        let matrix = self.matrix.borrow();
        for &(node, level) in clause {
            matrix
                .at_least(node, level)
                .for_each(|position| self.reduced[position] = f64::INFINITY);
            for (Basic { column, .. }, ceiling) in self.basics.iter().zip(&mut self.ceilings) {
                if column.node() == node && column.level() >= level {
                    *ceiling = 0.0;
                }
            }
        }
    }

    /// Bans the columns that are no longer `allowed`.
    pub(crate) fn restrict(&mut self, model: &Model, allowed: &FixedBitSet) {
        let is_gone =
            |column: &Column| !allowed.contains(model.column(column.node(), column.level()));
        for (column, reduced) in self.matrix.borrow().columns.iter().zip(self.reduced.iter_mut()) {
            *reduced = if is_gone(column) { f64::INFINITY } else { *reduced };
        }
        for (basic, ceiling) in self.basics.iter().zip(&mut self.ceilings) {
            if !basic.is_surplus() && is_gone(&basic.column) {
                *ceiling = 0.0;
            }
        }
    }

    /// Moves to a matrix of its own, with only its rows and the `allowed` columns.
    pub(crate) fn narrow(&mut self, model: &Model, allowed: &FixedBitSet) {
        let mut present = allowed.clone();
        let basic = self.basics.iter().filter(|basic| !basic.is_surplus());
        present.extend(basic.map(|basic| model.column(basic.column.node(), basic.column.level())));
        let narrowed = Rc::new(RefCell::new(Matrix::new(model, &present)));
        let old = std::mem::replace(&mut self.matrix, narrowed);
        let old = old.borrow();
        let mut matrix = self.matrix.borrow_mut();
        let reduced = |column: &Column| match column.is_none() {
            true => f64::INFINITY,
            false => self.reduced[old.position(column.node(), column.level())],
        };
        self.reduced = Aligned::from_iter(0, matrix.columns.iter().map(reduced));
        self.tight.iter_mut().for_each(|row| *row = matrix.push(old.row(*row).clone()));
        for basic in &mut self.basics {
            if basic.is_surplus() {
                basic.row = matrix.push(old.row(basic.row).clone());
            } else {
                basic.position = matrix.position(basic.column.node(), basic.column.level()) as u32;
            }
        }
    }

    /// How many columns the matrix has, and how many rows that copies of this LP have left in it.
    pub(crate) fn matrix_size(&self) -> (usize, usize) {
        let matrix = self.matrix.borrow();
        (matrix.columns.iter().filter(|column| !column.is_none()).count(), matrix.row_count())
    }

    /// How many pivots have added their rounding errors to the inverse.
    pub(crate) fn pivots(&self) -> usize {
        self.pivots
    }

    /// The dual objective, scaled. It is an estimate; only a `Bound` is a proof.
    pub(crate) fn objective(&self) -> f64 {
        self.objective * self.scaled_per_cost
    }

    pub(crate) fn terms(&self) -> Terms {
        let matrix = self.matrix.borrow();
        let scaled = |dual: &f64| ((dual * self.scaled_per_cost) as i64).min(MOST_MULTIPLIER);
        let terms = self.tight.iter().zip(self.duals.iter().map(scaled)).filter(|term| term.1 > 0);
        terms.map(|(&row, scaled)| (matrix.row(row).clone(), scaled)).collect()
    }

    pub(crate) fn point(&self) -> Point {
        let mut point = Point::with_capacity(self.tight.len());
        for ((basic, &value), &ceiling) in self.basics.iter().zip(&self.values).zip(&self.ceilings)
        {
            if !basic.is_surplus() && value > PRIMAL_TOLERANCE && ceiling > 0.0 {
                point.push(Nonzero {
                    node: basic.column.node(),
                    level: basic.column.level(),
                    value,
                });
            }
        }
        point.sort_unstable_by_key(|used| (used.node, used.level));
        point
    }

    pub(crate) fn basis(&self) -> Basis {
        let matrix = self.matrix.borrow();
        let tight = self.tight.iter().map(|&row| matrix.row(row).clone()).collect();
        let mut basis = Basis { tight, ..Basis::default() };
        for basic in &self.basics {
            match basic.is_surplus() {
                true => basis.slack.push((matrix.row(basic.row).clone(), basic.idle)),
                false => basis.columns.push((basic.column.node(), basic.column.level())),
            }
        }
        basis
    }
}
