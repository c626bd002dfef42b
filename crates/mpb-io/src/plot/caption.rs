//! The heading above a scene, and the legend and scale below it.

use super::colours::{BYSTANDER, DISC, RECEIVER, SOURCE, TRANSMITTER, TREE};
use super::scene::{Scene, TOP, WIDTH};
use super::svg::{Anchor, Svg};
use crate::describe::describe_problem;
use crate::run::Run;
use crate::wording::{cost_text, counted, percent};
use mpb_core::{Outcome, Plan, Problem, Status};

/// The height of the legend below the scene.
pub(super) const FOOT: f64 = 62.0;
const INDENT: f64 = 20.0;
const TEXT_SIZE: f64 = 13.0;

pub(super) fn draw(
    svg: &mut Svg,
    plan: &Plan,
    outcome: &Outcome,
    run: &Run,
    scene: &Scene,
    remarks: &str,
) {
    let (problem, bottom) = (plan.problem(), TOP + scene.height);
    // Discs spill out of the scene. Covering them renders faster than clipping them.
    svg.blank([0.0, 0.0], [WIDTH, TOP]);
    svg.blank([0.0, bottom], [WIDTH, FOOT]);
    let verdict = match outcome.gap() {
        _ if outcome.status() == Status::Optimal => "optimal".to_owned(),
        Some(gap) => format!("gap {}", percent(gap)),
        None => "feasible".to_owned(),
    };
    let total = cost_text(problem, outcome.total_power(), 6);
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
    // A long line shrinks to fit.
    let size =
        (TEXT_SIZE + 1.0).min((WIDTH - 2.0 * INDENT) / (0.56 * details.chars().count() as f64));
    svg.text([INDENT, 61.0], &details, size, Anchor::Start, TREE);

    svg.lines([TOP, bottom].into_iter().map(|y| [[0.0, y], [WIDTH, y]]), BYSTANDER, 1.0, 1.0);
    let y = bottom + 22.0;
    draw_legend(svg, problem, scene, y);
    svg.text([INDENT, y + 27.0], remarks, TEXT_SIZE - 1.0, Anchor::Start, TREE);
    if let Some((length, meaning)) = &scene.scale {
        let (left, right) = (WIDTH - INDENT - length, WIDTH - INDENT);
        let ticks = [left, right].map(|x| [[x, y - 5.0], [x, y + 5.0]]);
        svg.lines(ticks.into_iter().chain([[[left, y], [right, y]]]), RECEIVER, 1.5, 1.0);
        svg.text([right, y + 22.0], meaning, TEXT_SIZE, Anchor::End, RECEIVER);
    }
}

fn draw_legend(svg: &mut Svg, problem: &Problem, scene: &Scene, y: f64) {
    let mut x = INDENT + 9.0;
    // Writes the next entry's name, and gives the place of its mark.
    let mut entry = |svg: &mut Svg, name: &str| {
        let mark = [x, y];
        svg.text([x + 14.0, y + 4.5], name, TEXT_SIZE, Anchor::Start, RECEIVER);
        x += 42.0 + 0.54 * TEXT_SIZE * name.len() as f64;
        mark
    };
    let mark = entry(svg, "source");
    svg.star(mark, SOURCE);
    let mut kinds = vec![("transmitter", TRANSMITTER, 5.4), ("receiver", RECEIVER, 3.6)];
    kinds.extend((!problem.is_broadcast()).then_some(("not needed", BYSTANDER, 4.5)));
    for (name, colour, radius) in kinds {
        let mark = entry(svg, name);
        svg.dots(&[mark], colour, radius);
    }
    let [middle, _] = entry(svg, "tree");
    svg.lines([[[middle - 9.0, y], [middle + 9.0, y]]].into_iter(), TREE, 1.2, 1.0);
    let mark = entry(svg, scene.disc_meaning);
    svg.begin_shapes(DISC, 1.0);
    svg.circle(mark, 9.0);
    svg.end_group();
}
