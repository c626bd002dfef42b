//! The paper's heuristics against brute force and against what they promise.

use mpb_core::{
    Control, Network, Node, Options, Outcome, Positions, Problem, Solution, SolveError, StopReason,
};
use mpb_heuristics::{bip, sweep};
use mpb_sa::*;
use mpb_testkit::{awkward_problem, brute_force, close, uniform_problem};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

type Heuristic = Box<dyn Fn(&Problem, u64, &Control) -> Result<Outcome, SolveError>>;

fn annealing(change: impl Fn(&mut AnnealingParameters)) -> Heuristic {
    let mut parameters = AnnealingParameters::default();
    parameters.cooling_interval = 200;
    change(&mut parameters);
    Box::new(move |problem, seed, control| anneal(problem, &parameters, seed, control))
}

fn shrinking(steps: usize) -> Heuristic {
    Box::new(move |problem, seed, control| {
        shrink(problem, &random_tree(problem, seed), steps, control)
    })
}

fn heuristics() -> Vec<(&'static str, Heuristic)> {
    vec![
        ("sa", annealing(|_| {})),
        ("sa from mst", annealing(|sa| sa.start = AnnealingStart::Mst)),
        ("sa from a random tree", annealing(|sa| sa.start = AnnealingStart::RandomTree)),
        ("sa with sweeps", annealing(|sa| sa.sweep_each_iteration = true)),
        ("sa with pruning", annealing(|sa| sa.prune_each_iteration = true)),
        ("sa to any level", annealing(|sa| sa.lowering = AnnealingMove::AnyLevel)),
        ("literal sa", annealing(|sa| sa.literal_temperatures = true)),
        ("1-shrink", shrinking(1)),
        ("3-shrink", shrinking(3)),
        ("acs", Box::new(ant_colony)),
        ("cluster-merge", Box::new(cluster_merge)),
        ("evolutionary", Box::new(evolve)),
        ("ewma", Box::new(|problem, _, control| ewma(problem, control))),
        ("rbop", Box::new(|problem, _, control| rbop(problem, control))),
        ("internal-nodes", Box::new(|problem, _, control| internal_nodes(problem, control))),
    ]
}

fn links(nodes: usize, links: &[(usize, usize, f64)]) -> Problem {
    let links = links.iter().map(|&(from, to, cost)| (Node::new(from), Node::new(to), cost));
    let network = Network::from_links((0..nodes).map(|id| id.to_string()).collect(), links);
    Problem::new(network.unwrap(), &Options::default()).unwrap()
}

#[test]
fn no_heuristic_is_infeasible_or_undercuts_the_optimum() {
    let heuristics = heuristics();
    for seed in 0..200 {
        let problem = awkward_problem(seed, 9);
        let floor = brute_force(&problem) * (1.0 - 1e-12);
        for tree in [mst(&problem), random_tree(&problem, seed)] {
            assert_eq!(mpb_core::check(&problem, &tree), Ok(()), "seed {seed}");
            assert!(tree.total_cost() >= floor, "seed {seed}");
        }
        for (name, heuristic) in &heuristics {
            let outcome = heuristic(&problem, seed, &Control::default());
            let outcome = outcome.unwrap_or_else(|error| panic!("{name}, seed {seed}: {error}"));
            assert!(outcome.total_cost() >= floor, "{name}, seed {seed}");
        }
    }
}

#[test]
fn the_searching_heuristics_come_close_to_the_optimum() {
    let problems: Vec<_> = (0..12).map(|seed| uniform_problem(12, seed)).collect();
    let optima: f64 = problems.iter().map(brute_force).sum();
    let greedy: f64 = problems.iter().map(|problem| bip(problem).total_cost()).sum();
    let table_one = annealing(|sa| *sa = AnnealingParameters::default());
    for heuristic in [table_one, Box::new(ant_colony), Box::new(cluster_merge), Box::new(evolve)] {
        let solve = |problem| heuristic(problem, 1, &Control::default()).unwrap().total_cost();
        let total: f64 = problems.iter().map(solve).sum();
        assert!(total - optima < (greedy - optima) / 3.0, "{optima} {total} {greedy}");
    }
}

#[test]
fn the_same_seed_gives_the_same_tree() {
    let problem = uniform_problem(30, 3);
    for (name, heuristic) in heuristics() {
        let solve = || heuristic(&problem, 7, &Control::default()).unwrap();
        assert_eq!(solve(), solve(), "{name}");
    }
    assert_ne!(random_tree(&problem, 1), random_tree(&problem, 2));
}

#[test]
fn the_unit_of_length_does_not_change_the_annealing() {
    let relative_total = |side: f64| {
        let network = mpb_core::generate(mpb_core::Layout::Uniform, 30, side, 5).unwrap();
        let problem = Problem::new(network, &Options::default()).unwrap();
        annealing(|_| {})(&problem, 1, &Control::default()).unwrap().total_cost() / (side * side)
    };
    for side in [1e-4, 1e5] {
        assert!(close(relative_total(side), relative_total(5.0)), "side {side}");
    }
}

#[test]
fn a_stopped_run_returns_a_tree_and_says_why() {
    let problem = uniform_problem(40, 1);
    for (name, heuristic) in heuristics() {
        let no_time = Control::default().with_time_limit(Duration::ZERO);
        let outcome = heuristic(&problem, 1, &no_time).unwrap();
        assert_eq!(outcome.stop_reason(), StopReason::TimeLimit, "{name}");

        let flag = Arc::new(AtomicBool::new(false));
        let at_first_report = Control::default()
            .with_interrupt(flag.clone())
            .with_listener(move |_| flag.store(true, Ordering::Relaxed));
        let outcome = heuristic(&problem, 1, &at_first_report).unwrap();
        assert_eq!(outcome.stop_reason(), StopReason::Interrupted, "{name}");
    }
}

#[test]
fn a_network_past_the_size_limit_is_refused() {
    let problem = uniform_problem(SHRINK_MAX_NODES + 1, 1);
    for (name, heuristic) in heuristics() {
        let result = heuristic(&problem, 1, &Control::default());
        assert!(matches!(result, Err(SolveError::TooLarge(_))), "{name}");
    }
}

#[test]
fn nonsense_in_table_one_is_refused_by_name() {
    let cases = [
        ("perturbation", annealing(|sa| sa.perturbation_probability = 1.5)),
        ("reconnection", annealing(|sa| sa.random_reconnection_probability = f64::NAN)),
        ("initial temperature", annealing(|sa| sa.initial_temperature = f64::INFINITY)),
        ("final temperature", annealing(|sa| sa.final_temperature = 0.0)),
        ("at most the initial", annealing(|sa| sa.final_temperature = 0.5)),
        ("cooling factor", annealing(|sa| sa.cooling_factor = 1.0)),
        (
            "not both",
            annealing(|sa| (sa.sweep_each_iteration, sa.prune_each_iteration) = (true, true)),
        ),
        ("cooling interval", annealing(|sa| sa.cooling_interval = 0)),
    ];
    for (words, heuristic) in cases {
        let error = heuristic(&uniform_problem(5, 1), 1, &Control::default()).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn annealing_and_shrinking_never_worsen_a_given_start() {
    for seed in 0..100 {
        let problem = awkward_problem(seed, 20);
        let control = Control::default();
        let start = sweep(&problem, &bip(&problem));
        let hot = annealing(|sa| {
            sa.start = AnnealingStart::Given(start.clone());
            sa.cooling_interval = 1;
        });
        for outcome in [hot(&problem, seed, &control), shrink(&problem, &start, 2, &control)] {
            assert!(outcome.unwrap().total_cost() <= start.total_cost(), "seed {seed}");
        }
    }
}

#[test]
fn two_shrink_makes_a_move_that_one_shrink_cannot() {
    // Node 1 can take both far nodes for 6. The source saves 1 on the first and 9 on both.
    let problem = links(4, &[(0, 1, 1.0), (0, 2, 9.0), (0, 3, 10.0), (1, 2, 5.0), (1, 3, 6.0)]);
    let star = Solution::from_costs(&problem, &[10.0, 0.0, 0.0, 0.0]).unwrap();
    let total = |steps| shrink(&problem, &star, steps, &Control::default()).unwrap().total_cost();
    assert_eq!((total(1), total(2)), (10.0, 7.0));
}

#[test]
fn the_links_of_mst_weigh_as_little_as_kruskals() {
    let problem = uniform_problem(60, 2);
    let tree = mst(&problem);
    let weight = |node| tree.parent(node).map_or(0.0, |parent| problem.cost(parent, node));

    let mut pairs: Vec<_> =
        problem.nodes().flat_map(|a| problem.nodes().map(move |b| (a, b))).collect();
    pairs.sort_by(|x, y| problem.cost(x.0, x.1).total_cmp(&problem.cost(y.0, y.1)));
    let (mut component, mut kruskal): (Vec<usize>, f64) = ((0..60).collect(), 0.0);
    for (a, b) in pairs {
        let from = component[a];
        let into = component[b];
        if from != into {
            component.iter_mut().filter(|label| **label == from).for_each(|label| *label = into);
            kruskal += problem.cost(a, b);
        }
    }
    assert!(close(problem.nodes().map(weight).sum(), kruskal));
}

#[test]
fn nodes_at_one_point_cost_nothing() {
    let ids = (0..5).map(|id| id.to_string()).collect();
    let network = Network::from_positions(ids, Positions::Planar(vec![[1.0, 1.0]; 5])).unwrap();
    let problem = Problem::new(network, &Options::default()).unwrap();
    for (name, heuristic) in heuristics() {
        assert_eq!(
            heuristic(&problem, 1, &Control::default()).unwrap().total_cost(),
            0.0,
            "{name}"
        );
    }
}
