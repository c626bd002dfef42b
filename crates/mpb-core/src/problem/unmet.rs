//! Finding which requirement no plan can meet, and what would mend it.
//!
//! More power never breaks a requirement, so a plan exists exactly if full power is one.

use super::unreachable::MOST_SHORTFALL;
use super::{Problem, ProblemError};
use crate::hearing::{Failure, Hearing};
use crate::network::ids::list_ids;
use crate::{Message, Node, Options, message, option, option_as};

/// The gain that would mend a requirement is given in steps of this many dB.
const GAIN_STEP: f64 = 0.1;

impl Problem {
    /// Refuses a problem that has no solution. It adds one requirement after another, and blames
    /// the first that fails.
    pub(super) fn check_feasible(&self) -> Result<(), ProblemError> {
        if self.has_every_link() {
            return Ok(());
        }
        if !self.has_requirement() {
            return self.check_reachable();
        }
        if !self.needs_only_a_tree() && self.at_full_power().failure().is_none() {
            return Ok(());
        }
        self.with_sources_wired().check_reachable()?;
        self.check_relays()?;
        if self.needs_only_a_tree() {
            return Ok(());
        }
        let Options { traffic, survive, .. } = self.options;
        self.with_limits(None, false).check_links(option_as("traffic", traffic))?;
        if survive {
            self.with_limits(None, true).check_links(option("survive"))?;
        }
        self.check_hops()
    }

    /// Whether each node can reach all others.
    pub(crate) fn has_every_link(&self) -> bool {
        self.network.costs_follow_distance() && self.radios.is_unlimited()
    }

    fn with_limits(&self, max_hops: Option<usize>, survive: bool) -> Self {
        let options = Options { max_hops, survive, ..self.options.clone() };
        Self { options, ..self.clone() }
    }

    /// Enough of the links at full power to tell who lacks a route.
    pub(super) fn at_full_power(&self) -> Hearing<'_> {
        Hearing::at_full_power(self, |_| true)
    }

    fn check_relays(&self) -> Result<(), ProblemError> {
        if !self.has_never_relays {
            return Ok(());
        }
        let allowed = self.relaxed().tree_at_full_power();
        let missed: Vec<Node> = self.destinations().filter(|&it| allowed[it].is_none()).collect();
        if missed.is_empty() {
            return Ok(());
        }
        let needed = self.ids(self.relays_needed_for(&missed, &allowed));
        let ids = self.ids(missed);
        let cause = message!(
            "the message reaches {} only through nodes whose `relay` is `never`; \
             it would if these could relay: {}",
            list_ids(&ids),
            list_ids(&needed)
        );
        Err(ProblemError::Unmet { cause, ids, lost: None, least_hops: None, servable: 0 })
    }

    /// Nodes that never relay, and that would bring the message to the `missed` ones if they did.
    /// `allowed` has a parent for each node that is reached without them.
    fn relays_needed_for(&self, missed: &[Node], allowed: &[Option<Node>]) -> Vec<Node> {
        let mut parents = self.with_sources_wired().tree_at_full_power();
        let mut needed = Vec::new();
        for mut node in missed.iter().copied() {
            while allowed[node].is_none()
                && let Some(parent) = parents[node].take()
            {
                if !self.may_relay(parent) {
                    needed.push(parent);
                }
                node = parent;
            }
        }
        needed.sort_unstable();
        needed.dedup();
        needed
    }

    /// Refuses the problem in the name of the `option`, if it lacks links.
    fn check_links(&self, option: Message) -> Result<(), ProblemError> {
        let Some(failure) = self.at_full_power().failure() else { return Ok(()) };
        let mut cause = String::new();
        if let Some(lost) = failure.lost {
            cause += &format!("node {:?} has no spare; ", self.network.id(lost));
        }
        cause += &format!("even at full power, {}; ", failure.describe(self));
        cause += &match self.least_gain() {
            Some(gain) => format!("{gain:.1} dB more on every link would mend it"),
            None => "more power would not mend it, only another link or relay".to_owned(),
        };
        Err(self.unmet(message!("{} cannot be met: {cause}", option), failure, None))
    }

    /// The least gain on every link with which the requirement is met, rounded up, if any will do.
    fn least_gain(&self) -> Option<f64> {
        let gain = |steps: usize| steps as f64 * GAIN_STEP;
        let is_enough = |steps| self.boosted(gain(steps)).at_full_power().failure().is_none();
        least_above(0, (MOST_SHORTFALL / GAIN_STEP) as usize, is_enough).map(gain)
    }

    fn check_hops(&self) -> Result<(), ProblemError> {
        let Some(max_hops) = self.options.max_hops else { return Ok(()) };
        let hearing = self.at_full_power();
        let Some(failure) = hearing.failure() else { return Ok(()) };
        let is_enough = |hops| hearing.failure_within(Some(hops)).is_none();
        let least_hops = least_above(max_hops, self.node_count(), is_enough)
            .expect("the requirement is met with no limit");
        let cause = message!(
            "{} cannot be met: even at full power, {}; the least hop limit that works is \
             {least_hops}",
            option_as("max_hops", max_hops),
            failure.describe(self)
        );
        Err(self.unmet(cause, failure, Some(least_hops)))
    }

    fn unmet(&self, cause: Message, failure: Failure, least_hops: Option<usize>) -> ProblemError {
        let lost = failure.lost.map(|node| self.network.id(node).to_owned());
        ProblemError::Unmet { cause, ids: self.ids(failure.missed), lost, least_hops, servable: 0 }
    }

    pub(crate) fn ids(&self, nodes: impl IntoIterator<Item = Node>) -> Vec<String> {
        nodes.into_iter().map(|node| self.network.id(node).to_owned()).collect()
    }
}

/// The least number above `too_low` that `is_enough`, unless even `most` is not. It tries small
/// numbers first, as they are the quickest to try.
fn least_above(
    mut too_low: usize,
    most: usize,
    is_enough: impl Fn(usize) -> bool,
) -> Option<usize> {
    let mut enough = too_low + 1;
    while !is_enough(enough) {
        if enough >= most {
            return None;
        }
        too_low = enough;
        enough = most.min(2 * enough);
    }
    while enough - too_low > 1 {
        let middle = too_low.midpoint(enough);
        if is_enough(middle) {
            enough = middle;
        } else {
            too_low = middle;
        }
    }
    Some(enough)
}
