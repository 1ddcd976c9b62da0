"""An index in Redis of the profiles near each profile, kept by fan-out on write. See index.lua."""

from __future__ import annotations

import threading
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import islice
from typing import TYPE_CHECKING

from .._arguments import as_integer, as_iterable, as_limit, as_pair, as_seconds, as_text, wrong_type
from .._errors import InputError, use
from ._redis import RedisStore, decode_id, encode_id, retry_while_busy, run_pipeline
from ._search import Degrees, NoSuchProfile, Profile, ProfileSearch
from ._snapshot import HistoryGapError, Snapshot
from ._worker import Worker

if TYPE_CHECKING:
    from redis import Redis

_MAX_RADIUS = 4
_LISTS_PER_BATCH = 100
_PAIRS_PER_BATCH = 1000
# The history keeps this many changes. A search starts again if more come between two of its reads.
_HISTORY_LENGTH = 10_000
_MAX_SEARCH_ATTEMPTS = 3


class Index:
    """A network in Redis 7 or later, but not Cluster. A profile's id is an integer or a string.

    Args:
        redis: A client, such as `redis.Redis()`.
        prefix: What the index's keys start with.
        radius: How far each profile's surroundings reach, from 1 to 4. Giving one makes the index,
            if there is none, and fixes it. Otherwise the first change makes it, with radius 2.
    """

    def __init__(
        self, redis: Redis, *, prefix: str = "six-degrees", radius: int | None = None
    ) -> None:
        if not hasattr(redis, "execute_command"):
            raise wrong_type("redis", "a client, such as redis.Redis.from_url(url)", redis)
        prefix = as_text(prefix, "prefix")
        radius = None if radius is None else as_integer(radius, "radius")
        if radius is not None and not 1 <= radius <= _MAX_RADIUS:
            raise InputError(f"the radius must be from 1 to {_MAX_RADIUS}, not {radius}")
        self._store = store = RedisStore(redis, prefix)
        self._may_run_scripts = True
        retry_while_busy(store.check_server)
        if not retry_while_busy(store.read_layout) and radius is not None:
            retry_while_busy(lambda: store.make(radius))
            retry_while_busy(store.read_layout)
        if radius not in (None, store.radius):
            raise InputError(
                f"{prefix}: this index has radius {store.radius}",
                advice=[use("for another index", prefix="NAME")],
            )

    @property
    def radius(self) -> int:
        """How far each profile's surroundings reach."""
        retry_while_busy(self._store.read_layout)
        return self._store.radius

    def connect(self, a: Profile, b: Profile) -> bool:
        """Record a connection and queue it for the workers. False if it was already there.

        Args:
            a: One profile.
            b: The other. If it is the same, the profile only becomes known.
        """
        return bool(self._record("SADD", [(a, b)]))

    def disconnect(self, a: Profile, b: Profile) -> bool:
        """Remove a connection and queue that for the workers. False if it was not there.

        Args:
            a: One profile.
            b: The other.
        """
        return bool(self._record("SREM", [(a, b)]))

    def connect_many(self, pairs: Iterable[tuple[Profile, Profile]]) -> int:
        """`connect` for each pair, in far fewer round trips. Returns how many were new.

        Args:
            pairs: Pairs of profiles.
        """
        given = as_iterable(pairs, "pairs", "pairs of ids")
        remaining = (as_pair(pair, "a connection", "a pair of ids") for pair in given)
        batches = iter(lambda: list(islice(remaining, _PAIRS_PER_BATCH)), [])
        return sum(self._record("SADD", batch) for batch in batches)

    def backlog(self) -> int:
        """How many changes the workers have yet to absorb."""
        return int(retry_while_busy(lambda: self._store.client.xlen(self._store.changes)))

    def knows(self, profiles: Iterable[Profile]) -> list[bool]:
        """For each profile, whether the index has ever seen it.

        Args:
            profiles: Their ids.
        """
        remaining = iter(as_iterable(profiles, "profiles", "a list of ids"))
        batches = iter(lambda: list(islice(remaining, _PAIRS_PER_BATCH)), [])
        return [known for batch in batches for known in self._knows(batch)]

    def degrees(
        self, a: Profile, b: Profile, max_depth: int | None = 6, *, exact: bool = False
    ) -> Degrees:
        """One round trip within twice the radius, and a bidirectional search beyond. It only reads.

        While changes are queued, the quick answer may be out of date, and is marked inexact. An
        exact answer was true at one moment during the call. A profile that the index has never
        seen is listed in `errors`.

        Args:
            a: One profile.
            b: The other.
            max_depth: The greatest distance to look for; None for no limit.
            exact: While changes are queued, search the recorded connections instead.
        """
        max_depth = as_limit(max_depth, "max_depth")
        queued, path = self._query_rings(a, b)
        distance = len(path) - 1
        found = path and a != b and (max_depth is None or distance <= max_depth)
        needs_search = exact and queued
        if found and not needs_search:
            return Degrees(distance, path, not queued, 1 if queued else distance, queued=queued)

        unknown: dict[Profile, Exception] = {
            end: NoSuchProfile("the index has never seen it")
            for end, known in zip((a, b), self._knows((a, b)), strict=True)
            if not known
        }
        if unknown:
            return Degrees(None, None, False, 0 if a == b else 1, errors=unknown, queued=queued)
        if a == b:
            return Degrees(0, [a], True, 0, queued=queued)
        for _ in range(_MAX_SEARCH_ATTEMPTS):
            try:
                return retry_while_busy(lambda: self._search(a, b, max_depth))
            except HistoryGapError:
                continue
        doubt = "the connections changed faster than their history could be read"
        return Degrees(None, None, False, 1, queued=queued, doubt=doubt)

    def work(
        self,
        *,
        until_drained: bool = False,
        stop: threading.Event | None = None,
        reclaim_after: float = 5,
    ) -> int:
        """Be a worker: absorb changes until stopped, and return how many. Any number may run.

        It waits for Redis if that is busy, slow or away.

        Args:
            until_drained: Return once nothing is queued.
            stop: An event that another thread may set, to make it return.
            reclaim_after: Take over the changes that another worker has held for so many seconds.
        """
        worker = Worker(self._store, as_seconds(reclaim_after, "reclaim_after"))
        worker.run(until_drained, stop or threading.Event())
        return worker.absorbed

    def _record(self, command: str, pairs: Iterable[tuple[Profile, Profile]]) -> int:
        ends = [encode_id(end) for pair in pairs for end in pair]
        return int(
            retry_while_busy(lambda: self._store.run("record", command, _HISTORY_LENGTH, *ends))
        )

    def _knows(self, profiles: Sequence[Profile]) -> list[bool]:
        def ask() -> list[bool]:
            store, pipeline = self._store, self._store.client.pipeline(False)
            for profile in profiles:
                pipeline.exists(store.key("edges", profile), store.key("1", profile))
            pipeline.smismember(store.alone, list(map(encode_id, profiles)))
            *has_keys, is_alone = run_pipeline(pipeline)
            return [any(flags) for flags in zip(has_keys, is_alone, strict=True)]

        return retry_while_busy(ask)

    def _query_rings(self, a: Profile, b: Profile) -> tuple[int, list[Profile]]:
        """Return the backlog, and a path if the rings hold one and this user may run the script."""
        from redis.exceptions import NoPermissionError

        ends = encode_id(a), encode_id(b)
        if self._may_run_scripts:
            try:
                queued, path = retry_while_busy(
                    lambda: self._store.run("ask", *ends, read_only=True)
                )
                return queued, list(map(decode_id, path))
            except NoPermissionError:
                self._may_run_scripts = False
        return self.backlog(), []

    def _search(self, a: Profile, b: Profile, max_depth: int | None) -> Degrees:
        search, snapshot, calls = ProfileSearch(a, b, max_depth), Snapshot(self._store), 0
        while search.next_level():
            while batch := list(islice(search, _LISTS_PER_BATCH)):
                for profile, connections in zip(batch, snapshot.connections(batch), strict=True):
                    search.record(profile, connections, is_whole=True)
                calls += len(batch)
            search.end_level()
        return replace(search.result(), calls=calls, queued=snapshot.queued)
