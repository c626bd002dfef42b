//! Two flaws of XML that map programs write and read without complaint.

use quick_xml::events::Event;
use std::collections::BTreeSet;

/// A file that lacks more declarations than this stays refused.
const MOST_PREFIXES: usize = 20;

/// `text` with no HTML in its descriptions and with every prefix declared, on the same lines.
pub(super) fn mended(text: &str) -> String {
    let mut text = without_descriptions(text);
    if let Some((end_of_name, prefixes)) = undeclared_prefixes(&text) {
        let declare = |prefix: &String| format!(" xmlns:{prefix}=\"undeclared:{prefix}\"");
        let prefixes = prefixes.iter().take(MOST_PREFIXES);
        text.insert_str(end_of_name, &prefixes.map(declare).collect::<String>());
    }
    text
}

fn without_descriptions(text: &str) -> String {
    let mut kept = String::with_capacity(text.len());
    let mut rest = text;
    while let Some((before, after)) = rest.split_once("<description>")
        && let Some((description, after)) = after.split_once("</description>")
    {
        kept += before;
        kept.extend(description.matches('\n'));
        rest = after;
    }
    kept + rest
}

/// Where the name of the root element ends, and the prefixes in use that the root does not declare.
fn undeclared_prefixes(text: &str) -> Option<(usize, BTreeSet<String>)> {
    let mut reader = quick_xml::Reader::from_str(text);
    let mut end_of_name = None;
    let mut used = BTreeSet::new();
    let mut declared = BTreeSet::from(["xml".to_owned(), "xmlns".to_owned()]);
    loop {
        let start = usize::try_from(reader.buffer_position()).ok()?;
        let tag = match reader.read_event().ok()? {
            Event::Start(tag) | Event::Empty(tag) => tag,
            Event::Eof => return Some((end_of_name?, &used - &declared)),
            _ => continue,
        };
        let is_root = end_of_name.is_none();
        if is_root {
            end_of_name = Some(start + text.get(start..)?.find([' ', '\t', '\r', '\n', '>'])?);
        }
        let mut attributes = tag.attributes();
        let keys = attributes.with_checks(false).map_while(Result::ok).map(|it| it.key);
        for name in keys.chain([tag.name()]) {
            match name.into_inner().split_once(':') {
                Some(("xmlns", prefix)) if is_root => declared.insert(prefix.to_owned()),
                Some((prefix, _)) => used.insert(prefix.to_owned()),
                None => continue,
            };
        }
    }
}
