//! Finding the given networks that are not independent of the study's others.
//!
//! Generated networks need none of this among themselves: their names show their seeds.

use super::Subject;
use super::fingerprint::{fingerprint, hash_of};
use crate::BenchError;
use crate::manifest::Manifest;
use mpb_core::{Network, Positions};
use serde_json::json;
use std::collections::{BTreeSet, HashMap, HashSet};

/// A number of sites, the sum of their hashes, and the hash of the source's.
type Sites = (usize, u64, u64);

/// The `subjects`, each linked to the smallest one whose sites are its own or its first ones.
/// A network that is given twice is refused, unless the `earlier` study had it so.
pub(super) fn linked(
    subjects: &[Subject],
    earlier: Option<&Manifest>,
) -> Result<Vec<Subject>, BenchError> {
    let mut subjects = subjects.to_vec();
    if subjects.iter().all(|subject| subject.seed().is_some()) {
        return Ok(subjects);
    }
    let earlier = earlier.iter().flat_map(|manifest| &manifest.networks);
    let earlier: HashSet<&str> = earlier.map(|entry| entry.base()).collect();
    let sizes: BTreeSet<usize> = subjects.iter().map(|subject| subject.nodes).collect();
    let mut smallest_first: Vec<&mut Subject> = subjects.iter_mut().collect();
    smallest_first.sort_by_key(|subject| (subject.nodes, subject.seed().is_none()));

    let mut problems = HashMap::<String, &Subject>::new();
    let mut samples = HashMap::<Sites, &Subject>::new();
    for subject in smallest_first {
        let Ok(network) = subject.network() else { continue };
        let is_given = subject.seed().is_none();
        let beginnings = beginnings(&network, &sizes);
        let first = beginnings.iter().find_map(|sites| samples.get(sites)).copied();
        let link = first.filter(|first| is_given || first.seed().is_none());
        subject.sampled_with = link.map(|first| first.base.clone());
        let subject = &*subject;
        if let Some(&whole) = beginnings.last() {
            samples.entry(whole).or_insert(first.unwrap_or(subject));
        }
        let Some(contents) = fingerprint(&network, &subject.options) else { continue };
        let problem = json!([contents, network.sensitivity(), subject.options]).to_string();
        let Some(twin) = problems.insert(problem, subject) else { continue };
        let were_both_there = [twin, subject].iter().all(|it| earlier.contains(&*it.base));
        if is_given && !were_both_there {
            return Err(given_twice(twin, subject));
        }
    }
    Ok(subjects)
}

fn given_twice(first: &Subject, second: &Subject) -> BenchError {
    let again = if first.name == second.name { "" } else { &format!(", again as {}", second.name) };
    BenchError::bad(format!("the network {} is given twice{again}", first.name))
}

/// The first sites of `network`, in each of these numbers that holds its source.
fn beginnings(network: &Network, sizes: &BTreeSet<usize>) -> Vec<Sites> {
    let hash =
        |point: &[f64]| hash_of(&Vec::from_iter(point.iter().flat_map(|it| it.to_le_bytes())));
    let hashes: Vec<u64> = match network.positions().filter(|_| network.costs_follow_distance()) {
        Some(Positions::Planar(at) | Positions::Geographic(at)) => {
            at.iter().map(|point| hash(point)).collect()
        }
        Some(Positions::Spatial(at)) => at.iter().map(|point| hash(point)).collect(),
        _ => return Vec::new(),
    };
    let source = network.default_source().index();
    let mut sum = 0_u64;
    let mut beginnings = Vec::new();
    for (count, &hash) in (1..).zip(&hashes) {
        sum = sum.wrapping_add(hash);
        if count > source && sizes.contains(&count) {
            beginnings.push((count, sum, hashes[source]));
        }
    }
    beginnings
}
