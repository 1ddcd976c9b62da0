"""Checks of a whole file. A large one is slow to check, so the result is kept in the cache folder.

It is kept under the file's identity, size and times, so any change to the file means a new check.
"""

import hashlib
import os
import shutil
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from .._output.files import write_private_file
from .._system.cache_folder import DIGEST_NAME, cache_path
from .._system.mapped import Buffer, MappedFile

_MAX_SAVED_DIGESTS = 100
_DIGEST_BYTES = 12
# A file's digest is saved only if the file is this large, and has been unchanged for this long.
_MIN_BYTES_TO_SAVE_DIGEST = 4 << 20
_MIN_UNCHANGED_SECONDS = 2


def digest(data: Buffer) -> str:
    return hashlib.sha256(data).hexdigest()[: 2 * _DIGEST_BYTES]


def file_digest(file: MappedFile) -> str:
    return _remembered(file, "digests", lambda: digest(file.data))


def verify_once(file: MappedFile, verify: Callable[[], None]) -> None:
    """Call `verify`, which raises if the file is damaged, unless it has passed before."""

    def passed() -> str:
        verify()
        return digest(b"")

    _remembered(file, "verified", passed)


def _remembered(file: MappedFile, folder: str, compute: Callable[[], str]) -> str:
    status = file.stat
    # A second change within one tick of the clock would not show in the file's timestamps.
    is_old_enough = time.time() - status.st_ctime >= _MIN_UNCHANGED_SECONDS
    if status.st_size < _MIN_BYTES_TO_SAVE_DIGEST or not is_old_enough or not _is_unchanged(file):
        return compute()
    saved = cache_path(folder, _stamp(status))
    with suppress(OSError, ValueError):
        if len(known := bytes.fromhex(saved.read_text())) == _DIGEST_BYTES:
            return known.hex()
    result = compute()
    with suppress(OSError, ValueError):
        if _is_unchanged(file):
            write_private_file(saved, result.encode())
            prune(saved.parent, _MAX_SAVED_DIGESTS)
    return result


def _stamp(status: os.stat_result) -> str:
    facts = status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns
    return digest(repr(facts).encode())


def _is_unchanged(file: MappedFile) -> bool:
    """Return whether the path still leads to the file as it was when we mapped it."""
    try:
        return _stamp(os.stat(file.path)) == _stamp(file.stat)
    except OSError:
        return False


def prune(folder: Path, max_entries: int) -> None:
    """Delete all but the most recently used entries of a folder."""
    # $IMDB_CACHE may name a folder that holds other files too, so only digests are matched.
    for path in sorted(folder.glob(DIGEST_NAME), key=os.path.getmtime)[:-max_entries]:
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink()
