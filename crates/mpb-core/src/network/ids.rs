//! Finding nodes by their ids.

use crate::Node;
use hashbrown::hash_table::{Entry, HashTable};
use std::borrow::Cow;
use std::hash::{BuildHasher, RandomState};
use unicode_normalization::UnicodeNormalization;

/// The form in which ids are compared: Unicode's NFC, so that é is one id whether it is stored as
/// one character or two.
pub fn canonical_id(id: &str) -> Cow<'_, str> {
    if id.is_ascii() { id.into() } else { id.nfc().collect::<String>().into() }
}

/// The nodes by the hashes of their ids, which are not stored twice.
#[derive(Debug)]
pub(crate) struct IdIndex {
    hasher: RandomState,
    nodes: HashTable<Node>,
}

impl IdIndex {
    /// Fails with the place of the first id that repeats another.
    pub(crate) fn new(ids: &[String]) -> Result<Self, usize> {
        let (hasher, mut nodes) = (RandomState::new(), HashTable::with_capacity(ids.len()));
        for (place, id) in ids.iter().map(|id| canonical_id(id)).enumerate() {
            let rehash = |&node: &Node| hasher.hash_one(canonical_id(&ids[node]));
            match nodes.entry(hasher.hash_one(&id), |&node| canonical_id(&ids[node]) == id, rehash)
            {
                Entry::Vacant(entry) => drop(entry.insert(Node::new(place))),
                Entry::Occupied(_) => return Err(place),
            }
        }
        Ok(Self { hasher, nodes })
    }

    pub(crate) fn find(&self, ids: &[String], id: &str) -> Option<Node> {
        let id = canonical_id(id);
        self.nodes.find(self.hasher.hash_one(&id), |&node| canonical_id(&ids[node]) == id).copied()
    }
}
