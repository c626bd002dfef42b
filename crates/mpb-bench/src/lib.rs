//! Experiments for the Minimum Power Broadcast problem.
//!
//! A [`Study`] runs any [`Method`](mpb::Method) of the `mpb` crate, a heuristic of your own or a
//! [`Program`] on many networks and writes a [`Run`] for each to a CSV file, from which it can
//! resume or grow. [`summarise`] turns runs into a [`Report`], [`merge`] joins the [`Shard`]s of a
//! study, [`verify_archive`] checks all that one has kept, and [`PaperExperiments`] is the study
//! that the paper describes.
//!
//! ```
//! use mpb::{Control, Layout, Options, Settings};
//! use mpb_bench::{Study, summarise};
//!
//! let mut study = Study::default();
//! study.add_generated(Layout::Uniform, 12, 5.0, 1..=3, &Options::default());
//! study.add_method("bip+sweep".parse()?, &Settings::default());
//!
//! let folder = tempfile::tempdir()?;
//! let runs = study.run(folder.path().join("runs.csv"), &Control::default(), |_| {})?;
//! assert!(runs.iter().all(|run| run.excess.is_some()));
//! println!("{}", summarise(&runs));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod archive;
mod consistency;
mod error;
mod heuristic;
mod journal;
mod manifest;
mod merge;
mod paper;
mod program;
mod reference;
mod report;
mod run;
mod runs_csv;
mod scores;
mod shard;
mod statistics;
mod stopwatch;
mod study;
mod summary;
mod traces;

pub use archive::{ArchiveCheck, verify_archive};
pub use error::BenchError;
pub use heuristic::{Answer, Heuristic};
pub use merge::merge;
pub use paper::PaperExperiments;
pub use program::Program;
pub use report::Report;
pub use run::Run;
pub use runs_csv::read_runs;
pub use shard::Shard;
pub use stopwatch::add_cpu_time;
pub use study::{Study, StudyProgress};
pub use summary::{SummaryParameters, summarise, summarise_file, warnings};
