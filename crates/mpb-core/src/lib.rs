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
//! let relayed = Solution::from_costs(&problem, &[1.0, 4.0, 0.0])?;
//! let outcome = Outcome::new(&problem, relayed, None, StopReason::Finished)?;
//! assert_eq!(outcome.total_cost(), 5.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # The private modules
//!
//! | Module | Job |
//! | --- | --- |
//! | `network` | What a file describes: ids, positions, link costs and equipment; the generator |
//! | `radio` | From a distance to a power, and from a power to a cost |
//! | `options` | What a user asks of a network |
//! | `problem` | The link costs that the options give, and why no plan may exist |
//! | `hearing` | The links that work at given costs, and the routes over them |
//! | `solution` | Solutions, the feasibility check, and plans |
//! | `run` | What steers a method, what it returns, and its trace |
//! | `reduction` | How floors, several sources and nodes that never relay are kept from methods |
//! | `tools`, `random` | The data structures and random numbers that methods are built from |
//! | `definition`, `message` | How an option is defined, and how an error names one |
//! | `memory` | Refusing work that will not fit |

// The model.
mod hearing;
mod network;
mod problem;
mod radio;
mod solution;
mod tolerance;

// Options, and the messages that name them.
mod definition;
mod message;
mod options;

// What methods are run with and built from.
mod memory;
mod random;
mod reduction;
mod run;
mod tools;

pub use definition::{
    Choice, Definition, Field, Kind, OptionSet, OptionValue, Words, is_default, parse_choice,
};
pub use memory::ensure_memory;
pub use message::{Draft, Mention, Message, option, option_as};
pub use network::cap::Cap;
pub use network::equipment::{Equipment, Transmitter};
pub use network::error::NetworkError;
pub use network::generate::{Layout, generate, generate_integer};
pub use network::geometry::Positions;
pub use network::ids::canonical_id;
pub use network::length::LengthUnit;
pub use network::node::{Link, Node};
pub use network::{Network, PowerUnit};
pub use options::{Objective, Options, PROBLEM_OPTIONS, RADIO_OPTIONS, Traffic};
pub use problem::requirement::{REQUIREMENT_MAX_NODES, Route, Way};
pub use problem::{Problem, ProblemError, Shortfall};
pub use random::{DEFAULT_SEED, Random};
pub use reduction::{Reduction, solve_reduced};
pub use run::control::{Control, Progress, StopReason};
pub use run::error::SolveError;
pub use run::outcome::{OPTIMALITY_TOLERANCE, Outcome, Status};
pub use run::statistics::Statistics;
pub use run::trace::{TracePoint, Tracer};
pub use solution::Solution;
pub use solution::check::{Violation, check, lacking_route};
pub use solution::critical::{critical_relays, seeks_critical_relays};
pub use solution::plan::{Plan, Role};
pub use solution::proposal::{Accepted, Proposal};
pub use tolerance::DBM_ROUNDING;
pub use tools::levels::{Level, Levels};
pub use tools::multipliers::{Multipliers, NodeGroup};
pub use tools::unreached::Unreached;
