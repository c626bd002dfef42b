use mpb::Settings;
use mpb_bench::{Run, Study, merge, read_runs};
use mpb_core::{Control, Layout, Options, Solution};
use mpb_testkit::{brute_force, close, uniform_problem};
use std::fs;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use tempfile::tempdir;

/// Three networks, three methods and two seeds.
fn study() -> Study {
    let mut study = Study::default();
    study.add_generated(Layout::Uniform, 10, 5.0, 1..=3, &Options::default());
    let mut settings = Settings::default();
    (settings.annealing.cooling_interval, settings.work_budget) = (20, Some(20));
    for name in ["random-tree", "sa+sweep", "search"] {
        study.add_method(name.parse().unwrap(), &settings);
    }
    study.seeds = vec![1, 2];
    study
}

fn run(study: &Study, path: &Path) -> Vec<Run> {
    study.run(path, &Control::default().with_threads(2), |_| {}).unwrap()
}

fn refusal(study: &Study, path: &Path) -> String {
    study.run(path, &Control::default(), |_| {}).unwrap_err().to_string()
}

fn timeless(mut runs: Vec<Run>) -> Vec<Run> {
    runs.iter_mut().for_each(|run| (run.seconds, run.cpu_seconds) = (0.0, None));
    runs
}

#[test]
fn each_row_is_compared_with_the_optimum_of_brute_force() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("runs.csv");
    let runs = run(&study(), &path);
    assert_eq!(runs.len(), 18);
    assert_eq!(read_runs(&path).unwrap(), runs);
    for (seed, rows) in (1..).zip(runs.chunks(6)) {
        let optimum = brute_force(&uniform_problem(10, seed));
        for row in rows {
            assert_eq!(row.network, format!("uniform-10-{seed}"));
            assert!(close(row.optimum.unwrap(), optimum));
            assert!(close(1.0 + row.excess.unwrap(), row.total_power.unwrap() / optimum));
        }
    }
}

#[test]
fn a_file_cut_at_any_byte_resumes_with_no_row_lost_doubled_or_torn() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("runs.csv");
    let mut study = Study::default();
    study.add_problem("=\"é\",\n", &uniform_problem(4, 1));
    study.add_method("bip".parse().unwrap(), &Settings::default());
    study.seeds = vec![1, 2];
    let whole = run(&study, &path);
    let bytes = fs::read(&path).unwrap();
    let first_row_end = bytes[..bytes.len() - 1].iter().rposition(|&byte| byte == b'\n').unwrap();
    for length in 0..=bytes.len() {
        fs::write(&path, &bytes[..length]).unwrap();
        let resumed = run(&study, &path);
        assert!(length < first_row_end || resumed[0] == whole[0], "a finished row was made again");
        assert_eq!(timeless(read_runs(&path).unwrap()), timeless(whole.clone()), "{length}");
    }
}

#[test]
fn an_interrupted_study_writes_only_finished_runs_and_resumes() {
    let folder = tempdir().unwrap();
    let [path, other] = ["runs.csv", "other.csv"].map(|name| folder.path().join(name));
    let flag = Arc::new(AtomicBool::new(false));
    let control = Control::default().with_threads(1).with_interrupt(flag.clone());
    let part = study().run(&path, &control, |progress| {
        assert_eq!(read_runs(&path).unwrap().len(), progress.runs_done);
        flag.store(progress.runs_done == 4, Ordering::Relaxed);
    });
    assert_eq!(part.unwrap().len(), 4);
    assert_eq!(timeless(run(&study(), &path)), timeless(run(&study(), &other)));
}

#[test]
fn other_settings_are_refused_by_name_and_the_file_is_untouched() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("runs.csv");
    let make = |network_seed, kappa, factor| {
        let mut study = Study::default();
        let mut options = Options::default();
        let mut settings = Settings::default();
        (options.kappa, settings.annealing.cooling_factor) = (kappa, factor);
        study.add_problem("file.csv", &uniform_problem(4, network_seed));
        study.add_generated(Layout::Lattice, 4, 5.0, [1], &options);
        study.add_method("sa".parse().unwrap(), &settings);
        study
    };
    let changed = |change: &dyn Fn(&mut Study)| {
        let mut study = make(1, None, 0.1);
        change(&mut study);
        study
    };
    run(&make(1, None, 0.1), &path);
    let before = fs::read(&path).unwrap();
    for (words, study) in [
        ("other contents of the network file.csv", make(2, None, 0.1)),
        ("kappa", make(1, Some(3.0), 0.1)),
        (
            "`sa_cooling_factor: 0.1` for the method sa, and now has option `sa_cooling_factor: 0.2`",
            make(1, None, 0.2),
        ),
        ("seeds", changed(&|study| study.seeds = vec![2])),
        ("time_limit", changed(&|study| study.time_limit = Some(Duration::from_secs(9)))),
        ("shard", changed(&|study| study.shard = "1/2".parse().unwrap())),
        ("file.csv, which is now left out", {
            let mut study = Study::default();
            let mut settings = Settings::default();
            settings.annealing.cooling_factor = 0.1;
            study.add_generated(Layout::Lattice, 4, 5.0, [1], &Options::default());
            study.add_method("sa".parse().unwrap(), &settings);
            study
        }),
    ] {
        let message = refusal(&study, &path);
        assert!(message.contains(words), "{message}");
    }
    fs::remove_file(folder.path().join("runs.study.json")).unwrap();
    assert!(refusal(&make(1, None, 0.1), &path).contains("runs.study.json"));
    assert_eq!(fs::read(&path).unwrap(), before);
}

#[test]
fn a_file_that_is_no_study_or_is_in_use_is_left_alone() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("runs.csv");
    fs::write(&path, "id,x,y\n0,0,0\n").unwrap();
    assert!(refusal(&study(), &path).contains("not a runs CSV"));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);

    fs::remove_file(&path).unwrap();
    let second_writer = |_| assert!(refusal(&study(), &path).contains("another process"));
    study().run(&path, &Control::default(), second_writer).unwrap();
}

#[test]
fn a_failed_run_is_a_row_and_the_study_goes_on() {
    let folder = tempdir().unwrap();
    let mut study = Study::default();
    study.add_problem("net", &uniform_problem(5, 1));
    study.add_heuristic("panics", |_, _, _| panic!("two\nlines"));
    study.add_heuristic("cheats", |_, _, _| Ok(Solution::new(vec![0.0; 5], vec![None; 5])));
    study.add_heuristic("works", |problem, _, _| Ok(mpb_heuristics::bip(problem)));
    let runs = run(&study, &folder.path().join("runs.csv"));
    assert_eq!(
        runs.iter().map(|run| &*run.status).collect::<Vec<_>>(),
        ["failed", "failed", "feasible"]
    );
    assert_eq!(runs[0].error, "panic: two lines");
    assert!(runs[1].error.contains("never reaches") && runs[1].excess.is_none());
}

#[test]
fn merged_shards_have_the_rows_of_one_run() {
    let folder = tempdir().unwrap();
    let whole = timeless(run(&study(), &folder.path().join("whole.csv")));
    // With more shards than networks, a network's runs are divided too.
    for parts in [2, 5] {
        let paths: Vec<_> =
            (1..=parts).map(|part| folder.path().join(format!("{part}of{parts}.csv"))).collect();
        for (part, path) in (1..).zip(&paths) {
            let mut shard = study();
            shard.shard = format!("{part}/{parts}").parse().unwrap();
            assert!(!run(&shard, path).is_empty());
        }
        let out = folder.path().join(format!("merged{parts}.csv"));
        let message = merge(&paths[1..], &out, false).unwrap_err().to_string();
        assert!(message.contains(&format!("shard 1/{parts} is missing")), "{message}");
        assert!(merge(&paths[1..], &out, true).unwrap().len() < whole.len());
        let merged = merge(&paths, &out, false).unwrap();
        assert_eq!(timeless(read_runs(&out).unwrap()), whole);
        assert_eq!(run(&study(), &out), merged);
    }
    let (mut other, path) = (study(), folder.path().join("other.csv"));
    other.seeds = vec![3];
    run(&other, &path);
    let mixed =
        merge(&[folder.path().join("1of2.csv"), path], folder.path().join("mixed.csv"), true);
    assert!(mixed.unwrap_err().to_string().contains("seeds"));
}

#[test]
fn a_higher_limit_proves_the_optima_of_rows_already_made() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("runs.csv");
    let mut hurried = study();
    hurried.optimum_limit = Duration::ZERO;
    let before = run(&hurried, &path);
    // `search` proves a tree that is a shortest path by itself.
    assert!(
        before.iter().filter(|run| run.optimum.is_none() && run.excess.is_none()).count() >= 12
    );
    for (before, after) in before.iter().zip(run(&study(), &path)) {
        assert!(after.excess.is_some() && after.seconds == before.seconds);
    }
}

#[test]
fn kept_solutions_and_proofs_check_out() {
    let folder = tempdir().unwrap();
    let mut study = study();
    study.keep = Some(folder.path().join("kept"));
    for row in run(&study, &folder.path().join("runs.csv")) {
        let kept = |name: &str| folder.path().join("kept").join(&row.network).join(name);
        let network =
            mpb_io::read_network(kept("network.csv"), &Default::default()).unwrap().network;
        let problem = mpb_core::Problem::new(network, &Options::default()).unwrap();
        let saved =
            mpb_io::SavedResult::read(kept(&format!("{}-seed-{}.json", row.method, row.seed)));
        assert_eq!(Some(saved.unwrap().verify(&problem).unwrap().total_cost()), row.total_power);
        let proof = mpb_proof::check_proof(&problem, &fs::read(kept("optimum.proof")).unwrap()[..]);
        assert!(close(proof.unwrap().lower_bound(), row.optimum.unwrap()));
    }
}

#[test]
fn a_network_that_a_cap_disconnects_fails_only_its_own_runs() {
    let folder = tempdir().unwrap();
    let mut study = study();
    let mut capped = Options::default();
    capped.max_range = Some(0.01);
    let network = uniform_problem(5, 1).network().clone();
    study.add_network("cut off", network, &capped, &Default::default());
    for row in run(&study, &folder.path().join("runs.csv")) {
        assert_eq!(row.error.contains("cannot reach"), row.network == "cut off");
    }
}

#[test]
fn one_method_can_take_part_twice_with_different_settings() {
    let mut study = Study::default();
    let mut settings = Settings::default();
    study.add_generated(Layout::Uniform, 30, 5.0, [1], &Options::default());
    for (label, work) in [("idle", 0), ("busy", 2_000)] {
        settings.work_budget = Some(work);
        study.add_variant(label, "search".parse().unwrap(), &settings);
    }
    let runs = run(&study, &tempdir().unwrap().path().join("runs.csv"));
    let total = |label| runs.iter().find(|run| run.method == label).unwrap().total_power;
    assert!(total("busy") < total("idle"));
}
