//! Dominance: a level is never needed if weaker transmissions, starting from its node or from the
//! source, inform all that it reaches and weigh no more together.
//!
//! The LP would not use such a level at the root either. But once branching bans a part of its
//! substitute it is the next best thing, and most levels are dominated.

mod substitute;

use crate::bound::LevelRange;
use crate::model::Model;
use fixedbitset::FixedBitSet;
use mpb_core::{Control, Level, Node};
use substitute::{Routes, Substitute};

/// Levels, and the transmissions that dominate them, each after one that informs its node.
pub(crate) type Dominated = (LevelRange, Vec<(Node, Level)>);

/// Disallows the dominated levels that it finds before `control` stops it, and returns them.
pub(crate) fn drop_dominated(
    model: &Model,
    allowed: &mut FixedBitSet,
    control: &Control,
) -> Vec<Dominated> {
    let Some(routes) = Routes::new(model, control) else { return Vec::new() };
    let nodes = model.problem.nodes().take_while(|_| control.stop_reason().is_none());
    let dominated: Vec<_> =
        nodes.flat_map(|node| dominated_levels(model, &routes, node, allowed)).collect();
    for (LevelRange { node, first, last }, _) in &dominated {
        allowed.remove_range(model.column(*node, *first)..model.column(*node, *last) + 1);
    }
    dominated
}

/// The substitute tried for a level is the level below, or its substitute, with the new receivers
/// added. Building others around nearby wide transmissions finds a few more, but saves no time.
fn dominated_levels(
    model: &Model,
    routes: &Routes,
    node: Node,
    allowed: &FixedBitSet,
) -> Vec<Dominated> {
    let mut found: Vec<Dominated> = Vec::new();
    let mut substitute = Substitute::of_level(model, routes, node, Level::SILENT);
    let mut extends = false;
    for level in model.levels_among(node, allowed) {
        model.receivers(node, level).for_each(|receiver| substitute.inform(receiver));
        let is_dominated = substitute.dominates(model.weight(node, level));
        match found.last_mut() {
            Some((range, used))
                if extends && substitute.dominates(model.weight(node, range.first)) =>
            {
                range.last = level;
                *used = substitute.transmissions();
            }
            _ if is_dominated => {
                found.push((
                    LevelRange { node, first: level, last: level },
                    substitute.transmissions(),
                ));
            }
            _ => substitute = Substitute::of_level(model, routes, node, level),
        }
        extends = is_dominated;
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;
    use mpb_core::{Network, Options, Problem};
    use mpb_testkit::{awkward_problem, brute_force, close};

    /// The least total that the allowed levels can make. A node that hears at a dropped level now
    /// costs the next one that is left.
    fn optimum_within(model: &Model, allowed: &FixedBitSet) -> f64 {
        let problem = model.problem;
        let mut links = Vec::new();
        for from in problem.nodes() {
            let mut reached = 0;
            for level in [Level::SILENT].into_iter().chain(model.levels_among(from, allowed)) {
                for to in model.receivers(from, level).skip(reached) {
                    links.push((from, to, model.levels.cost(from, level)));
                    reached += 1;
                }
            }
        }
        let ids = problem.nodes().map(|node| problem.network().id(node).to_owned()).collect();
        let mut options = Options::default();
        options.source.clone_from(&problem.options().source);
        options.destinations.clone_from(&problem.options().destinations);
        Problem::new(Network::from_links(ids, links).unwrap(), &options)
            .map_or(f64::INFINITY, |left| brute_force(&left))
    }

    #[test]
    fn an_optimum_survives_among_the_levels_that_are_left() {
        let mut dropped = 0;
        for seed in 0..600 {
            let problem = awkward_problem(seed, 10);
            let first = mpb_heuristics::bip(&problem);
            let optimum = brute_force(&problem);
            if !close(first.total_cost(), optimum) {
                let model = Model::new(&problem, &first);
                let mut allowed = model.all_columns();
                dropped += drop_dominated(&model, &mut allowed, &Control::default()).len();
                assert!(close(optimum_within(&model, &allowed), optimum), "seed {seed}");
            }
        }
        assert!(dropped > 500, "{dropped}");
    }
}
