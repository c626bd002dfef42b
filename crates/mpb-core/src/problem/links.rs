//! Listing a node's cheap links, without looking at all of them.

use super::Problem;
use crate::network::Medium;
use crate::network::geometry::Geometry;
use crate::network::kd_tree::Remaining;
use crate::network::node::sort_by_cost;
use crate::{Link, Node};

impl Problem {
    /// Calls `visit` with each link of `from` that costs at most `most`, in no stated order.
    pub fn for_each_link_within(&self, from: Node, most: f64, mut visit: impl FnMut(Link)) {
        for &to in self.wires_from(from) {
            visit(Link { to, cost: 0.0 });
        }
        self.for_each_radio_link_within(from, most, |link| {
            if !self.is_wire(from, link.to) {
                visit(link);
            }
        });
    }

    fn for_each_radio_link_within(&self, from: Node, most: f64, mut visit: impl FnMut(Link)) {
        let most = most.min(f64::MAX);
        match &*self.medium {
            Medium::Space(space) => {
                let horizon = self.squared_reach(from, most);
                space.visit(from.index(), None, horizon, |to, distance| {
                    let link = self.link(from, to, distance);
                    if link.cost <= most {
                        visit(link);
                    }
                    horizon
                });
            }
            Medium::Links(table) => table.by_cost[from]
                .iter()
                .map(|link| self.through_radio(from, *link))
                .take_while(|link| link.cost <= most)
                .for_each(visit),
        }
    }

    /// The links of `from` that cost at most `most`, cheapest first.
    #[doc(hidden)]
    pub fn links_within(&self, from: Node, most: f64) -> Vec<Link> {
        let mut links = Vec::new();
        self.for_each_link_within(from, most, |link| links.push(link));
        sort_by_cost(&mut links);
        links
    }

    /// The cost of the dearest link that `from` reaches for `most`, or 0 if there is none.
    pub(crate) fn dearest_link_within(&self, from: Node, most: f64) -> f64 {
        let mut dearest = 0.0;
        self.for_each_link_within(from, most, |link| dearest = link.cost.max(dearest));
        dearest
    }

    /// The `count` cheapest links of `from`, or all if it has fewer, cheapest first.
    pub fn cheapest_links(&self, from: Node, count: usize) -> Vec<Link> {
        let mut links = Vec::new();
        if count == 0 {
            return links;
        }
        match &*self.medium {
            _ if count >= self.node_count() - 1 || !self.wires_from(from).is_empty() => {
                self.for_each_link_within(from, f64::INFINITY, |link| links.push(link));
            }
            Medium::Space(space) => {
                let nearest = self.nearest(space, from, None, count);
                links.extend(nearest.map(|(distance, to)| self.link(from, to, distance)));
            }
            Medium::Links(table) => {
                let cheapest = table.by_cost[from].iter().take(count);
                links.extend(cheapest.map(|link| self.through_radio(from, *link)));
            }
        }
        links.retain(|link| link.cost.is_finite());
        sort_by_cost(&mut links);
        links.truncate(count);
        links
    }

    /// The squared distances and indices of the `count` nearest nodes that are `remaining`, that
    /// `from` may reach and that could answer, nearest first.
    pub(crate) fn nearest(
        &self,
        space: &Geometry,
        from: Node,
        remaining: Option<&Remaining>,
        count: usize,
    ) -> impl DoubleEndedIterator<Item = (f64, usize)> + use<> {
        let reach = self.squared_reach(from, f64::INFINITY);
        let answers = |to| self.can_answer(from, Node::new(to));
        space.nearest(from.index(), remaining, count, reach, &answers)
    }
}
