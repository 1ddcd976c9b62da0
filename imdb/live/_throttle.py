"""Holds back every request to a server while its rate limit is in force.

A server that names a wait gets that wait. One that names none, as GitHub may for a secondary
limit, gets what GitHub's documents ask for: a minute, and twice as long after each refusal.
"""

import asyncio
import logging
import math
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from .._errors import use
from ._search import PermanentError

_FIRST_HOLD_SECONDS = 60
_MIN_LOGGED_WAIT_SECONDS = 5
_POLL_SECONDS = 0.02
# After this many responses in a row that ask for too long a wait, no more requests are sent for as
# long as the remaining wait is too long.
_MAX_REFUSALS = 3

_log = logging.getLogger("imdb.live")


def _too_long(cause: str, wait: float) -> PermanentError:
    return PermanentError(cause, advice=[use("to wait for it", max_wait=math.ceil(wait))])


class Throttle:
    """The state of one server's rate limit.

    Attributes:
        not_before: No request is sent until this time, by `time.monotonic`.
        pages_read: How many pages have got through.
    """

    def __init__(self) -> None:
        self.not_before, self.pages_read = 0.0, 0
        self._refusals, self._refused_until = 0, 0.0
        # These describe a limit with no named wait, until a probe finds that it has lifted.
        self._next_hold, self._held, self._given_up_until = 0.0, 0.0, 0.0
        self._probe_in_flight = False

    @asynccontextmanager
    async def turn(self, max_wait: float) -> AsyncIterator[bool]:
        """Wait until a request may be sent, and yield whether it is a probe.

        After a hold, nothing says that the limit has lifted. So one request goes alone to find out.
        """
        while (wait := self.not_before - time.monotonic()) > 0 or self._probe_in_flight:
            await asyncio.sleep(max(wait, _POLL_SECONDS))
        wait = self._refused_until - time.monotonic()
        if self._refusals >= _MAX_REFUSALS and wait > max_wait:
            raise _too_long(f"the server has asked for a wait of {wait:,.0f} s", wait)
        if time.monotonic() < self._given_up_until:
            cause = f"the server's rate limit did not lift within {self._held:g} s"
            raise _too_long(cause, self._held + self._next_hold)
        is_probe = self._probe_in_flight = bool(self._next_hold)
        try:
            yield is_probe
        finally:
            if is_probe:
                self._probe_in_flight = False

    def wait(self, seconds: float, why: str = "as the server asks") -> None:
        until = time.monotonic() + seconds
        if min(seconds, until - self.not_before) >= _MIN_LOGGED_WAIT_SECONDS:
            _log.warning("waiting %.0f s, %s", seconds, why)
        self.not_before = max(self.not_before, until)

    def refuse(self, status: str, wait: float) -> PermanentError:
        """Note that the server has asked for too long a wait, and return the error to raise."""
        self._refusals, self._refused_until = self._refusals + 1, time.monotonic() + wait
        return _too_long(f"{status}, and asks for a wait of {wait:,.0f} s", wait)

    def hold(self, is_probe: bool, max_wait: float) -> None:
        """Note a limit with no named wait. The holds for it add up to `max_wait` at most."""
        if self._next_hold and not is_probe:
            return  # This request was already in flight when the hold began.
        self._next_hold = self._next_hold or _FIRST_HOLD_SECONDS
        if self._held >= max_wait:
            self._given_up_until = time.monotonic() + self._next_hold
            return
        held = min(self._held + self._next_hold, max_wait)
        self.wait(held - self._held, "for the server's rate limit to lift")
        self._held, self._next_hold = held, 2 * self._next_hold

    def end_hold(self) -> None:
        self._next_hold = self._held = 0

    def count_page(self) -> None:
        self.pages_read, self._refusals = self.pages_read + 1, 0
