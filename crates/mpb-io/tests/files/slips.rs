//! What a finished network can hardly mean.

use crate::*;
use mpb_core::{Layout, generate};

const HARBOUR: &str = "name,lat,lon\nquay,-33.44,-70.62\ncrane,-33.42,-70.64\ngate,-33.51,-70.51\n\
                       tower,-33.47,-70.58\nshed,-33.45,-70.55\n";

#[test]
fn a_stray_is_refused_with_the_slip_that_explains_it() {
    for (position, cause) in [
        ("-70.6,-33.46", "swapped"),
        ("-33.46,70.6", "another sign"),
        ("33.46,-70.6", "another sign"),
        ("33.46,70.6", "another sign"),
        ("-33.46,0", "may be one that is missing"),
        ("48.1,11.5", "check its position"),
    ] {
        let file = format!("{HARBOUR}lost,{position}\n");
        assert_refused(&file, "node \"lost\"");
        assert_eq!(assert_slip(file, &plain(), cause).network.node_count(), 6);
    }
    assert_refused("name,lat,lon\na,46.8,7.2\nb,46.81,7.21\nc,7.22,46.8\n", "node \"c\"");
    let grid = "id,x,y\na,345010,6300020\nb,345400,6300900\nc,345900,6300100\nd,6300500,345500\n";
    assert_no_note(&read(grid));
    assert_slip(grid, &radio("sx1262"), "swapped");
}

#[test]
fn degrees_in_x_and_y_are_refused() {
    let file = "x,y\n8.5417,47.3769\n8.5511,47.3902\n8.5302,47.3811\n";
    assert_slip(file, &plain(), "look like degrees");
    assert!(matches!(positions(&read_with(file, &columns("x=x,y=y"))), Positions::Planar(_)));
}

#[test]
fn sites_within_a_metre_are_refused_under_path_loss() {
    let lora = radio("sx1262");
    for file in [
        "name,geometry\na,POINT (0.06 51.5)\nb,POINT (0.07 51.5)\n",
        "x,y\n8.54,47.37\n8.55,47.39\n8.53,47.38\n",
        "x,y,z\n0,0,0\n0.4,0.9,0.1\n",
    ] {
        read(file);
        assert_slip(file, &lora, "span less than a metre");
    }
    for file in ["x_km,y_km\n0,0\n0.4,0.9\n", "x,y,z\n0,0,0\n0.4,0.9,3\n", "x,y\n0,0\n"] {
        read_with(file, &lora);
    }
}

#[test]
fn two_columns_that_disagree_are_refused() {
    let file = |x| format!("geom,X,Y\nPOINT (10 20),10,20\nPOINT (50.0001 5),{x},5\n");
    assert_no_note(&read(file(50)));
    assert_slip(file(44), &plain(), "line 3: geom disagrees");
    let record = |lon| {
        format!(r#"{{"lat":5,"lon":{lon},"at":{{"type":"Point","coordinates":[{lon}.5,5]}}}}"#)
    };
    assert_slip(format!("[{},{}]", record(7), record(8)), &plain(), "disagrees");
}

#[test]
fn a_matrix_of_losses_and_a_graph_with_no_costs_are_refused() {
    assert_slip("loss_db,a,b\na,,130\nb,128,\n", &plain(), "speaks of losses");
    assert_slip("Path loss\n,a,b\na,,130\nb,128,\n", &plain(), "speaks of losses");
    assert_slip("4 4\n0 1\n0 2\n1 3\n2 3\n", &plain(), "a graph with no costs");
}

#[test]
fn radios_on_other_bands_or_modes_are_refused_and_a_chip_keeps_the_common_mode() {
    let file = |own| format!("id,x,y,radio\na,0,0,\nb,90,0,{own}\n");
    let lora = radio("sx1262:LongFast");
    assert_slip(file("cc2420"), &lora, "2440 MHz");
    assert_slip(file("sx1276:SF12"), &lora, "SF12");
    let network = read_with(file("SX1276"), &lora).network;
    assert_eq!(network.equipment(Node::new(1)).sensitivity, Some(-131.5));
}

#[test]
fn wide_or_clustered_networks_are_not_suspect() {
    assert_no_note(&read(format!("{HARBOUR}hill,-33.0,-71.0\n")));
    assert_no_note(&read(
        "name,lat,lon\na,-17,179.9\nb,-17.1,179.8\nc,-17.2,179.95\nd,-17,-179.9\n",
    ));
    assert_no_note(&read("x,y\n0,0\n20,0\n20.5,0.25\n20.25,0.5\n20.5,0.5\n"));
    for layout in [Layout::Uniform, Layout::Clustered, Layout::Lattice] {
        for (nodes, seed) in (2..40).chain([100, 1000]).flat_map(|n| (0..20).map(move |s| (n, s))) {
            let mut file = Vec::new();
            let network = generate(layout, nodes, 5.0, seed).unwrap();
            mpb_io::write_positions(&mut file, &network).unwrap();
            assert_no_note(&read(file));
        }
    }
}

#[test]
fn a_blurred_zero_is_no_fix() {
    let skipping = with(|options| options.skip_unplaced = true);
    for position in ["0.0032768,0.0032768", "0.2097152,0.2097152", "-0.0004,0.0001"] {
        let file = format!("{HARBOUR}cold,{position}\n");
        assert_refused(&file, "line 7: node \"cold\" is at or near 0, 0");
        assert_eq!(read_with(&file, &skipping).network.node_count(), 5);
    }
    assert_slip(format!("{HARBOUR}buoy,0,0\n"), &plain(), "node \"buoy\"");
}

#[test]
fn shared_positions_matter_only_under_path_loss() {
    let file = format!("{HARBOUR}copy,-33.42,-70.64\n");
    assert_no_note(&read(&file));
    assert_slip(&file, &radio("sx1262"), "\"copy\" is exactly where \"crane\"");
    read_with("name,lat,lon,alt\nroof,46,7,30\ncellar,46,7,0\n", &radio("sx1262"));
}

#[test]
fn ids_that_nearly_match_are_refused() {
    for twin in ["mast1.", "mast1;", "ｍａｓｔ１", "Mast1:"] {
        let file = format!("from,to,cost\nmast1,b,1\nb,mast1,1\nb,{twin},2\n");
        assert_slip(file, &plain(), &format!("\"mast1\" and \"{twin}\""));
    }
    assert_slip("from,to,cost\n07,a,1\na,7,1\n", &plain(), "likely one node");
    assert_slip("from,to,cost\nold mill,a,1\na,old  mill,1\n", &plain(), "likely one node");
    assert_slip("from,to,cost\n255,a,1\na,!000000ff,1\n", &plain(), "likely one node");
    assert_no_note(&read("id,x,y\nA+,0,0\nA,1,0\na,2,0\nBé,3,1\n"));
}
