//! Files that look as if they could be read one way, and mean something else.

use crate::results::written;
use crate::*;
use mpb_io::ResultFormat;

#[test]
fn a_node_with_no_position_is_refused_with_the_flag_that_leaves_it_out() {
    let skipping = ReadOptions::default().with_skip_unplaced(true);
    let table = "name,lat,lon\n@\na,-33.4375,-70.625\nb,-33.425,-70.6375\nc,-33.5125,-70.5125\n";
    let records = r#"[@,{"id":"a","lat":-33.4375,"lon":-70.625},{"id":"b","lat":-33.425,"lon":-70.6375},{"id":"c","lat":-33.5125,"lon":-70.5125}]"#;
    let features = r#"{"features":[@,{"geometry":{"type":"MultiPoint","coordinates":[[-70.625,-33.4375],[-70.6375,-33.425],[-70.5125,-33.5125]]}}]}"#;
    for (file, lost, id) in [
        (table, "lost,0,0", "lost"),
        (table, "lost,0.000,-0.0", "lost"),
        (table, "lost,,", "lost"),
        (table, "lost,NaN,N/A", "lost"),
        (table, "lost,-33.5", "lost"),
        (records, r#"{"id":"lost"}"#, "lost"),
        (records, r#"{"id":"lost","lat":null,"lon":NaN}"#, "lost"),
        (features, r#"{"type":"Feature","geometry":null}"#, "1"),
    ] {
        let file = file.replace('@', lost);
        assert_refused(&file, "option `skip_unplaced`");
        let reading = read_with(&file, &skipping);
        assert_on_earth(&reading);
        assert_noted(&reading, &format!("left out 1 node with no position: {id}"));
    }
    for really_there in
        ["lat,lon\n0,0\n0.01,0.02\n", "lat,lon\n0,0\n0,90\n", "x,y\n0,0\n500.5,700.5\n"]
    {
        assert_eq!(read(really_there).network.node_count(), 2);
    }
    assert_refused_with("id,x,y\n1,,\n", &skipping, "no node has a position");
}

#[test]
fn a_loss_of_packets_is_no_path_loss_and_a_transmit_power_no_cost() {
    let options = ReadOptions::default().with_sensitivity(-95.0);
    for header in ["loss (%)", "loss%", "Loss [percent]", "loss,latency"] {
        assert_refused_with(format!("from,to,{header}\na,b,35\n"), &options, "a loss of packets");
    }
    assert_refused_with("from,to,loss\na,b,0.35\nb,a,0\n", &options, "a loss of packets");
    assert_refused_with("from,to,loss\na,b,35\nb,a,4\n", &options, "a loss of packets");
    assert_eq!(
        costs(read_with("from,to,loss (%)\na,b,95\n", &options.with_columns("loss=3")))[1],
        1.0
    );
    assert_refused("src,dst,power,rssi\na,b,7,-73\n", "option `sensitivity`");
}

#[test]
fn a_first_row_that_may_be_no_node_is_refused_unless_it_is_like_the_rest() {
    assert_refused("3 1\n12.5 40.5\n31.5 17.5\n58.5 66.5\n", "line 1: \"3 1\" could be a count");
    assert_refused("0,1\n120,400\n310,170\n580,660\n", "could be the columns' numbers");
    assert_refused("0,7,1.5,2.5\n1,9,3.5,4.5\n2,4,5.5,6.5\n", "could be an index");
    for grid in
        ["3 1\n0 0\n2 2\n4 1\n", "0,1\n2,3\n0,0\n5,1\n", "0 1 2\n1 5.5 6.5\n2 7.5 8.5\n3 1.5 9.5\n"]
    {
        assert_eq!(read(grid).network.node_count(), 4, "{grid}");
    }
    assert_eq!(
        read_with("0,1\n1.5,2.5\n3.5,4.5\n5.5,6.5\n", &columns("x,y")).network.node_count(),
        4
    );
}

#[test]
fn ids_are_compared_in_one_unicode_form_and_hemispheres_by_their_axis() {
    assert_refused("id,x,y\n\u{e9},0,0\ne\u{301},1,1\n", "used twice");
    assert_eq!(read("id,x,y\ne\u{301},0,0\n").network.find("\u{e9}"), Some(Node::new(0)));
    assert_refused("lat,lon\n8°30'E,47°20'N\n", "the other coordinate's letter");
}

#[test]
fn ids_stay_text_in_every_output_and_come_back_from_our_own_table() {
    let file = "id,x,y\n@home,0,0\n\"\u{1b}[2J\",1,0\n\u{202e}cba\u{9b},2,0\n=1+1,3,0\n";
    let problem = Problem::new(read(file).network, &Options::default()).unwrap();
    for format in [ResultFormat::Report, ResultFormat::Json, ResultFormat::Svg] {
        let text = String::from_utf8(written(format, &problem)).unwrap();
        assert!(!text.contains(['\u{1b}', '\u{202e}', '\u{9b}']), "{text}");
    }
    mpb_io::SavedResult::parse("", &written(ResultFormat::Json, &problem))
        .unwrap()
        .verify(&problem)
        .unwrap();
    assert_eq!(ids(&read(written(ResultFormat::Csv, &problem)).network), ids(problem.network()));
}

#[test]
fn a_link_over_the_antimeridian_is_cut_there() {
    let problem =
        Problem::new(read("lat,lon\n10,179\n14,183\n").network, &Options::default()).unwrap();
    let map: serde_json::Value =
        serde_json::from_slice(&written(ResultFormat::GeoJson, &problem)).unwrap();
    let halves =
        serde_json::json!([[[179.0, 10.0], [180.0, 11.0]], [[-180.0, 11.0], [-177.0, 14.0]]]);
    assert_eq!(map["features"][2]["geometry"]["coordinates"], halves);
}

#[test]
fn a_picture_holds_its_discs_and_can_go_without_a_title() {
    let problem =
        Problem::new(read("x,y,z\n0,0,0\n1,0,2\n3,1,0\n").network, &Options::default()).unwrap();
    let solution = mpb_heuristics::bip(&problem);
    let mut untitled = Vec::new();
    mpb_io::write_picture(
        &mut untitled,
        ResultFormat::Svg,
        &mpb_core::Plan::new(&problem, &solution),
        None,
    )
    .unwrap();
    let svg = String::from_utf8(untitled).unwrap();
    assert!(!svg.contains("Total") && svg.contains("From above") && svg.contains("From the front"));
    let number = |line: &str, name: &str| {
        line.split(&format!(" {name}=\""))
            .nth(1)
            .unwrap()
            .split('"')
            .next()
            .unwrap()
            .parse::<f64>()
            .unwrap()
    };
    let discs: Vec<&str> = svg.lines().filter(|line| line.starts_with("<circle")).collect();
    assert!(discs.len() >= 3);
    for disc in discs {
        let x = number(disc, "cx");
        let y = number(disc, "cy");
        let radius = number(disc, "r");
        assert!(
            x >= radius
                && y >= radius
                && x + radius <= number(&svg, "width")
                && y + radius <= number(&svg, "height")
        );
    }
    assert!(written(ResultFormat::Pdf, &problem).starts_with(b"%PDF-"));
}
