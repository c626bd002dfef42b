//! Where annealing runs start.

use super::candidate::Candidate;
use super::node_set::NodeSet;
use super::state::State;
use mpb_core::{Level, Node, Random};

/// A start is the best of up to this many tries.
const TRIES: usize = 8;

/// What an annealing run starts from.
#[derive(Clone, Copy)]
pub(in crate::search) enum Origin<'a> {
    /// These powers, repaired if need be.
    Powers(&'a [f64]),
    /// Nothing but one transmission, of less than this power.
    Scratch(f64),
    /// These powers, with one new wide transmission.
    NewHub(&'a [f64]),
    /// The first powers around some node, and the second elsewhere.
    Cross(&'a [f64], &'a [f64]),
}

impl<const W: usize> State<'_, W> {
    /// Turns a silent state into a committed solution.
    pub(super) fn start_from(&mut self, origin: Origin, random: &mut Random) {
        let tries = match origin {
            Origin::Powers(powers) => return self.load(|node| powers[node], random),
            Origin::Scratch(ceiling) => self.hubs(ceiling, random),
            Origin::NewHub(powers) => {
                self.load(|node| powers[node], random);
                self.hubs(self.total, random)
            }
            Origin::Cross(inside, outside) => self.crosses(inside, outside, random),
        };
        if let Some(best) = tries.iter().min_by(|a, b| a.total.total_cmp(&b.total)) {
            self.load(|node| best.powers[node], random);
        }
    }

    fn load(&mut self, power: impl Fn(Node) -> f64, random: &mut Random) {
        for node in self.tables.all_nodes() {
            let level = if power(node) > 0.0 {
                self.tables.level_at(node, power(node))
            } else {
                Level::SILENT
            };
            if level != self.level[node] {
                self.set(node, level);
            }
        }
        self.feed_widest(self.flood(), NodeSet::EMPTY);
        self.repair(NodeSet::EMPTY, f64::INFINITY, random);
        self.sweep(random);
        self.commit();
    }

    /// The present state with each of a few hubs of one random size. They may all be worse.
    fn hubs(&mut self, ceiling: f64, random: &mut Random) -> Vec<Candidate> {
        let draw = random.unit();
        let ceiling = ceiling * draw * draw.sqrt();
        let is_promising = random.chance(0.5);
        let tries = (0..=random.below(TRIES)).map(|_| {
            if !(is_promising && self.plant_promising(ceiling / 2.0..=ceiling, random)) {
                self.plant_hub(ceiling, random);
            }
            self.repair(NodeSet::EMPTY, f64::INFINITY, random);
            self.sweep(random);
            let candidate = Candidate::new(self.power.clone());
            self.undo();
            candidate
        });
        tries.collect()
    }

    /// Crosses over a few random regions that differ from both parents.
    fn crosses(&mut self, inside: &[f64], outside: &[f64], random: &mut Random) -> Vec<Candidate> {
        let parents = [inside, outside].map(|powers| powers.iter().sum::<f64>());
        let tries = (0..TRIES / 2).map(|_| {
            let centre = self.tables.random_node(random);
            let audiences = &self.tables.audience[centre];
            let region = audiences[random.below(audiences.len())] | NodeSet::only(centre);
            let power = |node| if region.contains(node) { inside[node] } else { outside[node] };
            self.load(power, random);
            Candidate::new(self.power.clone())
        });
        tries.filter(|child| !parents.contains(&child.total)).collect()
    }
}
