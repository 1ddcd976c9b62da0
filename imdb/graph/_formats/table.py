"""A table with a header. Two of its columns are an edge, and the others may hold anything.

source,target,weight
ann,bob,3
"""

import re
from dataclasses import replace
from functools import partial
from itertools import combinations

from ..._errors import Guess, use
from ..._io import vocabulary
from ..._io.cells import (
    CELLS,
    COMMENT,
    SPACES,
    Rows,
    column,
    column_type,
    counts_up,
    half_or_more,
    is_quantity,
    mostly,
    split,
    trimmed,
)
from ..._io.detection import Candidate, Evidence
from ..._io.sample import MAX_COLUMNS, NumberedRow, Sample, looks_like_header
from ..._io.table import find_column, list_columns
from ..._io.vocabulary import Ends, heading, lists_neighbours, named_ends
from . import bipartite, edge_list
from .layout import Layout
from .plan import DIRECTED, GraphOptions

IF_AN_EDGE = use("if it is an edge", header=False)
NAME_THE_ENDS = use("to name the ends", columns=["A", "B"])

_MAX_TITLE_LINES = 4
_NO_COMMENTS = "(?!)"


def detect(sample: Sample, options: GraphOptions) -> Candidate[Layout] | None:
    header: NumberedRow | None
    if sample.types:
        header = NumberedRow(1, split(sample.lines[0], CELLS))
    else:
        header = _header_in_a_comment(sample, options) or _find_header(sample, options)
    return Candidate(Evidence.HEADER, partial(_plan, sample, header, options)) if header else None


def _header_in_a_comment(sample: Sample, options: GraphOptions) -> NumberedRow | None:
    """Return the last comment above the data, if it names the ends and has the data's columns."""
    comments = [each for each in enumerate(sample.comments, 1) if re.fullmatch(COMMENT, each[1])]
    rows = [row.cells for row in sample.rows(sample.separator)]
    if not comments or not rows or looks_like_header(rows[0], rows[1:]):
        return None
    number, line = comments[-1]
    cells = trimmed(split(line.lstrip("#%/ "), sample.separator))
    if _has_chosen_headings(cells, options):
        return NumberedRow(number, cells)
    ends = named_ends(cells) if len(cells) == max(map(len, rows)) <= MAX_COLUMNS else None
    # Between spaces, prose such as "edges from x to y" has such words too.
    is_prose = sample.separator == SPACES and sorted(ends or ()) != [0, 1]
    return NumberedRow(number, cells) if ends and not is_prose else None


def _find_header(sample: Sample, options: GraphOptions) -> NumberedRow | None:
    rows = sample.rows(sample.separator)
    for at, row in enumerate(rows[: _MAX_TITLE_LINES + 1]):
        below = [cells for _, cells in rows[at + 1 :]]
        if _has_chosen_headings(row.cells, options):
            return row
        if looks_like_header(row.cells, below) and _are_titles(rows[:at], row, below):
            return row
        if all(map(is_quantity, row.cells)):
            break
    return rows[0] if rows and options.header else None


def _has_chosen_headings(cells: list[str], options: GraphOptions) -> bool:
    wanted = [each for each in options.columns or () if not each.isdigit()]
    return bool(wanted) and all(find_column(cells, each) is not None for each in wanted)


def _are_titles(above: list[NumberedRow], header: NumberedRow, below: Rows) -> bool:
    """Is it clear that the lines above a header are no edges?"""
    if all(len(row.cells) < len(header.cells) for row in above):
        return True
    numeric = half_or_more(all(map(is_quantity, row[:2])) for row in below)
    unseen = {cell for row in below for cell in row}.isdisjoint(header.cells + above[-1].cells)
    return numeric or (unseen and bool(vocabulary.plainly_named_ends(header.cells)))


def _plan(sample: Sample, header: NumberedRow, options: GraphOptions) -> Layout:
    rows = [row.cells for row in sample.rows(sample.separator, header.line)]
    cells = _with_heading_for_row_names(sample, header, rows, options)
    doubt = Guess(f"line {header.line} was taken for a header", IF_AN_EDGE)
    if len(cells) == 2 and lists_neighbours(cells) and not options.ids:
        _refuse_lists(
            sample, cells[1], any(re.search(r"^\[|[,;|]|[0-9] [0-9]", c) for c in column(rows, 1))
        )
    if options.format == "adjacency" or not (
        sample.types or _names_columns(sample, cells, rows, options)
    ):
        below = edge_list.plan(sample, options, header.line)
        return replace(below, remarks=(doubt, *below.remarks)[options.header is True :])

    ends, by_contents = _choose_ends(sample, cells, rows, options)
    layout = Layout("a table", sample.separator, "text", tuple(sample.lines[: header.line]), ends)
    layout = replace(layout, second_kind=bipartite.second_kind(cells, ends, options), guarded=True)
    layout = edge_list.with_ids(layout, sample, rows, options)
    if not options.ids:
        _refuse_lists(sample, cells[ends[1]], _holds_lists(rows, ends, sample))
    layout = _with_limits(layout, sample, header, cells, rows, options)
    described = edge_list.describe_ends(cells, ends)
    remarks = [
        Guess(described, use("if they are others", columns=["A", "B"]))
        if by_contents
        else described
    ]
    remarks += _remarks(layout, sample, header, cells, rows, options, doubt)
    return replace(layout, remarks=(*remarks, *layout.remarks))


def _with_limits(
    layout: Layout,
    sample: Sample,
    header: NumberedRow,
    cells: list[str],
    rows: Rows,
    options: GraphOptions,
) -> Layout:
    """Settle which lines are rows, and how many cells a row may have."""
    assert layout.ends
    if sample.types:
        return replace(layout, comment=_NO_COMMENTS)
    line, numeric = sample.lines[header.line - 1], layout.ids != "text"
    commented = bool(re.fullmatch(COMMENT, line))
    # A stray separator in a later column cannot move numeric ends that come first.
    ends_are_safe = (
        numeric and max(layout.ends) == 1 and (len(cells) > 2 or _has_unnamed_column(rows))
    )
    # Between two numbers, a space does as well as a tab.
    only_two_numbers = numeric and len(cells) == 2 and layout.separator == "\t"
    return replace(
        layout,
        separator=SPACES if only_two_numbers else layout.separator,
        max_cells=None if ends_are_safe or options.format else len(cells),
        header=line if looks_like_header(header.cells, rows) and not commented else None,
        width=None if numeric and commented else len(cells),
    )


def _remarks(
    layout: Layout,
    sample: Sample,
    header: NumberedRow,
    cells: list[str],
    rows: Rows,
    options: GraphOptions,
    doubt: Guess,
) -> list[str]:
    remarks: list[str] = []
    plainly_a_header = options.header or sample.types or vocabulary.plainly_named_ends(cells)
    if (
        layout.ids == "text"
        and not plainly_a_header
        and not re.fullmatch(COMMENT, layout.preamble[-1])
    ):
        remarks.append(doubt)
    if above := sum(number < header.line for number, _ in sample.data):
        remarks.append(f"the {'line' if above == 1 else 'lines'} above the header held no edges")
    if layout.ids != "text" and not (named_ends(cells) or layout.second_kind or options.format):
        remarks.append(bipartite.ONE_KIND)
    if "directed" in map(heading, column(rows, vocabulary.find_heading(cells, "type"))):
        remarks.append(DIRECTED)
    return remarks


def _choose_ends(
    sample: Sample, cells: list[str], rows: Rows, options: GraphOptions
) -> tuple[Ends, bool]:
    """Return the ends, and whether they had to be told by what the columns hold."""
    if options.columns:
        return edge_list.find_ends(sample, cells, options.columns), False
    if len(cells) < 2:
        raise sample.error(None, "a table of edges needs two columns")
    if ends := named_ends(cells):
        return ends, False
    cause = "which two columns are the ends of an edge?"
    if heading(cells[0]) in ("id", "nodeid") and heading(cells[1]) in ("name", "label"):
        cause = "this looks like a table of nodes and their names, and not of edges."
    elif ends := _ends_by_elimination(cells, rows):
        return ends, False
    elif ends := _ends_by_contents(cells, rows):
        return ends, True
    raise sample.error(None, f"{cause} Its columns are {list_columns(cells)}", NAME_THE_ENDS)


def _ends_by_elimination(cells: list[str], rows: Rows) -> Ends | None:
    left = vocabulary.possible_ends(cells)
    if len(cells) == 2:
        return None if not cells[0] and counts_up(column(rows, 0)) else (0, 1)
    if len(left) < 2 and [*map(heading, cells[:2])] == ["x", "y"]:
        return 0, 1
    return (left[0], left[1]) if len(left) == 2 else None


def _ends_by_contents(cells: list[str], rows: Rows) -> Ends | None:
    left = vocabulary.possible_ends(cells)[:50]
    if len(left) < 3:
        return None
    first, second, *others = left
    types = {at: column_type(column(rows, at)) for at in left}
    values = {at: set(column(rows, at)) for at in left}
    is_numbered = heading(cells[first]) == "id" and counts_up(column(rows, first))
    if is_numbered and len(others) == 1 and types[second] == types[others[0]]:
        return second, others[0]
    linked = [(a, b) for a, b in combinations(left, 2) if values[a] & values[b]]
    if len(linked) == 1 and types[linked[0][0]] == "text":
        return linked[0]
    known = [at for at in left if re.fullmatch(vocabulary.COLUMN_WORD, heading(cells[at]))]
    stand_out = known == [first, second] or linked == [(first, second)]
    alike = types[first] == types[second]
    return (first, second) if alike and (stand_out or _others_are_unlike(types, values)) else None


def _others_are_unlike(types: dict[int, str], values: dict[int, set[str]]) -> bool:
    """Is each further column unlike the first two, by its type or by having fewer values?"""
    first, second, *others = types
    fewest = min(len(values[first]), len(values[second]))
    share_values = values[first] & values[second]
    return all(
        types[at] != types[first] or (share_values and len(values[at]) < fewest) for at in others
    )


def _holds_lists(rows: Rows, ends: Ends, sample: Sample) -> bool:
    """Is an end a list that its file's schema declares, or several known ids in one cell?"""
    nested = (at for at in ends if sample.types and sample.types[at] == "other")
    if any(mostly(re.compile(r'\[|\{"').match, column(rows, at)) for at in nested):
        return True
    known = {id for at in ends for id in column(rows, at)}
    lists = [ids for id in column(rows, ends[1]) if len(ids := {*re.split(" *[,;|] *", id)}) > 1]
    return len(lists) > 1 and half_or_more(ids <= known for ids in lists)


def _refuse_lists(sample: Sample, name: str, holds_lists: bool) -> None:
    if holds_lists:
        raise sample.error(None, f"the column {name} holds lists or records; give each edge a row")


def _with_heading_for_row_names(
    sample: Sample, header: NumberedRow, rows: Rows, options: GraphOptions
) -> list[str]:
    """R and pandas give the rows' names no heading. R quotes them, and pandas indents the rest."""
    names, width = column(rows, 0), len(header.cells)
    if {*map(len, rows)} != {width + 1} or len(set(names)) < len(names):
        return header.cells
    lines = [line for number, line in sample.data if number >= header.line]
    indented = lines[0][0] == " " and lines[-1][0] != " "
    if all(line.startswith('"') for line in lines) or (indented and counts_up(names)):
        return ["", *header.cells]
    in_doubt = width > 2 or counts_up(names)
    if not in_doubt or options.format or not named_ends(header.cells):
        return header.cells
    if options.columns:
        return [""] * (width + 1) if all(map(str.isdigit, options.columns)) else header.cells
    raise sample.error(
        header.line,
        f"{width} headings above rows of {width + 1} cells",
        use("with the numbers of the ends if a row starts with its own name", columns=[2, 3]),
        use("if its last cell is extra", format="edges"),
    )


def _names_columns(sample: Sample, cells: list[str], rows: Rows, options: GraphOptions) -> bool:
    """Or is the header only a title, counts, or some words above adjacency lines?"""
    if options.columns:
        return len(cells) > 1
    widest = max(map(len, rows), default=len(cells))
    if ends := named_ends(cells):
        return sample.separator != SPACES or max(ends) < widest
    if len(cells) < 2 or all(map(is_quantity, cells)) or lists_neighbours(cells):
        return False
    return widest == len(cells) or sample.separator != SPACES


def _has_unnamed_column(rows: Rows) -> bool:
    """Is there a further cell in every row, which is not because the rows are numbered?"""
    return len({*map(len, rows)}) == 1 and len(rows[0]) > 2 and not counts_up(column(rows, 0))
