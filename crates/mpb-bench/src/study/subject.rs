//! A network of a study.

use crate::BenchError;
use crate::manifest::Entry;
use crate::runs_csv::on_one_line;
use fnv::FnvHasher;
use mpb_core::{Layout, Network, Objective, Options, Positions, Problem, ProblemError, generate};
use mpb_io::ReadOptions;
use serde_json::{Value, json};
use std::hash::Hasher;
use std::time::Duration;

#[derive(Debug)]
pub(crate) struct Subject {
    pub(crate) name: String,
    pub(crate) nodes: usize,
    /// In place of the study's.
    pub(crate) optimum_limit: Option<Duration>,
    /// How its file was read.
    pub(super) input: ReadOptions,
    origin: Origin,
    options: Options,
}

#[derive(Debug)]
enum Origin {
    Given(Network),
    Generated { layout: Layout, side: f64, seed: u64 },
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
            nodes: network.node_count(),
            optimum_limit: None,
            input: input.clone(),
            origin: Origin::Given(network),
            options: options.clone(),
        }
    }

    pub(super) fn generated(
        layout: Layout,
        nodes: usize,
        side: f64,
        seed: u64,
        options: &Options,
        sensitivity: Option<f64>,
    ) -> Self {
        let mut input = ReadOptions::default();
        input.sensitivity = sensitivity;
        Self {
            name: format!("{layout:?}-{nodes}-{seed}").to_lowercase(),
            nodes,
            optimum_limit: None,
            input,
            origin: Origin::Generated { layout, side, seed },
            options: options.clone(),
        }
    }

    /// The generator's seed.
    pub(crate) fn seed(&self) -> Option<u64> {
        match self.origin {
            Origin::Given(_) => None,
            Origin::Generated { seed, .. } => Some(seed),
        }
    }

    pub(super) fn is_of_one_series_with(&self, next: &Self) -> bool {
        self.nodes == next.nodes && self.seed().is_some() && self.seed() < next.seed()
    }

    pub(super) fn problem(&self) -> Result<Problem, ProblemError> {
        let network = match &self.origin {
            Origin::Given(network) => network.clone(),
            &Origin::Generated { layout, side, seed } => {
                let network = generate(layout, self.nodes, side, seed)
                    .map_err(|error| ProblemError::BadOption(error.to_string()))?;
                self.input.sensitivity.into_iter().fold(network, Network::with_sensitivity)
            }
        };
        Problem::new(network, &self.options)
    }

    /// Refuses nonsense. A network that a cap happens to disconnect only fails its own runs.
    pub(super) fn validate(&self) -> Result<(), BenchError> {
        match self.problem() {
            Ok(_) | Err(ProblemError::Unreachable { .. }) => Ok(()),
            Err(error) => Err(BenchError::BadInput(format!("{}: {error}", self.name))),
        }
    }

    pub(super) fn entry(&self) -> Entry {
        let options = &self.options;
        let (key, value) = match &self.origin {
            Origin::Given(network) => ("fingerprint", json!(fingerprint(network, options))),
            Origin::Generated { side, .. } => ("side", json!(side)),
        };
        let mut settings = json!(options).as_object().cloned().unwrap_or_default();
        settings.insert(key.to_owned(), value);
        let sensitivity = match &self.origin {
            Origin::Given(network) => network.sensitivity(),
            Origin::Generated { .. } => self.input.sensitivity,
        };
        settings.insert("sensitivity".to_owned(), json!(sensitivity));
        settings.retain(|_, value| !value.is_null());
        Entry { name: self.name.clone(), settings: Value::Object(settings) }
    }
}

/// A hash of the network as it was understood, so that a changed file is noticed and a changed line
/// end is not.
fn fingerprint(network: &Network, options: &Options) -> Option<String> {
    // With no destinations, even a disconnected network makes a problem whose links can be read.
    let mut plain = Options::default();
    (plain.kappa, plain.destinations) = (options.kappa, Some(Vec::new()));
    (plain.frequency, plain.reference_loss) = (options.frequency, options.reference_loss);
    let problem = Problem::new(network.clone(), &plain).ok()?;
    let mut hasher = FnvHasher::default();
    hasher.write(network.id(problem.source()).as_bytes());
    for node in problem.nodes() {
        hasher.write(format!("{:?}{:?}", network.id(node), network.cap(node)).as_bytes());
    }
    let mut add = |value: f64| hasher.write(&value.to_le_bytes());
    // These count only where they change the costs, so that earlier studies keep their hashes.
    problem
        .nodes()
        .filter(|_| network.has_cost_factors())
        .for_each(|node| add(network.cost_factor(node)));
    let batteries = network.batteries().filter(|_| options.objective == Objective::Lifetime);
    batteries.into_iter().flatten().for_each(|battery| add(battery.unwrap_or(0.0)));
    network
        .sensitivity()
        .and(network.length_unit())
        .into_iter()
        .for_each(|unit| add(unit.metres()));
    match network.positions() {
        Some(Positions::Planar(at)) => at.iter().flatten().copied().for_each(add),
        Some(Positions::Spatial(at)) => at.iter().flatten().copied().for_each(add),
        // Reversed, so that the same numbers read as a plane are another network.
        Some(Positions::Geographic(at)) => at.iter().flatten().copied().rev().for_each(add),
        _ => {
            for from in problem.nodes() {
                for link in problem.cheapest_links(from, problem.node_count()) {
                    [from.index() as f64, link.to.index() as f64, link.cost]
                        .into_iter()
                        .for_each(&mut add);
                }
            }
        }
    }
    Some(format!("{:016x}", hasher.finish()))
}
