//! Traces, targets, and the budgets that stop a method early.

use mpb::*;
use mpb_testkit::{RadioCase, uniform_problem};
use std::sync::{Arc, Mutex};
use std::time::Duration;

/// Problems for each of the searches, with the methods that improve step by step on them.
fn cases() -> Vec<(Problem, &'static str)> {
    let small = uniform_problem(30, 3);
    let with = |options: Options| Problem::new(small.network().clone(), &options).unwrap();
    let equipped = (0..).filter_map(|seed| RadioCase::with_equipment(seed, 40).problem().ok());
    let mut cases = Vec::new();
    for method in ["auto", "exact", "search", "sa", "acs", "evolutionary", "mst+2-shrink"] {
        cases.push((small.clone(), method));
    }
    cases.extend(equipped.take(6).map(|problem| (problem, "search")));
    cases.push((uniform_problem(700, 1), "search"));
    let hops = Options::default().with_max_hops(3);
    cases.push((with(hops), "search"));
    cases.push((with(Options::default().with_traffic(Traffic::Symmetric)), "exact"));
    cases
}

fn solver(method: &str, settings: Settings) -> Solver {
    let method: Method = method.parse().unwrap();
    let settings = settings.with_work_budget(4_000).taken_by(&method);
    let control = Control::default().with_threads(1);
    Solver::new(method).with_settings(settings).with_control(control)
}

#[test]
fn no_method_reports_a_total_that_it_does_not_reach() {
    // The search of this one first solves easier problems, whose totals are lower.
    let hops = Options::default().with_max_hops(2);
    let staged = Problem::new(uniform_problem(110, 1).network().clone(), &hops).unwrap();
    for (problem, method) in cases().into_iter().chain([(staged, "search")]) {
        let least = Arc::new(Mutex::new(f64::INFINITY));
        let heard = least.clone();
        let control = Control::default().with_listener(move |progress| {
            let mut least = heard.lock().unwrap();
            *least = least.min(progress.total_cost);
        });
        let solver = solver(method, Settings::default()).with_control(control).with_trace(true);
        let solved = solver.solve(&Instance::new(problem)).unwrap();
        let outcome = solved.outcome();
        assert!(*least.lock().unwrap() >= outcome.total_cost() * (1.0 - 1e-9), "{method}");

        let trace = solved.trace().unwrap();
        let last = trace.last().unwrap();
        assert_eq!(
            (last.total_cost, last.lower_bound),
            (outcome.total_cost(), outcome.lower_bound())
        );
        assert!(trace.len() >= 2, "{method}");
        for [earlier, later] in trace.array_windows() {
            assert!(earlier.seconds <= later.seconds && earlier.total_cost >= later.total_cost);
            assert!(earlier.lower_bound <= later.lower_bound, "{method}");
        }
    }
}

#[test]
fn a_target_stops_a_method_that_has_reached_it_and_no_other() {
    let mut stopped = 0;
    for (problem, method) in cases() {
        let instance = Instance::new(problem);
        let whole = solver(method, Settings::default()).with_trace(true).solve(&instance).unwrap();
        let trace = whole.trace().unwrap();
        let target = trace[(trace.len() - 1) / 2].total_cost;
        let solved = solver(method, Settings::default().with_target(target)).solve(&instance);
        let outcome = solved.as_ref().unwrap().outcome();
        assert!(outcome.total_cost() <= target * (1.0 + 1e-9), "{method}");
        stopped += usize::from(outcome.stop_reason() == StopReason::Target);

        let beyond = Settings::default().with_target(0.99 * whole.outcome().total_cost());
        let solved = solver(method, beyond).solve(&instance).unwrap();
        assert_eq!(solved.outcome().stop_reason(), whole.outcome().stop_reason(), "{method}");
    }
    assert!(stopped >= 10, "{stopped}");
}

#[test]
fn the_annealing_keeps_to_its_iterations_and_gains_from_more() {
    let instance = Instance::new(uniform_problem(50, 2));
    let after = |iterations| {
        let annealing = AnnealingParameters::default().with_iterations(iterations);
        let settings = Settings::default().with_annealing(annealing);
        let solved = Solver::new("sa".parse().unwrap()).with_settings(settings).solve(&instance);
        let outcome = solved.unwrap().outcome().clone();
        (outcome.total_cost(), outcome.stop_reason())
    };
    assert_eq!(after(100).1, StopReason::WorkLimit);
    assert!(after(50_000).0 < after(100).0);
    assert_eq!(after(u64::MAX).1, StopReason::Finished);
}

#[test]
fn the_root_alone_gives_the_root_bound_of_a_whole_search_with_a_proof() {
    let instance = Instance::new(uniform_problem(60, 1));
    let whole = solver("exact", Settings::default()).solve(&instance).unwrap();
    let statistics = whole.outcome().statistics().unwrap();
    assert!(statistics.tree_nodes > 1);

    let mut proof = Vec::new();
    let root = solver("exact", Settings::default().with_root_only(true))
        .with_time_limit(Duration::from_secs(600))
        .solve_with_proof(&instance, &mut proof)
        .unwrap();
    assert_eq!(root.outcome().stop_reason(), StopReason::WorkLimit);
    assert_eq!(root.outcome().lower_bound(), statistics.root_bound);
    assert_eq!(root.verify_proof(&proof[..]).unwrap().status(), Status::Feasible);
}
