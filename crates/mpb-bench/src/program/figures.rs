//! The further numbers that a program prints beside its solution.

use crate::heuristic::Figures;
use serde_json::{Map, Value};

/// The keys of a solution or a whole result that hold numbers.
const OF_A_RESULT: [&str; 9] = [
    "format",
    "total_power",
    "total_cost",
    "total_power_dbm",
    "lower_bound",
    "gap",
    "lifetime",
    "seconds",
    "seed",
];

pub(super) fn printed_in(output: &[u8]) -> Figures {
    match serde_json::from_slice(output) {
        Ok(object) => of_object(&object),
        Err(_) => of_comments(&String::from_utf8_lossy(output)),
    }
}

fn of_object(object: &Map<String, Value>) -> Figures {
    let mut figures = Figures::default();
    // Otherwise its keys are the nodes' ids.
    if object.values().any(|value| value.is_array() || value.is_object()) {
        for (name, value) in object.iter().filter(|(name, _)| !OF_A_RESULT.contains(&&***name)) {
            if let Some(number) = value.as_f64() {
                figures.add(name, number);
            }
        }
    }
    figures
}

/// Takes the comments of the form `# name: number` or `# name = number`.
fn of_comments(text: &str) -> Figures {
    let mut figures = Figures::default();
    for comment in text.lines().filter_map(|line| line.strip_prefix('#')) {
        if let Some((name, value)) = comment.split_once([':', '='])
            && !name.trim().contains(' ')
            && let Ok(number) = value.trim().parse()
        {
            figures.add(name, number);
        }
    }
    figures
}
