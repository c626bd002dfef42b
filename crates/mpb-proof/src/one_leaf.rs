//! The proof whose only step is a leaf, as large networks have.
//!
//! With every level allowed and no losses, each node's least charge depends on its own links alone.
//! So the nodes are taken one at a time, and no table of all links is made.

use crate::error::Failure;
use crate::header::Header;
use crate::syntax::{Constraint, Term};
use crate::terms::{members_of_cut, no_assumption, no_routes, no_walls};
use crate::units::{weight_shown, whole_units};
use mpb_core::{Node, Positions, Problem};
use std::panic::resume_unwind;
use std::thread;

/// Stands for the cost of a node's link to itself, and so marks the sets that hold the node.
const INSIDE: f64 = -1.0;
/// How many ranges of cost a node's entries are put in, so that most need no sorting.
const BUCKETS: usize = 512;
/// Fewer are done before a thread would have started.
const LEAST_SENDERS_PER_THREAD: usize = 500;

/// A set as what it adds to the one before. The sets of a dual solution mostly grow.
struct Set {
    /// If not, it starts from nothing.
    holds_previous: bool,
    /// Where its new members end, in the list of all.
    end: usize,
    multiplier: u64,
}

/// What it costs a node to reach into a set, and that set's multiplier.
#[derive(Clone, Copy)]
struct Entry {
    cost: f64,
    multiplier: u64,
}

struct Charges {
    least: i128,
    /// The multipliers of the highest level that is charged less than 0.
    most_earned_below_zero: i128,
}

pub(crate) struct Leaf<'p> {
    problem: &'p Problem,
    header: Header,
    sets: Vec<Set>,
    new_members: Vec<Node>,
    multipliers: i128,
}

impl<'p> Leaf<'p> {
    pub(crate) fn new(
        problem: &'p Problem,
        header: Header,
        terms: &[Term],
    ) -> Result<Self, Failure> {
        let mut leaf =
            Self { problem, header, sets: Vec::new(), new_members: Vec::new(), multipliers: 0 };
        let mut previous = vec![false; problem.node_count()];
        for &Term { ref constraint, multiplier } in terms {
            let members = match *constraint {
                Constraint::Set(digits) => members_of_cut(problem, digits)?,
                Constraint::Route(_) => return Err(no_routes()),
                Constraint::Wall(_) => return Err(no_walls()),
                Constraint::Assumption(place) => return Err(no_assumption(place)),
            };
            let holds_previous = previous.iter().zip(&members).all(|(&was, &is)| is || !was);
            let is_new = |&node: &Node| members[node] && !(holds_previous && previous[node]);
            leaf.new_members.extend(problem.nodes().filter(is_new));
            leaf.sets.push(Set { holds_previous, end: leaf.new_members.len(), multiplier });
            leaf.multipliers += i128::from(multiplier);
            previous = members;
        }
        Ok(leaf)
    }

    /// The weight that the terms show.
    pub(crate) fn weight(&self) -> u64 {
        let senders: Vec<Node> = self.problem.nodes().collect();
        let threads = thread::available_parallelism().map_or(1, usize::from);
        let share = senders.len().div_ceil(threads).max(LEAST_SENDERS_PER_THREAD);
        let sum_over = |own: &[Node]| own.iter().map(|&it| self.least_charge(it)).sum::<i128>();
        let charges = thread::scope(|scope| {
            let mut sum = 0;
            let mut helpers = Vec::new();
            let (first, rest) = senders.split_at(share.min(senders.len()));
            for own in rest.chunks(share) {
                match thread::Builder::new().spawn_scoped(scope, || sum_over(own)) {
                    Ok(helper) => helpers.push(helper),
                    Err(_) => sum += sum_over(own),
                }
            }
            sum += sum_over(first);
            for helper in helpers {
                sum += helper.join().unwrap_or_else(|panic| resume_unwind(panic));
            }
            sum
        });
        weight_shown(self.multipliers + charges, self.header.denominator)
    }

    /// The least charge among the levels of `sender`.
    fn least_charge(&self, sender: Node) -> i128 {
        let problem = self.problem;
        if !matches!(problem.network().positions(), Some(Positions::Geographic(_))) {
            let mut costs: Vec<f64> = problem.nodes().map(|to| problem.cost(sender, to)).collect();
            costs[sender] = INSIDE;
            return self.charges(&costs).least;
        }
        // Geodesics are slow to work out. A level that is charged 0 or more with lower costs is
        // charged 0 or more with the true ones, so only the links below the others need theirs.
        let mut costs: Vec<f64> =
            problem.nodes().map(|to| problem.cost_lower_bound(sender, to)).collect();
        costs[sender] = INSIDE;
        let most_earned = self.charges(&costs).most_earned_below_zero;
        for to in problem.nodes().filter(|&to| to != sender) {
            if costs[to].is_finite() && self.scaled_weight(costs[to]) < most_earned {
                costs[to] = problem.cost(sender, to);
            }
        }
        self.charges(&costs).least
    }

    /// What the levels of a sender with these `costs` are charged.
    fn charges(&self, costs: &[f64]) -> Charges {
        let mut entries = self.entries(costs);
        self.leave_out_dear(&mut entries);
        entries.sort_unstable_by_key(|entry| entry.cost.to_bits());
        let mut charges = Charges { least: 0, most_earned_below_zero: 0 };
        let mut earned = 0;
        for entry in entries {
            earned += i128::from(entry.multiplier);
            let charge = self.scaled_weight(entry.cost) - earned;
            if charge < 0 {
                charges.least = charges.least.min(charge);
                charges.most_earned_below_zero = earned;
            }
        }
        charges
    }

    /// An entry for each set that a sender with these `costs` is outside, and can reach into.
    fn entries(&self, costs: &[f64]) -> Vec<Entry> {
        let mut entries = Vec::with_capacity(self.sets.len());
        let mut cost = f64::INFINITY;
        let mut start = 0;
        for set in &self.sets {
            if !set.holds_previous {
                cost = f64::INFINITY;
            }
            for &member in &self.new_members[start..set.end] {
                cost = if costs[member] < cost { costs[member] } else { cost };
            }
            start = set.end;
            if cost != INSIDE && cost.is_finite() {
                entries.push(Entry { cost, multiplier: set.multiplier });
            }
        }
        entries
    }

    /// Leaves out the dear entries at which no charge can be below 0.
    ///
    /// The entries are put in buckets by their cost. A level in a bucket weighs no less than the
    /// bucket's lower end, and earns no more than the multipliers up to the bucket's end.
    fn leave_out_dear(&self, entries: &mut Vec<Entry>) {
        // Buckets are the leading bits of a cost, which order as the costs do.
        const DROPPED_BITS: u32 = 48;
        let leading_bits = |entry: &Entry| (entry.cost.to_bits() >> DROPPED_BITS) as usize;
        let Some(highest) = entries.iter().map(leading_bits).max() else { return };
        let lowest = highest.saturating_sub(BUCKETS - 1);
        let bucket_of = |entry: &Entry| leading_bits(entry).saturating_sub(lowest);
        let mut sums = [0; BUCKETS];
        for entry in entries.iter() {
            sums[bucket_of(entry)] += i128::from(entry.multiplier);
        }
        let mut earned = 0;
        let mut last_that_matters = 0;
        for (bucket, sum) in sums.into_iter().enumerate() {
            earned += sum;
            let least_cost = f64::from_bits(((lowest + bucket) as u64) << DROPPED_BITS);
            if sum > 0 && self.scaled_weight(least_cost) < earned {
                last_that_matters = bucket;
            }
        }
        entries.retain(|entry| bucket_of(entry) <= last_that_matters);
    }

    fn scaled_weight(&self, cost: f64) -> i128 {
        i128::from(whole_units(cost, self.header.unit)) * i128::from(self.header.denominator)
    }
}
