"""Calls a user's function for a profile's list, with retries and within a budget of calls."""

import asyncio
import inspect
import reprlib
import threading
from collections.abc import Awaitable, Callable, Iterable
from concurrent.futures import Future
from contextlib import suppress
from numbers import Integral
from typing import Any, TypeVar

from tenacity import AsyncRetrying, retry_if_exception

from .._network import retry
from ._doubts import DoubtfulList
from ._search import PermanentError, Profile

T = TypeVar("T")
GetConnections = Callable[[Any], Iterable[Profile] | Awaitable[Iterable[Profile]]]

# An error has this note if it came from the function that was given as `reverse`.
REVERSE_NOTE = "in the reverse list"


class Fetcher:
    """Counts the calls of one search, and keeps each failed profile's last error."""

    def __init__(self, max_calls: int | None, retries: int) -> None:
        self._max_calls, self._retries = max_calls, retries
        self.calls = 0
        self.errors: dict[Profile, Exception] = {}

    @property
    def out_of_calls(self) -> bool:
        return self._max_calls is not None and self.calls >= self._max_calls

    async def fetch(
        self, function: GetConnections, profile: Profile, is_reverse: bool
    ) -> list[Profile] | None:
        """Return the profile's list, or None if it kept failing or the calls ran out."""
        retrying = AsyncRetrying(
            retry=retry_if_exception(_may_pass),
            wait=retry.backoff(),
            stop=lambda state: state.attempt_number > self._retries or self.out_of_calls,
            reraise=True,
        )
        with suppress(Exception):  # It has been kept in `errors`.
            return await retrying(self._attempt, function, profile, is_reverse)
        return None

    async def _attempt(
        self, function: GetConnections, profile: Profile, is_reverse: bool
    ) -> list[Profile] | None:
        if self.out_of_calls:
            return None
        self.calls += 1
        try:
            connections = await call(function, profile)
        except Exception as error:
            if is_reverse and REVERSE_NOTE not in getattr(error, "__notes__", ()):
                error.add_note(REVERSE_NOTE)
            self.errors[profile] = error
            raise
        self.errors.pop(profile, None)
        return connections


def _may_pass(error: BaseException) -> bool:
    return isinstance(error, Exception) and not isinstance(error, PermanentError)


async def call(function: GetConnections, profile: Profile) -> list[Profile]:
    """Call a coroutine function on this thread, or a plain one on another, and check its list."""

    def begin() -> list[Profile] | Awaitable[Iterable[Profile]]:
        result = function(profile)
        return result if isinstance(result, Awaitable) else _as_profile_list(result)

    is_async = any(map(inspect.iscoroutinefunction, (function, type(function).__call__)))
    result = begin() if is_async else await asyncio.wrap_future(run_on_thread(begin))
    return _as_profile_list(await result) if isinstance(result, Awaitable) else result


def _as_profile_list(connections: Iterable[Profile]) -> list[Profile]:
    if isinstance(connections, DoubtfulList):
        return connections
    if not isinstance(connections, str | bytes) and isinstance(connections, Iterable):
        profiles = list(connections)
        if all(isinstance(profile, str | Integral) for profile in profiles):
            return profiles
    raise PermanentError(f"expected a list of strings or integers, not {reprlib.repr(connections)}")


def run_on_thread(function: Callable[[], T]) -> Future[T]:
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
