//! The paper's mixed integer program for the Minimum Power Broadcast problem, and two that it cites.
//!
//! [`mip`] builds a [`Formulation`] through good_lp and solves it on HiGHS, which is C++ and comes with the
//! default feature `highs`. [`export`] writes it for other solvers, in any build. The method `exact` of
//! `mpb-exact` is far faster.
//!
//! ```
//! use mpb_core::{Control, Layout, Options, Problem, Status, generate};
//! use mpb_mip::{MipParameters, mip};
//!
//! let problem = Problem::new(generate(Layout::Uniform, 10, 5.0, 1)?, &Options::default())?;
//! # #[cfg(feature = "highs")] {
//! let outcome = mip(&problem, &MipParameters::default(), &Control::default())?;
//! assert_eq!(outcome.status(), Status::Optimal);
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![cfg_attr(not(feature = "highs"), allow(dead_code, reason = "only the solver reads solutions"))]

mod export;
mod formulation;
#[cfg(feature = "highs")]
mod highs_api;
mod highs_threads;
mod linear_program;
mod mip;
mod parameters;
#[cfg(feature = "highs")]
mod solver;

pub use export::{EXPORT_MAX_NODES, ExportParameters, Exported, ModelFormat, export};
pub use formulation::Formulation;
pub use highs_threads::wait_for_highs;
pub use mip::{MIP_MAX_NODES, ensure_available, mip};
pub use parameters::MipParameters;
