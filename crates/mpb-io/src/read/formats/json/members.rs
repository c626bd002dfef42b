//! JSON objects as records.

use super::value::Json;
use crate::error::Fault;
use crate::read::table::records::{GEOJSON_AXES, Records};
use std::borrow::Cow;

/// Keys whose array of numbers is x, y and perhaps z.
const POINT_KEYS: [&str; 6] = ["position", "pos", "coordinates", "coords", "xy", "xyz"];
/// Keys whose array is an id.
const ID_KEYS: [&str; 5] = ["id", "source", "target", "from", "to"];

impl<'j> Records<'j> {
    /// Adds the members of `object`; those of a nested one are named as in `position.x`.
    pub(in crate::read::formats) fn add_members(
        &mut self,
        object: &'j Json,
        prefix: &str,
    ) -> Result<(), Fault> {
        for (key, value) in object.members() {
            let name = || {
                if prefix.is_empty() { Cow::from(&**key) } else { format!("{prefix}.{key}").into() }
            };
            match value {
                Json::Scalar(text) => self.add(name(), &**text)?,
                Json::Object(_) if value.text_of("type") == Some("Point") => {
                    match value.get("coordinates") {
                        Some(point) => self.add_axes(GEOJSON_AXES, point)?,
                        None => self.add_members(value, &name())?,
                    }
                }
                // A longer path names no column, and would be copied for every value under it.
                Json::Object(_) if prefix.len() + key.len() < 200 => {
                    self.add_members(value, &name())?
                }
                Json::Array(_) if POINT_KEYS.contains(&key.to_lowercase().as_str()) => {
                    self.add_point(value)?
                }
                Json::Array(_) if prefix.is_empty() && ID_KEYS.contains(&&**key) => {
                    self.add(name(), value.id().unwrap_or_default())?
                }
                _ => {}
            }
        }
        Ok(())
    }

    pub(in crate::read::formats) fn add_point(&mut self, point: &'j Json) -> Result<(), Fault> {
        self.add_axes(["x", "y", "z"], point)
    }

    fn add_axes(&mut self, axes: [&'static str; 3], point: &'j Json) -> Result<(), Fault> {
        if point.items().len() > 3 {
            return Err(self.place().fault("a position must have two or three numbers"));
        }
        for (axis, value) in axes.into_iter().zip(point.items()) {
            self.add(axis.into(), value.text().unwrap_or(""))?;
        }
        Ok(())
    }
}
