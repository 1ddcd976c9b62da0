"""Bytes as they are stored: in a file or in a zip archive, compressed or not."""

import bz2
import lzma
import os
import zipfile
import zlib
from collections.abc import Callable, Generator
from contextlib import closing
from dataclasses import dataclass
from typing import Any

from isal import igzip, isal_zlib  # These are three times as fast as the standard gzip module.

from .._errors import InputError
from .._terminal.progress import Advance, ignore
from .magic import START_BYTES, storage_of

BLOCK = 1 << 18

_DECOMPRESSORS: dict[str | None, Callable[[Any], Any]] = {
    "gzip": igzip.open,
    "bzip2": bz2.open,
    "xz": lzma.open,
}
_DAMAGED: tuple[Any, ...] = lzma.LZMAError, zlib.error, isal_zlib.error, zipfile.BadZipFile


@dataclass(frozen=True)
class Stored:
    """With `member`, the bytes are that member of the zip archive at `path`."""

    name: str
    path: str
    member: tuple[zipfile.ZipFile, zipfile.ZipInfo] | None = None

    @property
    def size(self) -> int:
        return self.member[1].file_size if self.member else os.path.getsize(self.path)

    def blocks(self, advance: Advance = ignore, size: int = BLOCK) -> Generator[bytes, None, None]:
        """Yield the bytes, decompressed. `advance` is told what each took of the file."""
        try:
            with self._open() as file:
                decompress = _DECOMPRESSORS.get(storage_of(file.peek(START_BYTES)))
                stream, done = decompress(file) if decompress else file, 0
                while block := stream.read(size):
                    advance(file.tell() - done)
                    done = file.tell()
                    yield block
        except EOFError:
            raise self._error("the archive is cut off; fetch or copy it again") from None
        except (OSError, *_DAMAGED) as error:
            cause = getattr(error, "strerror", None) or f"the archive is damaged ({error})"
            raise self._error(cause) from None

    def start(self) -> bytes:
        """Return enough to tell the kind of file."""
        with closing(self.blocks(size=START_BYTES)) as blocks:
            return next(blocks, b"")

    def _open(self) -> Any:
        if self.member is None:
            return open(self.path, "rb")
        archive, entry = self.member
        if entry.flag_bits & 1:
            raise self._error("this needs a password; unpack the archive first")
        # With the other methods, zipfile unpacks without a limit on memory.
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise self._error("not compressed with Deflate; unpack it first")
        try:
            return archive.open(entry)
        except (NotImplementedError, ValueError, OverflowError) as error:
            raise zipfile.BadZipFile(error) from None

    def _error(self, cause: str) -> InputError:
        return InputError(cause, file=self.name)
