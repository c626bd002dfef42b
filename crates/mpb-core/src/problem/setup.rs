//! Applying options to a network.

use super::{Problem, ProblemError, sites};
use crate::network::Medium;
use crate::network::ids::list_ids;
use crate::radio::budget::{Budget, antenna_gain};
use crate::radio::path_loss::PathLoss;
use crate::radio::rings::Rings;
use crate::radio::settings::settings_and_prices;
use crate::radio::tariff::Tariff;
use crate::radio::{Radios, ratio_of};
use crate::{
    Cap, Link, Message, Network, Node, Objective, Options, REQUIREMENT_MAX_NODES, message, option,
    option_as,
};
use std::sync::Arc;

impl Problem {
    /// Applies `options` to `network`.
    pub fn new(network: Network, options: &Options) -> Result<Self, ProblemError> {
        let (network, options) =
            sites::settled(network, options).map_err(ProblemError::BadOption)?;
        let options = &options;
        let (source, sources) = sources(&network, options)?;
        let mut is_destination = vec![options.destinations.is_none(); network.node_count()];
        for id in options.destinations.iter().flatten() {
            is_destination[find(&network, id, "destination")?] = true;
        }
        for &source in &sources {
            is_destination[source] = false;
        }
        let destinations = is_destination.iter().filter(|&&is_one| is_one).count();
        let has_steiner_nodes = destinations + sources.len() < network.node_count();

        let budget = Budget::new(&network, options).map_err(ProblemError::BadOption)?;
        let path_loss =
            PathLoss::new(&network, options, budget.as_ref()).map_err(ProblemError::BadOption)?;
        let medium = with_antennas(&network, options, budget.as_ref(), &path_loss);
        let (settings, prices) =
            settings_and_prices(&network, options).map_err(ProblemError::BadOption)?;
        if options.objective == Objective::Lifetime && network.batteries().is_none() {
            let cause = message!(
                "{} needs capacities, not volts or percent, as a `battery_mah` column in which \
                 blank is mains",
                option_as("objective", "lifetime")
            );
            return Err(ProblemError::BadOption(cause));
        }
        let mut problem = Self {
            options: Options {
                source: Some(network.id(source).to_owned()),
                kappa: network.costs_follow_distance().then_some(path_loss.kappa),
                ..options.clone()
            },
            all_links: medium.clone(),
            medium,
            tariff: Tariff {
                prices_rise: prices.rises(),
                prices,
                factors: network.cost_factors.clone(),
                ..Tariff::default()
            },
            floors: Arc::default(),
            network,
            source,
            sources,
            wired: Vec::new(),
            has_never_relays: false,
            path_loss,
            rings: Rings::default(),
            checks_answers: false,
            is_destination,
            has_steiner_nodes,
            unreachable: Arc::default(),
            radios: Radios::default(),
        };
        problem.has_never_relays = problem.nodes().any(|node| !problem.may_relay(node));
        problem.check_requirement().map_err(ProblemError::BadOption)?;
        problem.check_magnitudes().map_err(ProblemError::BadOption)?;
        problem.radios = Radios { caps: problem.caps()?, settings };
        problem.draw_rings();
        problem.set_floors().map_err(ProblemError::BadOption)?;
        problem.require_answers();
        if options.skip_unreachable {
            problem.skip_unreachable();
        }
        problem.check_feasible().map_err(|error| error.with_servable(problem.servable_count()))?;
        if options.objective == Objective::Lifetime {
            problem.tariff.ceilings = problem.ceilings_of_longest_life();
        }
        Ok(problem)
    }

    /// Refuses a requirement that makes no sense, or that no method could serve at this size.
    fn check_requirement(&self) -> Result<(), Message> {
        if self.options.max_hops == Some(0) {
            return Err(message!(
                "{} counts transmissions, and must be 1 or more",
                option("max_hops")
            ));
        }
        let nodes = self.node_count();
        if nodes > REQUIREMENT_MAX_NODES && !self.needs_only_a_tree() {
            return Err(message!(
                "{}, {} and {} take at most {REQUIREMENT_MAX_NODES} nodes, and this network has \
                 {nodes}",
                option("max_hops"),
                option("traffic"),
                option("survive")
            ));
        }
        Ok(())
    }

    /// Refuses costs that would not add up, or could not be told from 0.
    fn check_magnitudes(&self) -> Result<(), Message> {
        let kappa = self.path_loss.kappa;
        let factor = self.nodes().map(|node| self.tariff.factor(node)).fold(1.0, f64::max);
        let adds_up =
            |dearest: f64| (dearest * factor * 4.0 * self.node_count() as f64).is_finite();
        let fault = |adjective: &str, remedy: &str| {
            format!("the distances are too {adjective} to raise to the power {kappa}; {remedy}")
        };
        match &*self.medium {
            Medium::Space(space) => {
                let extent = space.squared_extent();
                let ratios = self.nodes().map(|node| self.path_loss.sender_ratio(node));
                let dearest = ratios.fold(1.0, f64::max) * self.path_loss.power(extent);
                if !adds_up(dearest) {
                    return Err(fault("long", "use a larger unit").into());
                }
                if dearest < 1e-200 && space.points.iter().any(|point| *point != space.points[0]) {
                    return Err(fault("short", "use a smaller unit").into());
                }
            }
            Medium::Links(table) => {
                let dearest_of_each = table.by_cost.iter().filter_map(|links| links.last());
                let dearest = dearest_of_each.map(|link| link.cost).fold(0.0, f64::max);
                if !adds_up(self.path_loss.scale * dearest) {
                    return Err("the link costs are too large to add up".into());
                }
            }
        }
        Ok(())
    }

    /// The tightest of the caps that apply to each node, as a power.
    fn caps(&self) -> Result<Vec<f64>, ProblemError> {
        let common =
            [self.options.max_power.map(Cap::Power), self.options.max_range.map(Cap::Range)];
        let has_positions = self.network.costs_follow_distance();
        if let Some(cause) = common.iter().flatten().find_map(|cap| cap.fault(has_positions)) {
            return Err(ProblemError::BadOption(cause.into()));
        }
        let tightest = |node| {
            let as_power = |cap| match cap {
                Cap::Power(power) => f64::abs(power),
                Cap::Range(range) => self.path_loss.power_of(node, range * range),
            };
            let gain = || antenna_gain(&self.network, &self.options, node);
            let limits = [self.options.max_eirp, self.network.equipment(node).max_eirp];
            let legal = limits.map(|limit| Some(Cap::Power(ratio_of(limit? - gain()))));
            let caps = common.into_iter().chain(legal).chain([self.network.cap(node)]).flatten();
            caps.map(as_power).fold(f64::INFINITY, f64::min)
        };
        let caps: Vec<f64> = self.nodes().map(tightest).collect();
        Ok(if caps.iter().any(|cap| cap.is_finite()) { caps } else { Vec::new() })
    }

    /// If the options ask for it, leaves only the links whose receivers could answer.
    pub(super) fn require_answers(&mut self) {
        if !self.options.two_way {
            return;
        }
        match &*self.all_links {
            // Path loss is the same both ways, so only unequal nodes make a difference.
            Medium::Space(_) => {
                let has_unequal_caps = self.radios.caps.array_windows().any(|[a, b]| a != b);
                let may_differ = has_unequal_caps || self.network.inventory.has_decibels();
                self.checks_answers = may_differ && !self.radios.is_unlimited();
            }
            Medium::Links(table) => {
                let back = |from, to| {
                    self.radios.power_for(to, self.path_loss.scale * table.cost(to, from))
                };
                let answered = table.filtered(|from, link| back(from, link.to).is_finite());
                self.medium = Arc::new(Medium::Links(answered));
            }
        }
    }
}

/// The network's medium, as the nodes' antennas and receivers change it.
fn with_antennas(
    network: &Network,
    options: &Options,
    budget: Option<&Budget>,
    path_loss: &PathLoss,
) -> Arc<Medium> {
    let has_gains = options.antenna_gain.is_some() || network.inventory.has_gains;
    match &*network.medium {
        Medium::Space(space) => match budget.and_then(|it| it.stretches(path_loss.kappa)) {
            Some(stretches) => {
                let stretched = space.stretched(stretches, path_loss.least_squared_distance);
                Arc::new(Medium::Space(Box::new(stretched)))
            }
            None => network.medium.clone(),
        },
        Medium::Links(table) if has_gains && network.has_path_losses() => {
            let gain = |node| antenna_gain(network, options, node);
            let cost = |from, link: Link| link.cost / ratio_of(gain(from) + gain(link.to));
            Arc::new(Medium::Links(table.with_costs(cost)))
        }
        Medium::Links(_) => network.medium.clone(),
    }
}

/// The source that was named first, and all of them in node order.
fn sources(network: &Network, options: &Options) -> Result<(Node, Vec<Node>), ProblemError> {
    let named = options.source.as_ref().map(|id| find(network, id, "source")).transpose()?;
    let Some(ids) = &options.sources else {
        let source = named.unwrap_or(network.default_source());
        return Ok((source, vec![source]));
    };
    let mut sources = Vec::with_capacity(ids.len());
    for id in ids {
        sources.push(find(network, id, "source")?);
    }
    let Some(&first) = sources.first() else {
        return Err(ProblemError::BadOption(message!("{} names no node", option("sources"))));
    };
    if named.is_some_and(|named| !sources.contains(&named)) {
        let cause = message!(
            "{} names a node that is not among {}; give only one",
            option("source"),
            option("sources")
        );
        return Err(ProblemError::BadOption(cause));
    }
    sources.sort_unstable();
    sources.dedup();
    Ok((named.unwrap_or(first), sources))
}

fn find(network: &Network, id: &str, role: &str) -> Result<Node, ProblemError> {
    if let Some(node) = network.find(id) {
        return Ok(node);
    }
    let first_nodes = (0..network.node_count().min(3)).map(Node::new);
    let first_ids: Vec<String> = first_nodes.map(|node| network.id(node).to_owned()).collect();
    Err(ProblemError::BadOption(message!(
        "the {role} {id:?} is not in the network, whose ids begin {}",
        list_ids(&first_ids)
    )))
}
