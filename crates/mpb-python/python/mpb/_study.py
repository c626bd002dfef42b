"""Comparing methods, yours among them, with the optimum on many networks."""

from __future__ import annotations

import contextlib
import csv
import functools
import inspect
import os
import traceback
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from mpb import _mpb
from mpb._errors import Error, tell
from mpb._network import Network
from mpb._options import MethodOptions, Path, StudyOptions, as_id, encoded, given, only, plain
from mpb._problem import Problem, as_network
from mpb._summary import Summary, scratch_file
from mpb._verify import judge

if TYPE_CHECKING:
    from typing_extensions import Unpack

Method = str | Callable[..., Any] | Sequence[str | os.PathLike[str]]
Subject = Network | Path
# The user's own ids, by the text that the compiled part holds of them.
_Ids = Mapping[tuple[str, ...], Sequence[Any]]


def study(
    methods: Method | Iterable[Method] | Mapping[str, Method],
    *,
    nodes: int | Iterable[int] = (),
    networks: int | Iterable[Subject] | Mapping[str, Subject] = 50,
    out: Path | None = None,
    seeds: int | Iterable[int] = 1,
    time_limit: float | None = None,
    optimum_limit: float | None = None,
    kappa: float | Iterable[float] = (),
    layout: str | Iterable[str] = "uniform",
    destination_counts: int | Iterable[int | Literal["all"]] = (),
    side: float = 5.0,
    network_seed: int = 1,
    threads: int | None = None,
    shard: str = "1/1",
    keep: Path | None = None,
    retry_failed: bool = False,
    progress: Callable[[int, int], object] | None = None,
    **options: Unpack[StudyOptions],
) -> Summary:
    """Run each method on each network with each seed, and compare every run with the optimum.

    A function is called with a `Problem`, and with `seed` and `time_limit` if it has such
    parameters; a second parameter with no default is also the seed. It returns any solution that
    `verify` takes. If it raises, or its solution fails the check, its run is a failed row.
    Functions run one at a time on the calling thread, and are not stopped at the limit.

    Args:
        methods: Names of built-in methods and functions, or a mapping from labels to those or to
            outside programs, each a list of a command's words.
        nodes: The sizes of the networks to generate.
        networks: How many of each size; or else networks or paths, or a mapping from their names.
        out: The runs CSV. If it exists the study resumes or grows, and after Ctrl-C it holds the
            finished runs. Change a function's label when you change the function.
        seeds: How many seeds, counted from 1, or the seeds themselves.
        time_limit: Of each run, in seconds.
        optimum_limit: How long to seek each network's optimum; 10 seconds by default.
        kappa: One exponent, or several to take each network at.
        layout: "uniform", "clustered" or "lattice", or several of them.
        destination_counts: Numbers of random destinations to take each network with.
        side: Of the square that holds a generated network.
        network_seed: Of the first generated network of each size.
        threads: How many runs go at a time; by default one for each core.
        shard: The part K/N of the study to run.
        keep: A folder for every solution and proof.
        retry_failed: Whether to make again the runs that failed earlier.
        progress: Called with the number of runs that are done, and of all.
        **options: Those of `Problem` and of the methods, for the whole study.
    """
    chosen = given(options, StudyOptions)
    count = plain(networks) if isinstance(networks, int | np.integer) else 0
    subjects = [] if isinstance(networks, int | np.integer) else _subjects(networks, chosen)
    if subjects and _each(nodes):
        raise TypeError("with nodes, networks is how many to generate of each size")
    plan = {
        "nodes": _each(nodes),
        "network_seeds": list(range(network_seed, network_seed + count)),
        "side": side,
        "layouts": _each(layout),
        "kappas": _each(kappa),
        "destination_counts": [None if it == "all" else it for it in _each(destination_counts)],
        "seeds": list(range(1, seeds + 1)) if isinstance(seeds, int | np.integer) else _each(seeds),
        "time_limit": time_limit,
        "optimum_limit": optimum_limit,
        "threads": threads,
        "shard": shard,
        "keep": keep,
        "retry_failed": retry_failed,
    }
    with scratch_file() if out is None else contextlib.nullcontext(out) as path:
        keywords = {key: plain(value) for key, value in (plan | {"out": path}).items()}
        entrants = _entrants(methods, {_spelling(it): it.ids for _, it in subjects})
        inners = [(name, network._inner, encoded(chosen)) for name, network in subjects]
        settings = only(chosen, MethodOptions)
        built_in = [entrant for _, entrant in entrants if isinstance(entrant, str)]
        settings, notes = _mpb.checked_settings(settings, built_in)
        tell(notes)
        _mpb.run_study(entrants, inners, encoded(chosen) | keywords, settings, progress)
        _tell_of_failures(path)
        return Summary(path)


def _each(values: Any) -> list[Any]:
    is_one = isinstance(values, str | os.PathLike) or not np.iterable(values)
    return [plain(value) for value in ([values] if is_one else values)]


def _subjects(networks: Any, options: dict[str, Any]) -> list[tuple[str, Network]]:
    if not isinstance(networks, Mapping):
        named = [
            ((it._inner.name or f"network-{place}") if isinstance(it, Network) else it, it)
            for place, it in enumerate(_each(networks), 1)
        ]
    else:
        named = list(networks.items())
    return [(str(name), as_network(it, options)) for name, it in named]


def _spelling(network: Network) -> tuple[str, ...]:
    return tuple(map(as_id, network.ids))


def _entrants(methods: Any, ids: _Ids) -> list[tuple[str, Any]]:
    if isinstance(methods, Mapping):
        return [(str(label), _entrant(method, ids)) for label, method in methods.items()]
    return [(_label(method), _entrant(method, ids)) for method in _each(methods)]


def _label(method: Any) -> str:
    if isinstance(method, str):
        return method
    if not callable(method):
        raise TypeError(f"a command needs a label; give methods as {{'mine': {method!r}}}")
    function = method.func if isinstance(method, functools.partial) else method
    return str(getattr(function, "__name__", type(function).__name__)).strip("<>")


def _entrant(method: Any, ids: _Ids) -> Any:
    if isinstance(method, str):
        return method
    return _Function(method, ids) if callable(method) else [str(plain(word)) for word in method]


class _Function:
    """A user's heuristic, as the compiled part calls it."""

    def __init__(self, function: Callable[..., Any], ids: _Ids) -> None:
        self._function, self._ids = function, ids
        parameters = list(inspect.signature(function).parameters.values())[1:]
        self._keywords = {it.name for it in parameters if it.kind != it.POSITIONAL_ONLY}
        self._keywords &= {"seed", "time_limit"}
        if isinstance(function, functools.partial):
            self._keywords -= function.keywords.keys()
        self._seed_is_second = any(
            it.default is it.empty
            and it.kind <= it.VAR_POSITIONAL
            and it.name not in self._keywords
            for it in parameters[:1]
        )

    def __call__(self, inner: _mpb.Problem, seed: int, seconds: float | None) -> _mpb.Solved | str:
        network = Network(inner.network)
        if self._ids:
            network = Network(inner.network, self._ids.get(_spelling(network)))
        problem, offered = Problem._wrap(inner, network), {"seed": seed, "time_limit": seconds}
        arguments = (problem, seed) if self._seed_is_second else (problem,)
        try:
            solution = self._function(*arguments, **{key: offered[key] for key in self._keywords})
        except Exception as error:  # noqa: BLE001 - whatever it raises is a failed row
            place = traceback.extract_tb(error.__traceback__)[-1]
            file = os.path.basename(place.filename)
            return f"{type(error).__name__}: {error} ({file}, line {place.lineno})"
        try:
            return judge(problem, solution)
        except (Error, OSError) as error:
            return str(error)


def _tell_of_failures(path: Path) -> None:
    with open(path, encoding="utf-8", newline="") as file:
        failed = [row for row in csv.DictReader(file) if row["status"] == "failed"]
    tell(
        f"{len(failed)} failed, the first being {row['method']} on {row['network']}: {row['error']}"
        for row in failed[:1]
    )
