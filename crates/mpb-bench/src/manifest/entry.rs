//! A method or a network, as a study file records it.

use crate::run::{BY_BOUND, BY_TOTAL};
use mpb::{Benchmark, Method, Settings};
use mpb_core::{Message, message, option};
use mpb_io::stored_option;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::collections::BTreeMap;

/// What a network with positions has unless its options say otherwise.
pub(crate) const DEFAULT_KAPPA: f64 = 2.0;

/// A hash of each part of a user's heuristic that can be seen, by the part's name.
pub(crate) type Fingerprint = BTreeMap<String, String>;

/// The part that is a program's own file, which each machine may have built for itself.
pub(crate) const PROGRAM_FILE: &str = "program";

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Entry {
    pub(crate) name: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) variant_of: Option<String>,
    /// The smallest network whose sites are this one's, or its first ones, unless both are generated.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) sampled_with: Option<String>,
    pub(crate) settings: Value,
    /// A change in it may change no result, so it only calls for a replay of every run.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) fingerprint: Fingerprint,
}

impl Entry {
    /// The name of the network before its side, kappa or destinations added to it.
    pub(crate) fn base(&self) -> &str {
        self.variant_of.as_deref().unwrap_or(&self.name)
    }

    /// The first setting that `other` has otherwise.
    pub(crate) fn difference(&self, kind: &str, other: &Self) -> Option<Message> {
        let keys = [self, other].into_iter().filter_map(|entry| entry.settings.as_object());
        let margin = |entry: &Self| entry.settings["margin"].as_f64().unwrap_or(0.0);
        let is_changed = |key: &&String| match key.as_str() {
            "kappa" => self.kappa() != other.kappa(),
            "margin" => margin(self) != margin(other),
            _ => self.settings[key] != other.settings[key],
        };
        let key = keys.flat_map(|map| map.keys()).find(is_changed)?;
        let name = &self.name;
        match key.as_str() {
            "fingerprint" => Some(message!("other contents of the {kind} {name}")),
            "method" | "command" => {
                let before = &self.settings[key];
                let now = &other.settings[key];
                Some(message!("the {key} {before} under the label {name}, not {now}"))
            }
            _ => Some(message!(
                "{} for the {kind} {name}, and now has {}",
                self.setting(key),
                other.setting(key)
            )),
        }
    }

    /// The option `key` as it has it, in words.
    fn setting(&self, key: &str) -> Message {
        let defaults = json!(Settings::default());
        match (&self.settings[key], &defaults[key]) {
            _ if key == "kappa" => stored_option(key, &json!(self.kappa())),
            (Value::Null, Value::Null | Value::Bool(false)) => message!("no {}", option(key)),
            (Value::Null, Value::Bool(true)) => message!("the {key}"),
            (Value::Null, value) | (value, _) => stored_option(key, value),
        }
    }

    /// The parts of its fingerprint that `other` has too, but otherwise.
    pub(crate) fn changed_parts(&self, other: &Self) -> impl Iterator<Item = &str> {
        let is_changed = |(part, hash): &(&String, &String)| {
            other.fingerprint.get(*part).is_some_and(|other| other != *hash)
        };
        self.fingerprint.iter().filter(is_changed).map(|(part, _)| part.as_str())
    }

    /// The seconds that each run of a method is allowed.
    pub(crate) fn time_limit(&self) -> Option<f64> {
        self.settings["time_limit"].as_f64().or_else(|| {
            let method: Method = self.settings["method"].as_str()?.parse().ok()?;
            Some(method.default_time_limit()?.as_secs_f64())
        })
    }

    pub(crate) fn judged_by(&self) -> &'static str {
        let gives_only_a_bound =
            self.settings["relaxation"] == true || self.settings["root_only"] == true;
        if gives_only_a_bound { BY_BOUND } else { BY_TOTAL }
    }

    /// That of a generated network.
    pub(crate) fn side(&self) -> Option<f64> {
        self.settings["side"].as_f64()
    }

    pub(crate) fn kappa(&self) -> f64 {
        self.settings["kappa"].as_f64().unwrap_or(DEFAULT_KAPPA)
    }

    /// The row of the benchmark set, if this is the entry of that generated network.
    pub(crate) fn benchmark(&self) -> Option<&'static Benchmark> {
        let row = Benchmark::all().iter().find(|row| row.name() == self.base())?;
        let plain = Self { settings: json!({ "side": row.side() }), ..self.clone() };
        self.difference("", &plain).is_none().then_some(row)
    }
}
