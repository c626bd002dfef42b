//! Joining the shards of a study.

use crate::journal::Journal;
use crate::manifest::Manifest;
use crate::traces::Traces;
use crate::{BenchError, Run, Shard, read_runs};
use mpb_core::message;
use std::collections::{BTreeSet, HashSet};
use std::path::Path;

/// Joins the runs CSVs of a study's shards into `out`, which is then as if from one run. Unless
/// `partial` is set, it refuses when runs are missing.
pub fn merge(
    shards: &[impl AsRef<Path>],
    out: impl AsRef<Path>,
    partial: bool,
) -> Result<Vec<Run>, BenchError> {
    let Some(first) = shards.first().map(AsRef::as_ref) else {
        return Err(BenchError::bad("there are no shards to merge"));
    };
    let study = Manifest::read_beside(first)?.whole();
    let mut runs = Vec::new();
    let mut keys = HashSet::new();
    let mut given = BTreeSet::new();
    for path in shards.iter().map(AsRef::as_ref) {
        let rows = read_runs(path)?;
        let manifest = Manifest::read_beside(path)?;
        let shard: Shard = manifest.shard.parse()?;
        given.insert((shard.parts, shard.part));
        if let Some(difference) = manifest.whole().difference(&study) {
            let cause =
                message!("it was made with {} as in {}", difference, first.display().to_string());
            return Err(BenchError::in_file(path, cause));
        }
        let traces = Traces::read_beside(path)?.unwrap_or_default();
        for run in rows.into_iter().filter(|run| keys.insert(run.key())) {
            let trace = traces.of(&run).map(<[_]>::to_vec);
            runs.push((run, trace));
        }
    }
    if runs.len() < study.runs && !partial {
        let parts = given.last().map_or(1, |&(parts, _)| parts);
        let cause = match (1..=parts).find(|&part| !given.contains(&(parts, part))) {
            Some(part) => format!("shard {part}/{parts} is missing"),
            None => "run the unfinished shards again".to_owned(),
        };
        let found = runs.len();
        let wanted = study.runs;
        return Err(BenchError::bad(format!(
            "the shards hold {found} of the study's {wanted} runs: {cause}, or ask for a partial \
             merge"
        )));
    }
    let mut journal = Journal::open(out.as_ref(), study, |_| true)?;
    journal.runs.retain(|run| !keys.contains(&run.key()));
    for (run, trace) in runs {
        journal.add(run, trace);
    }
    journal.rewrite()?;
    Ok(journal.runs)
}
