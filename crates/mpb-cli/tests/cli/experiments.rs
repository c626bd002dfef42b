//! Variants, traces, bounds and figures of a study.

use crate::{Row, Scratch, number};

#[test]
fn a_variant_gives_what_solve_gives_with_its_flags_and_resumes_only_with_them() {
    let scratch = Scratch::new();
    let study = |flags: &str| {
        format!(
            "mpb bench run --nodes 30 --networks 1 --sa-iterations 3000 --out runs.csv --methods sa \
             --variant 'hot=sa {flags}' --variant 'brief=search --time-limit 0.01'"
        )
    };
    scratch.succeed(&study("--sa-move any-level"));
    let runs = scratch.rows("runs.csv");
    for (run, flags) in runs.iter().zip(["", "--sa-move any-level"]) {
        let solve =
            format!("mpb generate -n 30 | mpb solve - -m sa --work-budget 3000 --json {flags}");
        assert_eq!(scratch.succeed(&solve).json()["total_cost"], number(run, "total_power"));
    }
    assert_ne!(runs[0]["total_power"], runs[1]["total_power"]);
    assert_eq!(runs[2]["stop_reason"], "time-limit");

    let difference = "--sa-move any-level for the method hot, and now has --sa-move step";
    scratch.expect(&study(""), 2, difference);
    scratch.expect(&study("--gap 0.1"), 2, "the method sa does not take --gap");
    scratch.expect(&study("--kappa 3"), 2, "A variant is a label");
}

#[test]
fn a_method_that_gives_only_a_bound_is_judged_by_that() {
    let scratch = Scratch::new();
    scratch.succeed(
        "mpb bench run --nodes 40 --networks 2 --methods exact,bip --out runs.csv \
             --variant 'root=exact --root-only'
         mpb bench summary runs.csv --out s",
    );
    let runs = scratch.rows("runs.csv");
    let shares = runs.iter().filter(|run| run["method"] == "root");
    let mean: f64 =
        shares.map(|run| 50.0 * number(run, "lower_bound") / number(run, "optimum")).sum();
    let summary = scratch.rows("s/summary.csv");
    let [exact, _, root] = &summary[..] else { panic!("{summary:?}") };
    assert!(mean < 100.0 && mpb_testkit::close(number(root, "bound_percent"), mean));
    assert_eq!(exact["root_bound_percent"], root["bound_percent"]);
    assert_eq!([&root["excess_percent"], &root["optimal"], &exact["optimal"]], ["", "", "2"]);
    assert!(!scratch.read("s/pairs.csv").contains("root"));
    assert!(!scratch.read("s/summary.md").contains("0.00 to 0.00"));
}

#[test]
fn traces_follow_their_rows_through_resuming_and_merging() {
    let scratch = Scratch::new();
    let study = "mpb bench run --nodes 20 --networks 2 --methods sa,bip --sa-iterations 5000";
    scratch.succeed(&format!(
        "{study} --trace --out runs.csv
         sed -i 2d runs.csv; printf 'uniform-20-1,sa,1,0.' >> runs.traces.csv
         {study} --out runs.csv
         for part in 1 2; do {study} --trace --shard $part/2 --out $part.csv; done
         mpb bench merge 1.csv 2.csv --out whole.csv
         mpb bench summary runs.csv --out s --target-excess 0.15"
    ));
    let timeless = |name| scratch.succeed(&format!("cut -d, -f1-3,5 {name}.traces.csv")).out;
    assert_eq!(timeless("runs"), timeless("whole"));

    let traces = scratch.rows("runs.traces.csv");
    let mut times = Vec::new();
    for run in scratch.rows("runs.csv").iter().filter(|run| run["method"] == "sa") {
        let is_own = |point: &&Row| point["network"] == run["network"] && point["method"] == "sa";
        let is_within = |point: &&Row| number(point, "total_cost") <= 1.15 * number(run, "optimum");
        times.extend(traces.iter().filter(is_own).find(is_within).map(|it| number(it, "seconds")));
    }
    times.sort_by(f64::total_cmp);
    let reached = scratch.rows("s/time-to-target.csv");
    let of_sa = reached.iter().filter(|row| row["method"] == "sa");
    assert_eq!(of_sa.map(|row| number(row, "seconds")).collect::<Vec<_>>(), times);
    assert!(!times.is_empty());
}

#[test]
fn a_program_takes_a_file_of_destinations_and_gives_a_trace_and_further_numbers() {
    let scratch = Scratch::new();
    scratch.write(
        "own.sh",
        "echo $2 > $3; mpb solve $1 -m mst -o out.csv >&2; echo '# iterations: 12'; cat out.csv",
    );
    scratch.succeed(
        "mpb bench run --nodes 20 --networks 1 --destination-counts 4 --methods sa --trace \
         --program 'same=mpb solve {network} -m sa --destinations-file {destinations} --trace {trace} --json' \
         --program 'own=sh own.sh {network} 0,99 {trace}' --program 'bad=sh own.sh {network} 0,x {trace}' \
         --threads 1 --out runs.csv",
    );
    let runs = scratch.rows("runs.csv");
    assert_eq!(runs[0]["total_power"], runs[1]["total_power"]);
    assert_eq!([&runs[1]["iterations"], &runs[2]["iterations"]], ["", "12.0"]);
    assert!(scratch.read("runs.csv").contains("its trace, line 1"));
    let traces = scratch.rows("runs.traces.csv");
    let totals = |method| {
        let own = traces.iter().filter(|point| point["method"] == method);
        own.map(|point| number(point, "total_cost")).collect::<Vec<_>>()
    };
    assert_eq!(totals("same"), totals("sa"));
    assert_eq!(totals("own"), [99.0, number(&runs[2], "total_power")]);
}

#[test]
fn a_side_and_whole_coordinates_are_part_of_a_networks_name() {
    let scratch = Scratch::new();
    let study = "mpb bench run --nodes 9 --networks 1 --methods bip --side 1000";
    scratch.succeed(&format!("{study} --integer --keep kept --out runs.csv"));
    let run = &scratch.rows("runs.csv")[0];
    assert_eq!([&run["network"], &run["side"]], ["uniform-9-1-side-1000-integer", "1000.0"]);
    let generated = scratch.succeed("mpb generate --nodes 9 --side 1000 --integer").out;
    assert_eq!(scratch.read("kept/uniform-9-1-side-1000-integer/network.csv"), generated);

    // An earlier release named it without its side, and such a study keeps its rows.
    scratch.succeed(&format!(
        "{study} --out old.csv; sed -i 's/-side-1000//; /variant_of/d' old.csv old.study.json"
    ));
    let before = scratch.read("old.csv");
    scratch.succeed(&format!("{study} --out old.csv"));
    assert_eq!(scratch.read("old.csv"), before);
}

#[cfg(feature = "plot")]
#[test]
fn figures_come_as_pdf_with_ticks_at_the_sizes_and_a_profile_for_each_point() {
    let scratch = Scratch::new();
    scratch.succeed(
        "mpb bench run --nodes 7,13 --networks 2 --kappa 2,3 --methods bip,mst --out runs.csv
         mpb bench summary runs.csv --out titled; mpb bench summary runs.csv --out bare --no-title",
    );
    let figure = scratch.read("bare/excess-by-size-kappa-3.svg");
    assert!(figure.contains("\n7\n") && figure.contains("\n13\n") && !figure.contains("\n-"));
    assert!(!figure.contains("Excess by size"));
    assert!(scratch.read("titled/excess-by-size-kappa-3.svg").contains("Excess by size, kappa 3"));
    assert_eq!(scratch.succeed("head -c 5 bare/profile-kappa-2.pdf").out, "%PDF-");
}

#[test]
fn a_work_budget_limits_the_annealing_whatever_else_the_study_has() {
    let scratch = Scratch::new();
    let row_of_annealing = |methods: &str| {
        scratch.succeed(&format!(
            "rm -f r.*; mpb bench run --nodes 30 --networks 1 --optimum-limit 0 --out r.csv {methods}"
        ));
        scratch.succeed("grep ,sa, r.csv | cut -d, -f6,11").out
    };
    let limited = row_of_annealing("--methods sa --sa-iterations 50");
    assert!(limited.ends_with(",work-limit\n"), "{limited}");
    assert_eq!(row_of_annealing("--methods sa --work-budget 50"), limited);
    assert_eq!(row_of_annealing("--methods sa,search --work-budget 50"), limited);
}
