//! The methods away from uniform broadcasts: odd shapes, extreme scales and rounded starts.

use mpb::*;
use mpb_core::Random;
use mpb_heuristics::{bip, spanning_tree, sweep};
use mpb_testkit::{
    Definition, Demand, Need, Shape, awkward_problem, best_simple_plan, greedy_branches,
    greedy_cover, nearest_destination_paths, one_disc, reaches_every_destination, shaped_problem,
};
use std::time::Duration;

fn solve(method: &str, problem: &Problem, settings: &Settings, control: Control) -> Outcome {
    let method: Method = method.parse().unwrap();
    let outcome =
        method.solve(problem, &settings.taken_by(&method), None, &control.with_threads(1));
    let outcome = outcome.unwrap_or_else(|error| panic!("{method}: {error}"));
    let costs = outcome.solution().costs();
    if problem.has_requirement() {
        assert!(Definition::new(problem.network(), problem.options()).is_met(costs));
    } else {
        assert!(reaches_every_destination(problem, costs));
    }
    outcome
}

fn briefly() -> Control {
    Control::default().with_time_limit(Duration::from_millis(20))
}

fn best_simple(problem: &Problem) -> f64 {
    let swept = |tree: Solution| sweep(problem, &tree).total_cost();
    let has_settings = problem.options().power_levels.is_some();
    let mut best = swept(bip(problem)).min(one_disc(problem));
    if has_settings {
        best = best.min(swept(greedy_cover(problem)));
    }
    if !problem.is_broadcast() {
        best = best.min(nearest_destination_paths(problem));
    }
    if has_settings && !problem.is_broadcast() {
        best = best.min(swept(greedy_branches(problem)));
    }
    best
}

/// The small version of the `shapes` benchmark. With no clock, it cannot depend on the machine.
#[test]
fn no_simple_method_beats_ours_on_any_shape() {
    let cases = Shape::ALL.into_iter().flat_map(|shape| Demand::ALL.map(|demand| (shape, demand)));
    for (seed, (shape, demand)) in (0..).zip(cases) {
        let kappa = [2.0, 3.0, 4.0][(seed + seed / Demand::ALL.len() as u64) as usize % 3];
        for (method, nodes) in [("auto", 24), ("search", 540)] {
            let problem = shaped_problem(shape, demand, kappa, nodes, seed);
            let simple = best_simple(&problem);
            let settings = Settings::default().with_work_budget(10_000);
            let endless = Control::default().with_time_limit(Duration::MAX);
            let total = solve(method, &problem, &settings, endless).total_cost();
            assert!(total <= simple * (1.0 + 1e-9), "{method}, {shape:?}, {demand:?}, {kappa}");
        }
    }
}

/// The same under each requirement, with no annealing at all.
#[test]
fn no_simple_plan_beats_the_first_under_any_requirement() {
    let mut seed = 0;
    for shape in Shape::ALL {
        for (demand, need) in Need::WITH_DEMANDS {
            seed += 1;
            let kappa = [2.0, 3.0, 4.0][seed as usize % 3];
            let Some(problem) = need.problem(shape, demand, kappa, 110, seed) else { continue };
            let simple = best_simple_plan(&problem, spanning_tree(&problem).parents());
            let settings = Settings::default().with_work_budget(0);
            let total = solve("search", &problem, &settings, Control::default()).total_cost();
            assert!(
                total <= simple * (1.0 + 1e-9),
                "{shape:?}, {demand:?}, {need:?}: {total} {simple}"
            );
        }
    }
}

/// Nests of nodes, each up to 1e-30 times as wide as the network.
fn nested_problem(seed: u64) -> Problem {
    let random = &mut Random::new(seed);
    let nodes = [6, 40, 602][random.below(3)];
    let scale = [1e-12, 1.0, 1e12][random.below(3)];
    let mut points = Vec::new();
    for _ in 0..nodes {
        let width = if random.chance(0.2) { 0.1_f64.powi(random.below(31) as i32) } else { 1.0 };
        points.push([(); 2].map(|()| scale * width * random.unit()));
    }
    let ids: Vec<String> = (0..nodes).map(|id| id.to_string()).collect();
    let mut options = Options::default().with_kappa([1.0, 2.0, 6.5, 10.0][random.below(4)]);
    if random.chance(0.4) {
        options.destinations = Some(ids[1..=1 + random.below(5)].to_vec());
    }
    Problem::new(Network::from_positions(ids, Positions::Planar(points)).unwrap(), &options)
        .unwrap()
}

#[test]
fn every_method_survives_lengths_that_differ_by_thirty_orders() {
    let methods = ["auto", "exact", "search", "sa+sweep", "bip+1-shrink", "mst", "acs"];
    for seed in 0..30 {
        let problem = nested_problem(seed);
        let settings = Settings::default();
        let outcomes = methods.map(|method| solve(method, &problem, &settings, briefly()));
        let least = outcomes.iter().map(Outcome::total_cost).fold(f64::INFINITY, f64::min);
        let bounds = outcomes.iter().filter_map(Outcome::lower_bound);
        assert!(bounds.fold(0.0, f64::max) <= least * (1.0 + 1e-12), "seed {seed}");
        let unhurried = settings.with_work_budget(3_000);
        solve("search", &problem, &unhurried, Control::default());
    }
}

#[test]
fn a_start_whose_powers_were_rounded_down_is_taken_and_not_lost() {
    let problems = (0..40).map(|seed| awkward_problem(seed, 25));
    let mut accepted = 0;
    for problem in problems.chain([awkward_problem(1, 900), nested_problem(1)]) {
        let tree = bip(&problem);
        let rounded = tree.costs().iter().map(|power| power * (1.0 - 1e-11)).collect();
        let start = Solution::new(rounded, tree.parents().to_vec());
        if check(&problem, &start).is_err() {
            continue;
        }
        accepted += 1;
        let settings = Settings::default().with_start(start.clone()).with_work_budget(500);
        for method in ["auto", "exact", "search", "sa"] {
            let total = solve(method, &problem, &settings, briefly()).total_cost();
            assert!(total <= start.total_cost() * (1.0 + 1e-10), "{method}");
        }
    }
    assert!(accepted >= 30, "{accepted}");
}
