//! Studies that grow and sweep, and what their summaries compare with.

use crate::Scratch;

#[test]
fn a_study_of_the_first_release_grows_in_every_way_and_keeps_its_rows() {
    let scratch = Scratch::new();
    scratch.succeed(&format!("cp '{}'/tests/format-1/runs.* .", env!("CARGO_MANIFEST_DIR")));
    let before = scratch.read("runs.csv");
    let study = "mpb bench run line.csv --nodes 6,8 --networks 3 --layout lattice,uniform --seeds 2 \
        --kappa 2,3 --destination-counts 1,all --methods mst,bip,sa --sa-cooling-interval 50";
    let summary = scratch.succeed(&format!("{study} --out runs.csv")).out;
    let after = scratch.read("runs.csv");
    assert!(
        before.lines().count() == 7 && before.lines().all(|row| after.contains(row)),
        "{after}"
    );
    assert!(summary.contains("versions 0.1.0, "), "{summary}");

    scratch.succeed(&format!("{study} --out runs.csv; {study} --out afresh.csv"));
    assert_eq!(scratch.read("runs.csv"), after);
    let totals = |file| scratch.succeed(&format!("cut -d, -f2-6,18-20 {file}")).out;
    assert_eq!(totals("runs.csv"), totals("afresh.csv"));
    assert_eq!(after.lines().count(), 1 + 13 * 4 * 3 * 2);
    scratch.succeed(&format!("{} --out runs.csv", study.replace("mst,", "")));
    assert_eq!(scratch.read("runs.csv"), after);
}

#[test]
fn each_point_of_a_sweep_is_the_problem_that_its_columns_name() {
    let scratch = Scratch::new();
    scratch.succeed(
        "mpb bench run --nodes 9 --networks 1 --layout uniform,clustered --kappa 2,4 \
         --destination-counts 2,5,all --methods bip --keep kept --out runs.csv
         mpb bench summary runs.csv --out summary",
    );
    let rows = scratch.succeed("tail -n +2 runs.csv | cut -d, -f1,8,18-20").out;
    for row in rows.lines() {
        let [name, optimum, layout, kappa, count] = row.split(',').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let kept = scratch.succeed(&format!("cat kept/{name}/optimum.json")).json();
        let ids = kept["options"]["destinations"].as_array();
        assert_eq!(ids.map_or("all".to_owned(), |ids| ids.len().to_string()), count);
        let ids =
            ids.map(|ids| ids.iter().map(|id| format!(" --destinations {id}")).collect::<String>());
        let solve = format!("mpb solve - --json --kappa {kappa} {}", ids.unwrap_or_default());
        let solved =
            scratch.succeed(&format!("mpb generate --nodes 9 --layout {layout} | {solve}"));
        assert!(mpb_testkit::close(
            solved.json()["total_power"].as_f64().unwrap(),
            optimum.parse().unwrap()
        ));
    }
    let summary = scratch.read("summary/summary.csv");
    assert!(summary.starts_with("layout,kappa,destinations,nodes,method,"));
    assert_eq!((rows.lines().count(), summary.lines().count()), (12, 13));
}

#[test]
fn a_method_alone_is_not_its_own_reference() {
    let scratch = Scratch::new();
    let summary = |flags: &str| {
        let study = "rm -f runs.*; mpb bench run --networks 2 --methods bip --out runs.csv";
        let printed =
            scratch.succeed(&format!("{study} {flags}; mpb bench summary runs.csv -o s")).out;
        let cells = scratch.succeed("tail -n 1 s/summary.csv | cut -d, -f11,14,15").out;
        let figures: Vec<f64> = cells.trim().split(',').filter_map(|it| it.parse().ok()).collect();
        (printed, figures)
    };
    let (printed, figures) = summary("--nodes 200 --kappa 3 --optimum-limit 0");
    assert!(printed.contains("no independent reference for 2") && figures.is_empty(), "{printed}");
    let (printed, figures) = summary("--nodes 1001 --optimum-limit 2");
    assert!(
        matches!(figures[..], [best, low, high] if best == low && 1.0 < low && low < high),
        "{printed}"
    );
    assert!(!printed.contains("benchmark set") && printed.contains("range"), "{printed}");
    let (printed, _) = summary("--nodes 200 --network-seed 10 --optimum-limit 0");
    assert!(printed.contains("benchmark set") && !printed.contains("range"), "{printed}");
}

#[test]
fn a_resumed_study_takes_the_optima_that_the_benchmark_set_has_gained() {
    let scratch = Scratch::new();
    let study = "mpb bench run --nodes 150 --networks 1 --methods bip --out runs.csv";
    scratch.succeed(study);
    let proved = scratch.read("runs.csv");
    // As an earlier set left the row: no optimum and no excess, a dearer tree and a lower bound.
    scratch.succeed(
        "awk -F, -v OFS=, 'NR == 2 { $8 = $9 = \"\"; $12 *= 1.01; $13 *= 0.9 } 1' runs.csv > earlier
        mv earlier runs.csv",
    );
    assert_ne!(scratch.read("runs.csv"), proved);
    scratch.succeed(study);
    assert_eq!(scratch.read("runs.csv"), proved);
}
