"""A NetworkX graph, converted for the backend's searches."""

from collections.abc import Hashable
from itertools import chain
from typing import Any

import numpy as np

from .._arrays import Array
from .._engine.csr import build_csr, indexes_by_degree
from .._engine.direction import Direction
from .._engine.folded import totals_from
from .._engine.levels import Engine
from .._engine.packed import Packed


class Converted:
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
            _check_mutual(starts, ends)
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

    def indexes_of(self, nodes: list[Hashable]) -> Array:
        return np.array([self.index_of[node] for node in nodes], np.uint32)

    def is_connected(self) -> bool:
        """Return whether every node reaches every other."""
        return bool(np.count_nonzero(self.engine.components(None).sizes) == 1)

    def total_distance(self) -> int:
        """Return the sum over all the ordered pairs."""
        return int(sum(totals_from(self.engine, self.indexes, None).sums.tolist()))

    def by_node(self, values: Array) -> dict[Hashable, Any]:
        """Make a dict of values that are in the order of the graph's nodes."""
        return dict(zip(self.index_of, values.tolist(), strict=True))

    def where(self, is_chosen: Array) -> list[Hashable]:
        return list(self.nodes[self.indexes[is_chosen]])

    def eccentricities(self) -> Array:
        return totals_from(self.engine, self.indexes, None).eccentricities


def _check_mutual(starts: Array, ends: Array) -> None:
    """A view's filter may pass an edge one way only, and NetworkX then follows it that way."""
    if not np.array_equal(np.sort(starts << 32 | ends), np.sort(ends << 32 | starts)):
        raise NotImplementedError("this undirected view has an edge that goes only one way")
