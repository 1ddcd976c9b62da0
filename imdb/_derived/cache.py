"""Files derived from a database are kept in the user's cache folder. All are disposable.

A file is stored under a digest of the database's contents and named with a digest of its own.
So a changed database never meets a stale file, a damaged file is never used, and a cache that
is copied along with its database stays good. A file that cannot be written stays in memory.
"""

import os
import threading
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Generic, TypeVar
from weakref import WeakKeyDictionary

from .._output.files import write_private_file
from .._store.records import Records
from .._system.cache_folder import cache_path
from .._system.mapped import Buffer, MappedFile, map_file
from .digests import digest, file_digest, prune

T = TypeVar("T")

_MAX_CACHED_DATABASES = 8
_README_TEXT = "Everything here is rebuilt when needed, and may be deleted at any time.\n"


@dataclass
class _CacheEntry(Generic[T]):
    """Holds one database's loaded value, and the mapped file behind it if there is one."""

    lock: threading.Lock = field(default_factory=threading.Lock)
    value: T | None = None
    file: MappedFile | None = None


class CachedFile(Generic[T]):
    """One kind of derived file, such as the index of names.

    `make(records, progress)` computes its bytes, and `load` turns those into the value that `get`
    returns. Change the version in `name` whenever the contents would change.
    """

    def __init__(
        self,
        name: str,
        make: Callable[[Records, bool], bytes],
        load: Callable[[Buffer], T],
    ) -> None:
        self._name, self._make, self._load = name, make, load
        self._entries: WeakKeyDictionary[Records, _CacheEntry[T]] = WeakKeyDictionary()
        os.register_at_fork(after_in_child=self._reset_locks)

    def get(self, records: Records, progress: bool = False) -> T:
        """Return the loaded file for this database, making it now if need be."""
        entry = self._entries.setdefault(records, _CacheEntry())
        with entry.lock:
            if entry.value is None or _was_overwritten(entry.file):
                stored = self._find_on_disk(records) or self._make_and_save(records, progress)
                entry.value = self._load(stored if isinstance(stored, bytes) else stored.data)
                entry.file = None if isinstance(stored, bytes) else stored
            return entry.value

    def ready(self, records: Records) -> bool:
        """Return whether `get` would return without having to make the file."""
        entry = self._entries.setdefault(records, _CacheEntry())
        if entry.value is not None:
            return True
        is_being_made = entry.lock.locked()
        return not is_being_made and self._find_on_disk(records) is not None

    def _reset_locks(self) -> None:
        """Replace the locks in a forked child, where the threads that held them do not exist."""
        for entry in self._entries.values():
            entry.lock = threading.Lock()

    def _find_on_disk(self, records: Records) -> MappedFile | None:
        """Map the cached file, if there is one whose contents match the digest in its name."""
        folder = _database_folder(map(file_digest, records.files))
        with suppress(OSError, ValueError):
            for path in folder.glob(f"{self._name}.*"):
                file = map_file(str(path))
                if path.suffix == f".{file_digest(file)}":
                    with suppress(OSError):
                        os.utime(folder)  # The most recently used folders are pruned last.
                    return file
        return None

    def _make_and_save(self, records: Records, progress: bool) -> MappedFile | bytes:
        """Make the file, and return it mapped. If it cannot be saved, return its bytes instead."""
        before = [digest(file.data) for file in records.files]
        data = self._make(records, progress)
        after = [digest(file.data) for file in records.files]
        if before != after or not records.headers_hold():
            # The database was overwritten while open, so the result may match no version of it.
            return data
        folder = _database_folder(after)
        path = folder / f"{self._name}.{digest(data)}"
        try:
            write_private_file(path, data)
            write_private_file(folder / "README.txt", _README_TEXT.encode())
            prune(folder.parent, _MAX_CACHED_DATABASES)
            return map_file(str(path))
        except (OSError, ValueError):
            return data


def _database_folder(digests: Iterable[str]) -> Path:
    return cache_path("derived", "-".join(digests))


def _was_overwritten(file: MappedFile | None) -> bool:
    """Return whether the mapped file was written to. Deleting or replacing it does not count."""
    if file is None:
        return False
    try:
        now = os.stat(file.path)
    except OSError:
        return False
    changed = (now.st_size, now.st_mtime_ns) != (file.stat.st_size, file.stat.st_mtime_ns)
    return changed and os.path.samestat(now, file.stat)
