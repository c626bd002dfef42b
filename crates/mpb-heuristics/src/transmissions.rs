//! Every transmission of a network with few levels, on flat arrays.

use crate::clock::Clock;
use crate::groups::Groups;
use mpb_core::{Control, Link, Node, Problem};
use std::ops::Range;
use std::time::Duration;

/// Listing this many links takes about a microsecond.
const LINKS_PER_MICROSECOND: usize = 8;
/// The same with a whole kappa and few settings.
const MOST_LINKS_PER_MICROSECOND: usize = 30;

/// A node at one of its levels, as a place in the list of all. A node's first step is silence, in
/// which it reaches nobody. So a free transmission is a step of its own.
#[doc(hidden)]
pub type Step = u32;

struct StepEntry {
    sender: Node,
    /// Where the receivers of this step and of those below it end.
    end: u32,
    cost: f64,
}

/// Its nodes are numbered so that near ones are close in memory.
#[doc(hidden)]
pub struct TransmissionGraph {
    /// Where the message starts.
    pub source: Node,
    pub(crate) has_steiner_nodes: bool,
    is_destination: Vec<bool>,
    original: Vec<Node>,
    /// Each node's silence, and lastly the number of steps.
    silences: Vec<Step>,
    steps: Vec<StepEntry>,
    receivers: Vec<Node>,
    steps_into: Groups<Step>,
}

impl TransmissionGraph {
    /// None if there are more than `most_links`, or if `control` stops it.
    pub fn new(problem: &Problem, most_links: usize, control: &Control) -> Option<Self> {
        Self::of_senders(problem, |_| true, most_links, control)
    }

    /// The same with only some nodes' transmissions. No bound may rest on it.
    pub(crate) fn of_senders(
        problem: &Problem,
        may_send: impl Fn(Node) -> bool,
        most_links: usize,
        control: &Control,
    ) -> Option<Self> {
        let original = problem.nodes_by_proximity();
        let mut renumbered = vec![Node::new(0); original.len()];
        for (place, &node) in original.iter().enumerate() {
            renumbered[node] = Node::new(place);
        }
        let mut silences = Vec::with_capacity(original.len() + 1);
        let mut steps = Vec::new();
        let mut receivers = Vec::new();
        let mut links: Vec<Link> = Vec::new();
        let mut clock = Clock::new(control);
        for &node in &original {
            let sender = renumbered[node];
            silences.push(steps.len() as Step);
            steps.push(StepEntry { sender, end: receivers.len() as u32, cost: 0.0 });
            if !may_send(node) {
                continue;
            }
            links.clear();
            problem.for_each_link_within(node, f64::INFINITY, |link| links.push(link));
            if receivers.len() + links.len() > most_links {
                return None;
            }
            if clock.stops_after(links.len() / LINKS_PER_MICROSECOND) {
                return None;
            }
            links.sort_unstable_by_key(|link| link.cost.to_bits());
            for tied in links.chunk_by(|a, b| a.cost == b.cost) {
                receivers.extend(tied.iter().map(|link| renumbered[link.to]));
                steps.push(StepEntry { sender, end: receivers.len() as u32, cost: tied[0].cost });
            }
        }
        silences.push(steps.len() as Step);
        let ring_of =
            |step: usize| &receivers[steps[step - 1].end as usize..steps[step].end as usize];
        let links = (1..steps.len())
            .flat_map(|step| ring_of(step).iter().map(move |&to| (to, step as Step)));
        Some(Self {
            source: renumbered[problem.source()],
            has_steiner_nodes: problem.has_steiner_nodes(),
            is_destination: original.iter().map(|&node| problem.is_destination(node)).collect(),
            steps_into: Groups::new(original.len(), links),
            original,
            silences,
            steps,
            receivers,
        })
    }

    /// How long it takes at best to list so many `links`.
    pub(crate) fn least_listing_time(links: usize) -> Duration {
        Duration::from_micros((links / MOST_LINKS_PER_MICROSECOND) as u64)
    }

    /// How many nodes there are.
    pub fn node_count(&self) -> usize {
        self.original.len()
    }

    /// Every node, in this numbering.
    pub fn nodes(&self) -> impl Iterator<Item = Node> + use<> {
        (0..self.node_count()).map(Node::new)
    }

    /// Whether `node` must be reached.
    pub fn is_destination(&self, node: Node) -> bool {
        self.is_destination[node]
    }

    /// The problem's own node.
    pub fn original(&self, node: Node) -> Node {
        self.original[node]
    }

    pub(crate) fn step_count(&self) -> usize {
        self.steps.len()
    }

    /// The first step of `node`.
    #[inline]
    pub fn silence(&self, node: Node) -> Step {
        self.silences[node]
    }

    /// The steps of `node` that are above `step`.
    #[inline]
    pub fn above(&self, node: Node, step: Step) -> Range<Step> {
        step + 1..self.silences[node.index() + 1]
    }

    /// Whose `step` it is.
    #[inline]
    pub fn sender(&self, step: Step) -> Node {
        self.steps[step as usize].sender
    }

    /// What its sender pays at `step`.
    #[inline]
    pub fn cost(&self, step: Step) -> f64 {
        self.steps[step as usize].cost
    }

    /// Those who hear the step `upper` and not the step `lower` of the same node.
    #[inline]
    pub(crate) fn between(&self, lower: Step, upper: Step) -> &[Node] {
        &self.receivers
            [self.steps[lower as usize].end as usize..self.steps[upper as usize].end as usize]
    }

    /// Those who hear `step`.
    #[inline]
    pub fn receivers(&self, step: Step) -> &[Node] {
        self.between(self.silence(self.sender(step)), step)
    }

    /// Those who hear `step` and no lower one.
    #[inline]
    pub fn ring(&self, step: Step) -> &[Node] {
        self.between(step - 1, step)
    }

    /// The lowest step of each sender that reaches `node`.
    #[inline]
    pub fn steps_into(&self, node: Node) -> &[Step] {
        &self.steps_into[node]
    }
}
