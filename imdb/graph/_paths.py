"""All the shortest paths between two nodes of a graph."""

from bisect import bisect_left
from collections.abc import Sequence
from typing import Any

from .._arrays import Array
from .._engine.levels import Engine
from .._engine.numbered_paths import NumberedPaths, PathSequence
from ._relabel import Node


class WaysBack(NumberedPaths):
    """The paths walked back from the target, the least ids first. A node's label is its rank."""

    def __init__(
        self, engine: Engine, ranks: Array, ends: tuple[int, int], between: list[int] | None
    ) -> None:
        """`between` has the other nodes that are on a path, or is None if there is no path."""
        self._ranks, (source, self._target) = ranks, ends
        self._before: dict[int, list[int]] = {}
        backwards, left = engine.reversed, {source, *(between or ())} - {self._target}
        layer = set() if between is None else {self._target}
        while layer:
            for node in layer:
                before = left.intersection(backwards.neighbours_of(node).tolist())
                self._before[node] = sorted(before, key=ranks.item)
            layer = {earlier for node in layer for earlier in self._before[node]}
            left -= layer

        self._counts = {source: 1}
        for node, steps in reversed(self._before.items()):
            self._counts.setdefault(node, sum(self._counts[step] for step in steps))
        self.count = 0 if between is None else self._counts[self._target]

    def _start(self) -> int:
        return self._target

    def _choices(self, depth: int, node: int) -> list[tuple[int, int]]:
        return [(step, self._counts[step]) for step in self._before[node]]

    def _label(self, node: int) -> int:
        return int(self._ranks[node])


class GraphPaths(PathSequence[list[Node]]):
    """The paths that `Graph.all_paths` found, each a list of ids. The first is `Graph.path`'s.

    Iterate over it, index it or slice it; each takes time for the paths asked for, however many
    exist. A slice is a list.

    Attributes:
        count: Their exact number. `len` gives it too, but Python's `len` ends at 2**63 - 1.
    """

    def __init__(self, ids: Sequence[Any], ways: WaysBack) -> None:
        self._ids, self._ways = ids, ways
        self.count: int = ways.count

    def _path(self, index: int) -> list[Node]:
        return [self._ids[rank] for rank in reversed(self._ways.labels(index))]

    def _index_of(self, value: object) -> int | None:
        if not isinstance(value, list | tuple):
            return None
        try:
            index = self._ways.index([bisect_left(self._ids, node) for node in reversed(value)])
        except TypeError:  # These are not ids of this graph's type.
            return None
        return index if index is not None and self._path(index) == list(value) else None
