//! The data of one plot.
#![cfg_attr(not(feature = "plot"), allow(dead_code, reason = "only the drawing reads a chart"))]

use crate::runs_csv::on_one_line;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Point {
    pub(crate) x: f64,
    pub(crate) y: f64,
    /// Half the length of the error bar.
    pub(crate) margin: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct Series {
    pub(super) label: String,
    pub(super) points: Vec<Point>,
    pub(super) line: Line,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Line {
    /// From point to point.
    Straight,
    /// Level from each point to the next, with markers at a few.
    Steps,
    /// Dashed, with this intercept and slope.
    Trend(f64, f64),
    /// The points lie at one height: a whisker's end, the three quartiles, the other whisker's end,
    /// and then any outliers.
    Box,
}

/// How the horizontal axis is scaled and marked.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Axis {
    Linear,
    Logarithmic,
    /// With a tick at each `x` that a point has.
    Sizes,
}

#[derive(Clone, Debug)]
pub(crate) struct Chart {
    /// The file's name, without its ending.
    pub(super) name: String,
    pub(super) title: String,
    pub(super) x_label: &'static str,
    pub(super) x_axis: Axis,
    pub(super) y_label: String,
    pub(super) series: Vec<Series>,
}

impl Point {
    /// One with no error bar.
    pub(crate) fn exact(x: f64, y: f64) -> Self {
        Self { x, y, margin: 0.0 }
    }
}

impl Series {
    /// Leaves out the points that cannot be drawn.
    pub(crate) fn new(label: &str, mut points: Vec<Point>, line: Line) -> Self {
        points.retain(|point| (point.x + point.y + point.margin).is_finite());
        Self { label: on_one_line(label), points, line }
    }
}

impl Chart {
    pub(crate) fn new(name: &str, title: &str, series: Vec<Series>) -> Self {
        Self {
            name: name.to_owned(),
            title: title.to_owned(),
            x_label: "",
            x_axis: Axis::Linear,
            y_label: String::new(),
            series,
        }
    }

    pub(crate) fn across(self, x_label: &'static str, x_axis: Axis) -> Self {
        Self { x_label, x_axis, ..self }
    }

    pub(crate) fn upwards(self, y_label: &str) -> Self {
        Self { y_label: y_label.to_owned(), ..self }
    }

    /// Says in its title and, in characters that are safe there, in its file's name that it is for
    /// one `value` of a `dimension`.
    pub(crate) fn mark(&mut self, dimension: &str, value: &str) {
        self.title += &format!(", {dimension} {}", on_one_line(value));
        let safe = value.replace(|it: char| !it.is_ascii_alphanumeric(), "_");
        self.name += &format!("-{dimension}-{safe}");
    }

    pub(super) fn has_boxes(&self) -> bool {
        self.series.iter().any(|series| series.line == Line::Box)
    }

    pub(super) fn points(&self) -> impl Iterator<Item = &Point> {
        self.series.iter().flat_map(|series| &series.points)
    }
}
