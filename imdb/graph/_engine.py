"""The bridge to the C searches of a packed graph. Here a node goes by its slot."""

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

LANES: int = lib.SD_LANES

_NO_TARGET = 2**32 - 1
_DEEP_GRAPH_LEVELS = 4 * LANES  # levels
_MAX_MULTI_SOURCE_BYTES = 4 << 30  # bytes, over all threads


@dataclass(frozen=True)
class Center:
    """How everyone lies around one source.

    Attributes:
        counts: How many are at distance 0, 1, 2...
        unreachable: How many have no path to it.
    """

    counts: list[int]
    unreachable: int

    @property
    def mean(self) -> float:
        """The mean distance of those counted, the source itself among them."""
        return sum(i * count for i, count in enumerate(self.counts)) / sum(self.counts)

    def _repr_html_(self) -> str:
        return histogram(self.counts, self.unreachable, self.mean)


class BreadthFirstSearch:
    """One breadth-first search, which may be restarted in components that it has not reached."""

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
        self._weights, self._written = ffi.new("uint64_t[1024]"), ffi.new("size_t *")

    def run(self, source: int, target: int = _NO_TARGET) -> list[int]:
        """The weight of each level, as far as the target's. Empty if already reached."""
        weights: list[int] = []
        if lib.sd_bfs_start(self._bfs, source):
            while True:  # C comes back now and then, which lets Python act on Ctrl-C
                if lib.sd_bfs_run(self._bfs, target, self._weights, 1024, self._written):
                    raise self._engine.packed.damaged("a neighbour is out of range")
                if not self._written[0]:
                    break
                weights += ffi.unpack(self._weights, self._written[0])
        return weights


class Engine:
    def __init__(self, packed: Packed) -> None:
        self.packed = packed
        self.nodes = len(packed["indptr"]) - 1
        self._views = indptr, neighbours, weights = [
            ffi.from_buffer(f"uint{8 * array.itemsize}_t[]", array)
            for array in (packed["indptr"], packed["neighbours"], packed["weights"])
        ]
        fields = indptr, neighbours, weights if len(weights) else ffi.NULL, self.nodes, packed.split
        self.graph = ffi.new("sd_graph *", fields)

    def levels(
        self, source: int, threads: int | None, target: int = _NO_TARGET
    ) -> NDArray[np.int32]:
        """Each node's level, or -1. With a target, only as far as its level."""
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
        enough: Callable[[int], bool] = lambda done: False,
    ) -> NDArray[np.int64]:
        """Two rows: the weight that each source reaches, and its weighted sum of distances.

        `enough` is asked, with the number done so far, whether to leave the rest at zero.
        """
        cancelled = ffi.new("int *")
        widest = lib.sd_widest_simd() if simd is None else simd
        # Sources share a sweep's work by reaching nodes together, which in a deep graph few do.
        deep = (
            len(sources) > 0
            and len(BreadthFirstSearch(self, threads).run(sources[0])) > _DEEP_GRAPH_LEVELS
        )

        def total(batch: NDArray[np.intp]) -> tuple[NDArray[np.intp], NDArray[np.int64]]:
            nodes = sources[batch].tolist()
            if deep:
                return batch, np.transpose([*map(self._single_source_totals, nodes)])
            result = np.zeros((2, len(batch)), np.int64)
            reached, sums = (ffi.from_buffer("uint64_t[]", row) for row in result)
            if lib.sd_multi_source_bfs(
                self.graph, nodes, len(nodes), widest, reached, sums, cancelled
            ):
                raise MemoryError
            return batch, result

        totals, done = np.zeros((2, len(sources)), np.int64), 0
        threads = min(thread_count(threads), _MAX_MULTI_SOURCE_BYTES // (128 * self.nodes + 1) or 1)
        batches = self._batches(sources, 1 if deep else LANES)
        with closing(
            parallel_map(total, batches, threads, lambda: lib.sd_cancel(cancelled))
        ) as results:
            for batch, result in results:
                totals[:, batch] = result
                advance(len(batch))
                if enough(done := done + len(batch)):
                    break
        return totals

    def _single_source_totals(self, source: int) -> tuple[int, int]:
        """What a sweep finds for one source. Across a split, a distance is two levels."""
        weights = np.array(BreadthFirstSearch(self, 1).run(source))
        distances = np.arange(len(weights))
        if split := self.packed.split:
            distances = (distances + (2 if source >= split else 1)) // 2
        return int(weights.sum()), int(weights @ distances)

    def _batches(self, sources: NDArray[Any], size: int) -> Iterator[NDArray[np.intp]]:
        """Indexes into `sources`, in batches that keep to one side of the split."""
        for side in (sources < self.packed.split, sources >= self.packed.split):
            indexes = np.flatnonzero(side)
            for start in range(0, len(indexes), size):
                yield indexes[start : start + size]
