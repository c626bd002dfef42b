//! One row of a runs CSV.

use mpb_core::{OPTIMALITY_TOLERANCE, Options, Status, StopReason};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// The version of the runs CSV, and of the settings file beside it.
pub(crate) const FORMAT: u32 = 1;
/// That of a row which is late, and which a reader of the first format would count.
pub(crate) const LATE_FORMAT: u32 = 2;
pub(crate) const FAILED: &str = "failed";
pub(crate) const LATE: &str = "late";
/// How the error of a run begins whose checked tree, or bound, cannot be true with the others.
pub(crate) const CONTRADICTION: &str = "it contradicts what is known of the optimum";
/// Why a run stopped that could not start, on a network with no solution.
pub(crate) const NO_SOLUTION: &str = "no-solution";
/// A run may pass its limit by this share of it, and these seconds.
const GRACE_SHARE: f64 = 0.1;
const GRACE_SECONDS: f64 = 0.1;
/// What a run may be judged by. Neither name begins the other, so that a row cut short can be told
/// from a whole one.
pub(crate) const BY_TOTAL: &str = "total";
pub(crate) const BY_BOUND: &str = "bound";

/// A run's network, method and seed.
pub(crate) type Key = (String, String, u64);

/// One method's run on one network with one seed. The fields are the CSV's columns.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Run {
    /// The network's name: its file, or `LAYOUT-NODES-SEED` if it was generated. Any side but 5
    /// is added to that, and so are the kappa and the number of destinations, if the study varies them.
    pub network: String,
    /// How many nodes it has.
    pub nodes: usize,
    /// The method's name or label.
    pub method: String,
    /// The method's seed.
    pub seed: u64,
    /// `optimal` if the method's own bound proves its tree, `feasible`, `failed`, or `late` if it
    /// passed its limit by more than a tenth of that plus 0.1 s.
    pub status: String,
    /// The total cost of the tree, unless the run failed. That is its total power, unless there
    /// are prices; the field has the name of its column.
    pub total_power: Option<f64>,
    /// The method's own lower bound.
    pub lower_bound: Option<f64>,
    /// The network's optimum, if it was proved.
    pub optimum: Option<f64>,
    /// `total_power / optimum - 1`, unless the run was late.
    pub excess: Option<f64>,
    /// How long the method took, on one thread.
    pub seconds: f64,
    /// Why the method stopped.
    #[serde(default)]
    pub stop_reason: String,
    /// The least total that the study has found for the network.
    pub best_known: Option<f64>,
    /// The highest lower bound that the study has found for the network.
    pub best_bound: Option<f64>,
    /// How many seconds `exact` was allowed for the network's optimum.
    #[serde(default)]
    pub optimum_limit: f64,
    /// Why the run failed, or why `exact` gave no optimum or bound.
    #[serde(default)]
    pub error: String,
    /// The version of `mpb` that made the run.
    #[serde(default)]
    pub version: String,
    pub(crate) format: Option<u32>,
    /// The layout of a generated network.
    #[serde(default)]
    pub layout: String,
    /// The path-loss exponent, if the network has positions.
    pub kappa: Option<f64>,
    /// How many nodes must be reached, or `all`.
    #[serde(default)]
    pub destinations: String,
    /// What the run is compared with besides the study's methods: the `benchmark` set, the
    /// `solver` that sought the optimum, or `none`.
    #[serde(default)]
    pub reference: String,
    /// The side of a generated network's square.
    pub side: Option<f64>,
    /// What the totals and bounds are [measured in](mpb_core::Problem::cost_unit), such as `mA`.
    /// It is empty in a row of an earlier release.
    #[serde(default)]
    pub cost_unit: String,
    /// The processor time that the method took. A row of an earlier release has none.
    pub cpu_seconds: Option<f64>,
    /// The seconds that the run was allowed, if it had a limit.
    pub time_limit: Option<f64>,
    /// The bound of `exact` or `auto` before any branching.
    pub root_bound: Option<f64>,
    /// The further numbers that a heuristic returned, each in a column of its name.
    #[serde(skip)]
    pub figures: BTreeMap<String, f64>,
    /// `bound` if the method was asked only for a bound, so that its tree says nothing of it; and
    /// otherwise `total`.
    #[serde(default, skip_serializing)]
    pub judged_by: String,
    /// Another network with which this one is one sample, as the study file tells.
    #[serde(skip)]
    pub(crate) sampled_with: Option<String>,
    /// Whether the study has the same network under an earlier name too.
    #[serde(skip)]
    pub(crate) is_repeat: bool,
}

/// Whether `total` is at most `target`, to the tolerance of "optimal".
pub(crate) fn matches(total: f64, target: f64) -> bool {
    total - target <= OPTIMALITY_TOLERANCE * total
}

/// Whether two totals differ by no more than the order of a sum can explain.
pub(crate) fn is_same_total(one: f64, other: f64) -> bool {
    (one - other).abs() <= 1e-12 * one.max(other)
}

/// `total / base - 1`, and 0 when both are 0.
pub(crate) fn excess(total: f64, base: f64) -> f64 {
    if total == base { 0.0 } else { total / base - 1.0 }
}

/// What the column `destinations` says of a problem with these `options`.
pub(crate) fn destinations_cell(options: &Options) -> String {
    options.destinations.as_ref().map_or("all".to_owned(), |ids| ids.len().to_string())
}

impl Run {
    /// No two rows of a study share this.
    pub(crate) fn key(&self) -> Key {
        (self.network.clone(), self.method.clone(), self.seed)
    }

    /// The fields that may hold a user's text.
    pub(crate) fn texts(&mut self) -> [&mut String; 6] {
        [
            &mut self.network,
            &mut self.method,
            &mut self.error,
            &mut self.layout,
            &mut self.destinations,
            &mut self.cost_unit,
        ]
    }

    /// Its total, unless it failed or was late.
    pub(crate) fn counted_total(&self) -> Option<f64> {
        self.total_power.filter(|_| !self.is_late())
    }

    /// Whether the method failed, on a network that may have a solution.
    pub(crate) fn has_failed(&self) -> bool {
        self.total_power.is_none() && !self.has_no_solution()
    }

    /// Whether its network has no solution, so that no method was started.
    pub(crate) fn has_no_solution(&self) -> bool {
        // Earlier releases gave no reason.
        let was_never_started =
            self.cpu_seconds.is_none() && self.seconds == 0.0 && self.best_known.is_none();
        self.total_power.is_none() && (self.stop_reason == NO_SOLUTION || was_never_started)
    }

    pub(crate) fn is_late(&self) -> bool {
        self.status == LATE
    }

    /// Whether it has a solution that took too long for its limit.
    pub(crate) fn overran(&self) -> bool {
        let allowed = self.time_limit.map(|limit| limit * (1.0 + GRACE_SHARE) + GRACE_SECONDS);
        self.total_power.is_some() && allowed.is_some_and(|allowed| self.seconds > allowed)
    }

    /// Gives it its time limit, and the status that follows from that.
    pub(crate) fn hold_to(&mut self, time_limit: Option<f64>) {
        self.time_limit = self.time_limit.or(time_limit);
        if self.overran() {
            self.status = LATE.to_owned();
            self.format = Some(LATE_FORMAT);
            self.excess = None;
        }
    }

    /// Whether the time limit stopped it, and it still counts.
    pub(crate) fn is_cut_short(&self) -> bool {
        self.counted_total().is_some() && self.met_its_limit()
    }

    pub(crate) fn met_its_limit(&self) -> bool {
        self.stop_reason == StopReason::TimeLimit.to_string()
    }

    pub(crate) fn is_judged_by_bound(&self) -> bool {
        self.judged_by == BY_BOUND
    }

    pub(crate) fn is_proved(&self) -> bool {
        self.status == Status::Optimal.to_string()
    }
}
