//! The data of one plot.
#![cfg_attr(not(feature = "plot"), allow(dead_code, reason = "only the drawing reads a chart"))]

#[derive(Clone, Copy, Debug)]
pub(crate) struct Point {
    pub(crate) x: f64,
    pub(crate) y: f64,
    /// Half the length of the error bar.
    pub(crate) margin: f64,
}

#[derive(Debug)]
pub(crate) struct Series {
    pub(crate) label: String,
    pub(crate) points: Vec<Point>,
    /// The intercept and slope of a dashed line, drawn in place of one through the points.
    pub(crate) trend: Option<(f64, f64)>,
}

#[derive(Debug)]
pub(crate) struct Chart {
    /// The file's name, without its ending.
    pub(crate) name: &'static str,
    pub(crate) title: &'static str,
    pub(crate) x_label: &'static str,
    pub(crate) y_label: &'static str,
    /// Whether each `x` is the logarithm to base 10 of what the axis shows.
    pub(crate) x_is_logarithm: bool,
    pub(crate) series: Vec<Series>,
}
