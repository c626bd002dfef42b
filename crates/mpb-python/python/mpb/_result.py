"""A checked solution, as numbers, arrays, a table, a graph and a picture."""

from __future__ import annotations

import io
import os
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from mpb import _mpb
from mpb._arrays import Floats, Integers
from mpb._options import Path, as_id
from mpb._problem import Problem

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd

# A notebook grows slow with a picture of more nodes than this.
_MOST_DRAWN = 20_000


@dataclass(frozen=True)
class Excess:
    """How far a total is above the optimum, as fractions. The two ends meet if that is proved."""

    at_least: float
    """The excess over `best_known`."""
    at_most: float
    """The excess over `optimum`, or else over `best_bound`."""
    optimum: float | None
    best_known: float
    best_bound: float
    description: str = field(repr=False)

    def __str__(self) -> str:
        return self.description


class Result:
    """A solution that has passed the check. `print` gives a report, and a notebook draws it."""

    problem: Problem
    total_power: float
    """The sum of the powers."""
    total_cost: float
    """The sum that is minimised: `total_power`, unless there are prices or cost factors."""
    status: Literal["optimal", "feasible"]
    """`optimal` if `lower_bound` is within a relative 1e-6 of `total_cost`."""
    lower_bound: float | None
    """A total cost that no solution undercuts, if the method gives one."""
    gap: float | None
    """`1 - lower_bound / total_cost`."""
    lifetime: float | None
    """The least battery / cost over the transmitters, if a battery is drawn on."""
    lifetime_unit: str | None
    """Its unit: hours of transmitting, with costs in mA and batteries in mAh."""
    stop_reason: Literal[
        "finished", "time-limit", "work-limit", "gap-limit", "target", "interrupted", "write-error"
    ]
    method: str
    seed: int
    seconds: float

    def __init__(self, inner: _mpb.Solved, problem: Problem) -> None:
        """Use `solve` or `verify`, and not this."""
        self._inner, self.problem = inner, problem
        self.__dict__.update(inner.figures())

    @property
    def statistics(self) -> dict[str, Any] | None:
        """For "exact" and "auto", a new dictionary of `root_bound`, `tree_nodes` and other counts."""
        return self._inner.statistics()

    @property
    def powers(self) -> Floats:
        """A new array of each node's transmit power; 0 if it is silent."""
        return self._inner.powers()

    @property
    def parents(self) -> Integers:
        """A new array of the index of the node that each hears; -1 for none."""
        return self._inner.tree()[0]

    @property
    def hops(self) -> Integers:
        """A new array of each node's hops from the source; -1 outside the tree."""
        return self._inner.tree()[1]

    @property
    def serves(self) -> Integers:
        """A new array of how many destinations each node carries the message to."""
        return self._inner.tree()[2]

    @property
    def roles(self) -> list[Literal["source", "relay", "leaf"]]:
        """A new list of what each node does."""
        return list(self._weak_points["roles"])

    @property
    def cuts_off(self) -> Integers | None:
        """A new array of how many destinations the loss of each node cuts off, at these powers.

        This and the next two are None if more than 25 million links work at these powers.
        """
        counts = self._weak_points["cuts_off"]
        return None if counts is None else np.array(counts, dtype=np.int64)

    @property
    def worst_loss(self) -> Any:
        """The id of the node whose loss cuts off most, other than the only source; or None."""
        place = self._weak_points["worst_loss"]
        return None if place is None else self.problem.ids[place]

    @property
    def cannot_answer(self) -> list[Any] | None:
        """A new list of the ids of the destinations that have no way back at these powers."""
        places = self._weak_points["cannot_answer"]
        return None if places is None else [self.problem.ids[place] for place in places]

    @property
    def unreachable(self) -> list[Any]:
        """A new list of the ids of the destinations that `skip_unreachable` has left out."""
        return [self.problem.ids[place] for place in self.problem._inner.unreachable()]

    @property
    def trace(self) -> Floats | None:
        """With `trace`, a new array with a row for each improvement, and one for the result.

        Its columns are the seconds, the total cost and the lower bound, which is NaN for none.
        """
        rows = self._inner.trace()
        return None if rows is None else np.array(rows)

    @property
    def changes(self) -> dict[Any, tuple[float | None, float | None]] | None:
        """The power before and after, by id, of each node that differs from the start, if any.

        None stands for a node that was not there before, or is there no longer.
        """
        changes = self._inner.changes()
        if changes is None:
            return None
        ids = {as_id(node): node for node in self.problem.ids}
        return {ids.get(node, node): (before, after) for node, before, after in changes}

    @cached_property
    def _weak_points(self) -> dict[str, Any]:
        return self._inner.weak_points()

    def excess(self, time_limit: float | None = None) -> Excess:
        """Seek the optimum, for 10 seconds by default, and say how far above it this is."""
        return Excess(**self._inner.excess(time_limit))

    def verify_proof(self, proof: Path) -> Result:
        """Check a proof in exact arithmetic, and return the result with the bound that it shows.

        Raises `RejectedError` if the proof is false or does not back this result's bound,
        `DamagedError` if it is cut short or garbled, and `UncheckedError` if it is beyond the
        checker's limits.
        """
        return Result(self._inner.with_proof(os.fspath(proof)), self.problem)

    def to_pandas(self) -> pd.DataFrame:
        """Return a row for each node, with the columns of the command's CSV."""
        import pandas as pd

        types: Any = {"id": str, "parent": str, "hops": "Int64"}
        table: pd.DataFrame = pd.read_csv(io.StringIO(self._inner.text("csv")), dtype=types)
        table["power"] = self.powers
        ids = np.fromiter([*self.problem.ids, None], dtype=object)
        table["id"] = pd.Series(ids[:-1]).infer_objects()
        table["parent"] = pd.Series(ids[self.parents], dtype=object)
        return table

    def to_networkx(self) -> nx.DiGraph[Any]:
        """Return the tree. Nodes have `power` and any `pos`, and the graph has `source`."""
        import networkx as nx

        ids, positions = self.problem.ids, self.problem.positions
        tree: nx.DiGraph[Any] = nx.DiGraph()
        tree.graph.update(source=ids[self.problem.source], total_power=self.total_power)
        for node, power in zip(ids, self.powers.tolist(), strict=True):
            tree.add_node(node, power=power)
        if positions is not None:
            for node, point in zip(ids, positions.tolist(), strict=True):
                tree.nodes[node]["pos"] = tuple(point)
        links = zip(self.parents.tolist(), ids, strict=True)
        tree.add_edges_from((ids[parent], node) for parent, node in links if parent >= 0)
        return tree

    def to_json(self) -> str:
        """Return the text of a result file."""
        return self._inner.text("json")

    def write(self, path: Path) -> None:
        """Write .json, .csv, .geojson, .txt, .svg, .png or .pdf, whole or not at all."""
        self._inner.write(os.fspath(path))

    def __str__(self) -> str:
        return self._inner.text("txt")

    def __repr__(self) -> str:
        nodes = len(self.problem)
        return f"<mpb.Result: {self.status}, total power {self.total_power:.7g}, {nodes} nodes>"

    def _repr_svg_(self) -> str | None:
        return self._inner.text("svg") if len(self.problem) <= _MOST_DRAWN else None
