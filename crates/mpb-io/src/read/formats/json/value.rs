//! JSON values that borrow their text and keep their keys' order, within the limits on input.
//!
//! `serde_json::Value` does neither, and takes several times the memory.

use crate::error::Fault;
use crate::limits::{MAX_DEPTH, MAX_VALUES};
use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};
use std::borrow::Cow;
use std::cell::Cell;
use std::fmt;

pub(in crate::read::formats) enum Json<'t> {
    /// A string, number or boolean as the text of a cell. Null is empty.
    Scalar(Cow<'t, str>),
    Array(Vec<Json<'t>>),
    Object(Vec<(Cow<'t, str>, Json<'t>)>),
}

impl<'t> Json<'t> {
    /// The one value in `text`, or an array of them if there are several, as in JSON Lines.
    pub(in crate::read::formats) fn parse(text: &'t str) -> Result<Self, Fault> {
        let count = Cell::new(0);
        let mut parser = serde_json::Deserializer::from_str(text);
        let mut values = Vec::new();
        while values.is_empty() || parser.end().is_err() {
            values.push(
                Reader { count: &count, depth: 0 }
                    .deserialize(&mut parser)
                    .map_err(|error| Fault::from_json(&error, "bad JSON"))?,
            );
        }
        Ok(if values.len() == 1 { values.remove(0) } else { Self::Array(values) })
    }

    /// The member called `key`, in any case.
    pub(in crate::read::formats) fn get(&self, key: &str) -> Option<&Self> {
        self.members()
            .iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(key))
            .map(|(_, value)| value)
    }

    /// The items of an array, or the members of an object with their keys.
    pub(super) fn entries(&self) -> impl Iterator<Item = (Option<&str>, &Self)> {
        let members = self.members().iter().map(|(key, value)| (Some(&**key), value));
        self.items().iter().map(|item| (None, item)).chain(members)
    }

    pub(in crate::read::formats) fn members(&self) -> &[(Cow<'t, str>, Self)] {
        if let Self::Object(members) = self { members } else { &[] }
    }

    pub(in crate::read::formats) fn items(&self) -> &[Self] {
        if let Self::Array(items) = self { items } else { &[] }
    }

    pub(in crate::read::formats) fn text(&self) -> Option<&str> {
        if let Self::Scalar(text) = self { Some(text) } else { None }
    }

    /// It as an id, which may be a tuple such as NetworkX gives the nodes of a grid.
    pub(in crate::read::formats) fn id(&self) -> Option<Cow<'_, str>> {
        if let Some(text) = self.text() {
            return Some(text.into());
        }
        let parts: Vec<&str> = self.items().iter().map(Self::text).collect::<Option<_>>()?;
        (!parts.is_empty()).then(|| format!("({})", parts.join(", ")).into())
    }

    pub(in crate::read::formats) fn text_of(&self, key: &str) -> Option<&str> {
        self.get(key)?.text()
    }
}

#[derive(Clone, Copy)]
struct Reader<'c> {
    count: &'c Cell<usize>,
    depth: usize,
}

impl<'t> DeserializeSeed<'t> for Reader<'_> {
    type Value = Json<'t>;

    fn deserialize<D: Deserializer<'t>>(self, parser: D) -> Result<Json<'t>, D::Error> {
        self.count.set(self.count.get() + 1);
        if self.count.get() > MAX_VALUES {
            return Err(de::Error::custom(format!("past the limit of {MAX_VALUES} values")));
        }
        if self.depth > MAX_DEPTH {
            return Err(de::Error::custom(format!("nested past the limit of {MAX_DEPTH} levels")));
        }
        parser.deserialize_any(Self { depth: self.depth + 1, ..self })
    }
}

impl<'t> Visitor<'t> for Reader<'_> {
    type Value = Json<'t>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a JSON value")
    }

    fn visit_unit<E>(self) -> Result<Json<'t>, E> {
        Ok(Json::Scalar("".into()))
    }

    fn visit_bool<E>(self, value: bool) -> Result<Json<'t>, E> {
        Ok(Json::Scalar(if value { "true" } else { "false" }.into()))
    }

    fn visit_i64<E>(self, value: i64) -> Result<Json<'t>, E> {
        Ok(Json::Scalar(value.to_string().into()))
    }

    fn visit_u64<E>(self, value: u64) -> Result<Json<'t>, E> {
        Ok(Json::Scalar(value.to_string().into()))
    }

    fn visit_f64<E>(self, value: f64) -> Result<Json<'t>, E> {
        // `Debug` keeps 1e300 short; a whole id such as 7.0 must still match 7.
        let text = format!("{value:?}");
        Ok(Json::Scalar(text.strip_suffix(".0").map(str::to_owned).unwrap_or(text).into()))
    }

    fn visit_borrowed_str<E>(self, text: &'t str) -> Result<Json<'t>, E> {
        Ok(Json::Scalar(text.trim().into()))
    }

    fn visit_str<E>(self, text: &str) -> Result<Json<'t>, E> {
        Ok(Json::Scalar(text.trim().to_owned().into()))
    }

    fn visit_seq<A: SeqAccess<'t>>(self, mut access: A) -> Result<Json<'t>, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = access.next_element_seed(self)? {
            items.push(item);
        }
        Ok(Json::Array(items))
    }

    fn visit_map<A: MapAccess<'t>>(self, mut access: A) -> Result<Json<'t>, A::Error> {
        let mut members = Vec::new();
        while let Some((Json::Scalar(key), value)) = access.next_entry_seed(self, self)? {
            members.push((key, value));
        }
        Ok(Json::Object(members))
    }
}
