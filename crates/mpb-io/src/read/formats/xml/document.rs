//! An XML document within the limits on input. One with a DTD is refused, so no entity is ever
//! expanded or loaded.

use crate::error::{Fault, Place};
use crate::limits::{MAX_DEPTH, check_value_count};
use mpb_core::ensure_memory;
use quick_xml::events::Event;
pub(in crate::read::formats) use roxmltree::Node as Element;

/// The memory for a node of the tree, with its share of the attributes and of the table made of it.
const BYTES_PER_NODE: usize = 200;

pub(in crate::read::formats) struct Document<'t> {
    tree: roxmltree::Document<'t>,
    /// The offset of each line's end. Blank lines before the document are at 0.
    line_ends: Vec<usize>,
}

impl<'t> Document<'t> {
    pub(in crate::read::formats) fn parse(whole: &'t str) -> Result<Self, Fault> {
        let text = whole.trim_start();
        let before = whole.len() - text.len();
        check_limits(whole)?;
        let line_ends: Vec<usize> =
            whole.match_indices('\n').map(|(at, _)| at.saturating_sub(before)).collect();
        let tree = roxmltree::Document::parse(text).map_err(|error| {
            let line = error.pos().row as usize + whole[..before].matches('\n').count();
            Place::Line(line).fault(format!("bad XML: {error}"))
        })?;
        Ok(Self { tree, line_ends })
    }

    pub(in crate::read::formats) fn root(&self) -> Element<'_, 't> {
        self.tree.root_element()
    }

    pub(in crate::read::formats) fn place(&self, element: Element) -> Place {
        Place::Line(1 + self.line_ends.partition_point(|&end| end <= element.range().start))
    }
}

/// Goes through `text` without building anything, as the tree's parser is recursive.
pub(in crate::read::formats) fn check_limits(text: &str) -> Result<(), Fault> {
    let (mut reader, mut depth, mut nodes) = (quick_xml::Reader::from_str(text), 0_usize, 0);
    loop {
        let cause = match reader.read_event() {
            Ok(Event::Eof) => {
                return ensure_memory("its XML", nodes * BYTES_PER_NODE).map_err(Fault::new);
            }
            Ok(Event::DocType(_)) => {
                "XML with a DOCTYPE is not read, as that can define entities; remove it".to_owned()
            }
            Ok(Event::Start(_)) if depth == MAX_DEPTH => {
                format!("the XML is nested past the limit of {MAX_DEPTH} levels")
            }
            Ok(event) => {
                depth = (depth + usize::from(matches!(event, Event::Start(_))))
                    .saturating_sub(usize::from(matches!(event, Event::End(_))));
                nodes += usize::from(!matches!(event, Event::End(_)));
                check_value_count(nodes)?;
                continue;
            }
            Err(error) => format!("bad XML: {error}"),
        };
        let read = &text.as_bytes()[..text.len().min(reader.buffer_position() as usize)];
        return Err(
            Place::Line(1 + read.iter().filter(|&&byte| byte == b'\n').count()).fault(cause)
        );
    }
}

/// The elements called `name`, in any namespace, at or below `element`.
pub(in crate::read::formats) fn all<'d, 't>(
    element: Element<'d, 't>,
    name: &'d str,
) -> impl Iterator<Item = Element<'d, 't>> {
    element.descendants().filter(move |it| it.tag_name().name() == name)
}

/// The text of the child called `name`.
pub(in crate::read::formats) fn child_text<'d>(
    element: Element<'d, '_>,
    name: &str,
) -> Option<&'d str> {
    element.children().find(|it| it.tag_name().name() == name).map(text)
}

pub(in crate::read::formats) fn text<'d>(element: Element<'d, '_>) -> &'d str {
    element.text().unwrap_or("").trim()
}

/// The attribute called `name`, in any namespace.
pub(in crate::read::formats) fn attribute<'d>(
    element: Element<'d, '_>,
    name: &str,
) -> Option<&'d str> {
    element.attributes().find(|it| it.name() == name).map(|it| it.value().trim())
}
