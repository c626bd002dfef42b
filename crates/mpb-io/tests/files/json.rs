use crate::*;
use mpb_core::Positions;

#[test]
fn every_shape_of_json_gives_the_same_nodes() {
    let files = [
        r#"[{"id": "a", "x": 1.5, "y": 2}, {"y": "4", "X": "3", "id": "b", "extra": [1]}]"#,
        r#"{"name": "site", "nodes": [{"id": "a", "pos": [1.5, 2]}, {"id": "b", "pos": [3, 4]}]}"#,
        r#"{"data": {"motes": [{"name": "a", "position": {"x": 1.5, "y": 2}},
            {"name": "b", "position": {"x": 3, "y": 4}}]}}"#,
        r#"{"a": [1.5, 2], "b": [3, 4]}"#,
        r#"{"a": {"x": 1.5, "y": 2}, "b": {"x": 3, "y": 4}}"#,
        r#"{"id": ["a", "b"], "x": [1.5, 3], "y": [2, 4]}"#,
        r#"[["a", 1.5, 2], ["b", 3, 4]]"#,
        r#"[["y", "x", "id"], [2, 1.5, "a"], [4, 3, "b"]]"#,
        "{\"id\": \"a\", \"x\": 1.5, \"y\": 2}\n{\"id\": \"b\", \"x\": 3, \"y\": 4}\n",
    ];
    for file in files {
        let reading = read(file);
        assert_eq!(positions(&reading), Positions::Planar(vec![[1.5, 2.0], [3.0, 4.0]]), "{file}");
        assert_eq!(ids(&reading.network), ["a", "b"], "{file}");
    }
}

#[test]
fn a_node_link_graph_keeps_its_isolated_nodes() {
    let file = r#"{"directed": false, "nodes": [{"id": 0}, {"id": 1}, {"id": 2}],
        "links": [{"source": 1, "target": 0, "weight": 4}]}"#;
    let none = f64::INFINITY;
    assert_eq!(costs(read(file)), [0.0, 4.0, none, 4.0, 0.0, none, none, none, 0.0]);
}

fn collection(geometry: &str) -> String {
    format!(
        r#"{{"type": "FeatureCollection", "features": [
        {{"type": "Feature", "id": "a", "properties": {{"x": 0, "y": 0, "lat": 0}},
          "geometry": {{"type": "Point", "coordinates": [8.5, 47, 400]}}}},
        {{"type": "Feature", "id": "b", "properties": null, "geometry": {geometry}}}]}}"#
    )
}

#[test]
fn geojson_points_are_longitude_then_latitude() {
    let reading = read(collection(r#"{"type": "Point", "coordinates": [-120, 35]}"#));
    assert_eq!(positions(&reading), Positions::Geographic(vec![[8.5, 47.0], [-120.0, 35.0]]));
    assert_eq!(ids(&reading.network), ["a", "b"]);
}

#[test]
fn no_feature_or_record_is_dropped_silently() {
    let line = read(collection(r#"{"type": "LineString", "coordinates": [[0, 0], [1, 1]]}"#));
    assert!(line.notes[0].to_string().contains("skipped 1 line feature"));
    assert_refused(
        collection("null"),
        "feature 2: coordinates[0] is missing; option `skip_unplaced`",
    );
    assert_refused(collection(r#"{"type": "Polygon", "coordinates": []}"#), "feature 2");
    assert_refused(r#"[{"x": 1, "y": 2}, {"x": 1}]"#, "record 2: y is missing");
    assert_refused(r#"[{"x": 1, "y": 2}, null]"#, "record 2");
    assert_refused(r#"[[1, 2], [], [3, 4]]"#, "record 2");
    assert_refused("// nodes\n[[1, 2]]", "line 1: bad JSON");
    assert_refused(r#"[{"x": 1, "y": 2, "x": 3}]"#, "given twice");
    assert_refused("[{\"x\": 1, \"y\": 2},\n{\"x\": 1", "line 2: bad JSON");
}

#[test]
fn nodes_and_settings_beside_the_list_that_is_read_are_never_passed_over_silently() {
    let list = r#"[{"id":"a","x":0,"y":0},{"id":"b","x":1,"y":0}]"#;
    let file = |key, sibling| format!(r#"{{"{key}":{list},{sibling}}}"#);
    for (key, sibling, cause) in [
        ("sensors", r#""gateway":{"id":"g","x":9,"y":9}"#, "\"gateway\" holds nodes"),
        ("nodes", r#""source":{"id":"g","x":9,"y":9}"#, "\"source\" holds nodes"),
        ("nodes", r#""gateways":[{"id":"g","x":9,"y":9}]"#, "\"gateways\" holds nodes"),
        ("nodes", r#""source":"A""#, "by case"),
    ] {
        assert_eq!(ids(&assert_slip(file(key, sibling), &plain(), cause).network), ["a", "b"]);
    }
    assert_noted(&read(file("nodes", r#""centre":{"x":9,"y":9}"#)), "ignored the key \"centre\"");
    assert_noted(&read(file("nodes", r#""radio":{"max_power":3}"#)), "option `max_power`");
    assert_no_note(&read(file("nodes", r#""title":"farm""#)));
}

#[test]
fn a_graph_inside_wrapping_objects_keeps_its_nodes_direction_and_source() {
    let links = r#""links":[{"source":"b","target":"a","weight":2}]"#;
    for nodes in [r#"[{"id":"a"},{"id":"b"},{"id":"c"}]"#, r#"{"a":{},"b":{},"c":{}}"#] {
        let graph = format!(r#"{{"directed":false,"nodes":{nodes},{links}}}"#);
        let reading =
            read(format!(r#"{{"source":"b","log":[{{"t":1}}],"data":{{"net":{graph}}}}}"#));
        assert_eq!(ids(&reading.network), ["a", "b", "c"]);
        assert_eq!(reading.network.default_source(), Node::new(1));
        assert_eq!(costs(reading)[1], 2.0);
    }
}
