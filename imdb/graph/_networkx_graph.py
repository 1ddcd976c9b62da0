"""A NetworkX graph, converted for the backend's searches."""

from collections.abc import Callable, Hashable
from itertools import chain
from typing import Any

import numpy as np

from .._arrays import Array
from .._engine.csr import build_csr, indexes_by_degree
from .._engine.direction import Direction
from .._engine.folded import fold_all
from .._engine.levels import Components, Engine
from .._engine.packed import Packed
from .._engine.totals import Totals
from .._system.forks import cached_attribute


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

    @cached_attribute
    def components(self) -> Components:
        return self.engine.components(None)

    def is_connected(self) -> bool:
        """Return whether every node reaches every other."""
        return bool(np.count_nonzero(self.components.sizes) == 1)

    def totals(self, reverse: bool = False) -> Totals:
        """Describe the distances from each node, or to it, in the order of the graph's nodes."""
        engine = self.engine.reversed if reverse else self.engine
        return fold_all(engine, self.components).totals(self.indexes, None)

    def total_distance(self) -> int:
        """Return the sum over all the ordered pairs."""
        return int(sum(self.totals().sums.tolist()))

    def by_node(self, values: Array) -> dict[Hashable, Any]:
        """Make a dict of values that are in the order of the graph's nodes."""
        return dict(zip(self.index_of, values.tolist(), strict=True))

    def extremes(self, values: Array, extreme: Callable[[Array], Any]) -> list[Hashable]:
        """Return the nodes whose values, which are in that order too, are the least or greatest."""
        return list(self.nodes[self.indexes[values == extreme(values)]])


def _check_mutual(starts: Array, ends: Array) -> None:
    """A view's filter may pass an edge one way only, and NetworkX then follows it that way."""
    if not np.array_equal(np.sort(starts << 32 | ends), np.sort(ends << 32 | starts)):
        raise NotImplementedError("this undirected view has an edge that goes only one way")
