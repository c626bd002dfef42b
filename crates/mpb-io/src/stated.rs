//! The options that a result was made with, as a user would give them.

use crate::wording::printable;
use mpb_core::{Message, option_as};
use serde::Serialize;
use serde_json::{Value, json};
use std::collections::BTreeMap;

/// The options of `set` that are not at their defaults, by name. A list is sorted, with no repeats.
pub(crate) fn stated<T: Default + Serialize>(set: &T) -> BTreeMap<String, Value> {
    let Value::Object(mut all) = json!(set) else { return BTreeMap::new() };
    // One option gives levels and their prices, whose unit is only a label.
    all.remove("price_unit");
    // These follow from the problem's options and from the file.
    all.remove("setup");
    all.remove("site_radios");
    if let Some(Value::Array(prices)) = all.remove("power_prices")
        && let Some(Value::Array(levels)) = all.get_mut("power_levels")
    {
        for (level, price) in levels.iter_mut().zip(prices) {
            *level = json!(format!("{level}:{price}"));
        }
    }
    for list in all.values_mut().filter_map(Value::as_array_mut) {
        list.sort_by_cached_key(Value::to_string);
        list.dedup();
    }
    let defaults = json!(T::default());
    all.into_iter().filter(|(name, value)| *value != defaults[name]).collect()
}

/// The option `name` with a stored `value`, as a part of a message.
#[doc(hidden)]
pub fn stored_option(name: &str, value: &Value) -> Message {
    option_as(name, typed(value))
}

fn typed(value: &Value) -> String {
    match value {
        Value::String(text) => printable(text),
        Value::Array(list) => list.iter().map(typed).collect::<Vec<_>>().join(","),
        other => other.as_f64().map_or(other.to_string(), |number| number.to_string()),
    }
}
