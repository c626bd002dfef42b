//! The methods that the paper cites, on cases small enough to work out on paper.

use mpb_core::{Control, Network, Node, Options, Positions, Problem, Solution, check};
use mpb_heuristics::{bip, prune, sweep};
use mpb_sa::*;
use mpb_testkit::{awkward_problem, brute_force, reaches_every_destination, uniform_problem};

fn ids(count: usize) -> Vec<String> {
    (0..count).map(|id| id.to_string()).collect()
}

fn one_way(nodes: usize, links: &[(usize, usize, f64)]) -> Problem {
    let links = links.iter().map(|&(from, to, cost)| (Node::new(from), Node::new(to), cost));
    Problem::new(Network::from_links(ids(nodes), links).unwrap(), &Options::default()).unwrap()
}

fn two_way(nodes: usize, links: &[(usize, usize, f64)]) -> Problem {
    let both = links.iter().flat_map(|&(a, b, cost)| [(a, b, cost), (b, a, cost)]);
    one_way(nodes, &both.collect::<Vec<_>>())
}

fn plane(points: &[[f64; 2]]) -> Problem {
    let network = Network::from_positions(ids(points.len()), Positions::Planar(points.to_vec()));
    Problem::new(network.unwrap(), &Options::default()).unwrap()
}

macro_rules! powers {
    ($method:ident, $problem:expr) => {
        $method(&$problem, &Control::default()).unwrap().solution().costs().to_vec()
    };
}

#[test]
fn prune_silences_a_needless_transmission_and_lowers_none() {
    // The source reaches 1, 2 and 3. Node 1 repeats what 2 has heard, and 2 overshoots 4.
    let links = [(0, 1, 1.0), (0, 2, 4.0), (0, 3, 5.0), (1, 2, 2.0), (2, 4, 1.0), (2, 3, 7.0)];
    let problem = one_way(5, &links);
    let parents = [None, Some(0), Some(1), Some(0), Some(2)].map(|parent| parent.map(Node::new));
    let wasteful = Solution::new(vec![5.0, 2.0, 3.0, 0.0, 0.0], parents.to_vec());
    assert_eq!(prune(&problem, &wasteful).costs(), [5.0, 0.0, 3.0, 0.0, 0.0]);
    assert_eq!(sweep(&problem, &wasteful).costs(), [5.0, 0.0, 1.0, 0.0, 0.0]);
}

#[test]
fn prune_agrees_with_trying_to_silence_each_node_in_turn() {
    let mut silenced = 0;
    for seed in 0..400 {
        let problem = awkward_problem(seed, 25);
        let start = if seed % 2 == 0 { mst(&problem) } else { random_tree(&problem, seed) };
        let pruned = prune(&problem, &start);
        assert_eq!(check(&problem, &pruned), Ok(()), "seed {seed}");
        let is_kept_or_silent = |node| [0.0, start.cost(node)].contains(&pruned.cost(node));
        assert!(problem.nodes().all(is_kept_or_silent), "seed {seed}");
        if problem.is_broadcast() {
            let mut powers = start.costs().to_vec();
            for node in problem.nodes() {
                let before = std::mem::take(&mut powers[node]);
                if Solution::from_costs(&problem, &powers).is_err() {
                    powers[node] = before;
                }
            }
            assert!(reaches_every_destination(&problem, &powers), "seed {seed}");
            assert_eq!(pruned.costs(), powers, "seed {seed}");
            silenced += usize::from(powers != start.costs());
        }
    }
    assert!(silenced > 30, "only {silenced} trees had a needless transmission");
}

#[test]
fn ewma_raises_a_power_only_for_a_gain() {
    // The spanning tree costs 4 + 3 + 3. At 8 the source spares one relay, and at `far` both.
    let fork = |far| {
        two_way(5, &[(0, 1, 4.0), (0, 2, 4.0), (1, 3, 3.0), (2, 4, 3.0), (0, 3, 8.0), (0, 4, far)])
    };
    assert_eq!(powers!(ewma, fork(9.0)), [9.0, 0.0, 0.0, 0.0, 0.0]);
    assert_eq!(bip(&fork(9.0)).total_cost(), 10.0);
    assert_eq!(powers!(ewma, fork(11.0)), [4.0, 3.0, 3.0, 0.0, 0.0]);
}

#[test]
fn ewma_lets_a_leaf_of_the_spanning_tree_take_over() {
    // Nodes 1 and 2 spend 3 each on 4 and 5, whom the leaf 3 reaches for 5.
    let star = [(0, 1, 1.0), (0, 2, 1.0), (0, 3, 1.0)];
    let links = [&star[..], &[(1, 4, 3.0), (2, 5, 3.0), (3, 4, 4.0), (3, 5, 5.0)]].concat();
    assert_eq!(powers!(ewma, two_way(6, &links)), [1.0, 0.0, 0.0, 5.0, 0.0, 0.0]);
}

#[test]
fn ewma_is_never_worse_than_its_spanning_tree_and_beats_bip_on_average() {
    let total = |problem: &Problem| ewma(problem, &Control::default()).unwrap().total_cost();
    for seed in 0..300 {
        let problem = awkward_problem(seed, 30);
        assert!(total(&problem) <= mst(&problem).total_cost() * (1.0 + 1e-12), "seed {seed}");
    }
    let problems: Vec<_> = (100..130).map(|seed| uniform_problem(50, seed)).collect();
    let greedy: f64 = problems.iter().map(|problem| bip(problem).total_cost()).sum();
    assert!(problems.iter().map(total).sum::<f64>() < greedy);
}

#[test]
fn rbop_serves_relative_neighbours_that_have_not_heard() {
    // The graph is the path 3 - 0 - 1 - 2 - 4. To reach 3 the source also covers 1 and 2. Node 1
    // knows that, and stays silent. Node 2 has only overheard, and after its wait serves 4.
    let line = plane(&[[0.0, 0.0], [1.0, 0.0], [2.0, 0.0], [-3.0, 0.0], [4.0, 0.0]]);
    assert_eq!(powers!(rbop, line), [9.0, 0.0, 4.0, 0.0, 0.0]);
    // The diagonals of a square have detours. Node 1 serves 3, out of the hearing of 2, which
    // therefore does so again.
    let square = plane(&[[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]]);
    assert_eq!(powers!(rbop, square), [1.0, 1.0, 1.0, 0.0]);
}

#[test]
fn rbop_keeps_to_near_neighbours_when_settings_make_costs_tie() {
    // Every link but the shortest costs 16, yet only that from 2 to 3 has no detour.
    let line = plane(&[[0.0, 0.0], [1.0, 0.0], [2.0, 0.0], [4.0, 0.0]]);
    let options = Options::default().with_power_levels([1.0, 16.0]);
    let problem = Problem::new(line.network().clone(), &options).unwrap();
    assert_eq!(powers!(rbop, problem), [1.0, 1.0, 16.0, 0.0]);
}

#[test]
fn only_internal_nodes_pass_the_message_on() {
    let unit = |nodes, pairs: &[(usize, usize)]| {
        two_way(nodes, &pairs.iter().map(|&(a, b)| (a, b, 1.0)).collect::<Vec<_>>())
    };
    // Nodes 1 and 2 have the same neighbours, and 2 has the higher key.
    let diamond = unit(4, &[(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)]);
    assert_eq!(powers!(internal_nodes, diamond), [1.0, 0.0, 1.0, 0.0]);
    // Neither 2 nor 3 has all the neighbours of 1, but together they do, and their degrees are
    // higher.
    let core = [(0, 1), (0, 2), (1, 2), (1, 3), (2, 3), (1, 4), (3, 4)];
    let pair = unit(7, &[&core[..], &[(2, 5), (3, 6)]].concat());
    assert_eq!(powers!(internal_nodes, pair), [1.0, 0.0, 1.0, 1.0, 0.0, 0.0, 0.0]);
    // The gap of 2 sets the range, at which node 2 covers for node 1.
    let line = plane(&[[0.0, 0.0], [1.0, 0.0], [2.0, 0.0], [4.0, 0.0]]);
    assert_eq!(powers!(internal_nodes, line), [4.0, 0.0, 4.0, 0.0]);
}

#[test]
fn the_protocols_reach_everyone_over_any_links() {
    for seed in 0..500 {
        let problem = awkward_problem(seed, 40);
        for powers in [powers!(rbop, problem), powers!(internal_nodes, problem)] {
            assert!(reaches_every_destination(&problem, &powers), "seed {seed}");
        }
    }
}

#[test]
fn evolution_finds_the_optimum_of_small_networks() {
    for seed in 0..25 {
        let problem = awkward_problem(seed, 10);
        let total = evolve(&problem, seed, &Control::default()).unwrap().total_cost();
        assert!(mpb_testkit::close(total, brute_force(&problem)), "seed {seed}");
    }
}

#[test]
fn a_move_to_any_level_crosses_what_single_steps_cannot() {
    // As 1 takes over the source's far nodes one at a time, the first costs 5 and saves 1.
    let problem = one_way(4, &[(0, 1, 1.0), (0, 2, 9.0), (0, 3, 10.0), (1, 2, 5.0), (1, 3, 5.0)]);
    let star = Solution::from_costs(&problem, &[10.0, 0.0, 0.0, 0.0]).unwrap();
    let cold = AnnealingParameters::default()
        .with_start(AnnealingStart::Given(star))
        .with_perturbation_probability(0.0)
        .with_literal_temperatures(true)
        .with_initial_temperature(0.1)
        .with_cooling_interval(200);
    let total = |lowering| {
        let parameters = cold.clone().with_lowering(lowering);
        anneal(&problem, &parameters, 1, &Control::default()).unwrap().total_cost()
    };
    assert_eq!([AnnealingMove::Step, AnnealingMove::AnyLevel].map(total), [10.0, 6.0]);
}
