//! Applying options to a network, and explaining why they cannot be applied.

use super::Problem;
use crate::network::Medium;
use crate::radio::Radios;
use crate::{Cap, Network, Node, Options, Unreached};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

const DEFAULT_KAPPA: f64 = 2.0;
/// How many ids a message lists before it counts the rest.
const IDS_SHOWN: usize = 20;

/// Why a network and options make no problem.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ProblemError {
    /// An option is nonsense, or does not fit the network.
    #[error("{0}")]
    BadOption(String),
    /// Some destinations cannot be reached at any allowed power.
    #[error("{}", describe_unreachable(.ids, *.least_power, *.least_range, .caveat))]
    #[non_exhaustive]
    Unreachable {
        /// The destinations that are cut off.
        ids: Vec<String>,
        /// The least cap, common to all nodes, under which all could be reached, if any would do.
        least_power: Option<f64>,
        /// The same cap as a distance, if the network has positions.
        least_range: Option<f64>,
        /// What else must change for that cap to work, as the end of a sentence; often nothing.
        caveat: &'static str,
    },
}

fn describe_unreachable(
    ids: &[String],
    power: Option<f64>,
    range: Option<f64>,
    caveat: &str,
) -> String {
    let shown: Vec<String> = ids.iter().take(IDS_SHOWN).map(|id| format!("{id:?}")).collect();
    let noun = if ids.len() == 1 { "node" } else { "nodes" };
    let mut text = format!("the source cannot reach {} {noun}: {}", ids.len(), shown.join(", "));
    if ids.len() > IDS_SHOWN {
        text += &format!(" and {} more", ids.len() - IDS_SHOWN);
    }
    match (power, range) {
        (None, _) => text + "; no chain of links leads there",
        (Some(power), None) => {
            format!("{text}; the least common cap that would work is power {power}{caveat}")
        }
        (Some(power), Some(range)) => {
            format!(
                "{text}; the least common cap that would work is power {power} (range {range}){caveat}"
            )
        }
    }
}

impl Problem {
    /// Applies `options` to `network`.
    pub fn new(network: Network, options: &Options) -> Result<Self, ProblemError> {
        let source = match &options.source {
            Some(id) => find(&network, id, "source")?,
            None => network.default_source(),
        };
        let mut is_destination = vec![options.destinations.is_none(); network.node_count()];
        for id in options.destinations.iter().flatten() {
            is_destination[find(&network, id, "destination")?.index()] = true;
        }
        is_destination[source] = true;
        let is_broadcast = !is_destination.contains(&false);
        is_destination[source] = false;

        let kappa = options.kappa.unwrap_or(DEFAULT_KAPPA);
        let mut problem = Self {
            options: Options {
                source: Some(network.id(source).to_owned()),
                kappa: network.positions().map(|_| kappa),
                ..options.clone()
            },
            network,
            source,
            kappa,
            is_destination,
            is_broadcast,
            radios: Radios::default(),
        };
        problem.check_kappa()?;
        problem.radios = Radios { caps: problem.caps()?, settings: settings(options)? };
        problem.check_reachable()?;
        Ok(problem)
    }

    fn check_kappa(&self) -> Result<(), ProblemError> {
        let kappa = self.kappa;
        let cause = match &*self.network.medium {
            _ if !(1.0..=10.0).contains(&kappa) => {
                format!("kappa must be from 1 to 10 (2 to 4 is usual), not {kappa}")
            }
            Medium::Links(_) if kappa != DEFAULT_KAPPA => {
                "kappa turns distances into costs, and this network already has link costs"
                    .to_owned()
            }
            Medium::Space(space) => {
                let extent = space.squared_extent();
                let dearest = self.path_loss(extent);
                if !(dearest * 4.0 * self.node_count() as f64).is_finite() {
                    format!(
                        "the distances are too long to raise to the power {kappa}; use a larger unit"
                    )
                } else if dearest < 1e-200
                    && space.points.iter().any(|point| *point != space.points[0])
                {
                    format!(
                        "the distances are too short to raise to the power {kappa}; use a smaller unit"
                    )
                } else {
                    return Ok(());
                }
            }
            Medium::Links(_) => return Ok(()),
        };
        Err(ProblemError::BadOption(cause))
    }

    /// The tightest of the caps that apply to each node, as a power.
    fn caps(&self) -> Result<Vec<f64>, ProblemError> {
        let common =
            [self.options.max_power.map(Cap::Power), self.options.max_range.map(Cap::Range)];
        if let Some(cause) = common.iter().flatten().find_map(|cap| cap.fault(&self.network)) {
            return Err(ProblemError::BadOption(cause));
        }
        let as_power = |cap| match cap {
            Cap::Power(power) => f64::abs(power),
            Cap::Range(range) => self.path_loss(range * range),
        };
        let tightest = |node| {
            let caps = common.into_iter().chain([self.network.cap(node)]).flatten();
            caps.map(as_power).fold(f64::INFINITY, f64::min)
        };
        let caps: Vec<f64> = self.nodes().map(tightest).collect();
        Ok(if caps.iter().any(|cap| cap.is_finite()) { caps } else { Vec::new() })
    }

    fn check_reachable(&self) -> Result<(), ProblemError> {
        if self.network.positions().is_some() && self.radios.is_unlimited() {
            return Ok(());
        }
        let mut unreached = Unreached::new(self);
        unreached.flood(vec![self.source], |_, _| {});
        let cut_off = self.destinations().filter(|&node| unreached.contains(node));
        let ids: Vec<String> = cut_off.map(|node| self.network.id(node).to_owned()).collect();
        if ids.is_empty() {
            return Ok(());
        }
        let needed = Self { radios: Radios::default(), ..self.clone() }.bottleneck();
        let least_power = needed.map(|needed| {
            Some(self.radios.setting_for(needed))
                .filter(|setting| setting.is_finite())
                .unwrap_or(needed)
        });
        let least_range = least_power.and_then(|power| self.range(power));
        let is_above_the_settings = |power| {
            !self.radios.settings.is_empty() && self.radios.setting_for(power).is_infinite()
        };
        let caveat = match (
            least_power.is_some_and(is_above_the_settings),
            self.nodes().any(|node| self.network.cap(node).is_some()),
        ) {
            (false, false) => "",
            (true, false) => ", with a power level that high",
            (false, true) => ", in place of the nodes' own caps",
            (true, true) => ", with a power level that high and in place of the nodes' own caps",
        };
        Err(ProblemError::Unreachable { ids, least_power, least_range, caveat })
    }

    /// The least power that reaches every destination when all nodes use it: the dearest link
    /// that Prim's algorithm takes.
    fn bottleneck(&self) -> Option<f64> {
        let mut unreached = Unreached::new(self);
        let mut offers = BinaryHeap::from([Reverse((0, self.source))]);
        let mut power = 0.0;
        while unreached.destinations_left() > 0 {
            let Reverse((bits, node)) = offers.pop()?;
            power = f64::max(power, f64::from_bits(bits));
            unreached.take_within(node, power, |link| offers.push(Reverse((0, link.to))));
            offers.extend(
                unreached.cheapest_link(node).map(|link| Reverse((link.cost.to_bits(), node))),
            );
        }
        Some(power)
    }
}

fn find(network: &Network, id: &str, role: &str) -> Result<Node, ProblemError> {
    network.find(id).ok_or_else(|| {
        let first =
            (0..network.node_count().min(3)).map(|at| format!("{:?}", network.id(Node::new(at))));
        let first = first.collect::<Vec<_>>().join(", ");
        ProblemError::BadOption(format!(
            "the {role} {id:?} is not in the network, whose ids begin {first}"
        ))
    })
}

fn settings(options: &Options) -> Result<Vec<f64>, ProblemError> {
    let Some(levels) = &options.power_levels else { return Ok(Vec::new()) };
    if let Some(bad) = levels.iter().find(|level| !(0.0..=1e300).contains(*level)) {
        return Err(ProblemError::BadOption(format!(
            "a power level must be finite and 0 or more, not {bad:?}"
        )));
    }
    let mut settings: Vec<f64> = levels.iter().map(|level| level.abs()).chain([0.0]).collect();
    settings.sort_by(f64::total_cmp);
    settings.dedup();
    Ok(settings)
}
