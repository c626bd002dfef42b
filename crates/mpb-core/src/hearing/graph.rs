//! Directed links on flat arrays.

use crate::Node;
use std::ops::Range;

pub(crate) struct Graph {
    /// Where each sender's links are in `receivers`.
    spans: Vec<Range<u32>>,
    receivers: Vec<Node>,
}

impl Graph {
    pub(crate) fn new(nodes: usize) -> Self {
        Self { spans: vec![0..0; nodes], receivers: Vec::new() }
    }

    /// Adds a link. Senders may come in any order, but each one's links must come together.
    #[inline]
    pub(crate) fn push(&mut self, from: Node, to: Node) {
        let end = self.receivers.len() as u32;
        let span = &mut self.spans[from];
        if span.start == span.end {
            span.start = end;
        }
        span.end = end + 1;
        self.receivers.push(to);
    }

    pub(crate) fn link_count(&self) -> usize {
        self.receivers.len()
    }

    #[inline]
    pub(crate) fn receivers(&self, sender: Node) -> &[Node] {
        let span = &self.spans[sender];
        &self.receivers[span.start as usize..span.end as usize]
    }

    /// The same links, each turned round.
    pub(crate) fn reversed(&self) -> Self {
        let mut spans = vec![0..0; self.spans.len()];
        for &receiver in &self.receivers {
            spans[receiver].end += 1;
        }
        let mut start = 0;
        for span in &mut spans {
            let count = span.end;
            *span = start..start;
            start += count;
        }
        let mut receivers = vec![Node::new(0); self.receivers.len()];
        for sender in (0..spans.len()).map(Node::new) {
            for &receiver in self.receivers(sender) {
                receivers[spans[receiver].end as usize] = sender;
                spans[receiver].end += 1;
            }
        }
        Self { spans, receivers }
    }
}
