//! `mpb bench`, and the flags that only some methods honour.

use crate::Scratch;
use std::io::{BufRead, BufReader};
use std::process::Stdio;
use std::time::Duration;

const STUDY: &str = "mpb bench run line.csv --nodes 8,12 --networks 10 --seeds 2 \
    --methods bip,sa+sweep,search --sa-cooling-interval 500 --work-budget 200";
const ROWS: usize = 21 * 3 * 2;

/// The rows of a runs CSV without their times.
fn timeless(scratch: &Scratch, name: &str) -> String {
    scratch.succeed(&format!("cut -d, -f1-9,11-23,25- {name}")).out
}

#[test]
fn a_study_killed_again_and_again_ends_with_the_rows_of_one_run() {
    let scratch = Scratch::new();
    scratch.succeed(&format!("{STUDY} --out whole.csv"));
    let lines = || std::fs::read_to_string(scratch.path("killed.csv")).unwrap_or_default();
    for rows in [10, 40, 70] {
        let mut command = scratch.command(&format!("exec {STUDY} --out killed.csv"));
        let mut child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
        while lines().lines().count() <= rows && child.try_wait().unwrap().is_none() {
            std::thread::sleep(Duration::from_millis(1));
        }
        child.kill().unwrap();
        child.wait().unwrap();
    }
    let before = lines();
    scratch.succeed(&format!("{STUDY} --out killed.csv"));
    let after = lines();
    assert!(before.lines().count() > 70 && before.lines().all(|row| after.contains(row)));
    assert_eq!(after.lines().count(), 1 + ROWS);
    assert_eq!(timeless(&scratch, "killed.csv"), timeless(&scratch, "whole.csv"));
}

#[test]
fn ctrl_c_leaves_out_the_unfinished_run() {
    let scratch = Scratch::new();
    let endless = "exec mpb bench run --nodes 30 --networks 1 --methods sa --out runs.csv \
        --sa-cooling-interval 1000000000000";
    let mut child = scratch.command(endless).stderr(Stdio::piped()).spawn().unwrap();
    let mut messages = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    assert_eq!(messages.next().unwrap(), "0 of 1 runs");
    scratch.succeed(&format!("kill -TERM {}", child.id()));
    assert!(messages.any(|line| line.contains("the same command resumes")));
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert_eq!(scratch.read("runs.csv").lines().count(), 1);
}

#[test]
fn a_study_refuses_what_it_could_not_honour() {
    let scratch = Scratch::new();
    let study = "mpb bench run line.csv --methods bip --out runs.csv";
    scratch.succeed(study);
    scratch.expect(&format!("{study} --kappa 3"), 2, "kappa");
    scratch.write("line.csv", "id,x,y\na,0,0\nb,1,0\nc,4,0\n");
    scratch.expect(study, 2, "other contents of the network line.csv");
    for (arguments, code, message) in [
        ("line.csv --methods bip --out line.csv", 2, "not a runs CSV"),
        ("line.csv --methods bip,bip --out new.csv", 2, "given twice"),
        ("line.csv --methods bip --no-cuts --out new.csv", 2, "these do: mip"),
        ("line.csv --methods bip --shard 0/2 --out new.csv", 2, "from 1 to N"),
        ("--nodes 0 --methods bip --out new.csv", 2, "not 0"),
        ("line.csv --methods bip --out missing/new.csv", 1, "cannot write"),
        ("line.csv --methods bip --max-power 1 --out cut.csv", 1, "cannot reach"),
    ] {
        scratch.expect(&format!("mpb bench run {arguments}"), code, message);
    }
    assert!(!scratch.path("new.csv").exists());
}

#[test]
fn a_kept_solution_and_its_proof_pass_verify() {
    Scratch::new().succeed(
        "mpb bench run --nodes 12 --networks 1 --methods exact --kappa 3 --keep kept --out runs.csv
         cd kept/uniform-12-1
         mpb generate --nodes 12 --seed 1 | cmp - network.csv
         mpb verify network.csv exact-seed-1.json --proof exact-seed-1.proof",
    );
}

#[test]
fn the_flags_of_the_mip_and_the_annealing_reach_them() {
    let scratch = Scratch::new();
    let solve = |flags: &str| {
        scratch.succeed(&format!("mpb generate --nodes 20 | mpb solve - --json {flags}")).json()
    };
    let bound = |flags| solve(flags)["lower_bound"].as_f64().unwrap();
    let with_cuts = bound("--method mip --relaxation");
    assert!(bound("--method mip --relaxation --no-cuts") < with_cuts && with_cuts < bound(""));

    let one_step = "--method sa --sa-cooling-interval 1 --sa-initial-temperature 0.1";
    let total = |flags| solve(&format!("{one_step} {flags}"))["total_power"].as_f64().unwrap();
    assert!(total("--sa-perturbation 0") < total("--sa-perturbation 1"));
    assert!(total("--sa-start bip") < total("--sa-start random-tree"));
    scratch.expect("mpb solve line.csv --method sa --sa-cooling-factor 1", 2, "cooling factor");
    scratch.expect("mpb solve line.csv --sa-start mst", 2, "these do: sa");
}

#[test]
fn a_study_is_not_written_to_standard_output() {
    Scratch::new().expect("mpb bench run --nodes 5 --methods bip --out -", 2, "needs a file");
}

#[test]
fn a_row_of_the_benchmark_set_is_proved_again_and_can_be_verified_apart() {
    let scratch = Scratch::new();
    let printed = scratch.succeed("mpb bench reprove uniform-25-1 uniform-50-7 --keep k").out;
    assert!(printed.starts_with("uniform-25-1: the optimum is 9.1358435"), "{printed}");
    scratch.succeed(
        "mpb generate --nodes 50 --seed 7 --out own.csv; cmp own.csv k/uniform-50-7.csv
         mpb verify own.csv k/uniform-50-7.json --proof k/uniform-50-7.proof | grep -i optimal",
    );
    let stopped = "mpb bench reprove uniform-100-15 --time-limit 0";
    let printed = scratch.expect(stopped, 1, "not proved in the time").out;
    assert!(printed.contains("the optimum is from"), "{printed}");
    scratch.expect("mpb bench reprove uniform-26-1", 2, "uniform-NODES-SEED");
}

#[test]
fn runs_that_lack_the_unit_of_their_totals_are_resumed() {
    let scratch = Scratch::new();
    let study = "mpb bench run --nodes 8 --methods bip --out runs.csv";
    scratch.succeed(&format!("{study} --networks 1"));
    // It also has a figure of its own under a name that is now a column's.
    scratch.succeed(
        "cut -d, -f1-22,26- runs.csv | sed '1s/,judged/,time_limit&/; 2s/,total$/,7.0&/' > earlier
         mv earlier runs.csv",
    );
    scratch.succeed(&format!("{study} --networks 2"));
    let runs = mpb_bench::read_runs(scratch.path("runs.csv")).unwrap();
    assert_eq!(Vec::from_iter(runs.iter().map(|run| run.cost_unit.as_str())), ["", "power"]);
    assert_eq!((runs[0].time_limit, runs[0].figures["own_time_limit"]), (None, 7.0));
}

#[test]
fn the_short_help_fits_on_two_screens_and_the_long_one_has_every_flag() {
    let scratch = Scratch::new();
    let short = scratch.succeed("mpb bench run -h").out;
    assert!(short.lines().count() <= 60 && short.contains("--redo"), "{short}");
    assert!(scratch.succeed("mpb bench run --help").out.contains("--sa-cool-within"));
}

#[test]
fn a_schedule_that_is_fitted_to_a_time_ends_by_itself() {
    let solve = "mpb generate --nodes 30 | mpb solve - --json --method sa --sa-cool-within 0.05 \
        --sa-cooling-interval 1000000000000";
    assert_eq!(Scratch::new().succeed(solve).json()["stop_reason"], "finished");
}
