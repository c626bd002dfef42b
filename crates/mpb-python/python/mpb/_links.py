"""Cost matrices and graphs as lists of links, or as positions."""

from collections.abc import Hashable
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mpb import _equipment, _mpb
from mpb._arrays import Floats, floats
from mpb._errors import InputError

ATTRIBUTES = ("max_power", "max_range", "cost_factor", "battery")


class Links(NamedTuple):
    """Directed links between nodes that are numbered from 0."""

    nodes: int
    senders: NDArray[np.uint32]
    receivers: NDArray[np.uint32]
    costs: Floats


def _links(nodes: int, senders: Any, receivers: Any, costs: Floats, zeros: str | None) -> Links:
    if zeros not in (None, "free", "missing"):
        raise InputError(f"zeros is 'free' or 'missing', not {zeros!r}")
    senders, receivers = np.asarray(senders, np.uint32), np.asarray(receivers, np.uint32)
    kept = (senders != receivers) & ((costs != 0) | (zeros != "missing"))
    return Links(nodes, senders[kept], receivers[kept], costs[kept])


def of_matrix(matrix: Any, zeros: str | None) -> Links:
    """Return the finite entries off the diagonal, or the stored ones of a sparse matrix."""
    is_sparse = hasattr(matrix, "tocsr")
    matrix = matrix.tocsr(copy=True) if is_sparse else floats(matrix, "costs", 2, masked=np.inf)
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"the costs need a square matrix, not the shape {matrix.shape}")
    if is_sparse:
        matrix.sum_duplicates()
        matrix = matrix.tocoo()
        senders, receivers, costs = matrix.row, matrix.col, floats(matrix.data, "costs", 1)
    else:
        senders, receivers = np.nonzero(matrix != np.inf)
        costs = matrix[senders, receivers]
    exists = costs != np.inf
    links = _links(matrix.shape[0], senders[exists], receivers[exists], costs[exists], zeros)
    if zeros is None and _has_doubtful_zero(links):
        raise InputError(
            "a cost of 0 may be a free link or no link; choose with zeros='free' or zeros='missing'"
        )
    return links


def _has_doubtful_zero(links: Links) -> bool:
    """Nodes at one place have the same row, and only the link between them is surely free.

    The links must be in the order of their senders, and then of their receivers.
    """
    free = links.costs == 0
    starts = np.searchsorted(links.senders, np.arange(links.nodes + 1))
    kinds = np.zeros(links.nodes, int)
    kind_of_row: dict[tuple[bytes, bytes], int] = {}
    for node in np.union1d(links.senders[free], links.receivers[free]):
        own = slice(starts[node], starts[node + 1])
        diagonal = np.searchsorted(links.receivers[own], node)
        receivers = np.insert(links.receivers[own], diagonal, node)
        # Adding 0 turns -0 into 0.
        costs = np.insert(links.costs[own], diagonal, 0) + 0.0
        row = receivers.tobytes(), costs.tobytes()
        kinds[node] = kind_of_row.setdefault(row, len(kind_of_row))
    return bool((kinds[links.senders[free]] != kinds[links.receivers[free]]).any())


def of_graph(graph: Any, cost: str | None) -> Links:
    """Return the edges, both ways unless the graph is directed."""
    places = {node: place for place, node in enumerate(graph)}
    edges = [edge for edge in graph.edges(data=True) if edge[0] != edge[1]]
    key = cost or ("cost" if edges and "cost" in edges[0][2] else "weight")
    for sender, receiver, data in edges:
        if key not in data:
            raise InputError(
                f"the edge from {sender!r} to {receiver!r} has no {key!r}; "
                "give each edge a cost, or each node a position as 'pos'"
            )
    senders, receivers = ([places[edge[end]] for edge in edges] for end in (0, 1))
    costs = floats([edge[2][key] for edge in edges], "costs", 1)
    if not graph.is_directed():
        senders, receivers, costs = senders + receivers, receivers + senders, np.tile(costs, 2)
    return _links(len(places), senders, receivers, costs, None)


def positions_in(graph: Any, key: str) -> tuple[list[Any], bool] | None:
    """Return each node's position, and whether it is geographic, if any node has one."""
    for keys in ([key], ["x", "y", "z"], ["x", "y"], ["lon", "lat"]):
        lacking = [node for node, data in graph.nodes(data=True) if not set(keys) <= data.keys()]
        if len(lacking) == len(graph):
            continue
        if lacking:
            raise InputError(f"node {lacking[0]!r} has no {' and '.join(keys)}, as others have")
        points = [[data[name] for name in keys] for data in graph.nodes.values()]
        return ([point[0] for point in points] if len(keys) == 1 else points), keys[0] == "lon"
    return None


def attributes_in(graph: Any) -> dict[str, Any]:
    """Return the nodes' attributes that bear on a plan, and the graph's source."""
    found: dict[str, Any] = {}
    for name in ATTRIBUTES:
        if any(name in data for data in graph.nodes.values()):
            default = 1.0 if name == "cost_factor" else np.inf
            found[name] = [data.get(name, default) for data in graph.nodes.values()]
    for name in _equipment.FIGURES:
        values = [data.get(name) for data in graph.nodes.values()]
        # An attribute of this name may as well hold words.
        figures = [value for value in values if value is not None]
        if figures and all(isinstance(value, Real) for value in figures):
            found[name] = values
    radios = [data.get("radio") for data in graph.nodes.values()]
    if any(isinstance(radio, str) and _mpb.is_radio(radio) for radio in radios):
        found["radio"] = radios
    may_relay = [str(data.get("relay")).lower() != "never" for data in graph.nodes.values()]
    if not all(may_relay):
        found["relay"] = may_relay
    source: Hashable = graph.graph.get("source")
    return found | ({"source": source} if source in graph else {})
