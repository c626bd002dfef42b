//! What a file says of its own coordinates and cells is believed.

use crate::packed::{spreadsheet, xlsx_with, zipped};
use crate::*;
use mpb_core::LengthUnit;

fn graphml_in(crs: &str) -> String {
    let node = |(at, [x, y]): (usize, &[f64; 2])| {
        format!(r#"<node id="{at}"><data key="x">{x}</data><data key="y">{y}</data></node>"#)
    };
    let nodes: String = EARTH.iter().enumerate().map(node).collect();
    format!(
        r#"<graphml><key id="g" for="graph" attr.name="crs"/><graph>{nodes}<data key="g">{crs}</data></graph></graphml>"#
    )
}

fn geojson_in(crs: &str) -> String {
    format!(
        r#"{{"crs":{{"properties":{{"name":"{crs}"}}}},"features":[{{"geometry":
           {{"type":"MultiPoint","coordinates":[[6480000,1840000],[6481000,1840000]]}}}}]}}"#
    )
}

#[test]
fn a_graphs_crs_makes_x_and_y_degrees() {
    for crs in ["EPSG:4326", "+proj=longlat +datum=WGS84 +no_defs", "WGS84"] {
        assert_on_earth(&read(graphml_in(crs)));
    }
    let nodes = EARTH.map(|[x, y]| format!(r#"{{"x":{x},"y":{y}}}"#)).join(",");
    assert_on_earth(&read(format!(r#"{{"graph":{{"crs":"epsg:4326"}},"nodes":[{nodes}]}}"#)));
    let projected = read(graphml_in("+proj=utm +zone=19 +south +datum=WGS84 +units=m"));
    assert_eq!(positions(&projected), Positions::Planar(EARTH.to_vec()));
    assert_no_note(&projected);
}

#[test]
fn a_projection_has_the_unit_that_the_registry_gives_it() {
    // California's zone 5 in US survey feet, Arizona's east in feet, and zone 5 in metres.
    let feet = Some(LengthUnit::Foot);
    for (code, unit) in [(2229, feet), (2222, feet), (6424, feet), (26945, None)] {
        let reading = read(geojson_in(&format!("urn:ogc:def:crs:EPSG::{code}")));
        assert_eq!(reading.network.length_unit(), unit, "{code}");
        assert_no_note(&reading);
    }
    assert!(read(geojson_in("ESRI:102645")).summary.contains("an unknown crs"));
    assert_slip(geojson_in("ESRI:102645"), &radio("sx1262"), "option `length_unit`");
    let swiss = read(geojson_in("PROJCS[LV95,PROJECTION[Hotine_Oblique_Mercator],UNIT[metre,1]]"));
    assert_eq!(positions(&swiss), positions(&read(geojson_in("EPSG:26945"))));
    assert_eq!(read("x_2229,y_2229\n0,0\n900,0\n").network.length_unit(), None);
}

#[test]
fn a_geojson_point_in_a_plain_record_is_in_degrees() {
    let record =
        |[x, y]: [f64; 2]| format!(r#"{{"where":{{"type":"Point","coordinates":[{x},{y},9]}}}}"#);
    assert_on_earth(&read(format!(r#"{{"hits":[{}]}}"#, EARTH.map(record).join(","))));
    let too_large = format!("[{},{}]", record([500.0, 0.0]), record([1.0, 2.0]));
    let as_it_is = assert_slip(too_large, &plain(), "too large for the degrees");
    assert!(matches!(positions(&as_it_is), Positions::Spatial(_)));
}

#[test]
fn a_simulators_coordinates_are_lengths_whatever_they_look_like() {
    let mote = |(id, [x, y]): (usize, &[f64; 2])| {
        format!(
            "<mote><interface_config>Position<x>{x}</x><y>{y}</y></interface_config><id>{id}</id></mote>"
        )
    };
    let motes: String = EARTH.iter().enumerate().map(mote).collect();
    assert_no_note(&read(format!("<simconf>{motes}</simconf>")));
}

/// A sheet of two nodes, whose third column has these `cells`.
fn sheet(name: &str, cells: [&str; 2]) -> String {
    let text = |at, text| format!(r#"<c r="{at}" t="inlineStr"><is><t>{text}</t></is></c>"#);
    let header = [text("A1", "x"), text("B1", "y"), text("C1", name)].concat();
    let row = |(at, cell): (usize, &str)| {
        format!(
            r#"<row r="{at}"><c r="A{at}"><v>{at}</v></c><c r="B{at}"><v>1</v></c><c r="C{at}"{cell}</c></row>"#
        )
    };
    let rows: String = (2..).zip(cells).map(row).collect();
    format!(r#"<worksheet><sheetData><row r="1">{header}</row>{rows}</sheetData></worksheet>"#)
}

fn workbook(sheet: &str, settings: &str) -> Vec<u8> {
    xlsx_with([sheet.as_bytes(), b"<worksheet><sheetData/></worksheet>"], settings)
}

#[test]
fn a_formula_that_was_never_calculated_is_no_number() {
    let recalculate = r#"<calcPr fullCalcOnLoad="1"/>"#;
    let empty = "><f>3*3</f><v/>";
    let zero = "><f>3*3</f><v>0</v>";
    assert_refused(workbook(&sheet("max_power", [empty; 2]), ""), "never calculated");
    assert_refused(workbook(&sheet("z", [zero; 2]), recalculate), "never calculated");
    assert_noted(&read(workbook(&sheet("remark", [empty; 2]), "")), "never calculated");

    // These were calculated, to 0 or to no text.
    assert_no_note(&read(workbook(&sheet("z", [zero; 2]), "")));
    assert_no_note(&read(workbook(&sheet("z", [zero, "><f>2</f><v>2</v>"]), recalculate)));
    let no_text = r#" t="str"><f>""</f><v></v>"#;
    assert_no_note(&read(workbook(&sheet("max_power", [no_text, "><v>5</v>"]), "")));

    let cell = |text| format!("<t:table-cell><t:p>{text}</t:p></t:table-cell>");
    let rows = format!(
        r#"<t:table-row>{}{}</t:table-row><t:table-row>{}<t:table-cell t:formula="of:=1+1"/></t:table-row>"#,
        cell("x"),
        cell("y"),
        cell("1")
    );
    assert_refused(zipped(&[("content.xml", spreadsheet(&rows).as_bytes())]), "never calculated");
}
