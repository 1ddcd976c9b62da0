"""Files derived from a database, kept in the user's cache folder. All of it is disposable.

A file is stored under a digest of the database's contents and named with a digest of its own.
So a changed database never meets a stale file, a damaged file is never used, and a cache that
is copied along with its database stays good. Where nothing can be written, it lives in memory.
"""

import hashlib
import mmap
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

from .._io.folders import user_cache
from .._io.mapped import MappedFile, map_file
from .._io.output import new_file
from .records import Records

T = TypeVar("T")

_KEPT_DATABASES = 8
_KEPT_STAMPS = 100
_DIGEST_BYTES = 12
_QUICK_TO_HASH = 4 << 20  # bytes
_SETTLED = 2  # seconds since a file's last change
_NOTICE = "Everything here is rebuilt when needed, and may be deleted at any time.\n"


@dataclass
class _Held(Generic[T]):
    lock: threading.Lock = field(default_factory=threading.Lock)
    value: T | None = None
    file: MappedFile | None = None


class CachedFile(Generic[T]):
    """One kind of derived file. Change the version in `name` whenever its contents would."""

    def __init__(
        self,
        name: str,
        make: Callable[[Records, bool], bytes],
        load: Callable[[MappedFile | bytes], T],
    ) -> None:
        self._name, self._make, self._load = name, make, load
        self._held: WeakKeyDictionary[Records, _Held[T]] = WeakKeyDictionary()
        os.register_at_fork(after_in_child=self._forget_unfinished)

    def get(self, records: Records, progress: bool = False) -> T:
        """Return the loaded file for this database, making it now if need be."""
        held = self._held.setdefault(records, _Held())
        with held.lock:
            if held.value is None or _was_overwritten(held.file):
                stored = self._stored(records) or self._store(records, progress)
                held.value = self._load(stored)
                held.file = None if isinstance(stored, bytes) else stored
            return held.value

    def ready(self, records: Records) -> bool:
        """Would `get` return without making anything?"""
        held = self._held.setdefault(records, _Held())
        return held.value is not None or (not held.lock.locked() and bool(self._stored(records)))

    def _forget_unfinished(self) -> None:
        for held in self._held.values():
            held.lock = threading.Lock()  # the thread that held it does not exist in the child

    def _stored(self, records: Records) -> MappedFile | None:
        folder = _folder(map(_digest_of, records.files))
        with suppress(OSError, ValueError):
            for path in folder.glob(f"{self._name}.*"):
                file = map_file(str(path))
                if path.suffix == f".{_digest_of(file)}":
                    with suppress(OSError):
                        os.utime(folder)  # recently used, so pruned last
                    return file
        return None

    def _store(self, records: Records, progress: bool) -> MappedFile | bytes:
        before = [_digest(file.data) for file in records.files]
        data = self._make(records, progress)
        after = [_digest(file.data) for file in records.files]
        if before != after or not records.headers_hold():
            return data  # made from files that were written over, so it is true of no database
        folder = _folder(after)
        path = folder / f"{self._name}.{_digest(data)}"
        try:
            _write(path, data)
            _write(folder / "README.txt", _NOTICE.encode())
            _prune(folder.parent, _KEPT_DATABASES)
            return map_file(str(path))
        except (OSError, ValueError):
            return data


def _folder(digests: Iterable[str]) -> Path:
    return Path(user_cache(), "derived", "-".join(digests))


def _digest(data: bytes | mmap.mmap) -> str:
    return hashlib.sha256(data).hexdigest()[: 2 * _DIGEST_BYTES]


def _stamp(status: os.stat_result) -> Path:
    facts = status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns
    return Path(user_cache(), "digests", _digest(repr(facts).encode()))


def _is_as_mapped(file: MappedFile) -> bool:
    try:
        return _stamp(os.stat(file.path)) == _stamp(file.stat)
    except OSError:
        return False


def _was_overwritten(file: MappedFile | None) -> bool:
    """Has the very file that we mapped been written to? Deleting or replacing it does no harm."""
    if file is None:
        return False
    try:
        now = os.stat(file.path)
    except OSError:
        return False
    changed = (now.st_size, now.st_mtime_ns) != (file.stat.st_size, file.stat.st_mtime_ns)
    return changed and os.path.samestat(now, file.stat)


def _digest_of(file: MappedFile) -> str:
    """Hashing a large file takes a while, so its digest is remembered until the file changes."""
    status = file.stat
    # A change in the same tick of the clock as the last would not show in the times.
    settled = time.time() - status.st_ctime >= _SETTLED
    if status.st_size < _QUICK_TO_HASH or not settled or not _is_as_mapped(file):
        return _digest(file.data)
    stamp = _stamp(status)
    with suppress(OSError, ValueError):
        if len(known := bytes.fromhex(stamp.read_text())) == _DIGEST_BYTES:
            return known.hex()
    digest = _digest(file.data)
    with suppress(OSError, ValueError):
        if _is_as_mapped(file):
            _write(stamp, digest.encode())
            _prune(stamp.parent, _KEPT_STAMPS)
    return digest


def _write(path: Path, data: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with new_file(path, force=True) as written:
        written.write_bytes(data)


def _prune(folder: Path, kept: int) -> None:
    ours = folder.glob(
        "[0-9a-f]" * 2 * _DIGEST_BYTES + "*"
    )  # $IMDB_CACHE may name a folder with more in it
    for path in sorted(ours, key=os.path.getmtime)[:-kept]:
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink()
