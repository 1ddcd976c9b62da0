"""Runs long calls into the C core on threads, in such a way that Ctrl-C stops them."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, closing
from typing import Any, TypeVar

from .._native import ffi, lib
from .._system.threads import parallel_map, thread_count

T = TypeVar("T")
R = TypeVar("R")

# There are only so many threads as fit in this much memory.
_MAX_BYTES = 4 << 30


def on_threads(
    function: Callable[[T, Any], R], items: Iterable[T], threads: int | None, bytes_each: int = 0
) -> AbstractContextManager[Iterator[R]]:
    """Give `function(item, cancelled)` for each item, in order, within a `with` block.

    The function hands `cancelled` to C, which gives up once the block is left.
    """
    cancelled = ffi.new("int *")
    threads = min(thread_count(threads), max(_MAX_BYTES // (bytes_each + 1), 1))
    return closing(
        parallel_map(
            lambda item: function(item, cancelled), items, threads, lambda: lib.sd_cancel(cancelled)
        )
    )
