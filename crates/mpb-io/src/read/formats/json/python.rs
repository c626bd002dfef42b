//! What Python prints, as JSON values: tuples, lists, dictionaries and NumPy arrays.

use super::value::Json;
use crate::error::{Fault, Place, quoted};
use crate::limits::{MAX_DEPTH, check_value_count};

/// Whether `text` begins as no JSON does, but as Python's output may.
pub(super) fn is_recognised(text: &str) -> bool {
    let mut parser = Parser::new(text, Place::Line(1));
    parser.skip_assignment();
    let (name, after) = parser.word();
    let is_array = ["array", "matrix", "tensor"].iter().any(|it| name.ends_with(it))
        && after.starts_with("([");
    let is_assigned = parser.rest.len() < Parser::new(text, Place::Line(1)).rest.len();
    let last = text.trim_end().rsplit('\n').next().unwrap_or_default();
    let closes = |code: &str| code.trim_end().ends_with([')', ']', '}', ',']);
    let is_closed = closes(last) || last.split_once('#').is_some_and(|(code, _)| closes(code));
    let opens_tuple = parser.rest.strip_prefix('(').is_some_and(|rest| {
        rest.trim_start().starts_with(|it: char| it.is_ascii_digit() || "-.('\"".contains(it))
    });
    is_closed && (is_array || opens_tuple || is_assigned && parser.rest.starts_with(['[', '{']))
}

/// The one value in `text`, which starts at `place`, or an array of them if there are several.
pub(in crate::read::formats) fn parse(text: &str, place: Place) -> Result<Json<'_>, Fault> {
    let mut parser = Parser::new(text, place);
    parser.skip_assignment();
    let mut values = parser.items(None, 0)?;
    Ok(if values.len() == 1 { values.remove(0) } else { Json::Array(values) })
}

struct Parser<'t> {
    text: &'t str,
    rest: &'t str,
    first_line: usize,
    values: usize,
}

impl<'t> Parser<'t> {
    fn new(text: &'t str, place: Place) -> Self {
        let first_line = if let Place::Line(line) = place { line } else { 1 };
        let mut parser = Self { text, rest: text, first_line, values: 0 };
        parser.skip_blanks();
        parser
    }

    fn fault(&self, cause: impl std::fmt::Display) -> Fault {
        let before = &self.text[..self.text.len() - self.rest.len()];
        Place::Line(self.first_line + before.matches('\n').count())
            .fault(format!("bad Python value: {cause}"))
    }

    fn skip_blanks(&mut self) {
        self.rest = self.rest.trim_start();
        while ["#", "import "].iter().any(|start| self.rest.starts_with(start)) {
            self.rest = self.rest.split_once('\n').map_or("", |(_, rest)| rest.trim_start());
        }
    }

    fn take(&mut self, mark: char) -> bool {
        let rest = self.rest.strip_prefix(mark);
        self.rest = rest.unwrap_or(self.rest);
        self.skip_blanks();
        rest.is_some()
    }

    /// The name or number that comes next, and what follows it.
    fn word(&self) -> (&'t str, &'t str) {
        let is_inside = |it: char| it.is_alphanumeric() || "._+-".contains(it);
        self.rest.split_at(self.rest.find(|it| !is_inside(it)).unwrap_or(self.rest.len()))
    }

    /// Passes over `name =`, and says whether there was one.
    fn skip_assignment(&mut self) -> bool {
        let (name, after) = self.word();
        let value = after.trim_start().strip_prefix('=').filter(|_| !name.is_empty());
        self.rest = value.unwrap_or(self.rest);
        self.skip_blanks();
        value.is_some()
    }

    /// The values up to `closer`. NumPy puts no commas between them; a list that has some needs
    /// all.
    fn items(&mut self, closer: Option<char>, depth: usize) -> Result<Vec<Json<'t>>, Fault> {
        let mut items = Vec::new();
        let mut has_commas = None;
        let is_over = |parser: &Self| {
            closer.map_or(parser.rest.is_empty(), |closer| parser.rest.starts_with(closer))
        };
        while !is_over(self) {
            // Arguments such as dtype=float32 are not data.
            let is_named = self.skip_assignment();
            let value = self.value(depth, is_named)?;
            if !is_named {
                items.push(value);
            }
            let has_comma = self.take(',');
            if closer.is_some()
                && !is_over(self)
                && *has_commas.get_or_insert(has_comma) != has_comma
            {
                return Err(self.fault("a comma is missing"));
            }
        }
        if let Some(closer) = closer {
            self.take(closer);
        }
        Ok(items)
    }

    fn value(&mut self, depth: usize, may_be_name: bool) -> Result<Json<'t>, Fault> {
        self.values += 1;
        check_value_count(self.values)?;
        if depth > MAX_DEPTH {
            return Err(self.fault(format_args!("nested past the limit of {MAX_DEPTH} levels")));
        }
        let (word, after) = self.word();
        if self.take('[') {
            return self.items(Some(']'), depth + 1).map(Json::Array);
        } else if self.take('(') {
            return self.items(Some(')'), depth + 1).map(Json::Array);
        } else if self.take('{') {
            return self.dictionary(depth + 1);
        } else if self.rest.starts_with(['\'', '"']) {
            return self.string();
        } else if word == "..." {
            return Err(self.fault("NumPy left rows out; save the array with numpy.savetxt"));
        }
        let is_call = after.starts_with('(') && word.starts_with(char::is_alphabetic);
        let text = match word {
            "None" | "null" => "",
            "True" | "true" => "true",
            "False" | "false" => "false",
            _ if is_call || may_be_name && !word.is_empty() => word,
            _ if word.parse::<f64>().is_ok() => {
                word.strip_suffix(".0").or(word.strip_suffix('.')).unwrap_or(word)
            }
            _ if self.rest.is_empty() => return Err(self.fault("it ends too soon")),
            _ => {
                return Err(self.fault(format_args!(
                    "{} was not expected",
                    quoted(self.rest.split_whitespace().next().unwrap_or(""))
                )));
            }
        };
        self.rest = after;
        self.skip_blanks();
        if !is_call {
            return Ok(Json::Scalar(text.into()));
        }
        // array([..]) and np.float64(1.5) stand for their argument, and Point(1, 2) for them all.
        self.take('(');
        let mut arguments = self.items(Some(')'), depth + 1)?;
        Ok(if arguments.len() == 1 { arguments.remove(0) } else { Json::Array(arguments) })
    }

    fn dictionary(&mut self, depth: usize) -> Result<Json<'t>, Fault> {
        let mut members = Vec::new();
        while !self.take('}') {
            let (Json::Scalar(key), true) = (self.value(depth, false)?, self.take(':')) else {
                return Err(self.fault("expected a number or a string as a key, and a colon"));
            };
            members.push((key, self.value(depth, false)?));
            if !self.take(',') && !self.rest.starts_with('}') {
                return Err(self.fault("expected a comma or }"));
            }
        }
        Ok(Json::Object(members))
    }

    fn string(&mut self) -> Result<Json<'t>, Fault> {
        let mut characters = self.rest.chars();
        let mut text = String::new();
        let quote = characters.next();
        loop {
            text.push(match characters.next() {
                None | Some('\n') => return Err(self.fault("a string is not closed")),
                closing if closing == quote => break,
                Some('\\') => escaped(&mut characters)
                    .ok_or_else(|| self.fault("a string has a bad escape"))?,
                Some(character) => character,
            });
        }
        self.rest = characters.as_str();
        self.skip_blanks();
        Ok(Json::Scalar(text.trim().to_owned().into()))
    }
}

/// The character that an escape stands for, after its backslash.
fn escaped(characters: &mut std::str::Chars) -> Option<char> {
    let digits = match characters.next()? {
        'x' => 2,
        'u' => 4,
        'U' => 8,
        'n' => return Some('\n'),
        't' => return Some('\t'),
        'r' => return Some('\r'),
        mark @ ('\\' | '\'' | '"' | '/') => return Some(mark),
        _ => return None,
    };
    char::from_u32(u32::from_str_radix(&characters.take(digits).collect::<String>(), 16).ok()?)
}
