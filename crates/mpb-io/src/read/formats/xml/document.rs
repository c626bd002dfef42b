//! An XML document as a tree. Names are matched in any namespace.

use super::pieces::Pieces;
use crate::error::{Fault, Place};
use crate::limits::check_value_count;
use mpb_core::ensure_memory;
use quick_xml::XmlVersion;
use quick_xml::escape::unescape;
use quick_xml::events::Event;
use quick_xml::events::attributes::Attributes;
use quick_xml::name::QName;
use std::borrow::Cow;

/// The memory for a node of the tree, with its share of the attributes and of the table made of it.
const BYTES_PER_NODE: usize = 200;

/// The nodes in the order of the text, so that each is followed by all that it holds.
pub(crate) struct Document<'t>(Vec<Node<'t>>);

/// An element, or a run of text, which has no name.
#[derive(Default)]
struct Node<'t> {
    name: &'t str,
    attributes: Box<[(&'t str, Cow<'t, str>)]>,
    text: Cow<'t, str>,
    line: usize,
    /// How many nodes it holds.
    descendants: usize,
}

impl<'t> Document<'t> {
    pub(crate) fn parse(text: &'t str) -> Result<Self, Fault> {
        // An element and its text come to about one node for each tag.
        let tags = text.bytes().filter(|&byte| byte == b'<').count();
        check_value_count(tags / 2)?;
        ensure_memory("its XML", tags * BYTES_PER_NODE).map_err(Fault::new)?;
        let mut pieces = Pieces::of(text);
        let mut nodes: Vec<Node> = Vec::new();
        let mut open = Vec::new();
        let mut follows_text = false;
        let mut line = 1;
        let mut start = 0;
        while let Some(event) = pieces.next()? {
            let piece = &text[start..pieces.offset()];
            let content = match &event {
                Event::Start(tag) | Event::Empty(tag) => {
                    if open.is_empty() && !nodes.is_empty() {
                        return Err(pieces.bad("it has a second root element"));
                    }
                    if matches!(event, Event::Start(_)) {
                        open.push(nodes.len());
                    }
                    let node = Node::of_tag(&piece[1..=tag.len()], tag.name().as_ref().len());
                    nodes.push(Node { line, ..node.map_err(|error| pieces.bad(error))? });
                    follows_text = false;
                    None
                }
                Event::End(_) => {
                    let at = open.pop().expect("the reader matches each end with its start");
                    nodes[at].descendants = nodes.len() - at - 1;
                    follows_text = false;
                    None
                }
                Event::Text(_) | Event::GeneralRef(_) => {
                    Some(unescape(piece).map_err(|error| pieces.bad(error))?)
                }
                Event::CData(data) => Some(data.clone().into_inner()),
                _ => None,
            };
            match (content, nodes.last_mut()) {
                (Some(content), Some(last)) if follows_text => *last.text.to_mut() += &content,
                (Some(text), _) if !open.is_empty() => {
                    nodes.push(Node { text, ..Node::default() });
                    follows_text = true;
                }
                (Some(text), _) if !text.trim().is_empty() => {
                    return Err(pieces.bad("it has text outside the root element"));
                }
                _ => {}
            }
            line += piece.bytes().filter(|&byte| byte == b'\n').count();
            start = pieces.offset();
        }
        if nodes.is_empty() { Err(pieces.bad("it has no element")) } else { Ok(Self(nodes)) }
    }

    pub(crate) fn root(&self) -> Element<'_> {
        Element(&self.0)
    }
}

impl<'t> Node<'t> {
    /// The element whose `tag`, without its angle brackets, starts with a name of this length.
    fn of_tag(tag: &'t str, name_length: usize) -> Result<Self, quick_xml::Error> {
        let mut attributes = Vec::with_capacity(tag.bytes().filter(|&byte| byte == b'=').count());
        for attribute in Attributes::new(tag, name_length) {
            let attribute = attribute?;
            let value = attribute.normalized_value(XmlVersion::Implicit1_0)?;
            attributes.push((attribute.key.local_name().into_inner(), value));
        }
        let name = QName(&tag[..name_length]).local_name().into_inner();
        Ok(Self { name, attributes: attributes.into(), ..Self::default() })
    }
}

/// A node, and all that it holds.
#[derive(Clone, Copy)]
pub(crate) struct Element<'d>(&'d [Node<'d>]);

impl<'d> Element<'d> {
    pub(crate) fn name(self) -> &'d str {
        self.0[0].name
    }

    pub(crate) fn place(self) -> Place {
        Place::Line(self.0[0].line)
    }

    pub(crate) fn attribute(self, name: &str) -> Option<&'d str> {
        let (_, value) = self.0[0].attributes.iter().find(|(key, _)| *key == name)?;
        Some(value.trim())
    }

    /// The text that an element starts with.
    pub(crate) fn text(self) -> &'d str {
        self.0.get(1).map_or("", |first| first.text.trim())
    }

    /// The whole of a run of text, and nothing for an element.
    pub(crate) fn characters(self) -> &'d str {
        &self.0[0].text
    }

    /// The text of the child called `name`.
    pub(crate) fn child_text(self, name: &str) -> Option<&'d str> {
        self.children().find(|child| child.name() == name).map(Self::text)
    }

    pub(crate) fn children(self) -> impl Iterator<Item = Self> {
        let mut next = 1;
        std::iter::from_fn(move || {
            if next == self.0.len() {
                return None;
            }
            let child = self.at(next);
            next += child.0.len();
            Some(child)
        })
    }

    /// This node and all below it.
    pub(crate) fn descendants(self) -> impl Iterator<Item = Self> {
        (0..self.0.len()).map(move |index| self.at(index))
    }

    /// The elements called `name`, at or below this one.
    pub(crate) fn all(self, name: &'d str) -> impl Iterator<Item = Self> {
        self.descendants().filter(move |element| element.name() == name)
    }

    /// The first of [`all`](Self::all).
    pub(crate) fn first(self, name: &'d str) -> Option<Self> {
        self.all(name).next()
    }

    fn at(self, index: usize) -> Self {
        Self(&self.0[index..=index + self.0[index].descendants])
    }
}
