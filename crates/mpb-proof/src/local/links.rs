//! The links that exist, listed by sender and by receiver.

use crate::units::whole_units;
use mpb_core::{Problem, ensure_memory};

/// A link's places in the lists, and its level if it has one of its own.
const BYTES_PER_LINK: usize = 28;

/// A sender, and how many of its receivers it reaches.
#[derive(Clone, Copy)]
pub(super) struct Transmission {
    pub(super) sender: u32,
    reached: u32,
}

pub(super) struct Level {
    pub(super) weight: u64,
    pub(super) transmission: Transmission,
}

pub(super) struct Links {
    pub(super) source: u32,
    /// For each sender, lightest link first.
    receivers: Vec<Vec<u32>>,
    /// For each sender, the levels that reach anyone, ascending.
    levels: Vec<Vec<Level>>,
    /// For each receiver, the lowest level of each sender that reaches it. The narrowest are first.
    hops_into: Vec<Vec<Transmission>>,
}

impl Links {
    /// None if memory is short.
    pub(super) fn new(problem: &Problem, unit: f64) -> Option<Self> {
        let nodes = problem.node_count();
        let source = problem.source().index() as u32;
        let mut links = Self {
            source,
            receivers: Vec::new(),
            levels: Vec::new(),
            hops_into: vec![Vec::new(); nodes],
        };
        let mut listed = 0;
        let mut room = 0;
        for from in problem.nodes() {
            let mut sorted = Vec::new();
            for to in problem.nodes() {
                // The lower bound is the quicker to work out, and rules out most pairs.
                if to != from && problem.cost_lower_bound(from, to).is_finite() {
                    let cost = problem.cost(from, to);
                    if cost.is_finite() {
                        sorted.push((whole_units(cost, unit), to.index() as u32));
                    }
                }
            }
            listed += sorted.len();
            if listed > room {
                room = 2 * listed;
                ensure_memory("", BYTES_PER_LINK * listed).ok()?;
            }
            sorted.sort_unstable();
            links.add_sender(&sorted);
        }
        for hops in &mut links.hops_into {
            hops.sort_unstable_by_key(|hop| hop.reached);
        }
        Some(links)
    }

    /// Adds the next sender, whose links are `sorted` pairs of a weight and a receiver.
    fn add_sender(&mut self, sorted: &[(u64, u32)]) {
        let sender = self.receivers.len() as u32;
        let mut levels = Vec::new();
        let mut reached = 0;
        for tied in sorted.chunk_by(|a, b| a.0 == b.0) {
            reached += tied.len() as u32;
            let transmission = Transmission { sender, reached };
            levels.push(Level { weight: tied[0].0, transmission });
            for &(_, receiver) in tied {
                self.hops_into[receiver as usize].push(transmission);
            }
        }
        self.levels.push(levels);
        self.receivers.push(sorted.iter().map(|&(_, receiver)| receiver).collect());
    }

    pub(super) fn levels(&self, sender: usize) -> &[Level] {
        &self.levels[sender]
    }

    pub(super) fn receivers(&self, transmission: Transmission) -> &[u32] {
        &self.receivers[transmission.sender as usize][..transmission.reached as usize]
    }

    pub(super) fn hops_into(&self, receiver: u32) -> &[Transmission] {
        &self.hops_into[receiver as usize]
    }
}
