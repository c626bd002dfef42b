//! Dealing a checkpoint's open cases out to parts, and taking their steps back in.

use super::state::{State, next};
use super::{CheckpointStatus, Log};
use crate::proof::notation::tree_line;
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
    let state = State::read(&log, |_| Ok(()))?;
    let (Some(scale), Some(powers)) = (&state.scale, &state.powers) else { return Ok(Vec::new()) };
    let mut cases: Vec<_> = state.open.iter().collect();
    cases.sort_by_key(|(_, case)| case.bound);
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
    for (number, path) in paths.iter().enumerate() {
        let others = (0..cases.len()).find(|&place| holder(place) != number);
        let outside =
            others.map(|place| cases[place].1.bound).into_iter().chain(state.outside).min();
        let mut part = Log::take(path, true)?;
        part.append(&format!("problem {}", state.fingerprint))?;
        part.append(&format!("outside {}", outside.unwrap_or(i64::MAX)))?;
        part.append(&scale.line())?;
        part.append(&tree_line(state.cutoff.unwrap_or(u64::MAX), powers))?;
        for (_, (number, case)) in cases.iter().enumerate().filter(|it| holder(it.0) == number) {
            part.append(&(case.line(**number) + &case.terms(&log)?))?;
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
    let mut state = State::read(&log, |_| Ok(()))?;
    for part in parts {
        let part = Log::take(part.as_ref(), false)?;
        // A split that was cut short leaves a part with nothing in it.
        if !part.is_empty() && state.joined.insert(part.identity()) {
            take_in(&part, &mut log, &mut state)?;
        }
    }
    log.save(false)?;
    Ok(State::read(&log, |_| Ok(()))?.status())
}

/// Appends the steps of `part`, whose new cases are numbered on from those of `state`. Of `state`,
/// only that number is kept up, and the part's cases are taken out.
fn take_in(part: &Log, log: &mut Log, state: &mut State) -> Result<(), SolveError> {
    let own = State::read(part, |_| Ok(()))?;
    if own.outside.is_none() || own.fingerprint != state.fingerprint || own.scale != state.scale {
        return Err(part.refusal("it was not split from this checkpoint"));
    }
    let mut first_new = 0;
    part.for_each_line(|_, line| {
        let mut words = line.split_ascii_whitespace();
        let numbers = match words.next() {
            Some("case") => {
                let number = next(&mut words).unwrap_or(u64::MAX);
                first_new = first_new.max(number.saturating_add(1));
                return match state.open.remove(&number) {
                    Some(case) if line.starts_with(&case.line(number)) => Ok(()),
                    _ => Err(part.refusal(
                        "the checkpoint has moved on from this part's cases; split it afresh",
                    )),
                };
            }
            Some("tree") => 0,
            Some("fix" | "drop" | "leaf" | "bound") => 1,
            Some("branch") => 3,
            _ => return Ok(()),
        };
        let renumbered = |(place, word): (usize, &str)| match word.parse::<u64>() {
            Ok(number) if (1..=numbers).contains(&place) && number >= first_new => {
                (number - first_new + state.next_number).to_string()
            }
            _ => word.to_owned(),
        };
        let words: Vec<String> =
            line.splitn(numbers + 2, ' ').enumerate().map(renumbered).collect();
        Ok(log.append(&words.join(" "))?)
    })?;
    state.next_number += own.next_number - first_new;
    Ok(log.append(&format!("joined {}", part.identity()))?)
}
