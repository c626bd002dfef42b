//! The text of an error or a note, with the options that it names as data.

use std::cell::RefCell;
use std::fmt::{self, Display, Write};

/// An error's cause, or a note. A library does not know how its caller sets an option, so each
/// front end [words](Self::worded) the options in its own way. It displays them as fields, as in
/// ``option `zeros: free` ``.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Message(Vec<Part>);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Part {
    Text(String),
    Option(Mention),
}

/// An option that a [`Message`] names.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mention {
    /// The name of its field, such as `skip_lines`.
    pub name: String,
    /// The value that it has, or that would help.
    pub value: Option<String>,
}

/// The option `name`, as a part of a message.
#[doc(hidden)]
pub fn option(name: &str) -> Message {
    Message(vec![Part::Option(Mention { name: name.to_owned(), value: None })])
}

/// The option `name` with a `value`, as a part of a message.
#[doc(hidden)]
pub fn option_as(name: &str, value: impl Display) -> Message {
    let mention = Mention { name: name.to_owned(), value: Some(value.to_string()) };
    Message(vec![Part::Option(mention)])
}

/// Makes a [`Message`] as `format!` makes a string. Each `{}` takes text or another message, whose
/// options stay data.
#[doc(hidden)]
#[macro_export]
macro_rules! message {
    ($text:literal $(, $part:expr)* $(,)?) => {
        $crate::Draft::written(|draft| draft.write(format_args!($text $(, draft.slot($part))*)))
    };
}

impl Message {
    /// The options that it names, in order.
    pub fn options(&self) -> impl Iterator<Item = &Mention> {
        self.0.iter().filter_map(|part| match part {
            Part::Option(mention) => Some(mention),
            Part::Text(_) => None,
        })
    }

    /// Its text, with each option as `spell` words it.
    pub fn worded(&self, spell: impl Fn(&Mention) -> String) -> String {
        let word = |part: &Part| match part {
            Part::Text(text) => text.clone(),
            Part::Option(mention) => spell(mention),
        };
        self.0.iter().map(word).collect()
    }

    /// The same message, with `change` made to its text and to its options' values.
    #[doc(hidden)]
    pub fn map_text(mut self, change: impl Fn(&str) -> String) -> Self {
        for part in &mut self.0 {
            if let Part::Text(text) | Part::Option(Mention { value: Some(text), .. }) = part {
                *text = change(text);
            }
        }
        self
    }

    /// The `parts`, with `separator` between each two.
    #[doc(hidden)]
    pub fn joined(parts: impl IntoIterator<Item = Self>, separator: &str) -> Self {
        let join = |first, second| message!("{}{separator}{}", first, second);
        parts.into_iter().reduce(join).unwrap_or_default()
    }
}

impl Mention {
    /// The option as it is typed on the command line.
    pub fn as_flag(&self) -> String {
        let name = self.name.replace('_', "-");
        match self.value.as_deref() {
            None | Some("true") => format!("--{name}"),
            Some("false") => format!("--no-{name}"),
            Some(value) => format!("--{name} {value}"),
        }
    }
}

impl Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.worded(|Mention { name, value }| match value {
            Some(value) => format!("option `{name}: {value}`"),
            None => format!("option `{name}`"),
        }))
    }
}

impl From<String> for Message {
    fn from(text: String) -> Self {
        Self(vec![Part::Text(text)])
    }
}

impl From<&str> for Message {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<std::io::Error> for Message {
    fn from(error: std::io::Error) -> Self {
        error.to_string().into()
    }
}

/// A message while [`message!`] writes it.
#[doc(hidden)]
#[derive(Default)]
pub struct Draft(RefCell<Message>);

impl Draft {
    pub fn written(write: impl FnOnce(&Self)) -> Message {
        let draft = Self::default();
        write(&draft);
        draft.0.into_inner()
    }

    pub fn write(mut self: &Self, text: fmt::Arguments) {
        Write::write_fmt(&mut self, text).expect("a draft takes any text");
    }

    /// Adds `part` to the draft at the moment when it is displayed.
    pub fn slot(&self, part: impl Into<Message>) -> impl Display {
        let Message(parts) = part.into();
        fmt::from_fn(move |_| {
            self.0.borrow_mut().0.extend_from_slice(&parts);
            Ok(())
        })
    }
}

impl Write for &Draft {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.borrow_mut().0.push(Part::Text(text.to_owned()));
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn options_stay_data_and_a_users_text_stays_text() {
        let id = "option `source`";
        let remedy = message!("give {} or {}", option_as("zeros", "free"), option("skip_lines"));
        let whole = message!("node {id} is odd; {}.", remedy);
        assert_eq!(
            whole.worded(Mention::as_flag),
            "node option `source` is odd; give --zeros free or --skip-lines."
        );
        assert!(whole.options().map(|option| &option.name).eq(["zeros", "skip_lines"]));
    }
}
