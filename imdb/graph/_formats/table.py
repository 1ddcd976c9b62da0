"""A table with a header. Two of its columns are an edge, and the others may hold anything.

source,target,weight
ann,bob,3
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations, islice

from ..._errors import Guess, use
from ..._tables import cells as grammar
from ..._tables import vocabulary
from ..._tables.cells import (
    COMMENT,
    SPACES,
    Rows,
    column,
    counts_up,
    half_or_more,
    is_quantity,
    split,
)
from ..._tables.detection import Candidate, Evidence
from ..._tables.sample import MAX_COLUMNS, Sample, looks_like_header
from ..._tables.table import find_column, list_columns
from ..._tables.vocabulary import Ends, heading, lists_neighbours, named_ends, plainly_named_ends
from . import bipartite, edge_list
from .layout import Layout
from .plan import DIRECTED, IF_AN_EDGE, NAME_THE_ENDS, GraphOptions

_MAX_TITLE_LINES = 4
_NO_COMMENTS = "(?!)"


def detect(sample: Sample, options: GraphOptions) -> Candidate[Layout] | None:
    if not (found := _header_in_a_comment(sample, options) or _find_header(sample, options)):
        return None
    rows = list(sample.rows(sample.separator, found[0]).values())
    return Candidate(Evidence.HEADER, _Table(sample, options, *found, rows).plan)


def _header_in_a_comment(sample: Sample, options: GraphOptions) -> tuple[int, list[str]] | None:
    """Return the last comment above the data, if it names the ends and has the data's columns."""
    comments = [each for each in enumerate(sample.comments, 1) if re.fullmatch(COMMENT, each[1])]
    rows = list(sample.rows(sample.separator).values())
    if not comments or not rows or looks_like_header(rows[0], rows[1:]):
        return None
    number, line = comments[-1]
    cells = grammar.trimmed(split(line.lstrip("#%/ "), sample.separator))
    ends = named_ends(cells) if len(cells) == max(map(len, rows)) <= MAX_COLUMNS else None
    # Between spaces, prose such as "edges from x to y" has such words too.
    is_prose = sample.separator == SPACES and sorted(ends or ()) != [0, 1]
    return (number, cells) if (ends and not is_prose) or _are_chosen(cells, options) else None


def _find_header(sample: Sample, options: GraphOptions) -> tuple[int, list[str]] | None:
    if sample.headed:
        return 1, split(sample.lines[0], sample.separator)
    numbered = sample.rows(sample.separator)
    rows = list(numbered.values())
    for at, (number, cells) in enumerate(islice(numbered.items(), _MAX_TITLE_LINES + 1)):
        is_header = looks_like_header(cells, below := rows[at + 1 :])
        if _are_chosen(cells, options) or (is_header and _are_titles(rows[:at], cells, below)):
            return number, cells
        if all(map(is_quantity, cells)):
            break
    return next(iter(numbered.items()), None) if options.header else None


def _are_chosen(cells: list[str], options: GraphOptions) -> bool:
    wanted = [each for each in options.columns or () if not each.isdigit()]
    return bool(wanted) and all(find_column(cells, each) is not None for each in wanted)


def _are_titles(above: Rows, header: list[str], below: Rows) -> bool:
    """Is it clear that the lines above a header are no edges?"""
    if all(len(row) < len(header) for row in above):
        return True
    numeric = half_or_more(all(map(is_quantity, row[:2])) for row in below)
    unseen = {cell for row in below for cell in row}.isdisjoint([*header, *above[-1]])
    return numeric or (unseen and bool(plainly_named_ends(header)))


@dataclass
class _Table:
    """The header is on line `line`, with the cells `written`."""

    sample: Sample
    options: GraphOptions
    line: int
    written: list[str]
    rows: Rows

    def plan(self) -> Layout:
        sample, options, cells = self.sample, self.options, self._headings()
        doubt = Guess(f"line {self.line} was taken for a header", IF_AN_EDGE)
        if len(cells) == 2 and lists_neighbours(cells):
            lists = (re.search(r"^\[|[,;|]|[0-9] [0-9]", cell) for cell in column(self.rows, 1))
            self._refuse_lists(cells[1], any(lists))
        if options.format == "adjacency" or not (sample.headed or self._names_columns(cells)):
            return edge_list.plan(sample, options, self.line, *[doubt] * (not options.header))
        ends, described = self._choose_ends(cells)
        self._refuse_lists(cells[ends[1]], self._holds_lists(ends))
        layout = Layout("a table", sample.separator, "text", tuple(sample.lines[: self.line]), ends)
        layout = replace(layout, second_kind=bipartite.second_kind(cells, ends, options))
        layout = edge_list.with_ids(layout, sample, self.rows, options)
        remarks = described, *self._remarks(layout, cells, doubt), *layout.remarks
        layout = replace(layout, remarks=remarks, guarded=True)
        if sample.headed:
            return replace(layout, comment=_NO_COMMENTS)
        return self._with_limits(layout, len(cells), max(ends))

    def _headings(self) -> list[str]:
        """R and pandas give the rows' names no heading. R quotes them; pandas indents the rest."""
        names, cells, width = column(self.rows, 0), self.written, len(self.written)
        if set(map(len, self.rows)) != {width + 1} or len(set(names)) < len(names):
            return cells
        lines = [line for number, line in self.sample.data if number >= self.line]
        indented = lines[0][0] == " " and lines[-1][0] != " "
        if all(line.startswith('"') for line in lines) or (indented and counts_up(names)):
            return ["", *cells]
        if self.options.format or not named_ends(cells) or not (width > 2 or counts_up(names)):
            return cells
        if self.options.columns:
            return [""] * (width + 1) if all(map(str.isdigit, self.options.columns)) else cells
        first = use("with the ends' numbers if a row starts with its own name", columns=[2, 3])
        last = use("if its last cell is extra", format="edges")
        cause = f"{width} headings above rows of {width + 1} cells"
        raise self.sample.error(self.line, cause, first, last)

    def _names_columns(self, cells: list[str]) -> bool:
        """Or is the header only a title, counts, or some words above adjacency lines?"""
        if self.options.columns or len(cells) < 2:
            return len(cells) > 1
        widest = max(map(len, self.rows), default=len(cells))
        spaced = self.sample.separator == SPACES
        if ends := named_ends(cells):
            return not spaced or max(ends) < widest
        are_words = not all(map(is_quantity, cells)) and not lists_neighbours(cells)
        return are_words and (widest == len(cells) or not spaced)

    def _choose_ends(self, cells: list[str]) -> tuple[Ends, str]:
        """Return the ends, and a remark. It is a Guess if their contents had to tell them."""
        ends, cause = named_ends(cells), "which two columns are the ends of an edge?"
        if self.options.columns:
            ends = edge_list.find_ends(self.sample, cells, self.options.columns)
        if len(cells) < 2:
            raise self.sample.error(None, "a table of edges needs two columns")
        if not ends and re.fullmatch("(node)?id (name|label)", " ".join(map(heading, cells[:2]))):
            cause = "this looks like a table of nodes and their names, and not of edges."
        elif ends := ends or _ends_by_elimination(cells, self.rows):
            return ends, edge_list.describe_ends(cells, ends)
        elif ends := _ends_by_contents(cells, self.rows):
            return ends, Guess(edge_list.describe_ends(cells, ends), NAME_THE_ENDS)
        cause += f" Its columns are {list_columns(cells)}"
        raise self.sample.error(None, cause, NAME_THE_ENDS)

    def _holds_lists(self, ends: Ends) -> bool:
        """Is an end a list that its file's schema declares, or several known ids in one cell?"""
        nested = (at for at in ends if self.sample.headed and at not in self.sample.text_columns)
        if any(grammar.mostly(re.compile(r'\[|\{"').match, column(self.rows, at)) for at in nested):
            return True
        known = {id for at in ends for id in column(self.rows, at)}
        pieces = (set(re.split(" *[,;|] *", cell)) for cell in column(self.rows, ends[1]))
        lists = [ids for ids in pieces if len(ids) > 1]
        return len(lists) > 1 and half_or_more(ids <= known for ids in lists)

    def _refuse_lists(self, name: str, holds_lists: bool) -> None:
        if holds_lists and not self.options.ids:
            cause = f"the column {name} holds lists or records; give each edge a row"
            raise self.sample.error(None, cause)

    def _with_limits(self, layout: Layout, width: int, last_end: int) -> Layout:
        """Settle which lines are rows, and how many cells a row may have."""
        rows, line, numeric = self.rows, layout.preamble[-1], layout.ids != "text"
        commented = re.fullmatch(COMMENT, line)
        widths = set(map(len, rows))
        unheaded = len(widths) == 1 and min(widths) > 2 and not counts_up(column(rows, 0))
        # A stray separator in a later column cannot move numeric ends that come first.
        ends_are_safe = numeric and last_end == 1 and (width > 2 or unheaded)
        # Between two numbers, a space does as well as a tab.
        only_two_numbers = numeric and width == 2 and layout.separator == "\t"
        return replace(
            layout,
            separator=SPACES if only_two_numbers else layout.separator,
            max_cells=None if ends_are_safe or self.options.format else width,
            header=line if looks_like_header(self.written, rows) and not commented else None,
            width=None if numeric and commented else width,
        )

    def _remarks(self, layout: Layout, cells: list[str], doubt: Guess) -> Iterator[str]:
        plainly_a_header = self.options.header or self.sample.headed or plainly_named_ends(cells)
        if layout.ids != "text":
            if not (named_ends(cells) or layout.second_kind or self.options.format):
                yield bipartite.ONE_KIND
        elif not plainly_a_header and not re.fullmatch(COMMENT, layout.preamble[-1]):
            yield doubt
        if above := sum(number < self.line for number, _ in self.sample.data):
            yield f"the {'line' if above == 1 else 'lines'} above the header held no edges"
        if "directed" in map(heading, column(self.rows, vocabulary.find_heading(cells, "type"))):
            yield DIRECTED


def _ends_by_elimination(cells: list[str], rows: Rows) -> Ends | None:
    left = vocabulary.possible_ends(cells)
    if len(cells) == 2:
        return None if not cells[0] and counts_up(column(rows, 0)) else (0, 1)
    if len(left) < 2 and list(map(heading, cells[:2])) == ["x", "y"]:
        return 0, 1
    return (left[0], left[1]) if len(left) == 2 else None


def _ends_by_contents(cells: list[str], rows: Rows) -> Ends | None:
    if len(left := vocabulary.possible_ends(cells)[:50]) < 3:
        return None
    first, second, *others = left
    types = {at: grammar.column_type(column(rows, at)) for at in left}
    values = {at: set(column(rows, at)) for at in left}
    is_numbered = heading(cells[first]) == "id" and counts_up(column(rows, first))
    if is_numbered and len(others) == 1 and types[second] == types[others[0]]:
        return second, others[0]
    linked = [(a, b) for a, b in combinations(left, 2) if values[a] & values[b]]
    if len(linked) == 1 and types[linked[0][0]] == "text":
        return linked[0]
    known = [at for at in left if re.fullmatch(vocabulary.COLUMN_WORD, heading(cells[at]))]
    # A further column is unlike the first two by its type, or by having fewer values.
    fewest = min(len(values[first]), len(values[second])) * ((first, second) in linked)
    unlike = all(types[at] != types[first] or len(values[at]) < fewest for at in others)
    stand_out = known == [first, second] or linked == [(first, second)] or unlike
    return (first, second) if stand_out and types[first] == types[second] else None
