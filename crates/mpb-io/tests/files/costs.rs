use crate::{assert_refused, columns, costs, ids, positions, read, read_with, with};
use mpb_core::{Cap, Node, Positions, PowerUnit};
use mpb_io::{Format, Zeros};

const NONE: f64 = f64::INFINITY;

#[test]
fn every_form_of_link_costs_gives_the_same_network() {
    let files = [
        "from,to,cost\na,b,5\nb,a,6\nb,c,2.5\nc,b,1\nc,a,7\n",
        "Weight;Target;Source\n5;b;a\n6;a;b\n2,5;c;b\n1;b;c\n7;a;c\ninf;c;a\n",
        "a b 5\nb a 6\nb c 2.5\nc b 1\nc a 7\n",
        ",a,b,c\na,0,5,\nb,6,0,2.5\nc,7,1,0\n",
        "c b a\na - 5 -\nb 2.5 - 6\nc - 1 7\n",
        "node,1,2,3\n1,0,5,inf\n2,6,0,2.5\n3,7,1,0\n",
        "% CSPLib 048\nnumberNodes = 3;\nlinkCosts = [| 0,5,0, | 6,0,2.5 /* | */ | 7,1,0 |];",
        "linkCosts = array2d(1..3, 1..3, [0,5,0,6,0,2.5,7,1,0]);",
        "DIMENSION: 3\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n99 5 inf 6\n99 2.5 7 1 99",
    ];
    for file in files {
        assert_eq!(costs(read(file)), [0.0, 5.0, NONE, 6.0, 0.0, 2.5, 7.0, 1.0, 0.0], "{file}");
    }
}

#[test]
fn the_source_is_the_one_that_the_file_names_or_the_first_sender() {
    let source = |file| {
        let network = read(file).network;
        network.id(network.default_source()).to_owned()
    };
    assert_eq!(source("to,from,cost\n1,9,1\n9,1,1\n"), "9");
    assert_eq!(source("initialNode=2;linkCosts=[|0,1|1,0|];"), "2");
    assert_eq!(source("NODE_COORD_SECTION\n1 0 0\n2 1 1\nDEPOT_SECTION\n2\n-1\nEOF"), "2");
}

#[test]
fn decibels_become_the_milliwatts_that_just_reach_the_sensitivity() {
    let options = with(|options| options.sensitivity = Some(-90.0));
    for file in ["from,to,gain_db\na,b,-100\nb,a,-80\n", "tx,rx,Path Loss (dB)\na,b,100\nb,a,80\n"]
    {
        let reading = read_with(file, &options);
        assert_eq!(reading.network.unit(), PowerUnit::Milliwatt);
        assert_eq!(costs(reading), [0.0, 10.0, 0.1, 0.0]);
        assert_refused(file, "option `sensitivity`");
    }
    let capped = read_with("from,to,loss,max_power_dbm\na,b,100,20\n", &options);
    assert_eq!(capped.network.cap(Node::new(0)), Some(Cap::Power(100.0)));
}

#[test]
fn one_way_links_get_a_note_and_can_be_made_two_way() {
    let file = "from,to,cost\na,b,1\nc,b,2\n";
    assert!(read(file).notes[0].to_string().contains("option `undirected`"));
    let both = read_with(file, &with(|options| options.undirected = true));
    assert_eq!(costs(both), [0.0, 1.0, NONE, 1.0, 0.0, 2.0, NONE, 2.0, 0.0]);
}

#[test]
fn numbered_links_with_no_header_need_a_flag() {
    let file = "1 2 5\n2 1 5\n2 3 1\n";
    assert_refused(file, "option `format: links`");
    for options in [with(|options| options.format = Some(Format::Links)), columns("from,to,cost")] {
        assert_eq!(costs(read_with(file, &options))[1], 5.0);
    }
}

#[test]
fn a_bare_matrix_is_told_from_positions_or_asked_about() {
    assert_eq!(costs(read("0 1 4\n1 0 2\n4 2 0\n"))[2], 4.0);
    assert_eq!(ids(&read("p,q,r\n0,1,4\n1,0,2\n4,2,0\n").network), ["p", "q", "r"]);
    assert!(read("0 0 0\n1 0 5\n2 3 0\n").network.positions().is_some());
    assert_refused("0 1 2\n1 0 1\n2 1 0\n", "option `format: matrix`");
}

#[test]
fn a_zero_in_a_matrix_is_free_between_twins_and_otherwise_asked_about() {
    assert_eq!(costs(read("0 0 4\n0 0 4\n4 4 0\n"))[1], 0.0);
    let file = "0 0 4\n0 0 3\n4 3 0\n";
    assert_refused(file, "option `zeros");
    for (zeros, cost) in [(Zeros::Free, 0.0), (Zeros::Missing, NONE)] {
        assert_eq!(costs(read_with(file, &with(|options| options.zeros = Some(zeros))))[1], cost);
    }
}

#[test]
fn every_tsplib_triangle_gives_the_same_matrix() {
    let triangles = [
        ("UPPER_ROW", "1 2 3 4 5 6"),
        ("LOWER_COL", "1 2 3 4 5 6"),
        ("LOWER_ROW", "1 2 4 3 5 6"),
        ("UPPER_COL", "1 2 4 3 5 6"),
        ("UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"),
    ];
    let expected = [0, 1, 2, 3, 1, 0, 4, 5, 2, 4, 0, 6, 3, 5, 6, 0].map(f64::from);
    for (layout, weights) in triangles {
        let file = format!(
            "DIMENSION : 4\nEDGE_WEIGHT_FORMAT: {layout}\nEDGE_WEIGHT_SECTION\n{weights}\nEOF\n"
        );
        assert_eq!(costs(read(file)), expected, "{layout}");
    }
}

#[test]
fn tsplib_distances_are_unrounded_and_geo_has_minutes() {
    let file = |kind| {
        format!(
            "NAME: a\nEDGE_WEIGHT_TYPE: {kind}\nNODE_COORD_SECTION\n 1 0 0\n 2 10.5 -20.75\nEOF\n"
        )
    };
    assert_eq!(costs(read(file("EUC_2D")))[1], 10.5 * 10.5 + 20.75 * 20.75);
    let expected = vec![[0.0, 0.0], [-21.25, 10.0 + 50.0 / 60.0]];
    assert_eq!(positions(&read(file("GEO"))), Positions::Geographic(expected));
    assert_refused(file("MAN_2D"), "MAN_2D");
}

#[test]
fn a_fault_in_costs_is_named_with_its_line() {
    let cases = [
        ("from,to,cost\na,b,1\nb,a,-1\n", "line 3: the link from \"b\" to \"a\" costs -1"),
        ("from,to,cost\na,b,1\na,b,2\n", "line 3: the link from \"a\" to \"b\" is given twice"),
        ("from,to,cost\na,b,1e999\n", "line 2: cost is \"1e999\", which is too large"),
        ("from,to,cost\na,b,1\n,b,1\n", "line 3: from is missing"),
        ("from,to,score\na,b,-70\n", "option `columns: cost=COLUMN`"),
        (",a,b\na,0,1\nb,-1,0\n", "line 3: the link"),
        ("numberNodes=2;\nlinkCosts=[|\n0,1|\n1|];", "line 4: the row has 1 costs"),
        ("linkCosts=[|\n0,1|\nx,0|];", "line 3: a cost is \"x\""),
        ("initialNode=0;linkCosts=[|0|];", "initialNode is 0"),
        ("DIMENSION: 3\nNODE_COORD_SECTION\n1 0 0\n", "DIMENSION is 3, but the file lists 1 node"),
        ("DIMENSION: 2\nEDGE_WEIGHT_SECTION\n0 1\n-1 0\n", "line 4: the link"),
    ];
    cases.into_iter().for_each(|(file, expected)| assert_refused(file, expected));
}
