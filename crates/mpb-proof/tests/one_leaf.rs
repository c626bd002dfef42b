//! A proof of one leaf is checked without tables, and must show what it would with them.

use mpb_core::{Network, Options, Positions, Problem, Random};
use mpb_proof::check_proof;
use mpb_testkit::{RadioCase, awkward_problem};

/// Nodes that are hundreds of kilometres apart, where a chord is well short of its geodesic.
fn geographic_problem(random: &mut Random) -> Problem {
    let at = (0..12).map(|_| [random.within(0.0..20.0), random.within(30.0..50.0)]).collect();
    let ids = (0..12).map(|id| id.to_string()).collect();
    let network = Network::from_positions(ids, Positions::Geographic(at)).unwrap();
    Problem::new(network, &Options::default()).unwrap()
}

/// Sets that mostly grow from one to the next, with multipliers of up to `most`.
fn random_terms(problem: &Problem, most: usize, random: &mut Random) -> String {
    let destinations: Vec<_> = problem.destinations().collect();
    let mut terms = String::new();
    let mut set = 0_u64;
    for _ in 0..random.below(12) {
        if random.chance(0.4) {
            set = 0;
        }
        set |= 1 << destinations[random.below(destinations.len())].index();
        set |= 1 << random.below(problem.node_count());
        set &= !(1 << problem.source().index());
        terms += &format!(" s{set:x}*{}", random.below(most));
    }
    terms
}

#[test]
fn one_leaf_shows_the_same_weight_as_it_does_after_another_step() {
    let mut positive = 0;
    for seed in 0..1_500 {
        let random = &mut Random::new(seed);
        let problem = match seed % 3 {
            0 => Some(awkward_problem(seed, 20)),
            1 => RadioCase::new(seed, 10).problem().ok(),
            _ => Some(geographic_problem(random)),
        };
        let Some(problem) = problem.filter(|it| it.destinations().count() > 0) else { continue };
        let cheapest = problem.cheapest_links(problem.source(), 2);
        let unit = (cheapest.last().unwrap().cost / 1_000.0).max(1e-9);
        let most = [300, 3_000, 30_000][random.below(3)];
        let terms = random_terms(&problem, most, random);
        // The claim is too high, so that the error says what is shown.
        let [alone, after_a_step] = ["", "fix 0 0\n"].map(|step| {
            let header = format!("mpb-proof 1\nnodes {}\nunit {unit:e}", problem.node_count());
            let proof = format!("{header}\nparts 3\n{step}leaf 0 {}{terms}\nend", u64::MAX);
            let error = check_proof(&problem, proof.as_bytes()).unwrap_err().to_string();
            error.split_once("show a weight of ").unwrap().1.to_owned()
        });
        assert_eq!(alone, after_a_step, "seed {seed}");
        positive += usize::from(!alone.starts_with("0,"));
    }
    assert!(positive > 300, "{positive}");
}
