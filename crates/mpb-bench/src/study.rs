//! A study: every method on every network with every seed.

mod claim;
mod combinations;
mod execute;
pub(crate) mod fingerprint;
mod generated;
pub(crate) mod keep;
mod labelled;
mod measure;
mod optimum;
mod replay;
mod resume;
mod samples;
mod subject;

pub use execute::StudyProgress;
pub(crate) use generated::Generated;
pub(crate) use labelled::LabelledMethod;
pub(crate) use subject::Subject;

use crate::manifest::Manifest;
use crate::run::FORMAT;
use crate::{BenchError, Heuristic, Program, Shard};
use mpb::{Given, Method, Reading, Settings};
use mpb_core::{Control, Layout, Network, Options, Problem, Solution, SolveError, message, option};
use mpb_io::ReadOptions;
use std::collections::{BTreeSet, HashSet};
use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::time::Duration;

/// A network of this size takes the options that any larger one does.
const SAMPLE_NODES: usize = mpb_io::meshtastic::MOST_HOPS + 2;
const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Networks, methods and seeds, to be [run](Study::run) in every combination and compared with
/// each network's optimum.
#[derive(Clone, Debug)]
pub struct Study {
    /// Each method runs once with each of these. By default there is one.
    pub seeds: Vec<u64>,
    /// The limit of each run. By default there is none, so that runs repeat exactly, but for
    /// those that `auto` ends at its own limit.
    pub time_limit: Option<Duration>,
    /// How long `exact` may take to prove each network's optimum, or `auto` to bound one too large
    /// for it; 10 s by default, and zero for no attempt.
    /// Resuming with a higher limit tries the unproved networks again, from where they
    /// stopped if solutions are kept.
    pub optimum_limit: Duration,
    /// The part of the study to run here.
    pub shard: Shard,
    /// A folder in which to keep every network, solution and proof, and a copy of the runs, for
    /// [`verify_archive`](crate::verify_archive). It belongs to one study. Earlier runs that it
    /// lacks are made again.
    pub keep: Option<PathBuf>,
    /// Whether to record how each run improves, in a file beside the runs. A study that has such a
    /// file goes on recording. Earlier runs that have no trace are made again.
    pub keeps_traces: bool,
    /// Whether the generated networks that are added from now on have
    /// [whole coordinates](mpb_core::generate_integer).
    pub has_whole_coordinates: bool,
    /// In dBm, for the generated networks that are added from now on, if their options give a
    /// frequency.
    pub sensitivity: Option<f64>,
    /// Each network takes part at each of these, in place of its own kappa.
    pub kappas: Vec<f64>,
    /// Each network takes part with each of these numbers of destinations; none is a broadcast.
    /// They are drawn at random, the same in every study. A network's 5 are among its 10.
    pub destination_counts: Vec<Option<usize>>,
    /// Whether a network of the [benchmark set](mpb::Benchmark) takes its listed total and bound;
    /// by default it does.
    pub uses_benchmark_set: bool,
    /// Whether the runs that failed earlier are made again.
    pub retries_failures: bool,
    /// The labels of the methods whose earlier runs are all made again. Their settings may change.
    pub redo: Vec<String>,
    /// The labels of your own heuristics whose earlier rows stay, with no run replayed to check
    /// them. A heuristic needs this if its totals depend on the clock.
    pub unchanged: Vec<String>,
    /// Held by the one serial heuristic that is running.
    turn: Arc<Mutex<()>>,
    pub(crate) subjects: Vec<Subject>,
    pub(crate) methods: Vec<LabelledMethod>,
}

impl Default for Study {
    fn default() -> Self {
        Self {
            seeds: vec![Settings::default().seed],
            time_limit: None,
            optimum_limit: Duration::from_secs(10),
            shard: Shard::default(),
            keep: None,
            keeps_traces: false,
            has_whole_coordinates: false,
            sensitivity: None,
            kappas: Vec::new(),
            destination_counts: Vec::new(),
            uses_benchmark_set: true,
            retries_failures: false,
            redo: Vec::new(),
            unchanged: Vec::new(),
            turn: Arc::default(),
            subjects: Vec::new(),
            methods: Vec::new(),
        }
    }
}

impl Study {
    /// Adds a problem under `name`.
    pub fn add_problem(&mut self, name: &str, problem: &Problem) {
        self.add_network(
            name,
            problem.network().clone(),
            problem.options(),
            &ReadOptions::default(),
        );
    }

    /// Adds a network that was read from the file `name` with `input`, which kept solutions record.
    /// If a destination is out of reach, the network's runs are recorded as failed.
    pub fn add_network(
        &mut self,
        name: &str,
        network: Network,
        options: &Options,
        input: &ReadOptions,
    ) {
        self.subjects.push(Subject::given(name, network, options, input));
    }

    /// Adds the network that [`mpb_core::generate`] makes of each of `seeds`. Each is made only
    /// when its turn comes.
    pub fn add_generated(
        &mut self,
        layout: Layout,
        nodes: usize,
        side: f64,
        seeds: impl IntoIterator<Item = u64>,
        options: &Options,
    ) {
        for seed in seeds {
            let is_whole = self.has_whole_coordinates;
            let origin = Generated { layout, nodes, side, seed, is_whole };
            self.subjects.push(Subject::generated(origin, options, self.sensitivity));
        }
    }

    /// [`add_generated`](Self::add_generated) with the options that a user has `given`.
    #[doc(hidden)]
    pub fn add_generated_with(
        &mut self,
        layout: Layout,
        nodes: usize,
        side: f64,
        seeds: impl IntoIterator<Item = u64>,
        given: &Given,
    ) -> Result<(), BenchError> {
        // The options depend on the kind of network, and not on its size.
        let sample =
            mpb::generate(layout, nodes.clamp(1, SAMPLE_NODES), side, 1).map_err(mpb::Error::from);
        let mut sample = Reading::from(sample.map_err(BenchError::bad)?);
        sample.input.as_is = true;
        let options = given.options_for(&mut sample).map_err(BenchError::bad)?;
        // Beside files, a sensitivity may be only for their links in dB.
        let has_files = self.subjects.iter().any(|subject| subject.seed().is_none());
        let has_path_loss = options.frequency.or(options.reference_loss).is_some();
        self.sensitivity = sample.input.sensitivity.filter(|_| has_path_loss || !has_files);
        self.add_generated(layout, nodes, side, seeds, &options);
        Ok(())
    }

    /// Adds a method under its own name. It takes those of the `settings` that are for it, and
    /// some method of the study must take each of the others. The study's seeds replace the seed.
    pub fn add_method(&mut self, method: Method, settings: &Settings) {
        self.add_variant(&method.to_string(), method, settings);
    }

    /// Adds a method under `label`, so that it can take part twice with different settings.
    pub fn add_variant(&mut self, label: &str, method: Method, settings: &Settings) {
        self.methods.push(LabelledMethod::named(label, method, settings));
    }

    /// Adds a heuristic of your own, which is given the problem, a seed and the run's limits. Its
    /// solutions are checked, and an infeasible one or a panic is recorded as a failed run. A resumed
    /// study replays some of its stored runs, and stops if a total has changed.
    pub fn add_heuristic(
        &mut self,
        label: &str,
        heuristic: impl Fn(&Problem, u64, &Control) -> Result<Solution, SolveError>
        + Send
        + Sync
        + 'static,
    ) {
        self.add_own(label, Heuristic::new(heuristic));
    }

    /// [`add_heuristic`](Self::add_heuristic) for one that returns further numbers, or that has a
    /// fingerprint.
    pub fn add_own(&mut self, label: &str, heuristic: Heuristic) {
        self.methods.push(LabelledMethod::own(label, heuristic, self.turn.clone()));
    }

    /// Adds an outside program. Its runs are timed, stopped at the limit and checked.
    pub fn add_program(&mut self, label: &str, program: Program) {
        self.methods.push(LabelledMethod::program(label, program));
    }

    /// Gives the method that was added last a time limit of its own, in place of the study's.
    pub fn limit_last_method(&mut self, limit: Duration) {
        if let Some(labelled) = self.methods.last_mut() {
            labelled.time_limit = Some(limit);
        }
    }

    /// Every run of every shard: the places of its network and its method, and its seed.
    fn plan(&self) -> impl Iterator<Item = (usize, usize, u64)> {
        self.subjects.iter().enumerate().flat_map(move |(network, subject)| {
            let methods = self.methods.iter().enumerate();
            methods.filter(move |(_, labelled)| (labelled.runs_on)(subject)).flat_map(
                move |(method, _)| self.seeds.iter().map(move |&seed| (network, method, seed)),
            )
        })
    }

    fn validate(&self) -> Result<(), BenchError> {
        each_once("network", self.subjects.iter().map(|subject| subject.name.clone()))?;
        each_once("method", self.methods.iter().map(|labelled| labelled.label.clone()))?;
        each_once("seed", self.seeds.iter().map(u64::to_string))?;
        let methods: Vec<Method> =
            self.methods.iter().filter_map(LabelledMethod::method).cloned().collect();
        for labelled in &self.methods {
            labelled.validate(&methods)?;
        }
        self.validate_labels()?;
        // The other networks of a series would fare as its first does.
        let series = self.subjects.chunk_by(Subject::is_of_one_series_with);
        series.map(|subjects| &subjects[0]).try_for_each(|subject| subject.validate(&methods))
    }

    fn validate_labels(&self) -> Result<(), BenchError> {
        for (name, labels) in [("redo", &self.redo), ("unchanged", &self.unchanged)] {
            for label in labels {
                let labelled = self.methods.iter().find(|labelled| labelled.label == *label);
                let cause = match labelled {
                    None => "is not among the methods given",
                    Some(_) if name == "redo" => continue,
                    Some(_) if self.redo.contains(label) => "is also to be run again",
                    Some(labelled) if labelled.method().is_some() => "is no heuristic of your own",
                    Some(_) => continue,
                };
                return Err(BenchError::bad(message!("{}: {label} {cause}", option(name))));
            }
        }
        Ok(())
    }

    fn manifest(&self) -> Manifest {
        Manifest {
            format: FORMAT,
            version: VERSION.to_owned(),
            machines: Vec::new(),
            shard: self.shard.to_string(),
            seeds: self.seeds.clone(),
            methods: self.methods.iter().map(|labelled| labelled.entry(self.time_limit)).collect(),
            networks: self.subjects.iter().map(Subject::entry).collect(),
            keeps_solutions: self.keep.is_some(),
            ids: BTreeSet::new(),
            runs: self.plan().count(),
            is_copy: false,
        }
    }
}

fn each_once(kind: &str, names: impl Iterator<Item = String>) -> Result<(), BenchError> {
    let mut seen = HashSet::new();
    for name in names {
        if let Some(name) = seen.replace(name) {
            return Err(BenchError::bad(format!("the {kind} {name} is given twice")));
        }
    }
    if seen.is_empty() {
        return Err(BenchError::bad(format!("a study needs at least one {kind}")));
    }
    Ok(())
}
