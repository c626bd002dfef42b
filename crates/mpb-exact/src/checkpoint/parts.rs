//! Dealing a checkpoint's open cases out to parts, and taking their steps back in.

use super::state::State;
use super::{CheckpointStatus, Line, Log};
use mpb_core::SolveError;
use std::path::{Path, PathBuf};

/// Deals the open cases of the checkpoint at `path` out to at most `count` new checkpoints,
/// `part-1` and onwards in `folder`, and returns their paths. Each is solved, or split again, like
/// any other, and [`join_checkpoint`] takes its work back. The checkpoint itself is not changed.
pub fn split_checkpoint(
    path: impl AsRef<Path>,
    count: usize,
    folder: impl AsRef<Path>,
) -> Result<Vec<PathBuf>, SolveError> {
    let log = Log::take(path.as_ref(), false)?;
    let state = State::read(&log)?;
    let Some(scale) = &state.scale else { return Ok(Vec::new()) };
    let Some(costs) = &state.costs else { return Ok(Vec::new()) };
    let cases = state.by_bound();
    let count = count.min(cases.len());
    let paths: Vec<_> =
        (1..=count).map(|part| folder.as_ref().join(format!("part-{part}"))).collect();
    if let Some(taken) = paths.iter().find(|path| path.exists()) {
        let cause =
            format!("{} exists; join it and delete it, or choose another folder", taken.display());
        return Err(SolveError::BadParameter(cause));
    }
    std::fs::create_dir_all(&folder).map_err(|error| {
        SolveError::BadParameter(format!("cannot write {}: {error}", folder.as_ref().display()))
    })?;

    // The lower its bound, the more work a case is. Dealing back and forth evens that out.
    let holder = |place: usize| (place % (2 * count)).min(2 * count - 1 - place % (2 * count));
    for (index, path) in paths.iter().enumerate() {
        let first_other = (0..cases.len()).find(|&place| holder(place) != index);
        let others = first_other.map_or(i64::MAX, |place| cases[place].1.case.bound);
        let cutoff = state.cutoff.unwrap_or(u64::MAX);
        let mut part = Log::take(path, true)?;
        part.append(&Line::Problem(&state.fingerprint))?;
        part.append(&Line::Outside(state.outside.unwrap_or(i64::MAX).min(others)))?;
        part.append(&Line::Model(scale.clone()))?;
        part.append(&Line::Tree { cutoff, costs: costs.clone() })?;
        for place in (0..cases.len()).filter(|&place| holder(place) == index) {
            let (number, open) = cases[place];
            let terms = state.terms(open, &log)?;
            part.append(&Line::Case { number, case: open.case.clone(), terms })?;
        }
        part.save(false)?;
    }
    Ok(paths)
}

/// Adds the work of `parts`, finished or not, to the checkpoint at `path` that they were split
/// from: of all of them or, on an error, of none. A part that is in it already is passed over.
pub fn join_checkpoint(
    path: impl AsRef<Path>,
    parts: &[impl AsRef<Path>],
) -> Result<CheckpointStatus, SolveError> {
    let mut log = Log::take(path.as_ref(), false)?;
    let mut state = State::read(&log)?;
    for part in parts {
        let part = Log::take(part.as_ref(), false)?;
        // A split that was cut short leaves a part with nothing in it.
        if !part.is_empty() && state.joined.insert(part.identity()) {
            take_in(&part, &mut log, &mut state)?;
        }
    }
    log.save(false)?;
    Ok(State::read(&log)?.status())
}

/// Appends the steps of `part`, whose new cases are numbered on from those of `state`. Of `state`,
/// only that number is kept up, and the part's cases are taken out.
fn take_in(part: &Log, log: &mut Log, state: &mut State) -> Result<(), SolveError> {
    let own = State::read(part)?;
    if own.outside.is_none() || own.fingerprint != state.fingerprint || own.scale != state.scale {
        return Err(part.refusal("it was not split from this checkpoint"));
    }
    // The cases that the part was given come before its steps, and keep their numbers.
    let mut first_new = 0;
    State::read_showing(part, |line| {
        let renumbered = |number: u64| match number.checked_sub(first_new) {
            Some(offset) => state.next_number + offset,
            None => number,
        };
        match line {
            Line::Case { number, case, .. } => {
                first_new = first_new.max(number + 1);
                if state.open.remove(&number).is_none_or(|open| open.case != case) {
                    return Err(part.refusal(
                        "the checkpoint has moved on from this part's cases; split it afresh",
                    ));
                }
            }
            Line::Step(mut step) => {
                step.renumber(renumbered);
                log.append(&Line::Step(step))?;
            }
            Line::Bound { case, bound } => {
                log.append(&Line::Bound { case: renumbered(case), bound })?;
            }
            Line::Tree { .. } => log.append(&line)?,
            // These describe the part itself.
            Line::Problem(_)
            | Line::Dual(_)
            | Line::Outside(_)
            | Line::Model(_)
            | Line::Joined(_)
            | Line::Header(_) => {}
        }
        Ok(())
    })?;
    state.next_number += own.next_number - first_new;
    Ok(log.append(&Line::Joined(&part.identity()))?)
}
