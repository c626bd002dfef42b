//! Searches that are stopped, killed, split and joined, held to the checker and to a single run.

use mpb_core::*;
use mpb_exact::*;
use mpb_testkit::{awkward_problem, close, uniform_problem};
use std::fs;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

/// Stops after so many subproblems, whatever the machine's speed.
fn stopping_after(reports: usize, threads: usize) -> Control {
    let flag = Arc::new(AtomicBool::new(false));
    let seen = AtomicUsize::new(0);
    Control::default().with_threads(threads).with_interrupt(flag.clone()).with_listener(
        move |progress| {
            if progress.lower_bound.is_some() && seen.fetch_add(1, Ordering::Relaxed) >= reports {
                flag.store(true, Ordering::Relaxed);
            }
        },
    )
}

fn run(problem: &Problem, path: &Path, control: &Control) -> Result<Outcome, SolveError> {
    exact(problem, &ExactParameters::default().with_checkpoint(path), None, control)
}

/// Goes on, and holds the bound to the proof and to the checkpoint's own account.
fn proved(problem: &Problem, path: &Path, control: &Control) -> Outcome {
    let parameters = ExactParameters::default().with_checkpoint(path);
    let mut proof = Vec::new();
    let outcome = exact(problem, &parameters, Some(&mut proof), control).unwrap();
    let shown = mpb_proof::check_proof(problem, &proof[..]).unwrap().lower_bound();
    assert_eq!(outcome.lower_bound(), Some(shown.min(outcome.total_cost())));
    let status = checkpoint_status(path).unwrap();
    assert!(status.open_cases.is_none() || status.lower_bound == shown);
    outcome
}

fn optimum(problem: &Problem) -> f64 {
    exact(problem, &ExactParameters::default(), None, &Control::default()).unwrap().total_cost()
}

/// A network that takes dozens of subproblems on the cut LP.
fn hard() -> Problem {
    uniform_problem(55, 7)
}

fn open_cases(path: &Path) -> usize {
    checkpoint_status(path).unwrap().open_cases.unwrap()
}

/// Runs in ever longer spells, until so many cases are open.
fn run_until_open(problem: &Problem, path: &Path, cases: usize) -> Outcome {
    for reports in (5..).step_by(5) {
        let outcome = run(problem, path, &stopping_after(reports, 1)).unwrap();
        assert_eq!(outcome.status(), Status::Feasible, "the network is too easy");
        if open_cases(path) >= cases {
            return outcome;
        }
    }
    unreachable!("the spells grow for ever")
}

#[test]
fn many_short_runs_raise_the_bound_and_end_in_one_proof() {
    let folder = tempfile::tempdir().unwrap();
    let awkward = (0..60).map(|seed| awkward_problem(seed, 45));
    let mut resumed = 0;
    for (number, problem) in awkward.chain((0..8).map(|seed| uniform_problem(55, seed))).enumerate()
    {
        let path = folder.path().join(number.to_string());
        let mut bound = 0.0;
        let outcome = (1..200).find_map(|round| {
            let outcome = proved(&problem, &path, &stopping_after(3 * round, 1 + round % 2));
            assert!(outcome.lower_bound().unwrap() >= bound * (1.0 - 1e-6));
            bound = outcome.lower_bound().unwrap();
            resumed += usize::from(round > 1);
            (outcome.status() == Status::Optimal).then_some(outcome)
        });
        assert!(close(outcome.unwrap().total_cost(), optimum(&problem)), "problem {number}");
    }
    assert!(resumed >= 10, "{resumed}");
}

#[test]
fn parts_that_start_from_walls_join_into_one_proof() {
    let folder = tempfile::tempdir().unwrap();
    let problem = uniform_problem(80, 19);
    let whole = folder.path().join("whole");
    let control = Control::default().with_threads(1);
    let root = ExactParameters::default().with_checkpoint(&whole).with_root_only(true);
    exact(&problem, &root, None, &control).unwrap();
    let parts = split_checkpoint(&whole, 2, folder.path().join("parts")).unwrap();
    assert_eq!(parts.len(), 2);
    for part in &parts {
        assert!(fs::read_to_string(part).unwrap().contains('/'), "a part has lost its walls");
        assert!(run(&problem, part, &control).unwrap().statistics().unwrap().columns > 0);
    }
    assert_eq!(join_checkpoint(&whole, &parts).unwrap().open_cases, Some(0));
    assert_eq!(proved(&problem, &whole, &stopping_after(0, 1)).status(), Status::Optimal);
}

#[test]
fn parts_and_their_parts_join_into_one_proof() {
    let folder = tempfile::tempdir().unwrap();
    let problem = hard();
    let whole = folder.path().join("whole");
    let unlimited = Control::default();
    run_until_open(&problem, &whole, 6);
    let parts = split_checkpoint(&whole, 3, folder.path().join("parts")).unwrap();
    assert_eq!(parts.iter().map(|part| open_cases(part)).sum::<usize>(), open_cases(&whole));

    let finished = run(&problem, &parts[0], &unlimited).unwrap();
    assert_eq!(
        (finished.status(), finished.stop_reason()),
        (Status::Feasible, StopReason::Finished)
    );
    run(&problem, &parts[1], &stopping_after(1, 1)).unwrap();
    let smaller = split_checkpoint(&parts[1], 2, folder.path().join("smaller")).unwrap();
    assert_eq!(smaller.len(), 2);
    smaller.iter().for_each(|part| drop(run(&problem, part, &unlimited).unwrap()));
    assert_eq!(join_checkpoint(&parts[1], &smaller).unwrap().open_cases, Some(0));

    let status = join_checkpoint(&whole, &parts[..2]).unwrap();
    assert_eq!(status.open_cases, Some(open_cases(&parts[2])));
    run(&problem, &parts[2], &unlimited).unwrap();
    assert_eq!(join_checkpoint(&whole, &parts).unwrap().open_cases, Some(0));
    let outcome = proved(&problem, &whole, &stopping_after(0, 1));
    assert!(outcome.status() == Status::Optimal && close(outcome.total_cost(), optimum(&problem)));
}

#[test]
fn a_part_that_does_not_fit_is_refused_and_changes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let problem = hard();
    let [whole, other] = ["whole", "other"].map(|name| folder.path().join(name));
    run_until_open(&problem, &whole, 4);
    run(&uniform_problem(50, 5), &other, &stopping_after(2, 1)).unwrap();
    let parts = split_checkpoint(&whole, 2, folder.path()).unwrap();
    let cause = |error: SolveError| error.to_string();
    assert!(
        cause(split_checkpoint(&whole, 2, folder.path()).unwrap_err()).contains("part-1 exists")
    );
    let parameters = ExactParameters::default().with_checkpoint(&parts[0]);
    let with_proof = exact(&problem, &parameters, Some(&mut Vec::new()), &Control::default());
    assert!(cause(with_proof.unwrap_err()).contains("no proof of its own"));

    run(&problem, &parts[0], &Control::default()).unwrap();
    let before = checkpoint_status(&whole).unwrap();
    assert!(
        cause(join_checkpoint(&whole, &[&parts[0], &other]).unwrap_err())
            .contains("not split from")
    );
    assert_eq!(checkpoint_status(&whole).unwrap(), before);
    proved(&problem, &whole, &stopping_after(20, 1));
    assert!(cause(join_checkpoint(&whole, &parts).unwrap_err()).contains("moved on"));
}

#[test]
fn a_split_that_was_cut_short_is_finished_by_the_same_call() {
    let folder = tempfile::tempdir().unwrap();
    let problem = hard();
    let whole = folder.path().join("whole");
    run_until_open(&problem, &whole, 4);
    let split = || split_checkpoint(&whole, 3, folder.path());
    let parts = split().unwrap();
    let contents = || parts.iter().map(|part| fs::read(part).unwrap()).collect::<Vec<_>>();
    let expected = contents();

    let begun = format!("mpb-checkpoint 2\nsaved {:020} {:08x} running\nproblem 1", 0, 0);
    fs::write(&parts[1], begun).unwrap();
    fs::remove_file(&parts[2]).unwrap();
    assert_eq!(split().unwrap(), parts);
    assert!(contents() == expected);

    run(&problem, &parts[0], &Control::default()).unwrap();
    fs::remove_file(&parts[2]).unwrap();
    assert!(split().unwrap_err().to_string().contains("part-1 exists"));
}

#[test]
fn a_start_with_rounded_costs_leaves_a_checkpoint_that_resumes() {
    let folder = tempfile::tempdir().unwrap();
    let problem = uniform_problem(30, 1);
    let unlimited = Control::default();
    let best = exact(&problem, &ExactParameters::default(), None, &unlimited).unwrap();
    let costs = best.solution().costs().iter().map(|cost| cost * (1.0 - 1e-10)).collect();
    let rounded = mpb_core::Solution::new(costs, best.solution().parents().to_vec());
    for (name, control) in [("stopped", stopping_after(0, 1)), ("finished", unlimited.clone())] {
        let path = folder.path().join(name);
        let parameters = ExactParameters::default().with_checkpoint(&path);
        exact(&problem, &parameters.with_start(rounded.clone()), None, &control).unwrap();
        assert_eq!(proved(&problem, &path, &unlimited).total_cost(), best.total_cost());
    }
}

#[test]
fn a_checkpoint_that_is_in_use_is_called_locked() {
    let held = tempfile::NamedTempFile::new().unwrap();
    held.as_file().lock().unwrap();
    let refused = run(&uniform_problem(5, 1), held.path(), &Control::default());
    assert!(matches!(refused, Err(SolveError::Locked(_))));
}

#[test]
fn another_problem_and_any_damage_are_refused_and_the_file_is_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let problem = uniform_problem(50, 5);
    let path = folder.path().join("checkpoint");
    run(&problem, &path, &stopping_after(2, 1)).unwrap();
    let good = fs::read(&path).unwrap();
    let refusal = |problem: &Problem, bytes: &[u8]| {
        fs::write(&path, bytes).unwrap();
        let error = run(problem, &path, &Control::default()).unwrap_err();
        assert!(fs::read(&path).unwrap() == bytes);
        match &error {
            SolveError::Damaged(cause) => assert!(cause.contains("damaged")),
            SolveError::BadParameter(cause) => assert!(!cause.to_string().contains("damaged")),
            _ => panic!("{error}"),
        }
        error.to_string()
    };
    for options in [
        Options::default().with_kappa(2.1),
        Options::default().with_source("3"),
        Options::default().with_destinations(["3", "4"]),
    ] {
        let other = Problem::new(problem.network().clone(), &options).unwrap();
        assert!(refusal(&other, &good).contains("another problem"));
    }
    assert!(refusal(&problem, b"id,x,y\n").contains("not a checkpoint"));
    assert!(refusal(&problem, &[&good[..], b"more"].concat()).contains("damaged"));
    let random = &mut Random::new(0);
    for at in (1..70).chain((0..50).map(|_| 1 + random.below(good.len() - 1))) {
        let mut flipped = good.clone();
        flipped[at] ^= 4;
        refusal(&problem, &flipped);
        refusal(&problem, &good[..at]);
    }
}
