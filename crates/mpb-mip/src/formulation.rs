//! Formulation MIP of Fig. 2: equations (3) to (8), and the inequalities (10).
//!
//! Tied links share one `y`, that of their level, so that their increment is paid once. A link
//! that costs nothing has none. In a multicast, the number of destinations stands for `|V| - 1`.

use crate::linear_program::{Column, LinearProgram, Name, Sense};
use mpb_core::{Level, Levels, Node, Problem, Solution};

/// A link that may carry flow.
struct Arc {
    from: Node,
    to: Node,
    /// The column of `x_ij`.
    flow: usize,
    /// The column of `y_ij`, unless the link is free.
    switch: Option<usize>,
}

pub(crate) struct Formulation {
    pub(crate) program: LinearProgram,
    /// For each node, the power and the column of each level above silence.
    switches: Vec<Vec<(f64, usize)>>,
    arcs: Vec<Arc>,
    /// What the source sends: one unit for each destination.
    supply: f64,
}

impl Formulation {
    /// The model without the levels dearer than `ceiling`, and with costs in multiples of `unit`.
    pub(crate) fn new(problem: &Problem, cuts: bool, ceiling: f64, unit: f64) -> Self {
        let mut model = Self {
            program: LinearProgram::default(),
            switches: vec![Vec::new(); problem.node_count()],
            arcs: Vec::new(),
            supply: problem.nodes().filter(|&node| problem.is_destination(node)).count() as f64,
        };
        let levels = Levels::new(problem);
        for node in problem.nodes() {
            for level in (0..=levels.level_at(node, ceiling).index()).map(Level::new) {
                let switch =
                    (level > Level::SILENT).then(|| model.add_switch(&levels, node, level, unit));
                let links = levels.newly_reached(node, level).iter();
                // Flow into the source could only go round in a circle.
                for link in links.filter(|link| link.to != problem.source()) {
                    model.add_flow(node, link.to, switch);
                }
            }
        }
        model.add_incremental_mechanism();
        model.add_flow_capacities();
        model.add_flow_conservation(problem);
        if cuts {
            model.add_reach_cuts(problem);
        }
        model
    }

    /// Equations (3) and (8): `y_ij` is binary, and costs `c_ij` in the objective.
    fn add_switch(&mut self, levels: &Levels, node: Node, level: Level, unit: f64) -> usize {
        let column = self.program.add_column(Column {
            name: Name("y", node.index(), Some(level.index())),
            cost: levels.incremental_cost(node, level) / unit,
            upper: 1.0,
            is_binary: true,
        });
        self.switches[node].push((levels.power(node, level), column));
        column
    }

    /// Equation (7): `x_ij` is continuous. The paper lets it be negative, which would use links
    /// backwards.
    fn add_flow(&mut self, from: Node, to: Node, switch: Option<usize>) {
        let name = Name("x", from.index(), Some(to.index()));
        let column = Column { name, cost: 0.0, upper: self.supply, is_binary: false };
        self.arcs.push(Arc { from, to, flow: self.program.add_column(column), switch });
    }

    /// Equation (4): `y_ij <= y_ia`, where `a` is the ancestor of `(i, j)`.
    fn add_incremental_mechanism(&mut self) {
        for (node, switches) in self.switches.iter().enumerate() {
            for (below, pair) in switches.windows(2).enumerate() {
                let terms = vec![(pair[1].1, 1.0), (pair[0].1, -1.0)];
                self.program.add_row(
                    Name("chain", node, Some(below + 2)),
                    terms,
                    Sense::AtMost,
                    0.0,
                );
            }
        }
    }

    /// Equation (5): `x_ij <= (|V| - 1) y_ij`.
    fn add_flow_capacities(&mut self) {
        for arc in &self.arcs {
            let Some(switch) = arc.switch else { continue };
            let name = Name("carry", arc.from.index(), Some(arc.to.index()));
            let terms = vec![(arc.flow, 1.0), (switch, -self.supply)];
            self.program.add_row(name, terms, Sense::AtMost, 0.0);
        }
    }

    /// Equation (6): the source sends `|V| - 1` units, and every other node keeps one.
    fn add_flow_conservation(&mut self, problem: &Problem) {
        let mut terms = vec![Vec::new(); problem.node_count()];
        for arc in &self.arcs {
            terms[arc.from].push((arc.flow, 1.0));
            terms[arc.to].push((arc.flow, -1.0));
        }
        for (node, terms) in problem.nodes().zip(terms).filter(|(_, terms)| !terms.is_empty()) {
            let kept = if problem.is_destination(node) { -1.0 } else { 0.0 };
            let sent = if node == problem.source() { self.supply } else { kept };
            self.program.add_row(Name("flow", node.index(), None), terms, Sense::Equal, sent);
        }
    }

    /// Inequalities (10): some node transmits at a power that reaches `i`. The sum is over real
    /// arcs, not the dummy `(i, i)`, and a node with a free link into it needs no transmission.
    fn add_reach_cuts(&mut self, problem: &Problem) {
        let mut into = vec![Vec::new(); problem.node_count()];
        for arc in &self.arcs {
            into[arc.to].push(arc.switch.map(|switch| (switch, 1.0)));
        }
        for (node, terms) in problem.nodes().zip(into) {
            if problem.is_destination(node)
                && let Some(terms) = terms.into_iter().collect()
            {
                self.program.add_row(Name("reach", node.index(), None), terms, Sense::AtLeast, 1.0);
            }
        }
    }

    /// The value of each column in `solution`.
    pub(crate) fn values_of(&self, problem: &Problem, solution: &Solution) -> Vec<f64> {
        let mut values = vec![0.0; self.program.columns.len()];
        for (switches, &own_power) in self.switches.iter().zip(solution.powers()) {
            for &(power, column) in switches {
                values[column] = f64::from(power <= own_power);
            }
        }
        let mut served = vec![0.0; problem.node_count()];
        for destination in problem.nodes().filter(|&node| problem.is_destination(node)) {
            for node in std::iter::successors(Some(destination), |&node| solution.parent(node)) {
                served[node] += 1.0;
            }
        }
        for arc in self.arcs.iter().filter(|arc| solution.parent(arc.to) == Some(arc.from)) {
            values[arc.flow] = served[arc.to];
        }
        values
    }

    /// The power of each node, given the value of each column.
    pub(crate) fn powers_of(&self, values: &[f64]) -> Vec<f64> {
        let power = |switches: &Vec<(f64, usize)>| {
            switches.iter().rfind(|&&(_, column)| values[column] > 0.5).map_or(0.0, |on| on.0)
        };
        self.switches.iter().map(power).collect()
    }
}
