//! A solution from any program, and its check against a problem.

use super::{EarlierPlan, Rejection, SavedResult};
use crate::decibel::is_in_milliwatts;
use crate::error::{ReadError, quoted};
use crate::read::parse_solution;
use crate::read::solution::{Listing, find, is_nobody};
use crate::text;
use crate::wording::{counted, listed, printable};
use mpb_core::{
    Accepted, DBM_ROUNDING, Network, Node, Outcome, Problem, Proposal, Solution, StopReason,
    message, option,
};
use serde::Deserialize;
use serde::de::IgnoredAny;
use std::path::Path;

/// A stated total may be this far from the true one, as a fraction: six digits of it and of each
/// power.
const TOTAL_ROUNDING: f64 = 1e-5;
/// And this far for each node, which is half the last of six decimals.
const POWER_ROUNDING: f64 = 5e-7;

/// A solution as any program writes it: a whole [result](SavedResult), our CSV, a table of
/// `id,power`, `id,power_dbm` or `id,parent`, or the same as JSON. Reading one checks only its
/// form.
#[derive(Clone, Debug)]
pub struct SolutionFile(Content);

#[derive(Clone, Debug)]
enum Content {
    Result(Box<SavedResult>),
    Listing(Listing),
}

/// A solution that is true of its problem.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verified {
    /// Any bound in it is still the file's word.
    pub outcome: Outcome,
    /// What was rounded, skipped or guessed, for the user to check.
    pub notes: Vec<String>,
}

impl SolutionFile {
    /// Reads the solution at `path`, or on standard input if that is `-`.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, ReadError> {
        let name = text::display_name(path.as_ref());
        Self::parse(&name, &text::load(path.as_ref()).map_err(|fault| fault.in_file(&name))?)
    }

    /// Reads the solution in `bytes`, which messages call `name`.
    pub fn parse(name: &str, bytes: &[u8]) -> Result<Self, ReadError> {
        /// What makes JSON a whole result.
        #[derive(Deserialize)]
        struct Marks {
            format: Option<u64>,
            status: Option<IgnoredAny>,
        }
        let text = text::decode_unicode(bytes).map_err(|fault| fault.in_file(name))?;
        let is_object = text.trim_start().starts_with('{');
        if is_object
            && let Ok(Marks { format: Some(format), status }) = serde_json::from_str(&text)
            && (status.is_some() || format > 1)
        {
            return Ok(Self(Content::Result(Box::new(SavedResult::parse(name, bytes)?))));
        }
        let listing = parse_solution(text).map_err(|fault| fault.in_file(name))?;
        Ok(Self(Content::Listing(listing)))
    }

    /// The whole result, if it is one. Only that says which problem it solves.
    pub fn result(&self) -> Option<&SavedResult> {
        if let Content::Result(saved) = &self.0 { Some(saved) } else { None }
    }

    /// The checked solution alone. A whole result may have been made with other options.
    pub fn solution(&self, problem: &Problem) -> Result<Solution, Rejection> {
        match self.result().map(|saved| saved.solution(problem)) {
            Some(Ok(solution)) => Ok(solution),
            _ => Ok(self.verify(problem)?.outcome.solution().clone()),
        }
    }

    /// Its powers, if it was made for a network that has since gained or lost nodes.
    #[doc(hidden)]
    pub fn of_other_nodes(&self, problem: &Problem) -> Result<Option<EarlierPlan>, Rejection> {
        match &self.0 {
            Content::Listing(listing) => {
                check_unit(listing, problem)?;
                EarlierPlan::of_other_nodes(listing, problem)
            }
            Content::Result(saved) => EarlierPlan::of_other_nodes(&saved.listing(), problem),
        }
    }

    /// Checks the solution as [`Proposal::check`] does, and all else that a whole result claims.
    pub fn verify(&self, problem: &Problem) -> Result<Verified, Rejection> {
        let saved = match &self.0 {
            Content::Listing(listing) => return Ok(verify_listing(listing, problem)?.0),
            Content::Result(saved) => saved,
        };
        let rejection = match saved.verify(problem) {
            Ok(outcome) => return Ok(Verified { outcome, notes: Vec::new() }),
            Err(rejection) => rejection,
        };
        // Another program may have rounded the powers, left out the tree, or written -1 for no
        // parent.
        let listing = saved.listing();
        let is_untidy = listing.parents.iter().flatten().any(|id| !id.is_empty() && is_nobody(id));
        let has_tree = listing.parents.is_some();
        match verify_listing(&listing, problem) {
            _ if listing.places.len() != problem.node_count() => Err(rejection),
            Ok((mut verified, rounded)) if rounded > 0 || !has_tree || is_untidy => {
                verified.notes.push("only its powers, parents and total are checked".to_owned());
                Ok(verified)
            }
            Err(own) if !has_tree || !rejection.unreached().is_empty() => Err(own),
            _ => Err(rejection),
        }
    }
}

fn check_unit(listing: &Listing, problem: &Problem) -> Result<(), Rejection> {
    if listing.is_from_dbm && !is_in_milliwatts(problem) {
        return Err(Rejection::new(message!(
            "the powers are in dBm, but this network's are not in mW; that takes links in dB, or \
             {}",
            option("radio")
        )));
    }
    Ok(())
}

/// Also gives the number of rounded powers.
fn verify_listing(listing: &Listing, problem: &Problem) -> Result<(Verified, usize), Rejection> {
    check_unit(listing, problem)?;
    let mut notes = listing.notes.clone();
    let proposal = proposal(listing, problem, &mut notes)?;
    let accepted = proposal.with_rounding_in_dbm(listing.is_from_dbm).check(problem)?;
    notes.extend(accepted.note());
    let Accepted { solution, rounded, .. } = accepted;
    let total = mpb_core::Plan::new(problem, &solution).total_power();
    let decimals = (POWER_ROUNDING * (1 + rounded) as f64).min(total / 100.0);
    let share = if listing.is_from_dbm { DBM_ROUNDING } else { TOTAL_ROUNDING };
    if let Some(stated) = listing.total_power
        && !(..=share * total + decimals).contains(&(stated - total).abs())
    {
        return Err(Rejection::new(format!(
            "total_power is {stated}, but it works out as {total}"
        )));
    }
    let outcome = Outcome::new(problem, solution, None, StopReason::Finished)?;
    Ok((Verified { outcome, notes: notes.iter().map(|note| printable(note)).collect() }, rounded))
}

fn proposal(
    listing: &Listing,
    problem: &Problem,
    notes: &mut Vec<String>,
) -> Result<Proposal, Rejection> {
    let count = problem.node_count();
    let nodes = nodes_of_rows(listing, problem)?;
    let powers = listing.powers.as_ref().map(|stated| {
        let mut powers = vec![0.0; count];
        for (&node, &power) in nodes.iter().zip(stated) {
            powers[node] = power;
        }
        powers
    });
    let parents = listing.parents.as_ref().map(|cells| parents(listing, cells, &nodes, problem));
    let (powers, parents) = match (powers, parents) {
        (Some(powers), Some(parents)) if listing.is_unnamed => {
            choose_reading(powers, parents.ok(), problem.source())?
        }
        (powers, parents) => (powers, parents.transpose()?),
    };
    if listing.is_unnamed {
        let meaning = if powers.is_some() { "powers" } else { "parents" };
        notes.push(format!("no header names the values, and they were taken for {meaning}"));
    }
    if nodes.len() < count && powers.is_some() {
        notes.push(format!(
            "{} with no row taken to be silent",
            counted(count - nodes.len(), "node")
        ));
    }
    Ok(match (powers, parents) {
        (Some(powers), Some(parents)) if parents.iter().any(Option::is_some) => {
            Proposal::from_parents(parents).with_powers(powers)
        }
        (Some(powers), _) => Proposal::from_powers(powers),
        (None, parents) => Proposal::from_parents(parents.unwrap_or_default()),
    })
}

type Parents = Vec<Option<Node>>;

/// Whole numbers with no header are parents only if they give the source none.
fn choose_reading(
    powers: Vec<f64>,
    parents: Option<Parents>,
    source: Node,
) -> Result<(Option<Vec<f64>>, Option<Parents>), Rejection> {
    match parents.filter(|parents| parents[source].is_none_or(|parent| parent == source)) {
        None => Ok((Some(powers), None)),
        Some(parents) if powers[source] <= 0.0 => Ok((None, Some(parents))),
        Some(_) => Err(Rejection::new(
            "the values may be powers or parents; put id,power or id,parent above them".to_owned(),
        )),
    }
}

fn stranger(network: &Network, place: impl std::fmt::Display, role: &str, id: &str) -> Rejection {
    let ids = network.nodes().map(|node| quoted(network.id(node)));
    let id = quoted(id);
    let ids = listed(ids, 3);
    Rejection::new(format!("{place}: {role} {id} is not in the network, whose ids are {ids}"))
}

fn nodes_of_rows(listing: &Listing, problem: &Problem) -> Result<Vec<Node>, Rejection> {
    let network = problem.network();
    let count = problem.node_count();
    let Some(ids) = &listing.ids else {
        if listing.places.len() != count {
            return Err(mpb_core::Violation::WrongSize(listing.places.len(), count).into());
        }
        return Ok(problem.nodes().collect());
    };
    let mut is_listed = vec![false; count];
    let mut nodes = Vec::with_capacity(ids.len());
    for (id, place) in ids.iter().zip(&listing.places) {
        let node = find(network, id).ok_or_else(|| stranger(network, place, "node", id))?;
        if is_listed[node] {
            return Err(Rejection::new(format!("{place}: node {} is listed twice", quoted(id))));
        }
        is_listed[node] = true;
        nodes.push(node);
    }
    Ok(nodes)
}

fn parents(
    listing: &Listing,
    cells: &[String],
    nodes: &[Node],
    problem: &Problem,
) -> Result<Parents, Rejection> {
    let read = |is_by_place| read_parents(listing, cells, nodes, problem, is_by_place);
    if listing.ids.is_some() {
        return read(false);
    }
    // A list in the network's order may also give its parents by their places in it.
    let is_tree =
        |parents: &Parents| Proposal::from_parents(parents.clone()).check(problem).is_ok();
    match (read(false), read(true)) {
        (Ok(by_id), Ok(by_place)) if by_id != by_place && is_tree(&by_place) => {
            if is_tree(&by_id) {
                let cause =
                    "the parents may be ids or places in the list; give a table of id,parent";
                return Err(Rejection::new(cause));
            }
            Ok(by_place)
        }
        (Ok(by_id), _) => Ok(by_id),
        (Err(_), by_place) => by_place,
    }
}

fn read_parents(
    listing: &Listing,
    cells: &[String],
    nodes: &[Node],
    problem: &Problem,
    is_by_place: bool,
) -> Result<Parents, Rejection> {
    let network = problem.network();
    let count = problem.node_count();
    let by_place = |cell: &str| {
        let place: f64 = cell.parse().ok()?;
        (place.fract() == 0.0 && (0.0..count as f64).contains(&place))
            .then(|| Node::new(place as usize))
    };
    let mut parents = vec![None; count];
    for ((&node, cell), place) in nodes.iter().zip(cells).zip(&listing.places) {
        parents[node] = if is_by_place { by_place(cell) } else { find(network, cell) };
        if is_nobody(cell) && (cell.is_empty() || problem.is_source(node)) {
            parents[node] = None;
        } else if parents[node].is_none() && !is_nobody(cell) {
            return Err(stranger(network, place, "the parent", cell));
        }
    }
    Ok(parents)
}
