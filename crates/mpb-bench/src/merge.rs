//! Joining the shards of a study, or studies of different methods.

use crate::journal::Stored;
use crate::manifest::Manifest;
use crate::run::{Key, is_same_total};
use crate::traces::Traces;
use crate::{BenchError, Run, Shard, read_runs};
use mpb::TracePoint;
use mpb_core::{message, option};
use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::Path;

/// Each run, with its trace.
type Rows = HashMap<Key, (Run, Option<Vec<TracePoint>>)>;

/// Joins runs CSVs into `out`, which is then as if from one run. They are the shards of a study, or
/// studies of the same networks and seeds. Unless `partial` is set, it refuses when runs are missing.
pub fn merge(
    shards: &[impl AsRef<Path>],
    out: impl AsRef<Path>,
    partial: bool,
) -> Result<Vec<Run>, BenchError> {
    let Some(first) = shards.first().map(AsRef::as_ref) else {
        return Err(BenchError::bad("there are no shards to merge"));
    };
    let mut study = Manifest::read_beside(first)?.whole();
    let mut rows = Rows::new();
    let mut given = BTreeSet::new();
    for path in shards.iter().map(AsRef::as_ref) {
        let manifest = Manifest::read_beside(path)?;
        let shard: Shard = manifest.shard.parse()?;
        given.insert((shard.parts, shard.part));
        study.join(manifest).map_err(|difference| {
            let first = first.display().to_string();
            BenchError::in_file(path, message!("it was made with {}, unlike {first}", difference))
        })?;
        add_rows(path, &mut rows)?;
    }
    if rows.len() < study.runs && !partial {
        return Err(shortfall(rows.len(), study.runs, &given));
    }
    let mut stored = Stored::read(out.as_ref())?;
    drop_replaced(&mut stored.runs, &rows, out.as_ref())?;
    let mut journal = stored.take_up(study)?;
    journal.begin()?;
    for (run, trace) in rows.into_values() {
        journal.add(run, trace);
    }
    journal.finish()?;
    Ok(journal.runs)
}

/// Of two rows for one run, the first that has a total is taken.
fn add_rows(path: &Path, rows: &mut Rows) -> Result<(), BenchError> {
    let traces = Traces::read_beside(path)?.unwrap_or_default();
    for run in read_runs(path)? {
        if is_contradicted(&run, rows) {
            return Err(changed_method(path, &run));
        }
        if rows.get(&run.key()).is_none_or(|(first, _)| first.total_power.is_none()) {
            let trace = traces.of(&run).map(<[_]>::to_vec);
            rows.insert(run.key(), (run, trace));
        }
    }
    Ok(())
}

/// Leaves the `earlier` runs that `rows` lack, unless their method has changed since.
fn drop_replaced(earlier: &mut Vec<Run>, rows: &Rows, out: &Path) -> Result<(), BenchError> {
    let replaced: Vec<Run> = earlier.extract_if(.., |run| rows.contains_key(&run.key())).collect();
    let staying: HashSet<&String> = earlier.iter().map(|run| &run.method).collect();
    let is_mixed = |run: &&Run| staying.contains(&run.method) && is_contradicted(run, rows);
    replaced.iter().find(is_mixed).map_or(Ok(()), |run| Err(changed_method(out, run)))
}

/// Whether `rows` have another total for `run`, and no clock explains that.
fn is_contradicted(run: &Run, rows: &Rows) -> bool {
    let Some((other, _)) = rows.get(&run.key()) else { return false };
    let totals = run.total_power.zip(other.total_power);
    let differ = totals.is_some_and(|(one, other)| !is_same_total(one, other));
    differ && !run.met_its_limit() && !other.met_its_limit()
}

fn changed_method(path: &Path, run: &Run) -> BenchError {
    let Run { method, network, seed, .. } = run;
    let cause = message!(
        "its total for {method} on {network} with seed {seed} is not that of the other files, so \
         the method has changed; repeat its older runs with {}",
        option("redo")
    );
    BenchError::in_file(path, cause)
}

/// `given` has the number of parts of each shard, and which of them it is.
fn shortfall(found: usize, wanted: usize, given: &BTreeSet<(usize, usize)>) -> BenchError {
    let parts = given.last().map_or(1, |&(parts, _)| parts);
    let cause = match (1..=parts).find(|&part| !given.contains(&(parts, part))) {
        Some(part) => format!("shard {part}/{parts} is missing"),
        None => "run the unfinished shards again".to_owned(),
    };
    BenchError::bad(message!(
        "the shards hold {found} of the study's {wanted} runs: {cause}; {} merges what there is",
        option("partial")
    ))
}
