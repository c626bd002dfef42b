//! Choosing discs one by one, each by hill climbing on its centre, from the widest down.

use mpb_core::{Control, Multipliers, Node, Problem, Random};

/// A transmission over fewer nodes than this is left for local search to find.
const FEWEST_COVERED: usize = 40;
/// How many powers are tried at each centre.
const RINGS: usize = 256;
/// Multipliers are summed in groups no wider than this share of the widest disc's radius, which
/// errs by a few parts in a thousand.
const GROUP_WIDTH: f64 = 0.07;
/// Later discs fill gaps, so none is tried above this many times the power of the last.
const NEXT_CEILING: f64 = 2.0;
/// After this many climbs in a row have found nothing, the ceiling is halved.
const FAILURES_PER_CEILING: usize = 2;
/// A climb tries this many random centres, and then this many steps from the best.
const RANDOM_CENTRES: usize = 10;
const STEPS: usize = 36;
/// The first step's cost as a share of the disc's power, and what each keeps of it while there is
/// a choice of more than a few nodes. Over the climb it shrinks ten-thousandfold.
const FIRST_STRIDE: f64 = 0.25;
const STRIDE_DECAY: f64 = 0.77;
const FEW_CENTRES: usize = 8;
/// A step goes to one of a few dozen groups within the stride.
const STEP_GROUP_WIDTH: f64 = 0.6;
/// The path to a centre keeps about this many times the root of the covered nodes transmitting.
const FEEDER_NODES: f64 = 0.5;

#[derive(Clone, Copy)]
pub(super) struct Disc {
    pub(super) centre: Node,
    pub(super) power: f64,
}

/// A disc, and what it would save.
#[derive(Clone, Copy)]
struct Rated {
    centre: Node,
    power: f64,
    gain: f64,
    /// How many nodes were looked at to rate it.
    seen: usize,
}

/// The nodes that a disc gains as its power rises by one step.
#[derive(Clone, Copy, Default)]
struct Ring {
    nodes: usize,
    multipliers: f64,
    /// The cost of the farthest.
    power: f64,
}

struct Chooser<'p> {
    multipliers: Multipliers<'p>,
    discount: f64,
    /// Holds every node that still has a multiplier, and some that have lost it.
    open: Vec<Node>,
    ceiling: f64,
    /// How many more groups may be looked at.
    effort: usize,
}

pub(super) fn choose(
    problem: &Problem,
    multipliers: Multipliers,
    discount: f64,
    effort: usize,
    random: &mut Random,
    control: &Control,
) -> Vec<Disc> {
    let open = problem.nodes().filter(|&node| multipliers.each()[node] > 0.0).collect();
    let ceiling = discount * multipliers.each().iter().sum::<f64>();
    let mut chooser = Chooser { multipliers, discount, open, ceiling, effort };
    let mut discs = Vec::new();
    let mut failures = 0;
    while chooser.effort > 0
        && chooser.ceiling > 0.0
        && control.stop_reason().is_none()
        && let Some(disc) = chooser.climb(random)
    {
        if disc.gain > 0.0 {
            chooser.multipliers.clear_within(disc.centre, disc.power);
            chooser.ceiling =
                chooser.ceiling.min(NEXT_CEILING * disc.power).max(chooser.ceiling / 2.0);
            discs.push(Disc { centre: disc.centre, power: disc.power });
            failures = 0;
        } else if disc.seen < FEWEST_COVERED {
            break;
        } else {
            failures += 1;
            if failures % FAILURES_PER_CEILING == 0 {
                chooser.ceiling /= 2.0;
            }
        }
    }
    discs
}

impl Chooser<'_> {
    fn open_node(&mut self, random: &mut Random) -> Option<Node> {
        loop {
            let place = random.below(self.open.len());
            let node = *self.open.get(place)?;
            if self.multipliers.each()[node] > 0.0 {
                return Some(node);
            }
            self.open.swap_remove(place);
        }
    }

    /// The best of some random centres, then moved by ever shorter steps while that gains. None if
    /// every node is covered.
    fn climb(&mut self, random: &mut Random) -> Option<Rated> {
        let first = self.open_node(random)?;
        let mut best = self.rate(first);
        for _ in 1..RANDOM_CENTRES {
            let centre = self.open_node(random)?;
            let disc = self.rate(centre);
            let seen = best.seen.max(disc.seen);
            if disc.gain > best.gain {
                best = disc;
            }
            best.seen = seen;
        }
        let mut stride = FIRST_STRIDE * self.ceiling.min(NEXT_CEILING * best.power);
        for _ in 0..STEPS {
            let (centre, choices) = self.centre_near(best.centre, stride, random);
            let disc = self.rate(centre);
            if disc.gain > best.gain {
                best = disc;
            } else if choices > FEW_CENTRES {
                stride *= STRIDE_DECAY;
            }
        }
        Some(best)
    }

    /// A member of a random group within `stride` of `from`, and the number of such groups.
    fn centre_near(&self, from: Node, stride: f64, random: &mut Random) -> (Node, usize) {
        let mut centre = from;
        let mut groups = 0;
        self.multipliers.for_each_group(from, stride..stride, STEP_GROUP_WIDTH, |group| {
            groups += 1;
            if random.below(groups) == 0 {
                centre = group.member;
            }
        });
        (centre, groups)
    }

    /// The most gainful transmission from `centre`, up to the ceiling.
    fn rate(&mut self, centre: Node) -> Rated {
        let ceiling = self.ceiling;
        let mut rings = [Ring::default(); RINGS];
        let mut groups = RINGS / 4;
        self.multipliers.for_each_group(centre, ceiling..ceiling, GROUP_WIDTH, |group| {
            groups += 1;
            let place = (group.cost / ceiling * (RINGS - 1) as f64) as usize;
            if let Some(ring) = rings.get_mut(place) {
                ring.nodes += group.nodes;
                ring.multipliers += group.multiplier;
                ring.power = ring.power.max(group.cost);
            }
        });
        self.effort = self.effort.saturating_sub(groups);
        let mut best = Rated { centre, power: 0.0, gain: f64::NEG_INFINITY, seen: 0 };
        let mut saved = 0.0;
        for &Ring { nodes, multipliers, power } in rings.iter().filter(|ring| ring.nodes > 0) {
            best.seen += nodes;
            saved += self.discount * multipliers;
            let gain = saved * (1.0 - FEEDER_NODES / (best.seen as f64).sqrt()) - power;
            if best.seen >= FEWEST_COVERED && gain > best.gain {
                best.power = power;
                best.gain = gain;
            }
        }
        best
    }
}
