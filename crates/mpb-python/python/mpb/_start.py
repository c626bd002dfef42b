"""An earlier plan to start from."""

from typing import Any

from mpb import _mpb
from mpb._errors import tell
from mpb._options import as_id
from mpb._problem import Problem
from mpb._result import Result
from mpb._verify import as_file, judge


def as_start(problem: Problem, solution: Any) -> _mpb.Start:
    """Take any solution that `verify` does. A file, a table or a result may have other nodes."""
    file = as_file(solution)
    if isinstance(solution, Result) and _has_other_nodes(solution, problem):
        file = _mpb.SolutionFile("the result", solution.to_json().encode())
    if file is None:
        return _mpb.Start.of_solved(judge(problem, solution))
    start = _mpb.Start.of_file(problem._inner, file)
    tell(start.notes())
    return start


def _has_other_nodes(result: Result, problem: Problem) -> bool:
    before = set(map(as_id, result.problem.ids))
    now = set(map(as_id, problem.ids))
    return before != now and not before.isdisjoint(now)
