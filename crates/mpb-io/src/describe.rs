//! A problem in one line.

use crate::wording::{counted, length_text, power_text, printable};
use mpb_core::Problem;
use serde_json::{Value, json};

/// One line with the size of `problem` and every option that shapes it.
pub fn describe_problem(problem: &Problem) -> String {
    let source = printable(problem.network().id(problem.source()));
    let mut parts = vec![counted(problem.node_count(), "node"), format!("source {source}")];
    // Options are read off their serialised form, so that a new one cannot be left out.
    let options = json!(problem.options());
    for (key, value) in options.as_object().into_iter().flatten() {
        if !value.is_null() && key != "source" && key != "destinations" {
            parts.push(describe_option(problem, &key.replace('_', " "), value));
        }
    }
    if !problem.is_broadcast() {
        parts.push(format!("only {}", counted(problem.destinations().count(), "destination")));
    }
    parts.join(", ")
}

fn describe_option(problem: &Problem, name: &str, value: &Value) -> String {
    if let Some(list) = value.as_array() {
        return counted(list.len(), name.trim_end_matches('s'));
    }
    let shown = match value.as_f64() {
        Some(power) if name.ends_with("power") => power_text(problem, power, 10),
        Some(length) if name.ends_with("range") => length_text(problem, length),
        Some(number) => number.to_string(),
        None => value.to_string(),
    };
    format!("{name} {shown}")
}
