//! Proofs of lower bounds for the Minimum Power Broadcast problem: their format and their checker.
//!
//! The checker uses whole numbers only, calls no LP solver and shares no code with the search.
//! Link costs come from the [`Problem`](mpb_core::Problem), never from the proof. The manual's
//! page on proofs specifies the format and says why it is sound.
//!
//! ```
//! use mpb_core::{Network, Node, Options, Problem};
//!
//! let [a, b, c] = [0, 1, 2].map(Node::new);
//! let links = [(a, b, 1.0), (b, c, 4.0), (a, c, 9.0)];
//! let network = Network::from_links(["a", "b", "c"].map(String::from).to_vec(), links)?;
//! let problem = Problem::new(network, &Options::default())?;
//!
//! // Entering {b, c} costs at least 1, and entering {c} at least 4 more.
//! let proof = "mpb-proof 1\nnodes 3\nunit 1\nparts 1\nleaf 0 5 s6*1 s4*4\nend\n";
//! let certificate = mpb_proof::check_proof(&problem, proof.as_bytes())?;
//! assert_eq!(certificate.lower_bound(), 5.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod assumptions;
mod bound;
mod case;
mod checker;
mod costs;
mod dominance;
mod error;
mod header;
mod lines;
mod local;
mod loss;
mod one_leaf;
mod routes;
mod steps;
mod syntax;
mod terms;
mod touches;
mod units;
mod weights;

pub use checker::{Certificate, check_proof};
pub use costs::write_costs;
pub use error::{ProofError, ProofErrorKind};
