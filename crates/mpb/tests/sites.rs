//! Nodes with their own antennas, radios and least powers, and plans for networks that change.

use mpb::*;
use mpb_testkit::{RadioCase, close};
use std::time::Duration;

fn solver(method: &str) -> Solver {
    let limit = Duration::from_millis(if method == "exact" { 60_000 } else { 30 });
    Solver::new(method.parse().unwrap()).with_time_limit(limit)
}

fn json_of(solved: &Solved) -> Vec<u8> {
    let mut json = Vec::new();
    solved.write_to(&mut json, ResultFormat::Json).unwrap();
    json
}

/// Saves `solved`, and verifies it against the problem that the saved options make of `network`.
fn read_back(solved: &Solved, network: Network) -> Solved {
    let file = SolutionFile::parse("", &json_of(solved)).unwrap();
    let problem = file.result().unwrap().problem(network).unwrap();
    Solved::from_file(Instance::new(problem), &file).unwrap()
}

#[test]
fn the_proved_plan_is_that_of_a_brute_force_over_each_nodes_own_settings() {
    let mut feasible = 0;
    let mut with_floors = 0;
    for seed in 0..700 {
        let case = RadioCase::with_equipment(seed, 2 + seed as usize % 5);
        let Some((lifetime, total)) = case.brute_force() else {
            assert!(case.problem().is_err(), "seed {seed}");
            continue;
        };
        let instance = Instance::new(case.problem().unwrap());
        let mut proof = Vec::new();
        let solved = solver("exact").solve_with_proof(&instance, &mut proof).unwrap();
        assert_eq!(
            solved.verify_proof(&proof[..]).unwrap().status(),
            Status::Optimal,
            "seed {seed}"
        );
        assert!(close(solved.outcome().total_cost(), total), "seed {seed}");
        let plan = solved.plan();
        let own_lifetime = plan.lifetime().map_or(f64::INFINITY, |own| own.1);
        assert!(own_lifetime == lifetime || close(own_lifetime, lifetime), "seed {seed}");
        assert!(case.missed(plan.powers(), 0.0).is_empty(), "seed {seed}");
        assert!(case.allows(plan.powers()), "seed {seed}");

        let saved = read_back(&solved, case.network.clone());
        assert_eq!(saved.plan().powers(), plan.powers(), "seed {seed}");
        feasible += 1;
        with_floors += usize::from(instance.problem().has_floors());
    }
    assert!(feasible > 400 && with_floors > 200, "{feasible} {with_floors}");
}

#[test]
fn every_method_keeps_to_each_nodes_equipment_at_any_size() {
    let methods = ["auto", "search", "sa+sweep", "bip+prune", "mst", "acs"];
    let mut tried = 0;
    for seed in 0..90 {
        let case = RadioCase::with_equipment(seed, if seed % 3 == 0 { 560 } else { 30 });
        let Ok(problem) = case.problem() else { continue };
        let instance = Instance::new(problem);
        let all = methods.map(|method| solver(method).solve(&instance).unwrap());
        let bound = all[0].outcome().lower_bound().unwrap();
        for (method, solved) in methods.iter().zip(&all) {
            let plan = solved.plan();
            assert!(case.missed(plan.powers(), 0.0).is_empty(), "{method}, seed {seed}");
            assert!(case.allows(plan.powers()), "{method}, seed {seed}");
            assert!(bound <= solved.outcome().total_cost() * (1.0 + 1e-9), "{method}, seed {seed}");
        }
        tried += 1;
    }
    assert!(tried >= 30, "{tried}");
}

/// The least total of all the costs that pass the check, for which a link or a floor is paid.
fn least_total_that_passes(problem: &Problem) -> f64 {
    let choices_of = |from| {
        let costs = problem.nodes().map(|to| problem.cost(from, to).max(problem.floor(from)));
        costs.filter(|cost| cost.is_finite()).collect::<Vec<f64>>()
    };
    let choices: Vec<Vec<f64>> = problem.nodes().map(choices_of).collect();
    let mut least = f64::INFINITY;
    for mut code in 0..choices.iter().map(Vec::len).product() {
        let mut costs = Vec::new();
        for own in &choices {
            costs.push(own[code % own.len()]);
            code /= own.len();
        }
        let total: f64 = costs.iter().sum();
        if total < least && Solution::from_costs(problem, &costs).is_ok() {
            least = total;
        }
    }
    least
}

fn with_a_requirement(options: Options, seed: u64) -> Options {
    match seed % 5 {
        0 => options.with_max_hops(2),
        1 => options.with_traffic(Traffic::RoundTrip),
        2 => options.with_traffic(Traffic::Symmetric),
        3 => options.with_survive(true),
        _ => options.with_sources(["0", "1"]),
    }
}

#[test]
fn least_powers_go_with_every_requirement() {
    let mut tried = 0;
    for seed in 0..400 {
        let case = RadioCase::with_equipment(seed, 5);
        let options = with_a_requirement(case.options, seed);
        let Ok(problem) = Problem::new(case.network.clone(), &options) else { continue };
        let least = least_total_that_passes(&problem);
        let mut proof = Vec::new();
        let solved = solver("exact").solve_with_proof(&Instance::new(problem), &mut proof).unwrap();
        assert!(close(solved.outcome().total_cost(), least), "seed {seed}");
        assert_eq!(
            solved.verify_proof(&proof[..]).unwrap().status(),
            Status::Optimal,
            "seed {seed}"
        );
        read_back(&solved, case.network);
        tried += usize::from(solved.problem().has_floors());
    }
    assert!(tried > 100, "{tried}");
}

/// The nodes `range` of one network of priced radios.
fn part(range: std::ops::Range<usize>, options: &Options) -> Option<Instance> {
    let whole = generate(Layout::Uniform, 30, 75.0, 7).unwrap();
    let Some(Positions::Planar(at)) = whole.positions() else { unreachable!() };
    let members = || [0, 1].into_iter().chain(range.clone());
    let positions = Positions::Planar(members().map(|node| at[node]).collect());
    let network = Network::from_positions(members().map(|it| it.to_string()).collect(), positions);
    let levels = [400.0, 1200.0, 3000.0];
    let options = options.clone().with_power_levels(levels).with_power_prices([10.0, 11.0, 13.0]);
    Problem::new(network.unwrap(), &options).ok().map(Instance::new)
}

#[test]
fn a_plan_is_repaired_for_other_nodes_and_its_changes_are_listed() {
    let mut repaired = 0;
    for seed in 0..6 {
        let plain = Options::default();
        let options = if seed == 5 { plain } else { with_a_requirement(plain, seed) };
        let Some(before) = part(2..16, &options) else { continue };
        let earlier = solver("exact").solve(&before).unwrap();
        let file = SolutionFile::parse("", &json_of(&earlier)).unwrap();
        for range in [2..19, 6..16, 5..20] {
            let Some(now) = part(range, &options) else { continue };
            let start = Start::from_file(&file, now.problem()).unwrap();
            repaired += usize::from(start.notes().iter().any(|note| note.contains("repaired")));
            let solved = solver("exact").with_start(start).solve(&now).unwrap();
            let afresh = solver("exact").solve(&now).unwrap();
            assert!(close(solved.outcome().total_cost(), afresh.outcome().total_cost()));

            let power_in = |solved: &Solved, id: &str| {
                Some(solved.plan().powers()[solved.problem().network().find(id)?])
            };
            let changes = solved.run().changes.as_ref().unwrap();
            for id in (0..30).map(|id| id.to_string()) {
                let powers = (power_in(&earlier, &id), power_in(&solved, &id));
                let listed = changes.iter().find(|change| change.id == id);
                let differs = powers.0.unwrap_or(0.0) != powers.1.unwrap_or(0.0);
                assert_eq!(listed.map(|it| (it.before, it.after)), differs.then_some(powers));
            }
        }
    }
    assert!(repaired >= 6, "{repaired}");
}

#[test]
fn a_start_is_kept_when_another_plan_costs_the_same() {
    // Either of the two relays reaches the far node for the same price.
    let ids = ["gate", "north", "south", "far", "new"].map(String::from);
    let at = [[0.0, 0.0], [3.0, 1.0], [3.0, -1.0], [6.0, 0.0], [1.0, 0.0]];
    let network = Network::from_positions(ids.to_vec(), Positions::Planar(at.to_vec())).unwrap();
    let options = Options::default().with_power_levels([10.0]);
    let instance = Instance::new(Problem::new(network, &options).unwrap());
    for method in ["auto", "exact", "search", "sa"] {
        for relay in ["north", "south"] {
            let text = format!("id,power\ngate,10\n{relay},10\nsold,0\n");
            let file = SolutionFile::parse("", text.as_bytes()).unwrap();
            let start = Start::from_file(&file, instance.problem()).unwrap();
            let solved = solver(method).with_start(start).solve(&instance).unwrap();
            assert_eq!(solved.run().changes.as_deref(), Some(&[][..]), "{method}, {relay}");
        }
    }
}

#[test]
fn a_method_that_is_called_directly_honours_floors_and_sources_or_refuses() {
    for seed in 0..20 {
        let equipment = |node| match node % 3 {
            0 => Equipment::default().with_min_power(0.5),
            _ => Equipment::default(),
        };
        let network = generate(Layout::Uniform, 9, 5.0, seed).unwrap();
        let network = network.with_equipment((0..9).map(equipment).collect()).unwrap();
        let network = network.with_never_relays((0..9).map(|node| node > 5).collect()).unwrap();
        let problem = Problem::new(network, &Options::default().with_sources(["0", "4"])).unwrap();
        let by_name = solver("exact").solve(&Instance::new(problem.clone())).unwrap();
        let optimum = by_name.outcome().total_cost();

        let control = &Control::default();
        let start = mpb_heuristics::spanning_tree(&problem);
        let exact = mpb_exact::ExactParameters::default().with_start(start.clone());
        let search = mpb_heuristics::SearchParameters::default().with_start(start);
        for outcome in [
            mpb_exact::exact(&problem, &exact, None, control),
            mpb_exact::auto(&problem, &exact, None, control),
            mpb_heuristics::search(&problem, &search, control),
        ] {
            let outcome = outcome.unwrap();
            check(&problem, outcome.solution()).unwrap();
            assert!(close(outcome.total_cost(), optimum), "seed {seed}");
        }
        assert!(mpb_sa::anneal(&problem, &Default::default(), seed, control).is_err());
    }
}
