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
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Generic, TypeVar
from weakref import WeakKeyDictionary

from . import _places
from ._core import Core
from ._database import imdb
from ._files import MappedFile, map_file
from ._output import new_file

T = TypeVar("T")

_KEPT_DATABASES = 8
_KEPT_STAMPS = 100
_NOTICE = "Everything here is rebuilt when needed, and may be deleted at any time.\n"


@dataclass
class _Slot(Generic[T]):
    lock: threading.Lock = field(default_factory=threading.Lock)
    value: T | None = None


class Derived(Generic[T]):
    """One kind of derived file. Change the version in `name` whenever its contents would."""

    def __init__(
        self,
        name: str,
        make: Callable[[imdb, bool], bytes],
        load: Callable[[MappedFile | bytes], T],
    ) -> None:
        self._name, self._make, self._load = name, make, load
        self._slots: WeakKeyDictionary[Core, _Slot[T]] = WeakKeyDictionary()
        os.register_at_fork(after_in_child=self._forget_unfinished)

    def get(self, db: imdb, progress: bool = False) -> T:
        """The loaded file for this database, made now if need be."""
        slot = self._slots.setdefault(db._core, _Slot())
        with slot.lock:
            if slot.value is None:
                slot.value = self._load(self._stored(db) or self._store(db, progress))
            return slot.value

    def ready(self, db: imdb) -> bool:
        """Would `get` return without making anything?"""
        slot = self._slots.setdefault(db._core, _Slot())
        return slot.value is not None or (not slot.lock.locked() and bool(self._stored(db)))

    def _forget_unfinished(self) -> None:
        for slot in self._slots.values():
            slot.lock = threading.Lock()  # the thread that held it does not exist in the child

    def _stored(self, db: imdb) -> MappedFile | None:
        folder = _folder(db)
        with suppress(OSError, ValueError):
            for path in folder.glob(f"{self._name}.*"):
                file = map_file(str(path))
                if path.suffix == f".{_digest_of(file)}":
                    with suppress(OSError):
                        os.utime(folder)  # recently used, so pruned last
                    return file
        return None

    def _store(self, db: imdb, progress: bool) -> MappedFile | bytes:
        data = self._make(db, progress)
        folder = _folder(db)
        path = folder / f"{self._name}.{_digest(data)}"
        try:
            _write(path, data)
            _write(folder / "README.txt", _NOTICE.encode())
            _prune(folder.parent, _KEPT_DATABASES)
            return map_file(str(path))
        except (OSError, ValueError):
            return data


def _folder(db: imdb) -> Path:
    name = "-".join(map(_digest_of, db._core.files))
    return Path(_places.user_cache(), "derived", name)


def _digest(data: bytes | mmap.mmap) -> str:
    return hashlib.sha256(data).hexdigest()[:24]


def _digest_of(file: MappedFile) -> str:
    """Hashing a large file takes a while, so its digest is remembered until the file changes."""
    status = file.stat
    # A change in the same tick of the clock as the last would not show in the times.
    if status.st_size < 1 << 22 or time.time() - status.st_ctime < 2:
        return _digest(file.data)
    facts = status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns
    stamp = Path(_places.user_cache(), "digests", _digest(repr(facts).encode()))
    with suppress(OSError, ValueError):
        if len(known := bytes.fromhex(stamp.read_text())) == 12:
            return known.hex()
    digest = _digest(file.data)
    with suppress(OSError):
        _write(stamp, digest.encode())
        _prune(stamp.parent, _KEPT_STAMPS)
    return digest


def _write(path: Path, data: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with new_file(path, force=True) as written:
        written.write_bytes(data)


def _prune(folder: Path, kept: int) -> None:
    ours = folder.glob("[0-9a-f]" * 24 + "*")  # $IMDB_CACHE may name a folder with more in it
    for path in sorted(ours, key=os.path.getmtime)[:-kept]:
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink()
