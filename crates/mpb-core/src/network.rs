//! A network as a file describes it, before any option is applied.

pub(crate) mod cap;
pub(crate) mod equipment;
pub(crate) mod error;
pub(crate) mod generate;
pub(crate) mod geometry;
pub(crate) mod ids;
pub(crate) mod kd_tree;
pub(crate) mod length;
pub(crate) mod link_table;
pub(crate) mod node;
mod stretch;

use crate::network::equipment::{Equipment, Inventory};
use crate::network::error::NetworkError;
use crate::network::geometry::{Geometry, Positions};
use crate::network::ids::IdIndex;
use crate::network::length::LengthUnit;
use crate::network::link_table::LinkTable;
use crate::network::node::Node;
use cap::Cap;
use std::collections::HashMap;
use std::sync::Arc;

/// Prices, cost factors and batteries lie here, so that their products and ratios are finite.
pub(crate) const MODERATE: std::ops::RangeInclusive<f64> = 1e-20..=1e20;
const ALTITUDES: std::ops::RangeInclusive<f64> = -1e6..=1e6;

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

impl PowerUnit {
    /// A power in this unit, for a message.
    pub(crate) fn describe(self, power: f64) -> String {
        match self {
            Self::Milliwatt if power > 0.0 => format!("{:.2} dBm", 10.0 * libm::log10(power)),
            _ => power.to_string(),
        }
    }
}

#[derive(Debug)]
pub(crate) enum Medium {
    Space(Box<Geometry>),
    Links(LinkTable),
}

/// Named nodes, whose links cost by their distance or as a table says. Clones share their data.
#[derive(Clone, Debug)]
pub struct Network {
    ids: Arc<Vec<String>>,
    by_id: Arc<IdIndex>,
    aliases: Arc<HashMap<String, Node>>,
    pub(crate) medium: Arc<Medium>,
    /// The medium that it had before its links were replaced, which still has the positions.
    map: Option<Arc<Medium>>,
    source: Node,
    caps: Option<Arc<[Option<Cap>]>>,
    unit: PowerUnit,
    pub(crate) cost_factors: Option<Arc<[f64]>>,
    batteries: Option<Arc<[Option<f64>]>>,
    pub(crate) never_relays: Option<Arc<[bool]>>,
    sensitivity: Option<f64>,
    length_unit: Option<LengthUnit>,
    pub(crate) inventory: Inventory,
    has_path_losses: bool,
}

impl Network {
    /// The most nodes that a network may have.
    pub const MAX_NODES: usize = 10_000_000;

    /// A network whose costs come from distances.
    pub fn from_positions(ids: Vec<String>, positions: Positions) -> Result<Self, NetworkError> {
        let by_id = index_ids(&ids)?;
        one_for_each(&ids, positions.count(), "positions")?;
        for (place, id) in ids.iter().enumerate() {
            if let Some(fault) = positions.fault(place) {
                let cause = format!("node {id:?} has {fault}");
                return Err(NetworkError::Node { place, cause });
            }
        }
        let geometry = Box::new(Geometry::new(positions));
        Ok(Self::assemble(ids, by_id, Medium::Space(geometry)))
    }

    /// A network of directed `(from, to, cost)` links. A link that is not listed, or costs
    /// infinity, does not exist. A link from a node to itself means nothing, and a link may be
    /// repeated only with the same cost.
    pub fn from_links(
        ids: Vec<String>,
        links: impl IntoIterator<Item = (Node, Node, f64)>,
    ) -> Result<Self, NetworkError> {
        let by_id = index_ids(&ids)?;
        let table = LinkTable::checked(&ids, links)?;
        Ok(Self::assemble(ids, by_id, Medium::Links(table)))
    }

    fn assemble(ids: Vec<String>, by_id: IdIndex, medium: Medium) -> Self {
        Self {
            ids: ids.into(),
            by_id: Arc::new(by_id),
            aliases: Arc::default(),
            medium: Arc::new(medium),
            map: None,
            source: Node::new(0),
            caps: None,
            unit: PowerUnit::Unnamed,
            cost_factors: None,
            batteries: None,
            never_relays: None,
            sensitivity: None,
            length_unit: None,
            inventory: Inventory::default(),
            has_path_losses: false,
        }
    }

    /// The same nodes, with the links of another network in place of their own, and its unit. Nodes
    /// are matched by id, and the other's links to nodes that are not here are left out. Positions
    /// then serve only to draw a map.
    pub fn with_links_of(self, other: &Self) -> Result<Self, NetworkError> {
        let Medium::Links(table) = &*other.medium else {
            return Err(NetworkError::Whole("it has positions, and no links".to_owned()));
        };
        let own_nodes: Vec<Option<Node>> = other.ids.iter().map(|id| self.find(id)).collect();
        let own_link = |(from, to, cost)| Some((own_nodes[from]?, own_nodes[to]?, cost));
        let links = LinkTable::checked(&self.ids, table.links().filter_map(own_link))?;
        let linked = Self {
            map: Some(self.map.unwrap_or(self.medium)),
            medium: Arc::new(Medium::Links(links)),
            unit: other.unit,
            has_path_losses: other.has_path_losses,
            sensitivity: None,
            ..self
        };
        match linked.caps.clone() {
            Some(caps) => linked.with_caps(caps.to_vec()),
            None => Ok(linked),
        }
    }

    /// Gives each node at a latitude and longitude its altitude in metres. A link's length then
    /// counts its rise as well as its way along the ground.
    pub fn with_altitudes(self, altitudes: Vec<f64>) -> Result<Self, NetworkError> {
        one_for_each(&self.ids, altitudes.len(), "altitudes")?;
        if let Some(place) = altitudes.iter().position(|metres| !ALTITUDES.contains(metres)) {
            return Err(self.fault(place, "an altitude must be within 1,000 km of the sea"));
        }
        match &*self.medium {
            Medium::Space(space) if matches!(space.positions, Positions::Geographic(_)) => {
                let mut space = space.clone();
                space.altitudes = altitudes;
                Ok(Self { medium: Arc::new(Medium::Space(space)), ..self })
            }
            _ => Err(NetworkError::Whole("altitudes need latitudes and longitudes".to_owned())),
        }
    }

    /// The altitudes that its distances count; or none.
    pub fn altitudes(&self) -> &[f64] {
        match &*self.medium {
            Medium::Space(space) => &space.altitudes,
            Medium::Links(_) => &[],
        }
    }

    /// Lets [`find`](Self::find) also take the first name of each pair for the node whose id is the
    /// second.
    #[doc(hidden)]
    pub fn with_aliases(self, pairs: impl IntoIterator<Item = (String, String)>) -> Self {
        let aliases = pairs.into_iter().filter_map(|(alias, id)| Some((alias, self.find(&id)?)));
        Self { aliases: Arc::new(aliases.collect()), ..self }
    }

    /// Says whether the link costs come from path losses, which leave out the antennas, so that
    /// their gains lower the costs. Otherwise a gain counts only towards EIRP.
    pub fn with_path_losses(self, has_path_losses: bool) -> Self {
        Self { has_path_losses, ..self }
    }

    /// Gives each node its own antenna, radio and least power.
    pub fn with_equipment(self, equipment: Vec<Equipment>) -> Result<Self, NetworkError> {
        one_for_each(&self.ids, equipment.len(), "sets of equipment")?;
        for (place, own) in equipment.iter().enumerate() {
            if let Some(fault) = own.fault() {
                return Err(self.fault(place, &fault));
            }
        }
        Ok(Self { inventory: Inventory::new(equipment), ..self })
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
            if let Some(fault) = cap.and_then(|cap| cap.fault(self.costs_follow_distance())) {
                return Err(self.fault(place, &fault));
            }
        }
        Ok(Self { caps: Some(caps.into()), ..self })
    }

    /// Says what the costs are measured in.
    pub fn with_unit(self, unit: PowerUnit) -> Self {
        Self { unit, ..self }
    }

    /// Scales what each node's transmissions cost: below 1 for cheap power, and 0 for free.
    pub fn with_cost_factors(self, factors: Vec<f64>) -> Result<Self, NetworkError> {
        one_for_each(&self.ids, factors.len(), "cost factors")?;
        for (place, &factor) in factors.iter().enumerate() {
            if factor != 0.0 && !MODERATE.contains(&factor) {
                let fault = format!("a cost factor must be 0, or from 1e-20 to 1e20, not {factor}");
                return Err(self.fault(place, &fault));
            }
        }
        if factors.iter().all(|&factor| factor == 1.0) {
            return Ok(Self { cost_factors: None, ..self });
        }
        // `abs` turns -0 into 0.
        let factors = factors.into_iter().map(f64::abs).collect();
        Ok(Self { cost_factors: Some(factors), ..self })
    }

    /// Gives each node the capacity of its battery, or none if it runs on mains.
    pub fn with_batteries(self, mut batteries: Vec<Option<f64>>) -> Result<Self, NetworkError> {
        one_for_each(&self.ids, batteries.len(), "batteries")?;
        for (place, battery) in batteries.iter_mut().enumerate() {
            match *battery {
                Some(f64::INFINITY) => *battery = None,
                Some(bad) if !MODERATE.contains(&bad) => {
                    let rule = "a battery must be from 1e-20 to 1e20, or blank for mains";
                    return Err(self.fault(place, &format!("{rule}, not {bad}")));
                }
                _ => {}
            }
        }
        Ok(Self { batteries: Some(batteries.into()), ..self })
    }

    /// Says of each node whether it never forwards another's message. Such a node may still send
    /// its own: as a source, or as an answer.
    pub fn with_never_relays(self, never_relays: Vec<bool>) -> Result<Self, NetworkError> {
        one_for_each(&self.ids, never_relays.len(), "relay settings")?;
        let has_any = never_relays.contains(&true);
        Ok(Self { never_relays: has_any.then(|| never_relays.into()), ..self })
    }

    fn fault(&self, place: usize, fault: &str) -> NetworkError {
        NetworkError::Node { place, cause: format!("node {:?}: {fault}", self.ids[place]) }
    }

    /// Gives nodes with positions the weakest signal that they hear, in dBm. Their problem then
    /// needs a [frequency](crate::Options::frequency).
    pub fn with_sensitivity(self, dbm: f64) -> Self {
        Self { sensitivity: Some(dbm), ..self }
    }

    /// Says what planar coordinates are measured in.
    pub fn with_length_unit(self, unit: LengthUnit) -> Self {
        Self { length_unit: Some(unit), ..self }
    }

    /// How many nodes there are: at least one.
    #[inline]
    pub fn node_count(&self) -> usize {
        self.ids.len()
    }

    /// Every node, in order.
    pub fn nodes(
        &self,
    ) -> impl DoubleEndedIterator<Item = Node> + ExactSizeIterator + Clone + use<> {
        (0..self.node_count()).map(Node::new)
    }

    /// The node's name in the file.
    pub fn id(&self, node: Node) -> &str {
        &self.ids[node]
    }

    /// The node with this name, in any Unicode form.
    pub fn find(&self, id: &str) -> Option<Node> {
        self.by_id.find(&self.ids, id).or_else(|| self.aliases.get(id).copied())
    }

    /// The source unless the options name another.
    pub fn default_source(&self) -> Node {
        self.source
    }

    /// The node's own cap.
    pub fn cap(&self, node: Node) -> Option<Cap> {
        self.caps.as_ref().and_then(|caps| caps[node])
    }

    /// What the node's costs are multiplied by.
    pub fn cost_factor(&self, node: Node) -> f64 {
        self.cost_factors.as_ref().map_or(1.0, |factors| factors[node])
    }

    /// Whether any cost factor is not 1.
    pub fn has_cost_factors(&self) -> bool {
        self.cost_factors.is_some()
    }

    /// Each node's battery, or none for mains, if batteries were given at all.
    pub fn batteries(&self) -> Option<&[Option<f64>]> {
        self.batteries.as_deref()
    }

    /// Whether the node never forwards another's message.
    #[inline]
    pub fn never_relays(&self, node: Node) -> bool {
        self.never_relays.as_ref().is_some_and(|never_relays| never_relays[node])
    }

    /// The weakest signal that nodes with positions hear, in dBm.
    pub fn sensitivity(&self) -> Option<f64> {
        self.sensitivity
    }

    /// What distances are measured in, if that is known.
    pub fn length_unit(&self) -> Option<LengthUnit> {
        match self.positions()? {
            Positions::Geographic(_) => Some(LengthUnit::Metre),
            _ => self.length_unit,
        }
    }

    /// What powers are measured in.
    pub fn unit(&self) -> PowerUnit {
        let has_radios = self.inventory.has_transmitters && self.costs_follow_distance();
        if self.sensitivity.is_some() || has_radios { PowerUnit::Milliwatt } else { self.unit }
    }

    /// What the node has of its own.
    pub fn equipment(&self, node: Node) -> &Equipment {
        static NONE: Equipment = Equipment::NONE;
        self.inventory.each.get(node.index()).unwrap_or(&NONE)
    }

    /// Whether any node has [equipment](Self::equipment) of its own.
    pub fn has_equipment(&self) -> bool {
        !self.inventory.each.is_empty()
    }

    /// Whether a link's cost comes from its length, and not from a table.
    #[inline]
    pub fn costs_follow_distance(&self) -> bool {
        matches!(*self.medium, Medium::Space(_))
    }

    /// Whether its distances are turned into dBm.
    #[doc(hidden)]
    pub fn has_link_budget(&self) -> bool {
        let has_own = self.inventory.has_sensitivities && self.unit() == PowerUnit::Milliwatt;
        self.costs_follow_distance() && (self.sensitivity.is_some() || has_own)
    }

    /// Whether its link costs come from [path losses](Self::with_path_losses).
    pub fn has_path_losses(&self) -> bool {
        self.has_path_losses
    }

    /// Each `(from, to, cost)` of its table of links; none if costs follow distance.
    pub fn listed_links(&self) -> impl Iterator<Item = (Node, Node, f64)> {
        let table = if let Medium::Links(table) = &*self.medium { Some(table) } else { None };
        table.into_iter().flat_map(LinkTable::links)
    }

    /// How far apart two nodes are, if they have positions.
    pub fn distance(&self, a: Node, b: Node) -> Option<f64> {
        Some(self.geometry()?.squared_distance(a.index(), b.index()).sqrt())
    }

    /// Where the nodes are, if that is known.
    pub fn positions(&self) -> Option<&Positions> {
        Some(&self.geometry()?.positions)
    }

    fn geometry(&self) -> Option<&Geometry> {
        match &**self.map.as_ref().unwrap_or(&self.medium) {
            Medium::Space(geometry) => Some(geometry),
            Medium::Links(_) => None,
        }
    }
}

fn index_ids(ids: &[String]) -> Result<IdIndex, NetworkError> {
    check_node_count(ids.len())?;
    IdIndex::new(ids).map_err(|place| NetworkError::Node {
        place,
        cause: format!("the id {:?} is used twice", ids[place]),
    })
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
