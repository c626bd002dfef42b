//! A network, and where it came from.

use crate::equipment::OwnRadios;
use crate::error::{bad_input, raised, worded};
use crate::settings::{RadioKeywords, from_keywords};
use mpb::{Attributes, Node, Options, Positions, ReadOptions, Snapshot};
use numpy::{
    PyArray1, PyArray2, PyArrayMethods, PyReadonlyArray1, PyReadonlyArray2, PyUntypedArrayMethods,
};
use pyo3::prelude::*;
use serde::{Deserialize, Serialize};
use std::path::PathBuf;

#[pyclass(frozen, module = "mpb._mpb")]
#[derive(Clone)]
pub(crate) struct Network {
    pub(crate) network: mpb::Network,
    /// Its file's name, or empty.
    #[pyo3(get)]
    pub(crate) name: String,
    pub(crate) input: ReadOptions,
    /// The files that it and its radio were read from, which no output may replace.
    pub(crate) files: Vec<PathBuf>,
}

impl From<mpb::Network> for Network {
    fn from(network: mpb::Network) -> Self {
        Self { network, name: String::new(), input: ReadOptions::default(), files: Vec::new() }
    }
}

impl Network {
    /// The network and the options that the problem's `keywords` make.
    pub(crate) fn with_options(&self, keywords: &Bound<PyAny>) -> PyResult<(Self, Options)> {
        let (radio, mut options): (RadioKeywords, Options) =
            (from_keywords(keywords)?, from_keywords(keywords)?);
        let mut input = self.input.clone();
        radio.complete_input(&mut input)?;
        let mut own = self.with_sensitivity(input.sensitivity)?;
        own.files.extend(radio.file());
        if let Some(file) = from_keywords::<DestinationKeywords>(keywords)?.destinations_file {
            if options.destinations.is_some() {
                return Err(bad_input("give option `destinations` or option `destinations_file`"));
            }
            options.destinations = Some(mpb::read_ids(&file).map_err(raised)?);
            own.files.extend(file.canonicalize());
        }
        let network = &own.network;
        let is_in_milliwatts = options.is_in_milliwatts(network);
        radio.complete_options(&mut options, is_in_milliwatts, network.costs_follow_distance())?;
        Ok((own, options))
    }

    pub(crate) fn with_sensitivity(&self, dbm: Option<f64>) -> PyResult<Self> {
        let Some(dbm) = dbm.filter(|_| dbm != self.input.sensitivity) else {
            return Ok(self.clone());
        };
        if !self.network.costs_follow_distance() {
            return Err(bad_input("the sensitivity of links in dB is set when they are read"));
        }
        let input = self.input.clone().with_sensitivity(dbm);
        Ok(Self { network: self.network.clone().with_sensitivity(dbm), input, ..self.clone() })
    }

    fn all_ids(&self) -> impl Iterator<Item = &str> {
        (0..self.network.node_count()).map(|at| self.network.id(Node::new(at)))
    }
}

#[derive(Deserialize)]
struct DestinationKeywords {
    destinations_file: Option<PathBuf>,
}

/// What a pickle holds.
#[derive(Serialize, Deserialize)]
struct Pickled {
    name: String,
    input: ReadOptions,
    #[serde(flatten)]
    snapshot: Snapshot,
}

/// Every coordinate, node by node.
fn coordinates(network: &mpb::Network) -> Option<&[f64]> {
    match network.positions()? {
        Positions::Planar(at) | Positions::Geographic(at) => Some(at.as_flattened()),
        Positions::Spatial(at) => Some(at.as_flattened()),
        _ => None,
    }
}

fn numbered(count: usize) -> Vec<String> {
    // One too many is enough to be refused.
    (0..count.min(mpb::Network::MAX_NODES + 1)).map(|id| id.to_string()).collect()
}

#[derive(IntoPyObject)]
enum Ids<'n> {
    Numbers(Vec<i64>),
    Names(Vec<&'n str>),
}

#[pymethods]
impl Network {
    /// Also gives the reader's notes.
    #[staticmethod]
    fn parse(
        py: Python,
        name: String,
        bytes: &[u8],
        file: Option<PathBuf>,
        keywords: &Bound<PyAny>,
    ) -> PyResult<(Self, Vec<String>)> {
        let mut input: ReadOptions = from_keywords(keywords)?;
        let radio: RadioKeywords = from_keywords(keywords)?;
        radio.complete_input(&mut input)?;
        let reading = py.detach(|| mpb::parse_network(&name, bytes, &input)).map_err(raised)?;
        let notes = reading.notes.iter().map(worded).collect();
        let others = reading.files.iter().filter_map(|file| file.canonicalize().ok());
        let files = file.into_iter().chain(radio.file()).chain(others).collect();
        Ok((Self { network: reading.network, name, input, files }, notes))
    }

    #[staticmethod]
    fn from_positions(
        py: Python,
        points: PyReadonlyArray2<f64>,
        geographic: bool,
        ids: Option<Vec<String>>,
    ) -> PyResult<Self> {
        let values = points.as_slice()?;
        let positions = match (points.shape()[1], geographic) {
            (2, false) => Positions::Planar(values.as_chunks().0.to_vec()),
            (2, true) => Positions::Geographic(values.as_chunks().0.to_vec()),
            (3, false) => Positions::Spatial(values.as_chunks().0.to_vec()),
            _ => {
                return Err(bad_input(
                    "a position is x, y or x, y, z; a geographic one is longitude, latitude",
                ));
            }
        };
        let count = points.shape()[0];
        let build =
            || mpb::Network::from_positions(ids.unwrap_or_else(|| numbered(count)), positions);
        py.detach(build).map(Self::from).map_err(raised)
    }

    #[staticmethod]
    fn from_links(
        count: usize,
        senders: PyReadonlyArray1<u32>,
        receivers: PyReadonlyArray1<u32>,
        costs: PyReadonlyArray1<f64>,
        ids: Option<Vec<String>>,
    ) -> PyResult<Self> {
        let ends = senders.as_slice()?.iter().zip(receivers.as_slice()?);
        let node = |at: &u32| Node::new(*at as usize);
        let links =
            ends.zip(costs.as_slice()?).map(|((from, to), &cost)| (node(from), node(to), cost));
        mpb::Network::from_links(ids.unwrap_or_else(|| numbered(count)), links)
            .map(Self::from)
            .map_err(raised)
    }

    #[staticmethod]
    fn generate(
        py: Python,
        layout: &str,
        nodes: usize,
        side: f64,
        seed: u64,
        integer: bool,
    ) -> PyResult<Self> {
        let layout = layout.parse().map_err(bad_input)?;
        let generate = if integer { mpb::generate_integer } else { mpb::generate };
        py.detach(|| generate(layout, nodes, side, seed)).map(Self::from).map_err(raised)
    }

    fn with_attributes(&self, attributes: &Bound<PyAny>) -> PyResult<Self> {
        let radios: OwnRadios = from_keywords(attributes)?;
        let mut attributes: Attributes = from_keywords(attributes)?;
        radios.complete(attributes.equipment.as_deref_mut().unwrap_or_default())?;
        let network = attributes.applied_to(self.network.clone()).map_err(raised)?;
        Ok(Self { network, ..self.clone() })
    }

    #[getter]
    fn node_count(&self) -> usize {
        self.network.node_count()
    }

    #[getter]
    fn source(&self) -> usize {
        self.network.default_source().index()
    }

    /// Numbers, if each is one as Python would print it.
    fn ids(&self) -> Ids<'_> {
        let number = |id: &str| id.parse().ok().filter(|number: &i64| number.to_string() == id);
        let numbers: Option<_> = self.all_ids().map(number).collect();
        numbers.map_or_else(|| Ids::Names(self.all_ids().collect()), Ids::Numbers)
    }

    fn find(&self, id: &str) -> Option<usize> {
        self.network.find(id).map(Node::index)
    }

    fn positions<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyArray2<f64>>>> {
        let (values, count) = (coordinates(&self.network), self.node_count());
        values
            .map(|values| PyArray1::from_slice(py, values).reshape([count, values.len() / count]))
            .transpose()
    }

    #[new]
    fn restore(snapshot: &[u8]) -> PyResult<Self> {
        let Pickled { name, input, snapshot } =
            serde_json::from_slice(snapshot).map_err(bad_input)?;
        Ok(Self { network: snapshot.network().map_err(raised)?, name, input, files: Vec::new() })
    }

    fn __getnewargs__(&self) -> PyResult<(Vec<u8>,)> {
        let snapshot = Snapshot::of(&self.network);
        let pickled = Pickled { name: self.name.clone(), input: self.input.clone(), snapshot };
        Ok((serde_json::to_vec(&pickled).map_err(bad_input)?,))
    }
}
