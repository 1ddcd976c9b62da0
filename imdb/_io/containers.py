"""Files that hold other files or rows: zip archives, workbooks, Parquet and SQLite.

Each is opened into parts that read as text, so that no reader needs to know of them.
"""

import os
import zipfile
from collections.abc import Iterator

from .._errors import InputError
from .folders import nearest_existing
from .magic import storage_of
from .parquet import open_parquet
from .sqlite import open_sqlite
from .stored import UNREADABLE, Stored, Temporary, UnrecognisedError, why_unreadable
from .workbook import open_workbook

_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "META-INF/manifest.xml"}
_MAX_UNPACKED_BYTES = 1 << 31  # This is for a container that is itself compressed.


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


def part_at(path: str) -> Stored | None:
    """Return what a path such as films.zip/cast.csv or films.xlsx/Sheet2 names, or None."""
    whole = nearest_existing(path)
    if whole == path or not os.path.isfile(whole):
        return None
    parts = parts_of(Stored(whole, whole))
    for part in parts:
        if part.member and path.startswith(f"{part.name}/"):
            parts = parts_of(part)  # The path names a sheet of a workbook in an archive.
            break
    found = next((part for part in parts if part.name == path), None)
    if found is None and any(part.name != whole for part in parts):
        raise InputError(f"no such part; there is {listed(parts)}", file=path)
    return found


def listed(parts: list[Stored], limit: int = 10) -> str:
    return ", ".join(part.name for part in parts[:limit]) + (", ..." if parts[limit:] else "")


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
