//! The Minimum Power Broadcast problem: give each radio in a network a transmit power so that a
//! source's message reaches everyone at the least total power.
//!
//! [`read`] a file into an [`Instance`], and hand it to a [`Solver`] for any [`Method`]. What comes
//! back is [`Solved`]: it has passed the feasibility check, and can be held to a proof and written.
//! [`verify`] does the same for a result that was saved earlier, or for another program's solution.
//!
//! ```
//! # let folder = tempfile::tempdir()?;
//! # std::env::set_current_dir(&folder)?;
//! std::fs::write("line.csv", "id,x,y\na,0,0\nb,1,0\nc,3,0\n")?;
//!
//! let solved = mpb::Solver::default().solve(&mpb::read("line.csv")?)?;
//! assert_eq!(solved.outcome().total_cost(), 5.0);
//! assert_eq!(solved.outcome().status(), mpb::Status::Optimal);
//!
//! solved.write("result.json")?;
//! assert_eq!(mpb::verify("line.csv", "result.json")?.outcome(), solved.outcome());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | Default feature | Gives | Needs |
//! | --- | --- | --- |
//! | `highs` | The method `mip` | A C++ compiler, CMake and libclang |
//! | `plot` | SVG, PNG and PDF pictures | |

mod benchmark;
mod error;
mod excess;
mod feature;
mod files_in_use;
mod given;
mod instance;
mod method;
mod proof_file;
mod reprove;
mod settings;
mod solved;
mod solver;
mod start;

pub use benchmark::Benchmark;
pub use error::Error;
pub use excess::Excess;
pub use feature::Feature;
pub use instance::{Instance, read};
pub use method::{Method, UnknownMethod};
pub use settings::Settings;
pub use solved::{Solved, verify};
pub use solver::Solver;
pub use start::Start;

// Networks, problems and solutions.
pub use mpb_core::{
    Accepted, Cap, Equipment, Layout, LengthUnit, Link, Network, Node, Objective, Options, Plan,
    Positions, PowerUnit, Problem, Proposal, REQUIREMENT_MAX_NODES, Role, Solution, Traffic,
    Transmitter, check, critical_relays, generate, generate_integer,
};
pub use mpb_io::{Radio, milliwatts};

// Steering a method, and judging what it returns.
pub use mpb_core::{
    Control, DEFAULT_SEED, OPTIMALITY_TOLERANCE, Outcome, Progress, Statistics, Status, StopReason,
    TracePoint,
};
pub use mpb_exact::{EXACT_MAX_NODES, PROOF_MAX_NODES};
pub use mpb_mip::Formulation;
pub use mpb_sa::{AnnealingMove, AnnealingParameters, AnnealingStart};

// Files.
pub use mpb_exact::{CheckpointStatus, checkpoint_status, join_checkpoint, split_checkpoint};
pub use mpb_io::{
    AtomicFile, Change, Decimal, Format, ReadOptions, Reading, Repeats, ResultFormat, Run,
    SavedResult, SolutionFile, Verified, Zeros, describe_problem, describe_problem_in_full,
    parse_network, read_network, write_links, write_network, write_positions, write_trace,
};
pub use mpb_mip::{ExportParameters, Exported, ModelFormat, export};
pub use mpb_proof::write_costs;

// What an `Error` can hold.
pub use mpb_core::{
    Mention, Message, NetworkError, ProblemError, Shortfall, SolveError, Violation,
};
pub use mpb_io::{ReadError, Rejection};
pub use mpb_proof::{ProofError, ProofErrorKind};

// What the command line, the Python package and the studies share.
#[doc(hidden)]
pub use {
    files_in_use::FilesInUse,
    given::{Given, Group},
    mpb_core::{Choice, Definition, Kind, Words, message, option, option_as, parse_choice},
    mpb_io::{Attributes, Snapshot, printable, read_ids},
    mpb_mip::wait_for_highs,
    solver::time_limit,
};
