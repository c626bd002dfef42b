//! The cuts of a requirement, found greedily.
//!
//! Take a route that some destination needs, and raise the nodes for as long as it is still
//! lacking. Every solution then has some node above the level where it stopped. The levels that the
//! LP uses most are raised first, so that little of the LP's solution is left above.

mod denial;

use crate::model::{Model, Nonzero, Point, Row, rounded};
use denial::Denial;
use mpb_core::{Control, DEFAULT_SEED, Level, Node, Random, Route, lacking_route};

struct Tuning {
    /// A round ends once it has this many cuts, and one more for so many nodes.
    least_cuts: usize,
    nodes_per_cut: usize,
    /// Each value is taken to be greater by a random share, up to this, so that routes differ in
    /// their order of raises.
    noise: f64,
}

const TUNING: Tuning = Tuning { least_cuts: 8, nodes_per_cut: 4, noise: 0.6 };

pub(crate) struct RouteCutter<'m> {
    model: &'m Model<'m>,
    denial: Denial<'m>,
    random: Random,
    /// Every route with no loss.
    routes: Vec<Route>,
    /// Every column, lightest first.
    by_weight: Vec<(Node, Level)>,
    /// The LP's levels, each with the value at and above it, in the order in which they are raised.
    raises: Vec<Nonzero>,
    /// For each node, how much of the LP's solution is above the level where it has stopped.
    left_above: Vec<f64>,
}

impl<'m> RouteCutter<'m> {
    pub(crate) fn new(model: &'m Model) -> Self {
        let problem = model.problem;
        let mut routes = Vec::new();
        for &way in problem.ways() {
            routes.extend(problem.destinations().map(|destination| Route {
                destination,
                way,
                lost: None,
            }));
        }
        let columns = |node| model.levels.of(node).skip(1).map(move |level| (node, level));
        let mut by_weight: Vec<_> = problem.nodes().flat_map(columns).collect();
        by_weight.sort_by_key(|&(node, level)| model.weight(node, level));
        Self {
            model,
            denial: Denial::new(model),
            random: Random::new(DEFAULT_SEED),
            routes,
            by_weight,
            raises: Vec::new(),
            left_above: vec![0.0; model.nodes],
        }
    }

    /// Some cuts that `point` meets less than `enough`.
    pub(crate) fn greedy_cuts(
        &mut self,
        point: &Point,
        enough: f64,
        control: &Control,
    ) -> Vec<Row> {
        let model = self.model;
        let most_cuts = TUNING.least_cuts + model.nodes / TUNING.nodes_per_cut;
        let mut cuts = Vec::new();
        let mut waiting = self.routes.clone();
        self.random.shuffle(&mut waiting);
        self.list_raises(point);
        while let Some(mut route) = waiting.pop()
            && cuts.len() < most_cuts
            && control.stop_reason().is_none()
        {
            self.shuffle_raises();
            if let Err(relay) = self.deny(route, enough) {
                route.lost =
                    relay.filter(|&it| it != route.destination && model.problem.may_be_lost(it));
                if route.lost.is_none() || self.deny(route, enough).is_err() {
                    continue;
                }
            }
            // The destinations that are cut off with this one would give much the same cut.
            waiting
                .retain(|other| other.way != route.way || !self.denial.strands(other.destination));
            cuts.push(self.lifted());
        }
        cuts
    }

    /// A cut that `point` does not meet at all, if there is one.
    pub(super) fn cut_of_support(&mut self, point: &Point) -> Option<Row> {
        let route = lacking_route(self.model.problem, &rounded(self.model, point, || 0.0))?;
        self.list_raises(point);
        self.deny(route, f64::MIN_POSITIVE).ok()?;
        Some(self.lifted())
    }

    fn list_raises(&mut self, point: &Point) {
        self.raises.clear();
        for own in point.chunk_by(|a, b| a.node == b.node) {
            let mut value = 0.0;
            for used in own.iter().rev() {
                value += used.value;
                self.raises.push(Nonzero { value, ..*used });
            }
        }
    }

    /// Puts the greatest values first, more or less.
    fn shuffle_raises(&mut self) {
        let random = &mut self.random;
        let mut blurred =
            |raise: &Nonzero| (raise.value * (1.0 + TUNING.noise * random.unit())) as f32;
        self.raises.sort_by_cached_key(|raise| std::cmp::Reverse(blurred(raise).to_bits()));
    }

    /// Makes the raises that leave `route` lacking. It fails if the others come to `enough`, and
    /// then names a relay of the route that the first of those would have given.
    fn deny(&mut self, route: Route, enough: f64) -> Result<(), Option<Node>> {
        self.denial.begin(route).map_err(Some)?;
        self.left_above.fill(0.0);
        let mut left = 0.0;
        let mut first_relay = None;
        for &Nonzero { node, level, value } in &self.raises {
            let Err(relay) = self.denial.raise(node, level) else { continue };
            first_relay.get_or_insert(relay);
            left += (value - self.left_above[node]).max(0.0);
            self.left_above[node] = value.max(self.left_above[node]);
            if left >= enough {
                return Err(first_relay);
            }
        }
        Ok(())
    }

    /// Raises all nodes as far as they go, the lightest levels first so that the cut is dear to
    /// meet.
    fn lifted(&mut self) -> Row {
        let mut is_stopped = vec![false; self.model.nodes];
        for &(node, level) in &self.by_weight {
            if !is_stopped[node] {
                is_stopped[node] = self.denial.raise(node, level).is_err();
            }
        }
        self.denial.row()
    }
}
