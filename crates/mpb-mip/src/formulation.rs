//! The integer programs, and what their variables mean.
//!
//! In a multicast, the number of destinations stands for `|V| - 1` in all of them.

mod flows;
mod incremental;
mod per_link;

use crate::linear_program::{Column, LinearProgram, Name};
use mpb_core::{Choice, Node, Problem, Solution};
use serde::{Deserialize, Serialize};
use strum::{Display, EnumString, VariantNames};

/// An integer program for the problem.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    Serialize,
    Deserialize,
    Display,
    EnumString,
    VariantNames,
)]
#[strum(serialize_all = "kebab-case")]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Formulation {
    /// The paper's (3)-(8): a binary for each level of a node, at its incremental cost, and a flow.
    #[default]
    Incremental,
    /// After Das et al.: a continuous power for each node, a binary for each link, and a flow.
    Flow,
    /// The same powers and links, with an order of the nodes in place of the flow. The
    /// inequalities (10) are a part of it.
    Ordering,
}

impl Choice for Formulation {}

/// What a column stands for.
#[derive(Clone, Copy)]
enum Variable {
    /// 1 if the node transmits at this power or above.
    Level(Node, f64),
    /// 1 if the link is in the tree.
    Link(Node, Node),
    /// How many destinations the link serves.
    Flow(Node, Node),
    Power(Node),
    /// At least the node's hops from the source.
    Order(Node),
}

/// Which links a model has, and what it counts their costs in.
#[derive(Clone, Copy)]
pub(crate) struct Scale {
    /// Dearer links are left out.
    pub(crate) ceiling: f64,
    /// A power of two, so that dividing by it loses nothing.
    pub(crate) unit: f64,
}

impl Scale {
    /// A total of 256 to 512 units is far above a solver's absolute tolerances, and far below what
    /// it takes for infinite.
    pub(crate) fn unit_for(total: f64) -> f64 {
        (total / 256.0).max(f64::MIN_POSITIVE).log2().floor().exp2()
    }
}

/// A formulation of one problem.
pub(crate) struct Model<'p> {
    pub(crate) program: LinearProgram,
    problem: &'p Problem,
    scale: Scale,
    variables: Vec<Variable>,
}

impl<'p> Model<'p> {
    /// With the inequalities (10) if `cuts` is set.
    pub(crate) fn new(problem: &'p Problem, form: Formulation, cuts: bool, scale: Scale) -> Self {
        let mut model =
            Self { program: LinearProgram::default(), problem, scale, variables: Vec::new() };
        match form {
            Formulation::Incremental => incremental::build(&mut model, cuts),
            Formulation::Flow => per_link::build_with_flow(&mut model, cuts),
            Formulation::Ordering => per_link::build_with_order(&mut model),
        }
        model
    }

    /// Adds a variable from 0 to `upper`, and returns its column.
    fn add(&mut self, variable: Variable, name: Name, cost: f64, upper: f64) -> usize {
        self.variables.push(variable);
        let is_binary = matches!(variable, Variable::Level(..) | Variable::Link(..));
        self.program.add_column(Column { name, cost, upper, is_binary })
    }

    /// The value of each column in `solution`, which must have no spare power.
    pub(crate) fn values_of(&self, solution: &Solution) -> Vec<f64> {
        let path = |end: Node| std::iter::successors(Some(end), |&node| solution.parent(node));
        let mut served = vec![0.0; self.problem.node_count()];
        self.problem.destinations().flat_map(path).for_each(|node| served[node] += 1.0);
        let uses = |from, to| f64::from(solution.parent(to) == Some(from));
        let value = |variable: &Variable| match *variable {
            Variable::Level(node, power) => f64::from(power <= solution.cost(node)),
            Variable::Link(from, to) => uses(from, to),
            Variable::Flow(from, to) => uses(from, to) * served[to],
            Variable::Power(node) => solution.cost(node) / self.scale.unit,
            Variable::Order(node) => (path(node).count() - 1) as f64,
        };
        self.variables.iter().map(value).collect()
    }

    /// The power of each node, given the value of each column. Only the binaries are read, as a
    /// continuous power may fall short of its link by the solver's tolerance.
    pub(crate) fn powers_of(&self, values: &[f64]) -> Vec<f64> {
        let mut powers = vec![0.0_f64; self.problem.node_count()];
        for (variable, _) in self.variables.iter().zip(values).filter(|(_, value)| **value > 0.5) {
            let (node, power) = match *variable {
                Variable::Level(node, power) => (node, power),
                Variable::Link(from, to) => (from, self.problem.cost(from, to)),
                _ => continue,
            };
            powers[node] = powers[node].max(power);
        }
        powers
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linear_program::Sense;
    use mpb_testkit::{awkward_problem, close};

    #[test]
    fn a_tree_satisfies_every_formulation_at_its_own_total() {
        for (seed, name) in (0..300).zip(Formulation::VARIANTS.iter().cycle()) {
            let problem = awkward_problem(seed, 12);
            let tree = mpb_heuristics::bip(&problem);
            let scale = Scale { ceiling: tree.total_cost(), unit: 0.25 };
            let model = Model::new(&problem, name.parse().unwrap(), true, scale);
            let values = model.values_of(&tree);
            let program = &model.program;
            for row in &program.rows {
                let sum: f64 = row.terms.iter().map(|&(at, factor)| factor * values[at]).sum();
                let holds = match row.sense {
                    Sense::AtMost => sum <= row.constant,
                    Sense::Equal => sum == row.constant,
                    Sense::AtLeast => sum >= row.constant,
                };
                assert!(holds, "{name}, seed {seed}, row {}", row.name);
            }
            let columns = || program.columns.iter().zip(&values);
            assert!(columns().all(|(column, &value)| value <= column.upper), "{name} {seed}");
            let objective: f64 = columns().map(|(column, value)| column.cost * value).sum();
            assert!(close(objective / 4.0, tree.total_cost()), "{name} {seed}");
            assert_eq!(model.powers_of(&values), tree.costs(), "{name} {seed}");
        }
    }
}
