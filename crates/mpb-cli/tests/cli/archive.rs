//! What `--keep` keeps, and `mpb bench verify`.

use crate::Scratch;

/// It holds two studies, as an earlier release allowed.
fn with_archive() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("odd.txt", "title\nn;a;b;cost_factor\np;0;0;1\nq;1;0;0,5\nr;3;1;1\ns;2;2;1\n");
    scratch.succeed(
        "mpb bench run --nodes 9 --networks 2 --kappa 2,3 --destination-counts 3,all \
             --methods bip,exact --seeds 2 --trace --keep kept --out runs.csv
         mpb bench run odd.txt --columns id=n,x=a,y=b --methods mst --keep other --out files.csv
         mv other/* kept",
    );
    scratch
}

#[test]
fn an_archive_whose_path_loss_has_no_kappa_still_verifies() {
    let verify = format!("mpb bench verify '{}/tests/format-3/kept'", env!("CARGO_MANIFEST_DIR"));
    assert!(Scratch::new().succeed(&verify).out.contains("1 agree with them"));
}

#[test]
fn an_archive_is_checked_alone_wherever_it_is_moved() {
    let scratch = with_archive();
    scratch.succeed("mpb verify odd.txt kept/odd.txt/mst-seed-1.json");
    scratch.succeed("mkdir away; mv kept away/archive; rm odd.txt runs.* files.*");
    let report = scratch.succeed("mpb bench verify away/archive").out;
    let counts =
        "Networks     9\nTrees        42 valid\nProofs       25 valid\nRows         33 agree";
    assert!(report.starts_with(counts) && !report.contains("Unchecked"), "{report}");
    scratch.succeed(
        r#"for result in away/archive/*/optimum.json; do
               network=$(sed -n 's/.*"network": "\(.*\)",/\1/p' "$result")
               mpb verify "$(dirname "$result")/$network" "$result" --proof "${result%json}proof"
           done"#,
    );
}

#[test]
fn each_kind_of_tampering_is_found() {
    let scratch = with_archive();
    let folder = "bad/uniform-9-1-kappa-2";
    let row = |column, value| {
        format!(
            "awk -F, -v OFS=, '$1 == \"uniform-9-1-kappa-2\" && $3 == \"bip\" {{ ${column} = {value} }} 1' \
             kept/runs.csv > bad/runs.csv"
        )
    };
    for (change, message) in [
        (row(6, "$6 * 1.01"), "total_power is"),
        (row(9, "0"), "excess is 0.0"),
        (row(10, "7"), "seconds is 7.0"),
        (row(5, "\"late\""), "status is"),
        (row(18, "\"lattice\""), "layout is"),
        (row(18, "\"\""), "layout is"),
        (row(19, "\"\""), "kappa is"),
        (row(20, "3"), "destinations is"),
        (row(21, "\"benchmark\""), "reference is"),
        (row(21, "\"none\""), "reference is"),
        (row(22, "6"), "side is"),
        (row(23, "\"mA\""), "cost_unit is"),
        (row(25, "9"), "time_limit is"),
        (row(27, "\"bound\""), "judged_by is"),
        (row(5, "\"failed\"; $6 = $9 = \"\""), "its tree is kept"),
        (row(8, "$8 * 0.99"), "impossible"),
        (format!("rm {folder}/bip-seed-2.json"), "seed 2: no result is kept"),
        (format!("rm {folder}/optimum.proof"), "optimum.proof"),
        (format!("rm {folder}/optimum.* {folder}/exact*"), "that good is kept"),
        (format!("rm {folder}/network.csv"), "it has no network"),
        (format!("sed -i '$d' {folder}/exact-seed-1.proof"), "exact-seed-1.proof"),
        (
            format!(
                "sed -i '/\"id\":\"0\"/s/\"power\":[^,]*/\"power\":0/' {folder}/bip-seed-1.json"
            ),
            "does not reach",
        ),
        (format!("cp bad/uniform-9-1-kappa-3/bip-seed-1.json {folder}"), "other options"),
        (format!("cp bad/uniform-9-2-kappa-2/* {folder}"), "not the one that the study ran on"),
    ] {
        scratch.succeed(&format!("rm -rf bad; cp -R kept bad; {change}"));
        let ending = scratch.run("mpb bench verify bad");
        let is_named = ending.err.contains(message);
        assert!(ending.code == Some(1) && is_named, "{change}: {}", ending.err);
    }
    scratch.succeed("sed -i '$d' kept/runs.csv");
    assert!(scratch.succeed("mpb bench verify kept").out.contains("trees that have no row: 1"));
    scratch.expect("mkdir empty; mpb bench verify empty", 2, "nothing that a study keeps");
}

#[test]
fn an_archive_belongs_to_the_study_that_wrote_its_first_file() {
    let scratch = Scratch::new();
    let study = "mpb bench run --nodes 8 --networks 1 --keep kept";
    scratch.succeed(&format!("mkdir other; {study} --methods bip,exact --out g.csv"));
    for second in ["bip,mst --out h.csv", "bip,exact --out other/g.csv"] {
        scratch.expect(&format!("{study} --methods {second}"), 2, "the archive belongs to");
    }
    scratch.succeed("mv g.csv renamed.csv; mv g.study.json renamed.study.json");
    scratch.succeed(&format!("{study} --methods mst --out renamed.csv"));
    assert!(scratch.succeed("mpb bench verify kept").out.contains("3 agree"));

    let study = "mpb bench run line.csv --keep killed";
    scratch.write("kill.sh", "kill -9 $PPID");
    scratch.run(&format!("{study} --program 'sh kill.sh' --out first.csv"));
    scratch.expect(&format!("{study} --methods bip --out second.csv"), 2, "the archive belongs to");
}

#[test]
fn a_study_can_have_its_runs_in_its_archive_or_go_on_from_the_copy_there() {
    let scratch = Scratch::new();
    for first in ["kept/runs.csv", "runs.csv"] {
        let report = scratch.succeed(&format!(
            "rm -rf kept; mkdir kept; study='mpb bench run line.csv --keep kept'
             $study -m bip -o {first}; $study -m mst -o kept/runs.csv; mpb bench verify kept"
        ));
        assert!(report.out.contains("2 agree"), "{}", report.out);
    }
}

#[test]
fn of_studies_that_start_at_once_only_one_gets_the_archive() {
    let scratch = Scratch::new();
    let ending = scratch.succeed(
        "for study in 1 2 3 4; do
             mpb bench run -n 8 --networks 3 -m bip --keep kept -o $study.csv >/dev/null && echo ran &
         done; wait; mpb bench verify kept >&2",
    );
    assert_eq!(ending.out, "ran\n");
}

#[test]
fn shards_share_an_archive_as_they_grow_and_hand_it_to_their_merger() {
    let scratch = Scratch::new();
    let study = "mpb bench run --nodes 8,9 --methods bip,mst --keep kept";
    for networks in [1, 2] {
        scratch.succeed(&format!(
            "for part in 1 2 3; do
                 mkdir -p $part; {study} --networks {networks} --shard $part/3 --out $part/runs.csv
             done
             mpb bench verify kept"
        ));
    }
    let report = scratch.succeed(&format!(
        "mpb bench merge ?/runs.csv --out whole.csv
         {study} --networks 2 --redo mst --out whole.csv >&2; mpb bench verify kept"
    ));
    assert!(report.out.contains("8 agree") && !report.out.contains("Unchecked"), "{}", report.out);
}

#[test]
fn a_redone_method_leaves_the_tree_that_other_rows_are_compared_with() {
    let scratch = Scratch::new();
    let study = "mpb bench run -n 30 --networks 2 -m mst --optimum-limit 0 --side 4 --keep kept";
    scratch.succeed(&format!(
        "{study} --variant 'mine=search --work-budget 500' --out runs.csv
         {study} --variant mine=bip --redo mine --out runs.csv
         mpb bench verify kept"
    ));
}

#[test]
fn the_optimum_of_a_network_of_the_benchmark_set_is_kept_whatever_the_limit() {
    let scratch = Scratch::new();
    scratch.succeed(
        "mpb bench run -n 150 --networks 1 -m bip --optimum-limit 0 --keep kept --out runs.csv
         mpb bench verify kept",
    );
    let kept = scratch.succeed("cat kept/uniform-150-1/optimum.json").json();
    let listed = mpb::Benchmark::all().iter().find(|row| row.name() == "uniform-150-1").unwrap();
    assert!(mpb_testkit::close(kept["total_cost"].as_f64().unwrap(), listed.total_power()));
    scratch.expect(
        "sed -i s/benchmark/solver/ kept/runs.csv; mpb bench verify kept",
        1,
        "reference",
    );
}

#[test]
fn an_archive_of_the_third_release_grows() {
    let scratch = Scratch::new();
    let fixture = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/format-3/kept");
    scratch
        .succeed(&format!("cp -R '{fixture}' kept; cp kept/runs.* .; sed -i s/is_copy/x/ *.json"));
    let seconds = scratch.rows("runs.csv")[0]["seconds"].clone();
    scratch.succeed(
        "mpb bench run -n 4 --networks 2 --side 900 --reference-loss 40 --sensitivity -90 --kappa 2 \
             --margin 0 -m bip --keep kept --out runs.csv",
    );
    assert_eq!(scratch.rows("runs.csv")[0]["seconds"], seconds);
    assert!(scratch.succeed("mpb bench verify kept").out.contains("2 agree"));
}

#[test]
fn runs_that_have_lost_their_settings_are_not_passed_over() {
    let scratch = with_archive();
    scratch.expect("rm kept/runs.study.json; mpb bench verify kept", 2, "its settings belong in");
}
