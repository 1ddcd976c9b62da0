"""Ask as you go: the two-sided search, driven by a caller's slow function."""

import asyncio
import inspect
import random
import reprlib
import threading
from collections.abc import Awaitable, Callable, Iterable
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import replace
from numbers import Integral
from typing import Any, TypeVar

from .._errors import InputError
from ._search import Degrees, Profile, TwoSided

T = TypeVar("T")
GetConnections = Callable[[Any], Iterable[Profile] | Awaitable[Iterable[Profile]]]

_FIRST_PAUSE, _LONGEST_PAUSE = 0.1, 10  # seconds


class Hopeless(Exception):
    """A fetch that would only fail again."""


def degrees(
    get_connections: GetConnections,
    a: Profile,
    b: Profile,
    max_depth: int | None = 6,
    *,
    concurrency: int = 8,
    priority: Callable[[Any], Any] | None = None,
    deadline: float | None = None,
    max_calls: int | None = None,
    retries: int = 3,
) -> Degrees:
    """How far apart two profiles are, in as few calls of `get_connections` as it can.

    That may be a coroutine function, or a plain one, which is then called on up to `concurrency`
    threads. Profiles of higher `priority` are tried first. After `deadline` seconds or `max_calls`
    calls, it returns what it knows. A call that raises is retried, with growing pauses.
    """
    search = degrees_async(
        get_connections,
        a,
        b,
        max_depth,
        concurrency=concurrency,
        priority=priority,
        deadline=deadline,
        max_calls=max_calls,
        retries=retries,
    )
    try:
        asyncio.get_running_loop()
    except RuntimeError:
        pass
    else:  # as in a notebook: one thread cannot run two loops
        return _on_thread(lambda: asyncio.run(search)).result()
    return asyncio.run(search)


async def degrees_async(
    get_connections: GetConnections,
    a: Profile,
    b: Profile,
    max_depth: int | None = 6,
    *,
    concurrency: int = 8,
    priority: Callable[[Any], Any] | None = None,
    deadline: float | None = None,
    max_calls: int | None = None,
    retries: int = 3,
) -> Degrees:
    """`degrees`, on the caller's event loop."""
    if concurrency < 1 or retries < 0 or (max_calls or 0) < 0:
        raise InputError("concurrency must be 1 or more; retries and max_calls cannot be negative")
    search = TwoSided(a, b, max_depth, priority)
    fetcher = _Fetcher(get_connections, max_calls, retries)

    async def work_through(workers: list[asyncio.Task[None]]) -> None:
        for profile in search:
            if (connections := await fetcher.fetch(profile)) is not None:
                search.record(profile, connections)
            if search.path:  # certain now, so the calls in flight are of no use
                for worker in workers:
                    worker.cancel()
            if fetcher.spent:
                return

    with suppress(TimeoutError):
        async with asyncio.timeout(deadline):
            while not fetcher.spent and (size := search.next_level()):
                workers: list[asyncio.Task[None]] = []
                async with asyncio.TaskGroup() as group:
                    for _ in range(min(size, concurrency)):
                        workers.append(group.create_task(work_through(workers)))
                search.end_level()
    return replace(search.result(), calls=fetcher.calls, errors=fetcher.errors)


class _Fetcher:
    def __init__(self, function: GetConnections, max_calls: int | None, retries: int) -> None:
        self._function, self._max_calls, self._retries = function, max_calls, retries
        self._is_async = any(map(inspect.iscoroutinefunction, (function, type(function).__call__)))
        self.calls = 0
        self.errors: dict[Profile, Exception] = {}

    @property
    def spent(self) -> bool:
        return self._max_calls is not None and self.calls >= self._max_calls

    async def fetch(self, profile: Profile) -> list[Profile] | None:
        for attempt in range(self._retries + 1):
            if attempt and not self.spent:
                pause = min(_FIRST_PAUSE * 2 ** min(attempt - 1, 10), _LONGEST_PAUSE)
                await asyncio.sleep(pause * random.uniform(1, 1.5))
            if self.spent:
                break
            self.calls += 1
            try:
                connections = await self._call(profile)
            except Exception as error:
                self.errors[profile] = error
                if isinstance(error, Hopeless):
                    break
            else:
                self.errors.pop(profile, None)
                return connections
        return None

    async def _call(self, profile: Profile) -> list[Profile]:
        def begin() -> list[Profile] | Awaitable[Iterable[Profile]]:
            result = self._function(profile)
            return result if isinstance(result, Awaitable) else _listed(result)

        result = begin() if self._is_async else await asyncio.wrap_future(_on_thread(begin))
        return _listed(await result) if isinstance(result, Awaitable) else result


def _listed(connections: Iterable[Profile]) -> list[Profile]:
    if not isinstance(connections, str | bytes) and isinstance(connections, Iterable):
        profiles = list(connections)
        if all(isinstance(profile, str | Integral) for profile in profiles):
            return profiles
    raise Hopeless(f"expected a list of strings or integers, not {reprlib.repr(connections)}")


def _on_thread(function: Callable[[], T]) -> Future[T]:
    """On a daemon thread: unlike a pool's, one that hangs holds up neither a deadline nor exit."""
    future: Future[T] = Future()

    def run() -> None:
        if future.set_running_or_notify_cancel():
            try:
                future.set_result(function())
            except StopIteration as error:  # which a future cannot carry
                future.set_exception(RuntimeError(repr(error)))
            except BaseException as error:
                future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return future
