//! One thread's share of the search: take the subproblem of least bound, and work on it.

use super::dive::Diver;
use super::open_list::Next;
use super::priced::PricedBounder;
use super::worker::Worker;
use super::{Handover, OpenList, Shared};
use crate::branching::PseudoCosts;
use crate::frontier::{Start, Waiting};
use crate::model::Terms;
use crate::primal::Heuristics;
use mpb_core::SolveError;

/// Wakes the other threads when this one ends, even by an error or a panic.
struct AbortGuard<'s>(&'s OpenList);

impl Drop for AbortGuard<'_> {
    fn drop(&mut self) {
        self.0.abandon();
    }
}

/// Works as the thread of this `number`, until the search is done or stopped. Each LP has its own
/// `pseudo_costs`: first the cut LP, and then the first-entry LP.
pub(super) fn work<'s>(
    number: usize,
    shared: &'s Shared<'s>,
    heuristics: Heuristics<'s, '_>,
    pseudo_costs: &'s [PseudoCosts; 2],
    handover: Handover,
) -> Result<(), SolveError> {
    let _guard = AbortGuard(&shared.open);
    let mut worker = Worker::new(number, shared, heuristics);
    let mut diver = Diver::new(shared, &pseudo_costs[0], handover);
    let mut bounder = PricedBounder::new(shared, &pseudo_costs[1]);
    let mut was_idle = false;
    while !shared.is_stopped() {
        let own = worker.stack.pop().map(|waiting| Next::Work(Box::new(waiting)));
        let next = own.unwrap_or_else(|| shared.open.next(number));
        let is_idle = matches!(next, Next::Idle);
        if std::mem::replace(&mut was_idle, is_idle) != is_idle {
            shared.crew.set_idle(is_idle);
        }
        let Waiting { subproblem, start } = match next {
            Next::Work(waiting) => *waiting,
            Next::Idle => {
                worker.heuristics.run(shared.open.latest_point().as_deref())?;
                shared.report();
                shared.crew.wait_while_lent();
                continue;
            }
            Next::Done => break,
        };
        if !shared.prune(&subproblem, subproblem.bound, &Terms::new())? {
            match start {
                Start::Cut(basis) => diver.dive(&mut worker, subproblem, &basis)?,
                Start::FirstEntry(master) => bounder.expand(&mut worker, subproblem, master, 0)?,
                Start::FirstEntryOnTrial(master) => {
                    let wanted = Handover::bound_worth_staying_for(shared, &subproblem);
                    bounder.expand(&mut worker, subproblem, master, wanted)?;
                }
                Start::Resumed(terms) => worker.resume(subproblem, terms, handover),
            }
        }
        shared.report();
    }
    for waiting in worker.stack {
        shared.open.push(waiting);
    }
    shared.open.release(number);
    Ok(())
}
