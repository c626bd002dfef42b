//! What an annealing run returns.

use mpb_core::Node;

/// Powers that reach every destination.
#[derive(Clone)]
pub(in crate::search) struct Candidate {
    pub(in crate::search) powers: Vec<f64>,
    pub(in crate::search) total: f64,
    /// The widest transmitter, and the next.
    pub(in crate::search) hubs: [Node; 2],
}

impl Candidate {
    pub(in crate::search) fn new(powers: Vec<f64>) -> Self {
        let widest_but = |other: Option<Node>| {
            let nodes = (0..powers.len()).map(Node::new).filter(|&node| Some(node) != other);
            nodes.max_by(|&a, &b| powers[a].total_cmp(&powers[b])).unwrap_or(Node::new(0))
        };
        let widest = widest_but(None);
        Self { total: powers.iter().sum(), hubs: [widest, widest_but(Some(widest))], powers }
    }
}
