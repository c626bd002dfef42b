//! Finding the table, and the ids, in files as programs write them.

use crate::*;
use mpb_io::Format;

/// Each holds the sites of `EARTH`, called quay, crane and gate.
pub(crate) const SITES: [&str; 15] = [
    "name,latitudeI,longitudeI\nquay,-334375000,-706250000\ncrane,-334250000,-706375000\ngate,-335125000,-705125000\n",
    "name,lat,lon\nquay,-334375000,-706250000\ncrane,-334250000,-706375000\ngate,-335125000,-705125000\n",
    "name,lat_e6,lon_e6\nquay,-33437500,-70625000\ncrane,-33425000,-70637500\ngate,-33512500,-70512500\n",
    "long_name,long_range,home_lat,home_long\nquay,1,-33.4375,-70.625\ncrane,0,-33.425,-70.6375\ngate,1,-33.5125,-70.5125\n",
    "device_id,name,lat,lon\nv3,quay,-33.4375,-70.625\nv3,crane,-33.425,-70.6375\nv2,gate,-33.5125,-70.5125\n",
    "Three sites\n\nname   kind of mast   lat       lon\nquay   tall, steel    -33.4375  -70.625\ncrane                  -33.425  -70.6375\ngate   à côté         -33.5125  -70.5125\n",
    "name  mast       lat      lon\n----  ----       ---      ---\nquay  tall steel -33.4375 -70.625\ncrane            -33.425  -70.6375\ngate  wood       -33.5125 -70.5125\n",
    "┏━━━━━━━┳━━━━━┳━━━━━┓\n┃ name ┃ lat ┃ lon ┃\n┡━━━━━━━╇━━━━━╇━━━━━┩\n│ quay │ -33.4375 │ -70.625 │\n│ crane │ -33.425 │ -70.6375 │\n│ gate │ -33.5125 │ -70.5125 │\n└───────┴─────┴─────┘\n",
    "map.draw(\n[{\"name\":\"quay\",\"lat\":-33.4375,\"lon\":-70.625},{\"name\":\"crane\",\"lat\":-33.425,\"lon\":-70.6375},{\"name\":\"gate\",\"lat\":-33.5125,\"lon\":-70.5125}]\n);\n",
    "const all = {\"ok\":true,\"data\":{\"page\":1,\"items\":[[\"name\",\"lat\",\"lon\"],[\"quay\",-33.4375,-70.625],[\"crane\",-33.425,-70.6375],[\"gate\",-33.5125,-70.5125]]}};",
    "<kml><Placemark><name>quay</name><description><![CDATA[<html><b>1</b></html>]]></description><Point><coordinates>-70.625,-33.4375</coordinates></Point></Placemark><Placemark><name>crane</name><description>a<br>b &nbsp;</description><Point><coordinates>-70.6375,-33.425</coordinates></Point></Placemark><Placemark><name>gate</name><Point><coordinates>-70.5125,-33.5125</coordinates></Point></Placemark></kml>",
    "<?xml version=\"1.0\"?>\n<kml><Document xsi:schemaLocation=\"a b\"><gx:Tour/><Placemark><name>quay</name><Point><coordinates>-70.625,-33.4375</coordinates></Point></Placemark><Placemark><name>crane</name><Point><coordinates>-70.6375,-33.425</coordinates></Point></Placemark><Placemark><name>gate</name><Point><coordinates>-70.5125,-33.5125</coordinates></Point></Placemark></Document></kml>",
    r#"{"meta":{"n":3},"all":{"quay":{"lat":-33.4375,"lon":-70.625},"crane":{"lat":-33.425,"lon":-70.6375},"gate":{"lat":-33.5125,"lon":-70.5125}}}"#,
    r#"{"quay":{"position":{"latitudeI":-334375000,"longitudeI":-706250000}},"crane":{"position":{"latitudeI":-334250000,"longitudeI":-706375000}},"gate":{"position":{"latitudeI":-335125000,"longitudeI":-705125000}}}"#,
    "// made today\nwindow.all = {\"log\":[{\"n\":3}],\"sites\":[{\"id\":\"quay\",\"lat\":-33.4375,\"lon\":-70.625},{\"id\":\"crane\",\"lat\":-33.425,\"lon\":-70.6375},{\"id\":\"gate\",\"lat\":-33.5125,\"lon\":-70.5125}]};",
];

/// In each, the first node has a link of 2 to the second, which has one of 3 back.
pub(crate) const LINKS: [&str; 10] = [
    r#"{"version":2,"mesh":{"nodes":[{"id":"a"},{"id":"b"}],"edges":[{"from":"a","to":"b","cost":2},{"from":"b","to":"a","cost":3}]}}"#,
    r#"[{"id":"a","neighbours":[{"id":"b","cost":2}]},{"id":"b","neighbours":[{"id":"a","cost":3}]}]"#,
    r#"{"a":{"peers":[{"peer":"b","weight":2}]},"b":{"peers":[{"peer":"a","weight":3}]}}"#,
    r#"{"all":[{"host":"a","links":[{"src":"a","dst":"b","cost":2}]},{"host":"b","links":[{"src":"b","dst":"a","cost":3}]}]}"#,
    r#"{"directed":true,"nodes":[{"id":[0,0]},{"id":[0,1]}],"links":[{"source":[0,0],"target":[0,1],"weight":2},{"source":[0,1],"target":[0,0],"weight":3}]}"#,
    "from to cost\n1.000e+00 1.000e+01 2.000e+00\n10 1 3\n",
    r#"<graphml><key id="k" attr.name="name"/><graph edgedefault="directed"><node id="n0"><data key="k">n1</data></node><node id="n1"><data key="k">b</data></node><edge source="n0" target="n1"><data key="weight">2</data></edge><edge source="n1" target="n0"><data key="weight">3</data></edge></graph></graphml>"#,
    r#"{"nodes":[{"id":"a"},{"id":"b"}],"adjacency":[[{"id":"b","weight":2}],[{"id":"a","weight":3}]]}"#,
    r#"{"a":{"b":{"weight":2}},"b":{"a":{"weight":3}}}"#,
    r#"{"a":{"up":9,"neighbors":{"b":{"cost":2}}},"b":{"neighbors":{"a":{"cost":3}}}}"#,
];

/// Each with the name by which it is refused.
pub(crate) const FOREIGN: [(&str, &str); 5] = [
    (
        "[Config Yard]\n*.host[0].mobility.initialX = 4m\n*.host[0].mobility.initialY = 9m\n",
        "OMNeT++",
    ),
    ("0>1:61,2:90.5\n1>0:63\n", "Castalia"),
    ("4 3\n1 2 7\n2 3 1\n3 4 6\n4\n1 2 3 4\n", "OR-Library"),
    (
        "R1\n\nVEHICLE\nNUMBER CAPACITY\n2 90\n\nCUSTOMER\nCUST NO. XCOORD. YCOORD. DEMAND READY TIME DUE DATE\n0 3 5 0 0 9\n1 4 8 2 0 9\n",
        "Solomon",
    ),
    (
        r#"<graphml><key id="d" yfiles.type="nodegraphics"/><graph><node id="n0"><data key="d"/></node></graph></graphml>"#,
        "yEd",
    ),
];

#[test]
fn sites_are_found_however_they_are_laid_out() {
    for file in SITES {
        let reading = read(file);
        assert_on_earth(&reading);
        assert_eq!(ids(&reading.network), ["quay", "crane", "gate"], "{file}");
    }
}

#[test]
fn links_are_found_however_they_are_laid_out() {
    for file in LINKS {
        assert_eq!(costs(read(file))[1..3], [2.0, 3.0], "{file}");
    }
    assert_eq!(ids(&read(LINKS[4]).network), ["(0, 0)", "(0, 1)"]);
}

#[test]
fn links_below_placed_nodes_are_used_on_request() {
    let file = r#"{"nodes":[{"id":"a","x":0,"y":0},{"id":"b","x":5,"y":0}],
                   "graph":{"links":[{"from":"a","to":"b","cost":2}]}}"#;
    assert_noted(&read(file), "the links are not used");
    let as_links = with(|options| options.format = Some(Format::Links));
    assert_eq!(costs(read_with(file, &as_links))[1], 2.0);
}

#[test]
fn a_neighbours_signal_is_a_link_from_that_neighbour() {
    let options = with(|options| {
        options.sensitivity = Some(-90.0);
        options.measured_at = Some(0.0);
    });
    let reading = read_with(r#"[{"id":"a","neighbors":[{"id":"b","rssi":-90}]}]"#, &options);
    assert_eq!(ids(&reading.network), ["b", "a"]);
    assert_eq!(costs(reading)[1..3], [1.0, f64::INFINITY]);
}

#[test]
fn a_flat_list_is_a_matrix_only_on_request() {
    let file = r#"{"unit":"mW","entries":[0,2,3,0]}"#;
    assert_refused(file, "flat list of numbers");
    let as_matrix = with(|options| options.format = Some(Format::Matrix));
    assert_eq!(costs(read_with(file, &as_matrix))[1..3], [2.0, 3.0]);
}

#[test]
fn a_node_is_also_found_by_the_id_that_earlier_releases_gave_it() {
    let floats = "1.0000000e+00 4.5 2.5\n2.0000000e+00 7.5 1.5\n";
    let igraph = LINKS[6].replace(">n1<", ">a<");
    for (file, id, alias) in
        [(floats, "2", "2.0000000e+00"), (SITES[4], "crane", "2"), (&igraph, "b", "n1")]
    {
        let network = read(file).network;
        assert_eq!(network.id(Node::new(1)), id);
        assert_eq!(network.find(alias), Some(Node::new(1)));
    }
}

#[test]
fn a_fault_in_a_wrapped_or_aligned_table_is_at_its_own_line() {
    assert_refused("f(\n\n[{\"x\":1,\n\"y\":}]);", "line 4");
    assert_refused("name    x  y\na b     1  2\nc d e   3\n", "line 3: y is missing");
}

#[test]
fn text_that_holds_no_network_is_refused() {
    for file in [
        "CREATE TABLE site (x real, y real);\nINSERT INTO site VALUES ('a');\n",
        "set V := a b;\nparam source := a;\n",
        "Minimize\n obj: p\nSubject To\n c: p >= q\nEnd\n",
        "ncols 4\nnrows 2\n5 6 7 8\n1 2 3 4\n",
    ] {
        assert_refused(file, "file: ");
    }
}

#[test]
fn other_formats_are_refused_by_name() {
    for (file, name) in FOREIGN {
        assert_refused(file, name);
    }
}
