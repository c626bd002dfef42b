//! The pieces of an XML text, within the limits on input.
//!
//! A text with a DTD is refused, so no entity is ever expanded or loaded. Two flaws pass, as map
//! programs write and read them: HTML in a description, and a prefix that is never declared.

use crate::error::{Fault, Place};
use crate::limits::{MAX_DEPTH, check_value_count};
use quick_xml::Reader;
use quick_xml::events::Event;
use std::fmt::Display;
use std::io::BufRead;

pub(crate) struct Pieces<'t> {
    text: &'t str,
    reader: Reader<&'t [u8]>,
    depth: usize,
    count: usize,
}

impl<'t> Pieces<'t> {
    pub(super) fn of(text: &'t str) -> Self {
        Self { text, reader: Reader::from_str(text), depth: 0, count: 0 }
    }

    /// Refuses a `text` that is past the limits.
    pub(crate) fn check(text: &'t str) -> Result<(), Fault> {
        let mut pieces = Self::of(text);
        while pieces.next()?.is_some() {}
        Ok(())
    }

    /// Where the next piece starts.
    pub(super) fn offset(&self) -> usize {
        self.text.len().min(self.reader.buffer_position() as usize)
    }

    pub(super) fn next(&mut self) -> Result<Option<Event<'t>>, Fault> {
        let event = self.reader.read_event().map_err(|error| self.bad(error))?;
        match &event {
            Event::Eof if self.depth > 0 => return Err(self.bad("it is cut short")),
            Event::Eof => return Ok(None),
            Event::DocType(_) => {
                let cause =
                    "XML with a DOCTYPE is not read, as that can define entities; remove it";
                return Err(self.place().fault(cause));
            }
            Event::Start(_) if self.depth == MAX_DEPTH => {
                let cause = format!("the XML is nested past the limit of {MAX_DEPTH} levels");
                return Err(self.place().fault(cause));
            }
            Event::Start(tag) => {
                self.depth += 1;
                if tag.name().as_ref() == "description" {
                    self.skip_description();
                }
            }
            Event::End(_) => {
                self.depth -= 1;
                return Ok(Some(event));
            }
            _ => {}
        }
        self.count += 1;
        check_value_count(self.count)?;
        Ok(Some(event))
    }

    /// Goes on to the end tag of the description that has just begun.
    fn skip_description(&mut self) {
        let rest = &self.text[self.offset()..];
        // That end tag may be another description's, or be within CDATA.
        if let Some((html, _)) = rest.split_once("</description")
            && !html.contains("<description")
            && !html.contains("<![CDATA[")
        {
            self.reader.stream().consume(html.len());
        }
    }

    pub(super) fn bad(&self, cause: impl Display) -> Fault {
        self.place().fault(format!("bad XML: {cause}"))
    }

    fn place(&self) -> Place {
        let read = &self.text.as_bytes()[..self.offset()];
        Place::Line(1 + read.iter().filter(|&&byte| byte == b'\n').count())
    }
}
