//! The choices that turn a network into a problem.

use derive_setters::Setters;
use serde::{Deserialize, Serialize};

/// What to ask of a network. The default is a broadcast from its first node at kappa 2.
///
/// Result and study files hold this type as it serialises, so a field's name is part of their
/// formats.
///
/// ```
/// let options = mpb_core::Options::default().with_kappa(3.0).with_destinations(["well", "barn"]);
/// assert_eq!(options.destinations.unwrap().len(), 2);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default)]
#[setters(prefix = "with_", strip_option)]
#[non_exhaustive]
pub struct Options {
    /// The id of the source, in place of the network's own.
    #[setters(into)]
    pub source: Option<String>,
    /// The path-loss exponent of equation (1), from 1 to 10. Only for networks with positions.
    pub kappa: Option<f64>,
    /// No node transmits above this power.
    pub max_power: Option<f64>,
    /// No node transmits beyond this distance. Only for networks with positions.
    pub max_range: Option<f64>,
    /// The only powers at which a node can transmit, besides staying silent.
    #[setters(into)]
    pub power_levels: Option<Vec<f64>>,
    /// The ids of the nodes that must be reached, in place of all. Other nodes may still relay.
    #[setters(skip)]
    pub destinations: Option<Vec<String>>,
}

impl Options {
    /// Reaches only the nodes with these ids.
    #[must_use]
    pub fn with_destinations(self, ids: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { destinations: Some(ids.into_iter().map(Into::into).collect()), ..self }
    }
}
