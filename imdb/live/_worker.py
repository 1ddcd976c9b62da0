"""A worker: it claims queued changes, and has Redis absorb them a slice at a time."""

import threading
from contextlib import suppress
from typing import Any
from uuid import uuid4

from ._redis import RedisStore, describe_error, is_busy, log

_GROUP = "workers"
_CHANGES_PER_CLAIM = 100
# Work is counted in set members visited. This much takes some tens of milliseconds.
_WORK_PER_SCRIPT = 200_000


class Worker:
    def __init__(self, store: RedisStore, reclaim_after: float) -> None:
        self._store, self._redis, self._name = store, store.client, uuid4().hex
        self._reclaim_after_ms = int(1000 * reclaim_after)
        self._claimed: list[Any] = []
        self.absorbed = 0

    def run(self, until_drained: bool, stop: threading.Event) -> None:
        from redis import exceptions

        waiting = False
        while not stop.is_set():
            try:
                if not self._claimed:
                    if until_drained and not self._redis.xlen(self._store.changes):
                        break
                    self.claim()
                self.absorb()
                waiting = False
            except exceptions.AuthenticationError:
                raise
            except exceptions.RedisError as error:
                if not (is_busy(error) or isinstance(error, exceptions.ConnectionError)):
                    raise
                if not waiting:
                    log.warning("waiting for Redis: %s", describe_error(error))
                waiting = True
                stop.wait(0.5)
        with suppress(exceptions.RedisError):
            # Deleting a consumer deletes its claims, so only one that holds none may go.
            if not self._redis.xpending_range(self._store.changes, _GROUP, "-", "+", 1, self._name):
                self._redis.xgroup_delconsumer(self._store.changes, _GROUP, self._name)

    def claim(self) -> None:
        """Take some entries of the stream: abandoned ones if there are any, or else new ones."""
        from redis.exceptions import ResponseError

        changes, name = self._store.changes, self._name
        try:
            abandoned = self._redis.xautoclaim(
                changes, _GROUP, name, self._reclaim_after_ms, count=_CHANGES_PER_CLAIM
            )[1]
            self._claimed = abandoned or _stream_entries(
                self._redis.xreadgroup(_GROUP, name, {changes: ">"}, _CHANGES_PER_CLAIM, block=200)
            )
        except ResponseError as error:
            if not str(error).startswith(("NOGROUP", "UNBLOCKED")):
                raise
            self.make_group()

    def make_group(self) -> None:
        from redis.exceptions import ResponseError

        try:
            self._redis.xgroup_create(self._store.changes, _GROUP, "0", mkstream=True)
        except ResponseError as error:
            if not str(error).startswith("BUSYGROUP"):  # Another worker has already made it.
                raise

    def absorb(self) -> None:
        """Run one script. It may deal with all that is claimed, or with part of one change."""
        if self._claimed:
            entries = [part for id, pair in self._claimed for part in (id, *pair.values())]
            processed, deleted = self._store.run("absorb", _GROUP, _WORK_PER_SCRIPT, *entries)
            del self._claimed[:processed]
            self.absorbed += deleted


def _stream_entries(reply: Any) -> list[Any]:
    """Return the entries in XREADGROUP's reply, whose shape depends on the client's protocol."""
    if not reply:
        return []
    entries = next(iter(reply.values())) if isinstance(reply, dict) else reply[0][1]
    return list(entries[0] if entries and isinstance(entries[0], list) else entries)
