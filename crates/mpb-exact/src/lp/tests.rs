//! The simplex against LP duality: a feasible point and a bound of the same value are both optimal.

use super::{Basis, Lp, Simplex, Stop};
use crate::bound::Bound;
use crate::cuts::flow::violated_sets;
use crate::model::{Model, Row};
use mpb_core::{Control, Node, Problem};
use mpb_testkit::{awkward_problem, uniform_problem};
use std::sync::Arc;

/// Cuts the root to the end, and returns how many LP solutions were certified.
fn certify_root_rounds(problem: &Problem) -> usize {
    let model = Model::new(problem, &mpb_heuristics::bip(problem));
    let allowed = model.all_columns();
    let denominator = model.unit.denominator as f64;
    let simplex = &mut Simplex::default();
    let mut lp = Lp::new(&model, &allowed, &Basis::default(), simplex);
    let mut rows: Vec<Arc<Row>> = Vec::new();
    let mut round = 0;
    loop {
        let sets = violated_sets(&model, &lp.point(), 0.999);
        if sets.is_empty() {
            return round;
        }
        for set in sets {
            let row = Arc::new(Row::entering(&model, set));
            rows.push(row.clone());
            lp.add_row(row);
        }
        match round % 4 {
            1 => lp.narrow(&model, &allowed),
            2 => lp = Lp::new(&model, &allowed, &lp.basis(), simplex),
            _ => lp = lp.copied_into(None),
        }
        let stop = simplex.solve(&mut lp, 1 << 50, usize::MAX, &Control::default());
        if stop == Stop::Target {
            // Only a row that no level meets makes a covering LP infeasible.
            let can_meet =
                |row: &Row, node: Node| row.entry[node].level() <= model.levels.top(node);
            assert!(rows.iter().any(|row| !problem.nodes().any(|node| can_meet(row, node))));
            return round;
        }
        assert_eq!(stop, Stop::Optimal);
        let point = lp.point();
        assert!(point.iter().all(|used| used.value >= 0.0));
        assert!(rows.iter().all(|row| row.activity(&point) >= 1.0 - 1e-6));
        let primal: f64 =
            point.iter().map(|used| used.value * model.weight(used.node, used.level) as f64).sum();
        let dual = Bound::plain(&model, &allowed, lp.terms()).scaled as f64 / denominator;
        // Ties are broken by lowering costs, by a ten-thousandth at most.
        let tolerance = 2e-4 * primal + 1e-6 * model.first_cutoff as f64;
        assert!((primal - dual).abs() < tolerance);
        assert!((primal - lp.objective() / denominator).abs() < tolerance);
        round += 1;
    }
}

#[test]
fn every_round_of_cuts_ends_at_an_optimum_of_its_lp() {
    let problems = (0..40).map(|seed| awkward_problem(seed, 20)).chain([uniform_problem(30, 0)]);
    let costly = problems.filter(|problem| mpb_heuristics::bip(problem).total_cost() > 0.0);
    assert!(costly.map(|problem| certify_root_rounds(&problem)).sum::<usize>() > 100);
}
