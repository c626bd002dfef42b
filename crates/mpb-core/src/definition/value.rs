//! The types that an option can have, and how each is typed.

use std::path::PathBuf;
use std::str::FromStr;
use strum::VariantNames;

/// What an option takes.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub enum Kind {
    Switch,
    Whole,
    Number,
    Text,
    List,
    Choice(Vec<&'static str>),
}

/// The type of an option's field.
#[doc(hidden)]
pub trait OptionValue: Sized {
    fn kind() -> Kind {
        Kind::Text
    }

    fn parse_word(word: &str) -> Result<Self, String>;

    fn parse(words: &[&str]) -> Result<Self, String> {
        Self::parse_word(&words.concat())
    }

    /// How the help states it as a default, if that is worth saying.
    fn as_default(&self) -> Option<String> {
        None
    }
}

/// An enum whose variants are chosen by name.
#[doc(hidden)]
pub trait Choice: VariantNames + FromStr + PartialEq {
    fn names() -> Vec<&'static str> {
        // A variant that holds data has a name, but cannot be chosen by it.
        Self::VARIANTS.iter().copied().filter(|name| name.parse::<Self>().is_ok()).collect()
    }
}

/// The choice called `name`, or a message that lists them all.
#[doc(hidden)]
pub fn parse_choice<T: Choice>(name: &str) -> Result<T, String> {
    name.parse().map_err(|_| format!("{name:?} is not one of {}", T::names().join(", ")))
}

impl<T: Choice> OptionValue for T {
    fn kind() -> Kind {
        Kind::Choice(T::names())
    }

    fn parse_word(word: &str) -> Result<Self, String> {
        parse_choice(word)
    }

    fn as_default(&self) -> Option<String> {
        let is_own = |name: &&str| name.parse::<T>().is_ok_and(|choice| choice == *self);
        T::names().into_iter().find(is_own).map(str::to_owned)
    }
}

impl<T: OptionValue> OptionValue for Option<T> {
    fn kind() -> Kind {
        T::kind()
    }

    fn parse_word(word: &str) -> Result<Self, String> {
        T::parse_word(word).map(Some)
    }

    fn parse(words: &[&str]) -> Result<Self, String> {
        T::parse(words).map(Some)
    }
}

impl<T: OptionValue> OptionValue for Vec<T> {
    fn kind() -> Kind {
        Kind::List
    }

    fn parse_word(word: &str) -> Result<Self, String> {
        Self::parse(&[word])
    }

    fn parse(words: &[&str]) -> Result<Self, String> {
        words.iter().map(|word| T::parse_word(word)).collect()
    }
}

impl OptionValue for bool {
    fn kind() -> Kind {
        Kind::Switch
    }

    fn parse_word(word: &str) -> Result<Self, String> {
        word.parse().map_err(|_| format!("{word:?} is not true or false"))
    }

    fn as_default(&self) -> Option<String> {
        self.then(|| self.to_string())
    }
}

macro_rules! numbers {
    ($($number:ty: $kind:ident, $description:literal;)*) => {$(
        impl OptionValue for $number {
            fn kind() -> Kind {
                Kind::$kind
            }

            fn parse_word(word: &str) -> Result<Self, String> {
                let plain = word.trim().replace('−', "-");
                plain.parse().map_err(|_| format!("{word:?} is not {}", $description))
            }

            fn as_default(&self) -> Option<String> {
                Some(self.to_string())
            }
        }
    )*};
}

numbers! {
    f64: Number, "a number";
    u64: Whole, "a whole number, 0 or more";
    usize: Whole, "a whole number, 0 or more";
}

impl OptionValue for String {
    fn parse_word(word: &str) -> Result<Self, String> {
        Ok(word.to_owned())
    }
}

impl OptionValue for PathBuf {
    fn parse_word(word: &str) -> Result<Self, String> {
        Ok(word.into())
    }
}

impl OptionValue for char {
    fn parse_word(word: &str) -> Result<Self, String> {
        match word {
            "comma" => Ok(','),
            "semicolon" => Ok(';'),
            "tab" | "\\t" => Ok('\t'),
            "space" => Ok(' '),
            _ => word
                .parse()
                .map_err(|_| "give one character, or comma, semicolon, tab or space".to_owned()),
        }
    }
}
