//! The simplex against HiGHS, on the LPs that the search really meets.

use super::{Basis, Lp, Simplex, Stop};
use crate::cuts::flow::violated_sets;
use crate::model::{Model, Row};
use highs::{HighsModelStatus, RowProblem, Sense};
use mpb_core::{Control, Problem};
use mpb_testkit::{awkward_problem, uniform_problem};
use std::sync::Arc;

/// Cuts the root to the end, and returns how many LP values were compared.
fn compare_root_rounds(problem: &Problem) -> usize {
    let model = Model::new(problem, &mpb_heuristics::bip(problem));
    let allowed = model.all_columns();
    let scale = model.first_cutoff as f64;
    let mut reference = RowProblem::default();
    let columns: Vec<_> = model
        .weights
        .iter()
        .map(|&weight| reference.add_column(weight as f64 / scale, 0.0..))
        .collect();
    let mut reference = reference.optimise(Sense::Minimise);
    reference.set_option("threads", 1);
    let simplex = &mut Simplex::default();
    let mut lp = Lp::new(&model, &allowed, &Basis::default(), simplex);
    let mut round = 0;
    loop {
        let sets = violated_sets(&model, &lp.point(), 0.999);
        if sets.is_empty() {
            return round;
        }
        for row in sets.into_iter().map(|set| Row::entering(&model, set)) {
            let meeting = |node: usize| {
                columns[model.start[node]..model.start[node + 1]]
                    .iter()
                    .skip(row.entry[node].level().index())
            };
            reference
                .add_row(1.0.., (0..model.nodes).flat_map(meeting).map(|&column| (column, 1.0)));
            lp.add_row(Arc::new(row));
        }
        match round % 4 {
            1 => lp.narrow(&model, &allowed),
            2 => lp = Lp::new(&model, &allowed, &lp.basis(), simplex),
            _ => lp = lp.copied_into(None),
        }
        let stop = simplex.solve(&mut lp, 1 << 50, usize::MAX, &Control::default());
        let solved = reference.solve();
        if solved.status() == HighsModelStatus::Infeasible {
            assert_eq!(stop, Stop::Target);
            return round;
        }
        let ours = lp.objective() / model.unit.denominator as f64 / scale;
        // Ties are broken by lowering costs, by a ten-thousandth at most.
        assert!(
            stop == Stop::Optimal && (ours - solved.objective_value()).abs() < 2e-4 * ours + 1e-6
        );
        reference = solved.into();
        round += 1;
    }
}

#[test]
fn every_round_of_cuts_has_the_value_that_highs_gives() {
    let problems = (0..40).map(|seed| awkward_problem(seed, 20)).chain([uniform_problem(30, 0)]);
    let costly = problems.filter(|problem| mpb_heuristics::bip(problem).total_cost() > 0.0);
    assert!(costly.map(|problem| compare_root_rounds(&problem)).sum::<usize>() > 100);
}
