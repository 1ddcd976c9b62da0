"""The plan for a format whose lines can be read one by one, and what it makes of a line."""

import re
from dataclasses import dataclass, replace
from functools import cached_property

from ..._errors import Guess, InputError, use
from ..._ids import INTEGER_ID
from ..._tables import cells as grammar
from ..._tables.cells import COMMENT, SPACES, column, shown, split, trimmed, unguard
from ..._tables.rows import CELLS
from ..._terminal.messages import plural
from .declared import Declared

AS_EDGES = use("if the first two are an edge", format="edges")
AS_ADJACENCY = use("if a line is a node and its neighbours", format="adjacency")
_AS_TEXT = use("if ids can be text", ids="text")

_BLANK, _WHOLE, _INTEGER = map(re.compile, (grammar.BLANK, grammar.WHOLE, INTEGER_ID))


class MissingEnd(Exception):
    """A row has no id at one of its ends, so it is left out and counted."""


@dataclass(frozen=True)
class Layout:
    """How to read each line of a file.

    Attributes:
        ids: "text", "integer", or "number", which is integers if that loses nothing.
        preamble: The file's first lines, which hold no edges.
        ends: The columns of an edge, or None if a line is a node and its neighbours.
        header: A line to pass over wherever it is repeated, as in files that were joined.
        width: A line of this many cells is a row, even if it starts like a comment.
        missing: A row with one of these at an end is left out.
        guarded: A cell may start with the apostrophe that our exports put before a formula.
        tags: One of these starts each line.
        second_kind: In a bipartite graph, what the second end is called.
        expected_edges: A comment's count, which is too often stale to refuse a file for.
    """

    what: str
    separator: str
    ids: str
    preamble: tuple[str, ...] = ()
    ends: tuple[int, int] | None = (0, 1)
    max_cells: int | None = None
    header: str | None = None
    width: int | None = None
    missing: frozenset[str] = frozenset()
    guarded: bool = False
    comment: str = COMMENT
    tags: tuple[str, ...] = ()
    declared: Declared | None = None
    second_kind: str | None = None
    expected_edges: int | None = None
    remarks: tuple[str, ...] = ()

    def with_remarks(self, *remarks: str) -> "Layout":
        return replace(self, remarks=(*self.remarks, *remarks))

    @cached_property
    def _comment(self) -> re.Pattern[str]:
        return re.compile(self.comment, re.DOTALL)

    @property
    def sure_comment(self) -> str:
        """Matches the start of a comment that no number of cells makes a row."""
        if self.separator == SPACES or (self.ids != "text" and self.ends and 0 in self.ends):
            return r"[ \t]*(?:[#%]+|//)[ \t]"
        return r"[ \t]*// "

    def is_comment(self, line: str) -> bool:
        if not self._comment.fullmatch(line):
            return False
        if not self.width or not self.ends or re.match(self.sure_comment, line):
            return True
        cells = split(line, self.separator)
        fits = len(trimmed(cells)) <= self.width <= len(cells)
        return not (fits and all(column([cells], end) for end in self.ends))

    def parse(self, line: str) -> list[str]:
        """Return the ids on a line that is no comment. The caller adds the place to any error."""
        if line == self.header or _BLANK.fullmatch(line):
            return []
        cells = ids = trimmed(split(line, self.separator))
        if self.ends:
            first, second = self.ends
            ids = [cells[first], cells[second]] if len(cells) > max(first, second) else ["", ""]
        if '"' in line and self.separator != CELLS:
            self._check_quotes(line, ids)
        if not ids or "" in ids or not self.missing.isdisjoint(ids):
            raise self._incomplete(line)
        if self.tags and cells[0] not in self.tags:
            raise InputError(f"expected two ids, not {shown(line)}")
        if self.max_cells and len(cells) > self.max_cells:
            raise self._too_long(line, len(cells))
        if self.ids != "text":
            return self._numbers(line, ids)
        return list(map(unguard, ids)) if self.guarded and "'" in line else ids

    def closing_remarks(self, edges: int, comments: int, left_out: int) -> list[str]:
        remarks: list[str] = []
        if comments and self.comment == COMMENT:
            remark = f"passed over {plural(comments, 'comment')} among the data"
            remarks.append(Guess(remark) if self.ids == "text" else remark)
        if left_out:
            remarks.append(Guess(f"left out {plural(left_out, 'row')} with no id at one end"))
        if self.expected_edges and edges not in (self.expected_edges, 2 * self.expected_edges):
            remarks.append(f"a comment says {self.expected_edges:,} edges, but there are {edges:,}")
        return remarks

    def _check_quotes(self, line: str, ids: list[str]) -> None:
        # A closed quote is gone from its cell, unless it was doubled there.
        unclosed = any(
            id[:1] == '"' and id.count('"') % 2 and f'""{id[1:2]}' not in line for id in ids
        )
        if unclosed or (self.separator != "\t" and grammar.ends_in_quotes(line, self.separator)):
            raise InputError(f"a quote is opened and never closed, in {shown(line)}")

    def _numbers(self, line: str, ids: list[str]) -> list[str]:
        advice = [] if self.declared else [_AS_TEXT]
        if not all(map(_WHOLE.fullmatch, ids)):
            raise InputError(f"expected whole numbers, not {shown(line)}", advice=advice)
        if "." in line:
            ids = [id.partition(".")[0] for id in ids]
        if self.ids == "integer" and not all(map(_INTEGER.fullmatch, ids)):
            raise InputError(f"an id does not fit in 64 bits, in {shown(line)}", advice=advice)
        if declared := self.declared:
            for id, greatest in zip(ids, declared.greatest, strict=True):
                if not declared.least <= int(id) <= greatest:
                    nodes = f"from {declared.least} to {greatest}"
                    raise InputError(f"no node {id}: by line {declared.line}, they run {nodes}")
        return ids

    def _incomplete(self, line: str) -> Exception:
        """A row with a gap is left out. But with no header, one id alone may mean anything."""
        if self.missing and (self.header or re.search("[\t,;|]", line)):
            return MissingEnd()
        wanted = "two ids" if self.ends else "a node and its neighbours"
        advice = [AS_ADJACENCY] if self.max_cells == 2 else []
        return InputError(f"expected {wanted}, not {shown(line)}", advice=advice)

    def _too_long(self, line: str, cells: int) -> InputError:
        if not self.header:
            cause = f"expected two ids, not {shown(line)}"
            return InputError(cause, advice=[AS_EDGES, AS_ADJACENCY])
        advice = use("to ignore the extra ones, unless a cell lacks its quotes", format="edges")
        return InputError(f"{cells} cells in a table of {self.max_cells} columns", advice=[advice])
