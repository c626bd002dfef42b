//! Bounds at sizes and limits where there is no LP, and the networks that are hard for one.

use mpb_core::*;
use mpb_exact::{ExactParameters, PROOF_MAX_NODES, auto, exact};
use mpb_proof::check_proof;
use mpb_testkit::{Demand, Shape, brute_force, close, shaped_problem, uniform_problem};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::time::Duration;

fn within(seconds: f64) -> Control {
    Control::default().with_threads(1).with_time_limit(Duration::from_secs_f64(seconds))
}

fn on_plane(points: Vec<[f64; 2]>, options: &Options) -> Problem {
    let ids = (0..points.len()).map(|id| id.to_string()).collect();
    Problem::new(Network::from_positions(ids, Positions::Planar(points)).unwrap(), options).unwrap()
}

#[test]
fn the_bound_of_a_network_too_large_for_the_lp_is_backed_by_its_proof() {
    for (at, shape) in Shape::ALL.into_iter().enumerate() {
        let demand = Demand::ALL[at % Demand::ALL.len()];
        let problem = shaped_problem(shape, demand, 2.0, 1_100, 1);
        let mut proof = Vec::new();
        let parameters = ExactParameters::default();
        let outcome = auto(&problem, &parameters, Some(&mut proof), &within(0.4)).unwrap();
        let shown = check_proof(&problem, &proof[..]).unwrap().lower_bound();
        assert_eq!(outcome.lower_bound(), Some(shown.min(outcome.total_cost())), "{shape:?}");
    }
}

/// The LP passes the local bound in some of these and not in others, so either may be the proof.
#[test]
fn the_bound_of_a_large_cover_is_backed_by_its_proof_wherever_it_is_stopped() {
    let problem = shaped_problem(Shape::Uniform, Demand::PricedSettings, 3.0, 280, 1);
    let mut bounds = Vec::new();
    for reports in [1, 2, 8] {
        let stop = Arc::new(AtomicBool::new(false));
        let count = AtomicUsize::new(0);
        let control = within(1e6).with_interrupt(stop.clone()).with_listener(move |progress| {
            if progress.lower_bound.is_some() && count.fetch_add(1, Relaxed) + 1 == reports {
                stop.store(true, Relaxed);
            }
        });
        let mut proof = Vec::new();
        let control = control.with_threads(1);
        let outcome = auto(&problem, &Default::default(), Some(&mut proof), &control).unwrap();
        let shown = check_proof(&problem, &proof[..]).unwrap().lower_bound();
        assert_eq!(outcome.lower_bound(), Some(shown.min(outcome.total_cost())));
        bounds.push(shown);
    }
    assert!(bounds.is_sorted() && bounds[0] > 0.0 && bounds[0] < bounds[2], "{bounds:?}");
}

#[test]
fn past_the_checkers_size_a_bound_is_given_unless_it_would_need_a_proof() {
    let problem = uniform_problem(PROOF_MAX_NODES + 1, 1);
    let parameters = Default::default();
    assert!(auto(&problem, &parameters, None, &within(0.0)).unwrap().lower_bound().is_some());
    let mut proof = Vec::new();
    let outcome = auto(&problem, &parameters, Some(&mut proof), &within(0.5)).unwrap();
    assert!(outcome.lower_bound().is_none_or(|bound| bound == 0.0));
    assert_eq!(check_proof(&problem, &proof[..]).unwrap().lower_bound(), 0.0);
}

#[test]
fn one_destination_is_proved_at_a_size_that_exact_otherwise_refuses() {
    // Evenly along a line, the cheapest path takes every step of 1.
    let line = (0..3_000).map(|at| [f64::from(at), 0.0]).collect();
    let problem = on_plane(line, &Options::default().with_destinations(["2500"]));
    let mut proof = Vec::new();
    let outcome = exact(&problem, &Default::default(), Some(&mut proof), &Control::default());
    assert_eq!(outcome.as_ref().unwrap().total_cost(), 2_500.0);
    assert_eq!(outcome.unwrap().status(), Status::Optimal);
    assert!(close(check_proof(&problem, &proof[..]).unwrap().lower_bound(), 2_500.0));
}

#[test]
fn destinations_far_from_a_crowded_source_are_proved_in_a_small_proof() {
    for seed in 0..20 {
        let random = &mut Random::new(seed);
        let place = |at: usize| [random.unit() + (at / 8 * 300) as f64, random.unit()];
        let options = Options::default().with_destinations(["9", "12", "15"]).with_kappa(3.0);
        let problem = on_plane((0..16).map(place).collect(), &options);
        let mut proof = Vec::new();
        let outcome = exact(&problem, &Default::default(), Some(&mut proof), &Control::default());
        assert_eq!(outcome.as_ref().unwrap().status(), Status::Optimal, "seed {seed}");
        assert!(close(outcome.unwrap().total_cost(), brute_force(&problem)), "seed {seed}");
        assert!(proof.len() < 20_000, "seed {seed}");
    }
}

#[test]
fn a_finished_search_is_optimal_when_costs_tie_but_for_rounding() {
    for seed in 0..500 {
        let random = &mut Random::new(seed);
        let nodes = 7;
        let pairs = (0..nodes * nodes).filter(|pair| pair / nodes != pair % nodes);
        let links = pairs.map(|pair| {
            let gain = 10.0 * random.below(3) as f64;
            let offset = 0.1 * random.below(30) as f64;
            let cost = 10_f64.powf(((gain + offset) - offset - 95.0) / 10.0);
            (Node::new(pair / nodes), Node::new(pair % nodes), cost)
        });
        let ids = (0..nodes).map(|id| id.to_string()).collect();
        let network = Network::from_links(ids, links.collect::<Vec<_>>()).unwrap();
        let problem = Problem::new(network, &Options::default()).unwrap();
        let outcome = exact(&problem, &Default::default(), None, &Control::default()).unwrap();
        assert_eq!(outcome.status(), Status::Optimal, "seed {seed}");
        assert!(close(outcome.total_cost(), brute_force(&problem)), "seed {seed}");
    }
}
