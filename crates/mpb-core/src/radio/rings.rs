//! The distances that each setting serves.
//!
//! With settings, a link's cost depends only on the ring that its length falls in. Looking that up
//! is several times as fast as raising the length to a kappa that is not whole.

use super::path_loss::PathLoss;

/// Rounding moves the edge of a ring by far less than this share of its squared radius.
pub(crate) const EDGE: f64 = 1e-6;

/// The squared distances that surely need this `setting` and no lower one.
#[derive(Clone, Copy, Debug)]
struct Ring {
    inner: f64,
    outer: f64,
    setting: f64,
}

/// From the innermost outwards.
#[derive(Clone, Debug, Default)]
pub(crate) struct Rings(Vec<Ring>);

impl Rings {
    /// For `settings` that rise from silence. The last ring is of those that none of them reaches.
    pub(crate) fn new(path_loss: &PathLoss, settings: &[f64]) -> Self {
        let mut rings = Vec::new();
        for (place, &lower) in settings.iter().enumerate() {
            let setting = settings.get(place + 1).copied().unwrap_or(f64::INFINITY);
            let inner = path_loss.squared_horizon(lower) * (1.0 + EDGE);
            let outer = path_loss.squared_horizon(setting) * (1.0 - EDGE);
            // Up close, every link needs the same power, which a low setting may lack.
            if inner < outer && path_loss.power(outer) <= setting {
                rings.push(Ring { inner, outer, setting });
            }
        }
        Self(rings)
    }

    /// The setting that a link of this length needs, or infinity. None near the edge of a ring.
    #[inline]
    pub(crate) fn setting_at(&self, squared_distance: f64) -> Option<f64> {
        let ring = self.0.get(self.0.partition_point(|ring| ring.outer < squared_distance))?;
        (ring.inner < squared_distance).then_some(ring.setting)
    }
}
