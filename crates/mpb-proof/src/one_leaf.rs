//! The proof whose only step is a leaf, as large networks have.
//!
//! With every level allowed and no losses, each node's least charge depends on its own links alone.
//! So the nodes are taken one at a time, and no table of all links is made.

use crate::error::Failure;
use crate::header::Header;
use crate::syntax::{Requirement, Term};
use crate::terms::{members_of_cut, no_assumption};
use crate::units::{weight_shown, whole_units};
use mpb_core::{Node, Positions, Problem};

/// Stands for the cost of a node's link to itself, and so marks the sets that hold the node.
const INSIDE: f64 = -1.0;
/// How many ranges of cost a node's entries are put in, so that most need no sorting.
const BUCKETS: usize = 512;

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
        for &Term { ref requirement, multiplier } in terms {
            let members = match *requirement {
                Requirement::Set(digits) => members_of_cut(problem, digits)?,
                Requirement::Assumption(place) => return Err(no_assumption(place)),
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
        let is_geographic =
            matches!(self.problem.network().positions(), Some(Positions::Geographic(_)));
        let mut total = self.multipliers;
        for sender in self.problem.nodes() {
            // Geodesics are slow to work out. Lower costs can only lower a least charge, so if it
            // is 0 with those, it is 0.
            if is_geographic && self.least_charge(sender, Problem::cost_floor) == 0 {
                continue;
            }
            total += self.least_charge(sender, Problem::cost);
        }
        weight_shown(total, self.header.denominator)
    }

    /// The least charge among the levels of `sender`, if its links have these costs.
    fn least_charge(&self, sender: Node, cost: impl Fn(&Problem, Node, Node) -> f64) -> i128 {
        let mut costs: Vec<f64> =
            self.problem.nodes().map(|to| cost(self.problem, sender, to)).collect();
        costs[sender] = INSIDE;
        let mut entries = self.entries(&costs);
        self.leave_out_dear(&mut entries);
        entries.sort_unstable_by_key(|entry| entry.cost.to_bits());
        let mut earned = 0;
        let mut least = 0;
        for entry in entries {
            earned += i128::from(entry.multiplier);
            least = least.min(self.scaled_weight(entry.cost) - earned);
        }
        least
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
