"""Threads for one kind of request. A slow kind fills its own lane, and no other."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

T = TypeVar("T")
Job = tuple[Callable[[], Any], asyncio.Future[Any]]


class Lane:
    """With `batch`, jobs that arrive together go to a thread together: for a search of some
    microseconds, the hand-over costs as much as the work."""

    def __init__(self, threads: int, batch: int = 1) -> None:
        self._pool, self._batch = ThreadPoolExecutor(threads), batch
        self._arrived: dict[asyncio.AbstractEventLoop, list[Job]] = {}

    def run(self, work: Callable[[], T]) -> asyncio.Future[T]:
        loop = asyncio.get_running_loop()
        if loop not in self._arrived:
            loop.call_soon(self._hand_over, loop)
        future: asyncio.Future[T] = loop.create_future()
        self._arrived.setdefault(loop, []).append((work, future))
        return future

    def _hand_over(self, loop: asyncio.AbstractEventLoop) -> None:
        jobs = self._arrived.pop(loop)
        for start in range(0, len(jobs), self._batch):
            self._pool.submit(_work_through, loop, jobs[start : start + self._batch])


def _work_through(loop: asyncio.AbstractEventLoop, jobs: list[Job]) -> None:
    outcomes: list[Any] = []
    for work, _ in jobs:
        try:
            outcomes.append(work())
        except Exception as error:
            outcomes.append(error)
    loop.call_soon_threadsafe(_deliver, jobs, outcomes)


def _deliver(jobs: list[Job], outcomes: list[Any]) -> None:
    for (_, future), outcome in zip(jobs, outcomes, strict=True):
        if not future.cancelled():
            (future.set_exception if isinstance(outcome, Exception) else future.set_result)(outcome)
