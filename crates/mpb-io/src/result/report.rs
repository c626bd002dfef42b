//! A result as plain text for a person.

use super::json::cannot_answer;
use super::listing;
use crate::describe::{describe_problem, describe_unreachable};
use crate::radio::meshtastic;
use crate::run::Run;
use crate::wording::{
    self, cost_text, counted, hundredths, listed, power_text, printable, rounded, units_text,
};
use mpb_core::{Node, Outcome, Plan, StopReason, Traffic, critical_relays};
use std::io::{self, Write};

const CRITICAL_RELAYS_NAMED: usize = 20;
const UNANSWERING_NAMED: usize = 8;
const UNREACHABLE_NAMED: usize = 200;
const TOO_LARGE: &str = "not worked out for a network of this size";

pub(super) fn write(
    writer: &mut dyn Write,
    plan: &Plan,
    outcome: &Outcome,
    run: &Run,
) -> io::Result<()> {
    let problem = plan.problem();
    let mut line = |label: &str, text: &str| writeln!(writer, "{label:<12} {text}");
    let cost = |cost| cost_text(problem, cost, 10);
    if problem.has_prices() {
        line("Total cost", &cost(outcome.total_cost()))?;
    } else {
        line("Total power", &cost(outcome.total_cost()))?;
    }
    line("Status", &outcome.status().to_string())?;
    match outcome.lower_bound().zip(outcome.gap()) {
        Some((bound, gap)) => {
            line("Lower bound", &format!("{}, gap {}", cost(bound), wording::percent(gap)))?
        }
        None => line("Lower bound", "none")?,
    }
    if problem.has_prices() {
        line("Total power", &power_text(problem, plan.total_power(), 10))?;
    }
    let ending = match outcome.stop_reason() {
        StopReason::Finished => "finished in",
        StopReason::TimeLimit => "reached its time limit after",
        StopReason::WorkLimit => "spent its work budget in",
        StopReason::GapLimit => "reached its gap limit after",
        StopReason::Target => "reached its target after",
        StopReason::WriteError => "could not write its checkpoint after",
        _ => "interrupted after",
    };
    let method = printable(&run.method);
    let seconds = rounded(run.seconds, 3);
    line("Method", &format!("{method}, seed {}, {ending} {seconds} s", run.seed))?;
    line("Problem", &describe_problem(problem))?;
    if let Some(unreachable) = describe_unreachable(problem, UNREACHABLE_NAMED) {
        line("Unreachable", &unreachable)?;
    }
    if let Some(units) = units_text(problem) {
        line("Units", &units)?;
    }
    for (label, text) in &findings(plan) {
        line(label, text)?;
    }
    if meshtastic::is_in_use(run.input.setup.as_ref(), Some(problem.network())) {
        let (limit, relays) = meshtastic::settings(plan);
        let routers = match relays.len() {
            0 => "no node needs the role ROUTER".to_owned(),
            count => format!("give the role ROUTER to {}", listed(relays.iter(), count)),
        };
        line("Meshtastic", &format!("set the hop limit to {limit} or more; {routers}"))?;
    }
    if let Some(changes) = &run.changes {
        listing::write_changes(writer, plan, changes)?;
    }
    listing::write(writer, plan)
}

/// What a planner checks: where the plan is weakest.
fn findings(plan: &Plan) -> Vec<(&'static str, String)> {
    let problem = plan.problem();
    let mut findings = Vec::new();
    let id = |node: Node| printable(problem.network().id(node));
    if let Some(unit) = problem.lifetime_unit() {
        let life =
            |(node, time)| format!("{} ({unit}), when {} runs out", rounded(time, 6), id(node));
        findings
            .push(("Lifetime", plan.lifetime().map_or("no battery is drawn on".to_owned(), life)));
    }
    let deepest = plan.deepest();
    let Some(hops @ 1..) = plan.hops(deepest) else { return findings };
    let source = if problem.sources().len() == 1 { "the source" } else { "a source" };
    findings.push(("Deepest", format!("{}, {} from {source}", id(deepest), counted(hops, "hop"))));
    let margins = problem
        .nodes()
        .filter_map(|node| Some((plan.margin(node)?, plan.solution().parent(node)?, node)));
    if let Some((margin, from, to)) = margins.min_by(|a, b| a.0.total_cmp(&b.0)) {
        let mut text =
            format!("{} to {}, {} dB above the sensitivity", id(from), id(to), hundredths(margin));
        if problem.options().traffic != Traffic::Broadcast || problem.options().two_way {
            text += "; a link on the way back may be weaker";
        }
        findings.push(("Weakest link", text));
    }
    findings.push(("Answers", answers(plan)));
    findings.push(("Worst loss", worst_loss(plan)));
    findings.push(("Replanning", replanning(plan)));
    findings
}

/// Who has no way back at the plan's powers.
fn answers(plan: &Plan) -> String {
    let Some(ids) = cannot_answer(plan) else { return TOO_LARGE.to_owned() };
    if ids.is_empty() {
        return "every destination has a way back at these powers".to_owned();
    }
    let all = counted(plan.problem().destinations().count(), "destination");
    let named = listed(ids.iter(), UNANSWERING_NAMED);
    format!("{} of {all} cannot answer at these powers: {named}", ids.len())
}

/// What the loss of one node does while the others keep their powers.
fn worst_loss(plan: &Plan) -> String {
    let problem = plan.problem();
    if plan.cuts_off(problem.source()).is_none() {
        return TOO_LARGE.to_owned();
    }
    let Some(node) = plan.worst_loss() else {
        let lost = if problem.sources().len() == 1 { "relay" } else { "relay or source" };
        return format!("none: at these powers the message gets round any one lost {lost}");
    };
    let cut_off = counted(plan.cuts_off(node).unwrap_or(0), "destination");
    format!("losing {} cuts off {cut_off} at these powers", printable(problem.network().id(node)))
}

/// Which losses no other powers could make up for.
fn replanning(plan: &Plan) -> String {
    let Some(relays) = critical_relays(plan) else { return TOO_LARGE.to_owned() };
    if relays.is_empty() {
        return "after any one relay is lost, some powers would still reach everyone".to_owned();
    }
    let network = plan.problem().network();
    let named =
        relays.iter().map(|&(node, count)| format!("{} (cuts off {count})", network.id(node)));
    format!("even full power cannot make up for {}", listed(named, CRITICAL_RELAYS_NAMED))
}
