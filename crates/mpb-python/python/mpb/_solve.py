"""Running a method."""

from __future__ import annotations

import math
import os
import time
from typing import Any

from mpb import _mpb
from mpb._errors import tell
from mpb._network import Network
from mpb._options import METHOD, PROBLEM, Path, as_words, listing, only, plain
from mpb._problem import Problem, as_problem
from mpb._result import Result
from mpb._start import as_start

# A second Ctrl-C within this many seconds is raised, so that a loop of solves can be left.
_PATIENCE = 2.0
_last_interrupt = -math.inf


@listing(PROBLEM | METHOD)
def solve(
    network: Network | Problem | Path,
    method: str = "auto",
    *,
    time_limit: float | None = None,
    seed: int = 1,
    threads: int | None = None,
    start: Any = None,
    proof: Path | None = None,
    checkpoint: Path | None = None,
    trace: bool | Path = False,
    log: bool = False,
    **options: Any,
) -> Result:
    """Find the powers and the broadcast tree for a network.

    Other Python threads run meanwhile. Ctrl-C ends the search, and the best tree so far is
    returned with the `stop_reason` "interrupted"; pressed twice, it raises `KeyboardInterrupt`.

    Args:
        network: A network, the path of one, or a `Problem`.
        method: As the command names it, such as "exact", "search" or "sa+sweep".
        time_limit: In seconds. By default 10 for "auto", and none for the others.
        seed: Seeds every random choice.
        threads: The most to use; by default one for each core.
        start: Any solution that `verify` takes. It is kept unless something is cheaper. A file,
            a table or a `Result` is repaired if the network has since gained or lost nodes.
        proof: A file for a proof of the lower bound, which `Result.verify_proof` checks. If
            it or the checkpoint cannot be written to the end, the result comes with a `Note`.
        checkpoint: A file in which "exact" saves its search, and from which it resumes.
        trace: Whether to record each improvement in `Result.trace`; or a CSV file for them too.
        log: Whether "exact" and "auto" print their progress on `sys.stderr`. Solves that run at
            the same time share one log.
    """
    words = as_words(options, PROBLEM | METHOD)
    problem = as_problem(network, words)
    settings = _mpb.Given(only(words, METHOD)).settings([method], None)
    run = {
        "method": method,
        "time_limit": time_limit,
        "seed": seed,
        "threads": threads,
        "checkpoint": checkpoint,
        "proof": proof,
        "start_file": start if isinstance(start, str | os.PathLike) else None,
        "trace_file": trace if isinstance(trace, str | os.PathLike) else None,
        "trace": bool(trace),
        "log": bool(log),
    }
    keywords = {key: plain(value) for key, value in run.items()}
    first = None if start is None else as_start(problem, start)
    inner, was_interrupted = _mpb.solve(problem._inner, keywords, settings, first)
    tell(inner.notes())
    if was_interrupted:
        _note_interrupt()
    return Result(inner, problem)


def _note_interrupt() -> None:
    global _last_interrupt
    before, _last_interrupt = _last_interrupt, time.monotonic()
    if _last_interrupt - before < _PATIENCE:
        raise KeyboardInterrupt
    tell(["interrupted: the result is the best solution so far; Ctrl-C twice stops the program"])
