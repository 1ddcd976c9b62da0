"""Reading a file on this machine by its Layout."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice, starmap

import numpy as np

from ..._arrays import Array
from ..._errors import InputError
from ..._ids import MAX_ID
from ..._tables.cells import ANY, SPACES, join_quoted
from ..._tables.rows import CELLS
from ..._tables.sample import NO_DATA
from ..._tables.text import TextFile
from ..._tables.vocabulary import Ends
from .._relabel import PLAIN_INTEGER, Edges, loops
from . import bipartite
from .declared import Declared
from .layout import Layout, MissingEnd
from .plan import IF_A_HEADER, EdgeStream

_DIGITS = b"0123456789"
_IN_WORDS = bytes(code for code in range(256) if code > 127 or re.match(r"[\w.@-]", chr(code)))
_SEPARATOR_BYTES = {ANY: b" \t,;|", SPACES: b" \t", CELLS: b"\t"}
_ROWS_PER_BATCH = 1 << 15
_PLAIN = re.compile(PLAIN_INTEGER)


def read(file: TextFile, layout: Layout) -> EdgeStream:
    if layout.ends and (two_columns := file.only(layout.ends)):
        file, layout = two_columns, replace(layout, ends=(0, 1))
    lines = _Lines(file, layout)
    edges = lines.counted(layout.declared) if layout.declared else lines.edges()
    text = layout.ids == "text"
    if layout.second_kind:
        first_pass = _Lines(file, layout).edges()
        edges = bipartite.separate(first_pass, edges, layout.second_kind, text, lines.remarks)
    return EdgeStream(edges, lines.remarks, text)


def count(file: TextFile) -> int:
    """Count the lines that are neither blank nor comments."""
    no_data = re.compile(f"\n(?:{NO_DATA.pattern})(?=\n)".encode())
    blocks = (b"\n" + block for _, block in file.line_blocks())
    return sum(block.count(b"\n") - 1 - len(no_data.findall(block)) for block in blocks)


class _Lines:
    def __init__(self, file: TextFile, layout: Layout) -> None:
        self._file, self._layout = file, layout
        self._rows = self._comments = self._left_out = 0
        self.remarks = list(layout.remarks)

    def edges(self) -> Iterator[Edges]:
        layout = self._layout
        blocks = self._file.line_blocks(len(layout.preamble) + 1)
        for first, block in blocks:
            if (edges := self._plain(block)) is not None:
                self._rows += len(edges)
                yield edges
            elif b'"' in block and layout.separator != CELLS:
                # A quoted cell may run on into the next block.
                lines = chain.from_iterable(starmap(_numbered, chain([(first, block)], blocks)))
                rows = join_quoted(lines, layout.separator)
                while batch := list(islice(rows, _ROWS_PER_BATCH)):
                    yield self._parsed(batch)
            else:
                yield self._parsed(_numbered(first, block))
        if not self._rows and not layout.declared:
            raise self._file.error(None, "no edges in this file")
        self.remarks += layout.closing_remarks(self._rows, self._comments, self._left_out)

    def counted(self, declared: Declared) -> Iterator[Array]:
        """Yield the edges and then the declared nodes, if the file has what it declares."""
        shift, has_zero = 0, False
        if declared.bipartite:
            firsts = (np.asarray(block)[:, 0] for block in _Lines(self._file, self._layout).edges())
            shift = declared.nodes or max((int(ids.max(initial=0)) for ids in firsts), default=0)
            self.remarks.append(bipartite.shifted(shift))
        for block in map(np.asarray, self.edges()):
            has_zero = has_zero or not block.all()
            yield block + np.array([0, shift]) if shift else block
        declared.check(self._file.name, self._rows)
        yield loops(declared.all_nodes(self._rows, has_zero, self.remarks))

    def _parsed(self, rows: Iterable[tuple[int, str]]) -> Edges:
        layout = self._layout
        flat: list[str] = []
        for number, row in rows:
            if layout.is_comment(row):
                self._comments += 1
                continue
            try:
                ids = layout.parse(row)
            except MissingEnd:
                self._left_out += 1
                continue
            except InputError as error:
                is_first = not self._rows and all(map(NO_DATA.fullmatch, layout.preamble))
                advice = [*error.advice, *[IF_A_HEADER] * (is_first and not layout.declared)]
                raise self._file.error(number, error.cause, *advice) from None
            if ids:
                self._rows += 1
                flat += ids if len(ids) == 2 else _star(ids)
        if layout.ids == "integer" or (layout.ids == "number" and all(map(_PLAIN.fullmatch, flat))):
            return np.fromiter(map(int, flat), np.int64).reshape(-1, 2)
        return list(zip(flat[::2], flat[1::2], strict=True))

    def _plain(self, block: bytes) -> Edges | None:
        """Parse the block in one go, if it is a full table of plain cells that need no comment."""
        layout = self._layout
        in_words = _IN_WORDS + b" " * (layout.separator not in (ANY, SPACES))
        skeleton = block.translate(None, in_words if layout.ids == "text" else _DIGITS)
        separator, width = skeleton[:1], skeleton.find(b"\n") + 1
        allowed = _SEPARATOR_BYTES.get(layout.separator) or layout.separator.encode()
        if not layout.ends or layout.tags or separator not in allowed:
            return None
        is_rectangle = skeleton == (separator * (width - 1) + b"\n") * (len(skeleton) // width)
        if not (is_rectangle and max(layout.ends) < width <= (layout.max_cells or width)):
            return None
        if layout.ids == "text":
            return self._plain_words(block, separator, width, layout.ends)
        spaced = block if separator.isspace() else block.replace(separator, b" ")
        return self._plain_integers(spaced, len(skeleton), width, layout.ends)

    def _plain_words(self, block: bytes, separator: bytes, width: int, ends: Ends) -> Edges | None:
        layout, words = self._layout, block.replace(separator, b"\n").decode().split("\n")[:-1]
        first, second = ([word.strip(" ") for word in words[end::width]] for end in ends)
        # A run of spaces would be one separator, and dashes may be a rule below a header.
        if "" in words or b"---" in block or (layout.header and layout.header.encode() in block):
            return None
        has_gaps = not layout.missing.isdisjoint(first + second)
        return None if has_gaps else list(zip(first, second, strict=True))

    def _plain_integers(self, cells: bytes, count: int, width: int, ends: Ends) -> Array | None:
        if self._layout.ids != "integer" and _has_leading_zero(cells):
            return None
        numbers = np.fromstring(cells, np.int64, sep=" ")
        if len(numbers) != count or numbers.max() == MAX_ID:  # An overflow gives that.
            return None
        edges = numbers.reshape(-1, width)
        edges = edges if (width, ends) == (2, (0, 1)) else edges[:, ends]
        declared = self._layout.declared
        if declared and (edges.min() < declared.least or (edges > declared.greatest).any()):
            return None
        return edges


def _numbered(first: int, block: bytes) -> Iterator[tuple[int, str]]:
    return enumerate(block.decode().split("\n")[:-1], first)


def _star(ids: list[str]) -> list[str]:
    """Return the edges from the first id to each of the others, end to end."""
    others = ids[1:] or ids
    flat = [ids[0]] * (2 * len(others))
    flat[1::2] = others
    return flat


def _has_leading_zero(block: bytes) -> bool:
    """The block has only digits and white space."""
    codes = np.frombuffer(block, np.uint8)
    zero, digit = codes == ord("0"), codes >= ord("0")
    return bool((zero[0] and digit[1]) or (~digit[:-2] & zero[1:-1] & digit[2:]).any())
