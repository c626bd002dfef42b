use crate::Scratch;
use serde_json::json;

#[test]
fn saved_results_and_their_proofs_still_verify() {
    for format in [1, 3, 4, 5] {
        let folder = format!("{}/tests/format-{format}", env!("CARGO_MANIFEST_DIR"));
        let script =
            format!("cd '{folder}'; mpb verify network.csv result.json --proof result.proof");
        assert!(Scratch::new().succeed(&script).out.contains("the solution is optimal"));
    }
}

#[test]
fn results_of_format_3_verify_by_the_rules_and_radios_of_their_time() {
    let folder = format!("{}/tests/format-3", env!("CARGO_MANIFEST_DIR"));
    for (name, flags) in [("sites", "--radio sx1262:LongFast"), ("log", ""), ("matrix", "")] {
        let verify = format!("mpb verify {name}.csv {name}.json --proof {name}.proof {flags}");
        let ending = Scratch::new().expect(&format!("cd '{folder}'; {verify}"), 0, "by the rules");
        assert!(ending.out.contains("the solution is optimal"));
    }
}

#[test]
fn a_result_with_only_the_essential_keys_verifies() {
    let scratch = Scratch::new();
    let result = json!({"format": 1, "status": "feasible", "total_power": 9, "nodes": [
        {"id": "c", "power": 0, "parent": "a"}, {"id": "b", "power": 0, "parent": "a"},
        {"id": "a", "power": 9, "parent": null}]});
    scratch.write("r.json", &result.to_string());
    assert!(
        scratch.succeed("mpb verify line.csv - < r.json").out.contains("valid, with total power 9")
    );
}

#[test]
fn a_false_claim_of_optimality_is_called_unchecked_and_fails_against_a_proof() {
    let scratch = Scratch::new();
    let mut result = scratch.succeed("mpb solve line.csv --json --proof p").json();
    result["nodes"][2] = json!({"id": "c", "power": 1, "parent": "b"});
    (result["total_power"], result["lower_bound"]) = (json!(6), json!(6));
    scratch.write("r.json", &result.to_string());
    assert!(scratch.succeed("mpb verify line.csv r.json").out.contains("claimed but unchecked"));
    scratch.expect("mpb verify line.csv r.json --proof p", 1, "the proof shows only");
}

#[test]
fn another_network_is_rejected_and_a_cut_proof_is_damaged() {
    let scratch = Scratch::new();
    scratch.write("moved.csv", &crate::LINE.replace("c,3", "c,4"));
    scratch.succeed("mpb solve line.csv --out r.json --proof p; head -n 3 p > cut");
    scratch.expect("mpb verify moved.csv r.json", 1, "does not reach its child \"c\"");
    scratch.expect("mpb plot moved.csv r.json --out p.svg", 1, "rejected");
    scratch.expect("mpb verify line.csv r.json --proof cut", 1, "damaged: cut: line");
    scratch.expect("mpb verify line.csv r.json --proof .", 2, "cannot read it");
    scratch.expect("mpb verify r.json line.csv", 2, "not a result");
}

#[test]
fn the_whole_problem_is_printed_and_flags_must_match_it() {
    let scratch = Scratch::new();
    let made = "--destinations c,b --power-levels 4,1 --delimiter comma";
    scratch.write("four.csv", &format!("{}d,9,9\n", crate::LINE));
    scratch.succeed(&format!("mpb solve four.csv {made} --out r.json"));
    let verify = "mpb verify four.csv r.json";
    let printed =
        scratch.succeed(&format!("{verify} --destinations b,c --power-levels 1,4 --kappa 2")).out;
    for line in ["Destinations b, c\n", "Power levels 4, 1\n", "Read with    --delimiter ,\n"] {
        assert!(printed.contains(line), "{printed}");
    }
    for (flags, cause) in [
        ("--kappa 3", "made with --kappa 2, not --kappa 3"),
        ("--destinations b,c,d", "made with --destinations b,c, not"),
        ("--source b", "made with --source a, not"),
        ("--max-range 9", "made without --max-range 9"),
        ("--undirected", "made without --undirected"),
    ] {
        scratch.expect(&format!("{verify} {flags}"), 1, cause);
    }
}

#[test]
fn a_bound_above_the_total_or_a_negative_gap_is_rejected() {
    let scratch = Scratch::new();
    for (key, value, cause) in [("lower_bound", 5.0000005, "5.0000005"), ("gap", -1e-7, "negative")]
    {
        let mut result = scratch.succeed("mpb solve line.csv --json").json();
        result[key] = json!(value);
        scratch.write("r.json", &result.to_string());
        scratch.expect("mpb verify line.csv r.json", 1, cause);
    }
}

#[test]
fn a_table_is_held_to_the_problem_of_the_flags() {
    let scratch = Scratch::new();
    scratch.write("wide.csv", "id,power\na,9\nb,0\nc,0\n");
    let printed = scratch.succeed("mpb verify line.csv wide.csv --excess").out;
    assert!(
        printed.contains("total power 9\n") && printed.contains("80.0000 % over the optimum 5")
    );
    scratch.expect("mpb verify line.csv wide.csv --kappa 3", 1, "never reaches node \"c\"");
    scratch.succeed("mpb verify line.csv wide.csv --kappa 3 --destinations b");
    scratch.succeed("mpb solve line.csv --start wide.csv; mpb plot line.csv wide.csv --out p.svg");
}

#[test]
fn our_csv_verifies_with_prices_and_with_six_digits() {
    let scratch = Scratch::new();
    let farm = format!("'{}/../../data/sample-farm.csv'", env!("CARGO_MANIFEST_DIR"));
    for flags in [
        "--kappa 2.5",
        "--radio sx1276 --kappa 3.5",
        "--frequency 868 --kappa 2 --sensitivity -120",
    ] {
        let verify = |file| format!("mpb verify {farm} {file} --excess {flags}");
        scratch.succeed(&format!("mpb solve {farm} --out r.csv {flags}"));
        let exact = scratch.succeed(&verify("r.csv"));
        assert!(
            exact.out.contains("it is optimal") && !exact.err.contains("rounded"),
            "{}",
            exact.out
        );
        scratch.succeed(r#"awk -F, 'NR > 1 { printf "%s,%g\n", $1, $2 }' r.csv > short.csv"#);
        assert_eq!(scratch.expect(&verify("short.csv"), 0, "rounded").out, exact.out);
    }
}

#[test]
fn the_excess_on_a_network_of_the_benchmark_set_is_over_its_listed_values() {
    let printed = excess_of_bip_at_once(10);
    assert!(printed.contains("over the optimum 8.7085997"), "{printed}");
    assert!(printed.contains("(uniform-200-10 of the benchmark set)"), "{printed}");
}

#[test]
fn an_excess_does_not_name_an_optimum_that_is_not_proved() {
    let printed = excess_of_bip_at_once(51);
    assert!(printed.contains("over the best known total"), "{printed}");
    assert!(!printed.contains("over the optimum"), "{printed}");
}

fn excess_of_bip_at_once(seed: u64) -> String {
    let script = format!(
        "mpb generate --nodes 200 --seed {seed} --out n.csv; mpb solve n.csv -m bip --out r.csv
         mpb verify n.csv r.csv --excess --time-limit 0"
    );
    Scratch::new().succeed(&script).out
}

#[test]
fn a_proof_beyond_the_checkers_limits_is_not_called_rejected() {
    let scratch = Scratch::new();
    scratch.succeed("mpb generate -n 10001 -o n.csv; mpb solve n.csv -m bip --out r.json");
    scratch.write("p", "mpb-proof 3\nnodes 10001\nunit 1e-9\nparts 1\nleaf 0 1 s2*1\nend\n");
    scratch.expect("mpb verify n.csv r.json --proof p", 2, "could not check: p: line 5");
}

#[test]
fn a_result_that_does_not_store_its_networks_encoding_verifies_once_that_is_named() {
    let scratch = Scratch::new();
    scratch.succeed(
        r"printf 'id,x,y\nµ1,0,0\nb,1,0\n' > n.csv; mpb solve n.csv --out r.json
          printf 'id,x,y\n\xb51,0,0\nb,1,0\n' > n.csv",
    );
    scratch.expect("mpb verify n.csv r.json", 2, "--encoding windows-1252");
    scratch.succeed("mpb verify n.csv r.json --encoding windows-1252");
}
