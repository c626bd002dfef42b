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
mod instance;
mod mention;
mod method;
mod proof_file;
mod settings;
mod solved;
mod solver;

pub use benchmark::Benchmark;
pub use error::Error;
pub use excess::Excess;
pub use feature::Feature;
pub use files_in_use::FilesInUse;
pub use instance::{Instance, read};
pub use mention::reword_options;
pub use method::{Method, UnknownMethod};
pub use settings::Settings;
pub use solved::{Solved, verify};
pub use solver::Solver;

pub use mpb_core::{
    Accepted, Cap, Control, DEFAULT_SEED, Layout, LengthUnit, Link, Network, NetworkError, Node,
    OPTIMALITY_TOLERANCE, Objective, Options, Outcome, Plan, Positions, PowerUnit, Problem,
    ProblemError, Progress, Proposal, Shortfall, Solution, SolveError, Statistics, Status,
    StopReason, Violation, check, critical_relays, generate,
};
pub use mpb_exact::{
    CheckpointStatus, EXACT_MAX_NODES, PROOF_MAX_NODES, checkpoint_status, join_checkpoint,
    split_checkpoint,
};
pub use mpb_io::{
    AtomicFile, Decimal, Format, PowerSetting, Radio, ReadError, ReadOptions, Reading, Rejection,
    Repeats, ResultFormat, Run, SavedResult, SolutionFile, StatedPower, Verified, Zeros,
    describe_problem, describe_problem_in_full, milliwatts, parse_network, printable, read_network,
    write_links, write_positions,
};
pub use mpb_mip::{
    ExportParameters, Exported, Formulation, ModelFormat, export, export_with, wait_for_highs,
};
pub use mpb_proof::{ProofError, ProofErrorKind, write_costs};
pub use mpb_sa::{AnnealingMove, AnnealingParameters, AnnealingStart};
