use crate::Scratch;
use mpb_testkit::{brute_force, close, uniform_problem};
use serde_json::json;

#[test]
fn a_generated_network_is_solved_to_the_brute_force_optimum() {
    let ending = Scratch::new().succeed("mpb generate --nodes 12 --seed 7 | mpb solve - --json");
    let result = ending.json();
    assert!(close(result["total_power"].as_f64().unwrap(), brute_force(&uniform_problem(12, 7))));
    assert_eq!(
        [&result["status"], &result["method"], &result["stop_reason"]],
        ["optimal", "auto", "finished"]
    );
    assert!(ending.err.starts_with("standard input: 12 nodes") && ending.err.lines().count() == 1);
}

#[test]
fn the_report_says_who_transmits_to_whom() {
    let report = Scratch::new().succeed("mpb solve line.csv").out;
    assert!(report.starts_with("Total power  5\nStatus       optimal\n"), "{report}");
    assert!(
        report.ends_with(
            "  b     4      2      1     1       relay   1         c\n  \
             a     1      1      0     2       source  2         b\n"
        ),
        "{report}"
    );
}

#[test]
fn each_problem_flag_changes_the_optimum_and_verify_needs_none_of_them() {
    let scratch = Scratch::new();
    scratch.write("gains.csv", "a;b;gain\nx;y;-105,0\n");
    let cases = [
        ("line.csv --source b", 4.0),
        ("line.csv --kappa 3", 9.0),
        ("line.csv --kappa 1 --max-range 2 --source c", 3.0),
        ("line.csv --max-power 4", 5.0),
        ("line.csv --power-levels 6,10", 10.0),
        ("line.csv --destinations b", 1.0),
        ("gains.csv --sensitivity -95 --columns from=a,to=b", 10.0),
        ("gains.csv --sensitivity=-95 --columns from,to --power-levels -10dBm,20dBm", 100.0),
    ];
    for (arguments, total) in cases {
        let solved =
            scratch.succeed(&format!("mpb solve {arguments} --json --out r.json --proof p"));
        assert_eq!(solved.json()["total_power"], total, "{arguments}");
        assert_eq!(solved.out, scratch.read("r.json"));
        let file = arguments.split(' ').next().unwrap();
        let verdict = scratch.succeed(&format!("mpb verify {file} r.json --proof p")).out;
        assert!(verdict.contains("the solution is optimal"), "{verdict}");
    }
}

#[test]
fn a_heuristic_claims_no_bound() {
    let result = Scratch::new().succeed("mpb solve line.csv --method bip+sweep --json").json();
    assert_eq!(
        [&result["status"], &result["lower_bound"], &result["gap"]],
        [&json!("feasible"), &json!(null), &json!(null)]
    );
}

#[test]
fn auto_says_how_to_get_further_and_a_start_is_never_made_worse() {
    let scratch = Scratch::new();
    scratch.succeed("mpb generate --nodes 500 --layout clustered --out big.csv");
    let total = |ending: crate::Ending| ending.json()["total_power"].as_f64().unwrap();
    let first = scratch.expect(
        "mpb solve big.csv --time-limit 0.3 --json --out r.json",
        0,
        "--start r.json",
    );
    assert_eq!(first.json()["stop_reason"], "time-limit");
    let second =
        scratch.succeed("mpb solve big.csv --time-limit 0 --json --start r.json --out r.json");
    assert!(total(second) <= total(first));
    scratch.expect(
        "mpb solve line.csv --start r.json",
        2,
        "--start r.json: the solution has 500 nodes",
    );
}

#[test]
fn each_output_takes_its_format_from_its_name() {
    let scratch = Scratch::new();
    scratch.succeed(
        "mpb solve line.csv --out r.CSV --plot direct.svg; mpb solve line.csv --out r.json
         mpb plot line.csv r.json --out later.svg; mpb plot line.csv r.json --out later.png
         mpb export line.csv --out model.lp; mpb export line.csv --out model.mps",
    );
    assert_eq!(
        scratch.read("r.CSV"),
        "id,power,parent,range,x,y,hops,serves,role,cuts_off,can_answer\n\
         a,1,,1,0,0,0,2,source,2,true\nb,4,a,2,1,0,1,1,relay,1,true\nc,0,b,0,3,0,2,0,leaf,0,false\n"
    );
    assert_eq!(scratch.read("direct.svg"), scratch.read("later.svg"));
    assert!(std::fs::read(scratch.path("later.png")).unwrap().starts_with(b"\x89PNG"));
    assert!(
        scratch.read("model.mps").contains("ENDATA")
            && !scratch.read("model.lp").contains("ENDATA")
    );
    assert_eq!(scratch.succeed("mpb solve line.csv --out /dev/stdout").json()["total_power"], 5.0);
}

#[test]
fn a_cut_off_node_is_named_with_the_cap_that_would_do() {
    let message = "\"c\"; the least common cap that would work is power 4 (range 2)";
    Scratch::new().expect("mpb solve line.csv --max-range 1.5", 3, message);
}

#[test]
fn a_wrong_argument_is_named_and_leaves_no_file() {
    let scratch = Scratch::new();
    let cases = [
        ("solve missing.csv", "missing.csv: cannot read it"),
        ("solve line.csv --method exactt", "the methods are auto"),
        ("solve line.csv --kapa 2", "--kappa"),
        ("solve line.csv --kappa -1", "kappa must be"),
        ("solve line.csv --max-power -1", "0 or more"),
        ("solve line.csv --max-power 3dBm", "needs links in dB"),
        ("solve line.csv --time-limit -1", "number of seconds"),
        ("solve line.csv --time-limit nan", "number of seconds"),
        ("solve line.csv --source z", "\"z\" is not in the network"),
        ("solve line.csv --sensitivity -95", "--sensitivity needs"),
        ("solve line.csv --method bip --proof p", "does not take --proof"),
        ("solve line.csv --out r.xlsx", "must end in"),
        ("solve line.csv --out r.geojson", "latitudes"),
        ("solve line.csv --out r.json --plot missing/p.svg", "cannot write missing/p.svg"),
        ("solve line.csv --out ./line.csv", "also an input"),
        ("solve - --out line.csv < line.csv", "also an input"),
        ("solve line.csv --out r.json --proof r.json", "also another output"),
        ("solve line.csv --json --plot -", "only one output"),
        ("verify - -", "only one file"),
        ("verify line.csv line.csv", "not a result"),
        ("generate --nodes 0", "not 0"),
        ("export line.csv --out model.txt", ".mps or .lp"),
        ("generate --nodes 20000 | mpb export - --out model.lp", "at most"),
    ];
    for (arguments, message) in cases {
        assert_eq!(scratch.expect(&format!("mpb {arguments}"), 2, message).out, "");
    }
    assert_eq!(scratch.succeed("ls -A").out, "line.csv\n");
    assert_eq!(scratch.read("line.csv"), crate::LINE);
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish"] {
        assert!(
            Scratch::new().succeed(&format!("mpb completions {shell}")).out.contains("time-limit")
        );
    }
}

#[test]
fn a_gap_stops_the_methods_that_have_a_bound() {
    let scratch = Scratch::new();
    scratch
        .succeed("mpb generate --nodes 200 --out n.csv; mpb generate --nodes 2000 --out big.csv");
    for (network, method, gap) in [("n", "exact", 0.3), ("n", "auto", 0.3), ("big", "auto", 0.95)] {
        let flags = format!("--method {method} --gap {gap} --time-limit 20 --json --out r.json");
        let ending = scratch.succeed(&format!("mpb solve {network}.csv {flags}"));
        let result = ending.json();
        assert_eq!(result["stop_reason"], "gap-limit", "{flags}");
        assert!(result["gap"].as_f64().unwrap() <= gap && !ending.err.contains("not proved"));
        assert!(result["statistics"]["root_bound"].is_f64());
        scratch.succeed(&format!("mpb verify {network}.csv r.json"));
    }
    scratch.expect("mpb solve line.csv --gap 5", 2, "such as 0.05 for 5 %");
    scratch.expect("mpb solve line.csv --gap nan", 2, "and not NaN");
    scratch.expect("mpb solve line.csv --gap 0.1 --method bip", 2, "these do: auto, exact, mip");
}

#[test]
fn the_log_ends_at_the_results_figures_and_leaves_standard_output_alone() {
    let scratch = Scratch::new();
    let ending = scratch.succeed("mpb generate -n 45 -o n.csv; mpb solve n.csv --log --json");
    let result = ending.json();
    let last: Vec<&str> = ending.err.lines().last().unwrap().split_whitespace().collect();
    let total = format!("{:.6}", result["total_power"].as_f64().unwrap());
    let nodes = result["statistics"]["tree_nodes"].to_string();
    assert_eq!([last[1], last[2], last[5], last[6]], [&nodes, "0", &total, "0.00"]);
    assert!(
        ending.err.contains("Bound") && !scratch.succeed("mpb solve n.csv").err.contains("Bound")
    );
    scratch.expect("mpb solve line.csv --log --method bip", 2, "these do: auto, exact");
}

#[test]
fn statistics_of_another_programs_own_are_no_fault_in_its_result() {
    let scratch = Scratch::new();
    let mut result = scratch.succeed("mpb solve line.csv --method bip --json").json();
    assert!(result["statistics"].is_null());
    for theirs in [r#""fast""#, r#"{"tree_nodes": "many"}"#, "[1, 2]"] {
        result["statistics"] = serde_json::from_str(theirs).unwrap();
        scratch.write("r.json", &result.to_string());
        scratch.succeed("mpb verify line.csv r.json");
    }
}
