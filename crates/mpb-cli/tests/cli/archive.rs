//! What `--keep` keeps, and `mpb bench verify`.

use crate::Scratch;

fn with_archive() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("odd.txt", "title\nn;a;b;cost_factor\np;0;0;1\nq;1;0;0,5\nr;3;1;1\ns;2;2;1\n");
    scratch.succeed(
        "mpb bench run --nodes 9 --networks 2 --kappa 2,3 --destination-counts 3,all \
             --methods bip,exact --seeds 2 --trace --keep kept --out runs.csv
         mpb bench run odd.txt --columns id=n,x=a,y=b --methods mst --keep kept --out files.csv",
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
fn the_copy_of_the_runs_never_replaces_another_studys() {
    let scratch = Scratch::new();
    let study = "mpb bench run line.csv --methods bip --keep kept";
    scratch.succeed(&format!("mkdir kept; {study} --out kept/runs.csv; mpb bench verify kept"));
    scratch.expect(&format!("{study} --out runs.csv"), 2, "would keep a copy of its runs there");
}

#[test]
fn a_study_with_other_settings_never_replaces_what_is_kept() {
    let scratch = Scratch::new();
    let study = "mpb bench run --nodes 8 --networks 1 --methods sa --keep kept";
    scratch.succeed(&format!("mkdir other; {study} --out runs.csv"));
    for change in ["--sa-iterations 1 --out other/runs.csv", "--kappa 3 --out second.csv"] {
        scratch.expect(&format!("{study} {change}"), 2, "would replace what is kept");
    }
    scratch.succeed("mpb bench verify kept runs.csv");
}

#[test]
fn runs_that_have_lost_their_settings_are_not_passed_over() {
    let scratch = with_archive();
    scratch.expect("rm kept/runs.study.json; mpb bench verify kept", 2, "its settings belong in");
}
