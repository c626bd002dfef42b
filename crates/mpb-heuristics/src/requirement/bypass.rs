//! Testing a change by looking only around the links that it broke.
//!
//! With no hop limit, a route that went through a broken link can take any other path from that
//! link's start, or from a source, to its end. So the requirement is still met if each broken link
//! has such a bypass after any loss. That is one path, or two that share no node that may be lost.

use super::flood::Scenario;
use super::links::Links;
use super::state::State;
use mpb_core::{Node, Way};

/// What the bypasses say of the requirement.
pub(super) enum Verdict {
    Met,
    Broken(Scenario),
    /// Only floods can tell.
    Unknown,
}

/// Why a link has no bypass.
enum Lack {
    /// There is none after this loss, or with no loss.
    After(Option<Node>),
    OutOfEffort,
}

/// A broken link, in the direction from the sources to the destinations.
#[derive(Clone, Copy)]
struct Gap {
    way: Way,
    start: Node,
    end: Node,
}

const NOT_ON_PATH: u32 = u32::MAX;

/// One thread's searches. Each goes backwards from the end of a broken link.
pub(super) struct Bypass<'l> {
    links: &'l Links<'l>,
    /// How many more links the searches of this verdict may look at.
    effort: usize,
    /// The nodes that the search has met, each with the place in this list of the one before it.
    seen: Vec<(Node, usize)>,
    is_seen: Vec<bool>,
    /// The first bypass, from the end of the link, and each node's place on it.
    path: Vec<Node>,
    places: Vec<u32>,
}

impl<'l> Bypass<'l> {
    pub(super) fn new(links: &'l Links<'l>) -> Self {
        let nodes = links.problem.node_count();
        Self {
            links,
            effort: 0,
            seen: Vec::new(),
            is_seen: vec![false; nodes],
            path: Vec::new(),
            places: vec![NOT_ON_PATH; nodes],
        }
    }

    /// Judges the links that broke since the requirement was last met, by looking at about `effort`
    /// others at most.
    pub(super) fn verdict(&mut self, state: &State, effort: usize) -> Verdict {
        let problem = self.links.problem;
        let Some(broken) = state.broken().filter(|_| problem.options().max_hops.is_none()) else {
            return Verdict::Unknown;
        };
        self.effort = effort;
        for &way in problem.ways() {
            for &(sender, receiver) in broken {
                let gap = match way {
                    Way::Out => Gap { way, start: sender, end: receiver },
                    Way::Back => Gap { way, start: receiver, end: sender },
                };
                if !self.may_have_been_used(state, gap) {
                    continue;
                }
                match self.bypass(state, gap) {
                    Ok(()) => {}
                    Err(Lack::After(lost)) if problem.is_destination(gap.end) => {
                        return Verdict::Broken(Scenario { way, lost });
                    }
                    Err(_) => return Verdict::Unknown,
                }
            }
        }
        Verdict::Met
    }

    /// Whether a route may need the link. One that goes on from its end by another broken link is
    /// served by the bypass of that.
    fn may_have_been_used(&self, state: &State, gap: Gap) -> bool {
        let problem = self.links.problem;
        let leads_on =
            problem.is_destination(gap.end) || !state.onward(gap.way)[gap.end].is_empty();
        leads_on && self.links.may_relay[gap.start] && !problem.is_source(gap.end)
    }

    fn bypass(&mut self, state: &State, gap: Gap) -> Result<(), Lack> {
        self.find_path(state, gap)?;
        if self.links.problem.options().survive { self.find_spares(state, gap) } else { Ok(()) }
    }

    /// Finds a path of fewest hops.
    fn find_path(&mut self, state: &State, gap: Gap) -> Result<(), Lack> {
        self.start_search(gap.end);
        let mut next = 0;
        while let Some(&(node, _)) = self.seen.get(next) {
            for &earlier in self.earlier_nodes(state, gap, node)? {
                if self.see(earlier, next) && self.is_origin(gap, earlier) {
                    self.trace_path();
                    return Ok(());
                }
            }
            next += 1;
        }
        Err(Lack::After(None))
    }

    /// Keeps the path to the last node that was seen.
    fn trace_path(&mut self) {
        for node in self.path.drain(..) {
            self.places[node] = NOT_ON_PATH;
        }
        let mut place = self.seen.len() - 1;
        while place > 0 {
            let (node, before) = self.seen[place];
            self.path.push(node);
            place = before;
        }
        self.path.push(self.seen[0].0);
        self.path.reverse();
        for (place, &node) in (0..).zip(&self.path) {
            self.places[node] = place;
        }
    }

    /// Finds a way round each node of the path. The search may go on from a node of the path only
    /// once it has passed that node by.
    fn find_spares(&mut self, state: &State, gap: Gap) -> Result<(), Lack> {
        self.start_search(gap.end);
        let mut farthest = 0;
        let mut next = 0;
        while let Some(&(node, _)) = self.seen.get(next) {
            next += 1;
            for &earlier in self.earlier_nodes(state, gap, node)? {
                let place = self.places[earlier];
                if place == NOT_ON_PATH {
                    if self.see(earlier, 0) && self.is_origin(gap, earlier) {
                        return Ok(());
                    }
                } else if earlier == gap.start || !self.links.problem.may_be_lost(earlier) {
                    return Ok(());
                } else {
                    while farthest < place as usize {
                        self.see(self.path[farthest], 0);
                        farthest += 1;
                    }
                }
            }
        }
        Err(Lack::After(Some(self.path[farthest])))
    }

    fn start_search(&mut self, end: Node) {
        for (node, _) in self.seen.drain(..) {
            self.is_seen[node] = false;
        }
        self.seen.push((end, 0));
        self.is_seen[end] = true;
    }

    /// The nodes that come just before `node` on a route, paid for with effort.
    #[inline]
    fn earlier_nodes<'s>(
        &mut self,
        state: &'s State,
        gap: Gap,
        node: Node,
    ) -> Result<&'s [Node], Lack> {
        if self.effort == 0 {
            return Err(Lack::OutOfEffort);
        }
        let earlier = &state.backward(gap.way)[node];
        self.effort = self.effort.saturating_sub(earlier.len());
        Ok(earlier)
    }

    /// Adds `node` to the search if it is new and a relay, and says whether it is.
    #[inline]
    fn see(&mut self, node: Node, before: usize) -> bool {
        let is_new = !self.is_seen[node] && self.links.may_relay[node];
        if is_new {
            self.is_seen[node] = true;
            self.seen.push((node, before));
        }
        is_new
    }

    #[inline]
    fn is_origin(&self, gap: Gap, node: Node) -> bool {
        node == gap.start || self.links.problem.is_source(node)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::requirement::flood::Flood;
    use mpb_core::{Control, Problem, Random, Reduction, lacking_route};
    use mpb_testkit::{awkward_problem, with_random_requirement};

    #[test]
    fn a_verdict_agrees_with_the_check() {
        let mut verdicts = [0; 2];
        for seed in 0..600 {
            let random = &mut Random::new(seed);
            let plain = awkward_problem(seed, 14);
            let (network, options) =
                with_random_requirement(plain.network(), plain.options(), seed);
            let Ok(problem) = Problem::new(network, &options) else { continue };
            let reduction = Reduction::new(&problem);
            let problem = reduction.problem();
            let links = Links::new(problem);
            let full_power = vec![f64::INFINITY; problem.node_count()];
            let mut state = State::new(&links, &full_power, &Control::default()).unwrap();
            let mut bypass = Bypass::new(&links);
            state.note_met();
            for _ in 0..60 {
                for _ in 0..=random.below(2) {
                    let node = Node::new(random.below(problem.node_count()));
                    let paid = links.within(node, state.cost(node));
                    let kept = &paid[..random.below(paid.len() + 1)];
                    state.set(node, kept.last().map_or(0.0, |link| link.cost));
                }
                let is_met = Flood::new(&links).failing_scenario(&state).is_none();
                assert!(!is_met || lacking_route(problem, state.costs()).is_none(), "{seed}");
                match bypass.verdict(&state, usize::MAX) {
                    Verdict::Met => {
                        assert!(is_met, "{seed}");
                        verdicts[0] += 1;
                    }
                    Verdict::Broken(scenario) => {
                        assert!(!Flood::new(&links).run(&state, scenario), "{seed}");
                        verdicts[1] += 1;
                    }
                    Verdict::Unknown => {}
                }
                if is_met {
                    state.note_met();
                    state.commit();
                } else {
                    state.undo();
                }
            }
        }
        assert!(verdicts.iter().all(|&count| count > 1_000), "{verdicts:?}");
    }
}
