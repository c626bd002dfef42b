//! From a path to clean text: standard input, gzip, encodings and line ends.

use crate::error::{Fault, Place, quoted};
use crate::limits::{MAX_BYTES, unpacking_limit};
use encoding_rs::{Encoding, UTF_8};
use flate2::bufread::MultiGzDecoder;
use mpb_core::{Message, ensure_memory, message, option, option_as};
use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

const GZIP_START: &[u8] = b"\x1f\x8b";

/// How files that are not text begin, what they are, and what to do about them.
const BINARY_FILES: [(&[u8], &str); 12] = [
    (b"PK\x03\x04", "a workbook or zip archive, which cannot be read here; unpack it"),
    (b"\xd0\xcf\x11\xe0", "an old or encrypted Excel workbook; save it as .xlsx or CSV"),
    (b"%PDF-", "a PDF; copy its table into a spreadsheet, and save that as CSV"),
    (b"\0\0\x27\x0a", "an Esri shapefile; export the layer as GeoJSON or CSV"),
    (b"SQLite format 3\0", "a GeoPackage or SQLite database; export the table as GeoJSON or CSV"),
    (b"\x93NUMPY", "a NumPy .npy file; save the array with numpy.savetxt"),
    (b"PAR1\x15", "a Parquet file; save the table as CSV"),
    (b"\x89HDF\r\n", "an HDF5 file; save the table as CSV"),
    (b"MATLAB 5.0 MAT", "a MATLAB file; save the table as CSV, with writematrix"),
    (b"\x80\x04\x95", "a Python pickle; save the table as CSV"),
    (b"\x89PNG", "a picture; list the nodes' positions as CSV"),
    (b"\xff\xd8\xff", "a picture; list the nodes' positions as CSV"),
];

/// Text whose lines all end in `\n`.
pub(crate) struct Text<'b> {
    pub(crate) content: Cow<'b, str>,
    /// How the bytes differed from plain UTF-8.
    pub(crate) traits: Vec<String>,
}

/// What messages call `path`.
pub(crate) fn display_name(path: &Path) -> String {
    if path == "-" { "standard input".to_owned() } else { path.display().to_string() }
}

/// The bytes of `path`, or of standard input for `-`.
pub(crate) fn load(path: &Path) -> Result<Vec<u8>, Fault> {
    let mut bytes = Vec::new();
    let limit = MAX_BYTES as u64 + 1;
    let size = if path == "-" {
        io::stdin().take(limit).read_to_end(&mut bytes)
    } else {
        File::open(path).and_then(|file| match file.metadata()?.len() {
            size if size >= limit => Ok(MAX_BYTES + 1),
            size => {
                ensure_memory("it", size as usize).map_err(io::Error::other)?;
                bytes.reserve_exact(size as usize);
                file.take(limit).read_to_end(&mut bytes)
            }
        })
    };
    check_size(size.map_err(|error| Fault::new(format!("cannot read it: {error}")))?)?;
    Ok(bytes)
}

fn check_size(size: usize) -> Result<(), Fault> {
    if size <= MAX_BYTES {
        return Ok(());
    }
    Err(Fault::new(format!("the file is past the limit of {} MiB", MAX_BYTES >> 20)))
}

/// The text of a network's file: UTF-8, or what its byte-order mark or `label` says.
pub(crate) fn decode<'b>(bytes: &'b [u8], label: Option<&str>) -> Result<Text<'b>, Fault> {
    match label {
        Some(label) => {
            let remedy = message!("{} must name another", option("encoding"));
            unpack_and_decode(bytes, named_encoding(label)?, remedy)
        }
        None => {
            let remedy = message!(
                "name its encoding, most likely with {}, or save it as UTF-8",
                option_as("encoding", "windows-1252")
            );
            unpack_and_decode(bytes, UTF_8, remedy)
        }
    }
}

/// The text of a file for which no encoding can be named.
pub(crate) fn decode_unicode(bytes: &[u8]) -> Result<Cow<'_, str>, Fault> {
    Ok(unpack_and_decode(bytes, UTF_8, "save it as UTF-8".into())?.content)
}

fn unpack_and_decode<'b>(
    bytes: &'b [u8],
    encoding: &'static Encoding,
    remedy: Message,
) -> Result<Text<'b>, Fault> {
    check_size(bytes.len())?;
    if !bytes.starts_with(GZIP_START) {
        return text_of(bytes, encoding, remedy);
    }
    let unpacked = gunzip(bytes)?;
    let Text { content, mut traits } = text_of(&unpacked, encoding, remedy)?;
    traits.insert(0, "gzip".to_owned());
    Ok(Text { content: content.into_owned().into(), traits })
}

fn text_of<'b>(
    bytes: &'b [u8],
    encoding: &'static Encoding,
    remedy: Message,
) -> Result<Text<'b>, Fault> {
    if let Some((_, refusal)) = BINARY_FILES.iter().find(|(start, _)| bytes.starts_with(start)) {
        return Err(Fault::new(format!("this is {refusal}")));
    }
    let (mut content, encoding, is_damaged) = encoding.decode(bytes);
    // Old DOS programs end a file with Ctrl-Z.
    let trimmed = content.trim_start_matches('\u{feff}').trim_end_matches('\x1a');
    if trimmed.len() < content.len() || trimmed.contains('\r') {
        content = trimmed.replace("\r\n", "\n").replace('\r', "\n").into();
    }
    let line_with = |character: char| {
        let lines_before = content.lines().take_while(|line| !line.contains(character));
        Place::Line(lines_before.count() + 1)
    };
    if content.contains('\0') {
        let cause = "it holds NUL characters, so it is not a text file, or it is UTF-16 with no \
                     byte-order mark; save it as UTF-8";
        return Err(line_with('\0').fault(cause));
    }
    if is_damaged {
        let cause = message!("this is not valid {}; {}", encoding.name(), remedy);
        return Err(line_with(char::REPLACEMENT_CHARACTER).fault(cause));
    }
    if content.trim().is_empty() {
        return Err(Fault::new("the file is empty"));
    }
    let traits = if encoding == UTF_8 { Vec::new() } else { vec![encoding.name().to_owned()] };
    Ok(Text { content, traits })
}

fn gunzip(packed: &[u8]) -> Result<Vec<u8>, Fault> {
    let limit = unpacking_limit(packed.len());
    let mut bytes = Vec::new();
    let unpacked = MultiGzDecoder::new(packed).take(limit as u64 + 1).read_to_end(&mut bytes);
    unpacked.map_err(|error| Fault::new(format!("the gzip data is damaged: {error}")))?;
    if bytes.len() > limit {
        return Err(Fault::new(format!(
            "the gzip data unpacks past the limit of {} MiB for a file of its size",
            limit >> 20
        )));
    }
    Ok(bytes)
}

fn named_encoding(label: &str) -> Result<&'static Encoding, Fault> {
    let find = |label: &str| Encoding::for_label_no_replacement(label.as_bytes());
    find(label).or_else(|| find(&label.replace('-', ""))).ok_or_else(|| {
        Fault::new(message!(
            "{} {} is unknown; try utf-8 or windows-1252",
            option("encoding"),
            quoted(label)
        ))
    })
}
