//! Reading a proof a line at a time.

use crate::error::Failure;
use std::io::{BufRead, ErrorKind, Read};

const LONGEST_LINE: u64 = 1 << 26;
const BYTE_ORDER_MARK: char = '\u{feff}';

pub(crate) struct Lines<R> {
    reader: R,
    text: String,
    /// Of the line that was read last, counted from 1.
    pub(crate) number: usize,
}

impl<R: BufRead> Lines<R> {
    pub(crate) fn new(reader: R) -> Self {
        Self { reader, text: String::new(), number: 0 }
    }

    /// The next line that is not blank, trimmed. There must be one.
    pub(crate) fn next(&mut self) -> Result<&str, Failure> {
        let has_line = self.advance()?;
        // What is left of a line that was cut in two could pass for a false step.
        let is_whole = self.text.ends_with('\n') || self.current() == "end";
        if !has_line || !is_whole {
            return Err(Failure::damaged("the proof stops before its end line"));
        }
        Ok(self.current())
    }

    /// The line that was read last, trimmed.
    pub(crate) fn current(&self) -> &str {
        self.text.trim_start_matches(BYTE_ORDER_MARK).trim()
    }

    /// Moves on to the next line that is not blank, and says whether there was one.
    pub(crate) fn advance(&mut self) -> Result<bool, Failure> {
        loop {
            self.text.clear();
            self.number += 1;
            let length = match self.reader.by_ref().take(LONGEST_LINE).read_line(&mut self.text) {
                Ok(length) => length,
                Err(error) if error.kind() == ErrorKind::InvalidData => {
                    return Err(Failure::damaged(format!("cannot be read as plain text: {error}")));
                }
                Err(error) => return Err(Failure::unchecked(format!("cannot be read: {error}"))),
            };
            if length as u64 == LONGEST_LINE {
                return Err(Failure::unchecked("the line is 64 MiB long, or longer"));
            }
            if length == 0 || !self.current().is_empty() {
                return Ok(length > 0);
            }
        }
    }
}
