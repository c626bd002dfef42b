//! Finding nodes by their ids.

use crate::Node;
use hashbrown::hash_table::{Entry, HashTable};
use std::borrow::Cow;
use std::hash::{BuildHasher, RandomState};
use unicode_normalization::UnicodeNormalization;

/// The form in which ids are compared: Unicode's NFC, so that é is one id whether it is stored as
/// one character or two.
#[doc(hidden)]
pub fn canonical_id(id: &str) -> Cow<'_, str> {
    if id.is_ascii() { id.into() } else { id.nfc().collect::<String>().into() }
}

/// The first ids in quotes, and a count of the rest.
pub(crate) fn list_ids(ids: &[String]) -> String {
    const SHOWN: usize = 20;
    let shown: Vec<String> = ids.iter().take(SHOWN).map(|id| format!("{id:?}")).collect();
    let shown = shown.join(", ");
    if ids.len() > SHOWN { format!("{shown} and {} more", ids.len() - SHOWN) } else { shown }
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
        let hasher = RandomState::new();
        let mut nodes = HashTable::with_capacity(ids.len());
        for (place, id) in ids.iter().enumerate() {
            let id = canonical_id(id);
            let has_id = |&node: &Node| canonical_id(&ids[node]) == id;
            let rehash = |&node: &Node| hasher.hash_one(canonical_id(&ids[node]));
            let Entry::Vacant(entry) = nodes.entry(hasher.hash_one(&id), has_id, rehash) else {
                return Err(place);
            };
            entry.insert(Node::new(place));
        }
        Ok(Self { hasher, nodes })
    }

    pub(crate) fn find(&self, ids: &[String], id: &str) -> Option<Node> {
        let id = canonical_id(id);
        self.nodes.find(self.hasher.hash_one(&id), |&node| canonical_id(&ids[node]) == id).copied()
    }
}

/// `node "a"`, or `2 nodes: "a", "b"`.
pub(crate) fn name_some(ids: &[String]) -> String {
    match ids.len() {
        1 => format!("node {}", list_ids(ids)),
        count => format!("{count} nodes: {}", list_ids(ids)),
    }
}
