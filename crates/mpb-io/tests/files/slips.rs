//! What a finished network can hardly mean.

use crate::*;
use mpb_core::{Layout, generate};

const HARBOUR: &str = "name,lat,lon\nquay,-33.44,-70.62\ncrane,-33.42,-70.64\ngate,-33.51,-70.51\n\
                       tower,-33.47,-70.58\nshed,-33.45,-70.55\n";

#[test]
fn a_stray_is_named_with_the_slip_that_explains_it() {
    for (position, remedy) in [
        ("-70.6,-33.46", "with its latitude and longitude swapped it would be among them"),
        ("-33.46,70.6", "the other sign on its longitude"),
        ("33.46,-70.6", "the other sign on its latitude"),
        ("33.46,70.6", "the other sign on both"),
        ("48.1,11.5", "check its position"),
    ] {
        let reading = read(format!("{HARBOUR}lost,{position}\n"));
        assert_noted(&reading, "node \"lost\" is about");
        assert_noted(&reading, remedy);
        assert_eq!(reading.notes.len(), 1);
    }
    // A degree of latitude is 111 km, and the median is at -33.45.
    assert_noted(&read(format!("{HARBOUR}lost,-23.45,-70.6\n")), "about 111");
    let grid = "id,x,y\na,345010,6300020\nb,345400,6300900\nc,345900,6300100\nd,6300500,345500\n";
    assert_noted(&read(grid), "with its x and y swapped");
}

#[test]
fn several_strays_are_all_named() {
    let reading = read(format!("{HARBOUR}one,-70.6,-33.46\ntwo,52.5,13.4\n"));
    assert_noted(&reading, "\"one\"");
    assert_noted(&reading, "\"two\"");
}

#[test]
fn wide_or_clustered_networks_are_not_suspect() {
    assert_no_note(&read(format!("{HARBOUR}hill,-33.0,-71.0\n")));
    assert_no_note(&read(
        "name,lat,lon\na,-17,179.9\nb,-17.1,179.8\nc,-17.2,179.95\nd,-17,-179.9\n",
    ));
    assert_no_note(&read("x,y\n0,0\n20,0\n20.5,0.25\n20.25,0.5\n20.5,0.5\n"));
    for layout in [Layout::Uniform, Layout::Clustered, Layout::Lattice] {
        for (nodes, seed) in (4..40).chain([100, 1000]).flat_map(|n| (0..20).map(move |s| (n, s))) {
            let mut file = Vec::new();
            let network = generate(layout, nodes, 5.0, seed).unwrap();
            mpb_io::write_positions(&mut file, &network).unwrap();
            let notes = read(file).notes;
            assert!(
                !notes.iter().any(|note| note.to_string().contains("the rest")),
                "{nodes} {seed} {notes:?}"
            );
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
    assert_eq!(read(format!("{HARBOUR}buoy,0.000001,0\n")).network.node_count(), 6);
}

#[test]
fn shared_positions_matter_only_under_path_loss() {
    let file = format!("{HARBOUR}copy,-33.42,-70.64\n");
    assert_no_note(&read(&file));
    let with_radio = with(|options| options.sensitivity = Some(-120.0));
    assert_noted(&read_with(&file, &with_radio), "\"copy\" at \"crane\"");
}

#[test]
fn ids_that_nearly_match_are_named() {
    for twin in ["mast1.", "mast1;", "ｍａｓｔ１", "Mast1:"] {
        let reading = read(format!("from,to,cost\nmast1,b,1\nb,mast1,1\nb,{twin},2\n"));
        assert_noted(&reading, &format!("\"mast1\" and \"{twin}\""));
    }
    assert_no_note(&read("id,x,y\nA+,0,0\nA,1,0\n-,2,0\nBé,3,1\n"));
}

#[test]
fn a_broadcast_address_is_noted_unless_it_also_sends() {
    for address in ["^all", "!ffffffff", "0xFFFF", "FF:FF:FF:FF:FF:FF"] {
        let file = format!("from,to,cost\na,b,1\nb,a,1\na,{address},2\n");
        assert_noted(&read(&file), &format!("\"{address}\" is a broadcast address"));
        assert_no_note(&read(format!("{file}{address},a,2\n")));
    }
}
