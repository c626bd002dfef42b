//! BIP, sweep and search against brute force and plain recomputation.

use mpb_core::*;
use mpb_heuristics::{SearchParameters, Searcher, bip, search, sweep};
use mpb_testkit::{
    Demand, Shape, awkward_problem, brute_force, close, greedy_cover, reaches_every_destination,
    shaped_problem, uniform_problem,
};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

fn searched(problem: &Problem, work: u64, start: Option<Solution>, control: &Control) -> Outcome {
    let mut parameters = SearchParameters::default().with_seed(0);
    parameters.work_budget = Some(work);
    parameters.start = start;
    search(problem, &parameters, control).unwrap()
}

fn threads(count: usize) -> Control {
    Control::default().with_threads(count)
}

#[test]
fn bip_matches_its_definition() {
    for seed in 0..20 {
        let problem = uniform_problem(60, seed);
        let mut powers = vec![0.0_f64; 60];
        let mut reached = vec![problem.source()];
        while reached.len() < 60 {
            let pairs = reached.iter().flat_map(|&from| problem.nodes().map(move |to| (from, to)));
            let extra = |&(from, to): &(Node, Node)| problem.cost(from, to) - powers[from];
            let next = pairs
                .filter(|pair| !reached.contains(&pair.1))
                .min_by(|a, b| extra(a).total_cmp(&extra(b)));
            let (from, to) = next.unwrap();
            powers[from] = problem.cost(from, to);
            reached.push(to);
        }
        assert_eq!(bip(&problem).costs(), powers);
    }
}

#[test]
fn after_a_sweep_no_node_can_go_one_level_lower() {
    for seed in 0..400 {
        let problem = awkward_problem(seed, 30);
        let greedy = bip(&problem);
        let levels = Levels::new(&problem);
        let swept = sweep(&problem, &greedy);
        assert_eq!(
            (check(&problem, &greedy), check(&problem, &swept)),
            (Ok(()), Ok(())),
            "seed {seed}"
        );
        assert!(problem.nodes().all(|node| swept.cost(node) <= greedy.cost(node)));
        for node in problem.nodes() {
            let Some(lower) = levels.ancestor(levels.level_at(node, swept.cost(node))) else {
                continue;
            };
            let mut powers = swept.costs().to_vec();
            powers[node] = levels.cost(node, lower);
            assert!(Solution::from_costs(&problem, &powers).is_err(), "seed {seed}, {node:?}");
        }
    }
}

#[test]
fn search_reaches_the_optimum_of_small_awkward_networks() {
    for seed in 0..300 {
        let problem = awkward_problem(seed, 11);
        let found = searched(&problem, 2_000, None, &threads(1)).total_cost();
        assert!(close(found, brute_force(&problem)), "seed {seed}");
    }
}

#[test]
fn windows_improve_on_bip_with_sweep_on_awkward_networks() {
    let large = (0..14).map(|seed| awkward_problem(seed, 900)).filter(|it| it.node_count() > 512);
    let mut tried = 0;
    let mut improved = 0;
    for problem in large {
        let greedy = sweep(&problem, &bip(&problem)).total_cost();
        let found = searched(&problem, 10 * problem.node_count() as u64, None, &threads(2));
        assert!(reaches_every_destination(&problem, found.solution().costs()));
        tried += usize::from(greedy > 0.0);
        improved += usize::from(found.total_cost() < 0.995 * greedy);
    }
    // With a few fixed settings or whole-number costs, BIP can be hard to beat.
    assert!(tried >= 8 && 2 * improved > tried, "{improved} of {tried}");
}

#[test]
fn a_seed_and_a_work_budget_give_one_answer_on_any_number_of_threads() {
    let radios = shaped_problem(Shape::Uniform, Demand::PricedSettings, 3.0, 700, 1);
    for problem in [uniform_problem(70, 1), uniform_problem(700, 1), radios] {
        let [one, three] = [1, 3].map(|count| searched(&problem, 6_000, None, &threads(count)));
        assert_eq!(one, three);
        assert_eq!(one.stop_reason(), StopReason::WorkLimit);
    }
}

#[test]
fn priced_settings_get_a_plan_well_below_the_greedy_cover() {
    for demand in [Demand::PricedSettings, Demand::CostFactors, Demand::MeasuredLinks] {
        let problem = shaped_problem(Shape::Uniform, demand, 3.0, 2_000, 1);
        let greedy = sweep(&problem, &greedy_cover(&problem)).total_cost();
        let found = searched(&problem, 20_000, None, &threads(1)).total_cost();
        assert!(found < 0.95 * greedy, "{demand:?}: {found} against {greedy}");
    }
}

#[test]
fn with_no_time_to_list_its_links_a_dense_cover_starts_from_bip() {
    let options = Options::default().with_power_levels([0.3, 1.0]).with_power_prices([10.0, 12.0]);
    let problem = Problem::new(uniform_problem(3_000, 1).network().clone(), &options).unwrap();
    assert!(Searcher::new(&problem).is_cover(&Control::default()));
    let hurried = Searcher::new(&problem);
    let first = hurried.first_tree(&Control::default().with_time_limit(Duration::ZERO)).unwrap();
    assert_eq!(first.total_cost(), bip(&problem).total_cost());
    assert!(!hurried.is_cover(&Control::default()));
}

#[test]
fn the_answer_is_never_worse_than_the_start() {
    for nodes in [40, 600] {
        let problem = uniform_problem(nodes, 2);
        let start = searched(&problem, 8_000, None, &threads(2));
        for work in [0, 1, 500] {
            assert!(
                searched(&problem, work, Some(start.solution().clone()), &threads(1)).total_cost()
                    <= start.total_cost()
            );
        }
    }
}

#[test]
fn a_start_that_is_no_solution_is_refused() {
    let mut parameters = SearchParameters::default();
    parameters.start = Some(Solution::new(vec![0.0; 5], vec![None; 5]));
    assert!(matches!(
        search(&uniform_problem(5, 0), &parameters, &threads(1)),
        Err(SolveError::Invalid(_))
    ));
}

#[test]
fn a_large_network_gets_a_wide_transmission_that_bip_misses() {
    let problem = uniform_problem(5_000, 3);
    let found = searched(&problem, 10_000, None, &threads(2));
    assert!(found.solution().costs().iter().any(|&power| power > 4.0));
    assert!(found.total_cost() < 0.9 * bip(&problem).total_cost());
}

#[test]
fn a_search_stopped_before_it_starts_still_gives_a_tree() {
    let control = Control::default().with_interrupt(Arc::new(AtomicBool::new(true)));
    assert_eq!(
        searched(&uniform_problem(9_000, 4), u64::MAX, None, &control).stop_reason(),
        StopReason::Interrupted
    );
}

#[test]
fn a_large_multicast_to_one_node_costs_no_more_than_a_shortest_path() {
    let mut options = Options::default();
    options.destinations = Some(vec!["7".into()]);
    let problem = Problem::new(generate(Layout::Uniform, 800, 5.0, 5).unwrap(), &options).unwrap();
    let mut distance: Vec<f64> =
        problem.nodes().map(|node| problem.cost(problem.source(), node)).collect();
    for _ in 0..40 {
        for (from, to) in problem.nodes().flat_map(|from| problem.nodes().map(move |to| (from, to)))
        {
            distance[to] = distance[to].min(distance[from] + problem.cost(from, to));
        }
    }
    assert!(searched(&problem, 20_000, None, &threads(2)).total_cost() <= distance[7] * 1.001);
}

#[test]
fn a_sweep_drops_a_relay_that_falls_idle_after_its_parents_turn() {
    let links =
        [(0, 1, 1.0), (0, 2, 1.5), (0, 3, 2.0), (3, 4, 0.5), (1, 5, 5.0), (1, 4, 4.0), (1, 2, 4.0)];
    let links = links.map(|(from, to, cost)| (Node::new(from), Node::new(to), cost));
    let network = Network::from_links((0..6).map(|id| id.to_string()).collect(), links).unwrap();
    let mut options = Options::default();
    options.destinations = Some(["2", "4", "5"].map(String::from).to_vec());
    let problem = Problem::new(network, &options).unwrap();
    assert_eq!(sweep(&problem, &bip(&problem)).total_cost(), brute_force(&problem));
}
