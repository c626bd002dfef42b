//! From a path to clean text: standard input, gzip, encodings and line ends.

use crate::error::{Fault, Place, quoted};
use crate::limits::{MAX_BYTES, unpacking_limit};
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use flate2::bufread::GzDecoder;
use mpb_core::{ensure_memory, message, option};
use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// How many bytes of non-ASCII lines the guess of a code page looks at.
const DETECTOR_BYTES: usize = 1 << 16;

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

/// Unpacks and decodes `bytes`, in the encoding that they mark, that `label` names, or that fits.
pub(crate) fn decode<'b>(original: &'b [u8], label: Option<&str>) -> Result<Text<'b>, Fault> {
    let bytes = original;
    check_size(bytes.len())?;
    let mut traits = Vec::new();
    let unpacked = is_gzip(bytes).then(|| gunzip(bytes)).transpose()?;
    traits.extend(unpacked.as_ref().map(|_| "gzip".to_owned()));
    let bytes = unpacked.as_deref().unwrap_or(bytes);
    if let Some((_, refusal)) = BINARY_FILES.iter().find(|(start, _)| bytes.starts_with(start)) {
        return Err(Fault::new(format!("this is {refusal}")));
    }
    let mended = label.is_none().then(|| mend_utf8(bytes)).flatten();
    traits.extend(mended.as_ref().map(|_| "UTF-8 with stray windows-1252 bytes".to_owned()));
    let bytes = mended.as_ref().map_or(bytes, String::as_bytes);
    let named = label.map(named_encoding).transpose()?;
    let known = Encoding::for_bom(bytes).map(|(encoding, _)| encoding).or(named);
    let known = known.or_else(|| unicode_encoding(bytes)).or_else(|| declared_encoding(bytes));
    let encoding = known.unwrap_or_else(|| guess_code_page(bytes));
    if known.is_none() {
        traits.push(format!("{} by a guess", encoding.name()));
    } else if encoding != UTF_8 {
        traits.push(encoding.name().to_owned());
    }
    let (mut content, is_damaged) = if unpacked.is_none() && mended.is_none() {
        encoding.decode_with_bom_removal(original)
    } else {
        let (content, is_damaged) = encoding.decode_with_bom_removal(bytes);
        (content.into_owned().into(), is_damaged)
    };
    if content.contains('\0') {
        return Err(Fault::new("the file holds NUL characters, so it is not a text file"));
    }
    // Old DOS programs end a file with Ctrl-Z.
    let trimmed = content.trim_start_matches('\u{feff}').trim_end_matches('\x1a');
    if trimmed.len() < content.len() || trimmed.contains('\r') {
        content = with_newlines(trimmed).into();
    }
    if is_damaged {
        let line = content.lines().position(|line| line.contains('\u{fffd}')).unwrap_or(0);
        let cause =
            message!("this is not valid {}; {} names another", encoding.name(), option("encoding"));
        return Err(Place::Line(line + 1).fault(cause));
    }
    if content.trim().is_empty() {
        return Err(Fault::new("the file is empty"));
    }
    Ok(Text { content, traits })
}

/// `text` with each CRLF and each lone CR as LF.
fn with_newlines(text: &str) -> String {
    let mut pieces = text.split('\r');
    let mut clean = String::with_capacity(text.len());
    clean.extend(pieces.next());
    for piece in pieces {
        clean.extend((!piece.starts_with('\n')).then_some('\n'));
        clean.push_str(piece);
    }
    clean
}

fn is_gzip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"\x1f\x8b")
}

fn gunzip(mut packed: &[u8]) -> Result<Vec<u8>, Fault> {
    let limit = unpacking_limit(packed.len());
    let mut bytes = Vec::new();
    // One file may hold several members, and padding after the last.
    while packed.iter().any(|&byte| byte != 0) {
        let room = (limit + 1 - bytes.len()) as u64;
        let unpacked = GzDecoder::new(&mut packed).take(room).read_to_end(&mut bytes);
        unpacked.map_err(|error| Fault::new(format!("the gzip data is damaged: {error}")))?;
        if bytes.len() > limit {
            return Err(Fault::new(format!(
                "the gzip data unpacks past the limit of {} MiB for a file of its size",
                limit >> 20
            )));
        }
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

/// UTF-8, or UTF-16 with no byte-order mark: there every other byte of a digit is zero.
fn unicode_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(1024)];
    let zeros = |first| head.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    if zeros(1) * 4 > head.len() {
        Some(UTF_16LE)
    } else if zeros(0) * 4 > head.len() {
        Some(UTF_16BE)
    } else {
        str::from_utf8(bytes).is_ok().then_some(UTF_8)
    }
}

/// The encoding that an XML declaration names, unless that is UTF, which the bytes are not.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let label =
        str::from_utf8(declaration).ok()?.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label_no_replacement(label.as_bytes())
        .filter(|found| found.output_encoding() != UTF_8)
}

/// Text that is plainly UTF-8 but for a few bytes typed in another editor, made whole.
fn mend_utf8(bytes: &[u8]) -> Option<String> {
    if str::from_utf8(bytes).is_ok() || bytes.contains(&0) {
        return None;
    }
    let (mut text, mut sound, mut stray) = (String::new(), 0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|character| !character.is_ascii()).count();
        stray += chunk.invalid().len();
        text += chunk.valid();
        text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
    }
    (sound >= 3 * stray).then_some(text)
}

fn guess_code_page(bytes: &[u8]) -> &'static Encoding {
    let lines = bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| !line.is_ascii());
    let sample: Vec<u8> = lines.flatten().copied().take(DETECTOR_BYTES).collect();
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, sample.len() < DETECTOR_BYTES);
    detector.guess(None, Utf8Detection::Deny)
}
