//! A result file read back, and the check of everything that it claims.

mod figures;

use super::Rejection;
use super::json::{FORMAT, NodeEntry, Summary, cannot_answer, if_ours, unreachable};
use crate::decibel::dbm;
use crate::error::{Fault, Place, ReadError, quoted};
use crate::read::Edition;
use crate::read::ReadOptions;
use crate::read::solution::Listing;
use crate::run::Run;
use crate::stated::{stated, stored_option};
use crate::text;
use figures::{ROUNDING, agree, agree_if_stated, same_ids, same_if_stated, verify_node};
use mpb_core::{
    Equipment, Message, Network, Node, OPTIMALITY_TOLERANCE, Options, Outcome, Plan, Problem,
    ProblemError, Solution, Status, StopReason, Violation, message,
};
use serde::Deserialize;
use std::path::Path;

/// A bound may pass its total by what the order of a sum can change, and no more.
const SUMMING: f64 = 1e-13;

/// The claims of a JSON result. Reading one checks only its form.
#[derive(Clone, Debug)]
pub struct SavedResult {
    summary: Summary,
    nodes: Vec<NodeEntry<'static>>,
    cannot_answer: Option<Vec<String>>,
}

impl SavedResult {
    /// Reads the result at `path`, or on standard input if that is `-`.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, ReadError> {
        let name = text::display_name(path.as_ref());
        Self::parse(&name, &text::load(path.as_ref()).map_err(|fault| fault.in_file(&name))?)
    }

    /// Reads the result in `bytes`, which messages call `name`.
    pub fn parse(name: &str, bytes: &[u8]) -> Result<Self, ReadError> {
        Self::from_bytes(bytes).map(Self::without_stale_keys).map_err(|fault| fault.in_file(name))
    }

    /// Programs edit results and leave alone the keys that they do not know. So the keys that came
    /// with a later format than its own claim nothing.
    fn without_stale_keys(mut self) -> Self {
        if self.summary.format < 3 {
            self.summary.worst_loss = None;
            self.cannot_answer = None;
            for node in &mut self.nodes {
                node.role = None;
                node.cuts_off = None;
                node.can_answer = None;
                node.eirp_dbm = None;
            }
        }
        if self.summary.format == 1 {
            self.summary.total_cost = None;
            self.summary.lifetime = None;
            for node in &mut self.nodes {
                node.hops = None;
                node.serves = None;
                node.margin_db = None;
            }
        }
        self
    }

    fn from_bytes(bytes: &[u8]) -> Result<Self, Fault> {
        #[derive(Deserialize)]
        struct Version {
            format: u64,
        }
        #[derive(Deserialize)]
        struct Lists {
            nodes: Vec<NodeEntry<'static>>,
            #[serde(default, deserialize_with = "if_ours")]
            cannot_answer: Option<Vec<String>>,
        }
        let text = text::decode_unicode(bytes)?;
        let fault =
            |error| Fault::from_json(&error, "this is not a result in JSON, as `mpb` saves one");
        match serde_json::from_str::<Version>(&text).map_err(fault)?.format {
            1..=FORMAT => {
                let mut summary: Summary = serde_json::from_str(&text).map_err(fault)?;
                summary.input.edition = match (summary.format, summary.reading_rules) {
                    (4.., _) => Edition::Amended,
                    (_, Some(_)) => Edition::Second,
                    (_, None) => Edition::First,
                };
                let Lists { nodes, cannot_answer } = serde_json::from_str(&text).map_err(fault)?;
                Ok(Self { summary, nodes, cannot_answer })
            }
            other => Err(Fault::new(format!(
                "the result has format {other}, and this version reads formats 1 to {FORMAT}"
            ))),
        }
    }

    /// The options of the problem that it claims to solve.
    pub fn options(&self) -> Options {
        self.summary.options.clone()
    }

    /// How it says that it came about, including how to read the network's file.
    pub fn run(&self) -> Run {
        let Summary { network, input, method, seed, seconds, .. } = self.summary.clone();
        Run { network, input, method, seed, seconds, changes: None }
    }

    /// How to read its network from the file at `network`. If its file of links is not where it
    /// was, nor where `given` says, it is looked for beside that one.
    pub fn input_for(&self, network: impl AsRef<Path>, given: &ReadOptions) -> ReadOptions {
        let mut input = self.summary.input.moved_to(given);
        if let Some(links) = input.links.as_deref().map(Path::new)
            && given.links.is_none()
            && !links.exists()
            && let Some(beside) = links.file_name().map(|it| network.as_ref().with_file_name(it))
            && beside.exists()
        {
            input.links = Some(beside.display().to_string());
        }
        input
    }

    /// The problem that it claims to solve on `network`. A result of format 1 knew no cost factors,
    /// and one of format 1 or 2 no nodes that never relay or that have their own equipment.
    pub fn problem(&self, mut network: Network) -> Result<Problem, ProblemError> {
        if self.summary.format == 1 && network.has_cost_factors() {
            let ones = vec![1.0; network.node_count()];
            network = network.with_cost_factors(ones).expect("one for each node");
        }
        if self.summary.format < 3 {
            let none = vec![false; network.node_count()];
            network = network.with_never_relays(none).expect("one for each node");
        }
        if self.summary.format < 3 && network.has_equipment() {
            let none = vec![Equipment::default(); network.node_count()];
            network = network.with_equipment(none).expect("one for each node");
        }
        Problem::new(network, &self.summary.options)
    }

    /// A note on each part of `network` that its [problem](Self::problem) leaves out.
    #[doc(hidden)]
    pub fn notes_on(&self, network: &Network) -> Vec<Message> {
        let format = self.summary.format;
        let bars_relays = network.nodes().any(|node| network.never_relays(node));
        let parts = [
            ("cost factors", format < 2 && network.has_cost_factors()),
            ("relay column", format < 3 && bars_relays),
            (
                "radios, antennas, sensitivities and least powers",
                format < 3 && network.has_equipment(),
            ),
        ];
        let left_out = parts.into_iter().filter(|&(_, is_left_out)| is_left_out);
        let note = |(part, _)| {
            message!("the result has format {format}, so it takes no account of the file's {part}")
        };
        left_out.map(note).collect()
    }

    /// Its powers and tree, matched to the nodes of `problem` by id and checked for feasibility.
    pub fn solution(&self, problem: &Problem) -> Result<Solution, Rejection> {
        let network = problem.network();
        let count = problem.node_count();
        if self.nodes.len() != count {
            return Err(Violation::WrongSize(self.nodes.len(), count).into());
        }
        let find = |id: &str| -> Result<Node, Rejection> {
            network
                .find(id)
                .ok_or_else(|| Rejection::new(format!("node {} is not in the network", quoted(id))))
        };
        let mut powers = vec![None; count];
        let mut parents = vec![None; count];
        for entry in &self.nodes {
            let at = find(&entry.id)?.index();
            if powers[at].replace(entry.power).is_some() {
                return Err(Rejection::new(format!("node {} is listed twice", quoted(&entry.id))));
            }
            parents[at] = entry.parent.as_deref().map(find).transpose()?;
        }
        let solution = Solution::new(powers.into_iter().flatten().collect(), parents);
        Ok(problem.priced(&solution)?)
    }

    /// Its powers, parents and total, without its other claims.
    pub(super) fn listing(&self) -> Listing {
        let nodes = || self.nodes.iter();
        let parent = |node: &NodeEntry| node.parent.as_deref().unwrap_or_default().to_owned();
        let has_tree = nodes().any(|node| node.parent.is_some()) || self.nodes.len() == 1;
        Listing {
            places: (1..=self.nodes.len()).map(Place::Record).collect(),
            ids: Some(nodes().map(|node| node.id.to_string()).collect()),
            powers: Some(nodes().map(|node| node.power).collect()),
            parents: has_tree.then(|| nodes().map(parent).collect()),
            total_power: Some(self.summary.total_power),
            ..Listing::default()
        }
    }

    /// Checks the solution, and that the total, ranges, bound, gap and status agree with it and
    /// with each other. The bound itself is still the file's word: see [`Self::verify_bound`].
    pub fn verify(&self, problem: &Problem) -> Result<Outcome, Rejection> {
        let claims = &self.summary;
        let reason = claims.stop_reason.as_deref().and_then(|name| name.parse().ok());
        if let (Some(stated), Some(actual)) = (&claims.unreachable, unreachable(problem)) {
            same_ids("unreachable", stated, actual)?;
        }
        let solution = self.solution(problem)?;
        let total = solution.total_cost();
        if !total.is_finite() {
            return Err(Rejection::new("the powers are too large to add up".to_owned()));
        }
        let power: f64 = self.nodes.iter().map(|entry| entry.power).sum();
        agree("total_power", Some(claims.total_power), Some(power), 0.0)?;
        agree_if_stated("total_cost", claims.total_cost, Some(total), 0.0)?;
        let claimed_total = claims.total_cost.unwrap_or(if problem.has_prices() {
            total
        } else {
            claims.total_power
        });
        if let Some(bound) = claims.lower_bound
            && bound > total.max(claimed_total) * (1.0 + SUMMING)
        {
            return Err(Violation::BadBound(bound, total).into());
        }
        if let Some(gap) = claims.gap.filter(|&gap| gap < -SUMMING) {
            return Err(Rejection::new(format!("gap is {gap}, and cannot be negative")));
        }
        let outcome = Outcome::new(
            problem,
            solution,
            claims.lower_bound,
            reason.unwrap_or(StopReason::Finished),
        )?
        .with_statistics(claims.statistics.clone());
        // The gap is itself a fraction, and another program may round a closed one to 0.
        agree("gap", claims.gap, outcome.gap(), OPTIMALITY_TOLERANCE)?;
        if claims.status != outcome.status().to_string() {
            let claimed = quoted(&claims.status);
            let status = outcome.status();
            return Err(Rejection::new(format!(
                "status is {claimed}, but total_power and lower_bound make it {status}"
            )));
        }
        agree_if_stated("total_power_dbm", claims.total_power_dbm, dbm(problem, power), ROUNDING)?;
        let plan = Plan::new(problem, outcome.solution());
        agree_if_stated("lifetime", claims.lifetime, plan.lifetime().map(|life| life.1), 0.0)?;
        for entry in &self.nodes {
            let of_node =
                |cause: Rejection| Rejection::new(format!("node {}: {cause}", quoted(&entry.id)));
            verify_node(&plan, entry).map_err(of_node)?;
        }
        self.verify_weak_points(&plan)?;
        Ok(outcome)
    }

    fn verify_weak_points(&self, plan: &Plan) -> Result<(), Rejection> {
        let network = plan.problem().network();
        let worst_loss = || plan.worst_loss().map(|node| network.id(node));
        same_if_stated("worst_loss", self.summary.worst_loss.as_deref(), worst_loss)?;
        let Some(stated) = &self.cannot_answer else { return Ok(()) };
        same_ids("cannot_answer", stated, cannot_answer(plan).unwrap_or_default())
    }

    /// Checks that its `problem` has the value of `wanted` or `wanted_input` for each option that
    /// those set, or that `is_given` at its default.
    #[doc(hidden)]
    pub fn verify_options(
        &self,
        problem: &Problem,
        wanted: &Options,
        wanted_input: &ReadOptions,
        is_given: impl Fn(&str) -> bool,
    ) -> Result<(), Rejection> {
        // Link costs take the default kappa, and a result leaves it out.
        let mut own = problem.options().clone();
        own.kappa = own.kappa.or(wanted.kappa.filter(|&kappa| kappa == 2.0));
        let mut own = stated(&own);
        own.extend(stated(&self.summary.input.moved_to(wanted_input)));
        let mut wanted = stated(wanted);
        wanted.extend(stated(wanted_input));
        for (name, value) in &wanted {
            let made = match own.get(name) {
                Some(own) if own == value => continue,
                Some(own) => message!("with {}, not", stored_option(name, own)),
                None => "without".into(),
            };
            let cause = message!("the result was made {} {}", made, stored_option(name, value));
            return Err(Rejection::new(cause));
        }
        match own.iter().find(|(name, _)| is_given(name) && !wanted.contains_key(*name)) {
            Some((name, own)) => Err(Rejection::new(message!(
                "the result was made with {}",
                stored_option(name, own)
            ))),
            None => Ok(()),
        }
    }

    /// Checks that a bound `proved` elsewhere backs the bound and status of the `claimed` outcome,
    /// and gives that outcome with the proved bound.
    #[doc(hidden)]
    pub fn verify_bound(
        problem: &Problem,
        claimed: &Outcome,
        proved: f64,
    ) -> Result<Outcome, Rejection> {
        let backed =
            Outcome::new(problem, claimed.solution().clone(), Some(proved), claimed.stop_reason())?
                .with_statistics(claimed.statistics().cloned());
        let is_status_backed =
            claimed.status() != Status::Optimal || backed.status() == Status::Optimal;
        match claimed.lower_bound() {
            Some(bound) if bound > proved.max(0.0) * (1.0 + ROUNDING) || !is_status_backed => {
                Err(Rejection::new(format!(
                    "the result claims the lower bound {bound}, but the proof shows only {proved}"
                )))
            }
            _ => Ok(backed),
        }
    }
}
