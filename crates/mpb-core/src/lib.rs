//! The model of the Minimum Power Broadcast problem.
//!
//! A [`Network`] is what a file describes: positions, or a cost for each link. With [`Options`]
//! it becomes a [`Problem`]: a directed cost for each link, a source, and the nodes that must be
//! reached. A method, steered by a [`Control`], finds a [`Solution`] and returns it as an
//! [`Outcome`], which cannot be made without passing [`check`].
//!
//! ```
//! use mpb_core::{Network, Options, Outcome, Positions, Problem, Solution, StopReason};
//!
//! let ids = ["a", "b", "c"].map(String::from).to_vec();
//! let line = Positions::Planar(vec![[0.0, 0.0], [1.0, 0.0], [3.0, 0.0]]);
//! let problem = Problem::new(Network::from_positions(ids, line)?, &Options::default())?;
//!
//! let relayed = Solution::from_powers(&problem, &[1.0, 4.0, 0.0])?;
//! let outcome = Outcome::new(&problem, relayed, None, StopReason::Finished)?;
//! assert_eq!(outcome.total_power(), 5.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod check;
mod control;
mod critical;
mod generate;
mod geometry;
mod ids;
mod kd_tree;
mod length;
mod levels;
mod link_table;
mod memory;
mod names;
mod network;
mod node;
mod options;
mod outcome;
mod path_loss;
mod plan;
mod prices;
mod problem;
mod proposal;
mod radio;
mod random;
mod solution;
mod statistics;
mod tariff;
mod unreached;

pub use check::{Violation, check};
pub use control::{Control, Progress, StopReason};
pub use critical::{critical_relays, seeks_critical_relays};
pub use generate::{Layout, generate};
pub use geometry::Positions;
pub use ids::canonical_id;
pub use length::LengthUnit;
pub use levels::{Level, Levels};
pub use memory::ensure_memory;
pub use names::choose_by_name;
pub use network::{Network, NetworkError, PowerUnit};
pub use node::{Link, Node};
pub use options::{Objective, Options};
pub use outcome::{OPTIMALITY_TOLERANCE, Outcome, SolveError, Status};
pub use plan::Plan;
pub use prices::{PricedGroup, Prices};
pub use problem::{Problem, ProblemError, Shortfall};
pub use proposal::{Accepted, Proposal};
pub use radio::Cap;
pub use random::{DEFAULT_SEED, Random};
pub use solution::Solution;
pub use statistics::Statistics;
pub use unreached::Unreached;
