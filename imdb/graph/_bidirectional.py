"""The bridge to csrc/meet.c: a path between two nodes, or the distances between many."""

from contextlib import closing
from math import isqrt
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._io.forks import cached_attribute
from .._native import ffi, lib
from .._threads import parallel_map
from ._engine import Engine

NO_LIMIT = 2**32 - 1

_BATCH = 2048  # pairs
_SHARED = 4  # a whole search costs about as many pairs as the root of the arcs, over this


class BidirectionalSearch:
    """Nodes go by their slots. Threads may share one."""

    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self._idle: list[tuple[Any, Any]] = []  # scratch spaces; append and pop are atomic

    def path(self, source: int, target: int, ranks: Any) -> list[int] | None:
        """The ranks along the path that has the least of them at each step back from the target."""
        search, found = scratch = self._take_scratch()
        status = lib.sd_bidirectional_path(search, source, target, ranks, found)
        path = ffi.unpack(found.items, found.count) if status == lib.SD_OK else None
        self._idle.append(scratch)
        if status > lib.SD_NO_PATH:
            self._fail(status)
        return path

    def distances(
        self, pairs: NDArray[np.uint32], threads: int | None, max_distance: int = NO_LIMIT
    ) -> NDArray[np.int32]:
        """For each row of two slots; -1 for none within `max_distance`."""
        distances = np.empty(len(pairs), np.int32)
        rest = np.arange(len(pairs))
        for end in (0, 1):
            rest = self._share_searches(pairs, rest, end, threads, distances)
        cancelled = ffi.new("int *")

        def answer(rows: NDArray[np.intp]) -> None:
            search, _ = scratch = self._take_scratch()
            ends, found = pairs.take(rows, axis=0), np.empty(len(rows), np.int32)
            buffers = ffi.from_buffer("uint32_t[]", ends), ffi.from_buffer("int32_t[]", found)
            status = lib.sd_bidirectional_distances(
                search, buffers[0], len(rows), max_distance, buffers[1], cancelled
            )
            self._idle.append(scratch)
            if status != lib.SD_OK:
                self._fail(status)
            distances[rows] = found

        size = min(_BATCH, len(rest) // 8 + 1)
        batches = (rest[start : start + size] for start in range(0, len(rest), size))
        with closing(
            parallel_map(answer, batches, threads, lambda: lib.sd_cancel(cancelled))
        ) as answers:
            for _ in answers:
                pass
        distances[distances > max_distance] = -1
        return distances

    def _share_searches(
        self,
        pairs: NDArray[np.uint32],
        rows: NDArray[np.intp],
        end: int,
        threads: int | None,
        distances: NDArray[np.int32],
    ) -> NDArray[np.intp]:
        """One whole search answers all the pairs of a node that is in many. Returns the rest."""
        nodes, counts = np.unique(pairs[rows, end], return_counts=True)
        for node in nodes[counts > isqrt(len(self.engine.packed["neighbours"])) // _SHARED]:
            sharing = pairs[rows, end] == node
            levels = self.engine.levels(node, threads)
            distances[rows[sharing]] = levels[pairs[rows[sharing], 1 - end]]
            rows = rows[~sharing]
        return rows

    @cached_attribute
    def _leaves(self) -> int:
        """The slot from which on no node has two neighbours."""
        return int(np.flatnonzero(np.diff(self.engine.packed["indptr"]) > 1).max(initial=-1)) + 1

    def _take_scratch(self) -> tuple[Any, Any]:
        try:
            return self._idle.pop()
        except IndexError:
            search = lib.sd_bidirectional_new(self.engine.graph, self._leaves)
        if not search:
            raise MemoryError
        return ffi.gc(search, lib.sd_bidirectional_free), ffi.new("sd_list *")

    def _fail(self, status: int) -> None:
        one_way = status == lib.SD_ONE_WAY
        cause = "an edge runs only one way" if one_way else "a neighbour is out of range"
        raise self.engine.packed.damaged(cause)
