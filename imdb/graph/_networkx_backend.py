"""The NetworkX backend, as in `networkx.diameter(G, backend="six_degrees")`.

NetworkX finds it by an entry point, and imports it only when it is asked for. Each function has
the arguments, results and exceptions of NetworkX's own, for graphs without weights.
"""

from collections.abc import Hashable, Iterator
from inspect import signature
from itertools import chain
from typing import Any

import networkx as nx
import numpy as np

from .._engine.csr import build_csr, indexes_by_degree
from .._engine.direction import Direction
from .._engine.folded import totals_from
from .._engine.levels import Engine
from .._engine.packed import Packed
from .._engine.separation import diameter_search

# We decline a call unless each of these arguments has one of these values.
_SUPPORTED_VALUES: dict[str, tuple[object, ...]] = {
    "weight": (None,),
    "distance": (None,),
    "e": (None,),
    "cutoff": (None,),
    "method": (None, "unweighted", "dijkstra", "bellman-ford"),
    "usebounds": (False, True),
}


class _Converted:
    """A NetworkX graph's engine, with its nodes in the order of their indexes."""

    __networkx_backend__ = "six_degrees"

    def __init__(self, graph: Any) -> None:
        self.original = graph
        # These are copied, since a view of a multigraph may give a wrong length for its own.
        adjacency = dict(graph.adjacency())
        lists = [list(adjacency[node]) for node in graph]
        position_of = {node: position for position, node in enumerate(graph)}
        starts = np.arange(len(lists)).repeat([len(each) for each in lists])
        ends = np.fromiter(map(position_of.get, chain(*lists)), np.int64, len(starts))
        if not graph.is_directed():
            starts, ends = starts[starts < ends], ends[starts < ends]
        edges = np.column_stack((starts, ends))
        degrees = np.bincount(edges.ravel(), minlength=len(lists))
        self.indexes = indexes_by_degree(degrees)
        self.index_of: dict[Hashable, int] = dict(zip(graph, self.indexes.tolist(), strict=True))
        self.nodes = np.empty(len(lists), object)
        self.nodes[self.indexes] = np.fromiter(graph, object, len(lists))
        direction = Direction(given=graph.is_directed())
        packed = build_csr([self.indexes[edges]], np.sort(degrees)[::-1], {}, direction)
        self.engine = Engine(Packed(packed, "the graph"))

    def index(self, node: Hashable) -> int:
        if node not in self.original:
            raise nx.NodeNotFound(f"Source {node} is not in G")
        return self.index_of[node]

    def is_connected(self) -> bool:
        """Return whether every node reaches every other."""
        return bool(np.count_nonzero(self.engine.components(None).sizes) == 1)

    def total_distance(self) -> int:
        """Return the sum over all the ordered pairs."""
        return int(sum(totals_from(self.engine, self.indexes, None).sums.tolist()))


def convert_from_nx(graph: Any, **_: object) -> _Converted:
    # NetworkX would keep the result in this cache, and use it for a view even after the graph
    # behind that has changed. Converting is quick, so we take our entry out.
    cache = getattr(graph, "__networkx_cache__", None) or {}
    cache.get("backends", {}).pop(_Converted.__networkx_backend__, None)
    return _Converted(graph)


def convert_to_nx(result: Any, **_: object) -> Any:
    return result.original if isinstance(result, _Converted) else result


def can_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
    """Return True, or else the reason to decline."""
    try:
        given = signature(globals()[name]).bind(*args, **kwargs).arguments
    except TypeError as error:
        return str(error)
    for argument, value in given.items():
        supported = _SUPPORTED_VALUES.get(argument)
        if supported and not (isinstance(value, str | bool | None) and value in supported):
            return f"this value of {argument} is not supported"
    return True


def average_shortest_path_length(G: _Converted, weight: None = None, method: Any = None) -> float:
    if (size := len(G.nodes)) < 2 or not G.is_connected():
        # NetworkX answers or raises at once, in its own words.
        return nx.average_shortest_path_length(G.original, backend="networkx")
    return G.total_distance() / (size * (size - 1))


def wiener_index(G: _Converted, weight: None = None) -> float:
    if len(G.nodes) < 2:
        return nx.wiener_index(G.original, backend="networkx")
    if not G.is_connected():
        return float("inf")
    return G.total_distance() if G.engine.directed else G.total_distance() / 2


def diameter(G: _Converted, e: None = None, usebounds: bool = False, weight: None = None) -> int:
    components = G.engine.components(None)
    if np.count_nonzero(components.sizes) != 1:
        # NetworkX raises, in words that depend on the arguments.
        return nx.diameter(G.original, usebounds=usebounds, backend="networkx")
    return diameter_search(G.engine, components, None).run().distance


def closeness_centrality(
    G: _Converted, u: Hashable = None, distance: None = None, wf_improved: bool = True
) -> Any:
    nodes = G.indexes if u is None else np.array([G.index(u)])
    totals = totals_from(G.engine.reversed, nodes, None)  # It is by the distances to a node.
    others = totals.reached - 1.0
    closeness = others / np.maximum(totals.sums, 1)
    if wf_improved:
        closeness *= others / max(len(G.nodes) - 1, 1)
    return dict(zip(G.index_of, closeness.tolist(), strict=True)) if u is None else closeness.item()


def all_pairs_shortest_path_length(
    G: _Converted, cutoff: None = None
) -> Iterator[tuple[Hashable, dict[Hashable, int]]]:
    for source, index in G.index_of.items():
        levels = G.engine.levels(index, threads=1)
        found = np.flatnonzero(levels >= 0)
        # NetworkX also gives the nearest nodes first.
        found = found[levels[found].argsort(kind="stable")]
        yield source, dict(zip(G.nodes[found].tolist(), levels[found].tolist(), strict=True))
