//! Studies that are run again: after a change to a heuristic, in part, or with more to keep.

use crate::{Scratch, number};

/// One transmission that reaches every node, times the factor in a file of its own.
const WIDE: &str = r#"awk -F, -v factor="$(cat factor)" '
    NR == 2 { x = $2; y = $3 }
    NR > 2 { need = ($2 - x) ^ 2 + ($3 - y) ^ 2; if (need > power) power = need }
    END { printf "id,power\n0,%.17g\n", power * (NR > 9 ? factor : 2) }' "$1""#;
const STUDY: &str = "mpb bench run --nodes 6,9 --program 'sh wide.sh' --out runs.csv";

fn with_study() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("wide.sh", WIDE);
    scratch.write("factor", "2");
    scratch.succeed(&format!("{STUDY} --networks 4 --methods bip"));
    scratch
}

#[test]
fn a_change_that_shows_at_one_size_stops_the_study_until_it_is_settled() {
    let scratch = with_study();
    let before = scratch.read("runs.csv");
    scratch.succeed(&format!("{STUDY} --networks 4"));
    scratch.write("factor", "4");
    for flag in ["--redo wide", "--unchanged wide"] {
        scratch.expect(&format!("{STUDY} --networks 5"), 2, flag);
    }
    scratch.succeed(&format!("{STUDY} --networks 4 --unchanged wide"));
    assert_eq!(scratch.read("runs.csv"), before);

    let old = scratch.rows("runs.csv");
    scratch.succeed(&format!("{STUDY} --networks 4 --redo wide; {STUDY} --networks 4"));
    for (old, new) in old.iter().zip(scratch.rows("runs.csv")) {
        let factor = if old["method"] == "wide" && old["nodes"] == "9" { 2.0 } else { 1.0 };
        assert_eq!(number(&new, "total_power"), factor * number(old, "total_power"));
        assert!(old["method"] == "wide" || *old == new);
    }
    scratch.expect(&format!("{STUDY} --networks 4 --redo mine"), 2, "mine is not among");
}

#[test]
fn an_edited_script_must_repeat_every_run() {
    let scratch = with_study();
    for network in 1..=4 {
        let is_it = format!("mpb generate -n 6 --seed {network} | cmp -s - \"$1\"");
        scratch.write("wide.sh", &format!("{is_it} && exit 1; {WIDE}"));
        scratch.expect(&format!("{STUDY} --networks 4"), 2, &format!("on uniform-6-{network} "));
    }
    scratch.write("wide.sh", &format!("# A comment.\n{WIDE}"));
    scratch.succeed(&format!("{STUDY} --networks 4"));
}

#[test]
fn traces_and_an_archive_can_be_added_later() {
    let scratch = with_study();
    scratch.expect(&format!("{STUDY} --networks 4 --keep kept"), 2, "give the method bip too");
    let study = format!("{STUDY} --networks 4 --methods bip --keep kept --trace");
    scratch.succeed(&study);
    assert_eq!(scratch.rows("runs.traces.csv").len(), 16);
    let report = scratch.succeed("mpb bench verify kept").out;
    assert!(report.contains("Proofs       8 valid\nRows         16 agree"), "{report}");

    let before = scratch.read("runs.csv");
    scratch.succeed(&study);
    assert_eq!(scratch.read("runs.csv"), before);
    scratch.succeed(&format!("rm kept/uniform-6-2/bip*; {study}; mpb bench verify kept"));
}

#[test]
fn studies_of_different_methods_merge_into_one_that_resumes() {
    let scratch = Scratch::new();
    let study = "mpb bench run --nodes 7 --networks 3";
    scratch.succeed(&format!(
        "{study} -m bip,mst -o a.csv; {study} -m mst,ewma -o b.csv
         {study} --variant mst=bip -o c.csv; mpb bench merge a.csv b.csv -o all.csv"
    ));
    let merged = scratch.read("all.csv");
    assert_eq!(merged.lines().count(), 10);
    scratch.succeed(&format!("{study} -m bip,mst,ewma -o all.csv"));
    assert_eq!(scratch.read("all.csv"), merged);
    scratch.expect("mpb bench merge a.csv c.csv -o bad.csv", 2, "under the label mst");
}

#[test]
fn rows_of_two_versions_of_a_program_are_not_merged() {
    let scratch = with_study();
    scratch.write("factor", "4");
    scratch.succeed(&format!("{} --networks 4", STUDY.replace("runs.csv", "later.csv")));
    scratch.expect("mpb bench merge runs.csv later.csv -o all.csv", 2, "the method has changed");
}
