//! Rows that cannot be true, alone or together.

use crate::Run;
use crate::run::FAILED;
use mpb_core::{OPTIMALITY_TOLERANCE, Status};
use std::collections::HashMap;

/// A proved optimum may be one tolerance above the true one, and a bound as much.
const SLACK: f64 = 1.0 + 2.0 * OPTIMALITY_TOLERANCE;

/// A figure of a row: its value, what it is, and its line.
type Figure = (f64, &'static str, u64);

struct Claims {
    nodes: (usize, u64),
    /// The highest figure that the optimum is said not to be below.
    bound: Figure,
    /// The lowest total that is said to be reached.
    total: Figure,
}

/// What the rows so far claim of each network.
#[derive(Default)]
pub(crate) struct Ledger(HashMap<String, Claims>);

impl Ledger {
    /// Takes in the `run` on `line`, or says why it is impossible.
    pub(crate) fn admit(&mut self, run: &Run, line: u64) -> Result<(), String> {
        check_alone(run)?;
        let claims = self.0.entry(run.network.clone()).or_insert(Claims {
            nodes: (run.nodes, line),
            bound: (0.0, "", line),
            total: (f64::INFINITY, "", line),
        });
        let (nodes, first) = claims.nodes;
        if nodes != run.nodes {
            return Err(format!(
                "{} has {} nodes here, and {nodes} on line {first}",
                run.network, run.nodes
            ));
        }
        let figures = |all: &[(Option<f64>, &'static str)]| -> Vec<Figure> {
            all.iter().filter_map(|&(value, name)| Some((value?, name, line))).collect()
        };
        let optimum = (run.optimum, "optimum");
        let optimal = (run.total_power.filter(|_| run.is_proved()), "total called optimal");
        for bound in figures(&[
            optimum,
            (run.best_bound, "best bound"),
            (run.lower_bound, "lower bound"),
            optimal,
        ]) {
            if bound.0 > claims.bound.0 {
                claims.bound = bound;
            }
        }
        for total in
            figures(&[(run.total_power, "total"), optimum, (run.best_known, "best known total")])
        {
            if total.0 < claims.total.0 {
                claims.total = total;
            }
        }
        if claims.bound.0 <= claims.total.0 * SLACK {
            return Ok(());
        }
        let [bound, total] = [claims.bound, claims.total].map(|(value, name, at)| {
            format!(
                "the {name} {value}{}",
                if at == line { String::new() } else { format!(" on line {at}") }
            )
        });
        Err(format!("{total} is below {bound}, which is impossible for {}", run.network))
    }
}

fn check_alone(run: &Run) -> Result<(), String> {
    let amounts = [run.total_power, run.lower_bound, run.optimum, run.best_known, run.best_bound];
    let mut amounts = amounts
        .into_iter()
        .flatten()
        .chain([run.seconds])
        .chain(run.cpu_seconds)
        .chain(run.time_limit);
    if let Some(bad) = amounts.find(|amount| !(0.0..=f64::MAX).contains(amount)) {
        return Err(format!("powers and times must be finite and 0 or more, not {bad}"));
    }
    let is_solved = run.is_proved() || run.is_late() || run.status == Status::Feasible.to_string();
    match (is_solved, run.total_power) {
        (true, None) => Err(format!("the run is {}, but has no total", run.status)),
        (false, Some(_)) if run.status == FAILED => {
            Err("the run failed, but has a total".to_owned())
        }
        _ if run.nodes == 0 => Err("a network has at least one node".to_owned()),
        _ => Ok(()),
    }
}
