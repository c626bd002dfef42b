//! Zip files, by what they hold: a workbook, or a KMZ.

mod archive;
mod ods;
mod sheets;
mod xlsx;

use super::xml;
use crate::error::Fault;
use crate::read::context::Context;
use crate::text;
use crate::wording::listed;
use archive::Archive;
use mpb_core::Network;

pub(in crate::read) fn is_recognised(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

pub(in crate::read) fn read(bytes: &[u8], context: &mut Context) -> Result<Network, Fault> {
    let mut archive = Archive::open(bytes)?;
    let names = archive.names().to_vec();
    let ending = |ending: &'static str| {
        names.iter().filter(move |name| name.to_lowercase().ends_with(ending))
    };
    let has = |wanted: &str| names.iter().any(|name| name.eq_ignore_ascii_case(wanted));
    let refusal = if has("xl/workbook.xml") {
        return sheets::read(xlsx::sheets(bytes, &mut archive)?, "an Excel workbook", context);
    } else if has("content.xml") {
        return sheets::read(
            ods::sheets(&archive.unpack("content.xml")?)?,
            "an OpenDocument workbook",
            context,
        );
    } else if let Some(kml) = ending(".kml").next() {
        context.traits.push("KMZ".to_owned());
        if ending(".kml").count() > 1 {
            context.slip(Fault::new(format!(
                "the KMZ has several KML files, and only {kml} is read"
            )))?;
        }
        return xml::read(
            &text::decode(&archive.unpack(kml)?, context.options.encoding.as_deref())?.content,
            context,
        );
    } else if ending(".shp").next().is_some() {
        "a zipped Esri shapefile; export the layer as GeoJSON or CSV".to_owned()
    } else if has("xl/workbook.bin") || ending(".iwa").next().is_some() {
        "a binary workbook; save it as .xlsx or CSV".to_owned()
    } else if has("word/document.xml") {
        "a Word document; copy its table into a spreadsheet".to_owned()
    } else if ending(".npy").next().is_some() {
        "a NumPy .npz file; save the array with numpy.savetxt".to_owned()
    } else {
        format!("a zip archive of {}; unpack it", listed(names.iter(), 5))
    };
    Err(Fault::new(format!("this is {refusal}")))
}
