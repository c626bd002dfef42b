"""A network with its options applied."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import Any

import numpy as np

from mpb import _mpb
from mpb._arrays import Floats, Integers, frozen
from mpb._errors import tell
from mpb._network import Network, load, parse
from mpb._options import FOR_A_RADIO, PROBLEM, READING, Path, Words, as_words, listing, only


class Problem:
    """A network, a source, the destinations, and what each link costs.

    The options are the command's problem flags, such as `kappa=3`, `destinations=[4, 7]`,
    `max_power="0dBm"`, `radio="cc2420"` or `max_hops=4`. They name nodes by id. The attributes
    give nodes by their index, from 0. `power_levels` may map each setting to its price.
    """

    network: Network

    @listing(PROBLEM)
    def __init__(self, network: Network | Path, **options: Any) -> None:
        """Apply `options` to a network, or to the one in a file."""
        self._inner, self.network = _make(network, as_words(options, PROBLEM), None)
        self._costs: Floats | None = None

    @classmethod
    def _wrap(cls, inner: _mpb.Problem, network: Network | None = None) -> Problem:
        problem = cls.__new__(cls)
        problem.network = Network(inner.network) if network is None else network
        problem._inner, problem._costs = inner, None
        return problem

    def __reduce__(self) -> tuple[Any, ...]:
        return Problem._wrap, (self._inner, self.network)

    def __len__(self) -> int:
        return len(self.network)

    def __repr__(self) -> str:
        return f"<mpb.Problem: {self._inner.describe()}>"

    @property
    def ids(self) -> Sequence[Any]:
        """Each node's id."""
        return self.network.ids

    @property
    def positions(self) -> Floats | None:
        """A new array with a row for each node, or None if there are only link costs."""
        return self.network.positions

    @property
    def source(self) -> int:
        """The index of the node that has the message: the first named, if there are several."""
        return self._inner.source

    @property
    def sources(self) -> Integers:
        """The indices of all the nodes that have the message at the start."""
        return self._inner.sources()

    @property
    def destinations(self) -> Integers:
        """The indices of the nodes that must be reached."""
        return self._inner.destinations()

    @property
    def kappa(self) -> float | None:
        """The path-loss exponent, or None if there are only link costs."""
        kappa: float | None = self._inner.options()["kappa"]
        return kappa

    @property
    def costs(self) -> Floats:
        """The least that i spends to be heard by j, as a read-only matrix; `inf` for no link.

        That is the power of i, unless settings have prices or nodes have cost factors.
        """
        if self._costs is None:
            costs = np.empty((len(self), len(self)))
            self._inner.fill_costs(costs)
            self._costs = frozen(costs)
        return self._costs


def as_network(network: object, words: Words, solution: _mpb.SolutionFile | None = None) -> Network:
    """Return the network, after reading it with the options if it is a path."""
    reading = only(words, READING | FOR_A_RADIO)
    if isinstance(network, str | os.PathLike):
        return parse(*load(network), reading, network, solution)
    if not isinstance(network, Network):
        raise TypeError(
            f"expected a Network or a path, not {type(network).__name__}; see Network.from_positions"
            ", from_costs, from_pandas and from_networkx"
        )
    for name in reading.keys() - FOR_A_RADIO.keys():
        raise TypeError(f"{name} says how to read a file, and this network is read already")
    source = getattr(network, "_source", None)
    if source is None or (solution is None and reading == only(source[2], reading)):
        return network
    name, content, earlier, file = source
    return parse(name, content, earlier | reading, file, solution)


def as_problem(
    subject: Problem | Network | Path, words: Words, solution: _mpb.SolutionFile | None = None
) -> Problem:
    """Return the problem that is given, or that a whole result solves, or that the options make."""
    if not isinstance(subject, Problem):
        return Problem._wrap(*_make(subject, words, solution))
    for name in only(words, PROBLEM):
        raise TypeError(f"a Problem has its options already; give {name} with its network")
    return subject


def _make(
    subject: Network | Path, words: Words, solution: _mpb.SolutionFile | None
) -> tuple[_mpb.Problem, Network]:
    network = as_network(subject, words, solution)
    inner = _mpb.Problem.of(network._inner, _mpb.Given(words), solution)
    tell(inner.notes)
    return inner, network
