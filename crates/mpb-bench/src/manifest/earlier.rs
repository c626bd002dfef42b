//! The methods of study files from before their settings were stored under their options' names.

use heck::ToKebabCase;
use mpb::Settings;
use serde_json::{Map, Value};

/// Each earlier key, and the name of its option.
const RENAMED: [(&str, &str); 11] = [
    ("start", "sa_start"),
    ("move", "sa_move"),
    ("perturbation_probability", "sa_perturbation"),
    ("random_reconnection_probability", "sa_random_reconnection"),
    ("initial_temperature", "sa_initial_temperature"),
    ("cooling_interval", "sa_cooling_interval"),
    ("cooling_factor", "sa_cooling_factor"),
    ("final_temperature", "sa_final_temperature"),
    ("literal_temperatures", "sa_literal_temperatures"),
    ("sweep_each_iteration", "sa_sweep_each_iteration"),
    ("prune_each_iteration", "sa_prune_each_iteration"),
];

/// The keys whose choices were written as in `RandomTree`.
const CHOICES: [&str; 3] = ["formulation", "sa_start", "sa_move"];

/// Gives the `stored` settings of a method today's keys and choices, and drops those at their
/// defaults.
pub(super) fn migrate(stored: &mut Map<String, Value>) {
    for (earlier, name) in RENAMED {
        if let Some(value) = stored.remove(earlier) {
            stored.insert(name.to_owned(), value);
        }
    }
    for name in CHOICES {
        if let Some(Value::String(choice)) = stored.get_mut(name) {
            *choice = choice.to_kebab_case();
        }
    }
    let defaults = serde_json::json!(Settings::default());
    stored.retain(|name, value| defaults.get(name) != Some(value));
}

#[cfg(test)]
mod tests {
    use super::*;
    use serde_json::json;

    /// The earlier keys and values are those that a release wrote for these settings.
    #[test]
    fn earlier_settings_become_those_that_are_stored_today() {
        let given =
            json!({"formulation": "flow", "sa_start": "random-tree", "sa_move": "any-level"});
        let settings: Settings = serde_json::from_value(given).unwrap();
        let annealing = json!({
            "cooling_factor": 0.9, "cooling_interval": 30000, "final_temperature": 0.1,
            "initial_temperature": 0.2, "literal_temperatures": false, "move": "AnyLevel",
            "perturbation_probability": 0.3, "random_reconnection_probability": 0.2,
            "start": "RandomTree", "sweep_each_iteration": false,
        });
        for (method, mut earlier) in [
            ("exact", json!({})),
            ("search", json!({"work_budget": null})),
            ("mip", json!({"cuts": true, "relaxation": false, "formulation": "Flow"})),
            ("sa", annealing),
        ] {
            migrate(earlier.as_object_mut().unwrap());
            assert_eq!(earlier, json!(settings.taken_by(&method.parse().unwrap()).stored()));
        }
    }
}
