//! A mixed integer program as plain data, which can be solved, written out, and bounded.

use std::fmt;

/// A name such as `x_3_7`: a word, then one or two numbers. It never holds a user's text.
#[derive(Clone, Copy)]
pub(crate) struct Name(pub(crate) &'static str, pub(crate) usize, pub(crate) Option<usize>);

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}_{}", self.0, self.1)?;
        self.2.map_or(Ok(()), |second| write!(f, "_{second}"))
    }
}

/// A variable from 0 to `upper`.
pub(crate) struct Column {
    pub(crate) name: Name,
    pub(crate) cost: f64,
    pub(crate) upper: f64,
    pub(crate) is_binary: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sense {
    AtMost,
    Equal,
    AtLeast,
}

/// A constraint: a sum of `(column, coefficient)` terms against a constant.
pub(crate) struct Row {
    pub(crate) name: Name,
    pub(crate) terms: Vec<(usize, f64)>,
    pub(crate) sense: Sense,
    pub(crate) constant: f64,
}

/// The cost of the columns is to be minimised.
#[derive(Default)]
pub(crate) struct LinearProgram {
    pub(crate) columns: Vec<Column>,
    pub(crate) rows: Vec<Row>,
}

impl LinearProgram {
    pub(crate) fn add_column(&mut self, column: Column) -> usize {
        self.columns.push(column);
        self.columns.len() - 1
    }

    pub(crate) fn add_row(
        &mut self,
        name: Name,
        terms: Vec<(usize, f64)>,
        sense: Sense,
        constant: f64,
    ) {
        self.rows.push(Row { name, terms, sense, constant });
    }

    /// The Lagrangian bound for a multiplier on each row. It holds whatever the multipliers, so it
    /// does not rest on the solver having finished, and at optimal duals it is the LP's value.
    pub(crate) fn dual_bound(&self, multipliers: &[f64]) -> f64 {
        let mut reduced: Vec<f64> = self.columns.iter().map(|column| column.cost).collect();
        let mut bound = 0.0;
        for (row, &multiplier) in self.rows.iter().zip(multipliers) {
            let multiplier = match row.sense {
                Sense::AtMost => multiplier.min(0.0),
                Sense::Equal => multiplier,
                Sense::AtLeast => multiplier.max(0.0),
            };
            bound += multiplier * row.constant;
            for &(column, coefficient) in &row.terms {
                reduced[column] -= multiplier * coefficient;
            }
        }
        let least = |(column, reduced): (&Column, f64)| column.upper * reduced.min(0.0);
        bound + self.columns.iter().zip(reduced).map(least).sum::<f64>()
    }
}
