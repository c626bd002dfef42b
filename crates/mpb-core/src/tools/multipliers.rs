//! A Lagrange multiplier on each node, summed over whatever a transmission would cover.

use crate::network::Medium;
use crate::network::geometry::Geometry;
use crate::network::kd_tree::{Member, ROOT, squared_distance};
use crate::{Node, Problem};
use std::ops::Range;

/// Non-negative multipliers on the nodes. With positions, far nodes are taken in groups, as Barnes
/// and Hut take stars, so that a wide transmission is summed about as fast as a short one.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct Multipliers<'p> {
    problem: &'p Problem,
    each: Vec<f64>,
    /// With positions: the sum over each cell of the index.
    sums: Vec<f64>,
}

/// Some nodes near one another, as a sender sees them.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
#[doc(hidden)]
pub struct NodeGroup {
    /// One of them.
    pub member: Node,
    /// How many they are.
    pub nodes: usize,
    /// The sum of their multipliers.
    pub multiplier: f64,
    /// What it costs to reach their middle.
    pub cost: f64,
    /// None of them is reached for less.
    pub least_cost: f64,
}

impl<'p> Multipliers<'p> {
    /// Panics unless there is a multiplier for each node.
    pub fn new(problem: &'p Problem, each: Vec<f64>) -> Self {
        assert_eq!(each.len(), problem.node_count(), "one multiplier for each node");
        let mut multipliers = Self { problem, each, sums: Vec::new() };
        if let Medium::Space(space) = &*problem.medium {
            multipliers.sums = vec![0.0; space.index.cells().len()];
            for cell in (ROOT..multipliers.sums.len()).rev() {
                multipliers.add_up(space, cell);
            }
        }
        multipliers
    }

    fn add_up(&mut self, space: &Geometry, cell: usize) {
        self.sums[cell] = if space.index.cells()[cell].is_leaf() {
            space.index.members(cell).iter().map(|member| self.each[member.index as usize]).sum()
        } else {
            self.sums[2 * cell] + self.sums[2 * cell + 1]
        };
    }

    /// The multiplier of each node.
    pub fn each(&self) -> &[f64] {
        &self.each
    }

    /// Visits groups that hold every node with a multiplier that `from` reaches at `costs.end`,
    /// and perhaps `from` itself. A group is no wider than `spread` times its distance, or than
    /// `spread` times the range of `costs.start` if that is more.
    pub fn for_each_group(
        &self,
        from: Node,
        costs: Range<f64>,
        spread: f64,
        mut visit: impl FnMut(NodeGroup),
    ) {
        let problem = self.problem;
        let alone = |member: Node, cost| NodeGroup {
            member,
            nodes: 1,
            multiplier: self.each[member],
            cost,
            least_cost: cost,
        };
        let Medium::Space(space) = &*problem.medium else {
            return problem
                .for_each_link_within(from, costs.end, |link| visit(alone(link.to, link.cost)));
        };
        let inner = problem.squared_reach(from, costs.start);
        let outer = problem.squared_reach(from, costs.end);
        let point = &space.points[from];
        let mut stack = Vec::with_capacity(64);
        stack.push(ROOT);
        while let Some(at) = stack.pop() {
            let cell = &space.index.cells()[at];
            let nearest = cell.squared_distance(point);
            let least = space.stretched_to_cell(at, nearest);
            if self.sums[at] == 0.0 || least >= outer {
                continue;
            }
            let members = space.index.members(at);
            if cell.squared_diagonal() <= spread * spread * nearest.max(inner) {
                let member = members[members.len() / 2].index as usize;
                let middle = squared_distance(point, &cell.middle());
                visit(NodeGroup {
                    member: Node::new(member),
                    nodes: members.len(),
                    multiplier: self.sums[at],
                    cost: problem.cost_across(from, space.stretched_to_node(member, middle)),
                    least_cost: problem.cost_across(from, least),
                });
            } else if cell.is_leaf() {
                for &Member { point: other, index } in members {
                    let node = Node::new(index as usize);
                    // On the ellipsoid this is the chord, which is never too long.
                    let straight = squared_distance(point, &other);
                    let distance = space.stretched_to_node(node.index(), straight);
                    if distance < outer && node != from {
                        visit(alone(node, problem.cost_across(from, distance)));
                    }
                }
            } else {
                stack.extend([2 * at, 2 * at + 1]);
            }
        }
    }

    /// Zeroes the multipliers of `from`, and of every node that it reaches at `cost`.
    pub fn clear_within(&mut self, from: Node, cost: f64) {
        let problem = self.problem;
        self.each[from] = 0.0;
        match &*problem.medium {
            Medium::Space(space) => {
                self.clear_cell(space, ROOT, from, cost, problem.squared_reach(from, cost))
            }
            Medium::Links(_) => {
                problem.for_each_link_within(from, cost, |link| self.each[link.to] = 0.0)
            }
        }
    }

    fn clear_cell(&mut self, space: &Geometry, at: usize, from: Node, cost: f64, horizon: f64) {
        let cell = &space.index.cells()[at];
        let point = &space.points[from];
        if self.sums[at] == 0.0 || cell.squared_distance(point) >= horizon {
            return;
        }
        if cell.is_leaf() {
            for member in space.index.members(at) {
                let to = member.index as usize;
                let straight = squared_distance(point, &member.point);
                let distance = space.as_heard(from.index(), to, straight);
                if self.problem.link(from, to, distance).cost <= cost {
                    self.each[to] = 0.0;
                }
            }
        } else {
            self.clear_cell(space, 2 * at, from, cost, horizon);
            self.clear_cell(space, 2 * at + 1, from, cost, horizon);
        }
        self.add_up(space, at);
    }
}
