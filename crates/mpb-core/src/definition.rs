//! Options that are defined once, as the fields of a struct.
//!
//! A field's name is the option's stored key and its Python keyword, and with `-` for `_` its flag.
//! Its doc comment is the help, and its type says how a value is parsed.

mod value;

pub use value::{Choice, Kind, OptionValue, parse_choice};

use crate::message;
use crate::message::{Message, option};
use std::collections::BTreeMap;

/// What a front end must know to offer an option.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Definition {
    pub name: &'static str,
    pub help: String,
    pub kind: Kind,
    /// Its value when it is not given, as that would be typed.
    pub default: Option<String>,
    /// What the help calls its value, such as `ID`, if that is not its unit.
    pub value: &'static str,
    /// The unit of a number, which may be typed after it.
    pub unit: &'static str,
    /// The part of the help that lists it.
    pub heading: &'static str,
    /// The methods that take it; none if all do.
    pub methods: &'static [&'static str],
}

/// The words that were typed for each option, by its name. Only a list has more than one.
#[doc(hidden)]
pub type Words = BTreeMap<String, Vec<String>>;

/// An option of the struct `Set`.
#[doc(hidden)]
pub struct Field<Set> {
    pub definition: Definition,
    pub parse_into: fn(&mut Set, &[&str]) -> Result<(), String>,
    pub is_same: fn(&Set, &Set) -> bool,
    pub reset: fn(&mut Set),
}

/// A struct that [`options!`](crate::options) has defined.
#[doc(hidden)]
pub trait OptionSet: Default + 'static {
    fn fields() -> &'static [Field<Self>];

    fn definitions() -> impl Iterator<Item = &'static Definition> {
        Self::fields().iter().map(|field| &field.definition)
    }

    /// The options that are not at their defaults.
    fn changed(&self) -> impl Iterator<Item = &'static Definition> {
        let default = Self::default();
        let changed = Self::fields().iter().filter(move |field| !(field.is_same)(self, &default));
        changed.map(|field| &field.definition)
    }

    /// Resets the options that `method` does not take.
    fn keep_only_those_of(&mut self, method: &str) {
        for Field { definition, reset, .. } in Self::fields() {
            if !definition.methods.is_empty() && !definition.methods.contains(&method) {
                reset(self);
            }
        }
    }

    /// The defaults, but for its own options among `words`.
    fn parse(words: &Words) -> Result<Self, Message> {
        let mut set = Self::default();
        for Field { definition, parse_into, .. } in Self::fields() {
            let Some(words) = words.get(definition.name) else { continue };
            let words: Vec<&str> = words.iter().map(|word| definition.bare(word)).collect();
            parse_into(&mut set, &words)
                .map_err(|cause| message!("{}: {cause}", option(definition.name)))?;
        }
        Ok(set)
    }
}

impl Definition {
    pub fn new<T: OptionValue>(name: &'static str, default: &T) -> Self {
        Self {
            name,
            help: String::new(),
            kind: T::kind(),
            default: default.as_default(),
            value: "",
            unit: "",
            heading: "",
            methods: &[],
        }
    }

    /// What the help calls its value.
    pub fn value_name(&self) -> String {
        let names = [self.value, self.unit, self.name];
        names.into_iter().find(|name| !name.is_empty()).unwrap_or_default().to_uppercase()
    }

    /// Whether it is a switch that can only be turned off.
    pub fn is_on_by_default(&self) -> bool {
        self.kind == Kind::Switch && self.default.is_some()
    }

    /// Its help on one line, with the methods that take it and its default.
    pub fn full_help(&self) -> String {
        let mut help = self.help.trim().to_owned();
        if !self.methods.is_empty() {
            help = format!("[{}] {help}", self.methods.join(", "));
        }
        if let Some(default) = self.default.as_ref().filter(|_| self.kind != Kind::Switch) {
            help += &format!(" [default: {default}]");
        }
        help
    }

    /// `word` without the option's unit.
    fn bare<'w>(&self, word: &'w str) -> &'w str {
        match word.split_at_checked(word.len().saturating_sub(self.unit.len())) {
            Some((number, unit)) if unit.eq_ignore_ascii_case(self.unit) => number,
            _ => word,
        }
    }
}

/// Whether a file may leave `value` out.
#[doc(hidden)]
pub fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// Defines a struct, its `Default`, and its fields as options.
///
/// A field may end in `= DEFAULT`. It is an option if `=> { .. }` follows, which sets fields of its
/// [`Definition`]. Those after the struct's name hold for all its options. `#[serde(rename)]` gives
/// an option another name than its field's.
#[doc(hidden)]
#[macro_export]
macro_rules! options {
    (
        $(#[$about:meta])*
        $visibility:vis struct $set:ident => $common:tt {
            $(
                $(#[$($attribute:tt)*])*
                pub $field:ident: $type:ident $(<$inner:ty>)? $(= $default:expr)? $(=> $own:tt)?,
            )*
        }
    ) => {
        $(#[$about])*
        $visibility struct $set {
            $($(#[$($attribute)*])* $visibility $field: $type $(<$inner>)?,)*
        }

        impl Default for $set {
            fn default() -> Self {
                Self { $($field: $crate::options!(@default $($default)?),)* }
            }
        }

        impl $crate::OptionSet for $set {
            fn fields() -> &'static [$crate::Field<Self>] {
                static FIELDS: std::sync::LazyLock<Vec<$crate::Field<$set>>> =
                    std::sync::LazyLock::new(|| {
                        let fields = [$(
                            $crate::options!(
                                @field $set $field $common [$($own)?] $([$($attribute)*])*
                            ),
                        )*];
                        fields.into_iter().flatten().collect()
                    });
                &FIELDS
            }
        }
    };
    (@default) => { Default::default() };
    (@default $default:expr) => { $default };
    (@field $set:ident $field:ident $common:tt [] $($attribute:tt)*) => { None };
    (@field $set:ident $field:ident $common:tt [$own:tt] $($attribute:tt)*) => {{
        let mut definition = $crate::Definition::new(stringify!($field), &$set::default().$field);
        $($crate::options!(@learn definition $attribute);)*
        $crate::options!(@learn definition $common);
        $crate::options!(@learn definition $own);
        Some($crate::Field::<$set> {
            definition,
            parse_into: |set, words| {
                set.$field = $crate::OptionValue::parse(words)?;
                Ok(())
            },
            is_same: |set, other| set.$field == other.$field,
            reset: |set| set.$field = $set::default().$field,
        })
    }};
    (@learn $definition:ident [doc = $line:literal]) => { $definition.help += $line };
    (@learn $definition:ident [serde(rename = $name:literal)]) => { $definition.name = $name };
    (@learn $definition:ident [$($other:tt)*]) => {};
    (@learn $definition:ident { $($key:ident: $value:expr),* }) => { $($definition.$key = $value;)* };
}
