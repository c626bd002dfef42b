//! A network of a study.

use super::Generated;
use super::fingerprint::fingerprint;
use crate::manifest::{DEFAULT_KAPPA, Entry};
use crate::run::destinations_cell;
use crate::runs_csv::on_one_line;
use crate::{BenchError, Run};
use mpb::Method;
use mpb::{Benchmark, EXACT_MAX_NODES};
use mpb_core::{
    DEFAULT_SEED, Message, Network, Node, Options, Problem, ProblemError, Random, message,
};
use mpb_io::ReadOptions;
use serde_json::{Value, json};
use std::time::Duration;

#[derive(Clone, Debug)]
pub(crate) struct Subject {
    pub(crate) name: String,
    /// Its name before its side, kappa or destinations added to it.
    pub(super) base: String,
    pub(crate) nodes: usize,
    /// The base name of another network with which it is one sample.
    pub(super) sampled_with: Option<String>,
    /// Whether another shard has its first run, and so keeps its optimum under the plain name.
    pub(super) is_begun_elsewhere: bool,
    /// In place of the study's.
    pub(crate) optimum_limit: Option<Duration>,
    /// How its file was read.
    pub(super) input: ReadOptions,
    origin: Origin,
    pub(super) options: Options,
}

#[derive(Clone, Debug)]
enum Origin {
    Given(Network),
    Generated(Generated),
}

impl Subject {
    pub(super) fn given(
        name: &str,
        network: Network,
        options: &Options,
        input: &ReadOptions,
    ) -> Self {
        Self {
            name: on_one_line(name),
            base: on_one_line(name),
            nodes: network.node_count(),
            sampled_with: None,
            is_begun_elsewhere: false,
            optimum_limit: None,
            input: input.clone(),
            origin: Origin::Given(network),
            options: options.clone(),
        }
    }

    pub(super) fn generated(
        origin: Generated,
        options: &Options,
        sensitivity: Option<f64>,
    ) -> Self {
        let mut input = ReadOptions::default();
        input.sensitivity = sensitivity;
        Self {
            name: origin.name(),
            base: origin.base_name(),
            nodes: origin.nodes,
            sampled_with: None,
            is_begun_elsewhere: false,
            optimum_limit: None,
            input,
            origin: Origin::Generated(origin),
            options: options.clone(),
        }
    }

    /// The generator's seed.
    pub(crate) fn seed(&self) -> Option<u64> {
        match self.origin {
            Origin::Given(_) => None,
            Origin::Generated(origin) => Some(origin.seed),
        }
    }

    pub(super) fn set_kappa(&mut self, kappa: f64, is_named: bool) {
        self.options.kappa = Some(kappa);
        if is_named {
            self.name += &format!("-kappa-{kappa}");
        }
    }

    /// Draws that many destinations, or makes it a broadcast.
    pub(super) fn set_destination_count(&mut self, count: Option<usize>) -> Result<(), BenchError> {
        let refusal = |cause: String| Err(BenchError::bad(format!("{}: {cause}", self.base)));
        if self.options.destinations.is_some() {
            return refusal("give either the destinations or their numbers, not both".to_owned());
        }
        let Some(count) = count else { return Ok(()) };
        let id = |at: usize| match &self.origin {
            Origin::Given(network) => network.id(Node::new(at)).to_owned(),
            Origin::Generated(_) => at.to_string(),
        };
        let place = |id: &String| match &self.origin {
            Origin::Given(network) => network.find(id).map(Node::index),
            Origin::Generated(_) => id.parse().ok(),
        };
        let named = self.options.sources.iter().flatten().chain(&self.options.source);
        let mut sources: Vec<Option<usize>> = named.map(place).collect();
        if sources.is_empty() {
            sources.push(Some(match &self.origin {
                Origin::Given(network) => network.default_source().index(),
                Origin::Generated(_) => 0,
            }));
        }
        let mut others: Vec<usize> =
            (0..self.nodes).filter(|&at| !sources.contains(&Some(at))).collect();
        if !(1..=others.len()).contains(&count) {
            return refusal(format!("{} nodes cannot have {count} destinations", self.nodes));
        }
        // The generator has used the seed's own stream for the positions.
        Random::new(self.seed().unwrap_or(DEFAULT_SEED)).fork().shuffle(&mut others);
        self.options.destinations = Some(others.into_iter().take(count).map(id).collect());
        self.name += &format!("-destinations-{count}");
        Ok(())
    }

    /// Fills in the columns that the summary groups by.
    pub(super) fn describe(&self, run: &mut Run) {
        let has_positions = match &self.origin {
            Origin::Given(network) => network.costs_follow_distance(),
            Origin::Generated(origin) => {
                run.layout = origin.layout.to_string();
                true
            }
        };
        run.kappa = has_positions.then(|| self.options.kappa.unwrap_or(DEFAULT_KAPPA));
        run.destinations = destinations_cell(&self.options);
    }

    /// Its row of the benchmark set, if it has one.
    pub(super) fn benchmark(&self) -> Option<&'static Benchmark> {
        let is_small = self.nodes <= EXACT_MAX_NODES;
        if is_small { Benchmark::of(&self.problem().ok()?) } else { None }
    }

    pub(super) fn is_of_one_series_with(&self, next: &Self) -> bool {
        self.nodes == next.nodes && self.seed().is_some() && self.seed() < next.seed()
    }

    pub(super) fn network(&self) -> Result<Network, ProblemError> {
        let generated = match &self.origin {
            Origin::Given(network) => return Ok(network.clone()),
            Origin::Generated(origin) => origin.network(),
        };
        let network =
            generated.map_err(|error| ProblemError::BadOption(error.to_string().into()))?;
        Ok(self.input.sensitivity.into_iter().fold(network, Network::with_sensitivity))
    }

    pub(super) fn problem(&self) -> Result<Problem, ProblemError> {
        Problem::new(self.network()?, &self.options)
    }

    /// Refuses nonsense, and a requirement that one of `methods` cannot honour. A network that has
    /// no solution only fails its own runs.
    pub(super) fn validate(&self, methods: &[Method]) -> Result<(), BenchError> {
        let refusal = |cause: Message| BenchError::bad(message!("{}: {}", &*self.name, cause));
        let problem = match self.problem() {
            Ok(problem) => problem,
            Err(error) if error.is_infeasible() => return Ok(()),
            Err(error) => return Err(refusal(error.into())),
        };
        for method in methods {
            method.ensure_honours(&problem).map_err(|error| refusal(error.into()))?;
        }
        Ok(())
    }

    pub(super) fn entry(&self) -> Entry {
        let options = &self.options;
        let mut settings = json!(options).as_object().cloned().unwrap_or_default();
        let mut record = |key: &str, value| settings.insert(key.to_owned(), value);
        match &self.origin {
            Origin::Given(network) => {
                record("fingerprint", json!(fingerprint(network, options)));
                record("sensitivity", json!(network.sensitivity()));
            }
            Origin::Generated(origin) => {
                for (key, value) in origin.settings() {
                    record(key, value);
                }
                record("sensitivity", json!(self.input.sensitivity));
            }
        }
        settings.retain(|_, value| !value.is_null());
        let variant_of = (self.base != self.name).then(|| self.base.clone());
        let settings = Value::Object(settings);
        let sampled_with = self.sampled_with.clone();
        Entry { name: self.name.clone(), variant_of, sampled_with, settings, ..Entry::default() }
    }
}
