//! The paper's simulated annealing and the methods that it cites, in pure Rust.
//!
//! These are the constructions [`mst`], [`random_tree`] and [`ewma`], the protocols [`rbop`] and
//! [`internal_nodes`], the post-optimiser [`shrink`], the annealing [`anneal`], and its rivals
//! [`ant_colony`], [`cluster_merge`] and [`evolve`]. BIP, sweep and prune are in `mpb-heuristics`.
//!
//! ```
//! use mpb_core::{Control, Layout, Options, Problem, generate};
//! use mpb_heuristics::bip;
//! use mpb_sa::{AnnealingParameters, anneal};
//!
//! let problem = Problem::new(generate(Layout::Uniform, 25, 5.0, 1)?, &Options::default())?;
//! let parameters = AnnealingParameters::default().with_cooling_interval(3_000);
//! let outcome = anneal(&problem, &parameters, 1, &Control::default())?;
//! assert!(outcome.total_cost() < bip(&problem).total_cost());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod annealing;
mod colony;
mod evolution;
mod ewma;
mod localized;
mod mst;
mod random_tree;
mod shrink;

pub use annealing::{
    ANNEALING_MAX_NODES, AnnealingMove, AnnealingParameters, AnnealingStart, anneal,
};
pub use colony::{COLONY_MAX_NODES, ant_colony, cluster_merge};
pub use evolution::evolve;
pub use ewma::ewma;
pub use localized::{internal_nodes, rbop};
pub use mst::mst;
pub use random_tree::random_tree;
pub use shrink::{SHRINK_MAX_NODES, shrink};
