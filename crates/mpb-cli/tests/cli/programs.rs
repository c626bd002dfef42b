//! Outside programs as methods of a study.

use crate::Scratch;

/// The rows of `runs.csv` after a study of `line.csv` with these flags.
fn rows(scratch: &Scratch, flags: &str) -> Vec<String> {
    scratch.succeed(&format!("mpb bench run line.csv --methods bip --out runs.csv {flags}"));
    scratch.read("runs.csv").lines().skip(2).map(String::from).collect()
}

#[test]
fn a_program_gets_the_network_and_the_seed_and_no_shell() {
    let scratch = Scratch::new();
    scratch.write("line.csv", "id,x,y\n$(touch bad) {seed},0,0\nb,1,0\nc,3,0\n");
    scratch.write(
        "echo.sh",
        "cat \"$1\" \"$2\" > seen; shift 2; printf '%s|' \"$@\" >> seen; echo 27 0 0",
    );
    let program = "'sh echo.sh {network} {destinations} s{seed} {source} {kappa} {time_limit} \"; touch bad\" $HOME {x}'";
    let rows = rows(&scratch, &format!("--program {program} --seed 7 --kappa 3 --destinations c"));
    assert!(rows[0].starts_with("line.csv,3,echo,7,feasible,27.0,,9.0,2.0,"), "{}", rows[0]);
    let rest = "c\ns7|$(touch bad) {seed}|3|inf|; touch bad|$HOME|{x}|";
    assert_eq!(scratch.read("seen"), scratch.read("line.csv") + rest);
    assert!(!scratch.path("bad").exists());
}

#[test]
fn mpb_itself_as_a_program_matches_its_built_in_method() {
    let scratch = Scratch::new();
    scratch.succeed(
        "mpb bench run --nodes 12 --networks 3 --kappa 2,3 --methods mst --out runs.csv \
         --program 'placed=mpb solve {network} --kappa {kappa} -m mst --json' \
         --program 'linked=mpb solve {links} -m mst --json'",
    );
    assert_eq!(scratch.succeed("cut -d, -f1,5,6 runs.csv | uniq | wc -l").out.trim(), "7");
}

#[test]
fn each_way_to_fail_is_a_row_with_its_cause() {
    let scratch = Scratch::new();
    let cases = [
        ("sh -c \"echo oops >&2; exit 3\"", "exit status: 3; oops"),
        ("sh -c \"echo id,power; echo a,1\"", "never reaches"),
        ("true", "its output: the file is empty"),
        ("yes", "far more than a solution"),
    ];
    let flags = cases.iter().zip(0..).map(|(case, at)| format!(" --program 'p{at}={}'", case.0));
    for (row, (_, cause)) in rows(&scratch, &flags.collect::<String>()).iter().zip(cases) {
        assert!(row.contains(",failed,") && row.contains(cause), "{row}");
    }
    scratch.expect("mpb bench run line.csv --program ./none --out new.csv", 2, "cannot run ./none");
    assert!(!scratch.path("new.csv").exists());
}

#[test]
fn a_program_is_stopped_at_the_limit_with_all_that_it_started() {
    let scratch = Scratch::new();
    // The reader of the pipe ends only when every process that holds it has.
    scratch.write("deaf.sh", "trap '' TERM; sleep 600 & sleep 600");
    scratch.write("anytime.sh", "trap 'echo 9 0 0; exit 1' TERM; sleep 600 & wait");
    let flags =
        "--time-limit 1 --program 'sh deaf.sh' --program 'sh anytime.sh' 3>&1 | timeout 300 cat";
    let rows = rows(&scratch, flags);
    assert!(rows[0].contains("stopped at the time limit with no solution"), "{}", rows[0]);
    assert!(rows[1].contains(",feasible,9.0,") && rows[1].contains(",time-limit,"), "{}", rows[1]);
}

#[test]
#[cfg(target_os = "linux")]
fn children_that_leave_the_process_group_are_stopped_too() {
    let scratch = Scratch::new();
    scratch.write("timed.sh", "timeout 600 sleep 600");
    scratch.write("bare.sh", "setsid env -i sh -c \"trap '' TERM; sleep 600\" & wait");
    scratch.write("daemon.sh", "setsid --fork sleep 600; sleep 0.1; echo 9 0 0");
    // The reader of the pipe ends only when every process that holds it has.
    let flags = "--time-limit 1 --program 'sh timed.sh' --program 'sh bare.sh' \
                 --program 'sh daemon.sh' 3>&1 | timeout 60 cat";
    assert!(rows(&scratch, flags)[2].contains(",feasible,9.0,"));
}

#[test]
fn failed_runs_are_made_again_only_on_request() {
    let scratch = Scratch::new();
    scratch.write("mine.sh", "exit 1");
    let failed = rows(&scratch, "--program 'sh mine.sh'");
    assert_eq!(rows(&scratch, "--program 'sh mine.sh'"), failed);
    scratch.write("mine.sh", "echo 9 0 0");
    scratch.expect(
        "mpb bench run line.csv --program 'sh mine.sh' -o runs.csv",
        2,
        "--retry-failed",
    );
    assert!(rows(&scratch, "--program 'sh mine.sh' --retry-failed")[0].contains("feasible"));
}
