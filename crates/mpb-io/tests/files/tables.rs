use crate::*;
use mpb_core::{Cap, Node, Positions};
use mpb_io::{Decimal, ReadOptions, parse_network};

const CLEAN: &str = "id,x,y\n1,1.5,-2\n2,3,4.25\n3,1200.5,0\n";

fn clean_positions() -> Positions {
    Positions::Planar(vec![[1.5, -2.0], [3.0, 4.25], [1200.5, 0.0]])
}

#[test]
fn ordinary_variations_read_as_the_clean_file() {
    let body = CLEAN.strip_prefix("id,x,y\n").unwrap();
    let mut files: Vec<String> = [
        "y,battery,x,id\n-2,9,1.5,1\n4.25,9,3,2\n0,9,1200.5,3",
        "1;1,5;-2\n2;3;4,25\n3;1.200,5;0\n",
        "1 1,5 -2\n2 3 4,25\n3 1200,5 0\n",
        "1,5 -2\n3 4,25\n1200,5 0\n",
        "id;x;y\n1;1,5;−2\n2;3;4,25\n3;1 200,5;0\n",
        "id,x,y\n1,\"1,5\",-2\n2,3,\"4,25\"\n3,\"1200,5\",0\n",
        "id,x,y\n1,1.5,-2\n2,3,4.25\n3,\"1,200.5\",0\n",
        "id, note, x, y\n1, \"a, \"\"b\"\"\nc\", 1.5, -2\n2,, 3, 4.25\n3, 5\" pole, 1200.5, 0\n",
        "# survey\n# id x y\n  1   1.5\t-2 # gate\n\n% more\n2 3 4.25\n3 1.2005e3 0\n",
        "# x y coordinates\n1 1.5 -2\n2 3 4.25\n3 1200.5 0\n",
        "x and y of 3 motes\nid x y\n1 1.5 -2\n2 3 4.25\n3 1200.5 0\n",
        "x,y,2023,2024\n1.5,-2,0,0\n3,4.25,0,0\n1200.5,0,0,0\n",
        "3\n1.5 -2\n3 4.25\n1200.5 0\n",
        "Sensor field survey\n1 1.5 -2\n2 3 4.25\n3 1200.5 0\n",
        "id x (m) y (m)\n1 1.5 -2\n2 3 4.25\n3 1200.5 0\n",
        "\"x\" \"y\"\n\"1\" 1.5 -2\n\"2\" 3 4.25\n\"3\" 1200.5 0\n",
        "| id | x | y |\n|---|--:|---|\n| 1 | 1.5 | -2 |\n| 2 | 3 | 4.25 |\n| 3 | 1200.5 | 0 |\n",
        "id,x,y,z,accel_z\n1,1.5,-2,,9\n2,3,4.25,,9\n3,1200.5,0,,9\n",
    ]
    .map(String::from)
    .into();
    files
        .extend([";", "\t", " ", "|", ", ", "\t\t"].map(|delimiter| CLEAN.replace(',', delimiter)));
    files.extend(["\r\n", "\r", ",\n", "\n,,\n", " \n \n"].map(|end| CLEAN.replace('\n', end)));
    let headers = [
        "",
        "ID,X,Y",
        "moteid,x_location,y_location",
        "Node ID,Easting (m),Northing (m)",
        "name,posX,posY",
        "#,x,y",
        "#id,x,y",
        ",0,1",
        "V1,V2,V3",
        "sep=,\nid,x,y",
        "Site plan, May\nExported,2024\n\nid,x,y",
        "id,x,y\n,m,m",
        "id,x,y\n-,m,-",
        "Node,Position,\nid,x,y",
    ];
    files.extend(headers.map(|header| format!("{header}\n{body}")));
    files.extend([format!("\u{feff}{CLEAN}"), format!("```csv\n{CLEAN}```\n")]);
    for file in files {
        let reading = read(&file);
        assert_eq!(positions(&reading), clean_positions(), "{file:?}");
        assert_eq!(ids(&reading.network), ["1", "2", "3"], "{file:?}");
    }
}

#[test]
fn text_is_utf8_or_what_its_mark_says_and_may_be_gzipped() {
    let text = "name,x,y\nZürich Höngg,0,0\nGenève,1,1\n";
    let marked = format!("\u{feff}{text}");
    let (head, tail) = text.as_bytes().split_at(11);
    let files = [
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        gzip(marked.as_bytes()),
        [gzip(head), gzip(tail)].concat(),
    ];
    for file in files {
        assert_eq!(ids(&read(file).network), ["Zürich Höngg", "Genève"]);
    }
}

#[test]
fn another_encoding_is_read_only_when_it_is_named() {
    let file = b"id,x,y\r\na,0,0\r\n\xb51,1,1\r\n";
    let refusal = "line 3: this is not valid UTF-8; name its encoding, most likely with option \
                   `encoding";
    assert_refused(file, refusal);
    assert_refused(gzip(file), refusal);
    for (encoding, id) in [("windows-1252", "µ1"), ("latin-2", "ľ1")] {
        let options = ReadOptions::default().with_encoding(encoding.to_owned());
        assert_eq!(ids(&read_with(file, &options).network), ["a", id]);
        assert_eq!(ids(&read_with(gzip(file), &options).network), ["a", id]);
    }
    let unmarked: Vec<u8> = "id,x,y\né,0,0\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_refused(&unmarked, "UTF-16 with no byte-order mark");
    let options = ReadOptions::default().with_encoding("utf-16le".to_owned());
    assert_eq!(ids(&read_with(unmarked, &options).network), ["é"]);
}

#[test]
fn a_first_column_is_ids_only_when_it_counts_up_or_is_text() {
    assert_eq!(ids(&read("i,x,y\n7,0,0\n8,1,5\n").network), ["7", "8"]);
    assert_eq!(ids(&read("7 0 0\n8 1 5\n").network), ["7", "8"]);
    assert_eq!(ids(&read("node a\t0\t0\nnode 2\t1\t5\n").network), ["node a", "node 2"]);
    assert_eq!(ids(&read("#1,0,0\n#2,1,5\n").network), ["#1", "#2"]);
    assert_eq!(positions(&read("1 5\n2 7\n")), Positions::Planar(vec![[1.0, 5.0], [2.0, 7.0]]));
    let spatial = Positions::Spatial(vec![[0.5, 1.0, 2.0], [3.0, 4.0, 5.0]]);
    assert_eq!(positions(&read("0.5 1 2\n3 4 5\n")), spatial);
    assert_eq!(positions(&read("10 0.5 1 2\n20 3 4 5\n")), spatial);
}

#[test]
fn a_guessed_id_column_with_a_gap_or_repeat_gives_way_with_a_note() {
    for file in ["mac,x,y\na,0,0\n,1,1\n", "name,x,y\na,0,0\na,1,1\n", "a 0 0\na 1 1\n"] {
        let reading = read(file);
        assert_eq!(ids(&reading.network), ["1", "2"]);
        assert!(reading.notes[0].to_string().contains("row numbers"), "{:?}", reading.notes);
    }
}

#[test]
fn the_choice_between_id_columns_does_not_depend_on_their_order() {
    for file in ["device_id,eui_id,x,y\n7,e,0,0\n", "y,x,eui_id,device_id\n0,0,e,7\n"] {
        assert_eq!(ids(&read(file).network), ["7"]);
    }
}

#[test]
fn latitude_and_longitude_become_metres_and_altitude_is_ignored() {
    let reading = read("gateway_lat,LNG,altitude\n0,0,NA\n0,1,400\n");
    // A degree of the WGS84 equator.
    assert!((crate::costs(reading)[1].sqrt() - 111_319.490_793).abs() < 1e-5);
}

#[test]
fn a_column_caps_each_node() {
    let caps = |file: &str| [0, 1].map(|at| read(file).network.cap(Node::new(at)));
    assert_eq!(caps("x,y,Max Power\n0,0,4\n1,1,\n"), [Some(Cap::Power(4.0)), None]);
    assert_eq!(caps("lat,lon,max_range_km\n0,0,NA\n1,1,2\n"), [None, Some(Cap::Range(2000.0))]);
    assert_ignored(&read("x,y,range\n0,0,4\n"), "range");
}

#[test]
fn whatever_is_skipped_is_reported() {
    assert!(read(format!("Survey\n{CLEAN}")).notes[0].to_string().contains("line 1 (\"Survey\")"));
    assert!(read(format!("{CLEAN}#4,5,6\n")).summary.contains("1 comment line"));
    assert_eq!(ids(&read("id,x,y\na,0,0\n# b,1,0\n").network), ["a"]);
    let doubtful = "id,x,y\na,0,0\n#2 pump,1,0\n";
    assert_eq!(ids(&assert_slip(doubtful, &plain(), "line 3: \"#2 pump").network), ["a"]);
}

#[test]
fn a_fault_is_named_with_its_line() {
    let cases = [
        ("id,x,y\na,0,0\nb,NaN,1\n", "file, line 3: x is missing"),
        ("id,x,y\na,0,0\n\nb,1,inf\n", "line 4: node \"b\" has a coordinate"),
        ("id,x,y\na,0,0\nb,1\n", "line 3: y is missing"),
        ("id,x,y\na,0,0\na,1,1\n", "line 3: the id \"a\" is used twice"),
        ("id,x,y\na,1,5,2,5\n", "line 2: the row has 5 cells"),
        ("id x y w\na 1 2 3\nb 1 3\n", "line 3: the row has 3 cells"),
        ("x,y,note\n0,0,\"open\n1,1,b\n2,2,\"c\"\n", "line 2: a quote"),
        ("x;y\n1.5;0\n2,5;0\n", "line 3: \"2,5\" has a decimal comma"),
        ("lat,lon\n95,0\n", "line 2: node \"1\" has latitude 95"),
        ("x,y,max_power\n0,0,-1\n", "line 2: max_power \"-1\" is below 0"),
        ("1,oops,2\n2,0,0\n3,1,1\n", "line 1: column 2"),
        ("1 2\n2 0 0\n3 1 1\n", "line 1: column 3 is missing"),
        ("1,5,5\nid,x,y\n2,0,0\n", "line 1: this looks like data"),
        ("id,x,y\na,1,2\nTotal,1,2\n", "line 3: \"Total\" looks like a row of totals"),
        ("x_km,y_m\n1,2\n", "different units"),
        ("id,x,y\n", "no rows"),
        ("id,x,y\na,-,-\nb,1,1\n", "line 2: x is"),
        ("c,b,a,\n4,1,0,a\n2,0,1,b\n0,2,4,c\n", "option `columns"),
        (" \n", "empty"),
        ("PK\x03\x04", "save the table as CSV"),
    ];
    cases.into_iter().for_each(|(file, expected)| assert_refused(file, expected));
}

#[test]
fn an_ambiguous_file_names_the_flag_that_settles_it() {
    let cases: [(&str, &str, ReadOptions); 6] = [
        (
            "x\ty\n1,500\t2\n",
            "option `decimal: comma`",
            with(|options| options.decimal = Some(Decimal::Comma)),
        ),
        ("1 1.5 2\n3 1.5 2\n", "option `columns: id,x,y`", columns("id,x,y")),
        ("tag,a,b\nt,1.5,2\n", "option `columns: x=COLUMN", columns("x=A,y=b")),
        ("x,y,lat,lon\n1.5,2,0,0\n", "option `columns: x=COLUMN", columns("x=x,y=y")),
        ("x,X,y\n0,1.5,2\n", "option `columns: x=1` or x=2", columns("x=2")),
        ("1 9 9 1.5 2\n", "option `columns", columns("id,_,_,x,y")),
    ];
    for (file, flag, options) in cases {
        assert_refused(file, flag);
        let Positions::Planar(at) = positions(&read_with(file, &options)) else { panic!("{file}") };
        assert_eq!(at[0], [1.5, 2.0], "{file}");
    }
    let error = parse_network("file", CLEAN.as_bytes(), &columns("x=east")).unwrap_err();
    assert!(error.to_string().contains("only id, x, y"), "{error}");
}

#[test]
fn input_past_a_limit_is_refused() {
    assert_refused(gzip(&vec![b'0'; 1 << 20]).repeat(40), "unpacks past the limit");
    assert_refused("[".repeat(100_000), "nested past the limit");
    assert_refused("1,".repeat(100_000), "limit of 10000 columns");
    assert_refused("DIMENSION: 4000000000\nEDGE_WEIGHT_SECTION\n1\n", "past the limit");
    assert_refused(&gzip(CLEAN.as_bytes())[..30], "gzip data is damaged");
}

#[test]
fn a_unit_that_does_not_fit_the_network_is_refused() {
    for (header, cause) in [
        ("lat,lon,Max range (miles)", "not in the network's unit"),
        ("x,y,max_range (furlongs)", "not in the network's unit"),
        ("x,y,max_power (mW)", "not in the network's unit"),
        ("x (mi),y (mi),height (ft)", "different units"),
        ("x (deg),y (deg),note", "lon=COLUMN"),
    ] {
        assert_refused(format!("{header}\n1,2,5\n3,4,5\n"), cause);
    }
}

#[test]
fn a_cap_in_microwatts_is_converted() {
    let options = with(|options| options.sensitivity = Some(-90.0));
    let network = read_with("from,to,gain_db,max_power (uW)\na,b,-60,5\n", &options).network;
    assert_eq!(network.cap(Node::new(0)), Some(mpb_core::Cap::Power(0.005)));
}

#[test]
fn a_blank_diagonal_or_row_takes_no_node_from_a_matrix() {
    const NO: f64 = f64::INFINITY;
    let off_diagonal = |file: &str| {
        let all = costs(read(file));
        assert_eq!(all.len(), 9, "{file}");
        [1, 2, 3, 5, 6, 7].map(|at| all[at])
    };
    for file in [
        ",4,9\n4,,3\n9,3,\n",
        "Costs of 2025\n,4,9\n4,,3\n9,3,\n",
        "\t4\t9\n4\t\t3\n9\t3\t\n",
        ",4,9,\n4,,3,\n9,3,,\n",
        "- 4 9\n4 - 3\n9 3 -\n",
        "NA,4,9\n4,NA,3\n9,3,NA\n",
        ",101,205,307\n101,,4,9\n205,4,,3\n307,9,3,\n",
        ",1,2,3\n1,,4,9\n2,4,,3\n3,9,3,\n",
    ] {
        assert_eq!(off_diagonal(file), [4.0, 9.0, 4.0, 3.0, 9.0, 3.0], "{file}");
    }
    assert_eq!(off_diagonal(",4,9\n,,\n8,3,\n"), [4.0, 9.0, NO, NO, 8.0, 3.0]);
    assert_eq!(off_diagonal("Costs\n, 4, 9\n \n, ,\"\"\n8, 3,\n"), [4.0, 9.0, NO, NO, 8.0, 3.0]);
    assert_eq!(off_diagonal("a,b,c\n,4,9\n5,,3\n,,\n"), [4.0, 9.0, 5.0, 3.0, NO, NO]);
    assert_eq!(read("0,4,9,7\n5,0,2,1\n9,2,0,4\n,,,\n").network.node_count(), 4);
}

#[test]
fn an_id_with_decimal_zeros_is_its_whole_number() {
    let sites = read("id,x,y\n1.000,0,0\n3.000,1,0\n").network;
    assert_eq!(sites.find("3"), Some(Node::new(1)));
    let links = read("from,to,cost\n1,2.0,3\n2,3.000,1\n3.0,1.00,2\n").network;
    assert_eq!(links.node_count(), 3);
    assert_eq!(links.find("3"), Some(Node::new(2)));
}
