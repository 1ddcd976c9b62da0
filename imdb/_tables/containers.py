"""Opening: from a path to its parts, through zip archives, workbooks, SQLite and Parquet."""

import os
import re
import sys
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass

from .._errors import InputError
from .._system.folders import nearest_existing
from .magic import storage_of
from .relations import Parquet
from .sqlite import open_sqlite
from .stored import BLOCK, Stored
from .table import Table
from .text import Text
from .workbook import open_workbook
from .workspace import Workspace

# Among several parts, one that is of no kind that we read is not yet an error.
Opened = Text | Table | InputError

_WORKBOOK_MEMBERS = {"xl/workbook.xml", "xl/workbook.bin", "META-INF/manifest.xml"}
_MAX_UNPACKED_BYTES = 1 << 31  # This is for a container that is itself compressed.
_BINARY = re.compile(rb"(?s)(?=.*\0).*[\1-\7]")  # Unless it is UTF-16 or 32, that is no text.
_UNSUPPORTED = {
    "zstd": "this is compressed with zstd; use gzip, bzip2 or xz, or pipe it in unpacked",
    "7z, rar or tar": "this is an archive other than zip; unpack it",
    "packed graph": "this is a packed graph",
}


@dataclass(frozen=True)
class Opener:
    """`encoding` and `lenient` are for any text, as `Text` describes."""

    space: Workspace
    encoding: str | None = None
    lenient: bool = False

    def __post_init__(self) -> None:
        try:
            "".encode(self.encoding or "utf-8")
        except (LookupError, ValueError):
            raise InputError(f"no such text encoding: {self.encoding}") from None

    def find(self, path: str) -> Stored:
        """Return the file that a path is or leads into. A pipe, or "-", is saved first."""
        whole, name = nearest_existing(path), "standard input" if path == "-" else path
        if path != "-" and os.path.isfile(whole):
            return Stored(whole, whole)
        try:
            with open(sys.stdin.fileno() if path == "-" else path, "rb", closefd=path != "-") as f:
                return Stored(name, self.space.new_file(iter(lambda: f.read(BLOCK), b"")))
        except OSError as error:
            raise InputError(error.strerror, file=name) from None

    def parts(self, path: str, stored: Stored | None = None) -> list[Opened]:
        """Return the parts of a file, or those that a path such as films.zip/cast.csv names."""
        stored = stored or self.find(path)
        parts = list(self._open(stored))
        if path in ("-", stored.name):
            return parts or [InputError("the file is empty", file=stored.name)]
        named = [part for part in parts if f"{name_of(part)}/".startswith(f"{path}/")]
        if not named:
            raise InputError(f"no such part; there is {listed(parts)}", file=path)
        return named

    def only_part(self, path: str, stored: Stored | None = None) -> Text | Table:
        parts = self.parts(path, stored)
        if len(parts) > 1:
            raise InputError(f"this has several parts; name one: {listed(parts)}", file=path)
        if isinstance(parts[0], InputError):
            raise parts[0]
        return parts[0]

    def _open(self, stored: Stored) -> Iterator[Opened]:
        name, start = stored.name, stored.start()
        kind = storage_of(start)
        if kind == "Parquet":
            yield Parquet(name, self.space, self._unpacked(stored))
        elif kind == "SQLite":
            yield from open_sqlite(name, self._unpacked(stored))
        elif kind == "xls":
            yield from open_workbook(name, self._unpacked(stored), self.space)
        elif kind == "zip":
            yield from self._open_zip(stored)
        elif kind in _UNSUPPORTED:
            yield InputError(_UNSUPPORTED[kind], file=name)
        elif not start:
            yield InputError("the file is empty", file=name)
        elif _BINARY.match(start) and not start.startswith((b"\xff\xfe", b"\xfe\xff", b"\0\0\xfe")):
            yield InputError("this is not a text file", file=name)
        else:
            yield Text(stored, self.encoding, self.lenient)

    def _open_zip(self, stored: Stored) -> Iterator[Opened]:
        name, path = stored.name, self._unpacked(stored)
        try:
            archive = self.space.enter_context(zipfile.ZipFile(path))
        except (OSError, zipfile.BadZipFile, NotImplementedError, ValueError):
            cause = "this zip archive or workbook is cut off or damaged; fetch or copy it again"
            raise InputError(cause, file=name) from None
        if _WORKBOOK_MEMBERS.intersection(archive.namelist()):
            yield from open_workbook(name, path, self.space)
        elif stored.member:
            yield InputError("an archive inside an archive; unpack the outer one", file=name)
        else:
            for entry in sorted(archive.infolist(), key=lambda entry: entry.filename):
                *folders, base = entry.filename.split("/")
                if base[:1] not in ("", ".") and "__MACOSX" not in folders:
                    yield from self._open(
                        Stored(f"{name}/{entry.filename}", path, (archive, entry))
                    )

    def _unpacked(self, stored: Stored) -> str:
        """Return a file of the container's own bytes, since each kind is read from its end."""

        def within_limit() -> Iterator[bytes]:
            for count, block in enumerate(stored.blocks()):
                if count * BLOCK > _MAX_UNPACKED_BYTES:
                    cause = f"over {_MAX_UNPACKED_BYTES >> 30} GiB once unpacked; unpack it first"
                    raise InputError(cause, file=stored.name)
                yield block

        with open(stored.path, "rb") as file:
            start = stored.start()
            as_it_is = not stored.member and file.read(len(start)) == start
        return stored.path if as_it_is else self.space.new_file(within_limit())


def name_of(part: Opened) -> str:
    return str(part.file) if isinstance(part, InputError) else part.name


def listed(parts: list[Opened], limit: int = 20) -> str:
    return ", ".join(map(name_of, parts[:limit])) + (", ..." if len(parts) > limit else "")
