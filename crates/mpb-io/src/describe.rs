//! A problem in words.

use crate::read::ReadOptions;
use crate::stated::{stated, stored_option};
use crate::wording::{cost_text, counted, length_text, listed, power_text, printable, units_text};
use mpb_core::{Equipment, Mention, Node, OptionSet, Options, Problem};
use serde_json::{Value, json};

/// One line names at most this many sources.
const SOURCES_NAMED: usize = 5;

/// One line with the size of `problem` and every option that shapes it.
pub fn describe_problem(problem: &Problem) -> String {
    let sources = match problem.sources() {
        [_] => "source",
        _ => "sources",
    };
    let sources = format!("{sources} {}", ids_of(problem, problem.sources(), SOURCES_NAMED));
    let mut parts = vec![counted(problem.node_count(), "node"), sources];
    // Options are read off their serialised form, so that a new one cannot be left out.
    let options = json!(problem.options());
    for (key, value) in options.as_object().into_iter().flatten() {
        if !value.is_null()
            && !["source", "sources", "destinations", "power_prices", "price_unit"]
                .contains(&key.as_str())
        {
            parts.push(describe_option(problem, key, value));
        }
    }
    parts.extend(problem.network().sensitivity().map(|dbm| format!("sensitivity {dbm} dBm")));
    if problem.network().has_cost_factors() {
        parts.push("cost factors".to_owned());
    }
    parts.extend(equipment_text(problem));
    let never_relaying = never_relaying(problem).len();
    if never_relaying > 0 {
        parts.push(format!("{} barred from relaying", counted(never_relaying, "node")));
    }
    if !problem.is_broadcast() {
        parts.push(format!("only {}", counted(problem.destinations().count(), "destination")));
    }
    parts.join(", ")
}

/// The destinations that `problem` skips, if any, with the ids of the first `most`.
#[doc(hidden)]
pub fn describe_unreachable(problem: &Problem, most: usize) -> Option<String> {
    let nodes = problem.unreachable();
    let count = counted(nodes.len(), "destination");
    let ids = ids_of(problem, nodes, most);
    (!nodes.is_empty()).then(|| format!("skipped {count} that no plan can serve: {ids}"))
}

/// Labelled lines that leave nothing out: [`describe_problem`], the lists that it only counts, and
/// how the network's file was read.
pub fn describe_problem_in_full(problem: &Problem, input: &ReadOptions) -> String {
    let network = problem.network();
    let mut text = String::new();
    let mut line = |label: &str, content: String| text += &format!("{label:<12} {content}\n");
    line("Problem", describe_problem(problem));
    let destinations: Vec<Node> = problem.destinations().collect();
    let unreachable = describe_unreachable(problem, usize::MAX);
    if problem.is_broadcast() {
        line("Destinations", "every other node".to_owned());
    } else if problem.options().destinations.is_none() {
        line("Destinations", "every other node that can be served".to_owned());
    } else {
        line("Destinations", ids_of(problem, &destinations, usize::MAX));
    }
    if let Some(text) = unreachable {
        line("Unreachable", text);
    }
    if problem.sources().len() > SOURCES_NAMED {
        line("Sources", ids_of(problem, problem.sources(), usize::MAX));
    }
    let never_relaying = never_relaying(problem);
    if !never_relaying.is_empty() {
        line("Never relay", ids_of(problem, &never_relaying, usize::MAX));
    }
    if let Some(levels) = &problem.options().power_levels {
        let price = |level| {
            problem.price(level).map(|price| format!(" at {}", cost_text(problem, price, 10)))
        };
        let levels = levels
            .iter()
            .map(|&level| power_text(problem, level, 10) + &price(level).unwrap_or_default());
        line("Power levels", listed(levels, usize::MAX));
    }
    let capped = problem.nodes().filter(|&node| network.cap(node).is_some()).count();
    if capped > 0 {
        line("Caps", format!("{} with their own, from the file", counted(capped, "node")));
    }
    if let Some(units) = units_text(problem) {
        line("Units", units);
    }
    let input = stated(input);
    let given: Vec<String> = input
        .iter()
        .map(|(name, value)| stored_option(name, value).worded(Mention::as_flag))
        .collect();
    line("Read with", if given.is_empty() { "no flags".to_owned() } else { given.join(" ") });
    text
}

/// The parts of their equipment that some nodes have of their own.
fn equipment_text(problem: &Problem) -> Option<String> {
    let network = problem.network();
    if !network.has_equipment() {
        return None;
    }
    let any_has =
        |has: fn(&Equipment) -> bool| problem.nodes().any(|node| has(network.equipment(node)));
    let parts = [
        ("radios", any_has(|own| own.transmitter.is_some())),
        ("antennas", any_has(|own| own.antenna_gain.is_some())),
        ("cables", any_has(|own| own.cable_loss.is_some())),
        ("limits on EIRP", any_has(|own| own.max_eirp.is_some())),
        ("sensitivities", any_has(|own| own.sensitivity.is_some())),
        ("least powers", any_has(|own| own.min_power.is_some())),
    ];
    let names: Vec<&str> = parts.iter().filter(|part| part.1).map(|part| part.0).collect();
    Some(format!("own equipment ({})", names.join(", ")))
}

fn never_relaying(problem: &Problem) -> Vec<Node> {
    problem.nodes().filter(|&node| !problem.may_relay(node)).collect()
}

fn ids_of(problem: &Problem, nodes: &[Node], most: usize) -> String {
    listed(nodes.iter().map(|&node| problem.network().id(node)), most)
}

fn describe_option(problem: &Problem, key: &str, value: &Value) -> String {
    let name = key.replace('_', " ");
    let unit = Options::definitions().find(|option| option.name == key).map_or("", |it| it.unit);
    if let Some(list) = value.as_array() {
        let priced = if problem.options().power_prices.is_some() { " with prices" } else { "" };
        return counted(list.len(), name.trim_end_matches('s')) + priced;
    }
    let shown = match value.as_f64() {
        Some(power) if name.ends_with("power") => power_text(problem, power, 10),
        Some(length) if name.ends_with("range") => length_text(problem, length),
        Some(number) if key == "max_eirp" => return format!("EIRP at most {number} {unit}"),
        Some(number) if !unit.is_empty() => format!("{number} {unit}"),
        Some(number) => number.to_string(),
        None if value.is_boolean() => return name.replace(' ', "-"),
        None => value.as_str().map_or_else(|| value.to_string(), printable),
    };
    format!("{name} {shown}")
}
