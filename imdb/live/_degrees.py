"""`degrees` and `degrees_async`, which run the search by calling a user's function for lists."""

import asyncio
import inspect
import reprlib
import threading
from collections.abc import Awaitable, Callable, Iterable
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import replace
from numbers import Integral
from typing import Any, TypeVar

from .._arguments import as_integer, as_limit, as_seconds, wrong_type
from .._io import retry
from .._io.ids import as_plain_id
from ._consistency import ConsistencyCheck
from ._http import HttpConnections
from ._search import (
    Degrees,
    NoSuchProfile,
    PermanentError,
    Profile,
    ProfileSearch,
    as_profile,
)

T = TypeVar("T")
GetConnections = Callable[[Any], Iterable[Profile] | Awaitable[Iterable[Profile]]]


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
    directed: bool = False,
) -> Degrees:
    """How far apart two profiles are, in as few calls of `get_connections` as it can.

    Args:
        get_connections: Given a profile, returns its connections. It may be a coroutine function,
            or a plain one, which is then called on other threads.
        a: One profile's id: an integer or a string.
        b: The other's.
        max_depth: The greatest distance to look for; None for no limit.
        concurrency: The most calls in flight.
        priority: A function of a profile. Those that it rates higher are fetched first.
        deadline: After this many seconds, answer with what is known.
        max_calls: Likewise after this many calls, retries included.
        retries: How often to repeat a call that raises, with growing pauses.
        directed: Connections go one way, as following does. Search from `a` alone, along them.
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
        directed=directed,
    )
    try:
        asyncio.get_running_loop()
    except RuntimeError:
        pass
    else:
        # A loop is already running, as it is in a notebook, and one thread cannot run two.
        return _run_on_thread(lambda: asyncio.run(search)).result()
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
    directed: bool = False,
) -> Degrees:
    """`degrees`, on the caller's event loop.

    Args:
        get_connections: Given a profile, returns its connections. It may be a coroutine function,
            or a plain one, which is then called on other threads.
        a: One profile's id: an integer or a string.
        b: The other's.
        max_depth: The greatest distance to look for; None for no limit.
        concurrency: The most calls in flight.
        priority: A function of a profile. Those that it rates higher are fetched first.
        deadline: After this many seconds, answer with what is known.
        max_calls: Likewise after this many calls, retries included.
        retries: How often to repeat a call that raises, with growing pauses.
        directed: Connections go one way, as following does. Search from `a` alone, along them.
    """
    if not callable(get_connections):
        raise wrong_type("get_connections", "a function, such as friends.get", get_connections)
    if priority is not None and not callable(priority):
        raise wrong_type("priority", "a function of a profile", priority)
    concurrency = as_integer(concurrency, "concurrency", 1)
    deadline = None if deadline is None else as_seconds(deadline, "deadline")
    a, b = as_profile(a), as_profile(b)
    if isinstance(get_connections, HttpConnections):
        get_connections = _with_matching_id_types(a, b, get_connections)
        if str(a) == str(b):
            b = a
    search = ProfileSearch(a, b, max_depth, priority, directed)
    consistency = ConsistencyCheck((a, b), directed)
    fetcher = _Fetcher(
        get_connections, as_limit(max_calls, "max_calls"), as_integer(retries, "retries", 0)
    )

    with suppress(TimeoutError):
        async with asyncio.timeout(deadline):
            while not fetcher.out_of_calls and (size := search.next_level()):
                await _fetch_level(search, fetcher, consistency, min(size, concurrency))
                search.end_level()
            if search.result().lower_bound is None:
                await _fetch_ends((a, b), fetcher, consistency)

    result = replace(search.result(), calls=fetcher.calls, errors=fetcher.errors)
    doubt = consistency.doubt()
    end_is_missing = any(isinstance(fetcher.errors.get(end), NoSuchProfile) for end in (a, b))
    if doubt or (end_is_missing and not result.path):
        return replace(result, exact=False, lower_bound=1, doubt=doubt)
    return result


async def _fetch_level(
    search: ProfileSearch, fetcher: "_Fetcher", consistency: ConsistencyCheck, task_count: int
) -> None:
    """Fetch and record the lists of the search's current level, with this many calls in flight."""
    tasks: list[asyncio.Task[None]] = []

    async def fetch_profiles() -> None:
        for profile in search:
            if (connections := await fetcher.fetch(profile)) is not None:
                search.record(profile, connections)
                consistency.record(profile, connections)
            if search.path:  # The path is settled, so the calls in flight are of no use.
                for task in tasks:
                    task.cancel()
            if fetcher.out_of_calls:
                return

    async with asyncio.TaskGroup() as group:
        for _ in range(task_count):
            tasks.append(group.create_task(fetch_profiles()))


async def _fetch_ends(
    ends: tuple[Profile, Profile], fetcher: "_Fetcher", consistency: ConsistencyCheck
) -> None:
    """Fetch each end that has not been tried yet, before the search says that there is no path.

    One side can run out of profiles before the other end is fetched. That end may not exist, or
    its list may show that connections are not mutual.
    """
    for end in ends:
        was_tried = consistency.has_list_of(end) or end in fetcher.errors
        if not was_tried and (connections := await fetcher.fetch(end)) is not None:
            consistency.record(end, connections)


def _with_matching_id_types(a: Profile, b: Profile, fetch: HttpConnections) -> GetConnections:
    """Wrap `fetch` so that its ids, which are all strings, come back in the caller's types.

    A URL cannot tell 1 from "1". So each end comes back exactly as the caller gave it, and other
    ids that are plain integers come back as integers if both ends are integers.
    """
    ends = {str(b): b, str(a): a}
    convert = as_plain_id if isinstance(a, int) and isinstance(b, int) else str

    async def converted(profile: Profile) -> list[Profile]:
        return [ends[id] if id in ends else convert(id) for id in map(str, await fetch(profile))]

    return converted


class _Fetcher:
    """Calls the user's function with retries. It counts the calls, and keeps the last errors."""

    def __init__(self, function: GetConnections, max_calls: int | None, retries: int) -> None:
        self._function, self._max_calls, self._retries = function, max_calls, retries
        self._is_async = any(map(inspect.iscoroutinefunction, (function, type(function).__call__)))
        self.calls = 0
        self.errors: dict[Profile, Exception] = {}

    @property
    def out_of_calls(self) -> bool:
        return self._max_calls is not None and self.calls >= self._max_calls

    async def fetch(self, profile: Profile) -> list[Profile] | None:
        """Return the profile's connections, or None if it kept failing or the calls ran out."""
        for attempt in range(self._retries + 1):
            if attempt and not self.out_of_calls:
                await asyncio.sleep(retry.backoff_seconds(attempt))
            if self.out_of_calls:
                break
            self.calls += 1
            try:
                connections = await self._call(profile)
            except Exception as error:
                self.errors[profile] = error
                if isinstance(error, PermanentError):
                    break
            else:
                self.errors.pop(profile, None)
                return connections
        return None

    async def _call(self, profile: Profile) -> list[Profile]:
        def begin() -> list[Profile] | Awaitable[Iterable[Profile]]:
            result = self._function(profile)
            return result if isinstance(result, Awaitable) else _as_profile_list(result)

        result = begin() if self._is_async else await asyncio.wrap_future(_run_on_thread(begin))
        return _as_profile_list(await result) if isinstance(result, Awaitable) else result


def _as_profile_list(connections: Iterable[Profile]) -> list[Profile]:
    if not isinstance(connections, str | bytes) and isinstance(connections, Iterable):
        profiles = list(connections)
        if all(isinstance(profile, str | Integral) for profile in profiles):
            return profiles
    raise PermanentError(f"expected a list of strings or integers, not {reprlib.repr(connections)}")


def _run_on_thread(function: Callable[[], T]) -> Future[T]:
    """Call the function on a new daemon thread.

    Unlike a pool's thread, a daemon thread that hangs delays neither a deadline nor Python's exit.
    """
    future: Future[T] = Future()

    def run() -> None:
        if future.set_running_or_notify_cancel():
            try:
                future.set_result(function())
            except StopIteration as error:  # An asyncio future cannot carry this exception.
                future.set_exception(RuntimeError(repr(error)))
            except BaseException as error:
                future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return future
