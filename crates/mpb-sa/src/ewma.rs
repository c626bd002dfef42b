//! Embedded Wireless Multicast Advantage, a reconstruction of the method of Čagalj, Hubaux and Enz.

use crate::mst::mst;
use mpb_core::{Control, Node, Outcome, Problem, Solution, SolveError, StopReason, Unreached};

/// Each transmission is chosen from all pairs of a covered and an uncovered node.
const MAX_NODES: usize = 2_000;

/// Walks the minimum spanning tree outwards from the source, and raises a node's power wherever
/// the transmissions that this makes needless cost more than the raise. If no raise gains, the node
/// that spends least on each new child transmits. The result is never worse than [`mst`], which
/// also finishes a run that is stopped. It takes up to 2,000 nodes.
pub fn ewma(problem: &Problem, control: &Control) -> Result<Outcome, SolveError> {
    SolveError::unless_plain_within(problem, "ewma", MAX_NODES)?;
    let tree = mst(problem);
    let mut cover = Cover::new(problem, &tree);
    let mut reason = StopReason::Finished;
    while !cover.duties.is_empty() {
        control.report(tree.total_cost(), None);
        if let Some(stop) = control.stop_reason() {
            reason = stop;
            break;
        }
        let (sender, power) = cover.greatest_gain().unwrap_or_else(|| cover.cheapest_per_node());
        cover.transmit(sender, power);
    }
    Ok(Outcome::new(problem, Solution::from_parents(problem, &cover.parents), None, reason)?)
}

/// A transmission of the spanning tree that is still needed.
struct Duty {
    sender: Node,
    /// Its children that are not covered yet.
    children: Vec<Node>,
    /// What it takes to reach them.
    power: f64,
}

struct Cover<'p> {
    problem: &'p Problem,
    uncovered: Unreached<'p>,
    /// The covered nodes that have neither transmitted nor been excluded.
    candidates: Vec<Node>,
    /// Whether a node's transmission in the spanning tree is made or has become needless.
    is_done: Vec<bool>,
    duties: Vec<Duty>,
    /// From whom each covered node heard first, and each other node's parent in the spanning tree.
    parents: Vec<Option<Node>>,
}

impl<'p> Cover<'p> {
    fn new(problem: &'p Problem, tree: &Solution) -> Self {
        let duty = |(sender, children)| Duty { sender, children, power: tree.cost(sender) };
        let duties = problem.nodes().zip(tree.children()).map(duty);
        Self {
            problem,
            uncovered: Unreached::new(problem),
            candidates: vec![problem.source()],
            is_done: vec![false; problem.node_count()],
            duties: duties.filter(|duty| !duty.children.is_empty()).collect(),
            parents: tree.parents().to_vec(),
        }
    }

    /// The transmission that takes over duties worth the most beyond its own power, if any gains.
    fn greatest_gain(&self) -> Option<(Node, f64)> {
        let at_stake: f64 = self.duties.iter().map(|duty| duty.power).sum();
        let mut best = None;
        let mut greatest = 0.0;
        let mut takeovers = Vec::new();
        for &sender in &self.candidates {
            let mut own_power = 0.0;
            takeovers.clear();
            for duty in &self.duties {
                let power = power_to_reach(self.problem, sender, &duty.children);
                if duty.sender == sender {
                    own_power = power;
                }
                if at_stake - power > greatest {
                    takeovers.push((power, duty.power));
                }
            }
            takeovers.sort_unstable_by_key(|(power, _)| power.to_bits());
            let mut saved = 0.0;
            for &(power, spared) in &takeovers {
                saved += spared;
                if power >= own_power && saved - power > greatest {
                    best = Some((sender, power));
                    greatest = saved - power;
                }
            }
        }
        best
    }

    /// The duty of a covered node that spends the least on each child.
    fn cheapest_per_node(&self) -> (Node, f64) {
        let share = |duty: &Duty| duty.power / duty.children.len() as f64;
        let ready = self.duties.iter().filter(|duty| !self.uncovered.contains(duty.sender));
        let duty = ready.min_by(|a, b| share(a).total_cmp(&share(b)));
        let duty = duty.expect("the uncovered node nearest to the root has a covered parent");
        (duty.sender, duty.power)
    }

    fn transmit(&mut self, sender: Node, power: f64) {
        self.is_done[sender] = true;
        self.uncovered.take_within(sender, power, |link| {
            self.parents[link.to] = Some(sender);
            self.candidates.push(link.to);
        });
        self.duties.retain_mut(|duty| {
            duty.children.retain(|&child| self.uncovered.contains(child));
            duty.power = power_to_reach(self.problem, duty.sender, &duty.children);
            self.is_done[duty.sender] |= duty.children.is_empty();
            !duty.children.is_empty()
        });
        self.candidates.retain(|&node| !self.is_done[node]);
    }
}

fn power_to_reach(problem: &Problem, sender: Node, nodes: &[Node]) -> f64 {
    nodes.iter().map(|&node| problem.cost(sender, node)).fold(0.0, f64::max)
}
