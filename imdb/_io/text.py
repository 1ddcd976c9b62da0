"""Users' files as text. However they are stored and encoded, readers get UTF-8 and LF.

Every reader of users' files starts here, so the limits and the messages are the same for all.
"""

import codecs
import os
import re
import sys
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from functools import cached_property, partial
from itertools import chain, islice

from .._errors import Advice, Guess, InputError, use
from .containers import listed, part_at, parts_of
from .encodings import UndecodableError, marked_encoding, transcode, utf8_or_windows
from .magic import storage_of
from .progress import Advance, ignore
from .rows import as_line
from .stored import BLOCK, UNREADABLE, Stored, Temporary, UnrecognisedError, why_unreadable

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
    """A file that can be read any number of times. "-" is standard input.

    A Parquet file reads as a table, and an archive, a workbook or an SQLite file as its one part.
    Where it has several, `parts` gives them all, and a path such as films.zip/cast.csv names one.

    With `lenient`, a named encoding need not fit every byte. See `encodings.UNDECODABLE`.
    """

    def __init__(
        self,
        path: str | os.PathLike[str] | Stored,
        encoding: str | None = None,
        lenient: bool = False,
    ) -> None:
        try:
            if encoding is not None:
                "".encode(encoding)
        except (LookupError, ValueError):
            raise InputError(f"no such text encoding: {encoding}") from None
        self._whole = path if isinstance(path, Stored) else _find(os.fspath(path))
        self.name = self._whole.name
        self.path = os.fspath(self._whole.path)
        self.size = self._whole.size
        self.encoding, self._lenient = encoding, lenient
        self._assumed_windows_1252 = False
        self.advance: Advance = ignore  # This is told of the stored bytes that each block took.

    @classmethod
    def of_rows(
        cls, name: str, headings: Sequence[str], rows: Iterable[Iterable[object]]
    ) -> "TextFile":
        """Make a table of values from anywhere, such as a data frame."""
        lines = Temporary(map(as_line, chain([headings], rows)))
        return cls(Stored(name, lines, rows_of="rows", types=("other",) * len(headings)))

    def parts(self) -> list["TextFile"]:
        """Return the files, sheets or tables that this holds; or for any other file, itself."""
        if [part.name for part in self._parts] == [self.name]:
            return [self]
        return [TextFile(part, self.encoding, self._lenient) for part in self._parts]

    def only(self, columns: Sequence[int]) -> "TextFile | None":
        """Return just these columns, if the file can give them without reading the others."""
        text = self._text
        if text.rows_of != "Parquet" or not text.lines:
            return None
        return TextFile(replace(text, lines=partial(text.lines, columns)))

    def error(self, line: int | None, cause: str, *advice: Advice) -> InputError:
        unit = "row" if line and self.is_rows else "line"
        if line and self.rows_of == "JSON":
            unit, line = "record", max(line - 1, 1)  # The first row has the keys.
        return InputError(cause, file=self.name, line=line, unit=unit, advice=advice)

    def read_as(self, how: str) -> str:
        """Return the line that says how the file was read. `how` is its plan, in words."""
        note = self.rows_of or ("Windows-1252" if self._assumed_windows_1252 else self.encoding)
        return f"Read {self._text.name}{f' ({note})' if note else ''} as {how}"

    @property
    def guesses(self) -> list[Guess]:
        """What a user should be warned of, about how the file was decoded."""
        text = f"{self.name} is not UTF-8, so it was read as Windows-1252"
        advice = use("if it is in another encoding", input_encoding="NAME")
        return [Guess(text, advice)] if self._assumed_windows_1252 else []

    @property
    def rows_of(self) -> str:
        return self._text.rows_of

    @property
    def is_rows(self) -> bool:
        """Was this a table, and not text? Then its lines are those of `rows.as_line`."""
        return bool(self._text.rows_of)

    @property
    def types(self) -> tuple[str, ...]:
        return self._text.types

    @property
    def progress_total(self) -> int | None:
        """What the calls of `advance` add up to, unless the lines are made as they are read."""
        return None if self._text.lines else self.size

    @cached_property
    def separator(self) -> str | None:
        """The separator, if the file settles it. A `sep=;` line does, and then reads as blank."""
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
            return any(byte in block for block in self._text.blocks())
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

    @cached_property
    def _parts(self) -> list[Stored]:
        return parts_of(self._whole)

    @cached_property
    def _text(self) -> Stored:
        parts = self._parts
        if len(parts) == 1 and parts[0].member:
            parts = parts_of(parts[0])
        if not parts:
            raise UnrecognisedError("the file is empty", file=self.name)
        if len(parts) > 1:
            raise InputError(f"this has several parts; name one: {listed(parts)}", file=self.name)
        return parts[0]

    def _decoded(self) -> Iterator[bytes]:
        text, advance = self._text, self.advance
        size = (self.size if text.lines else text.size) or 1
        blocks: Iterator[bytes] = text.blocks(lambda done: advance(done * self.size // size))
        if text.rows_of:
            return blocks if text.lines else transcode(blocks, "utf-8")
        start = next(blocks, b"")
        if what := _UNSUPPORTED.get(storage_of(start) or ""):
            raise UnrecognisedError(f"this is {what}", file=self.name)
        encoding = marked_encoding(start) or self.encoding
        if not encoding and b"\0" in start[:4096] and _BINARY.search(start[:4096]):
            raise UnrecognisedError("this is not a text file", file=self.name)
        blocks = chain([start.removeprefix(codecs.BOM_UTF8)], blocks)
        if encoding:
            return transcode(blocks, encoding, mark=self._lenient and bool(self.encoding))
        assume = partial(setattr, self, "_assumed_windows_1252", True)
        if_mixed = use("to leave out the credits that are not UTF-8", input_encoding="utf-8")
        return utf8_or_windows(blocks, assume, *[if_mixed] if self._lenient else [])


def _sep_line(block: bytes) -> re.Match[bytes] | None:
    return re.match(f"{SEP_LINE}(?=\n)".encode(), block)


def _find(path: str) -> Stored:
    name = "standard input" if path == "-" else path
    try:
        if path != "-" and (found := Stored(name, path) if os.path.isfile(path) else part_at(path)):
            return found
        with open(sys.stdin.fileno() if path == "-" else path, "rb", closefd=path != "-") as pipe:
            return Stored(name, Temporary(iter(partial(pipe.read, BLOCK), b"")))
    except OSError as error:
        raise InputError(error.strerror, file=name) from None
