//! Trees built around wide transmissions, which greedy growth and small moves never arrive at.
//!
//! Each node has a multiplier: what short hops would spend on it. A disc is worth its power when
//! the multipliers that it covers exceed that. The chosen discs are fed by paths, and BIP does the
//! rest.

mod choice;
mod feeders;
mod multipliers;

pub(crate) use multipliers::{estimated_multipliers, multipliers_in};

use crate::bip::bip_until_stopped;
use crate::shortest_paths::ShortestPaths;
use choice::Disc;
use mpb_core::{Control, Multipliers, Problem, Random, Solution};

/// A random greedy choice of discs.
pub(crate) struct Discs(Vec<Disc>);

impl Discs {
    /// Takes each multiplier at `discount` times its value, and looks at about `effort` groups of
    /// nodes.
    pub(crate) fn choose(
        problem: &Problem,
        multipliers: Multipliers,
        discount: f64,
        effort: usize,
        random: &mut Random,
        control: &Control,
    ) -> Self {
        Self(choice::choose(problem, multipliers, discount, effort, random, control))
    }

    /// Silent discs at the destinations, whose tree is a route to each by greedy forwarding.
    pub(crate) fn at_destinations(problem: &Problem) -> Self {
        Self(problem.destinations().map(|centre| Disc { centre, power: 0.0 }).collect())
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The tree around them, unless `control` stops it.
    pub(crate) fn tree(
        &self,
        problem: &Problem,
        paths: Option<&ShortestPaths>,
        control: &Control,
    ) -> Option<Solution> {
        bip_until_stopped(problem, feeders::powers(problem, &self.0, paths), control)
    }
}
