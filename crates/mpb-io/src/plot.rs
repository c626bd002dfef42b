//! A picture of a result: nodes, source, tree, each transmitter's disc, a scale and the total.

mod caption;
mod colours;
mod diagram;
mod globe;
mod labels;
mod links;
mod map;
mod marks;
mod render;
mod scene;
mod svg;

use crate::decibel::is_in_milliwatts;
use crate::format::ResultFormat;
use crate::run::Run;
use crate::wording::units_text;
use colours::{DISC, RECEIVER};
use labels::{MOST_IDS, draw_ids, draw_settings};
use links::{MOST_SPOKES, draw_tree, draw_tree_by_load, trunk};
use marks::Mark;
use mpb_core::{Node, Outcome, Plan, Problem, Solution};
use scene::{Disc, Point, View, WIDTH};
use svg::Svg;

pub use render::svg_to_pdf;

/// A disc of a smaller radius hides under its transmitter's dot, or in a crowd only blurs the tree.
const SMALLEST_DISC: f64 = 4.0;
/// Past this many nodes single links are too fine to follow, so the main ones are drawn bold.
const CROWD: usize = 3000;

/// The picture in `format`, which is SVG unless it is PNG or PDF.
pub(crate) fn picture(
    format: ResultFormat,
    plan: &Plan,
    title: Option<(&Outcome, &Run)>,
) -> std::io::Result<Vec<u8>> {
    let svg = svg(plan, title);
    match format {
        ResultFormat::Png => render::svg_to_png(&svg),
        ResultFormat::Pdf => svg_to_pdf(&svg),
        _ => Ok(svg.into_bytes()),
    }
}

fn svg(plan: &Plan, title: Option<(&Outcome, &Run)>) -> String {
    // Discs follow the settings, whatever they cost.
    let solution = &Solution::new(plan.powers().to_vec(), plan.solution().parents().to_vec());
    let problem = plan.problem();
    let children = solution.children();
    let top = if title.is_some() { caption::HEAD } else { 0.0 };
    let scene = map::lay_out(problem, solution, top)
        .unwrap_or_else(|| diagram::lay_out(problem, solution, &children, top));
    let mut svg = Svg::new(WIDTH, scene.bottom() + caption::FOOT);
    let marks: Vec<Mark> = problem.nodes().map(|node| Mark::of(plan, node)).collect();
    let mut has_trunk = false;
    for view in &scene.views {
        let trunk = trunk(problem, view, &children);
        draw_view(&mut svg, plan, view, &marks, &children, &trunk);
        has_trunk |= !trunk.is_empty();
    }
    let is_thinned = children.iter().any(|receivers| receivers.len() > MOST_SPOKES);
    let units = units_text(problem).filter(|_| title.is_some());
    let others = [
        shows_bare_settings(problem).then_some("numbers are settings in dBm"),
        shows_radios(problem).then_some("wider links serve more nodes"),
        has_trunk.then_some("bold links carry the message to many nodes"),
        is_thinned.then_some("wide transmissions show only some links"),
        units.as_deref(),
    ];
    let remarks: Vec<&str> =
        scene.remarks.iter().copied().chain(others.into_iter().flatten()).collect();
    if let Some((outcome, run)) = title {
        caption::draw_title(&mut svg, plan, outcome, run);
    }
    caption::draw_foot(&mut svg, &marks, &scene, &remarks.join("; "));
    svg.finish()
}

/// Whether settings in dBm, and how many each link serves, are known and have room to be seen.
fn shows_radios(problem: &Problem) -> bool {
    is_in_milliwatts(problem) && problem.node_count() <= CROWD
}

/// Whether transmitters are labelled with their settings alone, as their ids would not fit.
fn shows_bare_settings(problem: &Problem) -> bool {
    shows_radios(problem) && problem.node_count() > MOST_IDS
}

fn draw_view(
    svg: &mut Svg,
    plan: &Plan,
    view: &View,
    marks: &[Mark],
    children: &[Vec<Node>],
    trunk: &[[Point; 2]],
) {
    let problem = plan.problem();
    let powers = plan.powers();
    // Marks shrink with the room that each node has.
    let radius =
        (0.16 * (WIDTH * view.height / problem.node_count() as f64).sqrt()).clamp(0.55, 4.5);
    svg.blank([0.0, view.top], [WIDTH, view.height]);
    draw_discs(svg, &view.discs, radius);
    if shows_radios(problem) {
        draw_tree_by_load(svg, plan, view, children, radius);
    } else {
        draw_tree(svg, view, children, radius);
    }
    let mut nodes: Vec<Node> = problem.nodes().filter(|&node| !problem.is_source(node)).collect();
    draw_marks(svg, view, marks, &nodes, radius);
    svg.lines(trunk.iter().copied(), RECEIVER, 1.7, 1.0);
    // In a crowd the few transmitters that carry the total would be lost among the rest.
    let major_power = 0.02 * plan.total_power();
    nodes.retain(|&node| powers[node] > major_power);
    draw_marks(svg, view, marks, &nodes, radius.max(3.75));
    draw_marks(svg, view, marks, problem.sources(), radius);
    if shows_bare_settings(problem) {
        draw_settings(svg, plan, view);
    } else if problem.node_count() <= MOST_IDS {
        draw_ids(svg, plan, view);
    }
    if let Some(name) = view.name {
        caption::draw_view_name(svg, name, view.top);
    }
}

fn draw_marks(svg: &mut Svg, view: &View, marks: &[Mark], nodes: &[Node], radius: f64) {
    for mark in Mark::ALL {
        let members = nodes.iter().filter(|&&node| marks[node] == mark);
        let points: Vec<Point> = members.map(|&node| view.points[node]).collect();
        if !points.is_empty() {
            mark.draw(svg, &points, radius);
        }
    }
}

fn draw_discs(svg: &mut Svg, discs: &[Disc], node_radius: f64) {
    svg.begin_shapes(DISC, (node_radius / 4.0).clamp(0.4, 1.0));
    for disc in discs {
        match disc {
            Disc::Circle(_, radius) if *radius < SMALLEST_DISC => {}
            Disc::Circle(centre, radius) => svg.circle(*centre, *radius),
            Disc::Outlines(outlines) => svg.polygons(outlines),
        }
    }
    svg.end_group();
}
