"""Calls csrc/graph/bidirectional.c, for one path or for the distances of many pairs."""

from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._native import ffi, lib
from .._system.pool import ScratchPool
from .levels import Engine, pointer
from .packed import BAD_NEIGHBOUR, ONE_WAY_EDGE
from .workers import on_threads

NO_LIMIT = 2**32 - 1

# Finding these in cffi's objects takes a tenth of the time of a path.
_find_path, _unpack, _NULL = lib.sd_bidirectional_path, ffi.unpack, ffi.NULL

_MAX_PAIRS_PER_BATCH = 2048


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
    ) -> tuple[NDArray[np.int32], int]:
        """Return the distance for each row of two indexes, and how many nodes that touched.

        A distance over `max_distance` is -1.
        """
        distances = np.empty(len(pairs), np.int32)
        size = min(_MAX_PAIRS_PER_BATCH, len(pairs) // 8 + 1)

        def search_batch(start: int, cancelled: Any) -> int:
            search, _ = scratch = self._pool.take()
            ends = np.ascontiguousarray(pairs[start : start + size])
            found = pointer(distances[start:], "int32_t")
            before = lib.sd_bidirectional_touched(search)
            status = lib.sd_bidirectional_distances(
                search, pointer(ends, "uint32_t"), len(ends), max_distance, found, cancelled
            )
            touched: int = lib.sd_bidirectional_touched(search) - before
            self._pool.give_back(scratch)
            if status != lib.SD_OK:
                self._raise_damaged(status)
            return touched

        with on_threads(search_batch, range(0, len(pairs), size), threads) as touched:
            return distances, sum(touched)

    def _raise_damaged(self, status: int) -> None:
        cause = ONE_WAY_EDGE if status == lib.SD_ONE_WAY else BAD_NEIGHBOUR
        raise self.engine.packed.damaged(cause)


def _new_scratch(engine: Engine) -> tuple[Any, Any]:
    search = lib.sd_bidirectional_new(engine.graph, engine.first_leaf)
    if not search:
        raise MemoryError
    return ffi.gc(search, lib.sd_bidirectional_free), ffi.new("sd_list *")
