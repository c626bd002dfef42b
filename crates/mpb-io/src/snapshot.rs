//! All that a network holds, as JSON that reads back exactly.

use crate::error::Fault;
use mpb_core::{Cap, Equipment, LengthUnit, Network, NetworkError, Node, Positions, PowerUnit};
use serde::{Deserialize, Serialize};
use std::io::{self, Write};

/// The first key of the file, whose value is its format.
const MARK: &str = "\"mpb_network\"";
/// The newest format. The first has no altitudes, cable losses or limits on EIRP.
const FORMAT: u64 = 2;

/// A network as plain data. Nodes are given by their places.
#[derive(PartialEq, Serialize, Deserialize)]
#[doc(hidden)]
pub struct Snapshot {
    ids: Vec<String>,
    medium: Medium,
    /// Those of a network whose positions are only for a map.
    #[serde(skip_serializing_if = "Option::is_none")]
    links: Option<Links>,
    #[serde(default)]
    has_path_losses: bool,
    attributes: Attributes,
    is_in_milliwatts: bool,
    sensitivity: Option<f64>,
    length_unit: Option<LengthUnit>,
}

#[derive(PartialEq, Serialize, Deserialize)]
enum Medium {
    Planar(Vec<[f64; 2]>),
    Spatial(Vec<[f64; 3]>),
    Geographic(Vec<[f64; 2]>),
    Links(Links),
}

type Links = Vec<(usize, usize, f64)>;

/// What nodes have besides their places or links. Each list has an entry for each node.
#[derive(PartialEq, Serialize, Deserialize)]
#[doc(hidden)]
pub struct Attributes {
    source: Option<usize>,
    max_power: Option<Vec<Option<f64>>>,
    max_range: Option<Vec<Option<f64>>>,
    cost_factor: Option<Vec<f64>>,
    battery: Option<Vec<Option<f64>>>,
    never_relays: Option<Vec<bool>>,
    pub equipment: Option<Vec<Equipment>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    altitude: Vec<f64>,
}

/// Writes all that `network` holds, as JSON that [`read_network`](crate::read_network) reads back
/// exactly.
pub fn write_network(writer: &mut dyn Write, network: &Network) -> io::Result<()> {
    #[derive(Serialize)]
    struct File {
        mpb_network: u64,
        #[serde(flatten)]
        snapshot: Snapshot,
    }
    let mpb_network = if needs_newest_format(network) { FORMAT } else { 1 };
    let file = File { mpb_network, snapshot: Snapshot::of(network) };
    serde_json::to_writer(&mut *writer, &file)?;
    writeln!(writer)
}

pub(crate) fn needs_newest_format(network: &Network) -> bool {
    let is_new = |own: &Equipment| own.cable_loss.or(own.max_eirp).is_some();
    !network.altitudes().is_empty() || network.nodes().any(|node| is_new(network.equipment(node)))
}

/// The text of `bytes`, if they are a snapshot.
pub(crate) fn text_of(bytes: &[u8]) -> Option<&str> {
    let first_key = bytes.trim_ascii_start().strip_prefix(b"{")?.trim_ascii_start();
    if first_key.starts_with(MARK.as_bytes()) { std::str::from_utf8(bytes).ok() } else { None }
}

pub(crate) fn parse(text: &str) -> Result<Network, Fault> {
    #[derive(Deserialize)]
    struct Version {
        mpb_network: u64,
    }
    let fault = |error| Fault::from_json(&error, "this is not a network as `mpb` keeps one");
    let format = serde_json::from_str::<Version>(text).map_err(fault)?.mpb_network;
    if !(1..=FORMAT).contains(&format) {
        return Err(Fault::new(format!(
            "the network has format {format}, and this version reads formats 1 to {FORMAT}"
        )));
    }
    let snapshot: Snapshot = serde_json::from_str(text).map_err(fault)?;
    snapshot.network().map_err(|error| Fault::new(error.to_string()))
}

impl Snapshot {
    pub fn of(network: &Network) -> Self {
        let has_both = network.positions().is_some() && !network.costs_follow_distance();
        Self {
            ids: network.nodes().map(|node| network.id(node).to_owned()).collect(),
            medium: match network.positions() {
                Some(Positions::Planar(at)) => Medium::Planar(at.clone()),
                Some(Positions::Spatial(at)) => Medium::Spatial(at.clone()),
                Some(Positions::Geographic(at)) => Medium::Geographic(at.clone()),
                _ => Medium::Links(links(network)),
            },
            links: has_both.then(|| links(network)),
            has_path_losses: network.has_path_losses(),
            attributes: Attributes::of(network),
            is_in_milliwatts: network.unit() == PowerUnit::Milliwatt
                && network.sensitivity().is_none(),
            sensitivity: network.sensitivity(),
            length_unit: network.length_unit(),
        }
    }

    pub fn network(self) -> Result<Network, NetworkError> {
        let linked = self.links.map(|links| of_links(self.ids.clone(), links)).transpose()?;
        let mut network = match self.medium {
            Medium::Planar(at) => Network::from_positions(self.ids, Positions::Planar(at)),
            Medium::Spatial(at) => Network::from_positions(self.ids, Positions::Spatial(at)),
            Medium::Geographic(at) => Network::from_positions(self.ids, Positions::Geographic(at)),
            Medium::Links(links) => of_links(self.ids, links),
        }?;
        if let Some(linked) = linked {
            network = network.with_links_of(&linked)?;
        }
        network = self.attributes.applied_to(network)?.with_path_losses(self.has_path_losses);
        if self.is_in_milliwatts {
            network = network.with_unit(PowerUnit::Milliwatt);
        }
        if let Some(dbm) = self.sensitivity {
            network = network.with_sensitivity(dbm);
        }
        if let Some(unit) = self.length_unit {
            network = network.with_length_unit(unit);
        }
        Ok(network)
    }
}

impl Attributes {
    fn of(network: &Network) -> Self {
        let caps = |value: fn(Cap) -> Option<f64>| {
            let values: Vec<_> =
                network.nodes().map(|node| network.cap(node).and_then(value)).collect();
            values.iter().any(Option::is_some).then_some(values)
        };
        let never_relays: Vec<bool> =
            network.nodes().map(|node| network.never_relays(node)).collect();
        Self {
            source: Some(network.default_source().index()),
            max_power: caps(|cap| if let Cap::Power(power) = cap { Some(power) } else { None }),
            max_range: caps(|cap| if let Cap::Range(range) = cap { Some(range) } else { None }),
            cost_factor: network
                .has_cost_factors()
                .then(|| network.nodes().map(|node| network.cost_factor(node)).collect()),
            altitude: network.altitudes().to_vec(),
            battery: network.batteries().map(<[_]>::to_vec),
            never_relays: never_relays.contains(&true).then_some(never_relays),
            equipment: network
                .has_equipment()
                .then(|| network.nodes().map(|node| network.equipment(node).clone()).collect()),
        }
    }

    pub fn applied_to(self, mut network: Network) -> Result<Network, NetworkError> {
        if let Some(caps) = self.caps()? {
            network = network.with_caps(caps)?;
        }
        if let Some(never_relays) = self.never_relays {
            network = network.with_never_relays(never_relays)?;
        }
        if let Some(equipment) = self.equipment {
            network = network.with_equipment(equipment)?;
        }
        if !self.altitude.is_empty() {
            network = network.with_altitudes(self.altitude)?;
        }
        if let Some(source) = self.source {
            network = network.with_source(node_at(source))?;
        }
        if let Some(factors) = self.cost_factor {
            network = network.with_cost_factors(factors)?;
        }
        if let Some(batteries) = self.battery {
            network = network.with_batteries(batteries)?;
        }
        Ok(network)
    }

    fn caps(&self) -> Result<Option<Vec<Option<Cap>>>, NetworkError> {
        let lists = [&self.max_power, &self.max_range];
        let Some(count) = lists.into_iter().flatten().map(Vec::len).max() else { return Ok(None) };
        let mut caps = Vec::with_capacity(count);
        for at in 0..count {
            let [power, range] = lists.map(|list| *list.as_ref()?.get(at)?);
            if power.is_some() && range.is_some() {
                let cause = "a node has a max_power or a max_range, not both";
                return Err(NetworkError::Whole(cause.to_owned()));
            }
            caps.push(power.map(Cap::Power).or(range.map(Cap::Range)));
        }
        Ok(Some(caps))
    }
}

/// A place past every network stays past it, for the model to refuse.
fn node_at(place: usize) -> Node {
    Node::new(place.min(Network::MAX_NODES))
}

fn links(network: &Network) -> Links {
    network.listed_links().map(|(from, to, cost)| (from.index(), to.index(), cost)).collect()
}

fn of_links(ids: Vec<String>, links: Links) -> Result<Network, NetworkError> {
    let links = links.into_iter().map(|(from, to, cost)| (node_at(from), node_at(to), cost));
    Network::from_links(ids, links)
}
