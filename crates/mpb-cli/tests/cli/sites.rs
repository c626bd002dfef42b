//! Sites with their own equipment, links from a second file, and starts from other networks.
//!
//! At 40 dB and kappa 2, with a sensitivity of -80 dBm, a link of 100 m needs 0 dBm.

use crate::Scratch;
use serde_json::{Value, json};

const MODEL: &str = "--reference-loss 40 --kappa 2 --margin 0";

/// The first node's value of `key`, in a plan for these two `sites`, which are 100 m apart.
fn of_first(scratch: &Scratch, columns: &str, sites: [&str; 2], flags: &str, key: &str) -> Value {
    let [a, b] = sites;
    scratch.write("s.csv", &format!("id,x,y,{columns}\na,0,0,{a}\nb,100,0,{b}\n"));
    let result = scratch.succeed(&format!("mpb solve s.csv {flags} --json --out r.json")).json();
    let is_new = ["radio", "loss", "eirp"].iter().any(|word| columns.contains(word));
    assert_eq!(result["format"], if is_new { 4 } else { 3 });
    scratch.succeed("mpb verify s.csv r.json");
    result["nodes"][0][key].clone()
}

#[test]
fn a_link_takes_both_antennas_and_the_receivers_sensitivity() {
    let scratch = Scratch::new();
    let common = format!("{MODEL} --sensitivity -80");
    for (columns, sites, flags, dbm) in [
        ("antenna_gain", ["5", "2"], common.clone(), -7.0),
        ("Gain (dBi)", ["5 dBi", ""], format!("{common} --antenna-gain 1"), -6.0),
        ("antenna_gain_dbd", ["2.85", "-0.15"], common.clone(), -7.0),
        ("antenna_gain,cable_loss_db", ["5,1.5", "2,0.5"], common.clone(), -5.0),
        ("feeder_loss", ["3", ""], format!("{common} --antenna-gain 1"), 1.0),
        ("sensitivity", ["-100", ""], common.clone(), 0.0),
        ("sensitivity_dbm", ["-70", "-90"], MODEL.to_owned(), -10.0),
        ("min_power_dbm", ["3", ""], common.clone(), 3.0),
        ("min_power", ["-3dBm", ""], common.clone(), 0.0),
    ] {
        assert_eq!(of_first(&scratch, columns, sites, &flags, "power_dbm"), dbm, "{columns}");
    }
}

#[test]
fn each_site_has_the_settings_of_its_own_radio() {
    let scratch = Scratch::new();
    let price = |sites, flags| of_first(&scratch, "radio", sites, flags, "price");
    assert_eq!(price(["sx1262", "sx1276"], "--kappa 2"), 24.0);
    assert_eq!(price(["", "sx1262"], "--kappa 2 --radio sx1276:LongFast"), 20.0);
    scratch.write("mine.json", r#"{"settings": [{"dbm": 1, "price": 7}]}"#);
    assert_eq!(price(["mine.json", ""], "--kappa 2 --radio sx1276"), 7.0);
    scratch.expect(
        "mpb solve s.csv --radio sx1276 --kappa 2 --out mine.json",
        2,
        "is also an input",
    );

    for (sites, message) in [
        (["sx1262", "sx1226"], "line 3: radio \"sx1226\" is no known radio"),
        (["sx1262", "cc2420"], "do not hear each other"),
        (["sx1262", ""], "node \"b\" has no sensitivity"),
    ] {
        scratch.write("s.csv", &format!("id,x,y,radio\na,0,0,{}\nb,9,0,{}\n", sites[0], sites[1]));
        scratch.expect("mpb solve s.csv", 2, message);
    }
}

#[test]
fn a_column_that_cannot_be_used_is_named_and_changes_nothing() {
    let scratch = Scratch::new();
    for (column, cell, note) in [
        ("radio", "LoRa", "ignored radio"),
        ("sensitivity", "high", "ignored sensitivity"),
        ("sensitivity", "-90", "sensitivities and radios are not used"),
        ("antenna_gain", "3", "antenna gains, sensitivities and radios are not used"),
        ("gain", "3", "ignored gain"),
        ("min_power_dbm", "3", "ignored min_power_dbm"),
    ] {
        scratch.write("s.csv", &format!("id,x,y,{column}\na,0,0,{cell}\nb,2,0,{cell}\n"));
        let result = scratch.expect("mpb solve s.csv --json", 0, note).json();
        assert_eq!([&result["format"], &result["total_power"]], [&json!(1), &json!(4.0)]);
    }
    scratch.write("s.csv", "id,x,y,sensitivity,max_power_dbm\na,0,0,-90,3\nb,2,0,-90,3\n");
    scratch.expect("mpb solve s.csv", 2, "sensitivities need --frequency");
}

#[test]
fn the_cap_on_eirp_leaves_less_power_to_a_better_antenna() {
    let scratch = Scratch::new();
    let flags = format!("{MODEL} --sensitivity -80 --max-eirp 0dBm");
    assert_eq!(of_first(&scratch, "antenna_gain", ["6", "0"], &flags, "eirp_dbm"), 0.0);
    let solve = format!("mpb solve s.csv {MODEL} --sensitivity -80");
    scratch.expect(&format!("{solve} --max-eirp -1"), 3, "1.00 dB are missing");
    let own = format!("{MODEL} --sensitivity -80 --antenna-gain 3");
    assert_eq!(of_first(&scratch, "max_eirp", ["-3", ""], &own, "eirp_dbm"), -3.0);
    scratch.write("s.csv", "id,x,y,max_eirp\na,0,0,-4\nb,100,0,\n");
    scratch.expect(&format!("mpb solve s.csv {own}"), 3, "1.00 dB are missing");
    scratch.expect("mpb solve line.csv --max-eirp 16", 2, "--max-eirp needs links in dB");
}

#[test]
fn a_least_power_is_paid_for_and_a_result_below_it_is_rejected() {
    let scratch = Scratch::new();
    scratch.write("s.csv", "id,x,y,min_power\na,0,0,7\nb,1,0,\nc,3,0,2\n");
    let result = scratch.succeed("mpb solve s.csv --json --out r.json --proof p").json();
    // With 7 paid already, reaching c directly costs 2 more, and relaying 4.
    assert_eq!([&result["total_power"], &result["nodes"][2]["power"]], [11.0, 2.0]);
    assert_eq!(result["nodes"][2]["role"], "leaf");
    assert!(scratch.succeed("mpb verify s.csv r.json --proof p").out.contains("is optimal"));
    scratch.expect("printf 'id,power\\na,9\\n' | mpb verify s.csv -", 1, "node \"c\" has 0");
    scratch.expect("mpb solve s.csv --max-power 5", 2, "node \"a\" has a `min_power` of 7");
    scratch.expect("mpb export s.csv --out m.lp", 2, "cannot honour a `min_power`");

    scratch.succeed("mpb solve line.csv --out old.json");
    scratch.expect("mpb verify s.csv old.json", 0, "takes no account of the file's radios");
}

fn sites_and_links() -> Scratch {
    let scratch = Scratch::new();
    scratch.write(
        "s.csv",
        "name,lat,lon,battery,sensitivity\ngate,47,8,,\nbarn,47.01,8,2400,-110\nwell,47,8.001,200,\n",
    );
    scratch.write("l.csv", "from,to,loss_db\nwell,barn,90\nbarn,gate,100\ngate,well,130\n");
    scratch
}

#[test]
fn links_from_a_second_file_keep_the_sites_names_batteries_and_map() {
    let scratch = sites_and_links();
    let solve = "mpb solve s.csv --links l.csv --undirected --sensitivity -100";
    let result = scratch.succeed(&format!("{solve} --json --out r.json")).json();
    let dbm = |node: usize| result["nodes"][node]["power_dbm"].clone();
    assert_eq!([dbm(0), dbm(1), dbm(2)], [json!(-10.0), json!(-10.0), Value::Null]);
    assert_eq!([&result["format"], &result["first_to_run_out"]], [&json!(3), &json!("barn")]);
    scratch.succeed(&format!("{solve} --out r.geojson"));
    assert!(scratch.read("r.geojson").contains("[8.001,47.0]"));

    let with_gain = scratch.expect(&format!("{solve} --antenna-gain 2 --json"), 0, "taken off");
    assert_eq!(with_gain.json()["nodes"][0]["power_dbm"], -14.0);
    scratch.expect(&format!("{solve} --out l.csv"), 2, "is also an input");

    scratch.succeed("mkdir away; mv s.csv l.csv away; mpb verify away/s.csv r.json");
    scratch.succeed("mv away/l.csv other.csv; mpb verify away/s.csv r.json --links other.csv");
}

#[test]
fn measured_links_include_the_antennas_and_sites_need_no_positions() {
    let scratch = Scratch::new();
    scratch.write("s.csv", "id,antenna_gain\ngate,3\nbarn,\n");
    scratch.write("l.csv", "tx,rx,level\ngate,barn,-90\n");
    let solve = "mpb solve s.csv --links l.csv --columns rssi=level --measured-at 14";
    let ending = scratch.expect(&format!("{solve} --sensitivity -100 --json"), 0, "towards EIRP");
    let gate = &ending.json()["nodes"][0];
    assert_eq!([&gate["power_dbm"], &gate["eirp_dbm"]], [4.0, 7.0]);
}

#[test]
fn a_link_to_a_stranger_is_refused_at_its_line_or_left_out_on_request() {
    let scratch = sites_and_links();
    scratch.write("l.csv", "from,to,loss_db\ngate,barn,90\ngate,well,90\ngate,wel,80\n");
    let solve = "mpb solve s.csv --links l.csv --sensitivity -100";
    scratch.expect(solve, 2, "l.csv, line 4: node \"wel\" is not among the sites");
    scratch.expect(&format!("{solve} --skip-unplaced"), 0, "left out: wel");
    scratch.expect(&format!("{solve} --skip-unplaced --kappa 3"), 2, "already has link costs");
    scratch.expect("mpb solve l.csv --links l.csv --sensitivity -100", 2, "l.csv");
}

#[test]
fn a_start_from_other_nodes_is_repaired_and_its_changes_are_listed() {
    let scratch = Scratch::new();
    scratch.succeed("mpb solve line.csv --out old.json; mpb solve line.csv --out old.csv");
    scratch.succeed("cut -d, -f1,3 old.csv > parents.csv");
    scratch.write("now.csv", "id,x,y\na,0,0\nc,3,0\nd,4,0\n");
    for start in ["old.json", "old.csv", "parents.csv"] {
        let solve = format!("mpb solve now.csv --start {start} --json");
        let result = scratch.expect(&solve, 0, "1 node that the network does not: b").json();
        assert_eq!(result["total_power"], 10.0);
        assert_eq!(result["changes"][1], json!({"id": "c", "before": 0.0, "after": 1.0}));
    }
    let report = scratch.succeed("mpb solve now.csv --start old.json").out;
    let changes = "3 settings changed from the start:\n  node  before  after\n  a     1       9\n  \
                   c     silent  1\n  b     4       gone\n";
    assert!(report.contains(changes), "{report}");

    scratch.write("other.csv", "id,x,y\np,0,0\nq,1,0\n");
    scratch.expect("mpb solve other.csv --start old.json", 2, "--start old.json");
    scratch.expect("mpb solve line.csv --start old.json --kappa 3", 2, "leave out --start");
}

#[test]
fn sites_with_links_may_be_a_bare_list_or_partly_surveyed() {
    let scratch = Scratch::new();
    scratch.write("links.csv", "from,to,cost\na,b,2\nb,c,3\n");
    for sites in ["id\na\nb\nc\n", "name,lat,lon\na,46.8,7.2\nb,,\nc,46.81,7.21\n"] {
        scratch.write("s.csv", sites);
        let result = scratch.succeed("mpb solve s.csv --links links.csv --json").json();
        assert_eq!(result["total_power"], 5.0);
    }
}

#[test]
fn messages_name_the_true_cause() {
    let scratch = Scratch::new();
    scratch.write("s.csv", "id,x,y\na,0,0\nb,90,0\n");
    scratch.write("matrix.csv", ",a,b\na,,130\nb,130,\n");
    scratch.write("losses.csv", "from,to,loss_db\na,b,100\nb,a,114\n");
    let solve = "mpb solve s.csv --radio";
    scratch.expect(&format!("{solve} sx1262 --links matrix.csv"), 2, "a matrix holds costs");
    scratch.expect(
        &format!("{solve} sx1276-pa-boost --kappa 3 --max-eirp 1"),
        3,
        "lowest setting is above",
    );
    let both_ways = format!("{solve} sx1262 --links losses.csv --traffic round-trip");
    assert!(scratch.succeed(&both_ways).out.contains("on the way back may be weaker"));
}

#[test]
fn a_result_keeps_the_figures_of_its_sites_radios() {
    let scratch = Scratch::new();
    scratch.write("s.csv", "id,x,y,radio\na,0,0,mine.json\nb,100,0,\n");
    scratch.write("mine.json", r#"{"settings": [{"dbm": 9, "price": 7}]}"#);
    scratch
        .succeed("mpb solve s.csv --radio sx1262 --kappa 3 --out r.json --proof p; rm mine.json");
    assert!(scratch.succeed("mpb verify s.csv r.json --proof p").out.contains("total cost 7"));
}

#[test]
fn the_log_includes_the_cost_of_least_powers() {
    let scratch = Scratch::new();
    scratch.succeed("mpb generate -n 30 | sed '1s/$/,min_power/; 2,$s/$/,0.25/' > s.csv");
    let ending = scratch.succeed("mpb solve s.csv --method exact --log --json");
    let total = ending.json()["total_cost"].as_f64().unwrap();
    let last_row = ending.err.lines().rfind(|line| line.ends_with('%')).unwrap();
    let figures = last_row.split_whitespace().rev().skip(2).take(2);
    for figure in figures.map(|text| text.parse::<f64>().unwrap()) {
        assert!((figure - total).abs() < 1e-4, "{last_row} against {total}");
    }
    let (_, rest) = ending.err.split_once("first tree ").unwrap();
    let first: f64 = rest.split(',').next().unwrap().parse().unwrap();
    assert!(first >= total - 1e-9, "{first} against {total}");
}
