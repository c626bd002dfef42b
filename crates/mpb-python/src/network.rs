//! A network, and where it came from.

use crate::equipment::OwnRadios;
use crate::error::{all_worded, bad_input, raised};
use crate::keywords::{Given, from_keywords};
use crate::solution_file::SolutionFile;
use mpb::{Attributes, Node, Positions, ReadOptions, Reading, Snapshot};
use numpy::{
    PyArray1, PyArray2, PyArrayMethods, PyReadonlyArray1, PyReadonlyArray2, PyUntypedArrayMethods,
};
use pyo3::prelude::*;
use serde::{Deserialize, Serialize};
use std::path::PathBuf;

#[pyclass(frozen, module = "mpb._mpb")]
#[derive(Clone)]
pub(crate) struct Network(pub(crate) Reading);

impl From<mpb::Network> for Network {
    fn from(network: mpb::Network) -> Self {
        Self(network.into())
    }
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
    /// Reads it as is `given`, or as a `solution` to be checked says. It also gives the notes.
    #[staticmethod]
    fn parse(
        py: Python,
        name: &str,
        bytes: &[u8],
        given: &Given,
        file: Option<PathBuf>,
        solution: Option<&SolutionFile>,
    ) -> PyResult<(Self, Vec<String>)> {
        let input = match solution {
            Some(solution) => given.0.input_for(name.as_ref(), &solution.0),
            None => given.0.input().clone(),
        };
        let mut reading = py.detach(|| mpb::parse_network(name, bytes, &input)).map_err(raised)?;
        // No output may replace these, even after the working folder has changed.
        let files = file.as_deref().into_iter().chain(given.0.files());
        let files = files.chain(reading.files.iter().map(PathBuf::as_path));
        reading.files = files.filter_map(|file| file.canonicalize().ok()).collect();
        let notes = all_worded(&reading.notes);
        Ok((Self(reading), notes))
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
        let layout = mpb::parse_choice(layout).map_err(bad_input)?;
        let generate = if integer { mpb::generate_integer } else { mpb::generate };
        py.detach(|| generate(layout, nodes, side, seed)).map(Self::from).map_err(raised)
    }

    fn with_attributes(&self, attributes: &Bound<PyAny>) -> PyResult<Self> {
        let radios: OwnRadios = from_keywords(attributes)?;
        let mut attributes: Attributes = from_keywords(attributes)?;
        radios.complete(attributes.equipment.as_deref_mut().unwrap_or_default())?;
        let mut reading = self.0.clone();
        reading.network = attributes.applied_to(reading.network).map_err(raised)?;
        Ok(Self(reading))
    }

    /// Its file's name, or empty.
    #[getter]
    fn name(&self) -> &str {
        &self.0.name
    }

    #[getter]
    fn node_count(&self) -> usize {
        self.0.network.node_count()
    }

    #[getter]
    fn source(&self) -> usize {
        self.0.network.default_source().index()
    }

    /// Numbers, if each is one as Python would print it.
    fn ids(&self) -> Ids<'_> {
        let number = |id: &str| id.parse().ok().filter(|number: &i64| number.to_string() == id);
        let ids = self.0.network.nodes().map(|node| self.0.network.id(node));
        let numbers: Option<_> = ids.clone().map(number).collect();
        numbers.map_or_else(|| Ids::Names(ids.collect()), Ids::Numbers)
    }

    fn find(&self, id: &str) -> Option<usize> {
        self.0.network.find(id).map(Node::index)
    }

    fn positions<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyArray2<f64>>>> {
        let values = coordinates(&self.0.network);
        let count = self.node_count();
        values
            .map(|values| PyArray1::from_slice(py, values).reshape([count, values.len() / count]))
            .transpose()
    }

    #[new]
    fn restore(snapshot: &[u8]) -> PyResult<Self> {
        let Pickled { name, input, snapshot } =
            serde_json::from_slice(snapshot).map_err(|error| bad_input(error.to_string()))?;
        let mut reading = Reading::from(snapshot.network().map_err(raised)?);
        reading.name = name;
        reading.input = input;
        Ok(Self(reading))
    }

    fn __getnewargs__(&self) -> PyResult<(Vec<u8>,)> {
        let snapshot = Snapshot::of(&self.0.network);
        let pickled = Pickled { name: self.0.name.clone(), input: self.0.input.clone(), snapshot };
        Ok((serde_json::to_vec(&pickled).map_err(|error| bad_input(error.to_string()))?,))
    }
}
