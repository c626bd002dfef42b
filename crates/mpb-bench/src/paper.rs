//! The paper's experiments as a study.

mod columns;
mod formulations;
mod methods;
mod published;
mod tables;

use crate::{Report, Run, Study};
use mpb_core::{Layout, Options};
use std::time::Duration;

const SIZES: [usize; 6] = [25, 50, 75, 100, 150, 200];
const SIDE: f64 = 5.0;
/// Many times what the hardest of the paper's networks takes to prove.
const PROOF_LIMIT: Duration = Duration::from_secs(3_600);

/// The experiments of the paper's section V, and tests of its claims about starts, cuts and
/// formulations.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PaperExperiments {
    /// The sizes of the networks.
    pub sizes: Vec<usize>,
    /// How many networks there are of each size. Their seeds count from 1.
    pub networks: u64,
    /// On how many networks of the smallest size, if it is at most 25, each MIP is timed. The
    /// relaxations are solved on as many of each further size up to 50.
    pub mip_networks: u64,
    /// The limit of each of those runs.
    pub mip_limit: Duration,
    /// How long `exact` may take on a network of at most 50 nodes.
    pub small_optimum_limit: Duration,
    /// The same up to 75 nodes.
    pub medium_optimum_limit: Duration,
    /// The same past 75 nodes.
    pub large_optimum_limit: Duration,
    /// Otherwise the optima of the benchmark set are taken as they are listed.
    reproves: bool,
}

impl PaperExperiments {
    /// As in the paper: 50 networks of each of six sizes.
    pub fn full() -> Self {
        Self {
            sizes: SIZES.to_vec(),
            networks: 50,
            mip_networks: 10,
            mip_limit: Duration::from_secs(25),
            small_optimum_limit: Duration::from_secs(600),
            medium_optimum_limit: Duration::from_secs(10),
            large_optimum_limit: Duration::from_secs(3),
            reproves: false,
        }
    }

    /// The same tables from a few networks.
    pub fn quick() -> Self {
        Self {
            networks: 4,
            mip_networks: 2,
            mip_limit: Duration::from_secs(10),
            small_optimum_limit: Duration::from_secs(20),
            medium_optimum_limit: Duration::from_secs(2),
            large_optimum_limit: Duration::from_secs(1),
            ..Self::full()
        }
    }

    /// The same experiments without the [benchmark set](mpb::Benchmark): `exact` gets up to an hour
    /// to prove each network.
    pub fn reproving(self) -> Self {
        Self {
            small_optimum_limit: PROOF_LIMIT,
            medium_optimum_limit: PROOF_LIMIT,
            large_optimum_limit: PROOF_LIMIT,
            reproves: true,
            ..self
        }
    }

    /// The study whose runs [`report`](Self::report) needs.
    pub fn study(&self) -> Study {
        let mut study = Study::default();
        for &nodes in &self.sizes {
            study.add_generated(
                Layout::Uniform,
                nodes,
                SIDE,
                1..=self.networks,
                &Options::default(),
            );
        }
        for subject in &mut study.subjects {
            subject.optimum_limit = Some(match subject.nodes {
                ..=50 => self.small_optimum_limit,
                51..=75 => self.medium_optimum_limit,
                _ => self.large_optimum_limit,
            });
        }
        study.uses_benchmark_set = !self.reproves;
        study.methods = methods::all(self);
        study
    }

    /// Tables II, III and IV and Fig. 5 beside the published figures, the excess of each method,
    /// the effect of moves, starts, cuts and formulations, and each network's optimum or best known
    /// total.
    pub fn report(&self, runs: &[Run]) -> Report {
        tables::report(self, runs)
    }
}
