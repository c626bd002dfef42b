//! What programs print, and what surveys, simulators and testbeds give.

use crate::*;
use mpb_io::Repeats;

pub(crate) const IN_THE_PLANE: [&str; 22] = [
    "Sites\ngate: (12.5, 40)\nold barn = (31, 17.5)\n3 (58.5, 66.5)\n4 [90, 23.5]\n",
    "      x     y name\n0  12.5  40 a\n1  31  17.5 b\n2  58.5  66.5 c\n3  90  23.5 d\n",
    "x,y\n１２．５,40\n31,17.5\n58.5,66.5\n90,23.5\n",
    "(12.5, 40)\n(31, 17.5)\n(58.5, 66.5)\n(90, 23.5)\n",
    "nodes = [(12.5, 40.0), (31., 17.5),\n  (58.5, 66.5), (90, 23.5),]  # metres\n",
    "[[12.5 40. ]\n [31.  17.5]\n [58.5 66.5]\n [90.  23.5]]\n",
    "array([[12.5, 40. ],\n       [31. , 17.5],\n       [58.5, 66.5],\n       [90. , 23.5]], dtype=float32)",
    "{0: array([12.5, 40.]), 1: (np.float64(31.0), 17.5), 2: [58.5, 66.5], 'd': (90, 23.5)}",
    "[('a', (12.5, 40)), ('b', (31, 17.5)), ('c', (58.5, 66.5)), ('d', (90, 23.5))]",
    "[(7, {'pos': (12.5, 40)}), (8, {'pos': (31, 17.5)}), (9, {'pos': (58.5, 66.5)}), (3, {'pos': (90, 23.5)})]",
    r#"{"y":{"3":23.5,"0":40,"1":17.5,"2":66.5},"x":{"0":12.5,"1":31,"2":58.5,"3":90}}"#,
    r#"{"columns":["x","y"],"index":[5,6,7,9],"data":[[12.5,40],[31,17.5],[58.5,66.5],[90,23.5]]}"#,
    "0,1\n12.5,40.0\n31.0,17.5\n58.5,66.5\n90.0,23.5\n",
    "x,y\n1,12.5,40\n2,31,17.5\n3,58.5,66.5\n4,90,23.5\n",
    "4 2\na 12.5 40\nb 31 17.5\nc 58.5 66.5\nd 90 23.5\n",
    "WKT;name\nPOINT (12.5 40);a\nPoint(31 17.5);b\nMULTIPOINT ((58.5 66.5));c\nPOINT (90 23.5);d\n",
    "id,pos\na,\"(12.5, 40)\"\nb,\"(31, 17.5)\"\nc,\"(58.5, 66.5)\"\nd,\"(90, 23.5)\"\n",
    "EDGE_WEIGHT_TYPE : FLOOR_2D\nNODE_COORD_SECTION\n1 12.5 40\n2 31 17.5\n3 58.5 66.5\n4 90 23.5\nDEMAND_SECTION\n1 0\n",
    "set ns [new Simulator]\n$n(0) set X_ 12.5; $n(0) set Y_ 40\n$n(1) set Y_ 17.5\n$n(1) set X_ 31\n$n(2) set X_ 58.5\n\
     $n(2) set Y_ 66.5\n$n(3) set X_ 90\n$n(3) set Y_ 23.5\n$n(3) set Z_ 0.0\n$ns at 1 \"$n(0) setdest 1 2 3\"\n",
    r#"<simconf><simulation><motetype>
       <mote><interface_config>a.Position<pos x="12.5" y="40"/></interface_config><interface_config>a.ID<id>1</id></interface_config></mote>
       <mote><interface_config>a.Position<pos x="31" y="17.5"/></interface_config><interface_config>a.ID<id>2</id></interface_config></mote>
       </motetype><mote><interface_config>a.Position<x>58.5</x><y>66.5</y><z>0.0</z></interface_config><interface_config>a.ID<id>3</id></interface_config></mote>
       <mote><interface_config>a.Position<x>90</x><y>23.5</y></interface_config><interface_config>a.ID<id>4</id></interface_config></mote>
       </simulation><plugin><mote>0</mote></plugin></simconf>"#,
    r#"<graphml><key id="a" for="node" attr.name="x"/><key id="b" for="node" attr.name="y"><default>40</default></key><graph>
       <node id="p"><data key="a">12.5</data></node><node id="q"><data key="b">17.5</data><data key="a">31</data></node>
       <node id="r"><data key="a">58.5</data><data key="b">66.5</data></node><node id="s"><data key="a">90</data><data key="b">23.5</data></node>
       <edge source="p" target="q"/></graph></graphml>"#,
    r#"{"crs":{"properties":{"name":"EPSG:25832"}},"features":[{"geometry":{"type":"MultiPoint","coordinates":[[12.5,40],[31,17.5],[58.5,66.5],[90,23.5]]}}]}"#,
];

pub(crate) const ON_THE_EARTH: [&str; 14] = [
    "name,lat,lon\na,33°26'15\"S,70°37'30\"W\nb,33º 25′ 30″ S,W 70 38.25\nc,-33:30:45,70d30m45sW\n",
    "a;33,4375 S;70,625 W\nb;33,425 S;70,6375 W\nc;33,5125 S;70,5125 W\n",
    "id,lat_d,lat_m,lat_s,ns,lon_d,lon_m,lon_s,ew\na,33,26,15,S,70,37,30,W\nb,33,25,30,S,70,38,15,W\nc,33,30,45,S,70,30,45,W\n",
    "Lat Deg,Lat Min,Lon Deg,Lon Min\n-33,26.25,-70,37.5\n-33,25.5,-70,38.25\n-33,30.75,-70,30.75\n",
    "lat,,lon,\n33.4375,South,70.625,West\n33.425,South,70.6375,West\n33.5125,South,70.5125,West\n",
    "latitude (S),longitude (W)\n33.4375,70.625\n33.425,70.6375\n33.5125,70.5125\n",
    "site,lon/lat\na,\"-70.625, -33.4375\"\nb,\"-70.6375,-33.425\"\nc,-70.5125 -33.5125\n",
    "site\tGPS\na\t33°26'15\"S 70°37'30\"W\nb\t33°25'30\"S, 70°38'15\"W\nc\t33°30'45\"S 70°30'45\"W\n",
    r#"[{"id":"a","location":"-33.4375,-70.625"},{"id":"b","location":"-33.425,-70.6375"},{"id":"c","location":"-33.5125,-70.5125"}]"#,
    "id,geom\n1,SRID=4326;POINT(-70.625 -33.4375)\n2,SRID=4326;POINT(-70.6375 -33.425)\n3,SRID=4326;POINT(-70.5125 -33.5125)\n",
    "id,geometry\n1,POINT Z (-70.625 -33.4375 520)\n2,POINT Z (-70.6375 -33.425 1)\n3,POINT Z (-70.5125 -33.5125 2)\n",
    KML,
    r#"<?xml version="1.0"?><gpx xmlns="urn:g"><wpt lat="-33.4375" lon="-70.625"><name>a</name></wpt><wpt lon="-70.6375" lat="-33.425"/>
       <wpt lat="-33.5125" lon="-70.5125"><ele>5</ele></wpt><trk><trkseg><trkpt lat="1" lon="2"/></trkseg></trk></gpx>"#,
    MERCATOR,
];

pub(crate) const KML: &str = r#"<kml xmlns="urn:k"><Folder><name>f</name>
    <Placemark><name><![CDATA[a & b]]></name><Point><coordinates> -70.625,-33.4375,9 </coordinates></Point>
      <ExtendedData><Data name="battery"><value>7</value></Data></ExtendedData></Placemark>
    <Placemark><name>fence</name><LineString><coordinates>1,2 3,4</coordinates></LineString></Placemark>
    <Placemark><name>c</name><MultiGeometry><Point><coordinates>-70.6375,-33.425</coordinates></Point></MultiGeometry></Placemark>
    </Folder><Placemark><name>d</name><Point><coordinates>-70.5125, -33.5125</coordinates></Point></Placemark></kml>"#;

const MERCATOR: &str = r#"{"crs":{"properties":{"name":"urn:ogc:def:crs:EPSG::3857"}},"features":[{"geometry":{"type":"MultiPoint","coordinates":@}}]}"#;

/// Each has the links a to b at 5 and b to c at 2, in both directions.
pub(crate) const AS_LINKS: [&str; 8] = [
    "a,b,{'weight': 5}\nb,c,{'weight': 2}\n",
    "a b {'weight': 5}\nb a {'weight': 5.0, 'kind': 'it\\'s'}\nb c {'weight': np.float64(2.0)}\nc b {'weight': 2}\n",
    "[('a', 'b', {'weight': 5}), ('b', 'a', {'weight': 5}), ('b', 'c', {'weight': 2}), ('c', 'b', {'weight': 2})]",
    r#"{"directed":false,"nodes":[{"id":"a"},{"id":"b"},{"id":"c"}],"links":[{"source":0,"target":1,"weight":5},{"source":2,"target":1,"weight":2}]}"#,
    r#"<graphml><key id="w" for="edge" attr.name="weight"><default>2</default></key><graph edgedefault="directed"><node id="a"/><node id="b"/><node id="c"/>
       <edge source="b" target="a" directed="false"><data key="w">5</data></edge><edge source="b" target="c"/><edge source="c" target="b"/></graph></graphml>"#,
    "0,a,b,5\n1,b,a,5\n2,b,c,2\n3,c,b,2\n",
    "from,to,cost\na,\u{e9},5\ne\u{301},a,5\n\u{e9},c,2\nc,e\u{301},2\n",
    "'numberNodes' = 3; 'linkCosts' = [| 0,5,0 | 5,0,2 | 0,2,0 |];",
];

/// Each has a loss of 80 dB from the first node to the second, and of 90 dB back.
pub(crate) const IN_DECIBELS: [&str; 4] = [
    "gain\t0\t1\t-80.00\ngain\t1\t0\t-90.00\nnoise\t0\t-105\t4\n",
    "src,dst,power,rssi\na,b,7,-73\nb,a,-3,-93\n",
    "src,dst,tx_power_mw,RSSI (dBm),loss (%)\na,b,10,-70,2\nb,a,1,-90,0\n",
    "from,to,cost,gain_db,rssi\na,b,1,-80,-1\nb,a,1,-90,-1\n",
];

#[test]
fn each_form_of_the_plane_gives_the_same_points() {
    for file in IN_THE_PLANE {
        let Positions::Planar(mut at) = positions(&read(file)) else { panic!("{file}") };
        at.sort_by(|a, b| a[0].total_cmp(&b[0]));
        assert_eq!(at, PLANE, "{file}");
    }
}

#[test]
fn each_form_of_the_earth_gives_the_same_places() {
    let project = |[lon, lat]: [f64; 2]| {
        [lon.to_radians(), lat.to_radians().tan().asinh()].map(|it| it * 6_378_137.0)
    };
    let projected = format!("{:?}", EARTH.map(project));
    ON_THE_EARTH.into_iter().for_each(|file| assert_on_earth(&read(file.replace('@', &projected))));
    let rows: String = EARTH.map(project).map(|[x, y]| format!("{x},{y}\n")).concat();
    assert_on_earth(&read(format!("x (EPSG:3857),y (EPSG:3857)\n{rows}")));

    let reading = read(KML);
    assert_eq!(
        (ids(&reading.network), reading.network.batteries().unwrap()[0]),
        (vec!["a & b", "c", "d"], Some(7.0))
    );
    assert_noted(&reading, "skipped 1 placemark");
    assert_noted(&read(ON_THE_EARTH[10]), "looks like degrees");
    assert!(matches!(
        positions(&read_with(ON_THE_EARTH[10], &columns("x=lon,y=lat"))),
        Positions::Planar(_)
    ));
}

#[test]
fn each_form_of_a_graph_gives_the_same_links() {
    const NONE: f64 = f64::INFINITY;
    for file in AS_LINKS {
        assert_eq!(costs(read(file)), [0.0, 5.0, NONE, 5.0, 0.0, 2.0, NONE, 2.0, 0.0], "{file}");
    }
    assert_eq!(
        costs(read("0,1,2,3\n0,5,9,1\n5,0,2,1\n8,2,0,1\n1,1,1,0\n"))[..4],
        [0.0, 5.0, 9.0, 1.0]
    );
    assert_eq!(
        read(AS_LINKS[7].to_owned() + "'initialNode' = 3;").network.default_source(),
        Node::new(2)
    );
}

fn losses(file: &str, options: ReadOptions) -> Vec<f64> {
    let costs = costs(read_with(file, &options.with_sensitivity(-100.0)));
    costs[1..3].iter().map(|cost| 100.0 + (1e7 * cost.log10()).round() / 1e6).collect()
}

#[test]
fn each_form_of_measurement_gives_the_same_losses() {
    for file in IN_DECIBELS {
        assert_eq!(losses(file, ReadOptions::default()), [80.0, 90.0], "{file}");
    }
    let trace = "{\"node_count\": 2}\ndatetime,src,dst,channel,mean_rssi,pdr\nt,0,1,11,-75,1\nt,0,1,12,-66,1\nt,0,1,13,-78,1\n\
                 t,0,1,14,,0\nt,,1,11,-3,1\nt,1,0,11,-85,1\n";
    let measured = ReadOptions::default().with_measured_at(5.0).with_min_pdr(0.0);
    for (rule, loss) in [
        (Repeats::Median, 80.0),
        (Repeats::Mean, 78.0),
        (Repeats::Worst, 83.0),
        (Repeats::Best, 71.0),
    ] {
        assert_eq!(losses(trace, measured.clone().with_repeats(rule)), [loss, 90.0]);
    }
    assert_refused_with(trace, &measured.clone().with_sensitivity(-95.0), "option `repeats");
    assert_refused_with(
        trace,
        &ReadOptions::default().with_sensitivity(-95.0),
        "option `measured_at` must give",
    );
    assert_refused_with(
        IN_DECIBELS[1],
        &measured.with_sensitivity(-95.0),
        "both power and option `measured_at`",
    );
}

#[test]
fn what_is_not_read_is_refused_by_name() {
    for (file, name) in [
        (&b"nodes:\n  - id: a\n    x: 1\n    y: 2\n"[..], "YAML"),
        (b"0.0 1 2 5.0 3 4\n0.0 7 8 2.5 9 9 4.0 1 1\n", "a mobility trace"),
        (b"time,node,x,y\n0,a,1,2\n0,b,3,4\n1,a,1,3\n1,b,3,5\n", "a mobility trace"),
        (b"33D32945 STP File\nSECTION Graph\nE 1 2 3\nE 2 3 4\nEND\n", "SteinLib"),
        (
            b"%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 5.5\n2 3 1.5\n",
            "Matrix Market",
        ),
        (b"\0\0\x27\x0a\0\0\0\0", "shapefile"),
        (b"%PDF-1.7\n1 0 obj\n", "a PDF"),
        (b"<gexf><graph/></gexf>", "GEXF"),
        (b"<gpx><trk/></gpx>", "no waypoints"),
        (b"[[1. 2.]\n ...\n [3. 4.]]", "line 2: bad Python value: NumPy left rows out"),
        (b"[(1, 2),\n (3, 4 5)]", "line 2: bad Python value: a comma is missing"),
        (b"$node_($i) set X_ [expr $i*5]\n", "as it runs"),
    ] {
        assert_refused(file, name);
    }
}

#[test]
fn xml_text_is_unescaped_and_broken_xml_is_refused_at_its_line() {
    let waypoint = |name: &str| format!("<g:wpt lat='1' lon='&#50;'><name>{name}</name></g:wpt>\n");
    let names = ["a &amp; b", "<![CDATA[<c>]]>d", "e<!-- f -->&#x67;"].map(waypoint).concat();
    assert_eq!(ids(&read(format!("<gpx>\n{names}</gpx>")).network), ["a & b", "<c>d", "eg"]);
    for (end, refusal) in [
        ("", "line 5: bad XML: it is cut short"),
        ("</wpt></gpx>", "line 5: bad XML"),
        ("<a b='1' b='2'/></gpx>", "line 5: bad XML"),
        ("<a>&nbsp;</a></gpx>", "line 5: bad XML"),
        ("</gpx>\n<gpx/>", "line 6: bad XML: it has a second root"),
        ("</gpx>1,2", "line 5: bad XML: it has text outside"),
        ("<description><wpt/><description></description></gpx>", "line 5: bad XML"),
    ] {
        assert_refused(format!("<gpx>\n{names}{end}"), refusal);
    }
}

#[test]
fn xml_is_held_to_its_limits_and_no_entity_is_expanded() {
    let entity = "<?xml version=\"1.0\"?>\n<!DOCTYPE gpx [<!ENTITY e SYSTEM \"secret.txt\">]><gpx><wpt lat=\"1\" lon=\"2\"><name>&e;</name></wpt></gpx>";
    assert_refused(entity, "line 2: XML with a DOCTYPE is not read");
    assert_refused(
        format!("<kml>{}</kml>", "<a>".repeat(1_000_000)),
        "nested past the limit of 64",
    );
    assert_refused("(".to_owned() + &"1,(".repeat(1_000_000) + ")", "nested past the limit of 64");
    assert_refused("\n<gpx>\n<wpt lat=\"1\" lon=\"east\"/></gpx>", "line 3: lon is \"east\"");
    let latin = b"<?xml version='1.0' encoding='ISO-8859-2'?><gpx><wpt lat='1' lon='2'><name>\xb3</name></wpt></gpx>";
    assert_refused(latin, "line 1: this is not valid UTF-8");
    let named = ReadOptions::default().with_encoding("ISO-8859-2".to_owned());
    assert_eq!(ids(&read_with(latin, &named).network), ["\u{142}"]);
}
