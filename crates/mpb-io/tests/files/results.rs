use crate::{ids, positions, read, read_with, with};
use mpb_core::{Options, Outcome, Problem, Status, StopReason};
use mpb_io::{ResultFormat, Run, SavedResult, write_links, write_positions, write_result};
use mpb_testkit::{awkward_problem, brute_force, uniform_problem};
use serde_json::{Value, json};

fn outcome(problem: &Problem, bound_share: Option<f64>) -> Outcome {
    let tree = mpb_heuristics::bip(problem);
    let bound = bound_share.map(|share| share * tree.total_cost());
    Outcome::new(problem, tree, bound, StopReason::TimeLimit).unwrap()
}

pub(crate) fn written(format: ResultFormat, problem: &Problem) -> Vec<u8> {
    let mut bytes = Vec::new();
    write_result(&mut bytes, format, problem, &outcome(problem, Some(0.5)), &Run::default())
        .unwrap();
    bytes
}

fn text(format: ResultFormat, file: &str) -> String {
    let problem = Problem::new(read(file).network, &Options::default()).unwrap();
    String::from_utf8(written(format, &problem)).unwrap()
}

#[test]
fn json_reads_back_exactly_with_the_options_of_its_problem() {
    for seed in 0..300 {
        let problem = awkward_problem(seed, 12);
        let saved = SavedResult::parse("result", &written(ResultFormat::Json, &problem)).unwrap();
        assert_eq!(&saved.options(), problem.options());
        assert_eq!(saved.verify(&problem), Ok(outcome(&problem, Some(0.5))), "seed {seed}");
    }
}

#[test]
fn every_false_claim_is_rejected() {
    let problem = uniform_problem(8, 1);
    let honest: Value = serde_json::from_slice(&written(ResultFormat::Json, &problem)).unwrap();
    let lies = [
        ("/total_power", json!(1.0), "total_power is 1"),
        ("/status", json!("optimal"), "status"),
        ("/gap", json!(0.1), "gap"),
        ("/gap", json!(null), "gap"),
        ("/lower_bound", json!(null), "gap"),
        ("/lower_bound", json!(1e3), "lower bound"),
        ("/nodes/0/power", json!(1e-3), "does not reach"),
        ("/nodes/0/range", json!(99.0), "range"),
        ("/nodes/1/power", json!(-1.0), "cannot transmit"),
        ("/nodes/1/parent", json!(null), "never reaches"),
        ("/nodes/1/parent", json!("1"), "never reaches"),
        ("/nodes/1/parent", json!("ghost"), "not in the network"),
        ("/nodes/1/id", json!("0"), "listed twice"),
        ("/nodes", json!([]), "0 nodes"),
    ];
    for (key, value, expected) in lies {
        let mut result = honest.clone();
        *result.pointer_mut(key).unwrap() = value;
        let saved = SavedResult::parse("result", result.to_string().as_bytes()).unwrap();
        let rejection = saved.verify(&problem).unwrap_err().to_string();
        assert!(rejection.contains(expected), "{key}: {rejection}");
    }
}

#[test]
fn a_proved_bound_must_back_the_claimed_one() {
    let problem = uniform_problem(8, 1);
    let total = outcome(&problem, None).total_cost();
    let status = |claimed, proved: f64| {
        let backed =
            SavedResult::verify_bound(&problem, &outcome(&problem, claimed), proved * total);
        backed.ok().map(|outcome| outcome.status())
    };
    assert_eq!(status(Some(1.0), 1.0), Some(Status::Optimal));
    assert_eq!(status(None, 1.0), Some(Status::Optimal));
    assert_eq!(status(Some(0.5), 0.6), Some(Status::Feasible));
    assert_eq!([status(Some(1.0), 0.999), status(Some(0.6), 0.5), status(None, 1.1)], [None; 3]);
}

#[test]
fn a_later_format_is_refused_by_name() {
    let error = SavedResult::parse("result", br#"{"format": 99}"#).unwrap_err();
    assert!(error.to_string().contains("format 99"), "{error}");
}

#[test]
fn ids_stay_text_in_every_format() {
    let file = "id,x,y\n=1+1,0,0\n<b>&,3,4\n\x1b[2J,3,4\n";
    let csv = text(ResultFormat::Csv, file);
    assert!(
        csv.starts_with(
            "id,power,parent,range,x,y,hops,serves,role,cuts_off,can_answer\n\
             '=1+1,25,,5,0,0,0,2,source,2,true\n<b>&,0,'=1+1,0,3,4,1,0,leaf,0,false\n"
        ),
        "{csv}"
    );
    let svg = text(ResultFormat::Svg, file);
    assert!(svg.contains(">&lt;b&gt;&amp;<"));
    assert!(
        written(ResultFormat::Png, &Problem::new(read(file).network, &Options::default()).unwrap())
            .starts_with(b"\x89PNG")
    );
    assert!(text(ResultFormat::Report, file).contains("<b>&, \\u{1b}[2J"));
}

#[test]
fn powers_from_decibels_are_given_in_milliwatts_and_dbm() {
    let reading =
        read_with("from,to,loss\na,b,100\n", &with(|options| options.sensitivity = Some(-80.0)));
    let problem = Problem::new(reading.network, &Options::default()).unwrap();
    let text = |format| String::from_utf8(written(format, &problem)).unwrap();
    assert_eq!(
        text(ResultFormat::Csv),
        "id,power,parent,power_dbm,hops,serves,margin_db,role,cuts_off,can_answer\n\
         a,100,,20,0,1,,source,1,true\nb,0,a,,1,0,0,leaf,0,false\n"
    );
    assert!(text(ResultFormat::Report).starts_with("Total power  100 mW (20.00 dBm)\n"));
}

#[test]
fn written_positions_read_back_exactly() {
    let file = "id,lat,lon\n\"#a\",1e-7,179.5\nb,0.1,-179.5\n";
    let original = read(file);
    let mut table = Vec::new();
    write_positions(&mut table, &original.network).unwrap();
    for copy in
        [read(table), read(text(ResultFormat::GeoJson, file)), read(text(ResultFormat::Csv, file))]
    {
        assert_eq!((positions(&copy), ids(&copy.network)), (positions(&original), vec!["#a", "b"]));
    }
}

#[test]
fn written_ids_that_start_as_comments_do_are_read_back() {
    let file = "id,x,y\nd,0,0\n\"%a\",1,0\n\"//b\",3,0\n\"#c\",7,0\n";
    let network = read(file).network;
    let mut positions = Vec::new();
    write_positions(&mut positions, &network).unwrap();
    let mut links = Vec::new();
    write_links(&mut links, &Problem::new(network, &Options::default()).unwrap()).unwrap();
    for table in [positions, links.clone(), text(ResultFormat::Csv, file).into()] {
        assert_eq!(ids(&read(table).network), ["d", "%a", "//b", "#c"]);
    }
    let problem = Problem::new(read(links).network, &Options::default()).unwrap();
    assert_eq!(brute_force(&problem), 1.0 + 4.0 + 16.0);
}

#[test]
fn the_report_of_a_large_network_fits_on_a_screen() {
    let report =
        String::from_utf8(written(ResultFormat::Report, &uniform_problem(3000, 1))).unwrap();
    assert!(report.lines().count() < 40 && report.lines().all(|line| line.len() < 120), "{report}");
}

#[test]
fn a_disc_passes_through_its_farthest_child() {
    let svg = text(ResultFormat::Svg, "x,y\n0,0\n9,0\n");
    assert!(
        svg.contains(r#"<circle cx="500.0" cy="548.0" r="420.0"/>"#)
            && svg.contains("M500.0 548.0L920.0 548.0"),
        "{svg}"
    );
}

#[test]
fn awkward_networks_draw_with_finite_numbers() {
    for seed in 0..200 {
        let svg =
            String::from_utf8(written(ResultFormat::Svg, &awkward_problem(seed, 12))).unwrap();
        assert!(!svg.contains("NaN") && !svg.contains("inf"), "seed {seed}");
    }
}
