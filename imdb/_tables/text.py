"""Decoding. However text is encoded and its lines end, readers get UTF-8 and LF."""

import codecs
import json
import re
from collections.abc import Generator, Iterator
from contextlib import closing
from functools import cached_property
from itertools import chain

import numpy as np

from .._errors import InputError, use
from .._terminal.progress import Advance, ignore
from .cells import shown
from .part import Part
from .stored import BLOCK, Stored

MAX_LINE = 1 << 24  # This is the most bytes in a line, or in one record of a JSON file.
HEAD_LINES = 1000  # So many lines decide how a file is read, unless they are long.
UNDECODABLE = "\N{REPLACEMENT CHARACTER}"

Block = tuple[int, bytes]  # Some text, with the number of the line that it starts on.

_FEWEST_HEAD_LINES, _MOST_HEAD_BYTES = 50, 1 << 22
_NAME_IT = use(
    "if Excel saved it in Western Europe or the Americas, or else name its encoding, such as "
    "cp1250, cp1251, gbk, shift_jis or mac_roman",
    input_encoding="cp1252",
)


class EncodingError(InputError):
    """Some bytes are not text in the encoding that they are read in."""


class Text(Part):
    """Text is Unicode, unless the user names an `encoding`. A byte-order mark overrules that.

    With `lenient`, bytes that are not in a named encoding become UNDECODABLE, and are no error.
    """

    unit = "line"

    def __init__(self, stored: Stored, encoding: str | None = None, lenient: bool = False) -> None:
        self.stored, self.name, self.size = stored, stored.name, stored.size
        self.note = encoding
        self._errors = "replace" if encoding and lenient else "strict"

    @cached_property
    def head(self) -> list[str]:
        """The first lines."""
        start, self._head_is_whole = b"", False
        with closing(self.pieces()) as pieces:
            for _, piece in pieces:
                start += piece
                enough = len(start) > BLOCK and start.count(b"\n") > _FEWEST_HEAD_LINES
                if enough or len(start) > _MOST_HEAD_BYTES:
                    start = start[: start.rfind(b"\n") + 1] or start
                    break
            else:
                self._head_is_whole = start.rstrip().count(b"\n") < HEAD_LINES
        lines = start.removesuffix(b"\n").split(b"\n", HEAD_LINES)[:HEAD_LINES]
        return [line.decode(errors="replace") for line in lines]

    @property
    def whole(self) -> bool:
        """Is `head` all that there is?"""
        return bool(self.head) and self._head_is_whole

    @cached_property
    def start(self) -> str:
        """Enough of the text to see a banner in."""
        return "\n".join(line[:1000] for line in self.head)

    def holds(self, text: bytes) -> bool:
        return any(text in block for _, block in self.blocks())

    def lines(self, above: int = 0) -> Iterator[tuple[int, str]]:
        """Yield the numbered lines that come after so many, without their ends."""
        for first, block in self.blocks(above, self.advance):
            yield from enumerate(block.decode().split("\n")[:-1], first)

    def blocks(self, above: int = 0, advance: Advance = ignore) -> Iterator[Block]:
        """Like `lines`, but many at a time, each ending in LF."""
        for first, block in self._whole_lines(advance):
            if first <= above:
                skipped = above + 1 - first
                first, block = above + 1, b"".join(block.split(b"\n", skipped)[skipped:])
            if block:
                yield first, block

    def pieces(self, advance: Advance = ignore) -> Generator[Block, None, None]:
        """Yield all the text, cut anywhere."""
        line, held = 1, b""
        try:
            for piece in chain(self._as_utf8(advance), [b""]):
                # A CR at the end may be half of a CRLF.
                piece, held = held + piece, b"\r" if piece.endswith(b"\r") else b""
                piece = _with_lf(piece.removesuffix(held))
                if (nul := piece.find(b"\0")) >= 0:
                    cause = "a NUL byte, which no name may hold"
                    raise self.error(line + piece.count(b"\n", 0, nul), cause)
                if piece:
                    yield line, piece
                    line += count_lines(piece)
        except UnicodeError as error:
            raise self._undecodable(line + len(held), error) from None

    def _whole_lines(self, advance: Advance) -> Iterator[Block]:
        line, piece, rest = 1, b"", b""
        for line, piece in self.pieces(advance):
            end = piece.rfind(b"\n") + 1
            if len(rest) + (piece.find(b"\n") if end else len(piece)) > MAX_LINE:
                raise self.error(line, f"a line of over {MAX_LINE >> 20} MiB")
            if end:
                yield line, rest + memoryview(piece)[:end]
                rest = b""
            rest += piece[end:]
        if rest := rest.rstrip(b"\x1a"):  # That is DOS's end-of-file mark.
            yield line + piece.count(b"\n"), rest + b"\n"

    @cached_property
    def _encoding(self) -> str:
        marked = json.detect_encoding(self.stored.start())  # It tells UTF-8, 16 and 32 apart.
        return self.note if self.note and marked == "utf-8" else marked

    def _as_utf8(self, advance: Advance) -> Iterator[bytes]:
        decoder = codecs.getincrementaldecoder(self._encoding)(self._errors)
        as_it_is = (self._encoding, self._errors) == ("utf-8", "strict")
        for block in self.stored.blocks(advance):
            text = decoder.decode(block)
            if piece := block if as_it_is else text.encode():
                yield piece
        if text := decoder.decode(b"", final=True):
            yield text.encode()

    def _undecodable(self, line: int, error: UnicodeError) -> EncodingError:
        cause = f"this is not {self._encoding.removesuffix('-sig').upper()} text"
        if isinstance(error, UnicodeDecodeError):
            before = error.object[: error.start].decode(self._encoding, "ignore")
            after = error.object[error.start :].decode(self._encoding, "replace")
            *lines, start = re.split("\r\n?|\n", before)
            line += len(lines)
            cause += f": {shown(start[-40:] + after.splitlines()[0])}"
        return EncodingError(cause, file=self.name, line=line, advice=[_NAME_IT])


def count_lines(text: bytes) -> int:
    """This is several times as fast as `bytes.count`, and releases the GIL."""
    return int(np.count_nonzero(np.frombuffer(text, np.uint8) == ord("\n")))


def _with_lf(text: bytes) -> bytes:
    return text.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in text else text
