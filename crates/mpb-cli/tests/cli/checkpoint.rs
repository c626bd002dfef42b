use crate::Scratch;
use std::process::Stdio;
use std::time::Duration;

const SOLVE: &str = "mpb solve n.csv --method exact --checkpoint saved";

fn bound(status: &str) -> f64 {
    status.lines().last().and_then(|line| line.rsplit(' ').next()?.parse().ok()).unwrap_or(0.0)
}

#[test]
fn a_killed_search_resumes_from_what_it_saved_and_a_running_one_is_not_shared() {
    let scratch = Scratch::new();
    scratch.succeed("mpb generate --nodes 200 --out n.csv");
    let mut command = scratch.command(&format!("exec {SOLVE} --time-limit 60"));
    let mut running = command.stderr(Stdio::null()).spawn().unwrap();
    while bound(&scratch.run("mpb checkpoint status saved").out) == 0.0 {
        assert!(running.try_wait().unwrap().is_none());
        std::thread::sleep(Duration::from_millis(50));
    }
    let second = scratch.run(SOLVE);
    running.kill().and_then(|()| running.wait()).unwrap();
    assert!(second.code == Some(2) && second.err.contains("another process"), "{}", second.err);

    let saved =
        bound(&scratch.succeed("printf 'fix 12 3' >> saved; mpb checkpoint status saved").out);
    let script = format!("{SOLVE} --time-limit 0 --json --out r.json --proof p");
    assert_eq!(scratch.expect(&script, 0, "the same command resumes").json()["lower_bound"], saved);
    scratch.succeed("mpb verify n.csv r.json --proof p");
    scratch.expect(&format!("{SOLVE} --kappa 3"), 2, "saved: the checkpoint is of another problem");
}

#[test]
fn a_checkpoint_of_format_1_still_resumes() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/format-1");
    let scratch = Scratch::new();
    scratch
        .succeed(&format!("cp '{folder}/checkpoint' saved; mpb generate -n 32 --seed 3 -o n.csv"));
    assert!(!scratch.succeed("mpb checkpoint status saved").out.contains("Open cases   0"));
    let script = format!("{SOLVE} --out r.json --proof p; mpb verify n.csv r.json --proof p");
    assert!(scratch.succeed(&script).out.contains("the solution is optimal"));
    // The release would resume it, and write a proof that it could not check.
    assert!(scratch.read("saved").starts_with("mpb-checkpoint 3\n"));
}

#[test]
fn a_checkpoint_of_format_1_from_a_rounded_start_resumes() {
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/format-1/checkpoint-rounded-start");
    let script = format!("cp '{file}' saved; mpb generate -n 8 -o n.csv; {SOLVE}");
    assert!(Scratch::new().succeed(&script).out.contains("optimal"));
}

/// Its steps are those of a proof of format 3, and need their losses.
#[test]
fn a_checkpoint_of_format_2_still_resumes() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/format-2");
    let scratch = Scratch::new();
    scratch
        .succeed(&format!("cp '{folder}/checkpoint' saved; mpb generate -n 55 --seed 6 -o n.csv"));
    assert!(scratch.succeed("mpb checkpoint status saved").out.contains("Open cases   3"));
    let verify = "mpb verify n.csv r.json --proof";
    let script = format!("{SOLVE} --out r.json --proof p; {verify} p");
    assert!(scratch.succeed(&script).out.contains("the solution is optimal"));
    scratch.expect(&format!("sed 's/^mpb-proof 5/mpb-proof 2/' p | {verify} -"), 1, "multipliers");
}

/// Its steps are those of a proof of format 4, and go on in format 5.
#[test]
fn a_checkpoint_of_format_2_under_a_hop_limit_still_resumes() {
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/format-2/checkpoint-hop-limit");
    let scratch = Scratch::new();
    scratch.succeed(&format!("cp '{file}' saved; mpb generate -n 25 --seed 2 -o n.csv"));
    assert!(scratch.read("saved").contains(" c>"));
    let script =
        format!("{SOLVE} --max-hops 4 --out r.json --proof p; mpb verify n.csv r.json --proof p");
    assert!(scratch.succeed(&script).out.contains("the solution is optimal"));
}

/// Its steps have walls.
#[test]
fn a_checkpoint_of_format_3_resumes() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/format-5");
    let scratch = Scratch::new();
    scratch.succeed(&format!("cp '{folder}/checkpoint' saved; cp '{folder}/network.csv' n.csv"));
    assert!(scratch.succeed("mpb checkpoint status saved").out.contains("Open cases   1"));
    let script = format!("{SOLVE} --out r.json --proof p; mpb verify n.csv r.json --proof p");
    assert!(scratch.succeed(&script).out.contains("the solution is optimal"));
}

#[test]
fn the_status_of_a_network_that_needed_no_lp_says_that_it_is_proved() {
    let script =
        "mpb solve line.csv -m exact --checkpoint saved > report; mpb checkpoint status saved";
    assert_eq!(
        Scratch::new().succeed(script).out,
        "Open cases   0\nBest total   5\nLower bound  5\n"
    );
}

#[test]
fn a_checkpoint_needs_exact_and_a_file_of_its_own() {
    let scratch = Scratch::new();
    scratch.expect("mpb solve line.csv --checkpoint c", 2, "these do: exact");
    for (name, cause) in [
        ("line.csv", "also an input"),
        ("-", "needs a file"),
        (".", "ordinary file"),
        ("no/c", "no/c"),
    ] {
        scratch.expect(&format!("mpb solve line.csv -m exact --checkpoint {name}"), 2, cause);
    }
    scratch.expect("mpb checkpoint split line.csv --parts 2 --out p", 2, "not a checkpoint");
    assert_eq!(scratch.read("line.csv"), crate::LINE);
}

#[test]
fn a_study_that_keeps_its_solutions_goes_on_from_its_checkpoints() {
    let scratch = Scratch::new();
    let study =
        "mpb bench run --nodes 180 --networks 1 --methods bip --keep k --out r.csv --optimum-limit";
    let checkpoint = "k/uniform-180-1/optimum.checkpoint";
    scratch.succeed(&format!("{study} 0.5"));
    let before = scratch.read(checkpoint);
    scratch.succeed(&format!("{study} 1"));
    let after = scratch.read(checkpoint);
    let steps = |text: &str| text.splitn(3, '\n').last().unwrap().to_owned();
    assert!(after.len() > before.len() && steps(&after).starts_with(&steps(&before)));
    scratch
        .succeed("cd k/uniform-180-1; mpb verify network.csv optimum.json --proof optimum.proof");
}
