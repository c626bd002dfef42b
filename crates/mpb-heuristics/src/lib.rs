//! The heuristics that the default method of `mpb` runs, in pure Rust.
//!
//! [`search`] is the one to use. [`bip`] builds a tree, [`sweep`] lowers its powers and [`prune`]
//! silences needless ones; they take any size. Only `search` takes a problem that has floors or a
//! requirement, and the others panic on one.
//!
//! ```
//! use mpb_core::{Control, Layout, Options, Problem, generate};
//! use mpb_heuristics::{SearchParameters, bip, search};
//!
//! let problem = Problem::new(generate(Layout::Uniform, 50, 5.0, 1)?, &Options::default())?;
//! let parameters = SearchParameters::default().with_work_budget(5_000);
//! let outcome = search(&problem, &parameters, &Control::default())?;
//! assert!(outcome.total_cost() < bip(&problem).total_cost());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # The private modules
//!
//! | Module | Job |
//! | --- | --- |
//! | `search` | The first trees, the choice of a search, and the searches for continuous power |
//! | `annealing` | The loop that every annealing here goes through |
//! | `budget`, `clock` | The time, moves and threads of a search; looking at the clock seldom |
//! | `cover` | The searches for radios with a few settings, and the test of whether it suits |
//! | `transmissions` | The list of transmissions that `cover` shares with the local bound |
//! | `requirement` | The search under a hop limit, traffic or survival |
//! | `repair` | A solution from an earlier plan that no longer works |
//! | `bip`, `sweep`, `one_disc`, `path_heuristic`, `spanning_tree` | The simple methods |
//! | `discs` | The choice of wide transmissions |
//!
//! There is one sweep for every method and size, and [`prune`] is a mode of it. Only the moves of
//! `search` lower nodes on bit sets of their own. A test holds the two to the same powers.

mod annealing;
mod bip;
mod budget;
mod clock;
mod cover;
mod discs;
mod groups;
mod neighbours;
mod one_disc;
mod path_heuristic;
mod queue;
mod repair;
mod requirement;
mod search;
mod shortest_paths;
mod spanning_tree;
mod sweep;
mod transmissions;

pub use bip::{bip, bip_from};
pub use repair::repair;
pub use search::{Population, SearchParameters, Searcher, search};
pub use shortest_paths::ShortestPaths;
pub use spanning_tree::spanning_tree;
pub use sweep::{
    Hearing, prune, prune_in_place, sweep, sweep_free_power, sweep_in_order, sweep_in_place,
};
pub use transmissions::{Step, TransmissionGraph};
