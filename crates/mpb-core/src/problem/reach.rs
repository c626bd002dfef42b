//! Whom each node reaches for what it spends.
//!
//! A dense plan has millions of links that work. Their lengths tell that for nearly all of them,
//! ten times as fast as their costs do.

use super::Problem;
use crate::Node;
use crate::network::Medium;
use crate::radio::rings::EDGE;

pub(crate) struct Reach<'a> {
    problem: &'a Problem,
    spent: &'a [f64],
    /// For each node, the squared distances up to which it is surely heard, and past which it is
    /// surely not. Empty where costs do not follow distance.
    edges: Vec<(f64, f64)>,
}

impl<'a> Reach<'a> {
    pub(crate) fn new(problem: &'a Problem, spent: &'a [f64]) -> Self {
        let mut edges = Vec::new();
        if let Medium::Space(space) = &*problem.medium
            && problem.wired.is_empty()
        {
            edges.extend(problem.nodes().map(|node| {
                let outer = problem.squared_reach(node, spent[node].min(f64::MAX));
                let inner = outer.min(space.squared_extent()) * (1.0 - EDGE);
                let is_heard = problem.cost_across(node, inner) <= spent[node].min(f64::MAX);
                (if is_heard { inner * (1.0 - EDGE) } else { -1.0 }, outer)
            }));
        }
        Self { problem, spent, edges }
    }

    /// Calls `visit` with each node that hears `from`, in no stated order.
    #[inline]
    pub(crate) fn for_each_receiver(&self, from: Node, mut visit: impl FnMut(Node)) {
        match (&*self.problem.medium, self.edges.get(from.index())) {
            (Medium::Space(space), Some(&(_, outer))) => {
                space.visit(from.index(), None, outer, |to, distance| {
                    if self.is_heard_at(from, Node::new(to), distance) {
                        visit(Node::new(to));
                    }
                    outer
                });
            }
            _ => self.problem.for_each_link_within(from, self.spent[from], |link| visit(link.to)),
        }
    }

    /// Whether `to` hears `from`.
    #[inline]
    pub(crate) fn reaches(&self, from: Node, to: Node) -> bool {
        match (&*self.problem.medium, self.edges.get(from.index())) {
            (Medium::Space(space), Some(&(_, outer))) => {
                let distance = space.squared_distance(from.index(), to.index());
                distance <= outer && self.is_heard_at(from, to, distance)
            }
            _ => self.pays_for(from, self.problem.cost(from, to)),
        }
    }

    #[inline]
    fn is_heard_at(&self, from: Node, to: Node, squared_distance: f64) -> bool {
        if squared_distance <= self.edges[from].0 {
            self.problem.can_answer(from, to)
        } else {
            self.pays_for(from, self.problem.link(from, to.index(), squared_distance).cost)
        }
    }

    fn pays_for(&self, from: Node, cost: f64) -> bool {
        cost <= self.spent[from].min(f64::MAX)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Layout, Options, Random, generate};

    #[test]
    fn lengths_tell_the_same_as_costs() {
        let random = &mut Random::new(1);
        for seed in 0..60 {
            let layout = [Layout::Uniform, Layout::Lattice][random.below(2)];
            let mut options = Options::default().with_kappa([2.0, 3.5, 4.0][random.below(3)]);
            if random.chance(0.5) {
                options = options.with_power_levels([1.0, 4.0, 30.0, 1e4]);
                options = options.with_power_prices([3.0, 2.0, 5.0, 6.0]);
            }
            let problem = Problem::new(generate(layout, 36, 5.0, seed).unwrap(), &options).unwrap();
            let some_link = |from| problem.cost(from, Node::new(random.below(36)));
            let spent: Vec<f64> = problem.nodes().map(some_link).collect();
            let reach = Reach::new(&problem, &spent);
            for from in problem.nodes() {
                for to in problem.nodes() {
                    let exact = problem.cost_of_need(from, problem.power_needed(from, to));
                    assert_eq!(problem.cost(from, to), exact);
                }
                let others = problem.nodes().filter(|&to| to != from);
                let heard: Vec<Node> =
                    others.clone().filter(|&to| problem.cost(from, to) <= spent[from]).collect();
                let mut visited = Vec::new();
                reach.for_each_receiver(from, |to| visited.push(to));
                visited.sort_unstable();
                assert_eq!(visited, heard);
                assert!(others.filter(|&to| reach.reaches(from, to)).eq(heard));
            }
        }
    }
}
