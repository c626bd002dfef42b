//! Path loss, prices, cost factors, lifetime and two-way links, against the datasheet's own terms.

use mpb::*;
use mpb_testkit::{RadioCase, close};
use std::time::Duration;

fn solve(method: &str, problem: Problem, proof: Option<&mut Vec<u8>>) -> Solved {
    let limit = Duration::from_millis(if method == "exact" { 60_000 } else { 30 });
    let solver = Solver::new(method.parse().unwrap()).with_time_limit(limit);
    let solved = match proof {
        Some(proof) => solver.solve_with_proof(&Instance::new(problem), proof),
        None => solver.solve(&Instance::new(problem)),
    };
    solved.unwrap_or_else(|error| panic!("{method}: {error}"))
}

fn pair(distance: f64, options: &Options) -> Problem {
    let positions = Positions::Planar(vec![[0.0, 0.0], [distance, 0.0]]);
    let network = Network::from_positions(vec!["a".into(), "b".into()], positions).unwrap();
    let options = options.clone().with_kappa(options.kappa.unwrap_or(2.0));
    Problem::new(network.with_sensitivity(0.0), &options).unwrap()
}

#[test]
fn path_loss_is_that_of_friis_at_one_metre_and_ten_kappa_a_decade() {
    let loss = |distance, options: &Options| {
        10.0 * pair(distance, options).cost(Node::new(0), Node::new(1)).log10()
    };
    let free_space = Options::default().with_frequency(2440.0);
    // Published free-space losses: 40.2 dB at 1 m and 2,440 MHz, and 32.45 dB at 1 km and 1 MHz.
    for (distance, options, expected) in [
        (1.0, free_space.clone(), 40.2),
        (0.01, free_space.clone(), 40.2),
        (100.0, free_space.clone().with_kappa(3.0), 100.2),
        (100.0, free_space.clone().with_margin(10.0).with_antenna_gain(2.0), 86.2),
        (
            1.0,
            Options::default().with_frequency(1.0).with_length_unit(LengthUnit::Kilometre),
            32.45,
        ),
        (3.0, free_space.with_length_unit(LengthUnit::Foot), 40.2),
        (10.0, Options::default().with_reference_loss(50.0).with_kappa(2.7), 77.0),
    ] {
        assert!((loss(distance, &options) - expected).abs() < 0.01, "{distance} {options:?}");
    }
    let problem = pair(
        2.5,
        &Options::default()
            .with_frequency(868.0)
            .with_kappa(3.3)
            .with_length_unit(LengthUnit::Mile),
    );
    assert!(close(problem.range(problem.cost(Node::new(0), Node::new(1))).unwrap(), 2.5));
}

#[test]
fn the_proved_plan_is_that_of_a_brute_force_over_every_setting() {
    let mut feasible = 0;
    let mut infeasible = 0;
    for seed in 0..500 {
        let case = RadioCase::new(seed, 2 + seed as usize % 5);
        let Some((lifetime, total)) = case.brute_force() else {
            assert!(matches!(case.problem(), Err(ProblemError::Unreachable { .. })), "seed {seed}");
            infeasible += 1;
            continue;
        };
        let mut proof = Vec::new();
        let solved = solve("exact", case.problem().unwrap(), Some(&mut proof));
        assert_eq!(solved.verify_proof(&proof[..]).unwrap().status(), Status::Optimal);
        let plan = solved.plan();
        assert!(close(solved.outcome().total_cost(), total), "seed {seed}");
        assert!(
            plan.lifetime().map_or(lifetime.is_infinite(), |own| close(own.1, lifetime)),
            "seed {seed}"
        );
        assert!(case.missed(plan.powers(), 0.0).is_empty(), "seed {seed}");

        let mut json = Vec::new();
        solved.write_to(&mut json, ResultFormat::Json).unwrap();
        let file = SolutionFile::parse("", &json).unwrap();
        let problem = file.result().unwrap().problem(case.network.clone()).unwrap();
        let saved = Solved::from_file(Instance::new(problem), &file);
        assert_eq!(saved.unwrap().plan().powers(), plan.powers(), "seed {seed}");
        feasible += 1;
    }
    assert!(feasible > 300 && infeasible > 10, "{feasible} {infeasible}");
}

#[test]
fn every_method_gives_settings_that_reach_everyone_at_any_size() {
    let methods = ["auto", "search", "sa+sweep", "bip+sweep", "mst", "random-tree", "acs"];
    let mut solved = 0;
    for seed in 0..60 {
        let case = RadioCase::new(seed, if seed % 3 == 0 { 560 } else { 30 });
        let Ok(problem) = case.problem() else { continue };
        let all = methods.map(|method| solve(method, problem.clone(), None));
        for (method, solved) in methods.iter().zip(&all) {
            assert!(case.missed(solved.plan().powers(), 0.0).is_empty(), "{method}, seed {seed}");
            assert!(
                all[0].outcome().lower_bound().unwrap()
                    <= solved.outcome().total_cost() * (1.0 + 1e-9)
            );
        }
        solved += 1;
    }
    assert!(solved >= 30, "{solved}");
}

#[test]
fn the_shortfall_is_the_least_gain_that_would_do() {
    let mut tried = 0;
    for seed in 0..300 {
        let case = RadioCase::new(seed, 12);
        let Err(ProblemError::Unreachable { shortfall, .. }) = case.problem() else { continue };
        let works = |gain| case.missed(&case.tops(), gain).is_empty();
        match shortfall {
            Some(shortfall) => assert!(
                works(shortfall.decibels) && !works(shortfall.decibels - 0.002),
                "seed {seed}"
            ),
            None => assert!(!works(500.0), "seed {seed}"),
        }
        tried += 1;
    }
    assert!(tried >= 10, "{tried}");
}

#[test]
fn critical_relays_are_those_whose_silence_cuts_someone_off() {
    let mut found = 0;
    // The largest have more links than are looked at together.
    for (seed, nodes) in (0..400).map(|seed| (seed, 8)).chain((0..12).map(|seed| (seed, 520))) {
        let case = RadioCase::new(seed, nodes);
        let Ok(problem) = case.problem() else { continue };
        let solved = solve("bip", problem, None);
        let plan = solved.plan();
        let tops = case.tops();
        let mut critical = critical_relays(&plan).unwrap();
        critical.sort();
        let cut_off = |relay: usize| {
            let mut powers = tops.clone();
            powers[relay] = 0.0;
            (Node::new(relay), case.missed(&powers, 0.0).len())
        };
        let relays = (1..nodes).filter(|&relay| plan.serves(Node::new(relay)) > 0).take(20);
        let expected: Vec<_> = relays.map(cut_off).filter(|it| it.1 > 0).collect();
        assert!(
            critical.starts_with(&expected) && (nodes > 20 || critical == expected),
            "seed {seed}"
        );
        found += critical.len();
    }
    assert!(found >= 20, "{found}");
}

/// The setting below `power`, or a little less than it where power is continuous.
fn next_lower(options: &Options, power: f64) -> f64 {
    let less = 0.999 * power;
    let Some(settings) = &options.power_levels else { return less };
    settings.iter().copied().filter(|&setting| setting < less).fold(0.0, f64::max)
}

#[test]
fn no_free_relay_of_a_plan_can_be_turned_down() {
    let mut free_relays = 0;
    for seed in 0..300 {
        let case = RadioCase::new(seed, 14);
        let Ok(problem) = case.problem() else { continue };
        for method in ["exact", "search"] {
            let solved = solve(method, problem.clone(), None);
            let solution = solved.outcome().solution();
            let powers = Plan::new(&problem, solution).powers().to_vec();
            let is_free_relay = |&node: &Node| solution.cost(node) == 0.0 && powers[node] > 0.0;
            for node in problem.nodes().filter(is_free_relay) {
                let mut lower = powers.clone();
                lower[node] = next_lower(&case.options, powers[node]);
                assert!(!case.missed(&lower, 0.0).is_empty(), "{method}, seed {seed}, {node:?}");
                free_relays += 1;
            }
        }
    }
    assert!(free_relays > 100, "{free_relays}");
}

#[test]
fn the_optimum_over_hills_is_that_of_the_slanting_distances() {
    for seed in 0..40 {
        let mut random = mpb_core::Random::new(seed);
        let at: Vec<[f64; 2]> =
            (0..8).map(|_| [7.0, 46.0].map(|it| it + random.unit() / 100.0)).collect();
        let altitudes: Vec<f64> = at.iter().map(|_| 1500.0 * random.unit()).collect();
        let ids: Vec<String> = (0..8).map(|id| id.to_string()).collect();
        let flat = Network::from_positions(ids.clone(), Positions::Geographic(at)).unwrap();
        let problem = |network| Problem::new(network, &Options::default()).unwrap();
        let level = problem(flat.clone());
        let pairs = level.nodes().flat_map(|from| level.nodes().map(move |to| (from, to)));
        let slanting = pairs.map(|(from, to)| {
            (from, to, level.cost(from, to) + (altitudes[from] - altitudes[to]).powi(2))
        });
        let optimum =
            mpb_testkit::brute_force(&problem(Network::from_links(ids, slanting).unwrap()));

        let hilly = Instance::new(problem(flat.with_altitudes(altitudes).unwrap()));
        let mut proof = Vec::new();
        let solved = Solver::default().solve_with_proof(&hilly, &mut proof).unwrap();
        assert!(close(solved.outcome().total_cost(), optimum), "{seed}");
        assert_eq!(solved.verify_proof(&proof[..]).unwrap().status(), Status::Optimal);
    }
}
