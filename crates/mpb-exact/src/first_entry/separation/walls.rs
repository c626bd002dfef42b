//! Finding violated walls near the rows that the LP has.
//!
//! A wall starts from a row, with every transmission from inside its set as a member too. Then one
//! node at a time has its threshold raised, at most to the level that reaches a destination of the
//! set, wherever that lowers the row's activity. Lowering thresholds too finds walls that are more
//! violated, but the next round's feeders pass them by, and the bound ends far lower.

use super::TUNING;
use super::ledger::{Ledger, ONE, Transmissions};
use crate::first_entry::column::Variable;
use crate::first_entry::crew::Crew;
use crate::first_entry::master::most_rows;
use crate::model::{Model, Row, Threshold};
use fixedbitset::FixedBitSet;
use mpb_core::{Level, Node, Random};
use std::sync::Arc;

struct Wall {
    row: Row,
    /// About how much the solution meets it.
    activity: i32,
    /// As bits, those of its members that bear on the activity.
    members: FixedBitSet,
}

/// Walls that `solution` violates, the most violated first, and no two much alike.
pub(super) fn violated_walls(
    model: &Model,
    crew: &Crew,
    solution: &[&Variable],
    rows: &[Arc<Row>],
    random: &mut Random,
) -> Vec<Row> {
    let Some(transmissions) = Transmissions::of(model, solution) else { return Vec::new() };
    let tries = most_rows(model) / TUNING.rows_per_try;
    let starts: Vec<_> = (0..tries).filter_map(|_| draw_start(model, rows, random)).collect();
    let empty = Ledger::new(&transmissions);
    let wall_from =
        |(): &mut (), (row, destination)| wall_near(model, empty.clone(), row, destination);
    let mut walls: Vec<Wall> =
        crew.map(starts.into_iter(), || (), wall_from).into_iter().flatten().collect();
    walls.sort_by_key(|wall| wall.activity);
    let mut taken: Vec<Wall> = Vec::new();
    for wall in walls {
        if !taken.iter().any(|other| other.is_like(&wall)) {
            taken.push(wall);
        }
    }
    taken.into_iter().map(|wall| wall.row).collect()
}

impl Wall {
    fn is_like(&self, other: &Self) -> bool {
        let common = self.members.intersection_count(&other.members);
        common as f64 >= TUNING.alike * self.members.union_count(&other.members) as f64
    }
}

/// One of the `rows`, and a destination in its set.
fn draw_start<'r>(
    model: &Model,
    rows: &'r [Arc<Row>],
    random: &mut Random,
) -> Option<(&'r Row, Node)> {
    let row = rows.get(random.below(rows.len().max(1)))?;
    let members = row.set()?.ones().map(Node::new);
    let destinations: Vec<Node> =
        members.filter(|&node| model.problem.is_destination(node)).collect();
    Some((row, destinations[random.below(destinations.len())]))
}

/// The `ledger` has no members yet.
fn wall_near(model: &Model, mut ledger: Ledger, row: &Row, destination: Node) -> Option<Wall> {
    let inside = row.set()?;
    let mut ceilings = model.thresholds_into(destination).to_vec();
    ceilings[destination] = Threshold::SILENT;
    for (node, &ceiling) in ceilings.iter().enumerate() {
        let lowest = Threshold::at(Level::SILENT.above());
        let threshold = if inside.contains(node) { lowest } else { row.entry[node] };
        ledger.set_threshold(node, threshold.min(ceiling));
    }
    while raise_thresholds(&mut ledger, &ceilings) {}
    if ledger.activity as f32 >= TUNING.enough_for_a_wall * ONE {
        return None;
    }
    let mut set = FixedBitSet::with_capacity(model.nodes);
    set.insert(destination.index());
    let row = Row::wall(model, set, &ledger.thresholds);
    row.needs_power().then(|| Wall {
        row,
        activity: ledger.activity,
        members: ledger.telling_members(),
    })
}

/// Gives each node in turn its best threshold up to its ceiling, and says whether any has risen.
fn raise_thresholds(ledger: &mut Ledger, ceilings: &[Threshold]) -> bool {
    let mut has_raised = false;
    for (node, &ceiling) in ceilings.iter().enumerate() {
        let mut best = None;
        let mut record = (TUNING.least_gain * ONE) as i32;
        let mut gain = 0;
        let mut members = ledger.members_of(node).peekable();
        while let Some((_, effect)) = members.next_if(|&(level, _)| level < ceiling) {
            gain += effect;
            if gain > record {
                record = gain;
                // Up to the next member, or the next level up would be a way to meet the row.
                best = Some(members.peek().map_or(ceiling, |&(next, _)| next.min(ceiling)));
            }
        }
        drop(members);
        if let Some(threshold) = best {
            ledger.set_threshold(node, threshold);
            has_raised = true;
        }
    }
    has_raised
}
