//! What an annealing run returns.

use mpb_core::Node;

/// Powers that reach every destination.
#[derive(Clone)]
pub(in crate::search) struct Candidate {
    pub(in crate::search) powers: Vec<f64>,
    pub(in crate::search) total: f64,
    /// The widest transmitter.
    pub(in crate::search) hub: Node,
}

impl Candidate {
    pub(in crate::search) fn new(powers: Vec<f64>) -> Self {
        let hub = (0..powers.len()).max_by(|&a, &b| powers[a].total_cmp(&powers[b])).unwrap_or(0);
        Self { total: powers.iter().sum(), hub: Node::new(hub), powers }
    }
}
