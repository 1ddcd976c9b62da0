"""Maps a file into memory, for reading."""

import mmap
import os
import stat
from contextlib import suppress
from typing import NamedTuple

Buffer = bytes | mmap.mmap


class MappedFile(NamedTuple):
    """`name` is as the caller gave it. `path` is absolute, so it survives a change of directory."""

    name: str
    data: mmap.mmap
    stat: os.stat_result
    path: str


def map_file(name: str) -> MappedFile:
    """Map a file for reading. Raise OSError, or a ValueError whose message omits the name."""
    # Without O_NONBLOCK, opening a named pipe would wait for a writer.
    descriptor = os.open(name, os.O_RDONLY | os.O_NONBLOCK)
    try:
        status = os.fstat(descriptor)
        if not stat.S_ISREG(status.st_mode):
            raise ValueError("not a regular file")
        if status.st_size == 0:
            raise ValueError("the file is empty")
        data = mmap.mmap(descriptor, 0, access=mmap.ACCESS_READ)
        # Searches read at random places, so huge pages speed them up where the system has them.
        with suppress(AttributeError, OSError):
            data.madvise(mmap.MADV_HUGEPAGE)
        return MappedFile(name, data, status, os.path.abspath(name))
    finally:
        os.close(descriptor)
