//! A method's settings as a study file records them.

use mpb::{Method, Settings};
use serde_json::Value;

/// The settings that have another key in a study file. Their choices are written in camel case.
const KEYS: [(&str, &str); 12] = [
    ("formulation", "formulation"),
    ("sa_start", "start"),
    ("sa_move", "move"),
    ("sa_perturbation", "perturbation_probability"),
    ("sa_random_reconnection", "random_reconnection_probability"),
    ("sa_initial_temperature", "initial_temperature"),
    ("sa_cooling_interval", "cooling_interval"),
    ("sa_cooling_factor", "cooling_factor"),
    ("sa_final_temperature", "final_temperature"),
    ("sa_literal_temperatures", "literal_temperatures"),
    ("sa_sweep_each_iteration", "sweep_each_iteration"),
    ("sa_prune_each_iteration", "prune_each_iteration"),
];

/// The settings of the first release, which are recorded even at their defaults. Any other is left
/// out at its default, so that a study from before it still resumes.
const ALWAYS_RECORDED: [&str; 12] = [
    "work_budget",
    "cuts",
    "relaxation",
    "sa_start",
    "sa_perturbation",
    "sa_random_reconnection",
    "sa_initial_temperature",
    "sa_cooling_interval",
    "sa_cooling_factor",
    "sa_final_temperature",
    "sa_literal_temperatures",
    "sa_sweep_each_iteration",
];

/// The keys and values of the `settings` that `method` takes.
pub(crate) fn recorded_settings(method: &Method, settings: &Settings) -> Vec<(String, Value)> {
    // A study has seeds of its own.
    let defaults = Settings::default().with_seed(settings.seed).by_name();
    let mut recorded = Vec::new();
    for (name, value) in settings.by_name() {
        let is_left_out = value == defaults[&name] && !ALWAYS_RECORDED.contains(&name.as_str());
        if is_left_out || !method.takes(&name) {
            continue;
        }
        recorded.push(match KEYS.iter().find(|(own, _)| *own == name) {
            Some(&(_, key)) => (key.to_owned(), in_camel_case(value)),
            None => (name, value),
        });
    }
    recorded
}

/// The option that a recorded `key` stands for, and its `value` as that would be given.
pub(super) fn as_option<'k>(key: &'k str, value: &Value) -> (&'k str, Option<String>) {
    let renamed = KEYS.iter().find(|(_, recorded)| *recorded == key);
    let name = renamed.map_or(key, |(own, _)| own);
    let text = match value {
        Value::Null => Settings::default().by_name().get(name).and_then(plain),
        Value::String(choice) if renamed.is_some() => Some(in_kebab_case(choice)),
        _ => plain(value),
    };
    (name, text)
}

fn plain(value: &Value) -> Option<String> {
    match value {
        Value::Null => None,
        Value::String(text) => Some(text.clone()),
        Value::Array(list) => Some(list.iter().filter_map(plain).collect::<Vec<_>>().join(",")),
        Value::Number(number) if number.is_f64() => number.as_f64().map(|it| it.to_string()),
        other => Some(other.to_string()),
    }
}

/// `random-tree` for the choice `RandomTree`.
fn in_kebab_case(choice: &str) -> String {
    let mut text = String::new();
    for letter in choice.chars() {
        if letter.is_uppercase() && !text.is_empty() {
            text.push('-');
        }
        text.extend(letter.to_lowercase());
    }
    text
}

/// `RandomTree` for the choice `random-tree`, and any other value as it is.
fn in_camel_case(value: Value) -> Value {
    let Some(choice) = value.as_str() else { return value };
    let capitalised = |word: &str| word[..1].to_uppercase() + &word[1..];
    Value::String(choice.split('-').map(capitalised).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use serde_json::json;

    /// The expected keys and values are those that the last release wrote.
    #[test]
    fn settings_keep_the_spelling_of_released_study_files() {
        let given =
            json!({"formulation": "flow", "sa_start": "random-tree", "sa_move": "any-level"});
        let settings: Settings = serde_json::from_value(given).unwrap();
        let recorded =
            |method: &str| Value::from_iter(recorded_settings(&method.parse().unwrap(), &settings));
        assert_eq!(recorded("exact"), json!({}));
        assert_eq!(recorded("search"), json!({"work_budget": null}));
        assert_eq!(
            recorded("mip"),
            json!({"cuts": true, "relaxation": false, "formulation": "Flow"})
        );
        let annealing = json!({
            "cooling_factor": 0.9, "cooling_interval": 30000, "final_temperature": 0.1,
            "initial_temperature": 0.2, "literal_temperatures": false, "move": "AnyLevel",
            "perturbation_probability": 0.3, "random_reconnection_probability": 0.2,
            "start": "RandomTree", "sweep_each_iteration": false,
        });
        assert_eq!(recorded("sa"), annealing);
    }
}
