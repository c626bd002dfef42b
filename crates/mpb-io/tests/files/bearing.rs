//! A column that bears on the answer is used, or gets a note.

use crate::*;

const NONE: f64 = f64::INFINITY;

fn measured(columns: Option<&str>) -> ReadOptions {
    with(|options| {
        options.sensitivity = Some(-120.0);
        options.measured_at = Some(10.0);
        options.columns = columns.map(str::to_owned);
    })
}

/// Asserts the dBm that each of the links a to b and b to a needs.
#[track_caller]
fn assert_needs(reading: Reading, dbm: [f64; 2]) {
    let costs = costs(reading);
    let needs = [costs[1], costs[2]].map(|cost| (10.0 * cost.log10() * 1e6).round() / 1e6);
    assert_eq!(needs, dbm);
}

#[test]
fn a_signal_below_the_noise_is_weaker_than_its_rssi() {
    let file = "from,to,rssi,SNR (dB)\na,b,-110,-12\nb,a,-110,6.5\n";
    let reading = read_with(file, &measured(None));
    assert_noted(&reading, "in 1 row, SNR (dB) is below 0");
    assert_needs(reading, [12.0, 0.0]);
    assert_needs(read_with(file, &measured(Some("snr="))), [0.0, 0.0]);
    assert_needs(read_with(file.replace("SNR (dB)", "lastSnr"), &measured(None)), [12.0, 0.0]);
    assert_needs(read_with(file.replace("SNR (dB)", "min_snr"), &measured(None)), [0.0, 0.0]);
    let garbled = read_with(file.replace("-12", "ca. -12"), &measured(None));
    assert_noted(&garbled, "where it is no number, from line 2");
}

#[test]
fn a_relayed_packet_is_no_link() {
    for (names, direct, relayed) in [
        ("hopsAway", "0", "1"),
        ("hop_count", "0", "1"),
        ("hops", "1", "2"),
        ("max_hops,hops_used", "3,0", "3,2"),
        ("relayed", "no", "yes"),
        ("hop_start,hop_limit", "3,3", "3,2"),
        ("viaMqtt", "False", "True"),
    ] {
        let file = format!(
            "from,to,rssi,{names}\na,b,-100,{direct}\na,b,-40,{relayed}\nb,a,-40,{relayed}\n"
        );
        let reading = read_with(&file, &measured(None));
        assert_noted(&reading, "took 2 rows as no link, from line 3");
        assert_needs(reading, [-10.0, NONE]);
    }
    assert_noted(&read("from,to,cost,hops\na,b,1,2\n"), "each row is taken as a direct link");
    let file = "from,to,rssi,hops\na,b,-100,0\nb,a,-90,2\n";
    assert_needs(read_with(file, &measured(Some("hops="))), [-10.0, -20.0]);
}

#[test]
fn an_rssi_of_127_is_no_reading() {
    let reading = read_with("from,to,rssi\na,b,127\na,b,-105\nb,a,127\n", &measured(None));
    assert_noted(&reading, "took 2 rows");
    assert_needs(reading, [-5.0, NONE]);
}

#[test]
fn volts_and_percent_are_no_capacities() {
    for name in ["Battery [V]", "battery (%)", "battery_mv", "batteryLevel", "Battery (mV)"] {
        let reading = read(format!("id,x,y,{name}\na,0,0,3.7\nb,1,0,4.1\n"));
        assert!(reading.network.batteries().is_none(), "{name}");
        assert_noted(&reading, "volts and percent are no capacities");
    }
    assert_noted(&read("id,x,y,battery\na,0,0,3.7\nb,1,0,4.1\n"), "looks like volts");
    assert_noted(&read("id,x,y,battery\na,0,0,37\nb,1,0,101\n"), "looks like percent");
    let capacities = read("id,x,y,Battery (Wh)\na,0,0,3.7\nb,1,0,4.1\n");
    assert_no_note(&capacities);
    assert_eq!(capacities.network.batteries().unwrap(), [Some(3.7), Some(4.1)]);
}

#[test]
fn a_sites_own_power_or_legal_limit_gets_a_note() {
    let file = "id,x,y,txPower,max_eirp\na,0,0,7,16\nb,1,0,7,16\n";
    assert_noted(&read(file), "max-power=txPower");
    assert_noted(&read(file), "max_eirp is not used");
    assert_noted(&read(file.replace("txPower", "power_dbm")), "max-power=power_dbm");
}

#[test]
fn a_geometry_that_disagrees_with_the_coordinates_gets_a_note() {
    let file = |x| format!("geom,X,Y\nPOINT (10 20),10,20\nPOINT (50.0001 5),{x},5\n");
    assert_no_note(&read(file(50)));
    assert_noted(&read(file(44)), "geom is not used, and disagrees with the coordinates in 1 row");
    let record = |lon| {
        format!(r#"{{"lat":5,"lon":{lon},"at":{{"type":"Point","coordinates":[{lon}.5,5]}}}}"#)
    };
    assert_noted(&read(format!("[{},{}]", record(7), record(8))), "disagrees");
}

#[test]
fn link_quality_is_no_cost() {
    let net_json = r#"{"metric":"ETX","links":[{"source":"a","target":"b","cost":1.2}]}"#;
    assert_noted(&read(net_json), "ETX is taken as a cost");
    for name in ["LQI", "link_quality", "etx", "snr"] {
        let file = format!("src,dst,{name}\na,b,90\nb,a,80\n");
        assert_refused(&file, "quality does not say what power it needs");
        assert_noted(&read_with(&file, &columns(&format!("cost={name}"))), "is taken as a cost");
    }
}

#[test]
fn a_matrix_that_says_decibels_gets_a_note() {
    assert_noted(&read("loss_db,a,b\na,,130\nb,128,\n"), "loss_db says decibels");
}
