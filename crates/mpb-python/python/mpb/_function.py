"""A user's function as a method of a study."""

from __future__ import annotations

import functools
import hashlib
import inspect
import os
import traceback
from collections.abc import Callable, Mapping, Sequence
from numbers import Real
from typing import Any

from mpb import _mpb
from mpb._errors import Error
from mpb._network import Network
from mpb._options import as_id, plain
from mpb._problem import Problem
from mpb._verify import is_named, judge

# The user's own ids, by the text that the compiled part holds of them.
Ids = Mapping[tuple[str, ...], Sequence[Any]]
# A checked solution, and the further numbers that came with it.
Answer = tuple[_mpb.Solved, list[tuple[str, float]]]


def spelling(network: Network) -> tuple[str, ...]:
    """Return the ids of a network as the compiled part holds them."""
    return tuple(map(as_id, network.ids))


def fingerprint(function: Callable[..., Any]) -> dict[str, str]:
    """Return a hash of the function's source, if it has any. A change calls for a full replay."""
    inner = function.func if isinstance(function, functools.partial) else function
    try:
        source = inspect.getsource(inner if inspect.isroutine(inner) else type(inner))
    except (OSError, TypeError):
        return {}
    return {"source": hashlib.sha256(source.encode()).hexdigest()[:16]}


class Function:
    """A user's heuristic, as the compiled part calls it."""

    def __init__(self, function: Callable[..., Any], ids: Ids) -> None:
        """Find out which of the seed, the time limit and the trace `function` takes."""
        self._function = function
        self._ids = ids
        parameters = list(inspect.signature(function).parameters.values())[1:]
        self._keywords = {it.name for it in parameters if _is_offered(it)}
        if isinstance(function, functools.partial):
            self._keywords -= function.keywords.keys()
        self._seed_is_second = any(
            it.default is it.empty
            and it.kind <= it.VAR_POSITIONAL
            and it.name not in self._keywords
            for it in parameters[:1]
        )

    def __call__(
        self, inner: _mpb.Problem, seed: int, seconds: float | None, trace: Callable[[float], None]
    ) -> Answer | str:
        """Return the function's checked answer, or the cause of its failure."""
        network = Network(inner.network)
        if self._ids:
            network = Network(inner.network, self._ids.get(spelling(network)))
        problem = Problem._wrap(inner, network)
        offered = {"seed": seed, "time_limit": seconds, "trace": trace}
        arguments = (problem, seed) if self._seed_is_second else (problem,)
        try:
            solution = self._function(*arguments, **{key: offered[key] for key in self._keywords})
        except Exception as error:  # noqa: BLE001 - whatever it raises is a failed row
            place = traceback.extract_tb(error.__traceback__)[-1]
            file = os.path.basename(place.filename)
            return f"{type(error).__name__}: {error} ({file}, line {place.lineno})"
        try:
            return judge(problem, solution), _figures(solution)
        except (Error, OSError) as error:
            return str(error)


def _is_offered(parameter: inspect.Parameter) -> bool:
    if parameter.kind == parameter.POSITIONAL_ONLY:
        return False
    if parameter.name == "trace":
        # With a default such as False, it is a switch of the function's own.
        default = parameter.default
        return default is None or default is parameter.empty or callable(default)
    return parameter.name in ("seed", "time_limit")


def _figures(solution: Any) -> list[tuple[str, float]]:
    if not is_named(solution):
        return []
    values = {str(name): plain(value) for name, value in solution.items() if name != "total_power"}
    return [(name, float(value)) for name, value in values.items() if isinstance(value, Real)]
