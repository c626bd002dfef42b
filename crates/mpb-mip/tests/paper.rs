//! The paper's MIP against brute force.
#![cfg(feature = "highs")]

use mpb_core::{Control, Network, Node, Options, Problem, SolveError, Status, StopReason};
use mpb_mip::{Formulation, MIP_MAX_NODES, MipParameters, mip};
use mpb_testkit::{awkward_problem, brute_force, close, uniform_problem};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

fn one_thread() -> Control {
    Control::default().with_threads(1)
}

fn relaxation(problem: &Problem, cuts: bool) -> f64 {
    let mut parameters = MipParameters::default();
    parameters.cuts = cuts;
    parameters.relaxation = true;
    mip(problem, &parameters, &one_thread()).unwrap().lower_bound().unwrap()
}

#[test]
fn the_mip_proves_the_optimum_of_brute_force() {
    let mut improved = 0;
    for seed in 0..300 {
        let problem = awkward_problem(seed, 9);
        // From the search's tree, the solver would seldom have anything left to find.
        let start = mpb_heuristics::sweep(&problem, &mpb_heuristics::bip(&problem));
        let mut parameters = MipParameters::default();
        parameters.cuts = seed % 3 != 0;
        parameters.start = (seed % 5 != 0).then(|| start.clone());
        let outcome = mip(&problem, &parameters, &one_thread().with_threads(1 + seed as usize % 2));
        let outcome = outcome.unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        assert!(close(outcome.total_cost(), brute_force(&problem)), "seed {seed}");
        assert_eq!(outcome.status(), Status::Optimal, "seed {seed}: {outcome:?}");
        improved += usize::from(!close(outcome.total_cost(), start.total_cost()));
    }
    assert!(improved >= 20, "only {improved} networks needed the solver");
}

#[test]
fn the_cuts_raise_the_relaxation_but_not_past_the_optimum() {
    for seed in 0..100 {
        let problem = awkward_problem(seed, 9);
        let optimum = brute_force(&problem);
        let without = relaxation(&problem, false);
        let with = relaxation(&problem, true);
        assert!(without <= with + 1e-6 * optimum && with <= optimum * (1.0 + 1e-9), "seed {seed}");
    }
}

#[test]
fn the_relaxation_of_a_chain_is_as_worked_by_hand() {
    // The first link carries both units, so its y is 1. The second carries one of two: its y is a
    // half, until (10) makes it 1.
    let ids = ["s", "a", "b"].map(String::from).to_vec();
    let links = [(0, 1, 3.0), (1, 2, 4.0)].map(|(i, j, cost)| (Node::new(i), Node::new(j), cost));
    let chain =
        Problem::new(Network::from_links(ids, links).unwrap(), &Options::default()).unwrap();
    assert!(close(relaxation(&chain, false), 5.0));
    assert!(close(relaxation(&chain, true), 7.0));
}

#[test]
fn the_forms_of_das_prove_the_optimum_of_brute_force() {
    let mut improved = 0;
    for seed in 0..300 {
        let problem = awkward_problem(seed, 8);
        let start = mpb_heuristics::sweep(&problem, &mpb_heuristics::bip(&problem));
        let parameters = MipParameters::default()
            .with_formulation([Formulation::Flow, Formulation::Ordering][seed as usize % 2])
            .with_cuts(seed % 3 != 0)
            .with_start(start.clone());
        let outcome = mip(&problem, &parameters, &one_thread());
        let outcome = outcome.unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        assert!(close(outcome.total_cost(), brute_force(&problem)), "seed {seed}");
        assert_eq!(outcome.status(), Status::Optimal, "seed {seed}: {outcome:?}");
        improved += usize::from(!close(outcome.total_cost(), start.total_cost()));
    }
    assert!(improved >= 10, "only {improved} networks needed the solver");
}

#[test]
fn the_relaxations_of_a_triangle_are_as_worked_by_hand() {
    // Node a is reached from s for 2, and b from s for 4 or from a for 4: the optimum is 4.
    let ids = ["s", "a", "b"].map(String::from).to_vec();
    let links = [(0, 1, 2.0), (0, 2, 4.0), (1, 2, 4.0)]
        .map(|(i, j, cost)| (Node::new(i), Node::new(j), cost));
    let problem =
        Problem::new(Network::from_links(ids, links).unwrap(), &Options::default()).unwrap();
    let bound = |formulation, cuts| {
        let parameters = MipParameters::default().with_formulation(formulation).with_cuts(cuts);
        let outcome = mip(&problem, &parameters.with_relaxation(true), &one_thread());
        outcome.unwrap().lower_bound().unwrap()
    };
    // One unit of two on each link of s opens half of it, so its power is half of 4. Sending t of
    // b's unit through a instead saves s at most 2t, and costs a 2t.
    assert!(close(bound(Formulation::Flow, false), 2.0));
    // The links into b are open by z and 1 - z, which cost 4z and 4 - 4z.
    assert!(close(bound(Formulation::Flow, true), 4.0));
    assert!(close(bound(Formulation::Ordering, false), 4.0));
}

#[test]
fn a_stopped_run_keeps_its_tree_and_claims_no_proof() {
    let problem = uniform_problem(50, 1);
    let flag = Arc::new(AtomicBool::new(false));
    let at_first_bound = one_thread().with_interrupt(flag.clone()).with_listener(move |progress| {
        flag.fetch_or(progress.lower_bound > Some(0.0), Ordering::Relaxed);
    });
    for (control, reason) in [
        (one_thread().with_time_limit(Duration::ZERO), StopReason::TimeLimit),
        (at_first_bound, StopReason::Interrupted),
    ] {
        let outcome = mip(&problem, &MipParameters::default(), &control).unwrap();
        assert_eq!((outcome.stop_reason(), outcome.status()), (reason, Status::Feasible));
        assert_eq!(outcome.lower_bound() > Some(0.0), reason == StopReason::Interrupted);
    }
}

#[test]
fn a_network_past_the_size_limit_is_refused() {
    let result = mip(&uniform_problem(MIP_MAX_NODES + 1, 1), &Default::default(), &one_thread());
    assert!(matches!(result, Err(SolveError::TooLarge(_))));
}

#[test]
fn the_mip_agrees_with_branch_and_cut() {
    for seed in 1_000..1_040 {
        let problem = awkward_problem(seed, 14);
        let ours = mip(&problem, &MipParameters::default(), &one_thread()).unwrap();
        let theirs = mpb_exact::exact(&problem, &Default::default(), None, &one_thread()).unwrap();
        assert!(close(ours.total_cost(), theirs.total_cost()), "seed {seed}");
    }
}
