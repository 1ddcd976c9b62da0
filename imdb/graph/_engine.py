"""This calls csrc/graph/bfs.c and multi_source_bfs.c. Nodes are given by their indexes."""

from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._io.progress import Advance, ignore
from .._native import ffi, lib
from .._threads import parallel_map, thread_count
from ._histogram import histogram
from ._packed import Packed

# A multi-source BFS takes up to this many sources at once.
LANES: int = lib.SD_LANES

_NO_TARGET = 2**32 - 1
_LEVELS_PER_CALL = 1024
# A graph with more levels than this is searched from one source at a time.
_DEEP_GRAPH_LEVELS = 4 * LANES
# All the threads' multi-source searches together may use this much memory.
_MAX_MULTI_SOURCE_BYTES = 4 << 30
_MULTI_SOURCE_BYTES_PER_NODE = 128


@dataclass(frozen=True)
class Center:
    """This is the distribution of distances from one source.

    Attributes:
        counts: How many are at distance 0, 1, 2...
        unreachable: How many have no path to it.
    """

    counts: list[int]
    unreachable: int

    @property
    def mean(self) -> float:
        """This is the mean distance of all that are counted, including the source itself."""
        return sum(i * count for i, count in enumerate(self.counts)) / sum(self.counts)

    def _repr_html_(self) -> str:
        return histogram(self.counts, self.unreachable, self.mean)


class BreadthFirstSearch:
    """This is a breadth-first search that can be restarted in components it has not reached."""

    def __init__(
        self,
        engine: "Engine",
        threads: int | None,
        levels: NDArray[np.int32] | None = None,
        step: int = lib.SD_ANY_STEP,
    ) -> None:
        self._engine = engine
        self._levels = ffi.NULL if levels is None else ffi.from_buffer("int32_t[]", levels)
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
                    raise self._engine.packed.damaged("a neighbour is out of range")
                if not self._written[0]:
                    break
                weights += ffi.unpack(self._weights, self._written[0])
        return weights


class Engine:
    """An engine holds the C core's view of a packed graph, and runs searches on it."""

    def __init__(self, packed: Packed) -> None:
        self.packed = packed
        self.nodes = len(packed["indptr"]) - 1
        # The C struct has only pointers, so these views must be kept alive beside it.
        self._views = indptr, neighbours, weights = [
            ffi.from_buffer(f"uint{8 * array.itemsize}_t[]", array)
            for array in (packed["indptr"], packed["neighbours"], packed["weights"])
        ]
        fields = indptr, neighbours, weights if len(weights) else ffi.NULL, self.nodes, packed.split
        self.graph = ffi.new("sd_graph *", fields)

    def levels(
        self, source: int, threads: int | None, target: int = _NO_TARGET
    ) -> NDArray[np.int32]:
        """Return each node's level, or -1. With a target, the search stops at its level."""
        levels = np.full(self.nodes, -1, np.int32)
        BreadthFirstSearch(self, threads, levels).run(source, target)
        return levels

    def neighbours(self, node: int) -> NDArray[np.uint32]:
        start, end = self.packed["indptr"][node : node + 2]
        found = self.packed["neighbours"][start:end]
        if len(found) and found.max() >= self.nodes:
            raise self.packed.damaged("a neighbour is out of range")
        return found

    def totals(
        self,
        sources: NDArray[Any],
        threads: int | None,
        advance: Advance = ignore,
        simd: int | None = None,
        should_stop: Callable[[int], bool] = lambda done: False,
    ) -> NDArray[np.int64]:
        """Return two rows: the weight that each source reaches, and its weighted sum of distances.

        After each batch, `should_stop` is called with the number of sources done so far. If it
        returns true, the remaining sources' totals are left at zero.
        """
        cancelled = ffi.new("int *")
        instruction_set = lib.sd_widest_simd() if simd is None else simd
        # A multi-source BFS saves work when sources reach a node in the same round. In a deep
        # graph they seldom do, so there each source gets a search of its own.
        is_deep = (
            len(sources) > 0
            and len(BreadthFirstSearch(self, threads).run(sources[0])) > _DEEP_GRAPH_LEVELS
        )

        def search_batch(batch: NDArray[np.intp]) -> tuple[NDArray[np.intp], NDArray[np.int64]]:
            nodes = sources[batch].tolist()
            if is_deep:
                return batch, np.transpose([*map(self._single_source_totals, nodes)])
            result = np.zeros((2, len(batch)), np.int64)
            reached, sums = (ffi.from_buffer("uint64_t[]", row) for row in result)
            if lib.sd_multi_source_bfs(
                self.graph, nodes, len(nodes), instruction_set, reached, sums, cancelled
            ):
                raise MemoryError
            return batch, result

        totals, done = np.zeros((2, len(sources)), np.int64), 0
        bytes_per_thread = _MULTI_SOURCE_BYTES_PER_NODE * self.nodes + 1
        threads = min(thread_count(threads), max(_MAX_MULTI_SOURCE_BYTES // bytes_per_thread, 1))
        batches = self._batches(sources, 1 if is_deep else LANES)
        with closing(
            parallel_map(search_batch, batches, threads, lambda: lib.sd_cancel(cancelled))
        ) as results:
            for batch, result in results:
                totals[:, batch] = result
                advance(len(batch))
                done += len(batch)
                if should_stop(done):
                    break
        return totals

    def _single_source_totals(self, source: int) -> tuple[int, int]:
        """Return one source's two totals, as a multi-source BFS would give them."""
        weights = np.array(BreadthFirstSearch(self, 1).run(source))
        distances = np.arange(len(weights))
        if split := self.packed.split:
            # In a film graph a link is two levels, and a film as the source is already at level 1.
            distances = (distances + (2 if source >= split else 1)) // 2
        return int(weights.sum()), int(weights @ distances)

    def _batches(self, sources: NDArray[Any], size: int) -> Iterator[NDArray[np.intp]]:
        """Yield batches of positions in `sources`. No batch mixes the two sides of the split."""
        for side in (sources < self.packed.split, sources >= self.packed.split):
            positions = np.flatnonzero(side)
            for start in range(0, len(positions), size):
                yield positions[start : start + size]
