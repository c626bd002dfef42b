//! The files that are kept of one network.

use super::{ArchiveCheck, entries, name_of};
use crate::BenchError;
use crate::study::keep::{NETWORK_FILES, network_file};
use mpb::{Error, Given, Message, ProofErrorKind, Reading, SavedResult, SolutionFile, Solved};
use mpb_core::{Control, Network, Options, Status, StopReason};
use mpb_io::ReadOptions;
use std::collections::BTreeMap;
use std::fs::File;
use std::io::BufReader;
use std::path::{Path, PathBuf};

pub(super) struct KeptNetwork {
    pub(super) network: Network,
    /// By the file's name without its ending. None for one that has been found at fault.
    pub(super) results: BTreeMap<String, Option<KeptResult>>,
}

/// A result whose tree has passed the check.
pub(super) struct KeptResult {
    pub(super) options: Options,
    pub(super) run: mpb::Run,
    pub(super) total: f64,
    pub(super) bound: Option<f64>,
    pub(super) is_bound_proved: bool,
    pub(super) root_bound: Option<f64>,
    pub(super) status: Status,
    pub(super) stop_reason: StopReason,
}

impl KeptNetwork {
    /// Checks each result and proof in `folder`. None if it has no network to check them against.
    pub(super) fn check(
        folder: &Path,
        check: &mut ArchiveCheck,
        control: &Control,
    ) -> Result<Option<Self>, BenchError> {
        let files = entries(folder)?;
        let ending_in = |ending: &'static str| {
            files.iter().filter(move |path| path.extension().is_some_and(|own| own == ending))
        };
        for proof in ending_in("proof").filter(|path| !path.with_extension("json").exists()) {
            check.fault(proof, "it has no result beside it");
        }
        let is_result = |path: &&PathBuf| {
            let name = name_of(path);
            !NETWORK_FILES.contains(&&*name) && !name.ends_with(".study.json")
        };
        let paths: Vec<&PathBuf> = ending_in("json").filter(is_result).collect();
        // Every result says how to read the network.
        let saved = paths.iter().find_map(|path| SavedResult::read(path).ok());
        let Some(name) = network_file(folder) else {
            if saved.is_some() {
                check.fault(folder, "it has no network; resuming the study adds that");
            }
            return Ok(None);
        };
        let input = saved.map_or_else(ReadOptions::default, |saved| saved.run().input);
        let reading = match mpb_io::read_network(folder.join(name), &input) {
            Ok(reading) => reading,
            Err(error) => {
                check.faults.push(error.to_string());
                return Ok(None);
            }
        };
        let mut results = BTreeMap::new();
        for path in paths.into_iter().take_while(|_| control.stop_reason().is_none()) {
            let name = name_of(&path.with_extension(""));
            results.insert(name, KeptResult::check(path, &reading, check));
        }
        Ok(Some(Self { network: reading.network, results }))
    }
}

impl KeptResult {
    fn check(path: &Path, reading: &Reading, check: &mut ArchiveCheck) -> Option<Self> {
        let file = SolutionFile::read(path).map_err(|error| check.faults.push(error.to_string()));
        let solved = verified(reading, &file.ok()?);
        let solved = solved.map_err(|error| check.fault(path, error)).ok()?;
        check.trees += 1;
        let proof = path.with_extension("proof");
        let is_bound_proved =
            is_proved(&solved, &proof, check).map_err(|it| check.fault(&proof, it));
        let outcome = solved.outcome();
        Some(Self {
            is_bound_proved: is_bound_proved.ok()?,
            options: solved.problem().options().clone(),
            run: solved.run().clone(),
            total: outcome.total_cost(),
            bound: outcome.lower_bound(),
            root_bound: outcome.statistics().and_then(|statistics| statistics.root_bound),
            status: outcome.status(),
            stop_reason: outcome.stop_reason(),
        })
    }
}

/// A kept result must be whole, as the study wrote it.
fn verified(reading: &Reading, file: &SolutionFile) -> Result<Solved, Message> {
    if file.result().is_none() {
        return Err("this is not a result in JSON, as `mpb` saves one".into());
    }
    let instance = Given::default().instance_for(reading.clone(), file)?;
    Ok(Solved::from_file(instance, file)?)
}

/// Whether the file at `proof` backs the bound of `solved`. It is a fault if it does not, unless
/// the method writes no proof or the checker cannot take it.
fn is_proved(solved: &Solved, proof: &Path, check: &mut ArchiveCheck) -> Result<bool, Error> {
    // Only the methods that write proofs have statistics.
    if !proof.exists() && solved.outcome().statistics().is_none() {
        return Ok(false);
    }
    match solved.verify_proof(BufReader::new(File::open(proof)?)) {
        Ok(_) => {
            check.proofs += 1;
            Ok(true)
        }
        Err(Error::Proof(error)) if error.kind() == ProofErrorKind::Unchecked => {
            check.notes.push(mpb_io::printable(&format!("{}: {error}", proof.display())));
            Ok(false)
        }
        Err(error) => Err(error),
    }
}
