//! All that a network holds, as plain data for a pickle.

use crate::error::{bad_input, raised};
use mpb::{Cap, LengthUnit, Node, Options, Positions, PowerUnit, Problem, ReadOptions};
use pyo3::PyResult;
use serde::{Deserialize, Serialize};

/// What nodes have besides their places or links. Each list has an entry for each node.
#[derive(Serialize, Deserialize)]
pub(crate) struct Attributes {
    source: Option<usize>,
    max_power: Option<Vec<Option<f64>>>,
    max_range: Option<Vec<Option<f64>>>,
    cost_factor: Option<Vec<f64>>,
    battery: Option<Vec<Option<f64>>>,
    never_relays: Option<Vec<bool>>,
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

#[derive(Serialize, Deserialize)]
enum Medium {
    Planar(Vec<[f64; 2]>),
    Spatial(Vec<[f64; 3]>),
    Geographic(Vec<[f64; 2]>),
    Links(Vec<(usize, usize, f64)>),
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Snapshot {
    pub(crate) name: String,
    pub(crate) input: ReadOptions,
    ids: Vec<String>,
    medium: Medium,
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

/// A problem that asks nothing, and has no cost factors, shows the links as they were given.
fn links(network: &mpb::Network) -> PyResult<Vec<(usize, usize, f64)>> {
    let count = network.node_count();
    let bare = network.clone().with_caps(vec![None; count]);
    let bare = bare.and_then(|it| it.with_cost_factors(vec![1.0; count])).map_err(raised)?;
    let problem =
        Problem::new(bare, &Options::default().with_destinations([""; 0])).map_err(raised)?;
    let of = |from: Node| {
        let links = problem.cheapest_links(from, count).into_iter();
        links.map(move |link| (from.index(), link.to.index(), link.cost))
    };
    Ok(problem.nodes().flat_map(of).collect())
}

impl Snapshot {
    pub(crate) fn of(network: &mpb::Network, name: &str, input: &ReadOptions) -> PyResult<Self> {
        Ok(Self {
            name: name.to_owned(),
            input: input.clone(),
            ids: (0..network.node_count()).map(|at| network.id(Node::new(at)).to_owned()).collect(),
            medium: match network.positions() {
                Some(Positions::Planar(at)) => Medium::Planar(at.clone()),
                Some(Positions::Spatial(at)) => Medium::Spatial(at.clone()),
                Some(Positions::Geographic(at)) => Medium::Geographic(at.clone()),
                _ => Medium::Links(links(network)?),
            },
            attributes: Attributes::of(network),
            is_in_milliwatts: network.unit() == PowerUnit::Milliwatt
                && network.sensitivity().is_none(),
            sensitivity: network.sensitivity(),
            length_unit: network.length_unit(),
        })
    }

    pub(crate) fn network(self) -> PyResult<mpb::Network> {
        let network = match self.medium {
            Medium::Planar(at) => mpb::Network::from_positions(self.ids, Positions::Planar(at)),
            Medium::Spatial(at) => mpb::Network::from_positions(self.ids, Positions::Spatial(at)),
            Medium::Geographic(at) => {
                mpb::Network::from_positions(self.ids, Positions::Geographic(at))
            }
            Medium::Links(links) => {
                let links = links
                    .into_iter()
                    .map(|(from, to, cost)| (Node::new(from), Node::new(to), cost));
                mpb::Network::from_links(self.ids, links)
            }
        };
        let mut network = self.attributes.applied_to(network.map_err(raised)?)?;
        if self.is_in_milliwatts {
            network = network.with_unit(PowerUnit::Milliwatt);
        }
        network = self.sensitivity.into_iter().fold(network, mpb::Network::with_sensitivity);
        network = self.length_unit.into_iter().fold(network, mpb::Network::with_length_unit);
        Ok(network)
    }
}
