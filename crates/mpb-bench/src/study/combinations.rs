//! One network at several kappas and with several numbers of destinations.

use super::{Study, Subject, samples};
use crate::BenchError;
use crate::manifest::{Entry, Manifest};
use std::collections::HashMap;

impl Study {
    /// The study with a network for each kappa and number of destinations. One that the `earlier` study had
    /// under another name keeps that name, and so its rows.
    pub(super) fn combined(&self, earlier: Option<&Manifest>) -> Result<Self, BenchError> {
        let plain = samples::linked(&self.subjects, earlier)?;
        let mut subjects = Vec::new();
        for kappa in each_or_none(&self.kappas) {
            for count in each_or_none(&self.destination_counts) {
                for subject in &plain {
                    let mut subject = subject.clone();
                    if let Some(kappa) = kappa {
                        subject.set_kappa(kappa, self.kappas.len() > 1);
                    }
                    if let Some(count) = count {
                        subject.set_destination_count(count)?;
                    }
                    subjects.push(subject);
                }
            }
        }
        if let Some(earlier) = earlier {
            keep_names(&mut subjects, earlier);
        }
        let mut study = Self { subjects, ..self.clone() };
        study.mark_networks_begun_elsewhere();
        Ok(study)
    }

    fn mark_networks_begun_elsewhere(&mut self) {
        let mut first_runs = HashMap::new();
        for (run, (network, ..)) in self.plan().enumerate() {
            first_runs.entry(network).or_insert(run);
        }
        let networks = self.subjects.len();
        for (network, run) in first_runs {
            let is_divided = networks < self.shard.parts;
            self.subjects[network].is_begun_elsewhere =
                is_divided && !self.shard.holds(network, networks, run);
        }
    }
}

fn each_or_none<T: Copy>(values: &[T]) -> impl Iterator<Item = Option<T>> {
    values.iter().copied().map(Some).chain(values.is_empty().then_some(None))
}

fn keep_names(subjects: &mut [Subject], earlier: &Manifest) {
    let mut variants = HashMap::<&str, Vec<&Entry>>::new();
    for entry in &earlier.networks {
        variants.entry(entry.base()).or_default().push(entry);
    }
    for subject in subjects {
        let known = variants.get(&*subject.base).map_or(&[][..], Vec::as_slice);
        if !known.is_empty() && known.iter().all(|entry| entry.name != subject.name) {
            let own = subject.entry();
            if let Some(same) = known.iter().find(|entry| entry.difference("", &own).is_none()) {
                subject.name.clone_from(&same.name);
            }
        }
    }
}
