//! Dealing a checkpoint's open cases out to parts.

use super::state::{OpenCase, State};
use super::{Line, Log, Scale};
use mpb_core::SolveError;
use std::path::{Path, PathBuf};

/// Deals the open cases of the checkpoint at `path` out to at most `count` new checkpoints,
/// `part-1` and onwards in `folder`, and returns their paths. Each is solved, or split again, like
/// any other, and [`join_checkpoint`](crate::join_checkpoint) takes its work back. The checkpoint
/// itself is not changed. If a split was cut short, the same call finishes it.
pub fn split_checkpoint(
    path: impl AsRef<Path>,
    count: usize,
    folder: impl AsRef<Path>,
) -> Result<Vec<PathBuf>, SolveError> {
    let log = Log::take(path.as_ref(), false)?;
    let state = State::read(&log)?;
    let cases = state.by_bound();
    let count = count.min(cases.len());
    let (Some(scale), Some(costs)) = (&state.scale, &state.costs) else { return Ok(Vec::new()) };
    let split = Split { log: &log, state: &state, scale, costs, cases, count };
    let folder = folder.as_ref();
    let paths: Vec<_> = (1..=count).map(|part| folder.join(format!("part-{part}"))).collect();
    let missing = split.missing_parts(&paths)?;
    std::fs::create_dir_all(folder).map_err(|error| {
        SolveError::BadParameter(format!("cannot write {}: {error}", folder.display()).into())
    })?;
    for index in missing {
        let mut part = Log::take(&paths[index], true)?;
        for line in split.lines_of(index)? {
            part.append(&line)?;
        }
        part.save(false)?;
    }
    Ok(paths)
}

/// The open cases of a checkpoint, dealt out to `count` parts.
struct Split<'s> {
    log: &'s Log,
    state: &'s State,
    scale: &'s Scale,
    costs: &'s [f64],
    cases: Vec<(u64, &'s OpenCase)>,
    count: usize,
}

impl Split<'_> {
    /// The indices of the parts that are still to be written. Some may be there already, from the
    /// same split if that was cut short. Any other file in their place is refused.
    fn missing_parts(&self, paths: &[PathBuf]) -> Result<Vec<usize>, SolveError> {
        let refusal = |path: &Path| {
            let remedy = "join it and delete it, or choose another folder";
            SolveError::BadParameter(format!("{} exists; {remedy}", path.display()).into())
        };
        let mut missing = Vec::new();
        for (index, path) in paths.iter().enumerate() {
            if !path.exists() {
                missing.push(index);
                continue;
            }
            let part = Log::take(path, false).map_err(|_| refusal(path))?;
            if part.is_empty() {
                missing.push(index);
            } else if !part.holds_only(&self.lines_of(index)?) {
                return Err(refusal(path));
            }
        }
        // The parts of a whole split may be at work elsewhere.
        match paths.first() {
            Some(first) if missing.is_empty() => Err(refusal(first)),
            _ => Ok(missing),
        }
    }

    /// The lower its bound, the more work a case is. Dealing back and forth evens that out.
    fn holder_of(&self, place: usize) -> usize {
        let turn = place % (2 * self.count);
        turn.min(2 * self.count - 1 - turn)
    }

    fn lines_of(&self, index: usize) -> Result<Vec<Line<'_>>, SolveError> {
        let state = self.state;
        let mut outside = state.outside.unwrap_or(i64::MAX);
        let mut own_cases = Vec::new();
        for (place, &(number, open)) in self.cases.iter().enumerate() {
            if self.holder_of(place) == index {
                let terms = state.terms(open, self.log)?;
                own_cases.push(Line::Case { number, case: open.case.clone(), terms });
            } else {
                outside = outside.min(open.case.bound);
            }
        }
        let mut lines = vec![
            Line::Problem(&state.fingerprint),
            Line::Outside(outside),
            Line::Model(self.scale.clone()),
            Line::Tree { cutoff: state.cutoff.unwrap_or(u64::MAX), costs: self.costs.to_vec() },
        ];
        lines.extend(own_cases);
        Ok(lines)
    }
}
