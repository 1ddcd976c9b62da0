"""Finding a user's file, and the parts of a zip archive, a workbook, Parquet or SQLite.

Each is opened into parts that read as text, so that no reader needs to know of them.
"""

import os
import sys
import zipfile
from collections.abc import Iterator

from .._errors import InputError
from .._system.folders import nearest_existing
from .magic import storage_of
from .parquet import open_parquet
from .rows import BLOCK
from .sqlite import open_sqlite
from .stored import UNREADABLE, Stored, Temporary, UnrecognisedError, why_unreadable
from .workbook import open_workbook

_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "META-INF/manifest.xml"}
_MAX_UNPACKED_BYTES = 1 << 31  # This is for a container that is itself compressed.


def find(path: str) -> Stored:
    """A path may be a pipe, "-" for standard input, or a part such as films.zip/cast.csv."""
    whole, name = nearest_existing(path), "standard input" if path == "-" else path
    try:
        if path == "-" or not os.path.isfile(whole):
            with open(sys.stdin.fileno() if path == "-" else path, "rb", closefd=path != "-") as f:
                return Stored(name, Temporary(iter(lambda: f.read(BLOCK), b"")))
    except OSError as error:
        raise InputError(error.strerror, file=name) from None
    stored = Stored(whole, whole)
    while stored.name != path:
        parts = {part.name: part for part in parts_of(stored)}
        named = [name for name in parts if f"{path}/".startswith(f"{name}/")]
        if named in ([], [stored.name]):
            raise InputError(f"no such part; there is {listed(list(parts))}", file=path)
        stored = parts[named[-1]]
    return stored


def only_part(stored: Stored) -> Stored:
    """Open a file down to the one part that it holds."""
    while (parts := parts_of(stored)) != [stored]:
        if not parts:
            raise UnrecognisedError("the file is empty", file=stored.name)
        if len(parts) > 1:
            cause = f"this has several parts; name one: {listed([part.name for part in parts])}"
            raise InputError(cause, file=stored.name)
        stored = parts[0]
    return stored


def parts_of(stored: Stored) -> list[Stored]:
    """Return the files, sheets or tables inside a file, each named WHOLE/PART; or else the file."""
    start = b"" if stored.rows_of else stored.start()
    kind = storage_of(start)
    if kind not in ("zip", "xls", "Parquet", "SQLite"):
        return [stored]
    name, path = stored.name, _seekable(stored, start)
    if kind == "Parquet":
        return [open_parquet(name, path)]
    if kind == "SQLite":
        return open_sqlite(name, path)
    archive = None if kind == "xls" else _open_zip(name, path)
    if archive is None or _WORKBOOK_PARTS.intersection(archive.namelist()):
        return open_workbook(name, path)
    if stored.member:
        cause = "an archive inside an archive; unpack the outer one first"
        raise UnrecognisedError(cause, file=name)
    entries = sorted(filter(_is_content, archive.infolist()), key=lambda entry: entry.filename)
    return [Stored(f"{name}/{entry.filename}", path, (archive, entry)) for entry in entries]


def listed(names: list[str], limit: int = 10) -> str:
    return ", ".join(names[:limit]) + (", ..." if names[limit:] else "")


def _is_content(entry: zipfile.ZipInfo) -> bool:
    *folders, name = entry.filename.split("/")
    return name[:1] not in ("", ".") and "__MACOSX" not in folders


def _open_zip(name: str, path: str | Temporary) -> zipfile.ZipFile:
    try:
        return zipfile.ZipFile(path)
    except (*UNREADABLE, NotImplementedError, ValueError):
        cause = "this zip archive or workbook is cut off or damaged; fetch or copy it again"
        raise InputError(cause, file=name) from None


def _seekable(stored: Stored, start: bytes) -> str | Temporary:
    """Return a file of the container's own bytes, since each kind is read from its end."""

    def within_limit() -> Iterator[bytes]:
        size = 0
        for block in stored.blocks():
            size += len(block)
            if size > _MAX_UNPACKED_BYTES:
                cause = f"over {_MAX_UNPACKED_BYTES >> 30} GiB once unpacked; unpack it first"
                raise InputError(cause, file=stored.name)
            yield block

    try:
        with open(stored.path, "rb") as file:
            as_it_is = not stored.member and file.read(len(start)) == start
        return stored.path if as_it_is else Temporary(within_limit())
    except UNREADABLE as error:
        raise InputError(why_unreadable(error), file=stored.name) from None
