"""Files derived from a database are kept in the user's cache folder. All are disposable.

A file is stored under a digest of the database's contents and named with a digest of its own.
So a changed database never meets a stale file, a damaged file is never used, and a cache that
is copied along with its database stays good. A file that cannot be written stays in memory.
"""

import hashlib
import os
import shutil
import threading
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Generic, TypeVar
from weakref import WeakKeyDictionary

from .._output.files import new_file
from .._store.records import Records
from .._system.folders import user_cache
from .._system.mapped import Buffer, MappedFile, map_file

T = TypeVar("T")

_MAX_CACHED_DATABASES = 8
_MAX_SAVED_DIGESTS = 100
_DIGEST_BYTES = 12
# A file's digest is saved only if the file is this large, and has been unchanged for this long.
_MIN_BYTES_TO_SAVE_DIGEST = 4 << 20
_MIN_UNCHANGED_SECONDS = 2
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
        folder = _database_folder(map(_file_digest, records.files))
        with suppress(OSError, ValueError):
            for path in folder.glob(f"{self._name}.*"):
                file = map_file(str(path))
                if path.suffix == f".{_file_digest(file)}":
                    with suppress(OSError):
                        os.utime(folder)  # The most recently used folders are pruned last.
                    return file
        return None

    def _make_and_save(self, records: Records, progress: bool) -> MappedFile | bytes:
        """Make the file, and return it mapped. If it cannot be saved, return its bytes instead."""
        before = [_digest(file.data) for file in records.files]
        data = self._make(records, progress)
        after = [_digest(file.data) for file in records.files]
        if before != after or not records.headers_hold():
            # The database was overwritten while open, so the result may match no version of it.
            return data
        folder = _database_folder(after)
        path = folder / f"{self._name}.{_digest(data)}"
        try:
            _write_atomically(path, data)
            _write_atomically(folder / "README.txt", _README_TEXT.encode())
            _prune(folder.parent, _MAX_CACHED_DATABASES)
            return map_file(str(path))
        except (OSError, ValueError):
            return data


def _database_folder(digests: Iterable[str]) -> Path:
    return Path(user_cache(), "derived", "-".join(digests))


def _digest(data: Buffer) -> str:
    return hashlib.sha256(data).hexdigest()[: 2 * _DIGEST_BYTES]


def _saved_digest_path(status: os.stat_result) -> Path:
    """Return where a file's digest is saved. Any change to the file gives another path."""
    facts = status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns
    return Path(user_cache(), "digests", _digest(repr(facts).encode()))


def _is_unchanged(file: MappedFile) -> bool:
    """Return whether the path still leads to the file as it was when we mapped it."""
    try:
        return _saved_digest_path(os.stat(file.path)) == _saved_digest_path(file.stat)
    except OSError:
        return False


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


def _file_digest(file: MappedFile) -> str:
    """Return a file's digest. A large file is slow to hash, so its digest is saved for reuse."""
    status = file.stat
    # A second change within one tick of the clock would not show in the file's timestamps.
    is_old_enough = time.time() - status.st_ctime >= _MIN_UNCHANGED_SECONDS
    if status.st_size < _MIN_BYTES_TO_SAVE_DIGEST or not is_old_enough or not _is_unchanged(file):
        return _digest(file.data)
    digest_path = _saved_digest_path(status)
    with suppress(OSError, ValueError):
        if len(known := bytes.fromhex(digest_path.read_text())) == _DIGEST_BYTES:
            return known.hex()
    digest = _digest(file.data)
    with suppress(OSError, ValueError):
        if _is_unchanged(file):
            _write_atomically(digest_path, digest.encode())
            _prune(digest_path.parent, _MAX_SAVED_DIGESTS)
    return digest


def _write_atomically(path: Path, data: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with new_file(path, force=True) as written:
        written.write_bytes(data)


def _prune(folder: Path, max_entries: int) -> None:
    """Delete all but the most recently used entries of a folder."""
    # $IMDB_CACHE may name a folder that holds other files too, so only digests are matched.
    digest_pattern = "[0-9a-f]" * (2 * _DIGEST_BYTES)
    ours = folder.glob(f"{digest_pattern}*")
    for path in sorted(ours, key=os.path.getmtime)[:-max_entries]:
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink()
