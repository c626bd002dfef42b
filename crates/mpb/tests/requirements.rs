//! Every combination of requirements, held to their definition and to enumeration.

use mpb::*;
use mpb_core::{Random, SolveError};
use mpb_testkit::{
    Definition, RadioCase, awkward_problem, close, uniform_problem, with_random_requirement,
};
use std::time::Duration;

/// Awkward networks and networks of real radios, each with some requirements.
fn cases(count: u64, most_nodes: usize) -> impl Iterator<Item = (u64, Network, Options)> {
    (0..count).map(move |seed| {
        let (network, options) = if seed % 3 == 0 {
            let case = RadioCase::new(seed, most_nodes);
            with_random_requirement(&case.network, &case.options, seed)
        } else {
            let problem = awkward_problem(seed, most_nodes);
            with_random_requirement(problem.network(), problem.options(), seed)
        };
        (seed, network, options)
    })
}

fn solver(method: &str) -> Solver {
    let mut settings = Settings::default();
    settings.work_budget = (method == "search").then_some(400);
    Solver::new(method.parse().unwrap())
        .with_settings(settings)
        .with_control(Control::default().with_threads(1))
}

/// The least total, among the plans that last longest if that is the objective.
fn enumerated(network: &Network, options: &Options) -> Option<f64> {
    let definition = Definition::new(network, options);
    let Some(batteries) = network.batteries().filter(|_| options.objective == Objective::Lifetime)
    else {
        return definition.optimum();
    };
    let ceilings = |drain: f64| -> Vec<f64> {
        batteries.iter().map(|battery| battery.map_or(f64::MAX / 2.0, |it| it * drain)).collect()
    };
    let [mut too_low, mut enough] = [0.0, 1e6];
    for _ in 0..120 {
        let drain = f64::midpoint(too_low, enough);
        *(if definition.is_met(&ceilings(drain)) { &mut enough } else { &mut too_low }) = drain;
    }
    definition.optimum_within(&ceilings(enough * (1.0 + 2e-9)))
}

/// The definition in transmit powers, so that it sees what a free node is really set to.
fn in_powers(network: &Network, options: &Options) -> Definition {
    let free_of_factors = network.clone().with_cost_factors(vec![1.0; network.node_count()]);
    let mut options = options.clone();
    options.power_prices = None;
    Definition::new(&free_of_factors.unwrap(), &options)
}

#[test]
fn every_combination_is_proved_at_the_enumerated_optimum_or_is_infeasible() {
    let mut infeasible = 0;
    let mut missed_by_search = 0;
    for (seed, network, options) in cases(1_500, 7) {
        let optimum = enumerated(&network, &options);
        let problem = match Problem::new(network.clone(), &options) {
            Ok(problem) => problem,
            Err(error) => {
                assert!(error.is_infeasible() && optimum.is_none(), "seed {seed}: {error}");
                infeasible += 1;
                continue;
            }
        };
        let optimum = optimum.unwrap_or_else(|| panic!("seed {seed} has no plan"));
        let instance = Instance::new(problem);
        let definition = in_powers(&network, &options);

        let mut proof = Vec::new();
        let method = ["exact", "auto"][seed as usize % 2];
        let proved = solver(method).solve_with_proof(&instance, &mut proof).unwrap();
        assert!(close(proved.outcome().total_cost(), optimum), "seed {seed}");
        assert_eq!(proved.verify_proof(&proof[..]).unwrap().status(), Status::Optimal, "{seed}");
        assert!(definition.is_met(proved.plan().powers()), "seed {seed}");

        let searched = solver("search").solve(&instance).unwrap();
        assert!(definition.is_met(searched.plan().powers()), "seed {seed}");
        missed_by_search += usize::from(!close(searched.outcome().total_cost(), optimum));
    }
    assert!((100..700).contains(&infeasible), "{infeasible}");
    assert!(missed_by_search <= 5, "{missed_by_search}");
}

#[test]
fn skipping_keeps_just_the_servable_destinations_and_is_proved_at_their_optimum() {
    let mut with_skips = 0;
    let mut hopeless = 0;
    let mut missed_by_search = 0;
    for (seed, network, options) in cases(3_000, 7) {
        let (mut servable, mut others) = Definition::new(&network, &options).servable_and_not();
        for nodes in [&mut servable, &mut others] {
            nodes.sort_unstable();
            nodes.dedup();
        }
        let skipping = options.clone().with_skip_unreachable(true);
        let problem = Problem::new(network.clone(), &skipping);
        if others.is_empty() {
            assert!(problem.unwrap().unreachable().is_empty(), "seed {seed}");
            continue;
        }
        let refusal = Message::from(Problem::new(network.clone(), &options).unwrap_err());
        let names_the_option = refusal.options().any(|it| it.name == "skip_unreachable");
        assert_eq!(names_the_option, !servable.is_empty(), "seed {seed}");
        if servable.is_empty() {
            assert!(problem.unwrap_err().is_infeasible(), "seed {seed}");
            hopeless += 1;
            continue;
        }
        let problem = problem.unwrap();
        let skipped: Vec<usize> = problem.unreachable().iter().map(|node| node.index()).collect();
        assert_eq!(skipped, others, "seed {seed}");

        let listed = options.with_destinations(servable.iter().map(usize::to_string));
        let optimum = enumerated(&network, &listed).unwrap();
        let instance = Instance::new(problem);
        let mut proof = Vec::new();
        let method = ["exact", "auto"][seed as usize % 2];
        let proved = solver(method).solve_with_proof(&instance, &mut proof).unwrap();
        assert!(close(proved.outcome().total_cost(), optimum), "seed {seed}");
        assert_eq!(proved.verify_proof(&proof[..]).unwrap().status(), Status::Optimal, "{seed}");
        assert!(in_powers(&network, &listed).is_met(proved.plan().powers()), "seed {seed}");
        let searched = solver("search").solve(&instance).unwrap();
        missed_by_search += usize::from(!close(searched.outcome().total_cost(), optimum));
        with_skips += 1;
    }
    assert!(with_skips > 200 && hopeless > 50, "{with_skips} and {hopeless}");
    assert!(missed_by_search <= 3, "{missed_by_search}");
}

#[test]
fn the_bound_of_a_branched_proof_is_the_enumerated_optimum() {
    let mut branched = 0;
    for (seed, network, options) in cases(400, 9) {
        let Ok(problem) = Problem::new(network.clone(), &options) else { continue };
        if options.objective == Objective::Lifetime {
            continue;
        }
        let mut proof = Vec::new();
        let solved = solver("exact").solve_with_proof(&Instance::new(problem), &mut proof).unwrap();
        let bound = solved.verify_proof(&proof[..]).unwrap().lower_bound().unwrap();
        assert!(
            close(bound, Definition::new(&network, &options).optimum().unwrap()),
            "seed {seed}"
        );
        branched += usize::from(solved.outcome().statistics().unwrap().tree_nodes > 1);
    }
    assert!(branched > 10, "{branched}");
}

#[test]
fn a_plan_tells_who_cannot_answer_and_what_each_loss_cuts_off() {
    let mut cutting = 0;
    for (seed, network, options) in cases(600, 25) {
        let Ok(problem) = Problem::new(network.clone(), &options) else { continue };
        let settings = Settings::default().with_work_budget(50);
        let solved =
            solver("search").with_settings(settings).solve(&Instance::new(problem)).unwrap();
        let plan = solved.plan();
        let definition = in_powers(&network, &options);

        let unanswering: Vec<usize> =
            plan.cannot_answer().unwrap().iter().map(|it| it.index()).collect();
        let mut expected = definition.missed(plan.powers(), true, None);
        expected.sort_unstable();
        assert_eq!(unanswering, expected, "seed {seed}");
        for node in plan.problem().nodes() {
            let cut_off = definition.missed(plan.powers(), false, Some(node.index())).len();
            assert_eq!(plan.cuts_off(node), Some(cut_off), "seed {seed}, {node:?}");
            assert!(cut_off == 0 || plan.role(node) != Role::Leaf, "seed {seed}, {node:?}");
            cutting += usize::from(cut_off > 0 && plan.role(node) == Role::Relay);
        }
        assert!(!options.survive || plan.worst_loss().is_none(), "seed {seed}");
    }
    assert!(cutting > 300, "{cutting}");
}

#[test]
fn the_leaves_of_a_plan_need_not_relay() {
    for (seed, network, options) in cases(300, 14) {
        let Ok(problem) = Problem::new(network.clone(), &options) else { continue };
        let solved = solver("search").solve(&Instance::new(problem)).unwrap();
        let plan = solved.plan();
        let is_leaf = plan.problem().nodes().map(|node| plan.role(node) == Role::Leaf).collect();
        let barred = network.with_never_relays(is_leaf).unwrap();
        assert!(in_powers(&barred, &options).is_met(plan.powers()), "seed {seed}");
    }
}

#[test]
fn powers_from_elsewhere_are_accepted_exactly_if_they_meet_the_definition() {
    let mut verdicts = [0, 0];
    for (seed, network, options) in cases(900, 8).filter(|case| case.0 % 3 != 0) {
        let Ok(problem) = Problem::new(network.clone(), &options) else { continue };
        let definition = Definition::new(&network, &options);
        let random = &mut Random::new(seed);
        let mut powers = definition.full_power();
        for node in problem.nodes() {
            let other = problem.cost(node, Node::new(random.below(powers.len())));
            powers[node] = if random.chance(0.7) { other.min(powers[node]) } else { powers[node] };
        }
        let is_accepted = Proposal::from_powers(powers.clone()).check(&problem).is_ok();
        assert_eq!(is_accepted, definition.is_met(&powers), "seed {seed}");
        verdicts[usize::from(is_accepted)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 50), "{verdicts:?}");
}

#[test]
fn the_least_hop_limit_that_is_named_is_the_least_that_works() {
    let mut named = 0;
    for (seed, network, options) in cases(1_500, 12) {
        let Err(ProblemError::Unmet { least_hops: Some(least), .. }) =
            Problem::new(network.clone(), &options)
        else {
            continue;
        };
        let mut definition = Definition::new(&network, &options);
        for (limit, works) in [(least - 1, false), (least, true)] {
            definition.max_hops = Some(limit);
            assert_eq!(definition.is_met(&definition.full_power()), works, "seed {seed}");
        }
        named += 1;
    }
    assert!(named > 20, "{named}");
}

/// A copy of each node for each hop. A copy hears the copies of the hop before, and itself for
/// free.
fn layered(problem: &Problem, hops: usize) -> Problem {
    let nodes = problem.node_count();
    let copy = |node: Node, hop: usize| Node::new(hop * nodes + node.index());
    let mut links = Vec::new();
    for hop in 0..hops {
        for from in problem.nodes() {
            let link = |to| (copy(from, hop), copy(to, hop + 1), problem.cost(from, to));
            links.extend(problem.nodes().map(link));
        }
    }
    let ids = (0..nodes * (hops + 1)).map(|id| id.to_string()).collect();
    let last_copies = problem.destinations().map(|node| copy(node, hops).index().to_string());
    let options = Options::default().with_destinations(last_copies);
    Problem::new(Network::from_links(ids, links).unwrap(), &options).unwrap()
}

#[test]
fn a_hop_limit_costs_what_a_multicast_on_a_layered_network_does() {
    for (seed, hops) in [(1, 2), (2, 3), (3, 4), (4, 3)] {
        let plain = uniform_problem(18, seed);
        let limited =
            Problem::new(plain.network().clone(), &Options::default().with_max_hops(hops));
        let [limited, layered] = [limited.unwrap(), layered(&plain, hops)]
            .map(|problem| solver("exact").solve(&Instance::new(problem)).unwrap());
        assert!(close(limited.outcome().total_cost(), layered.outcome().total_cost()), "{seed}");
    }
}

fn uniform_with(nodes: usize, options: &Options) -> Instance {
    Instance::new(Problem::new(uniform_problem(nodes, 7).network().clone(), options).unwrap())
}

fn each_requirement() -> [Options; 6] {
    let plain = Options::default;
    [
        plain().with_max_hops(4),
        plain().with_sources(["0", "1", "2"]),
        plain().with_traffic(Traffic::RoundTrip),
        plain().with_traffic(Traffic::Symmetric),
        plain().with_survive(true),
        plain().with_traffic(Traffic::RoundTrip).with_survive(true).with_max_hops(6),
    ]
}

#[test]
fn a_first_plan_is_no_dearer_than_lowering_each_node_in_turn_and_has_a_proved_bound() {
    for options in each_requirement() {
        let instance = uniform_with(101, &options);
        let definition = Definition::new(instance.problem().network(), &options);
        let settings = Settings::default().with_work_budget(300);
        let searched = solver("search").with_settings(settings).solve(&instance).unwrap();
        assert!(definition.is_met(searched.plan().powers()), "{options:?}");
        assert!(searched.outcome().total_cost() <= definition.lowered_in_turn(), "{options:?}");

        let mut proof = Vec::new();
        let hurried = solver("auto").with_time_limit(Duration::from_millis(100));
        let solved = hurried.solve_with_proof(&instance, &mut proof).unwrap();
        let bound = solved.verify_proof(&proof[..]).unwrap().lower_bound().unwrap();
        assert!(bound <= searched.outcome().total_cost(), "{options:?}");
    }
}

#[test]
fn a_stopped_search_resumes_from_its_checkpoint_to_a_whole_proof() {
    let folder = tempfile::tempdir().unwrap();
    for (number, options) in each_requirement().into_iter().enumerate().take(5) {
        let instance = uniform_with(20, &options);
        let settings = Settings::default().with_checkpoint(folder.path().join(number.to_string()));
        let exact = |settings| solver("exact").with_settings(settings);
        exact(settings.clone().with_gap(0.02)).solve(&instance).unwrap();
        let mut proof = Vec::new();
        let resumed = exact(settings.clone()).solve_with_proof(&instance, &mut proof).unwrap();
        assert_eq!(resumed.verify_proof(&proof[..]).unwrap().status(), Status::Optimal);

        let other = uniform_with(20, &options.with_max_hops(3));
        assert!(exact(settings).solve(&other).unwrap_err().to_string().contains("another problem"));
    }
}

#[test]
fn every_other_method_declines_and_names_those_that_can() {
    for options in each_requirement() {
        let instance = uniform_with(10, &options);
        for method in ["bip", "mst", "sa", "mip", "acs", "search+sweep", "ewma"] {
            let Err(Error::Solve(SolveError::BadParameter(cause))) =
                solver(method).solve(&instance)
            else {
                panic!("{method} did not decline {options:?}");
            };
            assert!(
                cause.to_string().ends_with("the methods auto, exact and search can"),
                "{cause}"
            );
        }
        assert!(
            export(instance.problem(), ModelFormat::Lp, &Default::default(), &mut Vec::new())
                .is_err()
        );
    }
}

#[test]
fn only_sources_and_relays_are_taken_past_the_size_limit() {
    let nodes = REQUIREMENT_MAX_NODES + 1;
    let network = uniform_problem(nodes, 1).network().clone();
    let refusal =
        Problem::new(network.clone(), &Options::default().with_survive(true)).unwrap_err();
    assert!(refusal.to_string().contains("at most 5000 nodes"), "{refusal}");

    let barred = network.with_never_relays((0..nodes).map(|at| at % 2 == 1).collect()).unwrap();
    let problem = Problem::new(barred, &Options::default().with_sources(["0", "1", "2"])).unwrap();
    let settings = Settings::default().with_work_budget(0);
    let solved = solver("search").with_settings(settings).solve(&Instance::new(problem)).unwrap();
    assert!(solved.plan().powers().iter().skip(3).step_by(2).all(|&power| power == 0.0));
}
