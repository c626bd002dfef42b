//! Closed pipes, full disks, signals and too little memory.

use crate::{Ending, Scratch};
use std::process::{Child, Stdio};
use std::time::Duration;

#[test]
fn a_closed_pipe_is_quiet_and_the_files_are_still_written() {
    let scratch = Scratch::new();
    for command in [
        "generate --nodes 9999",
        "solve line.csv --out r.json",
        "export line.csv --out -",
        "completions bash",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = scratch.command(&format!("mpb {command}"));
        let status = command.stdout(writer.try_clone().unwrap()).stderr(writer).status().unwrap();
        assert_eq!(status.code(), Some(0), "{command:?}");
    }
    scratch.succeed("mpb verify line.csv r.json");
}

#[test]
fn a_full_disk_fails_but_does_not_lose_the_result() {
    let scratch = Scratch::new();
    for flags in ["--out /dev/full", "--json --proof /dev/full", "--json --plot /dev/full"] {
        let ending =
            scratch.expect(&format!("mpb solve line.csv {flags}"), 1, "cannot write /dev/full");
        assert_eq!(ending.json()["total_power"], 5.0);
    }
    scratch.expect(
        "mpb solve line.csv --out r.json > /dev/full",
        1,
        "cannot write to standard output",
    );
    scratch.succeed("mpb verify line.csv r.json");
}

#[test]
fn a_file_size_limit_is_a_write_error_that_loses_nothing() {
    let scratch = Scratch::new();
    let script = "mpb generate --nodes 99 | (ulimit -f 1; mpb solve - --method bip --out r.json)";
    assert_eq!(scratch.expect(script, 1, "cannot write r.json").json()["method"], "bip");
    assert_eq!(file_count(&scratch), 1);
}

#[test]
fn work_that_will_not_fit_in_memory_is_refused() {
    let scratch = Scratch::new();
    scratch.succeed("mpb generate --nodes 1000 --out mid.csv; mpb generate -n 400000 -o big.csv");
    for command in [
        "generate --nodes 9000000",
        "solve big.csv --out r.json",
        "solve mid.csv --method exact --out r.json",
        "export mid.csv --out model.lp",
    ] {
        scratch.expect(&format!("ulimit -d 60000; mpb {command}"), 2, "MB of memory");
    }
    // The model would fit, but not its LP.
    scratch.expect("ulimit -d 400000; mpb solve mid.csv --method exact", 2, "MB of memory");
    // A pipe has no size to estimate from.
    scratch.expect("ulimit -d 60000; mpb solve - < <(yes 1,2)", 2, "out of memory");
    assert_eq!(file_count(&scratch), 3);
}

#[test]
fn a_table_of_too_many_rows_is_refused_before_it_is_stored() {
    let script = "head -n 10000002 < <(yes 1,2) > long.csv; ulimit -d 200000; mpb solve long.csv";
    Scratch::new().expect(script, 2, "line 10000002: the table is past the limit of 10000000 rows");
}

fn file_count(scratch: &Scratch) -> usize {
    std::fs::read_dir(&scratch.0).unwrap().count()
}

/// Starts a long solve of `big.csv` behind `prefix`, and waits until it handles signals.
fn start_solving(scratch: &Scratch, prefix: &str, method: &str, nodes: usize) -> Child {
    scratch.succeed(&format!("mpb generate --nodes {nodes} --out big.csv"));
    let script = format!("{prefix} mpb solve big.csv -m {method} --time-limit inf --out r.json");
    let child = scratch.command(&script).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
    let mut child = child.unwrap();
    // The output is opened after the handler is set.
    while !has_a_file_open_for_output(&child, scratch) {
        assert!(child.try_wait().unwrap().is_none(), "{method} ended by itself");
        std::thread::sleep(Duration::from_millis(5));
    }
    child
}

fn has_a_file_open_for_output(child: &Child, scratch: &Scratch) -> bool {
    let folder = scratch.0.path().canonicalize().unwrap();
    let descriptors = std::fs::read_dir(format!("/proc/{}/fd", child.id())).into_iter().flatten();
    let mut files = descriptors.flatten().filter_map(|it| std::fs::read_link(it.path()).ok());
    files.any(|file| file.parent() == Some(&folder) && !file.ends_with("big.csv"))
}

#[test]
fn a_signal_keeps_the_best_solution_of_each_long_method() {
    for (method, nodes, signal) in [
        ("auto", 300, "TERM"),
        ("auto", 3_000, "INT"),
        ("exact", 300, "HUP"),
        ("search", 300, "INT"),
        ("mip", 60, "TERM"),
    ] {
        let scratch = Scratch::new();
        let child = start_solving(&scratch, "exec env --default-signal", method, nodes);
        scratch.succeed(&format!("kill -{signal} {}", child.id()));
        let ending = Ending::from(child.wait_with_output().unwrap());
        assert_eq!(ending.code, Some(130), "{method}: {}", ending.err);
        assert!(scratch.read("r.json").contains("\"interrupted\""));
        assert_eq!(file_count(&scratch), 3);
        scratch.succeed("mpb verify big.csv r.json");
    }
}

#[test]
fn under_nohup_a_hangup_stays_ignored() {
    let scratch = Scratch::new();
    let mut child = start_solving(&scratch, "exec nohup", "auto", 300);
    scratch.succeed(&format!("kill -HUP {}; sleep 0.3", child.id()));
    let ended = child.try_wait().unwrap();
    child.kill().unwrap();
    assert_eq!(ended, None);
    child.wait().unwrap();
}

#[test]
fn a_full_disk_under_a_checkpoint_stops_the_search_and_loses_nothing_else() {
    let scratch = Scratch::new();
    let solve = "mpb solve n.csv --method exact --checkpoint saved --out r.json";
    // The limit is on files, so the proof goes through a pipe.
    let script = format!(
        "mpb generate --nodes 70 --seed 3 --out n.csv
         (ulimit -f 24; {solve} --proof /dev/fd/3 3>&1 > report) | cat > p"
    );
    scratch.expect(&script, 1, "cannot write saved");
    assert!(scratch.read("report").contains("could not write its checkpoint"));
    assert!(scratch.read("r.json").contains("\"write-error\""));
    scratch.succeed("mpb verify n.csv r.json --proof p");
    assert!(scratch.succeed(solve).out.contains("optimal"));
}

#[test]
fn neither_a_radios_file_nor_a_studys_runs_are_replaced() {
    let scratch = Scratch::new();
    scratch.succeed("mpb radios cc2420 > radio.json; mpb bench run line.csv -m bip -o summary.csv");
    for command in
        ["solve line.csv --radio radio.json --out radio.json", "bench summary summary.csv --out ."]
    {
        scratch.expect(&format!("mpb {command}"), 2, "is also an input");
    }
    scratch.succeed("mpb radios radio.json; mpb bench summary summary.csv");
}

#[test]
fn a_killed_run_leaves_the_old_output_and_nothing_else() {
    let scratch = Scratch::new();
    scratch.succeed("mpb solve line.csv --out r.json");
    let mut child = start_solving(&scratch, "exec", "search", 300);
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(file_count(&scratch), 3);
    scratch.succeed("mpb verify line.csv r.json");
}
