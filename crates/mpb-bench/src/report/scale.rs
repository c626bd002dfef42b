//! The range and the ticks of a chart's axis.

use super::chart::Axis;
use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};
use plotters::coord::types::RangedCoordf64;
use std::ops::Range;

/// The share of an axis that is left free at each end. Sizes get more, for their error bars.
const ROOM: f64 = 0.04;
const ROOM_OF_SIZES: f64 = 0.08;
/// Sizes whose ends are further apart than this ratio are spaced by their logarithms.
const WIDE_RATIO: f64 = 12.0;
/// Two ticks are at least this share of the axis apart, so that their labels have room.
const LEAST_SPACING: f64 = 0.07;
const ROUND_TICKS: usize = 8;

#[derive(Clone)]
pub(super) struct Scale {
    /// Of the logarithms, if it is logarithmic.
    range: Range<f64>,
    is_logarithmic: bool,
    ticks: Vec<f64>,
}

impl Scale {
    /// For at least one of `values`.
    pub(super) fn across(axis: Axis, mut values: Vec<f64>) -> Self {
        values.sort_by(f64::total_cmp);
        values.dedup();
        let low = values[0];
        let high = values[values.len() - 1];
        match axis {
            Axis::Linear => Self::round(padded(low, high, ROOM)),
            Axis::Logarithmic => {
                let first = low.log10().floor();
                let last = high.log10().ceil().max(first + 1.0);
                let ticks = (first as i32..=last as i32).map(|power| 10_f64.powi(power));
                Self::with_ticks(first..last, true, ticks)
            }
            Axis::Sizes if high > WIDE_RATIO * low => {
                Self::with_ticks(padded(low.log10(), high.log10(), ROOM_OF_SIZES), true, values)
            }
            Axis::Sizes => Self::with_ticks(padded(low, high, ROOM_OF_SIZES), false, values),
        }
    }

    /// From 0, or from `low` if that is less.
    pub(super) fn upwards(low: f64, high: f64) -> Self {
        let mut scale = Self::round(padded(low.min(0.0), high.max(0.0), ROOM));
        if low >= 0.0 {
            scale.range.start = -ROOM / 2.0 * scale.range.end;
            scale.ticks.retain(|&tick| tick >= 0.0);
        }
        scale
    }

    /// With a tick at 0, -1 and so on, for each of so many rows.
    pub(super) fn rows(count: usize) -> Self {
        let ticks = (0..count).map(|row| -(row as f64)).collect();
        Self { range: 0.4 - count as f64..0.6, is_logarithmic: false, ticks }
    }

    fn round(range: Range<f64>) -> Self {
        let ticks = RangedCoordf64::from(range.clone()).key_points(ROUND_TICKS);
        Self { range, is_logarithmic: false, ticks }
    }

    fn with_ticks(
        range: Range<f64>,
        is_logarithmic: bool,
        wanted: impl IntoIterator<Item = f64>,
    ) -> Self {
        let mut scale = Self { range, is_logarithmic, ticks: Vec::new() };
        for tick in wanted {
            let is_clear = |&last: &f64| scale.share(tick) - scale.share(last) >= LEAST_SPACING;
            if scale.ticks.last().is_none_or(is_clear) {
                scale.ticks.push(tick);
            }
        }
        scale
    }

    /// How far along the axis `value` is, from 0 to 1.
    fn share(&self, value: f64) -> f64 {
        let place = if self.is_logarithmic { value.log10() } else { value };
        (place - self.range.start) / (self.range.end - self.range.start)
    }

    /// The value that is this `share` of the way along the axis.
    fn value(&self, share: f64) -> f64 {
        let place = self.range.start + share * (self.range.end - self.range.start);
        if self.is_logarithmic { 10_f64.powf(place) } else { place }
    }
}

/// A range from `low` to `high` with some `room`, even if they are the same.
fn padded(low: f64, high: f64, room: f64) -> Range<f64> {
    let room = if high - low > 1e-6 { room * (high - low) } else { 1.0 };
    low - room..high + room
}

impl Ranged for Scale {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (first, last): (i32, i32)) -> i32 {
        first + (self.share(*value) * f64::from(last - first)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() { Vec::new() } else { self.ticks.clone() }
    }

    fn range(&self) -> Range<f64> {
        self.value(0.0)..self.value(1.0)
    }
}

impl ValueFormatter<f64> for Scale {
    fn format(value: &f64) -> String {
        if *value > 0.0 && *value < 5e-4 {
            return format!("{:e}", (value * 1e12).round() / 1e12);
        }
        ((value * 1e9).round() / 1e9 + 0.0).to_string()
    }
}
