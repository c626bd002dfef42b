//! A column that bears on the answer is used, or the file is refused.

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
    assert_noted(&reading, "plus SNR (dB) in 1 row");
    assert_needs(reading, [12.0, 0.0]);
    assert_needs(read_with(file, &measured(Some("snr="))), [0.0, 0.0]);
    assert_needs(read_with(file.replace("SNR (dB)", "lastSnr"), &measured(None)), [12.0, 0.0]);
    assert_refused_with(file.replace("SNR (dB)", "min_snr"), &measured(None), "ignore: min_snr");
    assert_refused_with(file.replace("-12", "ca. -12"), &measured(None), "line 2: SNR (dB)");
    assert_refused_with(file.replace("-12", "244"), &measured(None), "an SNR is from");
    for unknown in ["-32", "-128", "127", ""] {
        assert_needs(read_with(file.replace("-12", unknown), &measured(None)), [0.0, 0.0]);
    }
    // Meshtastic has added the SNR already on the one chip, and not on the other.
    let on = |name| radio(name).with_sensitivity(-120.0).with_measured_at(10.0);
    assert_needs(read_with(file, &on("sx1276:LongFast")), [0.0, 0.0]);
    assert_needs(read_with(file, &on("sx1262:LongFast")), [12.0, 0.0]);
}

#[test]
fn a_relayed_or_damaged_packet_is_no_link() {
    for (names, direct, relayed) in [
        ("hopsAway", "0", "1"),
        ("hop_count", "0", "1"),
        ("hops", "1", "2"),
        ("hops_away", "0", "-1"),
        ("hop_start,hop_limit", "3,3", "0,2"),
        ("crc", "1", "0"),
        ("crc_error", "false", "true"),
        ("CRC status", "CRC_OK", "CRC_BAD"),
        ("relayed", "no", "yes"),
        ("hop_start,hop_limit", "3,3", "3,2"),
        ("viaMqtt", "False", "True"),
    ] {
        let file = format!(
            "from,to,rssi,{names}\na,b,-100,{direct}\na,b,-40,{relayed}\nb,a,-40,{relayed}\n"
        );
        let reading = read_with(&file, &measured(None));
        assert_noted(&reading, "left out 2 rows");
        assert_needs(reading, [-10.0, NONE]);
    }
    assert_ignored(&read("from,to,cost,hops\na,b,1,2\n"), "hops");
    let file = "from,to,rssi,hops\na,b,-100,0\nb,a,-90,2\n";
    assert_needs(read_with(file, &measured(Some("hops="))), [-10.0, -20.0]);
}

#[test]
fn an_rssi_of_127_is_no_reading() {
    let reading = read_with("from,to,rssi\na,b,127\na,b,-105\nb,a,127\n", &measured(None));
    assert_noted(&reading, "left out 2 rows");
    assert_needs(reading, [-5.0, NONE]);
}

#[test]
fn a_mark_for_unknown_is_no_strength_or_power_unless_the_log_hears_so_faintly() {
    assert_needs(read_with("from,to,rssi\na,b,-105\nb,a,-128\n", &measured(None)), [-5.0, NONE]);
    assert_needs(read_with("from,to,rssi\na,b,-125\nb,a,-128\n", &measured(None)), [15.0, 18.0]);
    let sent = |dbm| format!("from,to,rssi,tx_power\na,b,-100,10\nb,a,-100,{dbm}\n");
    let options = plain().with_sensitivity(-120.0);
    for mark in [127, -127, -128] {
        assert_needs(read_with(sent(mark), &options), [-10.0, NONE]);
    }
    assert_refused_with(sent(100), &options, "line 3: tx_power is 100 dBm");
    assert_needs(read_with(sent(0), &options), [-10.0, -20.0]);
    let meshtastic = radio("sx1262:LongFast").with_sensitivity(-120.0);
    assert_needs(read_with(sent(0), &meshtastic), [-10.0, 2.0]);
}

#[test]
fn a_link_that_delivers_too_little_is_no_link() {
    for (name, good, poor) in [
        ("pdr", "0.9", "0.89"),
        ("PRR", "97", "40"),
        ("pdr", "95%", "1%"),
        ("packet_loss", "0", "0.3"),
        ("packet_error_rate", "0.1", "0.2"),
    ] {
        let file = format!("from,to,rssi,{name}\na,b,-100,{good}\nb,a,-90,{poor}\n");
        let reading = read_with(&file, &measured(None));
        assert_eq!(reading.input.min_pdr, Some(0.9));
        assert_needs(reading, [-10.0, NONE]);
        assert_needs(read_with(&file, &measured(None).with_min_pdr(0.0)), [-10.0, -20.0]);
    }
    // One good channel does not make a link.
    let channels = "from,to,rssi,pdr\na,b,-100,1\nb,a,-90,1\nb,a,,0\nb,a,,0\n";
    let mean = measured(None).with_repeats(mpb_io::Repeats::Mean);
    assert_needs(read_with(channels, &mean), [-10.0, NONE]);
    assert_refused_with("from,to,rssi\na,b,-90\n", &measured(None).with_min_pdr(0.5), "pdr");
    assert_refused_with(channels, &measured(None).with_min_pdr(90.0), "from 0 to 1");
}

#[test]
fn a_broadcast_address_is_no_node_unless_it_also_sends() {
    for address in ["^all", "!ffffffff", "0xFFFF", "FF:FF:FF:FF:FF:FF"] {
        let file = format!("from,to,cost\na,b,1\nb,a,1\nc,{address},2\n");
        assert_eq!(ids(&read(&file).network), ["a", "b", "c"]);
        assert_eq!(read(format!("{file}{address},a,2\n")).network.node_count(), 4);
    }
}

#[test]
fn volts_and_percent_are_no_capacities() {
    for name in ["Battery [V]", "battery (%)", "battery_mv", "batteryLevel", "battery"] {
        let reading = read(format!("id,x,y,{name}\na,0,0,3.7\nb,1,0,4.1\n"));
        assert!(reading.network.batteries().is_none(), "{name}");
        assert_ignored(&reading, name);
    }
    assert_ignored(&read("id,x,y,battery\na,0,0,37\nb,1,0,101\n"), "battery");
    let capacities = read("id,x,y,Battery (Wh)\na,0,0,3.7\nb,1,0,4.1\n");
    assert_eq!(capacities.network.batteries().unwrap(), [Some(3.7), Some(4.1)]);
    let batteries = |file| read(file).network.batteries().unwrap().to_vec();
    assert_eq!(batteries("x,y,battery_Ah\n0,0,2.5\n"), batteries("x,y,battery_mAh\n0,0,2500\n"));
}

fn sites(name: &str, [a, b]: [&str; 2]) -> String {
    format!("id,x,y,{name}\na,0,0,{a}\nb,90,0,{b}\n")
}

#[test]
fn under_a_radio_a_column_that_may_bear_on_the_plan_must_be_settled() {
    let lora = radio("sx1262:LongFast");
    for (name, cells) in [
        ("txPower", ["7", "14"]),
        ("power_dbm", ["7", "14"]),
        ("gain", ["3", "5"]),
        ("tx_dbm", ["7", "14"]),
        ("rebroadcast_mode", ["ALL", "NONE"]),
        ("region", ["EU_868", "US"]),
        ("txgain", ["3", "5"]),
        ("rx_gain_dbi", ["3", "5"]),
        ("foliage_loss", ["3", "5"]),
        ("eirp", ["16", "16"]),
        ("range", ["300", "500"]),
        ("mast_height", ["3", "12"]),
        ("is_repeater", ["true", "false"]),
        ("is_gateway", ["no", "yes"]),
        ("frequency", ["868100000", "433175000"]),
        ("band", ["US915", "US915"]),
        ("preset", ["LONG_FAST", "SHORT_FAST"]),
        ("sf", ["7", "7"]),
    ] {
        let file = sites(name, cells);
        assert_ignored(&read(&file), name);
        assert_refused_with(&file, &lora, &format!("option `ignore: {name}`"));
        assert_ignored(&read_with(&file, &lora.clone().with_ignore(vec![name.into()])), name);
    }
    let heard = "from,to,rssi,gateway_id\na,b,-90,c\nb,a,-90,a\n";
    assert_refused_with(heard, &measured(None), "option `columns: to=gateway_id`");
    assert_eq!(ids(&read_with(heard, &measured(Some("to=gateway_id"))).network), ["a", "c", "b"]);
    let mistyped = lora.with_ignore(vec!["gian".into()]);
    assert_refused_with(sites("notes", ["", ""]), &mistyped, "\"gian\", which is no column");
}

#[test]
fn everyday_columns_are_only_listed() {
    for (name, cells) in [
        ("power", ["solar", "mains"]),
        ("solar_power_w", ["5", "10"]),
        ("radio", ["LoRa", "LoRa"]),
        ("is_repeater", ["yes", "yes"]),
        ("region", ["Field 3", "Field 700"]),
        ("last_rssi", ["-90", "-80"]),
        ("Hops away", ["0", "2"]),
        ("frequency_mhz", ["868.1", "869.525"]),
        ("region band", ["EU_868", "EU_868"]),
        ("modem_preset", ["LONG_FAST", "LongFast"]),
        ("SF", ["11", "11"]),
        ("Channel util.", ["3.1", "0.2"]),
    ] {
        assert_ignored(&read_with(sites(name, cells), &radio("sx1262:LongFast")), name);
    }
    assert!(!read_with(sites("gain", ["", ""]), &radio("sx1262")).summary.contains("gain"));
}

#[test]
fn a_figure_out_of_its_range_is_refused_and_so_is_a_power_that_may_be_dbm() {
    let lora = radio("sx1262");
    for (name, cells, cause) in [
        ("antenna_gain", ["2", "58"], "line 3: antenna_gain is 58 dBi"),
        ("cable_loss", ["-3", "1"], "line 2: cable_loss is -3 dB"),
        ("max_power_w", ["0.1", "2000"], "line 3: max_power_w is 63"),
        ("sensitivity", ["-120", "-1.2"], "line 3: sensitivity is -1.2 dBm"),
        ("max_power", ["14", "20"], "max_power has no unit"),
        ("max_power", ["", "0"], "max_power has no unit"),
        ("min_power", ["1", "1"], "min_power has no unit"),
    ] {
        assert_refused_with(sites(name, cells), &lora, cause);
    }
    let cap = |cells, options| read_with(sites("cap", cells), options).network.cap(Node::new(1));
    let hundred = Some(mpb_core::Cap::Power(100.0));
    assert_eq!(cap(["25", "100"], &lora), hundred);
    let links = read_with("from,to,loss_db,cap\na,b,70,1\n", &plain().with_sensitivity(-95.0));
    assert_eq!(links.network.cap(Node::new(0)), Some(mpb_core::Cap::Power(1.0)));
    assert_eq!(cap(["14", "20"], &lora.clone().with_columns("max-power=cap:dBm")), hundred);
}

#[test]
fn altitudes_count_under_path_loss_if_every_site_has_one() {
    let lora = radio("sx1262");
    let file =
        |names, [a, b]: [&str; 2]| format!("name,lat,lon,{names}\na,46,7,{a}\nb,46.01,7,{b}\n");
    let altitudes = |file: String| read_with(file, &lora).network.altitudes().to_vec();
    assert_eq!(altitudes(file("altitude", ["500", "900 m"])), [500.0, 900.0]);
    assert_eq!(altitudes(file("elevation (ft)", ["0", "1000"])), [0.0, 304.8]);
    assert_eq!(
        altitudes(file("ground_elevation,antenna_height", ["500,12", "900,3"])),
        [512.0, 903.0]
    );
    let waypoint = |lat, metres| format!("<wpt lat='{lat}' lon='7'><ele>{metres}</ele></wpt>");
    assert_eq!(
        altitudes(format!("<gpx>{}{}</gpx>", waypoint(46.0, 5), waypoint(46.1, 9))),
        [5.0, 9.0]
    );
    assert_ignored(&read(file("altitude", ["500", "900"])), "altitude");
    let with_gap = |high| file("altitude", ["500", high]) + "c,46.02,7,\n";
    assert_refused_with(with_gap("900"), &lora, "line 4: altitude is missing");
    let unknown = file("altitude", ["500", "900"]) + "c,46.02,7,0\n";
    assert_refused_with(unknown, &lora, "line 4: altitude is missing or 0");
    assert_eq!(altitudes(with_gap("505")), [0.0; 0]);
    assert_refused_with("id,x_km,y_km,height\na,0,0,12\nb,1,0,4\n", &lora, "height has no unit");
    let masts = lora.with_columns("antenna-height=mast");
    assert_refused_with("id,x,y,mast\na,0,0,12\nb,90,0,4\n", &masts, "only with latitude");
}

#[test]
fn link_quality_is_no_cost() {
    let net_json = r#"{"metric":"ETX","links":[{"source":"a","target":"b","cost":1.2}]}"#;
    assert_slip(net_json, &plain(), "the costs are \"ETX\"");
    for name in ["LQI", "link_quality", "etx", "snr"] {
        let file = format!("src,dst,{name}\na,b,90\nb,a,80\n");
        assert_refused(&file, "quality does not say what power it needs");
        assert_eq!(costs(read_with(&file, &columns(&format!("cost={name}"))))[1], 90.0);
    }
}
