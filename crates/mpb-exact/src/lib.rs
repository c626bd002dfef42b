//! Certified optima for the Minimum Power Broadcast problem, in pure Rust.
//!
//! [`exact`] is a branch-and-cut that can write a proof for `mpb-proof` to check, and [`auto`]
//! combines it with search to suit any size and time limit. A long search keeps a checkpoint, which
//! [`split_checkpoint`] and [`join_checkpoint`] share among processes.
//!
//! ```
//! use mpb_core::{Control, Layout, Options, Problem, Status, generate};
//! use mpb_exact::{ExactParameters, exact};
//!
//! let problem = Problem::new(generate(Layout::Uniform, 25, 5.0, 1)?, &Options::default())?;
//! let outcome = exact(&problem, &ExactParameters::default(), None, &Control::default())?;
//! assert_eq!(outcome.status(), Status::Optimal);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # The two relaxations
//!
//! A variable `z_il` is 1 when node `i` transmits at level `l`. For every set of nodes that holds
//! a destination but not the source, some node outside must transmit into it; the paper's cuts
//! (10) are the sets of one node. That is the *cut LP*, in the modules `lp` and `cuts`.
//!
//! The *first-entry LP*, in `first_entry`, lets a transmission meet only the rows that the message
//! has not met on its way to the sender. Its rows are sets, walls and routes, all of one type: a
//! threshold for each node. It is far stronger, and `tree` turns to it where the cut LP leaves much
//! to do.
//!
//! Either LP only suggests multipliers: every bound, pruning and fixing is worked out from them in
//! whole numbers, as the checker will.
//!
//! The cut LP has a dual simplex of its own. Each row is a step function of each node's level, so
//! prefix sums price every level at once. The first-entry LP has too many tight rows for that
//! simplex's dense inverse, and is solved only roughly, by a gradient method.
//!
//! # The private modules
//!
//! | Module | Job |
//! | --- | --- |
//! | `exact`, `auto` | The two methods: a first tree, a first bound, and then the tree search |
//! | `closing` | The search that ends a run with no proof |
//! | `model`, `bound` | The problem in whole numbers, and the bound that any multipliers give |
//! | `dual` | The bounds that need no LP |
//! | `dominance` | Levels that are never needed |
//! | `lp`, `cuts` | The cut LP: its simplex, and its separation of sets and of routes |
//! | `first_entry` | The first-entry LP: its solver, pricing, separation and trial branchings |
//! | `branching` | Candidate clauses, pseudo-costs, and strong branching on the cut LP |
//! | `incumbent`, `primal` | The best tree, and the heuristics that look for a better one |
//! | `subproblem`, `frontier` | One node of the tree, and those that are still open |
//! | `monitor`, `context` | The statistics and the log; what each part of a thread may look at |
//! | `tree` | The threads, and the steps that they take |
//! | `proof`, `checkpoint` | The text of those steps; resuming, splitting and joining |

mod auto;
mod bound;
mod branching;
mod checkpoint;
mod closing;
mod context;
mod cuts;
mod dominance;
mod dual;
mod exact;
mod first_entry;
mod frontier;
mod incumbent;
mod lock;
mod lp;
mod model;
mod monitor;
mod parameters;
mod primal;
mod proof;
mod subproblem;
mod threads;
mod tree;

pub use auto::{DEFAULT_TIME_LIMIT, auto};
pub use checkpoint::{CheckpointStatus, checkpoint_status, join_checkpoint, split_checkpoint};
pub use dual::certify::PROOF_MAX_NODES;
pub use exact::exact;
pub use model::EXACT_MAX_NODES;
pub use parameters::ExactParameters;
