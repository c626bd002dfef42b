"""Comparing methods, yours among them, with the optimum on many networks."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal

import numpy as np

from mpb import _mpb
from mpb._errors import tell
from mpb._function import spelling
from mpb._labelled import Method, labelled_methods
from mpb._network import Network
from mpb._options import METHOD, PROBLEM, Path, Words, as_words, each, only, plain
from mpb._problem import as_network
from mpb._summary import Summary, scratch_file

Subject = Network | Path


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
    integer: bool = False,
    network_seed: int = 1,
    threads: int | None = None,
    shard: str = "1/1",
    keep: Path | None = None,
    trace: bool = False,
    retry_failed: bool = False,
    redo: str | Iterable[str] = (),
    unchanged: str | Iterable[str] = (),
    progress: Callable[[int, int], object] | None = None,
    **options: Any,
) -> Summary:
    """Run each method on each network with each seed, and compare every run with the optimum.

    A function is called with a `Problem`, and with `seed` and `time_limit` if it has such
    parameters; a second parameter with no default is also the seed. It returns any solution that
    `verify` takes, and in a dict any further numbers, which become columns. If it has a parameter
    `trace`, it can call that with each better total. If it raises, or its solution fails the check,
    its run is a failed row. Functions run one at a time on the calling thread, and are not stopped
    at the limit, but a run that passes it by a tenth plus 0.1 s is late, and does not count.

    Args:
        methods: Names of built-in methods and functions, or a mapping from labels to those or to
            outside programs, each a list of a command's words. A variant is a pair of a method
            and its own options: `{'hot': ('sa', {'sa_move': 'any-level', 'time_limit': 2})}`.
        nodes: The sizes of the networks to generate.
        networks: How many of each size; or else networks or paths, or a mapping from their names.
        out: The runs CSV. If it exists the study resumes or grows, and after Ctrl-C it holds the
            finished runs. Some stored runs of your own methods are replayed first, and if a total
            has changed, the study stops. By default it is `runs.csv` in any folder `keep`.
        seeds: How many seeds, counted from 1, or the seeds themselves.
        time_limit: Of each run, in seconds.
        optimum_limit: How long to seek each network's optimum; 10 seconds by default.
        kappa: One exponent, or several to take each network at.
        layout: "uniform", "clustered" or "lattice", or several of them.
        destination_counts: Numbers of random destinations to take each network with.
        side: Of the square that holds a generated network.
        integer: Whether generated networks have whole coordinates.
        network_seed: Of the first generated network of each size.
        threads: How many runs go at a time; by default one for each core.
        shard: The part K/N of the study to run.
        keep: A folder for every network, solution and proof, which `verify_archive` checks.
        trace: Whether to record how each run improves, for the plots of convergence.
        retry_failed: Whether to make again the runs that failed earlier.
        redo: The labels of methods whose runs are all made again, as after changing them.
        unchanged: The labels of your own methods whose rows stay, with no run replayed.
        progress: Called with the number of runs that are done, and of all.
        **options: Those of `solve`, for the whole study.
    """
    words = as_words(options, PROBLEM | METHOD)
    count = plain(networks) if isinstance(networks, int | np.integer) else 0
    subjects = [] if isinstance(networks, int | np.integer) else _subjects(networks, words)
    if subjects and each(nodes):
        raise TypeError("with nodes, networks is how many to generate of each size")
    plan = {
        "nodes": each(nodes),
        "network_seeds": list(range(network_seed, network_seed + count)),
        "side": side,
        "integer": bool(integer),
        "layouts": each(layout),
        "kappas": each(kappa),
        "destination_counts": [None if it == "all" else it for it in each(destination_counts)],
        "seeds": list(range(1, seeds + 1)) if isinstance(seeds, int | np.integer) else each(seeds),
        "time_limit": time_limit,
        "optimum_limit": optimum_limit,
        "threads": threads,
        "shard": shard,
        "keep": keep,
        "trace": bool(trace),
        "retry_failed": retry_failed,
        "redo": each(redo),
        "unchanged": each(unchanged),
    }
    if out is None and keep is not None:
        # An archive belongs to one study, which a scratch file would not outlast.
        os.makedirs(keep, exist_ok=True)
        out = os.path.join(keep, "runs.csv")
    with scratch_file() if out is None else contextlib.nullcontext(out) as path:
        keywords = {key: plain(value) for key, value in (plan | {"out": path}).items()}
        ids = {spelling(network): network.ids for _, network in subjects}
        listed = labelled_methods(methods, only(words, METHOD), ids)
        inners = [(name, network._inner) for name, network in subjects]
        tell(_mpb.run_study(listed, inners, _mpb.Given(words), keywords, progress))
        return Summary(path)


def _subjects(networks: Any, words: Words) -> list[tuple[str, Network]]:
    if not isinstance(networks, Mapping):
        named = [
            ((it._inner.name or f"network-{place}") if isinstance(it, Network) else it, it)
            for place, it in enumerate(each(networks), 1)
        ]
    else:
        named = list(networks.items())
    return [(str(name), as_network(it, words)) for name, it in named]
