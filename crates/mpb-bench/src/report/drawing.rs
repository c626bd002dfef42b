//! A chart as SVG.

mod boxes;

use super::chart::{Chart, Line, Point, Series};
use super::scale::Scale;
use plotters::coord::Shift;
use plotters::prelude::*;
use std::io;

type Page<'s> = DrawingArea<SVGBackend<'s>, Shift>;
type Plot<'s> = DrawingArea<SVGBackend<'s>, Cartesian2d<Scale, Scale>>;
type Drawn = Result<(), DrawingAreaErrorKind<io::Error>>;

const PLOT_SIZE: (u32, u32) = (660, 520);
/// The legend is as wide as its marker and its longest label, up to this many letters.
const LONGEST_LABEL: usize = 60;
const LETTER_WIDTH: usize = 9;
/// Half the widths of the caps of error bars, in pixels. They differ, as bars may lie on each other.
const CAPS: [i32; 4] = [3, 9, 6, 12];
/// A line of steps has about this many markers.
const MARKERS_ON_STEPS: usize = 5;
/// Not translucent, which a PDF would lose.
const GRID: RGBColor = RGBColor(228, 228, 228);
const FONT: &str = "sans-serif";
/// Okabe and Ito's colours, which most colour-blind readers can tell apart, without the yellow.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
];
/// Outlines of markers, in pixels: a square, a triangle and a diamond.
const MARKERS: [&[(i32, i32)]; 3] = [
    &[(-4, -4), (4, -4), (4, 4), (-4, 4)],
    &[(0, -6), (6, 4), (-6, 4)],
    &[(0, -6), (5, 0), (0, 6), (-5, 0)],
];

impl Chart {
    pub(super) fn svg(&self, has_title: bool) -> io::Result<String> {
        let mut svg = String::new();
        let letters = self.series.iter().map(|series| series.label.chars().count()).max();
        let legend_width = 40 + LETTER_WIDTH * letters.unwrap_or(0).min(LONGEST_LABEL);
        let rows = self.series.len() as u32;
        let height =
            if self.has_boxes() { 140 + 44 * rows } else { PLOT_SIZE.1.max(80 + 22 * rows) };
        let size = (PLOT_SIZE.0 + legend_width as u32, height);
        let page = SVGBackend::with_string(&mut svg, size).into_drawing_area();
        let draw = if self.has_boxes() { Self::draw_boxes } else { Self::draw_lines };
        draw(self, page, has_title).map_err(io::Error::other)?;
        Ok(svg)
    }

    /// With the room that every chart has around it, and perhaps its title.
    fn frame<'p, 's>(
        &self,
        page: &'p Page<'s>,
        has_title: bool,
    ) -> ChartBuilder<'p, 'static, SVGBackend<'s>> {
        let mut frame = ChartBuilder::on(page);
        if has_title {
            frame.caption(&self.title, (FONT, if self.title.len() > 50 { 18 } else { 24 }));
        }
        frame.margin(16).margin_right(24).x_label_area_size(50);
        frame
    }

    fn horizontal_scale(&self) -> Scale {
        Scale::across(self.x_axis, self.points().map(|point| point.x).collect())
    }

    fn draw_lines(&self, page: Page, has_title: bool) -> Drawn {
        page.fill(&WHITE)?;
        let (left, legend) = page.split_horizontally(PLOT_SIZE.0);
        let bars = || self.points().map(Point::bar);
        let lowest = bars().map(|[low, _]| low).fold(f64::MAX, f64::min);
        let highest = bars().map(|[_, high]| high).fold(f64::MIN, f64::max);
        let mut frame = self.frame(&left, has_title);
        let mut chart = frame
            .y_label_area_size(64)
            .build_cartesian_2d(self.horizontal_scale(), Scale::upwards(lowest, highest))?;
        chart
            .configure_mesh()
            .bold_line_style(GRID)
            .label_style((FONT, 20))
            .x_desc(self.x_label)
            .y_desc(&self.y_label)
            .draw()?;

        let mut row = 0;
        for (place, series) in self.series.iter().enumerate() {
            if !series.points.is_empty() {
                draw_line(chart.plotting_area(), series, place)?;
                draw_markers(chart.plotting_area(), series, place)?;
                let label = Text::new(series.label.clone(), (14, -6), (FONT, 19));
                legend.draw(&(EmptyElement::at((10, 60 + 22 * row)) + marker(place) + label))?;
                row += 1;
            }
        }
        page.present()
    }
}

impl Point {
    /// The ends of its error bar, which does not pass below 0 unless the point does.
    fn bar(&self) -> [f64; 2] {
        /// An excess may be this far below 0, in percent, by the tolerance of a proof.
        const NEARLY_ZERO: f64 = -1e-3;
        let low = self.y - self.margin;
        [if self.y > NEARLY_ZERO { low.max(0.0) } else { low }, self.y + self.margin]
    }
}

fn colour(series: usize) -> RGBColor {
    COLOURS[series % COLOURS.len()]
}

fn marker(series: usize) -> Polygon<(i32, i32)> {
    Polygon::new(MARKERS[series % MARKERS.len()], colour(series).filled())
}

fn draw_line(plot: &Plot, series: &Series, place: usize) -> Drawn {
    let points = &series.points;
    if let Line::Trend(intercept, slope) = series.line {
        let line: Vec<_> = points.iter().map(|it| (it.x, intercept + slope * it.x)).collect();
        return plot.draw(&plotters::element::DashedPathElement::new(line, 6, 5, colour(place)));
    }
    let mut line: Vec<(f64, f64)> = Vec::new();
    for point in points {
        if let Some(&(_, y)) = line.last().filter(|_| series.line == Line::Steps) {
            line.push((point.x, y));
        }
        line.push((point.x, point.y));
    }
    plot.draw(&PathElement::new(line, colour(place).stroke_width(2)))
}

fn draw_markers(plot: &Plot, series: &Series, place: usize) -> Drawn {
    let points = &series.points;
    let stride =
        if series.line == Line::Steps { points.len().div_ceil(MARKERS_ON_STEPS) } else { 1 };
    for point in points.iter().step_by(stride) {
        if point.margin > 0.0 {
            plot.draw(&PathElement::new(point.bar().map(|y| (point.x, y)), colour(place)))?;
            let half_width = CAPS[place % CAPS.len()];
            for y in point.bar() {
                let cap = PathElement::new([(-half_width, 0), (half_width, 0)], colour(place));
                plot.draw(&(EmptyElement::at((point.x, y)) + cap))?;
            }
        }
        plot.draw(&(EmptyElement::at((point.x, point.y)) + marker(place)))?;
    }
    Ok(())
}
