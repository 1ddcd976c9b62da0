"""Work spread over the cores. The C core releases the GIL, so threads are enough."""

import os
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing
from itertools import count, islice
from typing import TypeVar

from ._arguments import as_integer

T = TypeVar("T")
R = TypeVar("R")

_MAX_THREADS = 256  # threads
_ITEMS_PER_BATCH = 256  # items


def thread_count(wanted: int | None) -> int:
    """None means every core that this process may use."""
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
    """`map` on threads, reading only a little ahead. `cancel` cuts short the calls under way."""
    threads = thread_count(threads)
    pending: deque[Future[R]] = deque()
    pool = ThreadPoolExecutor(threads)
    try:
        for item in items:
            pending.append(pool.submit(function, item))
            if len(pending) > 2 * threads:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        cancel()
        pool.shutdown(cancel_futures=True)


def parallel_batches(
    function: Callable[[int, list[T]], list[R]], items: Iterable[T], threads: int | None
) -> Iterator[R]:
    """For brief work, the function gets the index of a batch's first item, and the batch."""
    remaining = iter(items)
    batches = zip(
        count(0, _ITEMS_PER_BATCH),
        iter(lambda: [*islice(remaining, _ITEMS_PER_BATCH)], []),
        strict=False,
    )
    with closing(parallel_map(lambda batch: function(*batch), batches, threads)) as results:
        for result in results:
            yield from result
