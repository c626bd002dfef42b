//! The benchmark set: generated networks whose proved optima are listed.

use mpb_core::{Layout, Network, NetworkError, Options, Problem, generate};
use serde::Deserialize;
use std::sync::LazyLock;

/// A copy of `data/benchmark.csv`, which a package could not reach. A test holds the two the same.
const TABLE: &str = include_str!("benchmark.csv");

static ALL: LazyLock<Vec<Benchmark>> = LazyLock::new(|| {
    let rows = csv::Reader::from_reader(TABLE.as_bytes()).into_deserialize();
    rows.collect::<Result<_, _>>().expect("a test reads them")
});

/// A row of the benchmark set: a broadcast at kappa 2 from the first node of a uniform network.
#[derive(Clone, Debug, PartialEq, Deserialize)]
pub struct Benchmark {
    pub(crate) network: String,
    pub(crate) nodes: usize,
    pub(crate) side: f64,
    pub(crate) seed: u64,
    pub(crate) total_power: f64,
    pub(crate) kind: String,
    pub(crate) lower_bound: f64,
    /// The tree that has this total: the parent of each node but the source.
    pub(crate) parents: String,
}

impl Benchmark {
    /// Every row.
    pub fn all() -> &'static [Self] {
        &ALL
    }

    /// The row that `problem` is, wherever its network came from and whatever its ids.
    pub fn of(problem: &Problem) -> Option<&'static Self> {
        if !is_plain_broadcast(problem) {
            return None;
        }
        let positions = problem.network().positions();
        ALL.iter()
            .filter(|row| row.nodes == problem.node_count())
            .find(|row| row.network().is_ok_and(|own| own.positions() == positions))
    }

    /// Such as `uniform-25-3`.
    pub fn name(&self) -> &str {
        &self.network
    }

    /// The side of the square that holds its nodes.
    pub fn side(&self) -> f64 {
        self.side
    }

    /// Generates its network.
    pub fn network(&self) -> Result<Network, NetworkError> {
        generate(Layout::Uniform, self.nodes, self.side, self.seed)
    }

    /// Its optimum.
    pub fn total_power(&self) -> f64 {
        self.total_power
    }

    /// The bound that its proof shows.
    pub fn lower_bound(&self) -> f64 {
        self.lower_bound
    }

    /// Whether the total is proved to be the optimum, as that of every row is.
    pub fn is_proved(&self) -> bool {
        self.kind == "proved"
    }
}

/// Whether `problem` is a broadcast at kappa 2 from its first node, and asks nothing else.
fn is_plain_broadcast(problem: &Problem) -> bool {
    let mut options = problem.options().clone();
    options.source = None;
    options.destinations = None;
    options.skip_unreachable = false;
    options == Options::default().with_kappa(2.0)
        && problem.source().index() == 0
        && problem.is_broadcast()
        && !problem.has_prices()
        && !problem.has_requirement()
        && !problem.network().has_equipment()
        && problem.nodes().all(|node| problem.network().cap(node).is_none())
}
