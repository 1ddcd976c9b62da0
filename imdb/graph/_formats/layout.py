"""The plan for a format whose rows can be read one by one, and what it makes of a row."""

import re
from dataclasses import dataclass, replace
from functools import cached_property

from ..._engine.direction import Direction
from ..._errors import Advice, Guess, InputError, use
from ..._ids import INTEGER_ID, MAX_ID
from ..._tables.cells import Row, cell_at, shown, trimmed, unguard
from ..._tables.ends import Ends
from ..._terminal.messages import plural
from .plan import AS_ADJACENCY, AS_BIPARTITE, AS_EDGES, IF_A_HEADER, IF_AN_EDGE
from .sample import COMMENT, SURE_COMMENT, integers, tidy, without_remarks

WHOLE = r"-?[0-9]+(?:\.00?)?"  # 7.0 is 7, but 7.000 could be 7,000.
TWO_WAY_TYPES = ("undirected", "mutual")

_AS_TEXT = use("if ids can be any text", ids="text")
_FROM_SAVETXT = re.compile(r"[0-9]\.[0-9]{18}e\+(?:0[0-9]|1[0-4])")
# A count costs nothing to write, so the nodes that it alone can make are limited.
_FREE_NODES, _NODES_FOR_EACH_EDGE = 1 << 18, 8


def are_edge_types(types: set[str]) -> bool:
    """Are these, in lower case, the values of Gephi's column `Type`?"""
    return any(types) and types <= {"", "directed", *TWO_WAY_TYPES}


class MissingEnd(Exception):
    """A row has no id at one of its ends, so it is left out and counted."""


@dataclass(frozen=True)
class Declared:
    """The counts on one line of a file. In a bipartite graph, `others` counts the second side.

    `least` is 0 where the file may count from 0 or from 1. `form` is "exact"; or "loose" if an
    edge may be counted once and listed twice, or the reverse; or "bare" for such counts that look
    like an edge; or "comment" for a count that may be out of date, and so too low. `is_overruled`
    says that the user has named a format, and so wants the edges whatever the counts say.
    """

    line: int
    form: str
    edges: int | None = None
    nodes: int | None = None
    others: int | None = None
    bipartite: bool = False
    least: int = 0
    is_overruled: bool = False

    @property
    def greatest(self) -> tuple[int, int]:
        """The greatest id that each end may have."""
        first, second = self.nodes, self.others if self.bipartite else self.nodes
        return MAX_ID // 2 if first is None else first, MAX_ID // 2 if second is None else second

    def check_edges(self, name: str, found: int) -> None:
        due = found if self.edges is None else self.edges
        both_ways = self.form in ("loose", "bare") and (found == 2 * due or due == 2 * found)
        if due == found or both_ways or (self.form == "comment" and due < found):
            return
        advice = [use("if it is not cut off or damaged", format="edges")]
        advice = [IF_A_HEADER, IF_AN_EDGE] if self.form == "bare" else advice
        cause = f"{plural(due, 'edge')} declared, but the file has {found:,}"
        raise InputError(cause, file=name, line=self.line, advice=advice)

    def all_nodes(self, name: str, edges: int, has_zero: bool, remarks: list[str]) -> range:
        """Return the nodes that exist even if no edge touches them."""
        count = (self.nodes or 0) + (self.others or 0)
        if count > _FREE_NODES + _NODES_FOR_EACH_EDGE * edges:
            if not self.is_overruled:
                cause = f"{count:,} nodes declared, which is too many for {plural(edges, 'edge')}"
                advice = [use("to leave out those with no edge", format="edges")]
                raise InputError(cause, file=name, line=self.line, advice=advice)
            remarks.append(Guess(f"of {count:,} nodes declared, those with no edge were left out"))
            return range(0)
        return range(count) if has_zero else range(1, count + 1)


@dataclass(frozen=True)
class Layout:
    """How to read each row.

    Attributes:
        separator: What splits a line, or None if the table is not text.
        above: How many lines come before the edges.
        ends: The columns of an edge, or None if a row is a node and its neighbours.
        ids: "text", "integer", or "number", which is integers if that loses nothing.
        width: The most cells that a row may have, if more could shift its ends.
        header: None if there is none. If it has cells, a row that repeats them is passed over.
        comment: Matches the first cell of a comment.
        gaps: A row with one of these at an end is left out.
        tags: One of these starts each row.
        valued: The cells after the ends are a matrix's entry, which may say that there is no edge.
        kinds: What the two ends are called, if they are or may be different kinds of thing.
        kinds_in_doubt: They may be. That matters only if some id is at both.
        directed: What the file says of its edges, if anything.
        one_way_headings: The ends' headings, if they suggest that an edge has a direction.
        type_column: Gephi's, which says of each edge whether it is directed.
    """

    what: str
    separator: str | None
    above: int
    ends: Ends | None = (0, 1)
    ids: str = "integer"
    width: int | None = None
    header: tuple[str, ...] | None = None
    comment: str = COMMENT
    gaps: frozenset[str] = frozenset()
    tags: tuple[str, ...] = ()
    valued: bool = False
    declared: Declared | None = None
    kinds: tuple[str, str] | None = None
    kinds_in_doubt: bool = False
    directed: bool | None = None
    one_way_headings: str | None = None
    type_column: int | None = None
    remarks: tuple[str, ...] = ()

    @property
    def has_two_kinds(self) -> bool:
        return bool(self.kinds or (self.declared and self.declared.bipartite))

    @cached_property
    def numbering(self) -> Declared | None:
        """The counts, if they also say how the nodes are numbered."""
        return self.declared if self.declared and self.declared.form != "comment" else None

    @property
    def number_form(self) -> str:
        """The pattern of an id, unless ids are text."""
        return WHOLE if self.ids == "number" else rf"{INTEGER_ID}(?:\.00?)?"

    def direction(self) -> Direction:
        return Direction(declared=self.directed, headings=self.one_way_headings)

    def goes_both_ways(self, row: Row) -> bool:
        at = self.type_column
        return at is not None and cell_at(row, at).strip().lower() in TWO_WAY_TYPES

    def with_remark(self, remark: str, *, when: object = True) -> "Layout":
        return replace(self, remarks=(*self.remarks, remark)) if when else self

    def ids_in(self, cells: Row) -> list[str]:
        """Return a row's ids, or none for a comment. The caller adds the place to any error."""
        row = trimmed(cells)
        if not row or tuple(row) == self.header or self._is_comment(row):
            return []
        if self.width and len(row) > self.width:
            self._check_width(row)
        ids = [cell_at(row, at) for at in self.ends] if self.ends else row
        present = [id for id in ids if id and id not in self.gaps]
        present = list(map(self._tidy, present)) if self.ids == "text" else self._whole(present)
        if self.ends and len(present) < 2:
            if self.gaps and (self.header is not None or len(cells) > 1):
                raise MissingEnd
            raise self._fault("expected two ids", row, AS_ADJACENCY, IF_A_HEADER)
        if self.tags and row[0] not in self.tags:
            raise self._fault("expected an edge", row)
        return present

    def closing_remarks(self, left_out: int) -> list[str]:
        advice = [_AS_TEXT] if self.ids == "text" and len(self.gaps) > 1 else []
        text = f"left out {plural(left_out, 'row')} with a gap, such as NULL or NA, at one end"
        return [Guess(text, *advice)] if left_out else []

    @cached_property
    def _comment(self) -> re.Pattern[str]:
        return re.compile(self.comment)

    def _is_comment(self, row: Row) -> bool:
        if not self._comment.match(row[0]):
            return False
        may_be_an_edge = self.ids == "text" and self.ends and len(row) == (self.width or len(row))
        if may_be_an_edge and not re.match(SURE_COMMENT, row[0]):
            raise self._fault(f"a comment needs a space after its {row[0][0]}", row, _AS_TEXT)
        return True

    def _check_width(self, row: Row) -> None:
        if self.header is not None:
            cause = (
                f"{len(row)} cells in a table of {self.width} columns, so a cell may lack quotes"
            )
            advice = [AS_BIPARTITE] if self.kinds else []
            if not self.kinds or self.kinds_in_doubt:
                advice += [AS_EDGES, AS_ADJACENCY]
            raise InputError(cause, advice=advice)
        if len(without_remarks(row)) > 2:
            raise self._fault("expected two ids", row, AS_EDGES, AS_ADJACENCY)

    def _tidy(self, id: str) -> str:
        return tidy(id) if self.header is None else unguard(tidy(id))

    def _whole(self, ids: list[str]) -> list[str]:
        if not integers(ids):
            ids = [repr(float(id)) if _FROM_SAVETXT.fullmatch(id) else id for id in ids]
            if not all(re.fullmatch(self.number_form, id) for id in ids):
                raise self._fault("expected whole numbers", ids, _AS_TEXT)
            ids = [id.partition(".")[0] for id in ids]
        if counts := self.numbering:
            for id, greatest in zip(ids, counts.greatest, strict=False):
                if not counts.least <= int(id) <= greatest:
                    cause = f"by line {counts.line}, they run from {counts.least} to {greatest}"
                    advice = [IF_AN_EDGE] if counts.form == "bare" else []
                    raise InputError(f"no node {id}: {cause}", advice=advice)
        return ids

    def _fault(self, cause: str, row: Row, *advice: Advice) -> InputError:
        """No option overrules a format that declares its counts."""
        line = shown((self.separator or ",").join(row))
        if self.declared and self.declared.form == "comment" and len(row) < 2:
            return InputError(f"{cause}, not {line}, so the file may be cut off")
        return InputError(f"{cause}, not {line}", advice=() if self.numbering else advice)
