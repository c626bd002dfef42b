//! A picture of a result: nodes, source, tree, each transmitter's disc, a scale and the total.

mod caption;
mod colours;
mod diagram;
mod map;
mod png;
mod scene;
mod svg;

use crate::run::Run;
use crate::wording::{printable, units_text};
use colours::{BYSTANDER, DISC, RECEIVER, SOURCE, TRANSMITTER, TREE};
use mpb_core::{Node, Outcome, Plan, Problem, Solution};
use scene::{Disc, Point, Scene, TOP, WIDTH};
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

/// The picture as a PNG file.
pub(crate) fn png(plan: &Plan, outcome: &Outcome, run: &Run) -> std::io::Result<Vec<u8>> {
    png::svg_to_png(&svg(plan, outcome, run))
}

/// The picture as an SVG document.
pub(crate) fn svg(plan: &Plan, outcome: &Outcome, run: &Run) -> String {
    // Discs follow the settings, whatever they cost.
    let (problem, solution) = (
        plan.problem(),
        &Solution::new(plan.powers().to_vec(), plan.solution().parents().to_vec()),
    );
    let children = solution.children();
    let scene = map::lay_out(problem, solution)
        .unwrap_or_else(|| diagram::lay_out(problem, solution, &children));
    // Marks shrink with the room that each node has.
    let radius =
        (0.16 * (WIDTH * scene.height / problem.node_count() as f64).sqrt()).clamp(0.55, 4.5);
    let mut svg = Svg::new(WIDTH, TOP + scene.height + caption::FOOT);

    svg.lines(scene.guides.iter().copied(), BYSTANDER, 1.3, 1.0);
    draw_discs(&mut svg, &scene.discs, radius);
    draw_tree(&mut svg, &scene, &children, radius);
    let dots = |is_member: &dyn Fn(Node) -> bool| -> Vec<Point> {
        problem.nodes().filter(|&node| is_member(node)).map(|node| scene.points[node]).collect()
    };
    let transmits = |node| solution.power(node) > 0.0;
    svg.dots(&dots(&|node| !transmits(node) && !problem.is_destination(node)), BYSTANDER, radius);
    svg.dots(
        &dots(&|node| !transmits(node) && problem.is_destination(node)),
        RECEIVER,
        radius * 0.8,
    );
    svg.dots(&dots(&transmits), TRANSMITTER, radius * 1.2);
    let trunk = trunk(problem, &scene, &children);
    svg.lines(trunk.iter().copied(), RECEIVER, 1.7, 1.0);
    // In a crowd the few transmitters that carry the total would be lost among the rest.
    let major_power = 0.02 * plan.total_power();
    let is_major = |node| solution.power(node) > major_power;
    svg.dots(&dots(&is_major), TRANSMITTER, (radius * 1.2).max(4.5));
    svg.star(scene.points[problem.source()], SOURCE);
    if problem.node_count() <= MOST_LABELS {
        draw_labels(&mut svg, problem, &scene, transmits);
    }
    let is_thinned = children.iter().any(|receivers| receivers.len() > MOST_SPOKES);
    let units = units_text(problem);
    let remarks = [
        units.as_deref(),
        scene.view,
        (!trunk.is_empty()).then_some("bold links carry the message to many nodes"),
        is_thinned.then_some("wide transmissions show only some links"),
    ];
    let remarks = remarks.into_iter().flatten().collect::<Vec<_>>().join("; ");
    caption::draw(&mut svg, plan, outcome, run, &scene, &remarks);
    svg.finish()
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

fn draw_tree(svg: &mut Svg, scene: &Scene, children: &[Vec<Node>], node_radius: f64) {
    let links = |is_wide: bool| {
        let senders = children
            .iter()
            .enumerate()
            .filter(move |(_, receivers)| (receivers.len() > MOST_SPOKES / 3) == is_wide);
        senders.flat_map(|(sender, receivers)| {
            let shown = receivers.iter().step_by(receivers.len().div_ceil(MOST_SPOKES).max(1));
            shown.map(move |&receiver| [scene.points[sender], scene.points[receiver]])
        })
    };
    svg.lines(links(true), TREE, 0.6, 0.4);
    svg.lines(links(false), TREE, (node_radius / 3.5).clamp(0.5, 1.2), 0.85);
}

/// In a crowd, the links through which a hundredth of the nodes hear the message.
fn trunk(problem: &Problem, scene: &Scene, children: &[Vec<Node>]) -> Vec<[Point; 2]> {
    if problem.node_count() <= CROWD {
        return Vec::new();
    }
    let (mut links, mut stack) = (Vec::new(), vec![problem.source()]);
    while let Some(sender) = stack.pop() {
        links.extend(children[sender].iter().map(|child| [sender.index(), child.index()]));
        stack.extend(&children[sender]);
    }
    let mut served = vec![1; problem.node_count()];
    for &[sender, receiver] in links.iter().rev() {
        served[sender] += served[receiver];
    }
    links.retain(|&[_, receiver]| served[receiver] * 100 >= problem.node_count());
    links.into_iter().map(|link| link.map(|node| scene.points[node])).collect()
}

/// Writes each id where it covers no other, or leaves it out. Transmitters choose first.
fn draw_labels(svg: &mut Svg, problem: &Problem, scene: &Scene, transmits: impl Fn(Node) -> bool) {
    let mut nodes: Vec<Node> = problem.nodes().collect();
    nodes.sort_by_key(|&node| (node != problem.source(), !transmits(node)));
    let mut taken: Vec<[f64; 4]> =
        scene.points.iter().map(|&[x, y]| [x - 3.0, y - 3.0, x + 3.0, y + 3.0]).collect();
    for node in nodes {
        let id: Vec<char> = printable(problem.network().id(node)).chars().collect();
        // Long ids, such as hardware addresses, mostly differ at the end.
        let cut = id.len().saturating_sub(LABEL_CHARACTERS);
        let label: String =
            (cut > 0).then_some('…').into_iter().chain(id[cut..].iter().copied()).collect();
        let width = 0.64 * LABEL_SIZE * label.chars().count() as f64;
        let ([x, y], gap) = (scene.points[node], if node == problem.source() { 10.0 } else { 6.0 });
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
