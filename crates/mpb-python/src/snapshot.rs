//! All that a network holds, as plain data for a pickle.

use crate::error::{bad_input, raised};
use mpb::{Cap, Equipment, LengthUnit, Node, Positions, PowerUnit, Radio, ReadOptions};
use pyo3::PyResult;
use serde::{Deserialize, Serialize};
use std::collections::HashMap;
use std::path::PathBuf;

/// What nodes have besides their places or links. Each list has an entry for each node.
#[derive(Serialize, Deserialize)]
pub(crate) struct Attributes {
    source: Option<usize>,
    max_power: Option<Vec<Option<f64>>>,
    max_range: Option<Vec<Option<f64>>>,
    cost_factor: Option<Vec<f64>>,
    battery: Option<Vec<Option<f64>>>,
    never_relays: Option<Vec<bool>>,
    equipment: Option<Vec<Equipment>>,
    /// The name or the file of each node's radio, which supplies what its equipment leaves out.
    radios: Option<Vec<Option<PathBuf>>>,
}

impl Attributes {
    fn of(network: &mpb::Network) -> Self {
        let nodes = || (0..network.node_count()).map(Node::new);
        let caps = |value: fn(Cap) -> Option<f64>| {
            let values: Vec<_> = nodes().map(|node| network.cap(node).and_then(value)).collect();
            values.iter().any(Option::is_some).then_some(values)
        };
        Self {
            source: Some(network.default_source().index()),
            max_power: caps(|cap| if let Cap::Power(power) = cap { Some(power) } else { None }),
            max_range: caps(|cap| if let Cap::Range(range) = cap { Some(range) } else { None }),
            cost_factor: network
                .has_cost_factors()
                .then(|| nodes().map(|node| network.cost_factor(node)).collect()),
            battery: network.batteries().map(<[_]>::to_vec),
            never_relays: Some(nodes().map(|node| network.never_relays(node)).collect())
                .filter(|never_relays: &Vec<bool>| never_relays.contains(&true)),
            equipment: network
                .has_equipment()
                .then(|| nodes().map(|node| network.equipment(node).clone()).collect()),
            radios: None,
        }
    }

    pub(crate) fn applied_to(self, mut network: mpb::Network) -> PyResult<mpb::Network> {
        if self.max_power.is_some() || self.max_range.is_some() {
            let given = |values: &Option<Vec<Option<f64>>>, at: usize| *values.as_ref()?.get(at)?;
            let cap = |at| match (given(&self.max_power, at), given(&self.max_range, at)) {
                (Some(_), Some(_)) => {
                    Err(bad_input("a node has a max_power or a max_range, not both"))
                }
                (power, range) => Ok(power.map(Cap::Power).or(range.map(Cap::Range))),
            };
            let caps = (0..network.node_count()).map(cap).collect::<PyResult<_>>()?;
            network = network.with_caps(caps).map_err(raised)?;
        }
        if let Some(never_relays) = self.never_relays {
            network = network.with_never_relays(never_relays).map_err(raised)?;
        }
        if let Some(mut equipment) = self.equipment {
            add_radios(&mut equipment, &self.radios.unwrap_or_default())?;
            network = network.with_equipment(equipment).map_err(raised)?;
        }
        let network =
            self.source.map(Node::new).into_iter().try_fold(network, mpb::Network::with_source);
        let network = network.and_then(|it| {
            self.cost_factor.into_iter().try_fold(it, mpb::Network::with_cost_factors)
        });
        network
            .and_then(|it| self.battery.into_iter().try_fold(it, mpb::Network::with_batteries))
            .map_err(raised)
    }
}

fn add_radios(equipment: &mut [Equipment], radios: &[Option<PathBuf>]) -> PyResult<()> {
    let mut known = HashMap::new();
    for name in radios.iter().flatten() {
        if !known.contains_key(name) {
            known.insert(name, Radio::find(name).map_err(raised)?.equipment());
        }
    }
    for (own, name) in equipment.iter_mut().zip(radios) {
        if let Some(radio) = name.as_ref().map(|name| &known[name]) {
            own.sensitivity = own.sensitivity.or(radio.sensitivity);
            own.transmitter.clone_from(&radio.transmitter);
        }
    }
    Ok(())
}

#[derive(Serialize, Deserialize)]
enum Medium {
    Planar(Vec<[f64; 2]>),
    Spatial(Vec<[f64; 3]>),
    Geographic(Vec<[f64; 2]>),
    Links(Links),
}

type Links = Vec<(usize, usize, f64)>;

#[derive(Serialize, Deserialize)]
pub(crate) struct Snapshot {
    pub(crate) name: String,
    pub(crate) input: ReadOptions,
    ids: Vec<String>,
    medium: Medium,
    /// Those of a network whose positions are only for a map.
    links: Option<Links>,
    #[serde(default)]
    has_path_losses: bool,
    attributes: Attributes,
    is_in_milliwatts: bool,
    sensitivity: Option<f64>,
    length_unit: Option<LengthUnit>,
}

/// Every coordinate, node by node.
pub(crate) fn coordinates(network: &mpb::Network) -> Option<&[f64]> {
    match network.positions()? {
        Positions::Planar(at) | Positions::Geographic(at) => Some(at.as_flattened()),
        Positions::Spatial(at) => Some(at.as_flattened()),
        _ => None,
    }
}

fn links(network: &mpb::Network) -> Links {
    network.listed_links().map(|(from, to, cost)| (from.index(), to.index(), cost)).collect()
}

fn of_links(ids: Vec<String>, links: Links) -> Result<mpb::Network, mpb::NetworkError> {
    let links = links.into_iter().map(|(from, to, cost)| (Node::new(from), Node::new(to), cost));
    mpb::Network::from_links(ids, links)
}

impl Snapshot {
    pub(crate) fn of(network: &mpb::Network, name: &str, input: &ReadOptions) -> Self {
        let has_both = network.positions().is_some() && !network.costs_follow_distance();
        Self {
            name: name.to_owned(),
            input: input.clone(),
            ids: (0..network.node_count()).map(|at| network.id(Node::new(at)).to_owned()).collect(),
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

    pub(crate) fn network(self) -> PyResult<mpb::Network> {
        let linked = self.links.map(|links| of_links(self.ids.clone(), links));
        let network = match self.medium {
            Medium::Planar(at) => mpb::Network::from_positions(self.ids, Positions::Planar(at)),
            Medium::Spatial(at) => mpb::Network::from_positions(self.ids, Positions::Spatial(at)),
            Medium::Geographic(at) => {
                mpb::Network::from_positions(self.ids, Positions::Geographic(at))
            }
            Medium::Links(links) => of_links(self.ids, links),
        };
        let mut network = network.map_err(raised)?;
        if let Some(linked) = linked {
            network = linked.and_then(|linked| network.with_links_of(&linked)).map_err(raised)?;
        }
        network = self.attributes.applied_to(network)?.with_path_losses(self.has_path_losses);
        if self.is_in_milliwatts {
            network = network.with_unit(PowerUnit::Milliwatt);
        }
        network = self.sensitivity.into_iter().fold(network, mpb::Network::with_sensitivity);
        network = self.length_unit.into_iter().fold(network, mpb::Network::with_length_unit);
        Ok(network)
    }
}
