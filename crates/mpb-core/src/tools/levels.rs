//! Each node's links grouped into levels of equal cost, on flat arrays.

use crate::network::node::index_by;
use crate::{Control, Link, Node, Problem, StopReason};

/// One of the costs worth using at some node, counted upwards from silence. It indexes slices
/// and vectors.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Level(u32);

index_by!(Level);

impl Level {
    /// No transmission, which still reaches the links that cost nothing.
    pub const SILENT: Self = Self(0);

    /// The level `index` steps above silence.
    #[inline]
    pub const fn new(index: usize) -> Self {
        Self(index as u32)
    }

    /// How many steps above silence this is.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// The next level up.
    #[inline]
    pub const fn above(self) -> Self {
        Self(self.0 + 1)
    }

    /// The next level down, unless this is silence.
    #[inline]
    pub fn below(self) -> Option<Self> {
        self.0.checked_sub(1).map(Self)
    }
}

/// The levels of every node. It takes n² time and memory, so it is for small networks; large
/// ones ask [`Problem::cheapest_links`] for what they need.
#[derive(Clone, Debug)]
pub struct Levels {
    /// For each node, its links, cheapest first.
    links: Vec<Vec<Link>>,
    /// For each node, its levels.
    steps: Vec<Vec<Step>>,
    /// The level that reaches each link, by sender and then receiver.
    needed: Vec<Option<Level>>,
}

/// What a level costs, and how many links it reaches.
#[derive(Clone, Debug)]
struct Step {
    cost: f64,
    links: usize,
}

impl Levels {
    /// Sorts and groups every node's links.
    pub fn new(problem: &Problem) -> Self {
        Self::unless_stopped(problem, &Control::default()).expect("the default never stops")
    }

    /// Like [`Levels::new`], but gives up when `control` says so.
    #[doc(hidden)]
    pub fn unless_stopped(problem: &Problem, control: &Control) -> Result<Self, StopReason> {
        let mut links = Vec::with_capacity(problem.node_count());
        for from in problem.nodes() {
            if let Some(reason) = control.stop_reason() {
                return Err(reason);
            }
            links.push(problem.cheapest_links(from, problem.node_count()));
        }
        Ok(Self::grouping(links, |cost| cost))
    }

    /// Coarser levels: links that cost more than `ceiling` are dropped, and those whose costs have
    /// the same `key` share a level, at the cost of the dearest. `key` must not fall as costs rise.
    #[doc(hidden)]
    pub fn coarsened<K: PartialEq>(&self, ceiling: f64, key: impl Fn(f64) -> K) -> Self {
        let within = |links: &Vec<Link>| {
            links[..links.partition_point(|link| link.cost <= ceiling)].to_vec()
        };
        Self::grouping(self.links.iter().map(within).collect(), key)
    }

    fn grouping<K: PartialEq>(links: Vec<Vec<Link>>, key: impl Fn(f64) -> K) -> Self {
        let nodes = links.len();
        let mut steps = Vec::with_capacity(nodes);
        let mut needed = vec![None; nodes * nodes];
        for (from, links) in links.iter().enumerate() {
            let mut own = vec![Step { cost: 0.0, links: 0 }];
            for (before, link) in links.iter().enumerate() {
                // A link that ties with the last level takes that level's place.
                own.pop_if(|last| key(last.cost) == key(link.cost));
                needed[from * nodes + link.to.index()] = Some(Level::new(own.len()));
                own.push(Step { cost: link.cost, links: before + 1 });
            }
            needed[from * nodes + from] = Some(Level::SILENT);
            steps.push(own);
        }
        Self { links, steps, needed }
    }

    /// Every level of `node`, from silence upwards.
    #[inline]
    pub fn of(&self, node: Node) -> impl DoubleEndedIterator<Item = Level> + Clone + use<> {
        (0..self.steps[node].len()).map(Level::new)
    }

    /// The highest level of `node`, which reaches all its links.
    #[inline]
    pub fn top(&self, node: Node) -> Level {
        Level::new(self.steps[node].len() - 1)
    }

    /// What `node` spends at `level`.
    #[inline]
    pub fn cost(&self, node: Node, level: Level) -> f64 {
        self.steps[node][level].cost
    }

    /// The highest level of `node` that needs no more than `cost`.
    pub fn level_at(&self, node: Node, cost: f64) -> Level {
        Level::new(self.steps[node][1..].partition_point(|step| step.cost <= cost))
    }

    /// The lowest level at which `from` reaches `to`.
    #[inline]
    pub fn level_to_reach(&self, from: Node, to: Node) -> Option<Level> {
        self.needed[from.index() * self.links.len() + to.index()]
    }

    /// The links that `node` reaches at `level`, cheapest first.
    #[inline]
    pub fn reached(&self, node: Node, level: Level) -> &[Link] {
        &self.links[node][..self.steps[node][level].links]
    }

    /// The links that `node` reaches at `level` and at no lower one.
    #[inline]
    pub fn newly_reached(&self, node: Node, level: Level) -> &[Link] {
        let before = self.ancestor(level).map_or(0, |lower| self.reached(node, lower).len());
        &self.reached(node, level)[before..]
    }

    /// Equation (2): the ancestor `a_j^i` of the links at `level` is the level below. Tied links
    /// share a level, so that their increment is paid once; silence is the dummy arc `(i, i)`.
    #[inline]
    pub fn ancestor(&self, level: Level) -> Option<Level> {
        level.below()
    }

    /// Equation (9): the incremental cost `c_ij` of `level` over its ancestor.
    pub fn incremental_cost(&self, node: Node, level: Level) -> f64 {
        self.cost(node, level) - self.ancestor(level).map_or(0.0, |lower| self.cost(node, lower))
    }
}
