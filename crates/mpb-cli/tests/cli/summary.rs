//! What a summary counts, and the files that it leaves.

use crate::{Row, Scratch, number};

fn of<'r>(rows: &'r [Row], method: &str) -> &'r Row {
    rows.iter().rfind(|row| row["method"] == method).unwrap()
}

#[test]
fn a_method_that_gives_up_has_no_mean_and_a_network_with_no_solution_fails_nobody() {
    let scratch = Scratch::new();
    scratch.write("wide.csv", "id,x,y\na,0,0\nb,2,0\nc,3,0\n");
    scratch.write("apart.csv", "id,x,y\na,0,0\nb,1,0\nc,30,0\n");
    scratch.succeed(
        "mpb bench run line.csv wide.csv apart.csv --max-range 5 -m bip --trace -o runs.csv \
             --program 'picky=sh -c \"echo 1 4 0\"'
         mpb bench summary runs.csv --out s",
    );
    let rows = scratch.rows("s/summary.csv");
    let cells =
        |method| ["failed", "networks", "mean_power", "optimal"].map(|it| &*of(&rows, method)[it]);
    assert_eq!([cells("bip"), cells("picky")], [["0", "2", "5", "2"], ["1", "2", "", "1"]]);
    assert_eq!(scratch.rows("s/by-size.csv")[0]["picky"], "");
    assert!(!scratch.read("s/convergence.csv").contains("picky"));
    let by_network = scratch.rows("s/by-network.csv");
    assert_eq!(Vec::from_iter(by_network.iter().map(|row| &row["picky"])), ["5", "", ""]);
}

#[test]
fn an_unfinished_study_compares_methods_on_the_networks_that_all_have() {
    let scratch = Scratch::new();
    scratch.succeed(
        "study='mpb bench run --nodes 9 --out runs.csv'
         $study --networks 1 -m ewma; $study --networks 3 -m mst; $study --networks 4 -m bip
         mpb bench summary runs.csv --out all; mpb bench summary runs.csv -m bip --out alone",
    );
    let runs = scratch.rows("runs.csv");
    let totals =
        runs.iter().filter(|run| run["method"] == "bip").map(|run| number(run, "total_power"));
    let totals: Vec<f64> = totals.collect();
    for (folder, networks) in [("all", 3), ("alone", 4)] {
        let mean = number(of(&scratch.rows(&format!("{folder}/summary.csv")), "bip"), "mean_power");
        assert!(mpb_testkit::close(mean, totals[..networks].iter().sum::<f64>() / networks as f64));
    }
    assert_eq!(of(&scratch.rows("all/summary.csv"), "ewma")["mean_power"], "");
    scratch.expect("mpb bench summary runs.csv -m sa", 2, "no method sa, only ewma, mst, bip");
}

#[test]
fn a_late_run_does_not_count_and_waiting_takes_no_processor_time() {
    let scratch = Scratch::new();
    scratch.write("deaf.sh", "trap '' TERM; echo 1 4 0; sleep 600");
    let printed = scratch.succeed(
        "mpb bench run line.csv -m bip --program 'sh deaf.sh' --time-limit 1 --keep k -o runs.csv
         mpb bench verify k; mpb bench summary runs.csv --out s",
    );
    let late = scratch.rows("runs.csv").remove(1);
    assert_eq!(
        ["status", "excess", "time_limit", "format"].map(|it| &late[it]),
        ["late", "", "1.0", "2"]
    );
    assert!((1e-6..0.5).contains(&number(&late, "cpu_seconds")));
    let summary = scratch.rows("s/summary.csv");
    assert_eq!(["late", "optimal", "excess_percent"].map(|it| &summary[1][it]), ["1", "0", ""]);
    assert!(printed.out.contains("late, and do not count: 1"), "{}", printed.out);
    assert!(scratch.read("runs.study.json").contains(std::env::consts::ARCH));
}

#[test]
fn a_network_counts_once_however_it_is_given() {
    let scratch = Scratch::new();
    scratch.succeed(
        "cp line.csv copy.csv; mpb generate -n 8 -o small.csv; mpb generate -n 12 -o large.csv
         (head -2 large.csv; tail -n +3 large.csv | tac) > shuffled.csv",
    );
    for twins in ["line.csv ./line.csv", "line.csv copy.csv", "small.csv --nodes 8"] {
        scratch.expect(&format!("mpb bench run {twins} -m bip -o twice.csv"), 2, "given twice");
    }
    scratch.succeed(
        "mpb bench run line.csv small.csv large.csv shuffled.csv -n 10 --networks 2 -m bip,mst -o r.csv
         mpb bench summary r.csv --out s",
    );
    assert_eq!(scratch.rows("s/pairs.csv")[0]["samples"], "3");
}

#[test]
fn a_summary_replaces_all_of_an_earlier_one_and_nothing_else() {
    let scratch = Scratch::new();
    let listing = scratch.succeed(
        "mpb bench run -n 6,7 --networks 2 --kappa 2,3 -m bip,mst --trace -o wide.csv >&2
         mpb bench run -n 6 --networks 2 -m bip -o narrow.csv >&2
         mkdir fresh used; touch {fresh,used}/profile-final.pdf
         mpb bench summary wide.csv -o used >&2
         for folder in used fresh; do mpb bench summary narrow.csv -o $folder >&2; done
         diff -r used fresh; cd used; ls *.tex profile-final.pdf",
    );
    let tables = "by-network.tex profile-final.pdf summary-full.tex summary.tex totals-by-size.tex";
    let mut names: Vec<&str> = listing.out.lines().collect();
    names.sort_unstable();
    assert_eq!(names.join(" "), tables);
}
