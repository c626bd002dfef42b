//! The shapes of a plot as one page of PDF. Text is in outlines, so no font need be embedded.

use flate2::Compression;
use flate2::read::ZlibEncoder;
use pdf_writer::types::LineCapStyle;
use pdf_writer::{Content, Filter, Name, Pdf, Rect, Ref};
use resvg::tiny_skia::PathSegment;
use resvg::usvg::{FillRule, Group, LineCap, Node, Paint, Path, Transform, Tree};
use std::collections::BTreeSet;
use std::io::Read;

/// Points for each SVG unit, so that a plot is about as wide as a page's text.
const SCALE: f32 = 0.45;

struct Page {
    content: Content,
    /// The opacities that are used, in percent, of filling and of stroking.
    opacities: BTreeSet<[u8; 2]>,
}

pub(super) fn from_tree(tree: &Tree) -> Vec<u8> {
    let [width, height] = [tree.size().width(), tree.size().height()].map(|side| side * SCALE);
    let mut page = Page { content: Content::new(), opacities: BTreeSet::new() };
    page.content.transform([SCALE, 0.0, 0.0, -SCALE, 0.0, height]);
    page.group(tree.root());

    let [catalogue, pages, only, stream] = [1, 2, 3, 4].map(Ref::new);
    let mut pdf = Pdf::new();
    pdf.catalog(catalogue).pages(pages);
    pdf.pages(pages).kids([only]).count(1);
    {
        let mut only = pdf.page(only);
        only.parent(pages).media_box(Rect::new(0.0, 0.0, width, height)).contents(stream);
        let mut resources = only.resources();
        let mut states = resources.ext_g_states();
        for &opacity in &page.opacities {
            let [fill, stroke] = opacity.map(|percent| f32::from(percent) / 100.0);
            let mut state = states.insert(Name(state_name(opacity).as_bytes())).dict();
            state.pair(Name(b"ca"), fill).pair(Name(b"CA"), stroke);
        }
    }
    let mut packed = Vec::new();
    ZlibEncoder::new(&page.content.finish()[..], Compression::default())
        .read_to_end(&mut packed)
        .expect("memory is read and written");
    pdf.stream(stream, &packed).filter(Filter::FlateDecode);
    pdf.finish()
}

fn state_name([fill, stroke]: [u8; 2]) -> String {
    format!("F{fill}S{stroke}")
}

impl Page {
    fn group(&mut self, group: &Group) {
        let Transform { sx, ky, kx, sy, tx, ty } = group.transform();
        self.content.save_state().transform([sx, ky, kx, sy, tx, ty]);
        for node in group.children() {
            match node {
                Node::Group(group) => self.group(group),
                Node::Text(text) => self.group(text.flattened()),
                Node::Path(path) => self.path(path),
                _ => {}
            }
        }
        self.content.restore_state();
    }

    fn path(&mut self, path: &Path) {
        let (content, mut opacity) = (&mut self.content, [1.0; 2]);
        if let Some(fill) = path.fill() {
            let [red, green, blue] = colour(fill.paint());
            content.set_fill_rgb(red, green, blue);
            opacity[0] = fill.opacity().get();
        }
        if let Some(stroke) = path.stroke() {
            let [red, green, blue] = colour(stroke.paint());
            content.set_stroke_rgb(red, green, blue).set_line_width(stroke.width().get());
            content.set_line_cap(match stroke.linecap() {
                LineCap::Round => LineCapStyle::RoundCap,
                LineCap::Square => LineCapStyle::ProjectingSquareCap,
                LineCap::Butt => LineCapStyle::ButtCap,
            });
            opacity[1] = stroke.opacity().get();
        }
        let opacity = opacity.map(|share| (share * 100.0).round() as u8);
        self.opacities.insert(opacity);
        content.set_parameters(Name(state_name(opacity).as_bytes()));
        let mut at = [0.0; 2];
        for segment in path.data().segments() {
            match segment {
                PathSegment::MoveTo(to) => content.move_to(to.x, to.y),
                PathSegment::LineTo(to) => content.line_to(to.x, to.y),
                PathSegment::CubicTo(a, b, to) => content.cubic_to(a.x, a.y, b.x, b.y, to.x, to.y),
                PathSegment::QuadTo(by, to) => {
                    // PDF has only cubic curves.
                    let [a, b] = [at, [to.x, to.y]]
                        .map(|[x, y]| [(x + 2.0 * by.x) / 3.0, (y + 2.0 * by.y) / 3.0]);
                    content.cubic_to(a[0], a[1], b[0], b[1], to.x, to.y)
                }
                PathSegment::Close => content.close_path(),
            };
            if let PathSegment::MoveTo(to)
            | PathSegment::LineTo(to)
            | PathSegment::QuadTo(_, to)
            | PathSegment::CubicTo(.., to) = segment
            {
                at = [to.x, to.y];
            }
        }
        match (path.fill().map(|fill| fill.rule()), path.stroke().is_some()) {
            (Some(FillRule::EvenOdd), true) => content.fill_even_odd_and_stroke(),
            (Some(FillRule::EvenOdd), false) => content.fill_even_odd(),
            (Some(FillRule::NonZero), true) => content.fill_nonzero_and_stroke(),
            (Some(FillRule::NonZero), false) => content.fill_nonzero(),
            (None, _) => content.stroke(),
        };
    }
}

/// Plots use only plain colours.
fn colour(paint: &Paint) -> [f32; 3] {
    let Paint::Color(colour) = paint else { return [0.0; 3] };
    [colour.red, colour.green, colour.blue].map(|channel| f32::from(channel) / 255.0)
}
