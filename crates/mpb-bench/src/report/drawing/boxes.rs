//! A chart of boxes, one below the other.

use super::{Chart, Drawn, FONT, GRID, PLOT_SIZE, Page, Plot, Scale, Series, colour};
use plotters::prelude::*;

/// As a share of the distance between two boxes.
const HALF_HEIGHT: f64 = 0.3;

impl Chart {
    pub(super) fn draw_boxes(&self, page: Page, has_title: bool) -> Drawn {
        page.fill(&WHITE)?;
        let room_for_labels = page.dim_in_pixel().0 - PLOT_SIZE.0;
        let mut frame = self.frame(&page, has_title);
        let mut chart = frame
            .y_label_area_size(room_for_labels)
            .build_cartesian_2d(self.horizontal_scale(), Scale::rows(self.series.len()))?;
        chart
            .configure_mesh()
            .disable_y_mesh()
            .bold_line_style(GRID)
            .label_style((FONT, 20))
            .x_desc(self.x_label)
            .y_label_formatter(&|height| self.series[height.abs() as usize].label.clone())
            .draw()?;
        for (place, series) in self.series.iter().enumerate() {
            draw_box(chart.plotting_area(), series, place)?;
        }
        page.present()
    }
}

fn draw_box(plot: &Plot, series: &Series, place: usize) -> Drawn {
    let [low, lower, median, upper, high, outliers @ ..] = &series.points[..] else {
        return Ok(());
    };
    let middle = median.y;
    let line = colour(place).stroke_width(2);
    let upright = |x: f64, half_height: f64| [(x, middle - half_height), (x, middle + half_height)];
    let corners = [(lower.x, middle + HALF_HEIGHT), (upper.x, middle - HALF_HEIGHT)];
    plot.draw(&Rectangle::new(corners, line))?;
    plot.draw(&PathElement::new(upright(median.x, HALF_HEIGHT), colour(place).stroke_width(4)))?;
    for (edge, end) in [(lower, low), (upper, high)] {
        plot.draw(&PathElement::new([(edge.x, middle), (end.x, middle)], line))?;
        plot.draw(&PathElement::new(upright(end.x, HALF_HEIGHT / 2.0), line))?;
    }
    for outlier in outliers {
        plot.draw(&Circle::new((outlier.x, middle), 3, colour(place)))?;
    }
    Ok(())
}
