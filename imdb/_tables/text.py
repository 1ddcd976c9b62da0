"""Users' files as text. However they are stored and encoded, readers get UTF-8 and LF.

Every reader of users' files starts here, so the limits and the messages are the same for all.
"""

import codecs
import os
import re
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from functools import cached_property, partial
from itertools import chain, islice

from .._errors import Advice, Guess, InputError, use
from .._terminal.progress import Advance, ignore
from .containers import find, only_part
from .encodings import UndecodableError, marked_encoding, transcode, utf8_or_windows
from .magic import storage_of
from .rows import BLOCK, CELLS, as_blocks
from .stored import UNREADABLE, Stored, Temporary, UnrecognisedError, why_unreadable
from .workbook import WORKBOOK

MAX_LINE = 1 << 24  # This is the most bytes in a line, or in one record of a JSON file.
HEAD_LINES = 200  # So many lines decide a format, on one machine and on Spark alike.

# This is how Excel names the separator, on the first line. Python and Java read it alike.
SEP_LINE = r'"?[Ss][Ee][Pp]=([\t,;|])"?[\t,; ]*'

_UNSUPPORTED = {
    "zstd": "compressed with zstd; use gzip, bzip2 or xz, or pipe it in unpacked",
    "7z, rar or tar": "an archive other than zip; unpack it",
}
_BINARY = re.compile(rb"[\1-\7]|\0\0")  # Text with one stray NUL in it does not match.


class TextFile:
    """A file that can be read any number of times. A container reads as its one part.

    With `lenient`, a named encoding need not fit every byte. See `encodings.UNDECODABLE`.
    """

    def __init__(self, path: str | Stored, encoding: str | None = None, lenient: bool = False):
        try:
            if encoding is not None:
                "".encode(encoding)
        except (LookupError, ValueError):
            raise InputError(f"no such text encoding: {encoding}") from None
        self._stored = stored = only_part(path if isinstance(path, Stored) else find(path))
        self.name, self.path = stored.name, os.fspath(stored.path)
        self.rows_of, self.text_columns = stored.rows_of, stored.text_columns
        self.headed = self.rows_of not in ("", WORKBOOK)  # Its first row is surely its header.
        size = stored.member[1].file_size if stored.member else os.path.getsize(self.path)
        self.size = None if stored.lines else size  # The calls of `advance` add up to this.
        self.encoding, self._lenient = encoding, lenient
        self._assumed_encoding = ""
        self.guesses: list[Guess] = []  # A user should be warned of these.
        self.skipped: list[str] = []  # These pieces of a JSON file gave no row.
        self.advance: Advance = ignore  # This is told of the stored bytes that each block took.

    @classmethod
    def of_rows(cls, name: str, rows: Iterable[Sequence[object]]) -> "TextFile":
        """Make a table of values from anywhere, such as a data frame. The headings come first."""
        return cls(Stored(name, Temporary(as_blocks(rows)), rows_of="rows"))

    def only(self, columns: Sequence[int]) -> "TextFile | None":
        """Return just these columns, if the file can give them without reading the others."""
        if self.rows_of != "Parquet" or not self._stored.lines:
            return None
        return TextFile(replace(self._stored, lines=partial(self._stored.lines, columns)))

    def error(self, line: int | None, cause: str, *advice: Advice) -> InputError:
        unit = "row" if line and self.rows_of else "line"
        if line and self.rows_of == "JSON":
            unit, line = "record", max(line - 1, 1)  # The first row has the keys.
        return InputError(cause, file=self.name, line=line, unit=unit, advice=advice)

    def read_as(self, how: str) -> str:
        """Return the line that says how the file was read. `how` is its plan, in words."""
        note = self.rows_of or self.encoding or self._assumed_encoding
        return f"Read {self.name}{f' ({note})' if note else ''} as {how}"

    @cached_property
    def separator(self) -> str | None:
        """The separator, if the file settles it. A `sep=;` line does, and then reads as blank."""
        if self.rows_of:
            return CELLS
        with closing(self._blocks()) as blocks:
            found = _sep_line(next(blocks, (1, b""))[1])
        return found[1].decode() if found else None

    @cached_property
    def head(self) -> list[str]:
        """The first lines, or as many of them as the first blocks hold."""
        with closing(self.blocks()) as blocks:
            text = b"".join(block for _, block in islice(blocks, 2))
        lines = text.split(b"\n", HEAD_LINES)
        whole = len(lines) <= HEAD_LINES and (len(text) < BLOCK // 4 or len(lines) == 1)
        return [line.decode(errors="replace") for line in (lines if whole else lines[:-1])]

    def may_hold(self, byte: bytes) -> bool:
        """Look quickly for an ASCII byte, without decoding. False means it is surely absent."""
        try:
            return any(byte in block for block in self._stored.blocks())
        except UNREADABLE:
            return True  # Reading it properly will say what is wrong, and where.

    def blocks(self) -> Generator[tuple[int, bytes], None, None]:
        """Yield the text in pieces of whole characters, each with the number of its first line."""
        for line, block in self._blocks():
            found = _sep_line(block) if line == 1 else None
            yield line, block[found.end() :] if found else block

    def line_blocks(self, first: int = 1) -> Iterator[tuple[int, bytes]]:
        """Like `blocks`, from line `first` on, but each piece is whole lines that end in LF."""
        for line, lines in self._whole_lines():
            if (nul := lines.find(b"\0")) >= 0:
                cause = "a NUL byte, which no name may hold"
                raise self.error(line + lines.count(b"\n", 0, nul), cause)
            if line < first:
                line, lines = first, b"".join(lines.split(b"\n", first - line)[first - line :])
            if lines:
                yield line, lines

    def lines(self, first: int = 1) -> Iterator[tuple[int, str]]:
        """Yield numbered lines, without their ends."""
        for line, block in self.line_blocks(first):
            yield from enumerate(block.decode().split("\n")[:-1], line)

    def _whole_lines(self) -> Iterator[tuple[int, bytes]]:
        line, block, rest = 1, b"", b""
        for line, block in self.blocks():
            end = block.rfind(b"\n") + 1
            if len(rest) + (block.find(b"\n") if end else len(block)) > MAX_LINE:
                raise self.error(line, f"a line of over {MAX_LINE >> 20} MiB")
            if end:
                yield line, rest + memoryview(block)[:end]
                rest = b""
            rest += block[end:]
        if rest := rest.rstrip(b"\x1a"):  # That is DOS's end-of-file mark.
            yield line + block.count(b"\n"), rest + b"\n"

    def _blocks(self) -> Generator[tuple[int, bytes], None, None]:
        line, held = 1, b""
        try:
            for block in chain(self._decoded(), [b""]):
                block, held = held + block, b"\r" if block.endswith(b"\r") else b""
                if b"\r" in block:
                    block = block.removesuffix(held).replace(b"\r\n", b"\n").replace(b"\r", b"\n")
                if block:
                    yield line, block
                    line += block.count(b"\n")
        except UndecodableError as error:
            raise self.error(line + error.lines_before, error.cause, *error.advice) from None
        except UNREADABLE as error:
            raise self.error(line, why_unreadable(error)) from None

    def _decoded(self) -> Iterator[bytes]:
        blocks: Iterator[bytes] = self._stored.blocks(self.advance)
        if self.rows_of:
            return blocks if self._stored.lines else transcode(blocks, "utf-8")
        start = next(blocks, b"")
        if what := _UNSUPPORTED.get(storage_of(start) or ""):
            raise UnrecognisedError(f"this is {what}", file=self.name)
        encoding = marked_encoding(start) or self.encoding
        if not encoding and b"\0" in start[:4096] and _BINARY.search(start[:4096]):
            raise UnrecognisedError("this is not a text file", file=self.name)
        blocks = chain([start.removeprefix(codecs.BOM_UTF8)], blocks)
        if encoding:
            return transcode(blocks, encoding, mark=self._lenient and bool(self.encoding))
        if_mixed = use("to leave out the credits that are not UTF-8", input_encoding="utf-8")
        return utf8_or_windows(blocks, self._assume_windows, *[if_mixed] if self._lenient else [])

    def _assume_windows(self) -> None:
        self._assumed_encoding = "Windows-1252"
        text = f"{self.name} is not UTF-8, so it was read as {self._assumed_encoding}"
        self.guesses = [Guess(text, use("if it is in another encoding", input_encoding="NAME"))]


def _sep_line(block: bytes) -> re.Match[bytes] | None:
    return re.match(f"{SEP_LINE}(?=\n)".encode(), block)
