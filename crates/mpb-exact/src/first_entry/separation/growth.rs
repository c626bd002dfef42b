//! Finding the sets that columns with feeders do not enter first often enough.
//!
//! A column meets a set once the set holds a node that hears the column, and never again once it
//! holds one that hears the feeder. That is not submodular, so flows do not find these sets. Each
//! grows from a destination, by the node that leaves it met the least.

use super::TUNING;
use crate::first_entry::column::Variable;
use crate::model::Model;
use fixedbitset::FixedBitSet;
use fnv::FnvHashSet;
use mpb_core::{Node, Random};
use multiversion::multiversion;

/// Values are whole numbers, of which this many make 1.
const ONE: f32 = 2048.0;
const LANES: usize = 1 << 5;
const WORD: usize = u64::BITS as usize;
type Block = [i16; LANES];

/// The columns of a solution, arranged for growing sets.
pub(super) struct Support {
    blocks: usize,
    words: usize,
    values: Vec<i16>,
    /// By column and then node: the column's value where the node would make it meet a set.
    gains: Vec<Block>,
    /// The same where the node hears the feeder.
    losses: Vec<Block>,
    /// For each node, as bits, the columns that it would make meet a set.
    gained_by: Vec<u64>,
    /// The same for the columns whose feeders it hears.
    lost_by: Vec<u64>,
    /// A random number for each node. The hash of a set is the exclusive or of its members'.
    hashes: Vec<u64>,
    /// How much each node is met when it is alone in a set.
    alone: Vec<Block>,
    /// The greatest number for the source and for the lanes that have no node, and otherwise the least.
    barred: Vec<Block>,
}

impl Support {
    pub(super) fn new(model: &Model, solution: &[&Variable]) -> Self {
        let blocks = model.nodes.div_ceil(LANES);
        let words = solution.len().div_ceil(WORD);
        let mut random = Random::new(0);
        let mut support = Self {
            blocks,
            words,
            values: Vec::with_capacity(solution.len()),
            gains: vec![[0; LANES]; solution.len() * blocks],
            losses: vec![[0; LANES]; solution.len() * blocks],
            gained_by: vec![0; model.nodes * words],
            lost_by: vec![0; model.nodes * words],
            hashes: (0..model.nodes).map(|_| random.below(usize::MAX) as u64).collect(),
            alone: vec![[0; LANES]; blocks],
            barred: vec![[i16::MAX; LANES]; blocks],
        };
        support.barred.as_flattened_mut()[..model.nodes].fill(i16::MIN);
        support.barred.as_flattened_mut()[model.problem.source()] = i16::MAX;
        for (at, Variable { column, value, .. }) in solution.iter().enumerate() {
            let value = (value.min(1.0) * ONE).round() as i16;
            support.values.push(value);
            let bit = 1 << (at % WORD);
            let losses = support.losses[at * blocks..].as_flattened_mut();
            for node in column.feeder.heard.ones() {
                losses[node] = value;
                support.lost_by[node * words + at / WORD] |= bit;
            }
            let gains = support.gains[at * blocks..].as_flattened_mut();
            for node in model.receivers(column.node, column.level).map(Node::index) {
                if support.lost_by[node * words + at / WORD] & bit == 0 {
                    gains[node] = value;
                    support.gained_by[node * words + at / WORD] |= bit;
                    let alone = &mut support.alone.as_flattened_mut()[node];
                    *alone = alone.wrapping_add(value);
                }
            }
        }
        support
    }

    /// Grows a set from each destination, and returns each as it was when it was met the least.
    pub(super) fn grow_sets(&self, model: &Model) -> Vec<Grown> {
        let mut seen = FnvHashSet::default();
        let grown = |seed: Node| {
            let (members, least) = grow(self, seed.index(), &mut seen);
            let mut set = FixedBitSet::with_capacity(model.nodes);
            set.extend(members);
            Grown { activity: least as f32 / ONE, set }
        };
        model.problem.destinations().map(grown).collect()
    }
}

/// A set that holds a destination and not the source.
pub(super) struct Grown {
    /// About how much the solution meets it.
    pub(super) activity: f32,
    pub(super) set: FixedBitSet,
}

/// A set as it grows.
struct Growth<'s> {
    support: &'s Support,
    /// How much more the set would be met with each node.
    changes: Vec<Block>,
    /// The greatest number for the nodes that cannot be added, and otherwise the least.
    barred: Vec<Block>,
    /// As bits, the columns that meet the set, and those whose feeders are heard in it.
    met: Vec<u64>,
    lost: Vec<u64>,
    activity: i32,
}

impl Growth<'_> {
    #[inline(always)]
    fn add(&mut self, node: usize) {
        let support = self.support;
        let Support { blocks, words, .. } = *support;
        self.barred.as_flattened_mut()[node] = i16::MAX;
        for word in 0..words {
            let untouched = !(self.met[word] | self.lost[word]);
            let newly_met = support.gained_by[node * words + word] & untouched;
            let newly_lost = support.lost_by[node * words + word] & !self.lost[word];
            let mut changed = newly_met | newly_lost;
            while changed != 0 {
                let bit = changed & changed.wrapping_neg();
                let column = word * WORD + changed.trailing_zeros() as usize;
                changed ^= bit;
                let gains = &support.gains[column * blocks..][..blocks];
                let losses = &support.losses[column * blocks..][..blocks];
                if untouched & bit != 0 {
                    combine(&mut self.changes, gains, i16::wrapping_sub);
                }
                if newly_met & bit != 0 {
                    combine(&mut self.changes, losses, i16::wrapping_sub);
                    self.activity += i32::from(support.values[column]);
                } else if self.met[word] & bit != 0 {
                    combine(&mut self.changes, losses, i16::wrapping_add);
                    self.activity -= i32::from(support.values[column]);
                }
            }
            self.lost[word] |= newly_lost;
            self.met[word] = (self.met[word] | newly_met) & !newly_lost;
        }
    }

    /// The first of the nodes that would leave the set met the least.
    #[inline(always)]
    fn best_node(&self) -> Option<usize> {
        let pairs = self.changes.as_flattened().iter().zip(self.barred.as_flattened());
        let changes = pairs.map(|(&change, &barred)| change.max(barred));
        let best = changes.clone().fold(i16::MAX, i16::min);
        let mut first = u16::MAX;
        for (node, change) in changes.enumerate() {
            first = first.min(if change == best { node as u16 } else { u16::MAX });
        }
        (best < i16::MAX).then_some(first.into())
    }
}

/// The members of the set that grows from `seed`, and how much it is met. Sets from nearby seeds soon
/// become the same, so one stops growing when its hash has been `seen`.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn grow(support: &Support, seed: usize, seen: &mut FnvHashSet<u64>) -> (Vec<usize>, i32) {
    let mut growth = Growth {
        support,
        changes: support.alone.clone(),
        barred: support.barred.clone(),
        met: vec![0; support.words],
        lost: vec![0; support.words],
        activity: 0,
    };
    let mut members = Vec::new();
    let mut least = i32::MAX;
    let mut best_size = 0;
    let mut hash = 0;
    let mut next = Some(seed);
    while let Some(node) = next {
        hash ^= support.hashes[node];
        let is_hopeless = growth.activity as f32 > TUNING.hopeless * ONE;
        if !seen.insert(hash) || is_hopeless || members.len() == TUNING.largest_set {
            break;
        }
        members.push(node);
        growth.add(node);
        if growth.activity < least {
            least = growth.activity;
            best_size = members.len();
        }
        next = growth.best_node();
    }
    members.truncate(best_size);
    (members, least)
}

#[inline(always)]
fn combine(sums: &mut [Block], terms: &[Block], operation: impl Fn(i16, i16) -> i16) {
    for (sums, terms) in sums.iter_mut().zip(terms) {
        *sums = std::array::from_fn(|lane| operation(sums[lane], terms[lane]));
    }
}
