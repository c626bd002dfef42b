//! Taking the steps of a checkpoint's parts back in.

use super::state::State;
use super::{CheckpointStatus, Line, Log};
use mpb_core::SolveError;
use std::path::Path;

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
