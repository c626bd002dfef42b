//! The heading above a scene, and the legend and scale below it.

use super::colours::{BYSTANDER, DISC, RECEIVER, TREE};
use super::marks::Mark;
use super::scene::{Scene, WIDTH};
use super::svg::{Anchor, Svg};
use crate::describe::describe_problem;
use crate::run::Run;
use crate::wording::{cost_text, counted, percent};
use mpb_core::{Outcome, Plan, Status};

/// The heights of the heading above the scene, and of the legend below it.
pub(super) const HEAD: f64 = 78.0;
pub(super) const FOOT: f64 = 62.0;
const INDENT: f64 = 20.0;
const TEXT_SIZE: f64 = 13.0;

pub(super) fn draw_title(svg: &mut Svg, plan: &Plan, outcome: &Outcome, run: &Run) {
    let problem = plan.problem();
    // A very wide disc spills out of the scene. Covering it renders faster than clipping it.
    svg.blank([0.0, 0.0], [WIDTH, HEAD]);
    let verdict = match outcome.gap() {
        _ if outcome.status() == Status::Optimal => "optimal".to_owned(),
        Some(gap) => format!("gap {}", percent(gap)),
        None => "feasible".to_owned(),
    };
    let total = cost_text(problem, outcome.total_cost(), 6);
    let sum = if problem.has_prices() { "cost" } else { "power" };
    svg.text(
        [INDENT, 36.0],
        &format!("Total {sum} {total}, {verdict}"),
        23.0,
        Anchor::Start,
        RECEIVER,
    );
    let transmitters = plan.powers().iter().filter(|&&power| power > 0.0).count();
    let method =
        if run.method.is_empty() { String::new() } else { format!("; method {}", run.method) };
    let details =
        format!("{}; {}{method}", describe_problem(problem), counted(transmitters, "transmitter"));
    let room = WIDTH - 2.0 * INDENT;
    let size = fitted(TEXT_SIZE + 1.0, &details, room);
    match halves(&details).filter(|_| size < TEXT_SIZE - 1.0) {
        Some(lines) => {
            for (line, y) in lines.into_iter().zip([55.0, 70.0]) {
                let size = fitted(TEXT_SIZE - 1.0, line, room);
                svg.text([INDENT, y], line, size, Anchor::Start, TREE);
            }
        }
        None => svg.text([INDENT, 61.0], &details, size, Anchor::Start, TREE),
    }
    rule(svg, HEAD);
}

/// `text` as two lines, broken after the comma that is nearest its middle.
fn halves(text: &str) -> Option<[&str; 2]> {
    let commas = text.match_indices(", ").map(|(at, _)| at);
    let at = commas.min_by_key(|at| at.abs_diff(text.len() / 2))?;
    Some([&text[..=at], &text[at + 2..]])
}

/// The `size` of `text`, or less if it would be wider than `room`.
fn fitted(size: f64, text: &str, room: f64) -> f64 {
    size.min((10.0 * room / (0.56 * text.chars().count() as f64)).floor() / 10.0)
}

fn rule(svg: &mut Svg, y: f64) {
    svg.lines([[[0.0, y], [WIDTH, y]]].into_iter(), BYSTANDER, 1.0, 1.0);
}

pub(super) fn draw_view_name(svg: &mut Svg, name: &str, top: f64) {
    rule(svg, top);
    svg.text([INDENT, top + 24.0], name, TEXT_SIZE + 1.0, Anchor::Start, RECEIVER);
}

pub(super) fn draw_foot(svg: &mut Svg, marks: &[Mark], scene: &Scene, remarks: &str) {
    let bottom = scene.bottom();
    svg.blank([0.0, bottom], [WIDTH, FOOT]);
    rule(svg, bottom);
    let y = bottom + 22.0;
    draw_legend(svg, marks, scene, y);
    svg.text(
        [INDENT, y + 27.0],
        remarks,
        fitted(TEXT_SIZE - 1.0, remarks, WIDTH - 8.0 * INDENT),
        Anchor::Start,
        TREE,
    );
    if let Some((length, meaning)) = &scene.scale {
        let left = WIDTH - INDENT - length;
        let right = WIDTH - INDENT;
        let ticks = [left, right].map(|x| [[x, y - 5.0], [x, y + 5.0]]);
        svg.lines(ticks.into_iter().chain([[[left, y], [right, y]]]), RECEIVER, 1.5, 1.0);
        svg.text([right, y + 22.0], meaning, TEXT_SIZE, Anchor::End, RECEIVER);
    }
}

fn draw_legend(svg: &mut Svg, marks: &[Mark], scene: &Scene, y: f64) {
    let mut x = INDENT + 9.0;
    // Writes the next entry's name, and gives the place of its mark.
    let mut entry = |svg: &mut Svg, name: &str| {
        let mark = [x, y];
        svg.text([x + 14.0, y + 4.5], name, TEXT_SIZE, Anchor::Start, RECEIVER);
        x += 36.0 + 0.54 * TEXT_SIZE * name.len() as f64;
        mark
    };
    for mark in Mark::ALL.into_iter().rev().filter(|mark| marks.contains(mark)) {
        let place = entry(svg, mark.name());
        mark.draw(svg, &[place], 4.5);
    }
    let [middle, _] = entry(svg, "tree");
    svg.lines([[[middle - 9.0, y], [middle + 9.0, y]]].into_iter(), TREE, 1.2, 1.0);
    let Some(meaning) = scene.disc_meaning else { return };
    let mark = entry(svg, meaning);
    svg.begin_shapes(DISC, 1.0);
    svg.circle(mark, 9.0);
    svg.end_group();
}
