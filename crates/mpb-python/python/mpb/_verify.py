"""Judging a solution that came from elsewhere."""

from __future__ import annotations

import math
import os
from collections.abc import Mapping
from typing import Any

import numpy as np

from mpb import _mpb
from mpb._arrays import Floats, Integers, floats, is_from
from mpb._errors import InputError, RejectedError, tell
from mpb._network import Network, load
from mpb._options import PROBLEM, Path, as_id, as_words, plain
from mpb._problem import Problem, as_problem
from mpb._result import Result

_PARTS = ("powers", "parents")
# Six digits of a total and of each power.
_TOTAL_ROUNDING = 1e-5


def check(
    network: Network | Problem | Path,
    powers: Any = None,
    *,
    parents: Any = None,
    **options: Any,
) -> float:
    """Return the total power of a solution, or raise `RejectedError` naming who is not reached.

    Give `powers`, `parents` or both, each as an array in node order or as a mapping from ids. In an
    array, a parent is an index, and -1 or None for none. With parents alone, each node has the
    least power that reaches its children. The options are those of `Problem`.
    """
    problem = as_problem(network, as_words(options, PROBLEM))
    return _told(_check(problem, powers, parents), problem).total_power


def verify(
    network: Network | Problem | Path,
    solution: Any,
    *,
    proof: Path | None = None,
    **options: Any,
) -> Result:
    """Check a solution, and return it as a `Result`; `Result.excess` then gives its gap.

    The solution is any of these:

    - a file that `mpb verify` takes, or a pandas table with the same columns, such as `power_dbm`;
    - powers, as `check` takes them;
    - parents, as `check` takes them, which are known by the source's -1 or None;
    - a dict with `powers`, `parents` or both, and perhaps a `total_power` to check;
    - a NetworkX tree, directed from the source, or a `Result`.

    A JSON result says which problem it solves, and must have been made with any options that are
    given. Its bound is its own word, unless `proof` names a proof to check it against.
    """
    if isinstance(solution, Result):
        solution = _mpb.SolutionFile("the result", solution.to_json().encode())
    elif isinstance(solution, str | os.PathLike):
        solution = _mpb.SolutionFile(*load(solution))
    file = solution if isinstance(solution, _mpb.SolutionFile) else None
    problem = as_problem(network, as_words(options, PROBLEM), file)
    result = _told(judge(problem, solution), problem)
    return result if proof is None else result.verify_proof(proof)


def _told(inner: _mpb.Solved, problem: Problem) -> Result:
    tell(inner.notes())
    return Result(inner, problem)


def as_file(solution: Any) -> _mpb.SolutionFile | None:
    """Read a solution that is a path or a table."""
    if isinstance(solution, str | os.PathLike):
        return _mpb.SolutionFile(*load(solution))
    if is_from(solution, "pandas") and (solution.ndim == 2 or _is_in_dbm(solution)):
        return _mpb.SolutionFile("the table", solution.to_csv().encode())
    return solution if isinstance(solution, _mpb.SolutionFile) else None


def _is_in_dbm(series: Any) -> bool:
    return "dbm" in str(getattr(series, "name", "")).lower()


def judge(problem: Problem, solution: Any) -> _mpb.Solved:
    """Check a solution in any of the forms that `verify` takes."""
    file = as_file(solution)
    if file is not None:
        return _mpb.Solved.of_file(problem._inner, file)
    if isinstance(solution, Result):
        return _check(problem, solution.powers, solution.parents)
    if is_from(solution, "networkx"):
        return _check(problem, None, _parents_in(solution))
    if solution is None:
        raise InputError("a solution is powers or parents, not None")
    if is_named(solution):
        return _check_named(problem, solution)
    solution = _by_id(problem.network, solution)
    if _is_tree(problem, solution):
        return _check(problem, None, solution)
    return _check(problem, solution, None)


def is_named(solution: Any) -> bool:
    """Tell a dict with `powers` or `parents` from one whose keys are ids."""
    return isinstance(solution, Mapping) and any(np.iterable(solution.get(key)) for key in _PARTS)


def _check_named(problem: Problem, solution: Mapping[str, Any]) -> _mpb.Solved:
    solved = _check(problem, *(solution.get(key) for key in _PARTS))
    stated = solution.get("total_power")
    if stated is not None:
        total = Result(solved, problem).total_power
        if not math.isclose(floats([stated], "total", 1)[0], total, rel_tol=_TOTAL_ROUNDING):
            raise RejectedError(f"total_power is {stated}, but it works out as {total}")
    return solved


def _is_tree(problem: Problem, values: Any) -> bool:
    """Tell parents from powers by the source, whose parent is nobody or itself."""
    network, source = problem.network, problem.source
    if isinstance(values, Mapping):
        # A source with no entry, and so no power, would reach nobody.
        entry = next((it for node, it in values.items() if _find(network, node) == source), None)
        if not all(_is_nobody(it) or _find(network, it) is not None for it in values.values()):
            return False
        is_own = _find(network, entry) == source
    else:
        try:
            places = floats(values, "values", 1)
        except InputError:
            return False
        if len(places) != len(network):
            return False
        entry = places[source]
        is_own = bool(entry == source and np.isin(places, np.arange(-1, len(places))).all())
    power = plain(entry)
    if is_own and isinstance(power, int | float) and power > 0:
        raise InputError(
            "the values may be powers or parents; give {'powers': ...} or {'parents': ...}"
        )
    return is_own or _is_nobody(entry)


def _is_nobody(parent: Any) -> bool:
    return parent is None or as_id(parent) in ("-1", "-1.0", "nan", "<NA>")


def _find(network: Network, node: Any) -> int | None:
    """A column with a gap holds its whole numbers as floats."""
    place = network._inner.find(as_id(node))
    if place is None and isinstance(node, float) and node.is_integer():
        return network._inner.find(str(int(node)))
    return place


def _parents_in(tree: Any) -> dict[Any, Any]:
    if not tree.is_directed():
        raise InputError("a tree must be directed, from each parent to its children")
    for node, count in tree.in_degree():
        if count > 1:
            raise RejectedError(f"node {node!r} has {count} parents")
    return {child: parent for parent, child in tree.edges()}


def _check(problem: Problem, powers: Any, parents: Any) -> _mpb.Solved:
    return _mpb.Solved.of_proposal(
        problem._inner,
        None if powers is None else _powers(problem.network, powers),
        None if parents is None else _parents(problem.network, parents),
    )


def _by_id(network: Network, values: Any) -> Any:
    """A pandas Series is a mapping from ids. With the default index it is in the nodes' order."""
    if not (is_from(values, "pandas") and values.ndim == 1 and hasattr(values, "index")):
        return values
    rows = list(range(len(values)))
    if values.index.tolist() != rows:
        return values.to_dict()
    if len(values) != len(network) or list(network.ids) == rows:
        return values.to_numpy(na_value=np.nan)
    if set(network.ids) == set(rows):
        raise InputError("the Series' index may hold ids or places; give .to_dict() or .to_numpy()")
    if all(_is_nobody(it) or _find(network, it) is not None for it in values):
        return dict(zip(network.ids, values, strict=True))
    return values.to_numpy(na_value=np.nan)


def _powers(network: Network, powers: Any) -> Floats:
    powers = _by_id(network, powers)
    if not isinstance(powers, Mapping):
        return floats(powers, "powers", 1)
    array = np.zeros(len(network))
    array[[network.index(node) for node in powers]] = floats(list(powers.values()), "powers", 1)
    return array


def _parents(network: Network, parents: Any) -> Integers:
    parents = _by_id(network, parents)
    if isinstance(parents, Mapping):
        array = np.full(len(network), -1, np.int64)
        for node, parent in parents.items():
            place = None if parent is None else _find(network, parent)
            if place is not None or not _is_nobody(parent):
                array[network.index(node)] = network.index(parent) if place is None else place
        return array
    places = np.nan_to_num(floats(parents, "parents", 1), nan=-1)
    if (places != np.floor(places)).any():
        raise InputError("a parent is the index of a node, or -1 for none")
    return places.clip(-1, len(network)).astype(np.int64)
