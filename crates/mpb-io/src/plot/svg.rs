//! The few SVG elements that a plot needs.

use super::scene::Point;
use crate::wording::printable;
use std::f64::consts::PI;
use std::fmt::{self, Write};

/// Marks share a path to keep the file small, but renderers slow down on a very long one.
const MARKS_PER_PATH: usize = 100;

pub(super) enum Anchor {
    Start,
    End,
}

pub(super) struct Svg(String);

/// A point to a tenth of a pixel. Whole numbers format several times faster than floats.
struct Pair(Point);

impl fmt::Display for Pair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (value, end) in self.0.into_iter().zip([" ", ""]) {
            let sign = if value < 0.0 { "-" } else { "" };
            let tenths = (value.abs() * 10.0).round() as u32;
            write!(f, "{sign}{}.{}{end}", tenths / 10, tenths % 10)?;
        }
        Ok(())
    }
}

impl Svg {
    pub(super) fn new(width: f64, height: f64) -> Self {
        let mut svg = Self(format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"DejaVu Sans, Verdana, sans-serif\">\n"
        ));
        svg.blank([0.0, 0.0], [width, height]);
        svg
    }

    pub(super) fn finish(self) -> String {
        self.0 + "</svg>\n"
    }

    fn put(&mut self, text: fmt::Arguments) {
        self.0.write_fmt(text).expect("a string takes any text");
    }

    /// Paints a rectangle white.
    pub(super) fn blank(&mut self, [x, y]: Point, [width, height]: Point) {
        self.put(format_args!(
            "<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n"
        ));
    }

    /// Opens a group of translucent circles and polygons.
    pub(super) fn begin_shapes(&mut self, colour: &str, width: f64) {
        self.put(format_args!(
            "<g fill=\"{colour}\" fill-opacity=\"0.11\" fill-rule=\"evenodd\" stroke=\"{colour}\" \
             stroke-opacity=\"0.6\" stroke-width=\"{width:.2}\">\n"
        ));
    }

    pub(super) fn end_group(&mut self) {
        self.0 += "</g>\n";
    }

    pub(super) fn circle(&mut self, [x, y]: Point, radius: f64) {
        self.put(format_args!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius:.1}\"/>\n"));
    }

    pub(super) fn polygons(&mut self, outlines: &[Vec<Point>]) {
        self.0 += "<path d=\"";
        for outline in outlines {
            for (at, &point) in outline.iter().enumerate() {
                self.put(format_args!("{}{}", if at == 0 { 'M' } else { 'L' }, Pair(point)));
            }
            self.0 += "Z";
        }
        self.0 += "\"/>\n";
    }

    pub(super) fn star(&mut self, [x, y]: Point, colour: &str) {
        let corner = |step: u8| {
            let radius = if step.is_multiple_of(2) { 12.0 } else { 5.2 };
            let (sin, cos) = (f64::from(step) * PI / 5.0).sin_cos();
            [x + radius * sin, y - radius * cos]
        };
        self.put(format_args!("<g fill=\"{colour}\" stroke=\"#fff\">\n"));
        self.polygons(&[(0..10).map(corner).collect()]);
        self.end_group();
    }

    pub(super) fn lines(
        &mut self,
        lines: impl Iterator<Item = [Point; 2]>,
        colour: &str,
        width: f64,
        opacity: f64,
    ) {
        self.put(format_args!(
            "<g fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width:.2}\" \
             stroke-opacity=\"{opacity}\">\n"
        ));
        self.paths(&lines.collect::<Vec<_>>(), |svg, &[from, to]| {
            svg.put(format_args!("M{}L{}", Pair(from), Pair(to)))
        });
    }

    /// Each dot is the cap of a line of no length. Tiny ones are square, which draws faster.
    pub(super) fn dots(&mut self, centres: &[Point], colour: &str, radius: f64) {
        let (cap, width) =
            if radius < 1.0 { ("square", 1.8 * radius) } else { ("round", 2.0 * radius) };
        self.put(format_args!(
            "<g fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width:.2}\" \
             stroke-linecap=\"{cap}\">\n"
        ));
        // Dots that share a path are near in height, so that a renderer scans few rows for it.
        let mut centres = centres.to_vec();
        centres.sort_unstable_by(|a, b| a[1].total_cmp(&b[1]));
        self.paths(&centres, |svg, &centre| svg.put(format_args!("M{}h.01", Pair(centre))));
    }

    /// Fills the open group with `marks`, and closes it.
    fn paths<Mark>(&mut self, marks: &[Mark], draw: impl Fn(&mut Self, &Mark)) {
        for chunk in marks.chunks(MARKS_PER_PATH) {
            self.0 += "<path d=\"";
            for mark in chunk {
                draw(self, mark);
            }
            self.0 += "\"/>\n";
        }
        self.end_group();
    }

    pub(super) fn text(
        &mut self,
        [x, y]: Point,
        text: &str,
        size: f64,
        anchor: Anchor,
        colour: &str,
    ) {
        let text = printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        let anchor = match anchor {
            Anchor::Start => "start",
            Anchor::End => "end",
        };
        self.put(format_args!(
            "<text x=\"{x:.1}\" y=\"{y:.1}\" font-size=\"{size}\" text-anchor=\"{anchor}\" \
             fill=\"{colour}\">{text}</text>\n"
        ));
    }
}
