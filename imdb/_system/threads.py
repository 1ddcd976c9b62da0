"""Spreads work over the cores. The C core releases the GIL, so threads are enough."""

import os
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import closing
from itertools import islice
from typing import TypeVar

from .._arguments import as_integer

T = TypeVar("T")
R = TypeVar("R")

_MAX_THREADS = 256
_ITEMS_PER_BATCH = 256
_WAKE_SECONDS = 0.25


def thread_count(wanted: int | None) -> int:
    """Return how many threads to run. None means one for each core that this process may use."""
    if wanted is None:
        affinity = getattr(os, "sched_getaffinity", None)
        wanted = len(affinity(0)) if affinity else os.cpu_count() or 1
    return min(as_integer(wanted, "threads", 1), _MAX_THREADS)


def parallel_map(
    function: Callable[[T], R],
    items: Iterable[T],
    threads: int | None,
    cancel: Callable[[], object] = lambda: None,
) -> Generator[R, None, None]:
    """Yield `function(item)` for each item in order, computing them on a pool of threads.

    The items are read only a little ahead of the results. When the generator ends or is closed,
    `cancel` is called, so that it can interrupt any calls that are still running.
    """
    threads = thread_count(threads)
    pending: deque[Future[R]] = deque()
    pool = ThreadPoolExecutor(threads)
    try:
        for item in items:
            pending.append(pool.submit(function, item))
            if len(pending) > 2 * threads:
                yield _result(pending.popleft())
        while pending:
            yield _result(pending.popleft())
    finally:
        cancel()
        pool.shutdown(cancel_futures=True)


def _result(future: Future[R]) -> R:
    """Python misses a Ctrl-C that comes just before it starts to wait, until it next wakes."""
    while not future.done():
        wait([future], _WAKE_SECONDS)
    return future.result()


def parallel_batches(
    function: Callable[[int, list[T]], Iterable[R]], items: Iterable[T], threads: int | None
) -> Generator[R, None, None]:
    """Like `parallel_map`, for work that is too brief to hand out an item at a time.

    The function gets the index of a batch's first item and the batch, and returns their
    results.
    """
    batches = _numbered_batches(items)
    with closing(parallel_map(lambda batch: function(*batch), batches, threads)) as results:
        for result in results:
            yield from result


def _numbered_batches(items: Iterable[T]) -> Iterator[tuple[int, list[T]]]:
    remaining = iter(items)
    start = 0
    while batch := list(islice(remaining, _ITEMS_PER_BATCH)):
        yield start, batch
        start += _ITEMS_PER_BATCH
