//! The least that the last few hops of any feeder lose, when each set holds one node.
//!
//! A feeder that visits a node twice loses no less than the one without that loop. So it is enough
//! to try the paths that end at the level's node and either have so many hops or start at the
//! source.

use super::links::{Links, Transmission};

pub(super) struct LastHops<'a> {
    links: &'a Links,
    multipliers: &'a [i128],
    hops: usize,
    tries_left: usize,
    /// Whether the level reaches a node, and no hop of the path has touched it.
    is_kept: Vec<bool>,
    /// The level's node, and then the senders of the path from last to first.
    senders: Vec<u32>,
}

impl<'a> LastHops<'a> {
    pub(super) fn new(
        links: &'a Links,
        multipliers: &'a [i128],
        hops: usize,
        tries: usize,
    ) -> Self {
        let is_kept = vec![false; multipliers.len()];
        Self { links, multipliers, hops, tries_left: tries, is_kept, senders: Vec::new() }
    }

    pub(super) fn is_cut_short(&self) -> bool {
        self.tries_left == 0
    }

    /// What the last hops lose of `level`, or `cap` if that is less or there is no feeder. A search
    /// that is cut short gives less.
    pub(super) fn loss_up_to(&mut self, level: Transmission, cap: i128) -> i128 {
        let receivers = self.links.receivers(level);
        self.mark_kept(receivers, true);
        let loss = self.further_loss(level.sender, cap);
        self.mark_kept(receivers, false);
        loss
    }

    /// The least that hops up to `node` add to the loss of the path, or `cap` if that is less.
    fn further_loss(&mut self, node: u32, cap: i128) -> i128 {
        if node == self.links.source || self.senders.len() == self.hops {
            return 0;
        }
        self.senders.push(node);
        let mut least = cap;
        let mut lost = Vec::new();
        for &hop in self.links.hops_into(node) {
            if least == 0 || self.is_cut_short() {
                least = 0;
                break;
            }
            self.tries_left -= 1;
            if self.senders.contains(&hop.sender) {
                continue;
            }
            if let Some(loss) = self.loss_below(hop, least, &mut lost) {
                self.mark_kept(&lost, false);
                least = loss + self.further_loss(hop.sender, least - loss);
                self.mark_kept(&lost, true);
            }
        }
        self.senders.pop();
        least
    }

    /// What `hop` loses, if that is below `cap`. The nodes that it loses are left in `lost`.
    fn loss_below(&self, hop: Transmission, cap: i128, lost: &mut Vec<u32>) -> Option<i128> {
        lost.clear();
        let mut loss = 0;
        // Its sender has been reached by an earlier hop, or is the source and in no set.
        for &node in [hop.sender].iter().chain(self.links.receivers(hop)) {
            if self.is_kept[node as usize] {
                loss += self.multipliers[node as usize];
                if loss >= cap {
                    return None;
                }
                lost.push(node);
            }
        }
        Some(loss)
    }

    fn mark_kept(&mut self, nodes: &[u32], is_kept: bool) {
        for &node in nodes {
            self.is_kept[node as usize] = is_kept;
        }
    }
}
