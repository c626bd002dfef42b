//! The `relay` column.

use crate::*;
use mpb_io::Reading;

fn never_relaying(reading: &Reading) -> Vec<&str> {
    let network = &reading.network;
    let nodes = network.nodes();
    nodes.filter(|&node| network.never_relays(node)).map(|node| network.id(node)).collect()
}

#[test]
fn never_bars_a_site_or_the_sender_of_a_link() {
    let sites = read("id;x;y;Relay\na;0;0;\nb;1;0; NEVER \nc;2;0;yes\nd;3;0;no\n");
    assert_eq!(never_relaying(&sites), ["b", "d"]);
    let links = read("from,to,cost,relay\na,b,1,\nb,a,1,never\nb,c,1,\n");
    assert_eq!(never_relaying(&links), ["b"]);
    let records =
        read(r#"[{"id": "a", "x": 0, "y": 0}, {"id": "b", "x": 1, "y": 0, "relay": "never"}]"#);
    assert_eq!(never_relaying(&records), ["b"]);
}

#[test]
fn no_bars_a_node_from_relaying_and_so_does_a_mute_role() {
    for (name, [may, never]) in [
        ("relay", ["1", "0"]),
        ("Relay", ["yes", "No"]),
        ("can_relay", ["TRUE", "FALSE"]),
        ("role", ["ROUTER", "CLIENT_MUTE"]),
        ("Device Role", ["Coordinator", "End device"]),
    ] {
        let file = format!("id,x,y,{name}\na,0,0,{may}\nb,1,0,{never}\n");
        assert_eq!(never_relaying(&read(&file)), ["b"], "{name}");
        let ignoring = plain().with_ignore(vec![name.to_owned()]);
        assert!(never_relaying(&read_with(&file, &ignoring)).is_empty());
    }
    let barred = "id,x,y,relay\na,0,0,\nb,1,0,never\n";
    assert!(never_relaying(&read_with(barred, &columns("relay="))).is_empty());
    let unknown = "id,x,y,role\na,0,0,gateway\nb,1,0,weather station\n";
    assert_ignored(&read(unknown), "role");
    assert_refused_with(unknown, &radio("sx1262"), "line 3: role \"weather station\"");
}

#[test]
fn a_word_that_is_not_understood_is_refused_at_its_line() {
    assert_refused("id,x,y,relay\na,0,0,never\nb,1,0,nevr\n", "line 3");
    assert_refused("from,to,cost,relay\na,b,1,never\na,c,1,yes\n", "another relay setting");
}

#[test]
fn a_node_or_an_id_column_may_still_be_called_relay() {
    assert_eq!(ids(&read("relay,0,0\nbarn,1,0\n").network), ["relay", "barn"]);
    assert_eq!(ids(&read("relay_id,x,y\na,0,0\nb,1,0\n").network), ["a", "b"]);
}
