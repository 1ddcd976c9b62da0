"""Reading a table on this machine by its Layout.

`Layout.ids_in` says what a row means. Most blocks of rows are plain, and are taken in one go.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

import numpy as np

from ..._arrays import Array
from ..._errors import Guess, InputError
from ..._ids import MAX_ID
from ..._tables.cells import Row, is_number
from ..._tables.delimited import SPACES, Delimited
from ..._tables.ends import Ends
from ..._tables.table import Table
from ..._tables.text import Text
from ..._terminal.messages import plural
from .._relabel import Edges, loops
from . import bipartite
from .layout import Declared, Layout, MissingEnd
from .plan import UNNAMED, EdgeStream, Sides
from .sample import is_edge, tidy

_DIGITS = b"0123456789"


def read(table: Table, layout: Layout) -> EdgeStream:
    stream = EdgeStream([], list(layout.remarks), text=layout.ids == "text")
    stream.direction = layout.direction()
    stream.edges = _Reader(table, layout).checked(stream)
    if layout.kinds:
        first_pass = _Reader(table, layout).blocks()
        stream.edges = bipartite.separate(table, layout, first_pass, stream.edges, stream)
    return stream


def read_events(text: Text, layout: Layout, symmetric: bool) -> EdgeStream:
    """In a dynamic network, +1 or -1 adds or removes an edge at a time. The last event counts."""
    stream = read(table := Delimited(text, SPACES), layout)
    ends = np.concatenate(list(stream.edges)).tolist()  # Any declared nodes follow the events.
    events = ((line, row) for line, row in table.rows() if layout.ids_in(row))
    last: dict[tuple[int, ...], tuple[float, bool]] = {}
    for (line, row), pair in zip(events, ends, strict=False):
        change, time, *_ = *row[2:], "1", "0"
        if not (is_number(change) and is_number(time)) or "," in change + time:
            raise text.error(line, "expected +1 or -1 and a time, after the two ids")
        edge = tuple(sorted(pair) if symmetric else pair)
        if edge not in last or float(time) >= last[edge][0]:
            last[edge] = float(time), float(change) > 0
    kept = [edge for edge, (_, added) in last.items() if added]
    stream.remarks.append(Guess(f"left out {plural(len(last) - len(kept), 'removed edge')}"))
    kept += [(node, node) for node in np.unique(ends)]
    return replace(stream, edges=[np.array(kept, np.int64).reshape(-1, 2)])


class _Reader:
    def __init__(self, table: Table, layout: Layout) -> None:
        self._table, self._layout = table, layout
        self._rows = self._left_out = 0
        has_plain_rows = not layout.tags and not layout.valued and layout.type_column is None
        self._ends = layout.ends if has_plain_rows else None

    def checked(self, stream: EdgeStream) -> Iterator[Edges]:
        """Yield the edges, and then account for the rows."""
        layout = self._layout
        yield from self._numbered(layout.numbering, stream) if layout.numbering else self.blocks()
        if layout.declared:
            layout.declared.check_edges(self._table.name, self._rows + self._left_out)
        if not self._rows and not layout.numbering:
            raise self._table.error(None, "no edges in this file")
        stream.remarks += layout.closing_remarks(self._left_out)

    def _numbered(self, counts: Declared, stream: EdgeStream) -> Iterator[Edges]:
        shift, has_zero = 0, False
        if counts.bipartite:
            firsts = (
                np.max(x, 0)[0] for x in _Reader(self._table, self._layout).blocks() if len(x)
            )
            shift = counts.nodes or int(max(firsts, default=0))
            stream.sides = Sides(UNNAMED, (range(shift + 1), range(counts.greatest[1] + 1)), shift)
            stream.remarks.append(bipartite.shifted(shift))
        for edges in map(np.asarray, self.blocks()):
            has_zero = has_zero or not edges.all()
            yield edges + np.array([0, shift]) if shift else edges
        yield loops(counts.all_nodes(self._table.name, self._rows, has_zero, stream.remarks))

    def blocks(self) -> Iterator[Edges]:
        table, layout = self._table, self._layout
        if isinstance(table, Delimited):
            blocks = table.blocks(layout.above)
            for first, block in blocks:
                if (edges := self._plain_text(block)) is not None:
                    yield self._counted(edges)
                    continue
                rest = blocks if b'"' in block else ()  # A quoted cell may run on into the next.
                yield from (self._of_rows(*x) for x in table.split(chain([(first, block)], rest)))
        elif self._ends and layout.ids != "text" and (arrays := table.integer_pairs(self._ends)):
            yield from map(self._counted, arrays)
        else:
            yield from (self._of_rows(*x) for x in table.row_blocks(layout.above, self._ends or ()))

    def _counted(self, edges: Edges) -> Edges:
        self._rows += len(edges)
        return edges

    def _of_rows(self, first: int, rows: list[Row]) -> Edges:
        if self._ends and len(widths := set(map(len, rows))) == 1:
            edges = self._plain_cells(list(chain.from_iterable(rows)), widths.pop(), self._ends)
            if edges is not None:
                return self._counted(edges)
        layout, ids = self._layout, list[str]()
        for line, row in self._table.numbered(first, rows):
            try:
                found = layout.ids_in(row)
            except MissingEnd:
                self._left_out += 1
                continue
            except InputError as error:
                raise self._table.error(line, error.cause, *error.advice) from None
            self._rows += bool(found)
            if not layout.valued or any(map(is_edge, row[2:] or ["1"])):
                for other in found[1:] or found:  # A node with no neighbours gets a self-loop.
                    ids += found[0], other
            if layout.goes_both_ways(row):
                ids += reversed(found)
        if layout.ids == "integer":
            return np.fromiter(map(int, ids), np.int64).reshape(-1, 2)
        edges = None if layout.ids == "text" else self._integers("\n".join(ids).encode(), len(ids))
        return list(zip(ids[::2], ids[1::2], strict=True)) if edges is None else edges

    def _plain_text(self, block: bytes) -> Edges | None:
        """Split lines that all have as many cells, and no quotes."""
        separator, ends = self._layout.separator or "", self._ends
        mark = b"\t" if separator == SPACES and b"\t" in block else separator.encode()
        if (
            not ends
            or len(mark) > 1
            or b'"' in block
            or (separator == SPACES and mark != b" " and b" " in block)
        ):
            return None
        skeleton = block.translate(None, bytes(set(range(256)) - {*mark, *b"\n"}))
        width = skeleton.find(b"\n") + 1
        if skeleton != (mark * (width - 1) + b"\n") * (len(skeleton) // width) or not self._fits(
            width, ends
        ):
            return None
        text = block.replace(mark, b"\n")
        edges = (
            None if self._layout.ids == "text" else self._integers(text, len(skeleton), width, ends)
        )
        if edges is not None:
            return edges
        cells = text.decode().split("\n")[:-1]
        return (
            None if separator == SPACES and "" in cells else self._plain_cells(cells, width, ends)
        )

    def _fits(self, width: int, ends: Ends) -> bool:
        return max(ends) < width <= (self._layout.width or width)

    def _plain_cells(self, cells: list[str], width: int, ends: Ends) -> Edges | None:
        """Take rows of which none is a comment or a header, and whose ids are tidy."""
        layout = self._layout
        if not self._fits(width, ends) or re.search(
            f"\n *(?:{layout.comment})", "\n".join(["", *cells[::width], ""])
        ):
            return None
        first, second = (list(map(str.strip, cells[end::width])) for end in ends)
        if layout.ids != "text":
            text = "\n".join(chain.from_iterable(zip(first, second, strict=True)))
            return self._integers(text.encode(), 2 * len(first))
        text = "\n".join(["", *first, *second, ""])
        has_header = (
            layout.header and f"\n{layout.header[min(ends[0], len(layout.header) - 1)]}\n" in text
        )
        if has_header or "\n'" in text or tidy(text) != text:
            return None
        is_whole = layout.gaps.isdisjoint(first) and layout.gaps.isdisjoint(second)
        return list(zip(first, second, strict=True)) if is_whole else None

    def _integers(
        self, text: bytes, count: int, width: int = 2, ends: Ends = (0, 1)
    ) -> Array | None:
        """Read so many numbers, one a line, unless one has a zero in front, or is no node."""
        between = text.translate(None, _DIGITS)
        if between.strip(b"\n") or not count - 1 <= len(between) <= min(count, len(text) - 1):
            return None
        codes = np.frombuffer(b" " + text + b" ", np.uint8)
        zero, digit = codes == ord("0"), codes >= ord("0")
        if (~digit[:-2] & zero[1:-1] & digit[2:]).any():
            return None
        numbers = np.fromstring(text, np.int64, sep=" ")
        if len(numbers) != count or numbers.max() == MAX_ID:  # An overflow gives that.
            return None
        edges = numbers.reshape(-1, width)
        edges = edges if (width, ends) == (2, (0, 1)) else edges[:, ends]
        counts = self._layout.numbering
        if counts and (edges.min() < counts.least or (edges > counts.greatest).any()):
            return None
        return edges
