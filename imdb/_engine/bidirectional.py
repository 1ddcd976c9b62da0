"""Calls csrc/graph/bidirectional.c, for one path or for the distances of many pairs."""

from contextlib import closing
from functools import partial
from math import isqrt
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._native import ffi, lib
from .._system.pool import ScratchPool
from .._system.threads import parallel_map
from .levels import Engine, pointer
from .packed import BAD_NEIGHBOUR, ONE_WAY_EDGE

NO_LIMIT = 2**32 - 1

# Finding these in cffi's objects takes a tenth of the time of a path.
_find_path, _unpack, _NULL = lib.sd_bidirectional_path, ffi.unpack, ffi.NULL

_MAX_PAIRS_PER_BATCH = 2048
# One BFS of the whole graph costs about as much as searching for sqrt(arcs) / this many pairs.
_FULL_BFS_COST_DIVISOR = 4


class BidirectionalSearch:
    """Searches from both ends. Nodes are given by their indexes. Threads may share one."""

    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self._pool = ScratchPool(partial(_new_scratch, engine))

    def path(
        self, source: int, target: int, ranks: Any, avoid: list[int] | None
    ) -> list[int] | None:
        """Return the ranks of the nodes along a shortest path, or None if there is no path.

        Of several such paths, it is the one that takes the least rank at each step back from the
        target. `avoid` must not hold either end.
        """
        search, found = scratch = self._pool.take()
        status = _find_path(search, source, target, avoid or _NULL, len(avoid or ()), ranks, found)
        path = None if status else _unpack(found.items, found.count)
        self._pool.give_back(scratch)
        if status and status != lib.SD_NO_PATH:
            self._raise_damaged(status)
        return path

    def between(self, source: int, target: int, avoid: list[int]) -> list[int] | None:
        """Return the nodes between the ends of every shortest path, or None if there is no path."""
        search, found = scratch = self._pool.take()
        status = lib.sd_bidirectional_between(search, source, target, avoid, len(avoid), found)
        nodes = ffi.unpack(found.items, found.count) if status == lib.SD_OK else None
        self._pool.give_back(scratch)
        if status > lib.SD_NO_PATH:
            self._raise_damaged(status)
        return nodes

    def distances(
        self, pairs: NDArray[np.uint32], threads: int | None, max_distance: int = NO_LIMIT
    ) -> NDArray[np.int32]:
        """Return the distance for each row of two indexes, or -1 if it is over `max_distance`."""
        distances = np.empty(len(pairs), np.int32)
        remaining = np.arange(len(pairs))
        for end in (0, 1):
            remaining = self._answer_frequent_nodes(pairs, remaining, end, threads, distances)
        cancelled = ffi.new("int *")

        def search_batch(rows: NDArray[np.intp]) -> None:
            search, _ = scratch = self._pool.take()
            ends, found = pairs.take(rows, axis=0), np.empty(len(rows), np.int32)
            buffers = pointer(ends, "uint32_t"), pointer(found, "int32_t")
            status = lib.sd_bidirectional_distances(
                search, buffers[0], len(rows), max_distance, buffers[1], cancelled
            )
            self._pool.give_back(scratch)
            if status != lib.SD_OK:
                self._raise_damaged(status)
            distances[rows] = found

        size = min(_MAX_PAIRS_PER_BATCH, len(remaining) // 8 + 1)
        batches = (remaining[start : start + size] for start in range(0, len(remaining), size))
        with closing(
            parallel_map(search_batch, batches, threads, lambda: lib.sd_cancel(cancelled))
        ) as answers:
            for _ in answers:
                pass
        distances[distances > max_distance] = -1
        return distances

    def _answer_frequent_nodes(
        self,
        pairs: NDArray[np.uint32],
        rows: NDArray[np.intp],
        end: int,
        threads: int | None,
        distances: NDArray[np.int32],
    ) -> NDArray[np.intp]:
        """Where many pairs have the same node at this end, answer them all with one whole BFS.

        Fill in their `distances`, and return the rows that are still unanswered.
        """
        nodes, counts = np.unique(pairs[rows, end], return_counts=True)
        break_even_pairs = isqrt(len(self.engine.neighbours)) // _FULL_BFS_COST_DIVISOR
        engine = self.engine.reversed if end else self.engine
        for node in nodes[counts > break_even_pairs]:
            sharing = pairs[rows, end] == node
            levels = engine.levels(node, threads)
            distances[rows[sharing]] = levels[pairs[rows[sharing], 1 - end]]
            rows = rows[~sharing]
        return rows

    def _raise_damaged(self, status: int) -> None:
        cause = ONE_WAY_EDGE if status == lib.SD_ONE_WAY else BAD_NEIGHBOUR
        raise self.engine.packed.damaged(cause)


def _new_scratch(engine: Engine) -> tuple[Any, Any]:
    search = lib.sd_bidirectional_new(engine.graph, engine.first_leaf)
    if not search:
        raise MemoryError
    return ffi.gc(search, lib.sd_bidirectional_free), ffi.new("sd_list *")
