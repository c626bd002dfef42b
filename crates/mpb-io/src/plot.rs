//! A picture of a result: nodes, source, tree, each transmitter's disc, a scale and the total.

mod caption;
mod colours;
mod diagram;
mod globe;
mod map;
mod pdf;
mod png;
mod scene;
mod svg;

use crate::format::ResultFormat;
use crate::run::Run;
use crate::wording::{printable, units_text};
use colours::{BYSTANDER, DISC, RECEIVER, SOURCE, TRANSMITTER, TREE};
use mpb_core::{Node, Outcome, Plan, Problem, Solution};
use scene::{Disc, Point, View, WIDTH};
use svg::{Anchor, Svg};

/// The most links drawn from one transmitter. More would only paint its disc solid.
const MOST_SPOKES: usize = 150;
/// A disc of a smaller radius hides under its transmitter's dot, or in a crowd only blurs the tree.
const SMALLEST_DISC: f64 = 4.0;
/// Past this many nodes single links are too fine to follow, so the main ones are drawn bold.
const CROWD: usize = 3000;
/// The most nodes whose ids are written beside them.
const MOST_LABELS: usize = 120;
const LABEL_SIZE: f64 = 12.0;
const LABEL_CHARACTERS: usize = 16;

/// The picture in `format`, which is SVG unless it is PNG or PDF.
pub(crate) fn picture(
    format: ResultFormat,
    plan: &Plan,
    title: Option<(&Outcome, &Run)>,
) -> std::io::Result<Vec<u8>> {
    let svg = svg(plan, title);
    match format {
        ResultFormat::Png => png::svg_to_png(&svg),
        ResultFormat::Pdf => Ok(pdf::from_tree(&png::parse(&svg)?)),
        _ => Ok(svg.into_bytes()),
    }
}

fn svg(plan: &Plan, title: Option<(&Outcome, &Run)>) -> String {
    // Discs follow the settings, whatever they cost.
    let solution = &Solution::new(plan.powers().to_vec(), plan.solution().parents().to_vec());
    let (problem, children) = (plan.problem(), solution.children());
    let top = if title.is_some() { caption::HEAD } else { 0.0 };
    let scene = map::lay_out(problem, solution, top)
        .unwrap_or_else(|| diagram::lay_out(problem, solution, &children, top));
    let mut svg = Svg::new(WIDTH, scene.bottom() + caption::FOOT);
    let mut has_trunk = false;
    for view in &scene.views {
        let trunk = trunk(problem, view, &children);
        draw_view(&mut svg, plan, view, &children, &trunk);
        has_trunk |= !trunk.is_empty();
    }
    let is_thinned = children.iter().any(|receivers| receivers.len() > MOST_SPOKES);
    let units = units_text(problem).filter(|_| title.is_some());
    let others = [
        has_trunk.then_some("bold links carry the message to many nodes"),
        is_thinned.then_some("wide transmissions show only some links"),
        units.as_deref(),
    ];
    let remarks: Vec<&str> =
        scene.remarks.iter().copied().chain(others.into_iter().flatten()).collect();
    title.into_iter().for_each(|(outcome, run)| caption::draw_title(&mut svg, plan, outcome, run));
    caption::draw_foot(&mut svg, problem, &scene, &remarks.join("; "));
    svg.finish()
}

fn draw_view(
    svg: &mut Svg,
    plan: &Plan,
    view: &View,
    children: &[Vec<Node>],
    trunk: &[[Point; 2]],
) {
    let (problem, powers) = (plan.problem(), plan.powers());
    // Marks shrink with the room that each node has.
    let radius =
        (0.16 * (WIDTH * view.height / problem.node_count() as f64).sqrt()).clamp(0.55, 4.5);
    svg.blank([0.0, view.top], [WIDTH, view.height]);
    draw_discs(svg, &view.discs, radius);
    draw_tree(svg, view, children, radius);
    let dots = |is_member: &dyn Fn(Node) -> bool| -> Vec<Point> {
        problem.nodes().filter(|&node| is_member(node)).map(|node| view.points[node]).collect()
    };
    let transmits = |node: Node| powers[node] > 0.0;
    svg.dots(&dots(&|node| !transmits(node) && !problem.is_destination(node)), BYSTANDER, radius);
    svg.dots(
        &dots(&|node| !transmits(node) && problem.is_destination(node)),
        RECEIVER,
        radius * 0.8,
    );
    svg.dots(&dots(&transmits), TRANSMITTER, radius * 1.2);
    svg.lines(trunk.iter().copied(), RECEIVER, 1.7, 1.0);
    // In a crowd the few transmitters that carry the total would be lost among the rest.
    let major_power = 0.02 * plan.total_power();
    svg.dots(&dots(&|node| powers[node] > major_power), TRANSMITTER, (radius * 1.2).max(4.5));
    for &source in problem.sources() {
        svg.star(view.points[source], SOURCE);
    }
    if problem.node_count() <= MOST_LABELS {
        draw_labels(svg, problem, view, transmits);
    }
    view.name.into_iter().for_each(|name| caption::draw_view_name(svg, name, view.top));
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

fn draw_tree(svg: &mut Svg, view: &View, children: &[Vec<Node>], node_radius: f64) {
    let links = |is_wide: bool| {
        let senders = children
            .iter()
            .enumerate()
            .filter(move |(_, receivers)| (receivers.len() > MOST_SPOKES / 3) == is_wide);
        senders.flat_map(|(sender, receivers)| {
            let shown = receivers.iter().step_by(receivers.len().div_ceil(MOST_SPOKES).max(1));
            shown.map(move |&receiver| [view.points[sender], view.points[receiver]])
        })
    };
    svg.lines(links(true), TREE, 0.6, 0.4);
    svg.lines(links(false), TREE, (node_radius / 3.5).clamp(0.5, 1.2), 0.85);
}

/// In a crowd, the links through which a hundredth of the nodes hear the message.
fn trunk(problem: &Problem, view: &View, children: &[Vec<Node>]) -> Vec<[Point; 2]> {
    if problem.node_count() <= CROWD {
        return Vec::new();
    }
    let mut links = Vec::new();
    let mut stack = problem.sources().to_vec();
    while let Some(sender) = stack.pop() {
        links.extend(children[sender].iter().map(|child| [sender.index(), child.index()]));
        stack.extend(&children[sender]);
    }
    let mut served = vec![1; problem.node_count()];
    for &[sender, receiver] in links.iter().rev() {
        served[sender] += served[receiver];
    }
    links.retain(|&[_, receiver]| served[receiver] * 100 >= problem.node_count());
    links.into_iter().map(|link| link.map(|node| view.points[node])).collect()
}

/// Writes each id where it covers no other, or leaves it out. Transmitters choose first.
fn draw_labels(svg: &mut Svg, problem: &Problem, view: &View, transmits: impl Fn(Node) -> bool) {
    let mut nodes: Vec<Node> = problem.nodes().collect();
    nodes.sort_by_key(|&node| (!problem.is_source(node), !transmits(node)));
    let mut taken: Vec<[f64; 4]> =
        view.points.iter().map(|&[x, y]| [x - 3.0, y - 3.0, x + 3.0, y + 3.0]).collect();
    for node in nodes {
        let id: Vec<char> = printable(problem.network().id(node)).chars().collect();
        // Long ids, such as hardware addresses, mostly differ at the end.
        let cut = id.len().saturating_sub(LABEL_CHARACTERS);
        let label: String =
            (cut > 0).then_some('…').into_iter().chain(id[cut..].iter().copied()).collect();
        let width = 0.64 * LABEL_SIZE * label.chars().count() as f64;
        let ([x, y], gap) = (view.points[node], if problem.is_source(node) { 10.0 } else { 6.0 });
        let corners =
            [[gap, -13.0], [gap, -5.0], [gap, 3.0], [-gap - width, -13.0], [-gap - width, 3.0]];
        let mut places =
            corners.into_iter().map(|[dx, dy]| [x + dx, y + dy, x + dx + width, y + dy + 10.0]);
        let is_free = |a: &[f64; 4]| {
            a[0] >= 0.0
                && a[2] <= WIDTH
                && taken.iter().all(|b| a[2] < b[0] || b[2] < a[0] || a[3] < b[1] || b[3] < a[1])
        };
        if let Some(place) = places.find(is_free) {
            svg.text([place[0], place[3]], &label, LABEL_SIZE, Anchor::Start, RECEIVER);
            taken.push(place);
        }
    }
}
