"""The recorded connections as they stood at one moment, read without a lock, a script or a write.

Lists are read as they are now, and then the history of changes since that moment is read and
undone. A pair's first change tells how it stood at the moment: connected if the change removed it,
and not connected if the change added it. That holds no matter when its list was read.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from ._redis import RedisStore, decode_id, reply_text, run_pipeline
from ._search import Profile

_NO_STREAM = "no such key"


class HistoryGapError(Exception):
    """The history lacks a change: it has been trimmed, or a writer does not keep it."""


def _last_change_id(stream: Any) -> str:
    return reply_text(stream["last-generated-id"]) if stream else "0-0"


class Snapshot:
    """A view of the connections as they were when this object was made."""

    def __init__(self, store: RedisStore) -> None:
        self._store = store
        [stream] = run_pipeline(
            store.client.pipeline(False).xinfo_stream(store.changes), _NO_STREAM
        )
        self.queued: int = stream["length"] if stream else 0
        self._last_read_id = _last_change_id(stream)
        self._was_connected: dict[Profile, dict[Profile, bool]] = defaultdict(dict)

    def connections(self, profiles: Sequence[Profile]) -> list[list[Profile]]:
        pipeline = self._store.client.pipeline(False)
        for profile in profiles:
            pipeline.smembers(self._store.key("edges", profile))
        *lists, stream = run_pipeline(pipeline.xinfo_stream(self._store.changes), _NO_STREAM)
        self._read_history(_last_change_id(stream))
        return [self._as_of_snapshot(*each) for each in zip(profiles, lists, strict=True)]

    def _read_history(self, last: str) -> None:
        """Note how each pair stood before the changes up to `last`. Raise if one is missing."""
        if last == self._last_read_id:
            return
        for id, entry in self._store.client.xrange(
            self._store.history, f"({self._last_read_id}", last
        ):
            after, command, one, other = entry.values()
            if reply_text(after) != self._last_read_id:
                break
            a, b, removed = decode_id(one), decode_id(other), reply_text(command) == "SREM"
            self._was_connected[a].setdefault(b, removed)
            self._was_connected[b].setdefault(a, removed)
            self._last_read_id = reply_text(id)
        if last != self._last_read_id:
            raise HistoryGapError

    def _as_of_snapshot(self, profile: Profile, members: Any) -> list[Profile]:
        now = list(map(decode_id, members))
        if not (changed := self._was_connected.get(profile)):
            return now
        kept = [other for other in now if other not in changed]
        return kept + [other for other, was in changed.items() if was]
