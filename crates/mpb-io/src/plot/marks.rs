//! The kinds of node that a picture tells apart, and the mark of each.

use super::colours::{BYSTANDER, RECEIVER, SOURCE, TRANSMITTER, UNREACHABLE};
use super::scene::Point;
use super::svg::Svg;
use mpb_core::{Node, Plan, Role};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mark {
    NotNeeded,
    Unreachable,
    /// It only listens.
    SilentLeaf,
    /// It transmits, but forwards nothing.
    SendingLeaf,
    Relay,
    Source,
}

impl Mark {
    /// In the order in which they are drawn.
    pub(super) const ALL: [Self; 6] = [
        Self::NotNeeded,
        Self::Unreachable,
        Self::SilentLeaf,
        Self::SendingLeaf,
        Self::Relay,
        Self::Source,
    ];

    pub(super) fn of(plan: &Plan, node: Node) -> Self {
        let problem = plan.problem();
        if problem.is_source(node) {
            Self::Source
        } else if plan.role(node) == Role::Relay {
            Self::Relay
        } else if problem.unreachable().binary_search(&node).is_ok() {
            Self::Unreachable
        } else if plan.powers()[node] > 0.0 {
            Self::SendingLeaf
        } else if problem.is_destination(node) {
            Self::SilentLeaf
        } else {
            Self::NotNeeded
        }
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::NotNeeded => "not needed",
            Self::Unreachable => "unreachable",
            Self::SilentLeaf => "leaf",
            Self::SendingLeaf => "sending leaf",
            Self::Relay => "relay",
            Self::Source => "source",
        }
    }

    /// Draws it at each of `points`, where a plain dot has that `radius`.
    pub(super) fn draw(self, svg: &mut Svg, points: &[Point], radius: f64) {
        match self {
            Self::NotNeeded => svg.dots(points, BYSTANDER, radius),
            Self::Unreachable => svg.dots(points, UNREACHABLE, radius),
            Self::SilentLeaf => svg.dots(points, RECEIVER, radius * 0.8),
            Self::SendingLeaf => {
                svg.dots(points, RECEIVER, radius);
                svg.dots(points, "#fff", radius * 0.65);
            }
            Self::Relay => svg.dots(points, TRANSMITTER, radius * 1.2),
            Self::Source => {
                for &point in points {
                    svg.star(point, SOURCE);
                }
            }
        }
    }
}
