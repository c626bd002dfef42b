//! The model against recomputation from plain link costs.

use mpb_core::*;
use mpb_testkit::{awkward_problem, brute_force};

fn ids(count: usize) -> Vec<String> {
    (0..count).map(|id| id.to_string()).collect()
}

fn line(xs: &[f64]) -> Network {
    Network::from_positions(
        ids(xs.len()),
        Positions::Planar(xs.iter().map(|&x| [x, 0.0]).collect()),
    )
    .unwrap()
}

fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    change(&mut options);
    options
}

fn all_links(problem: &Problem, from: Node) -> Vec<(f64, Node)> {
    let links = problem.nodes().filter(|&to| to != from).map(|to| (problem.cost(from, to), to));
    let mut links: Vec<_> = links.filter(|link| link.0.is_finite()).collect();
    links.sort_by(|a, b| a.partial_cmp(b).unwrap());
    links
}

fn across_the_globe(seed: u64) -> Problem {
    let mut random = Random::new(seed);
    let places =
        (0..60).map(|_| [random.unit() * 360.0 - 180.0, random.unit() * 180.0 - 90.0]).collect();
    Problem::new(
        Network::from_positions(ids(60), Positions::Geographic(places)).unwrap(),
        &Options::default(),
    )
    .unwrap()
}

fn problems() -> impl Iterator<Item = Problem> {
    (0..150).map(|seed| awkward_problem(seed, 70)).chain((0..3).map(across_the_globe))
}

#[test]
fn the_indexes_find_what_a_scan_of_all_links_finds() {
    for problem in problems() {
        for from in problem.nodes() {
            let truth = all_links(&problem, from);
            let cheapest: Vec<f64> =
                problem.cheapest_links(from, 5).iter().map(|link| link.cost).collect();
            assert_eq!(cheapest, truth.iter().take(5).map(|link| link.0).collect::<Vec<_>>());

            let power = truth.get(truth.len() / 3).map_or(0.0, |link| link.0);
            let mut within = Vec::new();
            problem.for_each_link_within(from, power, |link| within.push((link.cost, link.to)));
            within.sort_by(|a, b| a.partial_cmp(b).unwrap());
            assert_eq!(
                within,
                truth.into_iter().filter(|link| link.0 <= power).collect::<Vec<_>>()
            );
        }
    }
}

#[test]
fn the_unreached_set_offers_its_cheapest_member_as_it_shrinks() {
    for problem in problems() {
        let mut unreached = Unreached::new(&problem);
        for from in problem.nodes() {
            let left: Vec<_> = all_links(&problem, from)
                .into_iter()
                .filter(|link| unreached.contains(link.1))
                .collect();
            assert_eq!(
                unreached.cheapest_link(from).map(|link| link.cost),
                left.first().map(|link| link.0)
            );
            let power = left.get(1).map_or(0.0, |link| link.0);
            let mut taken = 0;
            unreached.take_within(from, power, |_| taken += 1);
            assert_eq!(taken, left.iter().filter(|link| link.0 <= power).count());
        }
    }
}

#[test]
fn incremental_costs_along_the_ancestors_add_up_to_the_link_cost() {
    for problem in problems() {
        let levels = Levels::new(&problem);
        for from in problem.nodes() {
            for (cost, to) in all_links(&problem, from) {
                let chain = std::iter::successors(levels.level_to_reach(from, to), |&level| {
                    levels.ancestor(level)
                });
                let sum: f64 = chain.map(|level| levels.incremental_cost(from, level)).sum();
                assert!((sum - cost).abs() <= 1e-12 * cost);
            }
        }
    }
}

#[test]
fn tied_neighbours_share_a_level_and_co_located_ones_are_free() {
    let problem = Problem::new(line(&[0.0, 0.0, 2.0, -2.0]), &Options::default()).unwrap();
    let levels = Levels::new(&problem);
    let source = Node::new(0);
    assert_eq!(levels.top(source), Level::new(1));
    assert_eq!(levels.reached(source, Level::SILENT).len(), 1);
    assert_eq!(levels.newly_reached(source, Level::new(1)).len(), 2);
    assert_eq!(brute_force(&problem), 4.0);
}

#[test]
fn a_degree_of_the_equator_has_its_published_length() {
    let network =
        Network::from_positions(ids(2), Positions::Geographic(vec![[179.5, 0.0], [-179.5, 0.0]]))
            .unwrap();
    let problem = Problem::new(network, &Options::default()).unwrap();
    assert!((problem.cost(Node::new(0), Node::new(1)).sqrt() - 111_319.491).abs() < 1e-3);
}

#[test]
fn the_check_names_each_kind_of_fault() {
    let problem =
        Problem::new(line(&[0.0, 1.0, 2.0]), &options(|o| o.max_power = Some(3.0))).unwrap();
    let verdict = |powers: [f64; 3], parents: [Option<usize>; 3]| {
        check(
            &problem,
            &Solution::new(powers.to_vec(), parents.map(|parent| parent.map(Node::new)).to_vec()),
        )
    };
    let chain = [None, Some(0), Some(1)];
    assert_eq!(verdict([1.0, 1.0, 0.0], chain), Ok(()));
    assert!(matches!(verdict([1.0, 0.9, 0.0], chain), Err(Violation::OutOfRange(..))));
    for bad in [-1.0, f64::NAN, 3.5] {
        assert!(matches!(verdict([1.0, 1.0, bad], chain), Err(Violation::BadPower(..))));
    }
    assert!(matches!(verdict([1.0; 3], [None, Some(2), Some(1)]), Err(Violation::Unreached(_))));
    assert!(matches!(verdict([1.0; 3], [None, Some(1), Some(1)]), Err(Violation::Unreached(_))));
    assert!(matches!(verdict([1.0; 3], [None, Some(0), None]), Err(Violation::Unreached(_))));
    assert!(matches!(verdict([1.0; 3], [Some(1), Some(0), Some(1)]), Err(Violation::BadParent(_))));
    assert!(matches!(verdict([1.0; 3], [None, Some(0), Some(7)]), Err(Violation::BadParent(_))));
    assert_eq!(check(&problem, &Solution::new(vec![], vec![])), Err(Violation::WrongSize(0, 3)));
}

#[test]
fn fixed_settings_round_links_up_and_forbid_other_powers() {
    let problem =
        Problem::new(line(&[0.0, 1.0, 3.0]), &options(|o| o.power_levels = Some(vec![5.0, 2.0])))
            .unwrap();
    assert_eq!([1, 2].map(|to| problem.cost(Node::new(0), Node::new(to))), [2.0, f64::INFINITY]);
    assert_eq!(brute_force(&problem), 7.0);
    let between = Solution::from_costs(&problem, &[3.0, 5.0, 0.0]).unwrap();
    assert_eq!(check(&problem, &between), Err(Violation::BadPower("0".into(), 3.0)));
}

#[test]
fn only_a_close_bound_makes_an_outcome_optimal() {
    let problem = Problem::new(line(&[0.0, 1.0]), &Options::default()).unwrap();
    let solution = Solution::from_costs(&problem, &[1.0, 0.0]).unwrap();
    let status = |bound| {
        Outcome::new(&problem, solution.clone(), bound, StopReason::Finished).map(|o| o.status())
    };
    assert_eq!(status(Some(1.0 - 9e-7)), Ok(Status::Optimal));
    assert_eq!(status(Some(1.0 - 2e-6)), Ok(Status::Feasible));
    assert_eq!(status(None), Ok(Status::Feasible));
    assert_eq!(status(Some(1.1)), Err(Violation::BadBound(1.1, 1.0)));
}

#[test]
fn a_cap_that_cuts_nodes_off_names_them_and_the_least_cap_that_works() {
    let network = line(&[0.0, 1.0, 4.0, 6.0]);
    let error = Problem::new(network, &options(|o| o.max_range = Some(2.0))).unwrap_err();
    let ProblemError::Unreachable { ids, least_power, least_range, .. } = error else {
        panic!("{error}")
    };
    assert_eq!(
        (ids, least_power, least_range),
        (vec!["2".into(), "3".into()], Some(9.0), Some(3.0))
    );
}

#[test]
fn the_least_cap_works_and_nothing_lower_does() {
    let mut tried = 0;
    for problem in problems()
        .filter(|problem| problem.nodes().all(|node| problem.network().cap(node).is_none()))
    {
        let capped = |cap| {
            let mut options = problem.options().clone();
            options.max_power = Some(cap);
            Problem::new(problem.network().clone(), &options)
        };
        if let Err(ProblemError::Unreachable { least_power, .. }) = capped(0.0) {
            assert!(capped(least_power.unwrap()).is_ok());
            assert!(capped(least_power.unwrap() * (1.0 - 1e-8)).is_err());
            tried += 1;
        }
    }
    assert!(tried > 50);
}

#[test]
fn a_range_equal_to_a_lattice_spacing_reaches_the_neighbours() {
    let xs: Vec<f64> = (0..30).map(|step| f64::from(step) * 0.1).collect();
    let problem = Problem::new(line(&xs), &options(|o| o.max_range = Some(0.1))).unwrap();
    assert_eq!(problem.cheapest_links(Node::new(12), 5).len(), 2);
}

#[test]
fn nonsense_is_refused_with_its_place_or_cause() {
    let planar = |ids, at| Network::from_positions(ids, Positions::Planar(at)).unwrap_err();
    assert!(matches!(
        planar(ids(2), vec![[0.0; 2], [f64::NAN, 0.0]]),
        NetworkError::Node { place: 1, .. }
    ));
    assert!(matches!(
        planar(vec!["a".into(); 2], vec![[0.0; 2]; 2]),
        NetworkError::Node { place: 1, .. }
    ));
    assert!(matches!(planar(ids(0), vec![]), NetworkError::Whole(_)));
    for second in [-1.0, f64::NAN, 2.0, 1e-300] {
        let links = [1.0, second].map(|cost| (Node::new(0), Node::new(1), cost));
        assert!(matches!(
            Network::from_links(ids(2), links),
            Err(NetworkError::Link { place: 1, .. })
        ));
    }
    for (network, options, cause) in [
        (line(&[0.0, 1.0]), options(|o| o.kappa = Some(f64::NAN)), "kappa"),
        (line(&[0.0, 1.0]), options(|o| o.source = Some("x".into())), "source \"x\""),
        (line(&[0.0, 1.0]), options(|o| o.max_power = Some(-1.0)), "maximum power"),
        (line(&[0.0, 1.0]), options(|o| o.power_levels = Some(vec![-1.0])), "power level"),
        (line(&[0.0, 1e200]), Options::default(), "too long"),
        (line(&[0.0, 1e-200]), Options::default(), "too short"),
    ] {
        assert!(
            Problem::new(network, &options).unwrap_err().to_string().contains(cause),
            "{cause}"
        );
    }
}

#[test]
fn generated_networks_repeat_with_their_seed_and_stay_in_their_square() {
    for layout in [Layout::Uniform, Layout::Clustered, Layout::Lattice] {
        let positions = |seed| generate(layout, 200, 5.0, seed).unwrap().positions().cloned();
        assert_eq!(positions(3), positions(3));
        assert_ne!(positions(3), positions(4));
        let Some(Positions::Planar(points)) = positions(3) else { panic!("not planar") };
        assert!(
            points.len() == 200 && points.iter().flatten().all(|value| (0.0..=5.0).contains(value))
        );
    }
}

#[test]
fn the_random_stream_is_xoshiro256_plus_plus_seeded_by_splitmix64() {
    // SplitMix64's first and fourth outputs from 0 are published, and fix the first draw.
    let first = 0xe220_a839_7b1d_cdaf_u64;
    let fourth = 0xf88b_b8a8_724c_81ec_u64;
    let draw = first.wrapping_add(fourth).rotate_left(23).wrapping_add(first);
    assert_eq!(Random::new(0).unit(), (draw >> 11) as f64 / 2_f64.powi(53));
}

#[test]
fn the_least_cap_comes_with_whatever_else_stands_in_its_way() {
    let network = line(&[0.0, 3.0]);
    let low_levels = Problem::new(network.clone(), &options(|o| o.power_levels = Some(vec![4.0])));
    assert!(
        low_levels.unwrap_err().to_string().ends_with("(range 3), with a power level that high")
    );
    let own_caps = Problem::new(
        network.with_caps(vec![Some(Cap::Power(1.0)); 2]).unwrap(),
        &Options::default(),
    );
    assert!(own_caps.unwrap_err().to_string().ends_with("in place of the nodes' own caps"));
}

#[test]
fn costs_are_called_whole_only_if_every_link_is() {
    let mut whole = 0;
    for seed in 0..2_000 {
        let radios = mpb_testkit::RadioCase::new(seed, 6).problem().ok();
        for problem in radios.into_iter().chain([mpb_testkit::awkward_problem(seed, 8)]) {
            if !problem.has_whole_costs() {
                continue;
            }
            whole += 1;
            for from in problem.nodes() {
                let links = problem.cheapest_links(from, problem.node_count());
                assert!(links.iter().all(|link| link.cost.fract() == 0.0), "seed {seed}");
            }
        }
    }
    assert!(whole > 100, "{whole}");
}
