//! Every method by its name, against brute force.

use mpb::{Control, Feature, Method, Settings, SolveError, Status};
use mpb_testkit::{awkward_problem, brute_force, close, uniform_problem};

const NAMES: &str = "auto exact mip search sa bip mst random-tree acs cluster-merge bip+sweep \
    sa+sweep bip+1-shrink random-tree+3-shrink+sweep bip+prune sa+prune ewma rbop+prune \
    internal-nodes evolutionary";

#[test]
fn every_method_keeps_its_name_and_respects_the_optimum() {
    let mut settings = Settings::default();
    settings.annealing.cooling_interval = 100;
    settings.work_budget = Some(200);
    for name in NAMES.split(' ').filter(|&name| name != "mip" || cfg!(feature = "highs")) {
        let method: Method = name.parse().unwrap();
        assert_eq!(method.to_string(), name);
        let settings = settings.taken_by(&method);
        for seed in 0..15 {
            let problem = awkward_problem(seed, 8);
            let outcome = method.solve(&problem, &settings, None, &Control::default()).unwrap();
            let total = outcome.total_cost();
            let optimum = brute_force(&problem);
            if ["auto", "exact", "mip"].contains(&name) {
                assert!(
                    close(total, optimum) && outcome.status() == Status::Optimal,
                    "{name} {seed}"
                );
            }
            assert!(total >= optimum * (1.0 - 1e-12), "{name} {seed}");
        }
    }
}

#[test]
fn a_wrong_name_is_answered_with_the_right_ones() {
    for name in ["", "sweep", "anneal", "bip+", "bip+0-shrink", "bip+r-shrink", "exact+sweep"] {
        let message = name.parse::<Method>().unwrap_err().to_string();
        assert!(message.contains("cluster-merge") && message.contains("1-shrink"), "{message}");
    }
}

#[test]
fn a_heuristic_refuses_to_write_a_proof() {
    let method: Method = "sa".parse().unwrap();
    assert!(!method.honours(Feature::Proof));
    let problem = uniform_problem(5, 1);
    let mut proof = Vec::new();
    let result =
        method.solve(&problem, &Settings::default(), Some(&mut proof), &Control::default());
    assert!(matches!(result, Err(SolveError::BadParameter(_))));
}
