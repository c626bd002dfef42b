"""A network with its options applied."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from mpb import _mpb
from mpb._arrays import Floats, Integers, frozen
from mpb._errors import tell
from mpb._network import Network, read
from mpb._options import Path, ProblemOptions, RadioOptions, ReadOptions, encoded, given, only

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Problem:
    """A network, a source, the destinations, and what each link costs.

    The options are the command's problem flags, such as `kappa=3`, `destinations=[4, 7]`,
    `max_power="0dBm"`, `radio="cc2420"` or `max_hops=4`. They name nodes by id. The attributes
    give nodes by their index, from 0. `power_levels` may map each setting to its price.
    """

    network: Network

    def __init__(self, network: Network | Path, **options: Unpack[ProblemOptions]) -> None:
        """Apply `options` to a network, or to the one in a file."""
        chosen = given(options, ProblemOptions)
        self.network = as_network(network, chosen)
        self._inner = _mpb.Problem(self.network._inner, encoded(chosen))
        tell(self._inner.notes)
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


def as_network(network: object, options: Mapping[str, Any]) -> Network:
    """Return the network, after reading it with `options` if it is a path."""
    reading = only(options, ReadOptions)
    if isinstance(network, str | os.PathLike):
        return read(network, **reading)
    if not isinstance(network, Network):
        raise TypeError(
            f"expected a Network or a path, not {type(network).__name__}; see Network.from_positions"
            ", from_costs, from_pandas and from_networkx"
        )
    for key in reading.keys() - only(options, RadioOptions).keys():
        raise TypeError(f"{key} says how to read a file, and this network is read already")
    return network


def as_problem(subject: Problem | Network | Path, options: Mapping[str, Any]) -> Problem:
    """Return the problem that `options` make, or the one that is given."""
    options = only(options, ProblemOptions)
    if not isinstance(subject, Problem):
        return Problem(subject, **options)
    for key in options:
        raise TypeError(f"a Problem has its options already; give {key} with its network")
    return subject
