//! Options as the flags that set them. They are read off their serialised form, so that a new one
//! cannot be left out.

use crate::wording::printable;
use serde::Serialize;
use serde_json::{Value, json};

/// An option that is not at its default.
#[derive(PartialEq)]
pub(crate) struct Flag {
    pub(crate) key: String,
    /// A list is a set: in order, with no repeats.
    pub(crate) value: Value,
}

/// The options that are set in `options`.
pub(crate) fn flags<T: Default + Serialize>(options: &T) -> Vec<Flag> {
    let (Value::Object(mut all), unset) = (json!(options), json!(T::default())) else {
        return Vec::new();
    };
    // One flag gives levels and their prices, whose unit is only a label.
    all.remove("price_unit");
    if let (Some(Value::Array(prices)), Some(Value::Array(levels))) =
        (all.remove("power_prices"), all.get_mut("power_levels"))
    {
        levels
            .iter_mut()
            .zip(prices)
            .for_each(|(level, price)| *level = json!(format!("{level}:{price}")));
    }
    let flag = |(key, mut value): (String, Value)| {
        if let Some(list) = value.as_array_mut() {
            list.sort_by_cached_key(Value::to_string);
            list.dedup();
        }
        Flag { key, value }
    };
    all.into_iter().filter(|(key, value)| *value != unset[key]).map(flag).collect()
}

impl Flag {
    /// The option as a message names it, for each front end to reword.
    pub(crate) fn mention(&self) -> String {
        format!("option `{}: {}`", self.key, plain(&self.value))
    }
}

impl std::fmt::Display for Flag {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "--{}", self.key.replace('_', "-"))?;
        if self.value == true { Ok(()) } else { write!(f, " {}", plain(&self.value)) }
    }
}

fn plain(value: &Value) -> String {
    match value {
        Value::String(text) => printable(text),
        Value::Array(list) => list.iter().map(plain).collect::<Vec<_>>().join(","),
        other => other.as_f64().map_or(other.to_string(), |number| number.to_string()),
    }
}
