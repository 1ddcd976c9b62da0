"""Bytes as they are stored: in a file or a pipe, compressed or not, or in a zip archive."""

import bz2
import lzma
import os
import tempfile
import weakref
import zipfile
import zlib
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass
from io import BufferedIOBase, BufferedReader
from typing import IO, cast

from isal import igzip, isal_zlib  # These are three times as fast as the standard gzip module.

from .._errors import InputError
from .._terminal.progress import Advance, ignore
from .magic import START_BYTES, storage_of
from .rows import BLOCK

_DAMAGED = lzma.LZMAError, zlib.error, zipfile.BadZipFile, cast(type[Exception], isal_zlib.error)
UNREADABLE = OSError, EOFError, *_DAMAGED


class UnrecognisedError(InputError):
    """A file is of no kind that we read, as opposed to being a faulty one of a kind that we do."""


class Temporary(os.PathLike[str]):
    """A file of these bytes that lasts as long as this object."""

    def __init__(self, blocks: Iterable[bytes] = ()) -> None:
        descriptor, self._path = tempfile.mkstemp(prefix="six-degrees-")
        weakref.finalize(self, os.unlink, self._path)
        with open(descriptor, "wb") as file:
            file.writelines(blocks)

    def __fspath__(self) -> str:
        return self._path


@dataclass(frozen=True)
class Stored:
    """Bytes that can be read any number of times.

    A table that is not text has `rows_of`, such as "a workbook". Its bytes are those of
    `rows.as_line`, which are either in the file or made on demand by `lines`. `text_columns` are
    those that a schema declares to be text.
    """

    name: str
    path: str | Temporary
    member: tuple[zipfile.ZipFile, zipfile.ZipInfo] | None = None
    rows_of: str = ""
    lines: Callable[..., Iterator[bytes]] | None = None
    text_columns: tuple[int, ...] = ()

    def blocks(self, advance: Advance = ignore, size: int = BLOCK) -> Generator[bytes, None, None]:
        """Yield the bytes, decompressed. This may raise any of UNREADABLE."""
        if self.lines:
            for block in self.lines():
                advance(len(block))
                yield block
            return
        with self._open() as file:
            stream, done = file if self.rows_of else _decompressed(file), 0
            while block := stream.read(size):
                advance(file.tell() - done)
                done = file.tell()
                yield block

    def start(self) -> bytes:
        """Return enough to tell the kind of file. If that fails, reading it will say why."""
        try:
            with closing(self.blocks(size=START_BYTES)) as blocks:
                return next(blocks, b"")
        except (*UNREADABLE, InputError):
            return b""

    def _open(self) -> BufferedReader:
        if self.member is None:
            return open(self.path, "rb")
        archive, entry = self.member
        if entry.flag_bits & 1:
            raise InputError("this needs a password; unpack the archive first", file=self.name)
        # With the other methods, zipfile unpacks without a limit on memory.
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError("not compressed with Deflate; unpack it first", file=self.name)
        try:
            return cast(BufferedReader, archive.open(entry))
        except (NotImplementedError, ValueError, OverflowError) as error:
            raise zipfile.BadZipFile(error) from None


def why_unreadable(error: Exception) -> str:
    if isinstance(error, EOFError):
        return "the archive is cut off; fetch or copy it again"
    return getattr(error, "strerror", None) or f"the archive is damaged ({error})"


def _decompressed(file: BufferedReader) -> IO[bytes] | BufferedIOBase:
    compression = storage_of(file.peek(10))
    if compression == "gzip":
        return igzip.IGzipFile(fileobj=file)  # type: ignore[no-untyped-call]
    if compression == "bzip2":
        return bz2.BZ2File(file)
    return lzma.LZMAFile(file) if compression == "xz" else file
