//! At 40 dB and kappa 2, with a sensitivity of -80 dBm, -20 dBm carries 10 m and 0 dBm 100 m.

use crate::Scratch;
use serde_json::json;

const MODEL: &str = "--reference-loss 40 --sensitivity -80 --kappa 2 --margin 0";
const LEVELS: &str = "--power-levels=-20dBm:8,-10dBm:20,0dBm:15";

fn sites() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("s.csv", "id,x,y,battery\na,0,0,160\nb,10,0,\nc,20,0,160\n");
    scratch
}

#[test]
fn the_sum_of_prices_is_minimised_and_a_dearer_weaker_setting_is_passed_over() {
    let scratch = sites();
    let result = scratch
        .succeed(&format!("mpb solve s.csv {MODEL} {LEVELS} --json --out r.json --proof p"))
        .json();
    assert_eq!(
        [&result["format"], &result["total_cost"], &result["total_power"]],
        [&json!(2), &json!(15.0), &json!(1.0)]
    );
    let a = &result["nodes"][0];
    let b = &result["nodes"][1];
    assert_eq!([&a["power_dbm"], &a["price"], &b["margin_db"]], [0.0, 15.0, 20.0]);
    assert_eq!([&a["serves"], &b["hops"]], [2, 1]);
    assert!((a["range"].as_f64().unwrap() - 100.0).abs() < 1e-9);
    for (key, wrong) in [("total_cost", "14"), ("hops", "7"), ("price", "8")] {
        let script = format!(
            "sed -E 's/\"{key}\": ?[0-9.]+/\"{key}\":{wrong}/' r.json | mpb verify s.csv -"
        );
        scratch.expect(&script, 1, &format!("{key} is {wrong}"));
    }
    let verify = "mpb verify s.csv r.json --proof p";
    assert!(scratch.succeed(&format!("{verify} {MODEL} {LEVELS}")).out.contains("total cost 15\n"));
    scratch.expect(
        &format!("{verify} --power-levels=-20dBm:15,-10dBm:20,0dBm:8"),
        1,
        "made with --power-levels",
    );
}

#[test]
fn the_longest_lived_plan_relays_through_mains_and_says_what_a_planner_checks() {
    let scratch = sites();
    let solve = format!("mpb solve s.csv {MODEL} {LEVELS} --objective lifetime");
    let report = scratch.succeed(&format!("{solve} --out r.csv")).out;
    for line in [
        "Total cost   16\n",
        "20 (battery / cost), when a runs out",
        "Deepest      c, 2 hops",
        "a to b, 0.00 dB",
    ] {
        assert!(report.contains(line), "{report}");
    }
    let table = scratch.read("r.csv");
    assert!(
        table.starts_with(
            "id,power,parent,range,power_dbm,x,y,hops,serves,margin_db,price,cost,role,"
        )
    );
    assert!(table.contains(",-20,10,0,1,1,0,8,8,relay,1,true\n"), "{table}");
    assert!(
        scratch
            .succeed(&format!("{solve} --max-power=-20dBm"))
            .out
            .contains("Replanning   even full power cannot make up for b (cuts off 1)")
    );

    let mut cheapest = scratch.succeed(&format!("mpb solve s.csv {MODEL} {LEVELS} --json")).json();
    cheapest["options"]["objective"] = json!("lifetime");
    scratch.write("r.json", &cheapest.to_string());
    scratch.expect("mpb verify s.csv r.json", 1, "\"a\" would run out sooner");
}

#[test]
fn a_free_node_still_needs_its_power_and_an_older_result_knows_no_factors() {
    let scratch = Scratch::new();
    scratch.write("f.csv", "id,x,y,cost_factor\na,0,0,0\nb,1,0,\nc,3,0,1\n");
    let mut result = scratch.succeed("mpb solve f.csv --json").json();
    assert_eq!([&result["total_cost"], &result["total_power"]], [0.0, 9.0]);
    (result["nodes"][0], result["total_power"]) =
        (json!({"id": "a", "power": 0, "parent": null}), json!(0));
    scratch.write("r.json", &result.to_string());
    scratch.expect("mpb verify f.csv r.json", 1, "does not reach its child");
    scratch.expect(
        "mpb solve line.csv --out old.json; mpb verify f.csv old.json",
        0,
        "takes no account",
    );
}

#[test]
fn a_radio_is_its_flags_whether_built_in_or_from_a_file() {
    let scratch = sites();
    scratch.succeed("mpb radios | grep -c Source: | grep 5; mpb radios cc2420 > mine.json");
    let nodes = |flags: &str| {
        scratch.succeed(&format!("mpb solve s.csv {flags} --json")).json()["nodes"].clone()
    };
    let levels = "--power-levels=-25dBm:8.5,-15dBm:9.9,-10dBm:11.2,-7dBm:12.5,-5dBm:13.9,-3dBm:15.2,-1dBm:16.5,0dBm:17.4";
    assert_eq!(
        nodes("--radio CC2420 --kappa 3.5"),
        nodes(&format!("--frequency 2440 --sensitivity -95 --kappa 3.5 {levels}"))
    );
    assert_eq!(nodes(&format!("--radio mine.json {MODEL}")), nodes(&format!("{MODEL} {levels}")));
    scratch.write("links.csv", "from,to,loss_db\na,b,91\nb,a,99\n");
    assert!(
        scratch
            .succeed("mpb solve links.csv --radio cc2420 --margin 0")
            .out
            .starts_with("Total cost   15.2 mA\n")
    );
    scratch.expect(
        "mpb solve links.csv --radio cc2420 --margin 0 --two-way",
        3,
        "4.00 dB are missing, from \"b\" to \"a\"",
    );
}

#[test]
fn a_mode_sets_the_sensitivity_of_a_lora_radio() {
    let scratch = Scratch::new();
    scratch.write("links.csv", "from,to,loss_db\na,b,141\n");
    // The weakest setting that is at least 141 dB above the published sensitivity.
    for (radio, current) in [
        ("sx1262", "95.4"),
        ("sx1262:SF12", "51.8"),
        ("sx1262:LONG_FAST", "70.5"),
        ("SX1262:shortfast", "103.8"),
        ("sx1276:SF9", "29"),
        ("sx1276-pa-boost:SF9", "87"),
    ] {
        let report =
            scratch.succeed(&format!("mpb solve links.csv --radio {radio} --margin 0")).out;
        assert!(report.starts_with(&format!("Total cost   {current} mA\n")), "{radio}: {report}");
    }
}

#[test]
fn a_users_radio_file_is_not_hidden_by_a_built_in_radio_of_its_name() {
    let scratch = Scratch::new();
    scratch.succeed("mpb radios cc2420 > sx1262; mpb radios cc2420 > sx1276");
    assert_eq!(scratch.succeed("mpb radios sx1262").json()["name"], "cc2420");
    assert_eq!(scratch.succeed("mpb radios sx1276").json()["name"], "cc2420");
}

#[test]
fn path_loss_needs_a_kappa_and_has_a_margin_of_10_unless_one_is_given() {
    let scratch = sites();
    let solve = "mpb solve s.csv --reference-loss 40 --sensitivity -80 --json";
    scratch.expect(solve, 2, "--kappa, which says how fast a signal fades: 2.7 to 4");
    for (flags, margin, dbm) in [("", 10.0, -10.0), ("--margin 0", 0.0, -20.0)] {
        let result = scratch.succeed(&format!("{solve} --kappa 2 {flags}")).json();
        assert_eq!([&result["options"]["margin"], &result["nodes"][0]["power_dbm"]], [margin, dbm]);
    }
}

#[test]
fn the_sx1262_has_a_setting_for_any_limit() {
    let scratch = Scratch::new();
    scratch.write("links.csv", "from,to,loss_db\na,b,125.5\n");
    let result = scratch.succeed("mpb solve links.csv --radio sx1262 --max-eirp 12 --json").json();
    assert_eq!([&result["nodes"][0]["power_dbm"], &result["total_cost"]], [12.0, 78.4]);
}

#[test]
fn a_plan_for_meshtastic_can_be_set_on_its_devices() {
    let scratch = Scratch::new();
    let chain = |hops: usize| {
        let rows: String = (0..hops).map(|at| format!("n{at},n{},100\n", at + 1)).collect();
        scratch.write("links.csv", &format!("from,to,loss_db\n{rows}"));
    };
    let solve = "mpb solve links.csv --radio sx1262:LongFast";
    chain(3);
    let report = scratch.succeed(solve).out;
    assert!(report.contains("hop limit to 2 or more; give the role ROUTER to n1, n2"), "{report}");
    assert_eq!(scratch.succeed(&format!("{solve} --json")).json()["nodes"][0]["power_dbm"], 1.0);
    scratch.expect(&format!("{solve} --power-levels 0dBm,14dBm"), 2, "no setting of 0 dBm");
    scratch.expect(&format!("{solve} --max-hops 9"), 2, "at most 8");
    chain(8);
    scratch.succeed(solve);
    chain(9);
    scratch.expect(solve, 3, "n9");
}

#[test]
fn a_study_and_an_export_take_the_same_flags() {
    let scratch = sites();
    let study = "mpb bench run --nodes 9 --side 90 --networks 1 --margin 0 --kappa 3 --radio cc2420 -m bip --keep k -o r.csv";
    scratch.succeed(&format!("{study}; cd k/uniform-9-1-side-90; mpb verify network.csv optimum.json --proof optimum.proof --radio cc2420"));
    scratch.expect(&format!("{study} --sensitivity -90"), 2, "sensitivity -95");
    scratch.succeed(&format!(
        "mpb export s.csv {MODEL} {LEVELS} --out s.costs; grep -x 'link 0 2 15.0' s.costs"
    ));
}

#[test]
fn incomplete_or_contradictory_flags_name_what_is_wrong() {
    let scratch = sites();
    scratch.write("ghz.json", r#"{"frequency": 2.4, "sensitivity": -95}"#);
    scratch.write("km.csv", "id,x_km,y_km,battery\na,0,0,low\nb,1,0,ok\n");
    scratch.write("links.csv", "from,to,loss_db\na,b,91\n");
    for (arguments, code, message) in [
        ("s.csv --frequency 2440", 2, "needs --sensitivity"),
        ("s.csv --sensitivity -95", 2, "needs --frequency or --reference-loss"),
        ("s.csv --radio cc2420 --frequency 868 --reference-loss 40", 2, "give one"),
        ("s.csv --radio cc2420 --frequency 2.4e9", 2, "a frequency is from"),
        ("s.csv --radio cc2420 --frequency 2.4", 2, "--frequency is 2.4 MHz"),
        ("s.csv --radio cc2420 --sensitivity 95", 2, "--sensitivity is 95 dBm"),
        ("s.csv --radio cc2420 --antenna-gain 58", 2, "--antenna-gain is 58 dBi"),
        ("s.csv --radio sx1262 --max-power 14", 2, "--max-power needs a unit"),
        ("s.csv --radio cc2420 --max-power 0", 2, "--max-power needs a unit"),
        ("s.csv --radio ghz.json", 2, "its frequency is 2.4 MHz"),
        ("s.csv --radio cc9999", 2, "built-in radios are cc2420"),
        ("s.csv --radio sx1262:SF9", 2, "sx1262 has the modes SF7, SF12, ShortFast"),
        ("s.csv --radio cc2420:SF7", 2, "cc2420 has no modes; for \"SF7\""),
        ("s.csv --radio s.csv", 2, "not a radio"),
        ("s.csv --margin 3", 2, "--margin needs"),
        ("s.csv --antenna-gain 3", 2, "--antenna-gain needs"),
        ("s.csv --power-levels 100:1,400", 2, "every power level has a price, or none"),
        ("s.csv --power-levels 400:1,400:2", 2, "two prices"),
        ("s.csv --power-levels 400:-1", 2, "a price must be"),
        ("s.csv --radio cc2420 --kappa 2", 0, "taken as metres"),
        ("km.csv --radio sx1276 --kappa 3 --length-unit m", 2, "distances are in km"),
        ("km.csv", 0, "ignored battery"),
        ("km.csv --objective lifetime", 2, "needs capacities"),
        (
            "km.csv --radio cc2420 --kappa 3",
            3,
            "45.20 dB are missing, from \"a\" to \"b\", for a margin of 10 dB",
        ),
        ("links.csv --sensitivity -95 --frequency 868", 2, "already has link costs"),
        ("links.csv --sensitivity -95 --power-levels 0,5,10", 0, "taken as milliwatts"),
        ("links.csv --sensitivity -95 --power-levels=-5,0", 2, "did you mean dBm?"),
    ] {
        scratch.expect(&format!("mpb solve {arguments}"), code, message);
    }
    assert!(
        scratch.succeed("mpb solve links.csv --sensitivity -91.001").out.contains("(0.00 dBm)")
    );
}

#[cfg(feature = "plot")]
#[test]
fn a_table_of_settings_is_drawn_with_the_flags_that_made_it() {
    let scratch = sites();
    let flags = format!("{MODEL} --power-levels=-20dBm:8,0dBm:30");
    scratch.succeed(&format!("mpb solve s.csv {flags} --out plan.csv"));
    scratch.succeed(&format!("mpb plot s.csv plan.csv {flags} --out plan.svg"));
    let svg = scratch.read("plan.svg");
    for label in [">a -20 dBm<", ">b -20 dBm<", ">c<"] {
        assert!(svg.contains(label), "{label} is not in {svg}");
    }
    // The link to c serves one node, and that to b serves two.
    for width in ["0.84", "1.44"] {
        assert!(svg.contains(&format!("stroke-width=\"{width}\" stroke-opacity=\"0.7\"")), "{svg}");
    }
    let flags = flags.replace("--margin 0", "--margin 3");
    let weaker = format!("mpb plot s.csv plan.csv {flags} --out weak.svg");
    scratch.expect(&weaker, 1, "rejected");
}

#[cfg(feature = "plot")]
#[test]
fn relays_keep_their_settings_in_a_picture_with_no_room_for_ids() {
    let scratch = Scratch::new();
    let rows: String =
        (0..130).map(|k| format!("n{k},{},{}\n", k % 13 * 10, k / 13 * 10)).collect();
    scratch.write("grid.csv", &format!("id,x,y\n{rows}"));
    let solve = format!("mpb solve grid.csv {MODEL} --power-levels=-20dBm:1 -m bip");
    let result = scratch.succeed(&format!("{solve} --plot grid.svg --json")).json();
    let svg = scratch.read("grid.svg");
    // Each transmitter costs 1.
    assert_eq!(json!(svg.matches(">-20<").count() as f64), result["total_cost"]);
    assert!(svg.contains("numbers are settings in dBm") && !svg.contains(">n7"));
}

#[test]
fn a_lifetime_and_a_study_say_what_their_figures_are_in() {
    let scratch = Scratch::new();
    scratch.write("s.csv", "id,x,y,battery_mah\na,0,0,2400\nb,20,0,2400\n");
    let flags = "s.csv --radio cc2420 --kappa 2";
    let hours = "hours of transmitting, for batteries in mAh";
    assert!(scratch.succeed(&format!("mpb solve {flags}")).out.contains(hours));
    assert_eq!(
        scratch.succeed(&format!("mpb solve {flags} --json")).json()["lifetime_unit"],
        hours
    );
    assert_eq!(scratch.succeed("mpb solve s.csv --json").json()["lifetime_unit"], "battery / cost");

    scratch.succeed(&format!("mpb bench run {flags} --methods bip --out runs.csv"));
    scratch.succeed("mpb bench summary runs.csv --out summary");
    for file in ["runs.csv", "summary/summary.csv"] {
        let text = scratch.read(file);
        let mut rows = text.lines().map(|line| line.split(','));
        let column = rows.next().unwrap().position(|name| name == "cost_unit").unwrap();
        assert_eq!(rows.next().unwrap().nth(column), Some("mA"), "{file}");
    }
}
