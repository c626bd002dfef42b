//! The benchmark set, as the library holds it.

use mpb::{Benchmark, Cap, Instance, Options, Problem, Solver};
use mpb_testkit::close;

#[test]
fn the_built_in_copy_is_the_published_table() {
    assert_eq!(include_str!("../src/benchmark.csv"), include_str!("../../../data/benchmark.csv"));
}

#[test]
fn a_problem_is_a_row_only_if_nothing_changes_its_costs_or_its_aim() {
    let row = &Benchmark::all()[3];
    let network = row.network().unwrap();
    let of = |network: &mpb::Network, options| {
        Benchmark::of(&Problem::new(network.clone(), &options).unwrap())
    };
    let plain = Options::default;
    assert_eq!(of(&network, plain().with_kappa(2.0).with_source("0")), Some(row));
    for options in [
        plain().with_kappa(3.0),
        plain().with_source("1"),
        plain().with_max_power(9.0),
        plain().with_destinations(["4"]),
    ] {
        assert_eq!(of(&network, options), None);
    }
    let capped = network.clone().with_caps(vec![Some(Cap::Power(9.0)); 25]).unwrap();
    let priced = network.clone().with_cost_factors(vec![2.0; 25]).unwrap();
    let wider = mpb::generate(mpb::Layout::Uniform, 25, 6.0, 4).unwrap();
    assert!([capped, priced, wider].iter().all(|network| of(network, plain()).is_none()));
}

#[test]
fn the_smallest_rows_are_what_the_solver_proves() {
    for row in Benchmark::all().iter().filter(|row| row.name().starts_with("uniform-25-")) {
        let instance =
            Instance::new(Problem::new(row.network().unwrap(), &Options::default()).unwrap());
        let solved = Solver::new("exact".parse().unwrap()).solve(&instance).unwrap();
        assert!(
            row.is_proved() && close(solved.outcome().total_cost(), row.total_power()),
            "{row:?}"
        );
    }
}

#[test]
fn every_row_lists_a_tree_of_its_total_and_a_bound_that_meets_it() {
    assert_eq!(Benchmark::all().len(), 300);
    for row in Benchmark::all() {
        let solved = row.solution().unwrap();
        assert!(close(solved.outcome().total_cost(), row.total_power()), "{row:?}");
        assert!(row.lower_bound() <= row.total_power(), "{row:?}");
        let gap = 1.0 - row.lower_bound() / row.total_power();
        assert!(row.is_proved() && gap <= mpb::OPTIMALITY_TOLERANCE, "{row:?}");
    }
}
