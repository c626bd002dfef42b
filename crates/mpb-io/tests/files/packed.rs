//! Workbooks and KMZ, and the limits on what a zip file may unpack to.

use crate::*;
use zip::write::SimpleFileOptions;

pub(crate) fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, content) in files {
        zip.start_file(*name, SimpleFileOptions::default()).unwrap();
        zip.write_all(content).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// The cells of a sheet, from B2 on.
pub(crate) fn worksheet(rows: &[&[&str]]) -> String {
    let cell = |row: usize, (column, text): (char, &&str)| match text.parse::<f64>() {
        Ok(_) => format!("<c r=\"{column}{row}\"><f>1+1</f><v>{text}</v></c>"),
        Err(_) => format!("<c r=\"{column}{row}\" t=\"inlineStr\"><is><t>{text}</t></is></c>"),
    };
    let row = |(row, cells): (usize, &&[&str])| {
        format!(
            "<row r=\"{row}\">{}</row>",
            ('B'..).zip(*cells).map(|it| cell(row, it)).collect::<String>()
        )
    };
    format!(
        "<worksheet><sheetData>{}</sheetData></worksheet>",
        (2..).zip(rows).map(row).collect::<String>()
    )
}

/// Its sheets are called S1 and S2.
pub(crate) fn xlsx(sheets: [&[u8]; 2]) -> Vec<u8> {
    xlsx_with(sheets, "")
}

/// The same, with further `settings` in the workbook's own file.
pub(crate) fn xlsx_with(sheets: [&[u8]; 2], settings: &str) -> Vec<u8> {
    const TYPES: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let relation = |id, kind, target| {
        format!("<Relationship Id=\"{id}\" Type=\"{TYPES}/{kind}\" Target=\"{target}\"/>")
    };
    let book = format!(
        "<workbook xmlns:r=\"{TYPES}\"><sheets><sheet name=\"S1\" r:id=\"a\"/><sheet name=\"S2\" r:id=\"b\"/></sheets>{settings}</workbook>"
    );
    let outer = format!(
        "<Relationships>{}</Relationships>",
        relation("w", "officeDocument", "xl/workbook.xml")
    );
    let inner = relation("a", "worksheet", "worksheets/1.xml")
        + &relation("b", "worksheet", "worksheets/2.xml");
    zipped(&[
        ("_rels/.rels", outer.as_bytes()),
        ("xl/workbook.xml", book.as_bytes()),
        (
            "xl/_rels/workbook.xml.rels",
            format!("<Relationships>{inner}</Relationships>").as_bytes(),
        ),
        ("xl/worksheets/1.xml", sheets[0]),
        ("xl/worksheets/2.xml", sheets[1]),
    ])
}

pub(crate) fn spreadsheet(rows: &str) -> String {
    format!(
        "<d xmlns:t=\"t\" xmlns:o=\"o\"><o:spreadsheet><t:table t:name=\"S\">{rows}</t:table></o:spreadsheet></d>"
    )
}

pub(crate) const ODS_ROWS: &str = r#"<t:table-row><t:table-cell><t:p>x</t:p></t:table-cell><t:table-cell><t:p>y<t:s/>(m)</t:p></t:table-cell></t:table-row>
    <t:table-row><t:table-cell o:value="1.25" t:number-columns-repeated="2"><t:p>1,3</t:p></t:table-cell><t:table-cell t:number-columns-repeated="16000"/></t:table-row>
    <t:table-row t:number-rows-repeated="1048000"><t:table-cell t:number-columns-repeated="16384"/></t:table-row>"#;

pub(crate) const SURVEY: [&[&str]; 6] = [
    &["Survey"],
    &["Node", "X", "Y"],
    &["1", "12.5", "40"],
    &["2", "31", "17.5"],
    &["3", "58.5", "66.5"],
    &["4", "90", "23.5"],
];

#[test]
fn a_workbook_is_read_from_the_one_sheet_that_holds_a_network() {
    let survey = worksheet(&SURVEY);
    let remarks = worksheet(&[&["Read me"]]);
    let reading = read(xlsx([remarks.as_bytes(), survey.as_bytes()]));
    assert_eq!(
        (positions(&reading), ids(&reading.network)),
        (Positions::Planar(PLANE.to_vec()), vec!["1", "2", "3", "4"])
    );

    let faulty = worksheet(&[&["x", "y"], &["1", "2"], &["3", "far"]]);
    let two = xlsx([faulty.as_bytes(), survey.as_bytes()]);
    assert_refused(&two, "any of the sheets \"S1\", \"S2\"; choose with option `sheet`");
    assert_eq!(read_with(&two, &ReadOptions::default().with_sheet("s2")).network.node_count(), 4);
    assert_refused_with(&two, &ReadOptions::default().with_sheet("S1"), "row 4: y is \"far\"");
    assert_refused_with("x,y\n1,2\n", &ReadOptions::default().with_sheet("S1"), "for workbooks");
}

#[test]
fn an_open_document_gives_stored_numbers_and_a_kmz_its_kml() {
    let reading = read(zipped(&[("content.xml", spreadsheet(ODS_ROWS).as_bytes())]));
    assert_eq!(positions(&reading), Positions::Planar(vec![[1.25, 1.25]]));
    assert_on_earth(&read(zipped(&[("icon.png", b""), ("doc.kml", formats::KML.as_bytes())])));
    assert_refused(zipped(&[("sites.SHP", b"")]), "shapefile");
}

#[test]
fn a_small_file_cannot_unpack_or_repeat_without_end() {
    assert_refused(
        zipped(&[("doc.kml", &vec![b' '; 33 << 20])]),
        "unpacks past the limit of 32 MiB",
    );
    let far = "<worksheet><sheetData><row r=\"1048576\"><c r=\"XFD1048576\"><v>1</v></c></row></sheetData></worksheet>";
    assert_refused(xlsx([far.as_bytes(); 2]), "row 1048576: the row is past the limit");
    let long = format!(
        "<t:table-row t:number-rows-repeated=\"99999999999\"><t:table-cell t:number-columns-repeated=\"9999\"><t:p>{}</t:p></t:table-cell></t:table-row>",
        "a".repeat(100_000)
    );
    assert_refused(zipped(&[("content.xml", spreadsheet(&long).as_bytes())]), "past the limit");
    assert_refused(&zipped(&[("doc.kml", formats::KML.as_bytes())])[..200], "damaged");
}
