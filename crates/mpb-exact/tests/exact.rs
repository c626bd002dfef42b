//! Branch-and-cut against brute force, with every proof checked.

use mpb_core::*;
use mpb_exact::{ExactParameters, auto, exact};
use mpb_proof::check_proof;
use mpb_testkit::{awkward_problem, brute_force, close, uniform_problem};
use std::collections::HashSet;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

fn threads(count: usize) -> Control {
    Control::default().with_threads(count)
}

/// Solves, and holds the reported bound to what the checker makes of the proof.
fn proved(problem: &Problem, control: &Control) -> (Outcome, String) {
    let mut proof = Vec::new();
    let outcome = exact(problem, &ExactParameters::default(), Some(&mut proof), control).unwrap();
    let shown = check_proof(problem, &proof[..]).unwrap().lower_bound();
    assert_eq!(outcome.lower_bound(), Some(shown.min(outcome.total_cost())));
    (outcome, String::from_utf8(proof).unwrap())
}

#[test]
fn it_proves_the_optimum_that_brute_force_finds() {
    let mut with_dominance = 0;
    for seed in 0..2_000 {
        let problem = awkward_problem(seed, 12);
        let (outcome, proof) = proved(&problem, &threads(1));
        let optimum = brute_force(&problem);
        assert_eq!(proof.starts_with("mpb-proof 5"), proof.contains("\nfix "), "seed {seed}");
        with_dominance += usize::from(proof.contains("\ndrop "));
        assert_eq!(outcome.status(), Status::Optimal, "seed {seed}");
        assert!(close(outcome.total_cost(), optimum), "seed {seed}");
        assert!(outcome.lower_bound().unwrap() <= optimum * (1.0 + 1e-14), "seed {seed}");
    }
    assert!(with_dominance >= 50, "{with_dominance}");
}

#[test]
fn networks_that_need_branching_get_one_optimum_on_any_number_of_threads() {
    // Smaller networks are solved on one thread, whatever is asked for.
    let awkward = (0..150).map(|seed| awkward_problem(seed, 45)).filter(|it| it.node_count() > 30);
    let mut shared = 0;
    for problem in awkward.chain((0..8).map(|seed| uniform_problem(44, seed))) {
        let workers = Arc::new(Mutex::new(HashSet::new()));
        let heard = Arc::clone(&workers);
        let listening = threads(4)
            .with_listener(move |_| _ = heard.lock().unwrap().insert(std::thread::current().id()));
        let (one, _) = proved(&problem, &threads(1));
        let (four, proof) = proved(&problem, &listening);
        assert_eq!((one.status(), four.status()), (Status::Optimal, Status::Optimal));
        assert!(close(one.total_cost(), four.total_cost()));
        shared += usize::from(proof.contains("branch") && workers.lock().unwrap().len() > 1);
    }
    assert!(shared >= 8, "only {shared} branched on several threads");
}

#[test]
fn a_run_stopped_at_any_point_proves_a_valid_bound() {
    let problem = uniform_problem(45, 5);
    let optimum = proved(&problem, &threads(1)).0.total_cost();
    let mut partial = 0;
    for reports in [1, 2, 3, 5, 8, 13, 21] {
        let flag = Arc::new(AtomicBool::new(false));
        let seen = AtomicUsize::new(0);
        let control =
            threads(1 + reports % 2).with_interrupt(flag.clone()).with_listener(move |progress| {
                assert!(progress.lower_bound.unwrap_or(0.0) <= optimum);
                flag.fetch_or(
                    seen.fetch_add(1, Ordering::Relaxed) + 1 >= reports,
                    Ordering::Relaxed,
                );
            });
        let outcome = proved(&problem, &control).0;
        assert!(outcome.lower_bound().unwrap() <= optimum);
        if outcome.status() == Status::Feasible {
            assert_eq!(outcome.stop_reason(), StopReason::Interrupted);
            partial += usize::from(outcome.lower_bound() > Some(0.0));
        }
    }
    assert!(partial > 0, "no run stopped with a bound in between");
}

#[test]
fn no_tampering_makes_a_proof_show_more_than_the_optimum() {
    let mut random = Random::new(0);
    let mut rejected = 0;
    for seed in 0..6 {
        let problem = uniform_problem(24, seed);
        let (outcome, proof) = proved(&problem, &threads(1));
        // Claiming a thousandth more at every step is false, so nothing else may get it accepted.
        let inflate = |line: &str| {
            let mut words: Vec<String> = line.split(' ').map(String::from).collect();
            if ["fix", "leaf"].contains(&&*words[0]) {
                words[2] = (words[2].parse::<u64>().unwrap() / 1000 * 1001).to_string();
            }
            words.join(" ")
        };
        let forged = proof.lines().map(inflate).collect::<Vec<_>>().join("\n");
        assert!(check_proof(&problem, forged.as_bytes()).is_err());
        for round in 0..200 {
            let mut bytes = [&proof, &forged][round % 2].clone().into_bytes();
            for _ in 0..=random.below(3) {
                let span = if random.chance(0.5) { 80 } else { bytes.len() };
                let at = random.below(span.min(bytes.len()));
                match random.below(3) {
                    0 => bytes[at] = b"0123456789af :*\n-\xff"[random.below(18)],
                    1 => bytes.insert(at, b'9'),
                    _ => drop(bytes.remove(at)),
                }
            }
            match check_proof(&problem, &bytes[..]) {
                Ok(certificate) => assert!(certificate.lower_bound() <= outcome.total_cost()),
                Err(_) => rejected += 1,
            }
        }
    }
    assert!(rejected > 600);
}

#[test]
fn a_gap_limit_stops_the_search_with_a_proof_of_no_wider_a_gap() {
    let problem = uniform_problem(90, 1);
    let mut nodes_before = 0;
    for share in [0.5, 0.1, 0.03] {
        let outcome = proved(&problem, &threads(1).with_gap_limit(share)).0;
        assert_eq!(outcome.stop_reason(), StopReason::GapLimit, "{share}");
        assert!((1e-6..=share).contains(&outcome.gap().unwrap()), "{share}");
        let statistics = outcome.statistics().unwrap();
        assert!(statistics.tree_nodes >= nodes_before);
        assert!(statistics.root_bound <= outcome.lower_bound());
        nodes_before = statistics.tree_nodes;
    }
}

#[test]
fn the_statistics_agree_with_the_proof() {
    for (seed, is_priced) in [(7, false), (3, true)] {
        let (outcome, proof) = proved(&uniform_problem(55, seed), &threads(1));
        let statistics = outcome.statistics().unwrap();
        let branchings = proof.matches("\nbranch ").count() as u64;
        assert!(
            branchings > 0 && (branchings..=2 * branchings + 1).contains(&statistics.tree_nodes)
        );
        assert!(statistics.cuts > 0 && statistics.pivots > 0);
        assert_eq!(statistics.columns > 0 && statistics.iterations > 0, is_priced);
        let root_share = statistics.root_bound.unwrap() / outcome.total_cost();
        assert!((0.8..1.0 - 1e-6).contains(&root_share), "{root_share}");
    }
}

#[test]
fn whole_number_costs_give_a_bound_equal_to_the_total() {
    let lattice = generate(Layout::Lattice, 36, 5.0, 0).unwrap();
    let outcome = proved(&Problem::new(lattice, &Options::default()).unwrap(), &threads(1)).0;
    assert_eq!(outcome.gap(), Some(0.0));
}

#[test]
fn a_proof_that_cannot_be_written_stops_every_thread_with_an_error() {
    let problem = uniform_problem(45, 5);
    // Half of a proof is well past the root, so the threads are all at work.
    let mut room = vec![0; proved(&problem, &threads(1)).1.len() / 2];
    let result =
        exact(&problem, &ExactParameters::default(), Some(&mut &mut room[..]), &threads(2));
    assert!(matches!(result, Err(SolveError::Io(_))));
    assert!(String::from_utf8(room).unwrap().contains("branch"));
}

#[test]
fn auto_proves_small_networks_and_searches_those_that_exact_refuses() {
    let parameters = ExactParameters::default();
    let small = uniform_problem(12, 0);
    let large = uniform_problem(1_001, 0);
    let outcome =
        auto(&small, &parameters, None, &threads(1).with_time_limit(Duration::MAX)).unwrap();
    assert!(
        outcome.status() == Status::Optimal && close(outcome.total_cost(), brute_force(&small))
    );

    let refusal = exact(&large, &parameters, None, &threads(1)).unwrap_err();
    assert!(matches!(&refusal, SolveError::TooLarge(text) if text.contains("search")));
    let mut proof = Vec::new();
    let outcome =
        auto(&large, &parameters, Some(&mut proof), &threads(1).with_time_limit(Duration::ZERO))
            .unwrap();
    assert_eq!(outcome.stop_reason(), StopReason::TimeLimit);
    assert_eq!(Some(check_proof(&large, &proof[..]).unwrap().lower_bound()), outcome.lower_bound());
}

#[test]
fn whole_costs_give_a_whole_bound() {
    let on_grid = |nodes, seed| {
        let random = &mut mpb_core::Random::new(seed);
        let at = (0..nodes).map(|_| [(); 2].map(|()| random.below(10_000) as f64)).collect();
        let ids = (0..nodes).map(|id: usize| id.to_string()).collect();
        mpb_core::Network::from_positions(ids, mpb_core::Positions::Planar(at)).unwrap()
    };
    let broadcast = mpb_core::Options::default();
    let one_path = broadcast.clone().with_destinations(["1"]);
    // The branch-and-cut proves the first two, and a shortest path the others.
    for (nodes, options) in [(40, &broadcast), (50, &broadcast), (3, &one_path), (1_200, &one_path)]
    {
        let problem = mpb_core::Problem::new(on_grid(nodes, 1), options).unwrap();
        let mut proof = Vec::new();
        let parameters = ExactParameters::default();
        let outcome = exact(&problem, &parameters, Some(&mut proof), &Control::default()).unwrap();
        assert_eq!(outcome.lower_bound(), Some(outcome.total_cost()), "{nodes}");
        let proved = mpb_proof::check_proof(&problem, &proof[..]).unwrap().lower_bound();
        assert_eq!(proved, outcome.total_cost(), "{nodes}");
    }
}

/// Clumps far apart: their own links are so cheap that a poor tree is within 1e-6 of the optimum.
#[test]
fn it_finds_savings_down_to_a_hundred_millionth() {
    for seed in 0..40 {
        let mut random = Random::new(seed);
        let mut place =
            |node: usize| [(node % 2) as f64 + 1e-3 * random.unit(), 1e-3 * random.unit()];
        let points: Vec<_> = (0..12).map(&mut place).collect();
        let pairs = (0..12).flat_map(|from| (0..12).map(move |to| (from, to)));
        let links = pairs.filter(|(from, to)| from != to).map(|(from, to): (usize, usize)| {
            let [dx, dy] = [0, 1].map(|axis| points[from][axis] - points[to][axis]);
            (Node::new(from), Node::new(to), dx * dx + dy * dy)
        });
        let ids = (0..12).map(|node| node.to_string()).collect();
        let network = Network::from_links(ids, links).unwrap();
        let problem = Problem::new(network, &Options::default()).unwrap();
        let excess = proved(&problem, &threads(1)).0.total_cost() / brute_force(&problem) - 1.0;
        assert!(excess < 1.01e-8, "seed {seed}: {excess:e}");
    }
}

/// A ring of nodes with some short chords, like a power grid. Every link costs 1.
fn sparse_graph(nodes: usize, random: &mut Random) -> Problem {
    let mut links = Vec::new();
    for node in 0..nodes {
        let chord = random.chance(0.45).then(|| 2 + random.below(25));
        for step in [1].into_iter().chain(chord) {
            let [one, other] = [node, (node + step) % nodes].map(Node::new);
            links.extend([(one, other, 1.0), (other, one, 1.0)]);
        }
    }
    let ids = (0..nodes).map(|id| id.to_string()).collect();
    Problem::new(Network::from_links(ids, links).unwrap(), &Options::default()).unwrap()
}

#[test]
fn connected_dominating_sets_of_sparse_graphs_are_proved_in_few_cases_and_found_by_search() {
    for seed in 0..3 {
        let problem = sparse_graph(150, &mut Random::new(seed));
        let (optimum, _) = proved(&problem, &threads(1));
        assert!(optimum.statistics().unwrap().tree_nodes < 200, "{:?}", optimum.statistics());
        let searched = |moves| {
            let parameters = mpb_heuristics::SearchParameters::default().with_work_budget(moves);
            mpb_heuristics::search(&problem, &parameters, &threads(1)).unwrap().total_cost()
        };
        assert!(searched(0) > optimum.total_cost());
        assert_eq!(searched(30_000), optimum.total_cost());
    }
}
