"""Calls csrc/graph/bfs.c. Nodes are given by their indexes."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._arrays import Array
from .._native import ffi, lib
from .._system.forks import cached_attribute
from .._system.threads import thread_count
from .histogram import histogram, histogram_rows
from .packed import BAD_NEIGHBOUR, Packed

_NO_TARGET = 2**32 - 1
_LEVELS_PER_CALL = 1024
_ARCS_PER_BLOCK = 1 << 21


def pointer(array: Array, c_type: str) -> Any:
    """Return a pointer for C to an array's items. It keeps the array alive."""
    return ffi.from_buffer(f"{c_type}[]", array)


def graph_fields(outward: tuple[Array, Array], inward: tuple[Array, Array]) -> dict[str, Any]:
    """Return the fields of an sd_graph, given each way's `indptr` and `neighbours`.

    The struct has only pointers, so these must be kept alive beside it.
    """
    return {
        "indptr": pointer(outward[0], "uint64_t"),
        "neighbours": pointer(outward[1], "uint32_t"),
        "in_indptr": pointer(inward[0], "uint64_t"),
        "in_neighbours": pointer(inward[1], "uint32_t"),
        "nodes": len(outward[0]) - 1,
    }


def mean_distance(counts: list[int]) -> float:
    """Return the mean, given how many are at distance 0, 1, 2... It is 0 if there are none."""
    return sum(distance * count for distance, count in enumerate(counts)) / (sum(counts) or 1)


@dataclass(frozen=True)
class Center:
    """The distribution of distances from one source.

    Attributes:
        counts: How many are at distance 0, 1, 2...
        unreachable: How many have no path to it.
    """

    counts: list[int]
    unreachable: int

    @property
    def mean(self) -> float:
        """The mean distance of all that are counted, including the source itself."""
        return mean_distance(self.counts)

    def _repr_html_(self) -> str:
        caption = (
            f"Mean {self.mean:.3f} over {sum(self.counts):,}; {self.unreachable:,} unreachable"
        )
        return histogram(histogram_rows(self.counts), caption, "Count")


class Components(NamedTuple):
    """A graph's components, or if it is directed its strong ones. A *root* is one's lowest node.

    Attributes:
        roots: The root of each node's component.
        levels: Each node's distance from that root. In a directed graph it is the longer of the
            two ways, and is known only in the largest component.
        sizes: For each root, how many members its component has. Any other node has 0.
    """

    roots: NDArray[np.uint32]
    levels: NDArray[np.int32]
    sizes: NDArray[np.int64]

    def largest(self) -> NDArray[np.bool_]:
        """Return, for each node, whether it is in the first of the largest components."""
        in_largest: NDArray[np.bool_] = self.roots == (
            self.sizes.argmax() if self.sizes.size else 0
        )
        return in_largest


class BreadthFirstSearch:
    """A breadth-first search that can be restarted in components it has not reached."""

    def __init__(
        self,
        engine: "Engine",
        threads: int | None,
        levels: NDArray[np.int32] | None = None,
        step: int = lib.SD_ANY_STEP,
    ) -> None:
        self._engine = engine
        self._levels = ffi.NULL if levels is None else pointer(levels, "int32_t")
        bfs = lib.sd_bfs_new(engine.graph, self._levels, thread_count(threads), step)
        if not bfs:
            raise MemoryError
        self._bfs = ffi.gc(bfs, lib.sd_bfs_free)
        self._weights = ffi.new("uint64_t[]", _LEVELS_PER_CALL)
        self._written = ffi.new("size_t *")

    def run(self, source: int, target: int = _NO_TARGET) -> list[int]:
        """Return the total weight of the nodes at each level, up to the target's level.

        The list is empty if an earlier run has already reached the source.
        """
        weights: list[int] = []
        if lib.sd_bfs_start(self._bfs, source):
            while True:  # C returns now and then, so that Python can act on Ctrl-C.
                if lib.sd_bfs_run(
                    self._bfs, target, self._weights, _LEVELS_PER_CALL, self._written
                ):
                    raise self._engine.packed.damaged(BAD_NEIGHBOUR)
                if not self._written[0]:
                    break
                weights += ffi.unpack(self._weights, self._written[0])
        return weights

    def label_components(self, roots: NDArray[np.uint32]) -> None:
        if lib.sd_bfs_components(self._bfs, pointer(roots, "uint32_t")):
            raise self._engine.packed.damaged(BAD_NEIGHBOUR)


class Engine:
    """An engine holds the C core's view of a packed graph, and runs searches on it.

    The *members* are what a question counts. In a plain graph they are the nodes. In a film graph
    they are the actors, and a film's node stands for those who have no other film.
    """

    def __init__(
        self, packed: Packed, *, reverse: bool = False, members: NDArray[np.bool_] | None = None
    ) -> None:
        """With `reverse`, each link is followed backwards. `members` says which nodes count."""
        self.packed, self.directed = packed, packed.directed
        self._reverse, self._members = reverse, members
        self.indptr, self.neighbours = packed.lists(inward=reverse)
        self.nodes = len(self.indptr) - 1
        self._weights = packed["weights"] if members is None else members.astype(np.uint16)
        lists = packed.lists(inward=reverse), packed.lists(inward=not reverse)
        self._fields = graph_fields(*lists) | {
            "weights": pointer(self._weights, "uint16_t") if len(self._weights) else ffi.NULL,
            "split": packed.split,
        }
        self.graph = ffi.new("sd_graph *", self._fields)

    @property
    def reversed(self) -> "Engine":
        """The same graph with each link turned round."""
        if not self.directed:
            return self
        return Engine(self.packed, reverse=not self._reverse, members=self._members)

    def counting(self, members: NDArray[np.bool_]) -> "Engine":
        """Return the same graph, in which only these nodes count."""
        return Engine(self.packed, reverse=self._reverse, members=members)

    def levels(
        self, source: int, threads: int | None, target: int = _NO_TARGET
    ) -> NDArray[np.int32]:
        """Return each node's level, or -1. With a target, the search stops at its level."""
        levels = np.full(self.nodes, -1, np.int32)
        BreadthFirstSearch(self, threads, levels).run(source, target)
        return levels

    def neighbours_of(self, node: int) -> NDArray[np.uint32]:
        return self.checked(self.neighbours[self.indptr[node] : self.indptr[node + 1]])

    def arcs(self) -> Iterator[tuple[Array, Array]]:
        """Yield the nodes that the arcs leave and those that they reach, some lists at a time."""
        starts = np.arange(0, len(self.neighbours), _ARCS_PER_BLOCK, dtype=np.uint64)
        firsts = np.unique(self.indptr.searchsorted(starts)).tolist()
        for first, last in pairwise([*firsts, self.nodes]):
            indptr = self.indptr[first : last + 1].astype(np.int64)
            reached = self.checked(self.neighbours[indptr[0] : indptr[-1]])
            yield np.arange(first, last).repeat(np.diff(indptr)), reached

    def checked(self, neighbours: NDArray[np.uint32]) -> NDArray[np.uint32]:
        """Return some of the lists' entries, unless one is no node."""
        if len(neighbours) and neighbours.max() >= self.nodes:
            raise self.packed.damaged(BAD_NEIGHBOUR)
        return neighbours

    def degrees(self) -> Array:
        """Return how many edges each node has, in and out."""
        degrees = np.diff(self.packed["indptr"])
        if self.directed:
            degrees += np.diff(self.packed["in_indptr"])
        return degrees.view(np.int64)

    @cached_attribute
    def first_leaf(self) -> int:
        """The lowest index from which every node has at most one edge."""
        return int(np.flatnonzero(self.degrees() > 1).max(initial=-1)) + 1

    @cached_attribute
    def weights(self) -> NDArray[np.uint16]:
        """How many members each node stands for."""
        stored = self._weights
        return stored if len(stored) else np.broadcast_to(np.uint16(1), self.nodes)

    @cached_attribute
    def members(self) -> int:
        """How many members there are."""
        return int(self.weights.sum(dtype=np.int64))

    @cached_attribute
    def in_largest(self) -> NDArray[np.bool_]:
        """For each node, whether it is in the largest component."""
        return self.components(threads=1).largest()

    def member_depths(self, nodes: Array) -> NDArray[np.int8]:
        """Return how many edges beyond each of these nodes its members lie: 1 for a film, or 0."""
        depths: NDArray[np.int8] = (nodes >= (self.packed.split or self.nodes)).astype(np.int8)
        return depths

    def components(self, threads: int | None) -> Components:
        if self.directed:
            return self._strong_components(threads)
        roots, levels = np.empty(self.nodes, np.uint32), np.empty(self.nodes, np.int32)
        BreadthFirstSearch(self, threads, levels).label_components(roots)
        weights = self.packed["weights"]
        sizes = np.bincount(roots, weights if len(weights) else None)
        return Components(roots, levels, sizes.astype(np.int64, copy=False))

    def _strong_components(self, threads: int | None) -> Components:
        roots = np.empty(self.nodes, np.uint32)
        status = lib.sd_strong_components(self.graph, pointer(roots, "uint32_t"))
        if status == lib.SD_NO_MEMORY:
            raise MemoryError
        if status != lib.SD_OK:
            raise self.packed.damaged(BAD_NEIGHBOUR)
        sizes = np.bincount(roots)
        root = int(sizes.argmax()) if self.nodes else 0
        levels = np.maximum(self.levels(root, threads), self.reversed.levels(root, threads))
        return Components(roots, levels * (roots == root), sizes)
