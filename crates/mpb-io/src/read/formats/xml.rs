//! XML, by its root element.

mod cooja;
pub(super) mod document;
mod gpx;
mod graphml;
mod kml;
pub(super) mod pieces;

use crate::error::{Fault, quoted};
use crate::read::context::Context;
use document::Document;
use mpb_core::Network;

pub(super) fn is_recognised(text: &str) -> bool {
    let text = text.trim();
    let starts =
        |start: &&str| text.get(..start.len()).is_some_and(|it| it.eq_ignore_ascii_case(start));
    ["<?xml", "<!", "<html", "<kml", "<gpx", "<graphml", "<simconf"].iter().any(starts)
        || text.starts_with('<') && text.ends_with('>') && text.contains("</")
}

pub(super) fn read(text: &str, context: &mut Context) -> Result<Network, Fault> {
    let top = text.trim_start().chars().take(500).collect::<String>().to_lowercase();
    // A KML file may hold HTML in its descriptions.
    let before_kml = top.split("<kml").next().unwrap_or_default();
    if before_kml.contains("<html") || before_kml.contains("doctype html") {
        return Err(Fault::new(
            "this is an HTML page, which is not read; download the file itself, or save its table \
             as CSV",
        ));
    }
    let document = Document::parse(text)?;
    let root = document.root();
    let (what, remedy) = match root.name() {
        "kml" => return kml::read(root, context),
        "gpx" => return gpx::read(root, context),
        "graphml" => return graphml::read(root, context),
        "simconf" => return cooja::read(root, context),
        "gexf" => ("a GEXF graph".to_owned(), "export it as GraphML"),
        "osm" => ("OpenStreetMap XML".to_owned(), "export the points as GeoJSON"),
        "Workbook" => ("an Excel 2003 XML workbook".to_owned(), "save it as .xlsx or CSV"),
        "fcd-export" => {
            ("a SUMO mobility trace".to_owned(), "save the positions at one moment as CSV")
        }
        other => (
            format!("XML with the root {}", quoted(other)),
            "save the nodes as CSV, GeoJSON, KML, GPX or GraphML",
        ),
    };
    Err(Fault::new(format!("this is {what}, which is not read; {remedy}")))
}
