//! A price on each node, summed over whatever a transmission would cover.

use crate::network::Medium;
use crate::network::geometry::Geometry;
use crate::network::kd_tree::{ROOT, squared_distance};
use crate::{Node, Problem};
use std::ops::Range;

/// Non-negative prices on the nodes. With positions, far nodes are taken in groups, as Barnes and
/// Hut take stars, so that a wide transmission is priced about as fast as a short one.
#[derive(Clone, Debug)]
pub struct Prices<'p> {
    problem: &'p Problem,
    prices: Vec<f64>,
    /// With positions: the sum over each cell of the index.
    sums: Vec<f64>,
}

/// Some nodes near one another, as a sender sees them.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct PricedGroup {
    /// One of them.
    pub member: Node,
    /// How many they are.
    pub nodes: usize,
    /// The sum of their prices.
    pub price: f64,
    /// What it costs to reach their middle.
    pub cost: f64,
    /// None of them is reached for less.
    pub least_cost: f64,
}

impl<'p> Prices<'p> {
    /// Panics unless there is a price for each node.
    pub fn new(problem: &'p Problem, prices: Vec<f64>) -> Self {
        assert_eq!(prices.len(), problem.node_count(), "one price for each node");
        let mut priced = Self { problem, prices, sums: Vec::new() };
        if let Medium::Space(space) = &*problem.medium {
            priced.sums = vec![0.0; space.index.cells().len()];
            (ROOT..priced.sums.len()).rev().for_each(|cell| priced.add_up(space, cell));
        }
        priced
    }

    fn add_up(&mut self, space: &Geometry, cell: usize) {
        self.sums[cell] = if space.index.cells()[cell].is_leaf() {
            space.index.members(cell).iter().map(|member| self.prices[member.1 as usize]).sum()
        } else {
            self.sums[2 * cell] + self.sums[2 * cell + 1]
        };
    }

    /// The price of each node.
    pub fn each(&self) -> &[f64] {
        &self.prices
    }

    /// Visits groups that hold every node with a price that `from` reaches at `powers.end`, and
    /// perhaps `from` itself. A group is no wider than `spread` times its distance, or than
    /// `spread` times the range of `powers.start` if that is more.
    pub fn for_each_group(
        &self,
        from: Node,
        powers: Range<f64>,
        spread: f64,
        mut visit: impl FnMut(PricedGroup),
    ) {
        let problem = self.problem;
        let alone = |member: Node, cost| PricedGroup {
            member,
            nodes: 1,
            price: self.prices[member],
            cost,
            least_cost: cost,
        };
        let Medium::Space(space) = &*problem.medium else {
            return problem
                .for_each_link_within(from, powers.end, |link| visit(alone(link.to, link.cost)));
        };
        let [inner, outer] =
            [powers.start, powers.end].map(|power| problem.squared_reach(from, power));
        let (point, mut stack) = (&space.points[from], Vec::with_capacity(64));
        stack.push(ROOT);
        while let Some(at) = stack.pop() {
            let cell = &space.index.cells()[at];
            let nearest = cell.squared_distance(point);
            if self.sums[at] == 0.0 || nearest >= outer {
                continue;
            }
            let members = space.index.members(at);
            if cell.squared_diagonal() <= spread * spread * nearest.max(inner) {
                let middle = squared_distance(point, &cell.middle());
                visit(PricedGroup {
                    member: Node::new(members[members.len() / 2].1 as usize),
                    nodes: members.len(),
                    price: self.sums[at],
                    cost: problem.cost_across(from, middle),
                    least_cost: problem.cost_across(from, nearest),
                });
            } else if cell.is_leaf() {
                for (other, index) in members {
                    let distance = squared_distance(point, other);
                    if distance < outer && *index as usize != from.index() {
                        // On the ellipsoid this is the chord, which is never too long.
                        visit(alone(
                            Node::new(*index as usize),
                            problem.cost_across(from, distance),
                        ));
                    }
                }
            } else {
                stack.extend([2 * at, 2 * at + 1]);
            }
        }
    }

    /// Makes `from` free, and every node that it reaches at `power`.
    pub fn clear_within(&mut self, from: Node, power: f64) {
        let problem = self.problem;
        self.prices[from] = 0.0;
        match &*problem.medium {
            Medium::Space(space) => {
                self.clear_cell(space, ROOT, from, power, problem.squared_reach(from, power))
            }
            Medium::Links(_) => {
                problem.for_each_link_within(from, power, |link| self.prices[link.to] = 0.0)
            }
        }
    }

    fn clear_cell(&mut self, space: &Geometry, at: usize, from: Node, power: f64, horizon: f64) {
        let (cell, point) = (&space.index.cells()[at], &space.points[from]);
        if self.sums[at] == 0.0 || cell.squared_distance(point) >= horizon {
            return;
        }
        if cell.is_leaf() {
            for (other, index) in space.index.members(at) {
                let distance = space.along_ground(
                    from.index(),
                    *index as usize,
                    squared_distance(point, other),
                );
                if self.problem.link(from, *index as usize, distance).cost <= power {
                    self.prices[*index as usize] = 0.0;
                }
            }
        } else {
            self.clear_cell(space, 2 * at, from, power, horizon);
            self.clear_cell(space, 2 * at + 1, from, power, horizon);
        }
        self.add_up(space, at);
    }
}
