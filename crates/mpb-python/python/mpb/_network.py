"""A network, and the ways to get one."""

from __future__ import annotations

import json
import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, TypedDict

import numpy as np
from numpy.typing import ArrayLike

from mpb import _equipment, _links, _mpb
from mpb._arrays import Floats, floats, is_from, one_for_each
from mpb._errors import InputError, tell
from mpb._options import READING, Path, Words, as_id, as_words, listing, plain

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd
    from typing_extensions import Unpack


class NodeOptions(TypedDict, total=False):
    """What the nodes have besides positions or links."""

    ids: Iterable[Hashable] | None
    source: Hashable | None
    max_power: ArrayLike | None
    max_range: ArrayLike | None
    cost_factor: ArrayLike | None
    battery: ArrayLike | None
    relay: Iterable[str | bool | None] | None
    antenna_gain: ArrayLike | None
    cable_loss: ArrayLike | None
    max_eirp: ArrayLike | None
    sensitivity: ArrayLike | None
    min_power: ArrayLike | None
    radio: Path | Iterable[Path | None] | None


class Network:
    """Nodes with either positions or link costs. It never changes.

    The constructors from arrays also take these keywords:

    - `ids`: a name for each node. They are 0, 1, 2 and so on by default.
    - `source`: the id of the node that has the message. It is the first by default.
    - `max_power`, `max_range`, `cost_factor`, `battery`: one number for all nodes, or one for
      each. `inf` is no cap, or mains power.
    - `relay`: an entry for each node. "never" or False bars it from forwarding messages, and None
      or True does not.
    - `antenna_gain`, `cable_loss`, `max_eirp`, `sensitivity`, `min_power`, `radio`: one for all
      nodes, or one for each. None
      leaves a node to the problem's option of that name.
    """

    def __init__(self, inner: _mpb.Network, ids: Sequence[Hashable] | None = None) -> None:
        """Use `read`, `generate` or one of the `from_` methods, and not this."""
        if not isinstance(inner, _mpb.Network):
            raise TypeError("use Network.from_positions, another from_ method, or mpb.read")
        self._inner = inner
        self._ids = None if ids is None else tuple(ids)
        # What `parse` made it from, since a radio that comes later changes how that is read.
        self._source: tuple[str, bytes, Words, Path | None] | None = None

    @classmethod
    def from_positions(
        cls,
        positions: ArrayLike | Mapping[Any, ArrayLike],
        *,
        geographic: bool = False,
        **options: Unpack[NodeOptions],
    ) -> Network:
        """Make a network of a row of x, y or x, y, z for each node, or a mapping from its id.

        With `geographic`, the rows are longitude and latitude in degrees.
        """
        nodes = _node_options(options)
        rows: Any = positions
        if isinstance(positions, Mapping):
            nodes, rows = {"ids": positions.keys()} | nodes, list(positions.values())
        names = [name.lower() for name in getattr(rows, "columns", ()) if isinstance(name, str)]
        if names not in ([], ["lon", "lat"] if geographic else ["x", "y"], ["x", "y", "z"]):
            raise InputError(f"the columns {names} are not only coordinates; use from_pandas")
        points = floats(rows, "positions", 2)
        if points.shape[1] not in (2, 3):
            raise InputError(f"the positions need the shape (n, 2) or (n, 3), not {points.shape}")
        ids, texts = _ids(nodes, len(points))
        return cls._with(_mpb.Network.from_positions(points, geographic, texts), ids, nodes)

    @classmethod
    def from_costs(
        cls,
        costs: Any,
        *,
        zeros: Literal["free", "missing"] | None = None,
        **options: Unpack[NodeOptions],
    ) -> Network:
        """Make a network of a square matrix: `costs[i, j]` is the power at which j hears i.

        The diagonal is ignored. There is no link where an entry is `inf` or masked, or is not
        stored in a SciPy sparse matrix, whose repeated entries add up. `zeros` says what a 0 means,
        where that is in doubt.
        """
        nodes = _node_options(options)
        if is_from(costs, "pandas") and costs.ndim == 2:
            # A table read from a file has numbers in its index where its header has text.
            columns = {as_id(label): label for label in costs.columns}
            if columns.keys() == set(map(as_id, costs.index)):
                costs = costs[[columns[as_id(label)] for label in costs.index]]
            nodes = {"ids": costs.index} | nodes
        return cls._of_links(_links.of_matrix(costs, zeros), nodes)

    @classmethod
    def from_pandas(cls, table: pd.DataFrame, **options: Any) -> Network:
        """Read a table of positions, of links or of costs, as `read` would read it from a file.

        The index gives the ids, unless a column does. In messages, the header is line 1.
        """
        text = table.to_csv(index_label="" if table.index.names == [None] else None)
        return parse("the table", text.encode(), as_words(options, READING))

    @classmethod
    def from_networkx(
        cls,
        graph: nx.Graph[Any],
        *,
        position: str = "pos",
        cost: str | None = None,
        source: Hashable | None = None,
    ) -> Network:
        """Make a network of a graph, whose nodes become the ids.

        If the nodes have positions (`position`, or `x` and `y`, or `lon` and `lat`), those are
        used, unless `cost` names an attribute of the edges. Otherwise each edge is a link of its
        `cost` or `weight`, both ways unless the graph is directed. Nodes may have
        the other keywords of `Network` as attributes, and the graph a `source` and a `crs`.
        """
        nodes: dict[str, Any] = _links.attributes_in(graph) | {"ids": list(graph)}
        nodes |= {} if source is None else {"source": source}
        placed = None if cost else _links.positions_in(graph, position)
        if placed is None:
            return cls._of_links(_links.of_graph(graph, cost), nodes)
        if graph.number_of_edges():
            tell(["the edges are not used, as the nodes have positions; cost='weight' uses them"])
        points, is_geographic = placed
        crs = graph.graph.get("crs")
        if crs is None or is_geographic:
            return cls.from_positions(points, geographic=is_geographic, **nodes)
        return cls._in_crs(floats(points, "positions", 2), str(crs), nodes)

    @classmethod
    def _in_crs(cls, points: Floats, crs: str, nodes: dict[str, Any]) -> Network:
        """Leave it to the reader of files to say what `crs` means."""
        ids = list(nodes["ids"])
        records = [
            {"id": str(node), "position": list(map(repr, point))}
            for node, point in zip(ids, points.tolist(), strict=True)
        ]
        content = json.dumps({"crs": crs, "nodes": records}).encode()
        return cls._with(parse("the graph", content, {})._inner, ids, nodes)

    @classmethod
    def _of_links(cls, links: _links.Links, nodes: dict[str, Any]) -> Network:
        ids, texts = _ids(nodes, links.nodes)
        return cls._with(_mpb.Network.from_links(*links, texts), ids, nodes)

    @classmethod
    def _with(
        cls, inner: _mpb.Network, ids: list[Hashable] | None, nodes: dict[str, Any]
    ) -> Network:
        attributes = _equipment.attributes(nodes, inner.node_count)
        for name in nodes.keys() & _links.ATTRIBUTES:
            values = one_for_each(nodes[name], name, inner.node_count)
            unset = (values == np.inf) & (name != "cost_factor")
            attributes[name] = np.where(unset, np.array(None), values).tolist()
        if "relay" in nodes:
            attributes["never_relays"] = [_never_relays(entry) for entry in nodes["relay"]]
        if "source" in nodes:
            attributes["source"] = cls(inner).index(nodes["source"])
        return cls(inner.with_attributes(attributes) if attributes else inner, ids)

    def __len__(self) -> int:
        return self._inner.node_count

    def __repr__(self) -> str:
        origin = f" from {self._inner.name!r}" if self._inner.name else ""
        return f"<mpb.Network of {len(self)} nodes{origin}>"

    @property
    def ids(self) -> Sequence[Any]:
        """Each node's id. Those of a file are integers if all of them can be, and else strings."""
        if self._ids is None:
            self._ids = tuple(self._inner.ids())
        return self._ids

    @property
    def source(self) -> int:
        """The index of the node that has the message, unless a problem names another."""
        return self._inner.source

    @property
    def positions(self) -> Floats | None:
        """A new array with a row for each node, or None if there are only link costs."""
        return self._inner.positions()

    def index(self, node: Hashable) -> int:
        """Return the place of the node with this id in every array."""
        place = self._inner.find(as_id(node))
        if place is None:
            raise InputError(f"node {plain(node)!r} is not in the network")
        return place


def _node_options(options: Mapping[str, Any]) -> dict[str, Any]:
    for name in options.keys() - NodeOptions.__optional_keys__:
        known = ", ".join(sorted(NodeOptions.__optional_keys__))
        raise TypeError(f"there is no option {name!r}; the options are {known}")
    return {name: plain(value) for name, value in options.items() if value is not None}


def _never_relays(entry: object) -> bool:
    entry = plain(entry)
    if entry not in ("never", False, True, None, ""):
        raise InputError(f"an entry of relay is 'never', False, True or None, not {entry!r}")
    return entry in ("never", False)


def _ids(nodes: dict[str, Any], count: int) -> tuple[list[Hashable] | None, list[str] | None]:
    if "ids" not in nodes:
        return None, None
    ids = nodes["ids"].tolist() if hasattr(nodes["ids"], "tolist") else list(nodes["ids"])
    if len(ids) != count:
        raise InputError(f"there are {len(ids)} ids for {count} nodes")
    return ids, list(map(str, ids))


def parse(
    name: str,
    content: bytes,
    words: Words,
    file: Path | None = None,
    solution: _mpb.SolutionFile | None = None,
) -> Network:
    """Read the network in `content`, which messages call `name`, and which may be from a `file`.

    A `solution` that is a whole result says how.
    """
    inner, notes = _mpb.Network.parse(name, content, _mpb.Given(words), plain(file), solution)
    tell(notes)
    network = Network(inner)
    network._source = (name, content, words, file)
    return network


def load(path: Path) -> tuple[str, bytes]:
    """Return a file's name as messages give it, and its content."""
    with open(os.fspath(path), "rb") as file:
        return os.fsencode(path).decode(errors="replace"), file.read()


@listing(READING)
def read(path: Path, **options: Any) -> Network:
    """Read a network in any format that the command reads.

    Whatever the reader skips or guesses is told as a `Note`.
    """
    return parse(*load(path), as_words(options, READING), path)


def generate(
    nodes: int,
    *,
    seed: int = 1,
    layout: Literal["uniform", "clustered", "lattice"] = "uniform",
    side: float = 5.0,
    integer: bool = False,
) -> Network:
    """Make a random network in a square, the same as `mpb generate` does on any platform.

    With `integer`, the coordinates are whole numbers from 0 to `side`, and no two nodes coincide.
    """
    if nodes < 0 or seed < 0:
        raise InputError(f"the nodes and the seed must be 0 or more, not {nodes} and {seed}")
    return Network(_mpb.Network.generate(layout, nodes, side, seed, bool(integer)))
