//! Small networks close before they reach the first-entry LP, so these tests force them through it.

use super::matrix::Matrix;
use super::pdhg::Iterate;
use super::pricing::{Hops, Pricer, closed_sets};
use super::{Crew, Master};
use crate::ExactParameters;
use crate::bound::Bound;
use crate::dual::Dual;
use crate::frontier::{Search, Start};
use crate::model::{Model, Point, Row, Terms, Threshold};
use crate::tree::{BranchAndCut, Handover, Proof, Root};
use fixedbitset::FixedBitSet;
use mpb_core::{Control, Level, Network, Node, Options, Outcome, Problem, Random, Status};
use mpb_heuristics::{Searcher, bip};
use mpb_proof::check_proof;
use mpb_testkit::{RadioCase, awkward_problem, brute_force, close, uniform_problem};

/// How a test's search begins.
#[derive(Clone, Copy, PartialEq)]
enum Path {
    CutLpOnly,
    CutLpFirst,
    FirstEntryAtOnce,
}

/// Solves from the first tree and no first bound, and checks the proof. None if that tree is free.
fn solve(problem: &Problem, path: Path, threads: usize) -> Option<(Outcome, String)> {
    let first = Some(Searcher::new(problem).first_tree(&Control::default()).unwrap().clone())
        .filter(|first| first.total_cost() > 0.0)?;
    let control = Control::default().with_threads(threads);
    let searcher = Searcher::new(problem);
    let mut solver = BranchAndCut::new(&searcher, &ExactParameters::default(), &control);
    solver.handover = if path == Path::CutLpFirst { Handover::ALWAYS } else { Handover::NEVER };

    let mut text = Vec::new();
    let proof = Proof::new(Some(&mut text), None);
    let model = Model::new(problem, &first);
    let mut root = Root::new(&model, &Dual::default(), &control).open(&model, &proof).unwrap();
    if path == Path::FirstEntryAtOnce {
        root.start = Start::FirstEntry(Master::default());
    }
    let cutoff = model.first_cutoff;
    let search = Search { model, cutoff, open: vec![root], next_number: 1, outside: None };
    let outcome = solver.solve(search, first, proof).unwrap();

    let shown = check_proof(problem, &text[..]).unwrap().lower_bound();
    assert_eq!(outcome.lower_bound(), Some(shown.min(outcome.total_cost())));
    assert_eq!(outcome.status(), Status::Optimal);
    Some((outcome, String::from_utf8(text).unwrap()))
}

fn needs_losses(problem: &Problem, proof: &str) -> bool {
    check_proof(problem, proof.replacen("mpb-proof 5", "mpb-proof 2", 1).as_bytes()).is_err()
}

fn has_walls(proof: &str) -> bool {
    proof.split(' ').any(|word| word.starts_with('s') && word.contains('/'))
}

/// What `terms` show, scaled, with the losses that pricing finds.
fn priced(model: &Model, hops: &Hops, terms: Terms) -> Bound {
    Pricer::new(model, &Control::default(), &Crew::default(), hops, &Point::new()).price(terms).0
}

#[test]
fn it_proves_the_optimum_that_brute_force_finds() {
    let awkward = (0..1_000).map(|seed| awkward_problem(seed, 12));
    let radios = (0..200).filter_map(|seed| RadioCase::new(seed, 10).problem().ok());
    let mut with_losses = 0;
    let mut with_walls = 0;
    for (number, problem) in awkward.chain(radios).enumerate() {
        let Some((outcome, proof)) = solve(&problem, Path::FirstEntryAtOnce, 1) else { continue };
        assert!(close(outcome.total_cost(), brute_force(&problem)), "problem {number}");
        with_losses += usize::from(needs_losses(&problem, &proof));
        with_walls += usize::from(has_walls(&proof));
    }
    assert!(with_losses >= 200, "only {with_losses} proofs needed losses");
    assert!(with_walls >= 50, "only {with_walls} proofs had walls");
}

#[test]
fn under_a_hop_limit_it_proves_the_optimum_of_the_cut_lp() {
    let awkward = (0..300).map(|seed| awkward_problem(seed, 14));
    let mut with_both = 0;
    for (number, plain) in awkward.chain((0..12).map(|seed| uniform_problem(22, seed))).enumerate()
    {
        let options = Options::clone(plain.options()).with_max_hops(2 + number % 4);
        let Ok(problem) = Problem::new(plain.network().clone(), &options) else { continue };
        let Some((cut, _)) = solve(&problem, Path::CutLpOnly, 1) else { continue };
        let (priced, proof) = solve(&problem, Path::FirstEntryAtOnce, 1).unwrap();
        assert!(close(priced.total_cost(), cut.total_cost()), "problem {number}");
        with_both += usize::from(has_walls(&proof) && proof.contains(" c>"));
    }
    assert!(with_both >= 10, "only {with_both} proofs had both walls and routes");
}

#[test]
fn its_root_bound_lies_between_the_cut_bound_and_the_optimum() {
    let awkward = (0..100).map(|seed| awkward_problem(seed, 40));
    let root_bound = |outcome: &Outcome| outcome.statistics().unwrap().root_bound.unwrap();
    let mut raised = 0;
    for (number, problem) in awkward.chain((0..8).map(|seed| uniform_problem(40, seed))).enumerate()
    {
        let Some((cut, _)) = solve(&problem, Path::CutLpOnly, 1) else { continue };
        let (priced, _) = solve(&problem, Path::CutLpFirst, 1).unwrap();
        assert!(close(priced.total_cost(), cut.total_cost()), "problem {number}");
        assert!(root_bound(&priced) >= root_bound(&cut) * (1.0 - 1e-6), "problem {number}");
        assert!(root_bound(&priced) <= cut.total_cost(), "problem {number}");
        raised += usize::from(root_bound(&priced) > 1.02 * root_bound(&cut));
    }
    assert!(raised >= 10, "only {raised} bounds rose");
}

/// A ring with random chords at nearly equal costs. With no geometry, feeders leave the LP a gap.
fn chorded_ring(seed: u64) -> Problem {
    let nodes = 42;
    let mut random = Random::new(seed);
    let mut links = Vec::new();
    for from in 0..nodes {
        for ahead in 1..nodes {
            if ahead == 1 || random.below(6) == 0 {
                let to = Node::new((from + ahead) % nodes);
                links.push((Node::new(from), to, (10 + random.below(5)) as f64));
            }
        }
    }
    let ids = (0..nodes).map(|node| node.to_string()).collect();
    Problem::new(Network::from_links(ids, links).unwrap(), &Options::default()).unwrap()
}

#[test]
fn it_branches_to_the_optimum_of_the_cut_lp_on_several_threads() {
    let mut branched = 0;
    for seed in 0..5 {
        let problem = chorded_ring(seed);
        let (cut, _) = solve(&problem, Path::CutLpOnly, 1).unwrap();
        let (priced, proof) = solve(&problem, Path::FirstEntryAtOnce, 3).unwrap();
        assert!(close(priced.total_cost(), cut.total_cost()), "seed {seed}");
        branched += usize::from(proof.lines().any(|step| step.contains(" a0*") && has_walls(step)));
    }
    assert!(branched >= 3, "only {branched} had walls below a branching");
}

/// Some cuts and walls, with multipliers that add up to about the cutoff.
fn random_terms(model: &Model, random: &mut Random) -> Terms {
    let problem = model.problem;
    let destinations: Vec<_> = problem.destinations().collect();
    let count = 3 * model.nodes;
    let most = (model.first_cutoff as i64 * model.unit.denominator) as f64 * 2.0 / count as f64;
    let mut terms = Terms::new();
    for _ in 0..count {
        let seed = destinations[random.below(destinations.len())];
        let mut set = FixedBitSet::with_capacity(model.nodes);
        set.insert(seed.index());
        set.extend(
            problem.cheapest_links(seed, random.below(4)).iter().map(|link| link.to.index()),
        );
        set.remove(problem.source().index());
        let mut lower = vec![Threshold::NEVER; model.nodes];
        for _ in 0..random.below(4) {
            lower[random.below(model.nodes)] = Threshold::at(Level::new(1 + random.below(4)));
        }
        let row = Row::wall(model, set, &lower);
        if row.needs_power() {
            terms.push((row.into(), (random.unit() * most) as i64));
        }
    }
    terms
}

/// The checker's search is held to the definition by enumeration, and shares no code with this one.
#[test]
fn pricing_finds_the_losses_that_the_checker_does() {
    let mut raised = 0;
    let mut scaled_down = 0;
    for seed in 0..400 {
        let problem = awkward_problem(seed, 40);
        let first = bip(&problem);
        if first.total_cost() == 0.0 {
            continue;
        }
        let control = Control::default();
        let model = Model::new(&problem, &first);
        let terms = random_terms(&model, &mut Random::new(seed));
        let shows = |terms: &Terms, weight: u64| {
            let mut text = Vec::new();
            let proof = Proof::new(Some(&mut text), None);
            let root = Root::new(&model, &Dual::default(), &control).open(&model, &proof).unwrap();
            proof.leaf(&model, &root.subproblem, weight, terms).unwrap();
            drop(proof);
            text.extend(b"end");
            (root.subproblem.allowed, check_proof(&problem, &text[..]).is_ok())
        };
        let (allowed, _) = shows(&terms, 0);
        let hops = Hops::new(&model, &allowed);
        let bound = priced(&model, &hops, terms.clone());
        let weight = model.unit.round_up(bound.scaled);
        assert!(shows(&terms, weight).1 && !shows(&terms, weight + 1).1, "seed {seed}");
        let multiple = bound.best_multiple(&model);
        let higher = model.unit.round_up(multiple.scaled);
        assert!(higher >= weight && shows(&multiple.terms, higher).1, "seed {seed}");
        scaled_down += usize::from(higher > weight);
        let plain = Bound::plain(&model, &allowed, terms.clone()).scaled;
        raised += usize::from(weight > model.unit.round_up(plain));
    }
    assert!(raised >= 100, "losses mattered only {raised} times");
    assert!(scaled_down >= 50, "a multiple was better only {scaled_down} times");
}

/// The nodes that the message can reach at `allowed` levels before `row` is met.
fn reached_before(model: &Model, allowed: &FixedBitSet, row: &Row) -> FixedBitSet {
    let mut reached = FixedBitSet::with_capacity(model.nodes);
    reached.insert(model.problem.source().index());
    for _ in 0..model.nodes {
        for sender in reached.clone().ones().map(Node::new) {
            for level in [Level::SILENT].into_iter().chain(model.levels_among(sender, allowed)) {
                if Threshold::at(level) < row.entry[sender] {
                    reached.extend(model.receivers(sender, level).map(Node::index));
                }
            }
        }
    }
    reached
}

#[test]
fn a_closed_cut_holds_the_nodes_that_cannot_hear_before_it_and_gives_the_same_bound() {
    let mut grown = 0;
    for seed in 0..200 {
        let problem = awkward_problem(seed, 30);
        let first = bip(&problem);
        if first.total_cost() == 0.0 {
            continue;
        }
        let model = Model::new(&problem, &first);
        let mut random = Random::new(seed);
        let mut allowed = model.all_columns();
        for column in 0..allowed.len() {
            allowed.set(column, allowed[column] && random.chance(0.7));
        }
        let hops = Hops::new(&model, &allowed);
        let terms = random_terms(&model, &mut random);
        let rows: Vec<&Row> = terms.iter().map(|term| &*term.0).collect();

        let mut closed_terms = Terms::new();
        for ((row, multiplier), closed) in terms.iter().zip(closed_sets(&model, &hops, &rows)) {
            let set = row.set().unwrap();
            let mut expected = reached_before(&model, &allowed, row);
            expected.toggle_range(..);
            assert_eq!(closed.as_ref(), Some(&expected).filter(|it| *it != set), "seed {seed}");
            grown += usize::from(closed.is_some());
            closed_terms.push((Row::wall(&model, expected, &row.entry).into(), *multiplier));
        }
        let bound = |terms| priced(&model, &hops, terms).scaled;
        assert_eq!(bound(closed_terms), bound(terms), "seed {seed}");
    }
    assert!(grown >= 1_000, "only {grown} cuts grew");
}

/// Every set here holds the source's nearest node, so no other sender is the first to enter one, and
/// the multipliers show all that they add up to.
#[test]
fn cuts_that_every_feeder_touches_do_not_hold_the_bound_down() {
    const SETS: i64 = 200;
    let problem = uniform_problem(80, 1);
    let model = Model::new(&problem, &bip(&problem));
    let source = problem.source();
    let mut allowed = model.all_columns();
    let first_level = Level::new(30);
    allowed.remove_range(model.column(source, Level::SILENT)..model.column(source, first_level));
    let hops = Hops::new(&model, &allowed);

    let least = model.weight(source, first_level) as i64 * model.unit.denominator;
    let mut random = Random::new(0);
    let mut terms = Terms::new();
    for _ in 0..SETS {
        let mut set = FixedBitSet::with_capacity(model.nodes);
        set.insert(problem.cheapest_links(source, 1)[0].to.index());
        set.extend(problem.destinations().filter(|_| random.chance(0.1)).map(Node::index));
        terms.push((Row::entering(&model, set).into(), least / SETS));
    }
    let share_shown =
        |master: &Master| priced(&model, &hops, master.terms(&model)).scaled as f64 / least as f64;

    let mut master = Master::of_terms(&model, terms);
    master.close_cuts(&model, &hops, 0);
    assert_eq!(master.row_count(), 1);
    assert!((share_shown(&master) - 1.0).abs() < 1e-4, "{}", share_shown(&master));
}

/// Covering the edges of a cycle of 9 by its vertices takes half of each. Without one vertex, it
/// takes 5.
#[test]
fn the_gradient_method_solves_a_cover_with_and_without_a_column() {
    const LENGTH: usize = 9;
    let mut matrix = Matrix::new(LENGTH);
    for vertex in 0..LENGTH {
        matrix.push(1.0, [1 << vertex | 1 << ((vertex + 1) % LENGTH)].into_iter());
    }
    for (scale, value) in [(0.2, 4.5), (0.0, 5.0)] {
        let mut iterate = Iterate::new(&matrix, vec![0.0; LENGTH], vec![1.0; LENGTH]);
        iterate.value_scales[0] = scale;
        for _ in 0..10 {
            iterate.run(50, 1.0);
        }
        assert!((iterate.lagrangian() - value).abs() < 1e-3, "{}", iterate.lagrangian());
    }
}
