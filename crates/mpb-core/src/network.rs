//! A network as a file describes it, before any option is applied.

use crate::geometry::{Geometry, Positions};
use crate::node::{Link, Node, sort_by_cost};
use crate::radio::Cap;
use hashbrown::hash_table::{Entry, HashTable};
use std::hash::{BuildHasher, RandomState};
use std::sync::Arc;

/// What powers and costs are measured in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum PowerUnit {
    /// The file's own unit of cost, or its unit of length to the power kappa.
    #[default]
    Unnamed,
    /// Milliwatts, from a link budget in dB.
    Milliwatt,
}

/// Why a network cannot be made. Places count from 0 in the list that was given, so that a
/// reader can turn them into lines.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum NetworkError {
    /// The fault is in the network as a whole.
    #[error("{0}")]
    Whole(String),
    /// The fault is in one node.
    #[error("{cause}")]
    #[non_exhaustive]
    Node {
        /// The node's place.
        place: usize,
        /// What is wrong with it.
        cause: String,
    },
    /// The fault is in one link.
    #[error("{cause}")]
    #[non_exhaustive]
    Link {
        /// The link's place.
        place: usize,
        /// What is wrong with it.
        cause: String,
    },
}

/// Each node's links, twice: for walking outwards and for looking one up.
#[derive(Debug)]
pub(crate) struct LinkTable {
    pub(crate) by_cost: Vec<Vec<Link>>,
    by_receiver: Vec<Vec<Link>>,
}

impl LinkTable {
    pub(crate) fn cost(&self, from: Node, to: Node) -> f64 {
        let links = &self.by_receiver[from];
        links.binary_search_by_key(&to, |link| link.to).map_or(f64::INFINITY, |at| links[at].cost)
    }
}

#[derive(Debug)]
pub(crate) enum Medium {
    Space(Box<Geometry>),
    Links(LinkTable),
}

/// Named nodes with either positions or link costs. Clones share their data.
#[derive(Clone, Debug)]
pub struct Network {
    ids: Arc<Vec<String>>,
    by_id: Arc<IdIndex>,
    pub(crate) medium: Arc<Medium>,
    source: Node,
    caps: Option<Arc<[Option<Cap>]>>,
    unit: PowerUnit,
}

impl Network {
    /// The most nodes that a network may have.
    pub const MAX_NODES: usize = 10_000_000;

    /// A network whose costs come from distances.
    pub fn from_positions(ids: Vec<String>, positions: Positions) -> Result<Self, NetworkError> {
        let by_id = index_ids(&ids)?;
        let rows: Vec<&[f64]> = match &positions {
            Positions::Planar(at) | Positions::Geographic(at) => {
                at.iter().map(|p| &p[..]).collect()
            }
            Positions::Spatial(at) => at.iter().map(|p| &p[..]).collect(),
        };
        one_for_each(&ids, rows.len(), "positions")?;
        let geographic = matches!(positions, Positions::Geographic(_));
        for (place, row) in rows.into_iter().enumerate() {
            let fault = if row.iter().any(|value| !value.is_finite()) {
                "a coordinate that is not a finite number".to_owned()
            } else if geographic && row[1].abs() > 90.0 {
                format!("latitude {}, outside -90 to 90", row[1])
            } else if geographic && row[0].abs() > 360.0 {
                format!("longitude {}, outside -360 to 360", row[0])
            } else {
                continue;
            };
            return Err(NetworkError::Node {
                place,
                cause: format!("node {:?} has {fault}", ids[place]),
            });
        }
        Ok(Self::assemble(ids, by_id, Medium::Space(Box::new(Geometry::new(positions)))))
    }

    /// A network of directed `(from, to, cost)` links. A link that is not listed, or costs
    /// infinity, does not exist. A link from a node to itself means nothing, and a link may be
    /// repeated only with the same cost.
    pub fn from_links(
        ids: Vec<String>,
        links: impl IntoIterator<Item = (Node, Node, f64)>,
    ) -> Result<Self, NetworkError> {
        let by_id = index_ids(&ids)?;
        let mut placed = vec![Vec::new(); ids.len()];
        let fault = |place, from: usize, to: Node, cause: String| NetworkError::Link {
            place,
            cause: format!("the link from {:?} to {:?} {cause}", ids[from], ids[to]),
        };
        for (place, (from, to, cost)) in links.into_iter().enumerate() {
            if from.max(to).index() >= ids.len() {
                let cause = "a link ends at a node that is not in the network".to_owned();
                return Err(NetworkError::Link { place, cause });
            }
            if cost.is_nan() || cost < 0.0 {
                return Err(fault(
                    place,
                    from.index(),
                    to,
                    format!("costs {cost}; a cost must be 0 or more"),
                ));
            }
            if cost.is_finite() && cost > f64::MAX / 4.0 / ids.len() as f64 {
                return Err(fault(
                    place,
                    from.index(),
                    to,
                    format!("costs {cost:e}, too much to add up"),
                ));
            }
            if cost > 0.0 && cost < 1e-200 {
                return Err(fault(
                    place,
                    from.index(),
                    to,
                    format!("costs {cost:e}, too little to tell from 0"),
                ));
            }
            if from != to {
                // `abs` turns -0 into 0.
                placed[from].push((Link { to, cost: cost.abs() }, place));
            }
        }
        let mut by_receiver = Vec::with_capacity(ids.len());
        for (from, mut row) in placed.into_iter().enumerate() {
            row.sort_by_key(|(link, _)| link.to);
            row.dedup_by_key(|(link, _)| *link);
            if let Some([(first, _), (second, place)]) =
                row.windows(2).find(|w| w[0].0.to == w[1].0.to)
            {
                let cause =
                    format!("is given twice, with costs {} and {}", first.cost, second.cost);
                return Err(fault(*place, from, first.to, cause));
            }
            by_receiver.push(
                row.into_iter()
                    .map(|(link, _)| link)
                    .filter(|link| link.cost.is_finite())
                    .collect(),
            );
        }
        let mut by_cost: Vec<Vec<Link>> = by_receiver.clone();
        by_cost.iter_mut().for_each(|row| sort_by_cost(row));
        Ok(Self::assemble(ids, by_id, Medium::Links(LinkTable { by_cost, by_receiver })))
    }

    fn assemble(ids: Vec<String>, by_id: IdIndex, medium: Medium) -> Self {
        Self {
            ids: ids.into(),
            by_id: Arc::new(by_id),
            medium: Arc::new(medium),
            source: Node::new(0),
            caps: None,
            unit: PowerUnit::Unnamed,
        }
    }

    /// Names the node that is the source unless the options say otherwise. It starts as the first.
    pub fn with_source(self, source: Node) -> Result<Self, NetworkError> {
        if source.index() >= self.node_count() {
            return Err(NetworkError::Whole("the source is not in the network".to_owned()));
        }
        Ok(Self { source, ..self })
    }

    /// Gives each node its own cap, or none.
    pub fn with_caps(self, caps: Vec<Option<Cap>>) -> Result<Self, NetworkError> {
        one_for_each(&self.ids, caps.len(), "caps")?;
        for (place, cap) in caps.iter().enumerate() {
            if let Some(fault) = cap.and_then(|cap| cap.fault(&self)) {
                return Err(NetworkError::Node {
                    place,
                    cause: format!("node {:?}: {fault}", self.ids[place]),
                });
            }
        }
        Ok(Self { caps: Some(caps.into()), ..self })
    }

    /// Says what the costs are measured in.
    pub fn with_unit(self, unit: PowerUnit) -> Self {
        Self { unit, ..self }
    }

    /// How many nodes there are: at least one.
    #[inline]
    pub fn node_count(&self) -> usize {
        self.ids.len()
    }

    /// The node's name in the file.
    pub fn id(&self, node: Node) -> &str {
        &self.ids[node]
    }

    /// The node with this name.
    pub fn find(&self, id: &str) -> Option<Node> {
        let IdIndex { hasher, nodes } = &*self.by_id;
        nodes.find(hasher.hash_one(id), |&node| self.id(node) == id).copied()
    }

    /// The source unless the options name another.
    pub fn default_source(&self) -> Node {
        self.source
    }

    /// The node's own cap.
    pub fn cap(&self, node: Node) -> Option<Cap> {
        self.caps.as_ref().and_then(|caps| caps[node])
    }

    /// What powers are measured in.
    pub fn unit(&self) -> PowerUnit {
        self.unit
    }

    /// How far apart two nodes are, unless the network has only link costs.
    pub fn distance(&self, a: Node, b: Node) -> Option<f64> {
        match &*self.medium {
            Medium::Space(geometry) => Some(geometry.squared_distance(a.index(), b.index()).sqrt()),
            Medium::Links(_) => None,
        }
    }

    /// Where the nodes are, unless the network has only link costs.
    pub fn positions(&self) -> Option<&Positions> {
        match &*self.medium {
            Medium::Space(geometry) => Some(&geometry.positions),
            Medium::Links(_) => None,
        }
    }
}

/// The nodes by the hashes of their ids, which are not stored twice.
#[derive(Debug)]
struct IdIndex {
    hasher: RandomState,
    nodes: HashTable<Node>,
}

fn index_ids(ids: &[String]) -> Result<IdIndex, NetworkError> {
    check_node_count(ids.len())?;
    let (hasher, mut nodes) = (RandomState::new(), HashTable::with_capacity(ids.len()));
    for (place, id) in ids.iter().enumerate() {
        let rehash = |&node: &Node| hasher.hash_one(&ids[node]);
        let Entry::Vacant(entry) =
            nodes.entry(hasher.hash_one(id), |&node| ids[node] == *id, rehash)
        else {
            return Err(NetworkError::Node {
                place,
                cause: format!("the id {id:?} is used twice"),
            });
        };
        entry.insert(Node::new(place));
    }
    Ok(IdIndex { hasher, nodes })
}

pub(crate) fn check_node_count(count: usize) -> Result<(), NetworkError> {
    if (1..=Network::MAX_NODES).contains(&count) {
        return Ok(());
    }
    Err(NetworkError::Whole(format!(
        "a network has 1 to {} nodes, not {count}",
        Network::MAX_NODES
    )))
}

fn one_for_each(ids: &[String], count: usize, what: &str) -> Result<(), NetworkError> {
    if count == ids.len() {
        return Ok(());
    }
    Err(NetworkError::Whole(format!("there are {} ids but {count} {what}", ids.len())))
}
