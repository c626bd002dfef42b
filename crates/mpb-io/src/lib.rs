//! Users' files in; results and plots out.
//!
//! [`read_network`] recognises a file by its content: a table of positions or links, a cost
//! matrix, a workbook, JSON, a map, or a simulator's or solver's file. [`write_result`] writes an
//! outcome in any [`ResultFormat`], best into an [`AtomicFile`]. [`SavedResult`] reads the JSON
//! back and checks it, and [`SolutionFile`] does so for the powers or parents that any other
//! program writes. Pictures need the `plot` feature, which is on by default.
//!
//! ```
//! use mpb_core::{Options, Outcome, Problem, Solution, StopReason};
//! use mpb_io::{ReadOptions, ResultFormat, Run, SavedResult, parse_network, write_result};
//!
//! let file = "Name;X;Y\ngate;0;0\nbarn;1,5;2\n";
//! let reading = parse_network("farm.csv", file.as_bytes(), &ReadOptions::default())?;
//! let problem = Problem::new(reading.network, &Options::default())?;
//! let solution = Solution::from_costs(&problem, &[6.25, 0.0])?;
//! let outcome = Outcome::new(&problem, solution, None, StopReason::Finished)?;
//!
//! let mut json = Vec::new();
//! write_result(&mut json, ResultFormat::Json, &problem, &outcome, &Run::default())?;
//! assert_eq!(SavedResult::parse("farm.json", &json)?.verify(&problem)?, outcome);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod atomic_file;
mod csv_text;
mod decibel;
mod describe;
mod error;
mod format;
mod limits;
#[cfg(feature = "plot")]
mod plot;
mod power_setting;
mod quantity;
mod radio;
mod read;
mod result;
mod run;
mod snapshot;
mod stated;
mod text;
mod wording;

pub use atomic_file::AtomicFile;
pub use decibel::milliwatts;
pub use describe::{describe_problem, describe_problem_in_full, describe_unreachable};
pub use error::ReadError;
pub use format::ResultFormat;
pub use radio::Radio;
pub use read::{
    Decimal, Format, ReadOptions, Reading, Repeats, Zeros, parse_network, read_network,
};
pub use result::{
    Rejection, SavedResult, SolutionFile, Verified, write_links, write_positions, write_result,
    write_trace,
};
pub use run::{Change, Run};
pub use snapshot::write_network;

// What only the other crates of the workspace use.
#[cfg(feature = "plot")]
#[doc(hidden)]
pub use plot::svg_to_pdf;
#[doc(hidden)]
pub use {
    csv_text::{guard_csv_text, unguard_csv_text},
    power_setting::{PowerSetting, StatedPower},
    quantity::{check_figures, could_be_dbm},
    radio::{Setup, meshtastic},
    read::{Edition, check_slips, read_ids},
    result::{EarlierPlan, write_picture},
    snapshot::{Attributes, Snapshot},
    stated::stored_option,
    wording::printable,
};
