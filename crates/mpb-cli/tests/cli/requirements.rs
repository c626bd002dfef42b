//! Requirements on `line.csv`, where a, b and c stand at 0, 1 and 3.

use crate::Scratch;
use serde_json::json;

#[test]
fn each_requirement_is_proved_at_its_optimum_and_verified() {
    let scratch = Scratch::new();
    scratch.write("never.csv", "id,x,y,relay\na,0,0,\nb,1,0,Never\nc,3,0,yes\n");
    for (problem, total) in [
        ("line.csv --max-hops 1", 9),
        ("line.csv --sources a,c", 1),
        ("line.csv --traffic round-trip", 1 + 4 + 4),
        ("line.csv --traffic symmetric --max-hops 1", 9 + 1 + 9),
        ("line.csv --survive", 9),
        ("line.csv --survive --sources a,c", 1 + 4),
        ("never.csv", 9),
        ("never.csv --traffic round-trip", 9 + 1 + 9),
    ] {
        let result =
            scratch.succeed(&format!("mpb solve {problem} --json --out r.json --proof p")).json();
        assert_eq!(result["total_cost"], json!(f64::from(total)), "{problem}");
        assert_eq!(result["format"], 3, "{problem}");
        let verdict = scratch.succeed(&format!("mpb verify {problem} r.json --proof p")).out;
        assert!(verdict.contains("the solution is optimal"), "{problem}: {verdict}");
    }
}

#[test]
fn every_result_says_who_cannot_answer_and_what_the_worst_loss_is() {
    let scratch = Scratch::new();
    let report = scratch.succeed("mpb solve line.csv --out r.json").out;
    assert!(report.contains("Answers      1 of 2 destinations cannot answer at these powers: c"));
    assert!(report.contains("Worst loss   losing b cuts off 1 destination at these powers"));
    let result = scratch.succeed("cat r.json").json();
    assert_eq!(result["format"], 1);
    assert_eq!([&result["cannot_answer"], &result["worst_loss"]], [&json!(["c"]), &json!("b")]);

    let report = scratch.succeed("mpb solve line.csv --survive --traffic symmetric").out;
    assert!(report.contains("Answers      every destination has a way back"), "{report}");
    assert!(report.contains("Worst loss   none"), "{report}");
}

#[test]
fn a_result_that_does_not_meet_its_requirement_or_misstates_its_plan_is_rejected() {
    let scratch = Scratch::new();
    let result = scratch.succeed("mpb solve line.csv --max-hops 2 --json --proof p").json();
    for (pointer, wrong, cause) in [
        ("/options/max_hops", json!(1), "no route of 1 hop to node \"c\""),
        ("/nodes/1/cuts_off", json!(0), "cuts_off is 0, but it works out as 1"),
        ("/nodes/1/role", json!("leaf"), "role is \"leaf\""),
        ("/cannot_answer", json!([]), "cannot_answer is wrong about \"c\""),
    ] {
        let mut edited = result.clone();
        *edited.pointer_mut(pointer).unwrap() = wrong;
        scratch.write("r.json", &edited.to_string());
        scratch.expect("mpb verify line.csv r.json", 1, cause);
    }
    scratch.write("powers.csv", "id,power\na,1\nb,4\n");
    scratch.expect("mpb verify line.csv powers.csv --survive", 1, "without node \"b\"");
    scratch.expect("mpb verify line.csv powers.csv --traffic round-trip", 1, "no way back");
}

#[test]
fn an_impossible_requirement_ends_with_code_3_and_what_would_mend_it() {
    let scratch = Scratch::new();
    scratch.write("never.csv", "id,x,y,relay\na,0,0,\nb,1,0,never\nc,3,0,\n");
    scratch.write("weak.csv", "id,x,y,max_power\na,0,0,9\nb,1,0,9\nc,3,0,2\n");
    for (problem, remedy) in [
        ("line.csv --max-power 4 --max-hops 1", "node \"c\"; the least hop limit that works is 2"),
        ("line.csv --max-power 4 --survive", "--survive cannot be met: node \"b\" has no spare"),
        // From 4 to 9 is 3.52 dB, and from 2 to 4 is 3.01 dB.
        ("line.csv --max-power 4 --survive", "3.6 dB more on every link would mend it"),
        ("weak.csv --traffic round-trip", "no way back from node \"c\"; 3.1 dB more"),
        ("never.csv --max-power 4", "if these could relay: \"b\""),
        ("line.csv --max-power 1 --sources a,b", "the sources cannot reach 1 node"),
    ] {
        scratch.expect(&format!("mpb solve {problem}"), 3, remedy);
    }
}

#[test]
fn what_cannot_honour_a_requirement_declines_with_code_2() {
    let scratch = Scratch::new();
    for command in [
        "solve line.csv --method bip --survive",
        "solve line.csv --method search+sweep --sources a,c",
        "export line.csv --out model.lp --max-hops 2",
        "bench run line.csv --methods search,sa --traffic symmetric --out runs.csv",
    ] {
        scratch.expect(&format!("mpb {command}"), 2, "the methods auto, exact and search can");
    }
    assert!(!scratch.path("model.lp").exists() && !scratch.path("runs.csv").exists());
    scratch.expect("mpb solve line.csv --max-hops 0", 2, "must be 1 or more");
    scratch.expect("mpb solve line.csv --source b --sources a,c", 2, "not among --sources");
}

#[test]
fn a_study_compares_with_the_optimum_under_its_requirement() {
    let scratch = Scratch::new();
    let study =
        "mpb bench run --nodes 25 --networks 1 --methods search --work-budget 99 --out r.csv";
    scratch.succeed(&format!("{study} --traffic symmetric"));
    let optimum = scratch
        .succeed("mpb generate --nodes 25 | mpb solve - --traffic symmetric --json")
        .json()["total_cost"]
        .to_string();
    assert!(scratch.read("r.csv").contains(&optimum[..8]), "{optimum}");
    scratch.expect(&format!("{study} --traffic round-trip"), 2, "traffic");
}

#[test]
fn a_result_from_before_the_relay_column_counted_is_still_valid() {
    let scratch = Scratch::new();
    scratch.write("never.csv", "id,x,y,relay\na,0,0,\nb,1,0,never\nc,3,0,\n");
    scratch.succeed("mpb solve line.csv --out r.json");
    scratch.expect("mpb verify never.csv r.json", 0, "takes no account of the file's relay column");
}

#[test]
fn an_antenna_gain_gives_the_eirp() {
    let solve = "mpb solve line.csv --radio sx1276 --kappa 2 --antenna-gain 3 --json";
    let result = Scratch::new().succeed(solve).json();
    let source = &result["nodes"][0];
    assert_eq!([&source["power_dbm"], &source["eirp_dbm"]], [2.0, 5.0]);
}

#[test]
fn the_unreachable_are_listed_and_a_result_cannot_add_to_them() {
    let scratch = Scratch::new();
    scratch.write("s.csv", "id,x,y\na,0,0\nb,1,0\nc,3,0\nfar,9,0\n");
    let solve = "mpb solve s.csv --max-range 2";
    scratch.expect(solve, 3, "--skip-unreachable plans for the 2 that can be served");
    let skipped = "skipped 1 destination that no plan can serve: far";
    let skipping = format!("{solve} --skip-unreachable -o r.json --proof r.proof");
    assert!(scratch.expect(&skipping, 0, skipped).out.contains(skipped));
    let result: serde_json::Value = serde_json::from_str(&scratch.read("r.json")).unwrap();
    assert_eq!(result["unreachable"], serde_json::json!(["far"]));
    assert_eq!(result["total_power"], 1.0 + 4.0);
    assert_eq!(result["format"], 4);
    let verdict = scratch.succeed("mpb verify s.csv r.json --proof r.proof").out;
    assert!(verdict.contains(skipped) && verdict.contains("is optimal"), "{verdict}");

    // Under a shorter range c is skipped too. That result then claims the longer range.
    let shorter = "mpb solve s.csv --max-range 1 --skip-unreachable --json";
    let mut result = scratch.succeed(shorter).json();
    result["options"]["max_range"] = 2.into();
    scratch.write("false.json", &result.to_string());
    scratch.expect("mpb verify s.csv false.json", 1, "unreachable is wrong about \"c\"");
    result["unreachable"] = serde_json::Value::Null;
    scratch.write("false.json", &result.to_string());
    scratch.expect("mpb verify s.csv false.json", 1, "never reaches node \"c\"");

    let hopeless = scratch.expect("mpb solve s.csv --max-range 0.5 --skip-unreachable", 3, "");
    assert!(!hopeless.err.contains("--skip-unreachable"), "{}", hopeless.err);
}

#[cfg(feature = "plot")]
#[test]
fn a_picture_tells_relays_from_leaves_that_answer() {
    let scratch = Scratch::new();
    scratch.succeed("mpb solve line.csv --traffic round-trip --plot both.svg");
    scratch.succeed("mpb solve line.csv --plot out.svg");
    let has = |file, name| scratch.read(file).contains(&format!(">{name}</text>"));
    assert!(has("both.svg", "relay") && has("both.svg", "sending leaf"));
    assert!(has("out.svg", "leaf") && !has("out.svg", "sending leaf"));
}
