//! Other programs' solutions, against a plain replay.

use mpb_core::{Node, Options, Problem, Proposal, Random, Solution, Violation};
use mpb_testkit::{awkward_problem, reaches_every_destination, uniform_problem};

/// Each node at the cost of one of its links, or silent.
fn random_powers(problem: &Problem, random: &mut Random) -> Vec<f64> {
    let mut power = |from| problem.cost(from, Node::new(random.below(problem.node_count())));
    problem
        .nodes()
        .map(|from| Some(power(from)).filter(|it| it.is_finite()).unwrap_or(0.0))
        .collect()
}

#[test]
fn powers_are_accepted_just_when_a_replay_reaches_everyone() {
    let mut verdicts = [0, 0];
    for seed in 0..2_000 {
        let problem = awkward_problem(seed, 9);
        let powers = random_powers(&problem, &mut Random::new(seed));
        let checked = Proposal::from_powers(powers.clone()).check(&problem);
        assert_eq!(checked.is_ok(), reaches_every_destination(&problem, &powers), "seed {seed}");
        verdicts[usize::from(checked.is_ok())] += 1;
        let Ok(accepted) = checked else { continue };
        let total = accepted.solution.total_cost();
        let tree = accepted.solution.parents().to_vec();
        assert!((total - powers.iter().sum::<f64>()).abs() <= 1e-9 * total, "seed {seed}");
        let least = Proposal::from_parents(tree).check(&problem).unwrap().solution;
        assert!(least.total_cost() <= total && reaches_every_destination(&problem, least.costs()));
    }
    assert!(verdicts.iter().all(|&count| count > 200), "{verdicts:?}");
}

#[test]
fn six_digits_are_enough_and_four_are_not() {
    let mut refused = 0;
    for seed in 0..500 {
        let problem = awkward_problem(seed, 9);
        let powers = random_powers(&problem, &mut Random::new(seed));
        let Ok(tight) = Solution::within_costs(&problem, &powers) else { continue };
        let printed = |decimals: usize| {
            let powers =
                tight.costs().iter().map(|power| format!("{power:.decimals$e}").parse().unwrap());
            Proposal::from_powers(powers.collect()).check(&problem)
        };
        let solution = printed(5).unwrap_or_else(|cause| panic!("seed {seed}: {cause}")).solution;
        assert!(reaches_every_destination(&problem, solution.costs()), "seed {seed}");
        assert!((solution.total_cost() - tight.total_cost()).abs() <= 5e-6 * tight.total_cost());
        refused += usize::from(printed(3).is_err());
    }
    assert!(refused > 30, "{refused}");
}

#[test]
fn six_decimals_do_not_pass_for_powers_that_they_cannot_show() {
    let network = mpb_core::generate(Default::default(), 10, 1e-4, 1).unwrap();
    let tiny = Problem::new(network, &Options::default()).unwrap();
    assert!(Proposal::from_powers(vec![0.0; 10]).check(&tiny).is_err());
}

#[test]
fn a_rejection_lists_all_who_are_cut_off() {
    let problem = uniform_problem(30, 1);
    let mut parents = vec![Some(problem.source()); 30];
    (parents[3], parents[7], parents[9]) = (Some(Node::new(7)), Some(Node::new(3)), None);
    let message = Proposal::from_parents(parents).check(&problem).unwrap_err().to_string();
    assert_eq!(message, r#"the message never reaches 3 nodes: "3", "7", "9""#);
    let silent = Proposal::from_powers(vec![0.0; 30]).check(&problem).unwrap_err();
    assert!(silent.to_string().contains("and 9 more; nearest is node \"0\""), "{silent}");
    assert!(matches!(silent, Violation::CutOff { nodes, .. } if nodes.len() == 29));
}
