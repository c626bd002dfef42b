//! The move of Fig. 3: lower one node, and reconnect what that cuts off.

use super::AnnealingMove;
use super::assignment::Assignment;
use mpb_core::{Level, Node, Random};

/// How many nodes are drawn in search of a random reconnector before all are looked at.
const DRAWS: usize = 8;

/// The current solution `S_O`, and the changes that make it `S_N` until they are judged.
pub(super) struct Walk<'p> {
    assignment: Assignment<'p>,
    /// `Cost(S_O)`, as a running sum.
    total: f64,
    /// No power in `S_O` is above this.
    widest: f64,
    /// The nodes that transmit in `S_O`.
    transmitters: Vec<Node>,
    /// For each node that has needed reconnecting, who has a link to it, cheapest first.
    links_into: Vec<Vec<(Node, f64)>>,
}

impl<'p> Walk<'p> {
    pub(super) fn new(mut assignment: Assignment<'p>) -> Self {
        assignment.commit();
        let nodes = assignment.problem.nodes();
        Self {
            total: assignment.total_power(),
            widest: f64::INFINITY,
            links_into: vec![Vec::new(); nodes.len()],
            transmitters: nodes.filter(|&node| assignment.level(node) > Level::SILENT).collect(),
            assignment,
        }
    }

    pub(super) fn powers(&self) -> &[f64] {
        self.assignment.powers()
    }

    pub(super) fn total(&self) -> f64 {
        self.total
    }

    /// Adds up the total afresh, and returns it.
    pub(super) fn recount(&mut self) -> f64 {
        self.widest = self.powers().iter().copied().fold(0.0, f64::max);
        self.total = self.assignment.total_power();
        self.total
    }

    /// Makes `S_N`, and says whether it is feasible: with missing links it may be beyond repair.
    /// A repair is also given up as soon as `may_pass` refuses the increase in cost.
    pub(super) fn disconnect_and_repair(
        &mut self,
        lowering: AnnealingMove,
        random_share: f64,
        random: &mut Random,
        may_pass: impl Fn(f64) -> bool,
    ) -> bool {
        let levels = self.assignment.levels;
        let Some(&lowered) = self.transmitters.get(random.below(self.transmitters.len())) else {
            return false;
        };
        let before = self.assignment.level(lowered).index();
        let after = match lowering {
            AnnealingMove::Step => before - 1,
            AnnealingMove::AnyLevel => random.below(before),
        };
        // With tied links, even one step down can lose several nodes.
        let lost = self.assignment.lower(lowered, Level::new(after));
        let mut next = 0;
        while !self.assignment.is_feasible() {
            let Some(link) = lost.get(next) else { return false };
            next += 1;
            if !self.assignment.is_reached(link.to)
                && let Some(sender) = self.reconnector(link.to, lowered, random_share, random)
                && let Some(needed) = levels.level_to_reach(sender, link.to)
            {
                let extra = levels.cost(sender, needed) - self.powers()[sender];
                if !may_pass(self.increase() + extra) {
                    return false;
                }
                self.assignment.reconnect(link.to, sender, needed);
                // A node that was out of everybody's reach may not be any longer.
                next = 0;
            }
        }
        true
    }

    /// The paper's `k`: a node of `SubT`, which is what the message still reaches, other than the
    /// one just lowered, and with a link to `orphan`.
    fn reconnector(
        &mut self,
        orphan: Node,
        lowered: Node,
        random_share: f64,
        random: &mut Random,
    ) -> Option<Node> {
        let problem = self.assignment.problem;
        let widest = self.widest_with_changes();
        let assignment = &mut self.assignment;
        let links = &mut self.links_into[orphan];
        if links.is_empty() {
            links.extend(problem.nodes().map(|node| (node, problem.cost(node, orphan))));
            links.retain(|&(node, cost)| node != orphan && cost.is_finite());
            links.sort_by(|a, b| a.1.total_cmp(&b.1));
        }
        if random.chance(random_share) {
            let mut may = |&node: &Node| node != lowered && assignment.is_reached(node);
            let drawn = (0..DRAWS).map(|_| links[random.below(links.len())].0).find(&mut may);
            return drawn.or_else(|| {
                let all: Vec<Node> = links.iter().map(|link| link.0).filter(may).collect();
                all.get(random.below(all.len())).copied()
            });
        }
        let mut cheapest = None;
        let mut least = f64::INFINITY;
        for &(node, cost) in links.iter() {
            if cost - widest >= least {
                break;
            }
            let increase = cost - assignment.powers()[node];
            if increase < least && node != lowered && assignment.is_reached(node) {
                cheapest = Some(node);
                least = increase;
            }
        }
        cheapest
    }

    fn widest_with_changes(&self) -> f64 {
        let changed = self.assignment.changes().iter().map(|(node, _)| self.powers()[*node]);
        changed.fold(self.widest, f64::max)
    }

    /// Sweeps `S_N`.
    pub(super) fn sweep(&mut self) {
        self.assignment.sweep();
    }

    /// Prunes `S_N`.
    pub(super) fn prune(&mut self) {
        self.assignment.prune();
    }

    /// `Cost(S_N) - Cost(S_O)`.
    pub(super) fn increase(&self) -> f64 {
        let change = |&(node, level): &(Node, Level)| {
            self.powers()[node] - self.assignment.levels.cost(node, level)
        };
        self.assignment.changes().iter().map(change).sum()
    }

    /// `S_O := S_N`.
    pub(super) fn accept(&mut self) {
        self.total += self.increase();
        self.widest = self.widest_with_changes();
        for &(node, before) in self.assignment.changes() {
            if before == Level::SILENT {
                self.transmitters.push(node);
            }
            if self.assignment.level(node) == Level::SILENT
                && let Some(place) = self.transmitters.iter().position(|&other| other == node)
            {
                self.transmitters.swap_remove(place);
            }
        }
        self.assignment.commit();
    }

    /// Goes back to `S_O`.
    pub(super) fn reject(&mut self) {
        self.assignment.roll_back();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use mpb_core::{Levels, Solution};
    use mpb_testkit::awkward_problem;

    #[test]
    fn every_move_agrees_with_a_recomputation() {
        for seed in 0..200 {
            let problem = awkward_problem(seed, 12);
            let levels = Levels::new(&problem);
            let random = &mut Random::new(seed);
            let mut walk = Walk::new(Assignment::new(
                &problem,
                &levels,
                mpb_heuristics::bip(&problem).parents(),
            ));
            for _ in 0..100 {
                let before = walk.powers().to_vec();
                let total = walk.recount();
                let lowering = [AnnealingMove::Step, AnnealingMove::AnyLevel][random.below(2)];
                let is_feasible = walk.disconnect_and_repair(lowering, 0.3, random, |_| true);
                let replayed = Solution::from_costs(&problem, walk.powers());
                assert_eq!(is_feasible, total > 0.0 && replayed.is_ok(), "{seed}");
                if is_feasible && random.chance(0.2) {
                    walk.sweep();
                } else if is_feasible && random.chance(0.2) {
                    walk.prune();
                }
                if is_feasible && random.chance(0.7) {
                    walk.accept();
                    let running = walk.total();
                    let truth = walk.recount();
                    assert!((running - truth).abs() <= 1e-12 * total.max(truth), "{seed}");
                } else {
                    walk.reject();
                    assert_eq!(walk.powers(), before, "{seed}");
                }
                let transmitting = walk.powers().iter().filter(|&&power| power > 0.0).count();
                assert_eq!(walk.transmitters.len(), transmitting, "{seed}");
            }
        }
    }
}
