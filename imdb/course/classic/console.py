"""A classic program's input and output through pipes, in the reference's bytes."""

import codecs
import io
import sys
from collections.abc import Iterator
from typing import BinaryIO, cast

from ..._store.database import imdb


def input_lines() -> Iterator[bytes]:
    """Yield the lines of standard input, without line ends or a byte-order mark."""
    stream = cast(io.BufferedReader, sys.stdin.buffer)
    lines: Iterator[bytes] = iter(stream)
    if stream.peek(2)[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE):
        lines = (line.encode() for line in io.TextIOWrapper(stream, "utf-16", "replace"))
    bom = codecs.BOM_UTF8
    for line in lines:
        yield line.removeprefix(bom).removesuffix(b"\n").removesuffix(b"\r")
        bom = b""  # Only the first line can start with one.


class Console:
    """A console passes names through exactly as stored, so `db` must be opened `verbatim`."""

    def __init__(self, db: imdb, lines: Iterator[bytes], output: BinaryIO) -> None:
        self.db, self._lines, self._output = db, lines, output

    def show(self, name: str) -> str:
        """Return a name or a title as it should be printed."""
        return name

    def say(self, text: str) -> None:
        self._output.write(text.encode("latin-1"))

    def pause(self, prompt: str) -> None:
        self._read(prompt)

    def ask_name(self, prompt: str) -> str:
        """Prompt for a name and return it. At the end of input, return ""."""
        return self.take_name(self._read(prompt))

    def take_name(self, given: bytes) -> str:
        """Decode a name to its spelling in the database. An unknown name keeps its bytes."""
        typed = given.decode("latin-1")
        if not given.isascii() and typed not in self.db:
            # The name may have been typed in UTF-8, while the files are in Latin-1.
            as_utf8 = given.decode(errors="replace")
            fits_latin1 = max(as_utf8) <= "\xff"
            if fits_latin1 and as_utf8 in self.db:
                return as_utf8
        return typed

    def suggest(self, name: str) -> None:
        """Offer names like one that was not found. Only a terminal does; the reference does not."""

    def _read(self, prompt: str) -> bytes:
        self.say(prompt)
        self._output.flush()
        return next(self._lines, b"")
