"""A table of numbers that has an edge for each entry but a zero.

Its rows and columns are the same nodes if it is square, and otherwise two kinds of node.

 ,a,b,c        0 1 0
a,0,1,0        1 0 1
"""

import re
from copy import copy
from itertools import islice
from typing import NamedTuple

from ..._tables.cells import Row, column, heading, is_number, shown
from ..._tables.ends import kind_of, named_ends, one_way_headings, possible_ends
from .bipartite import shift_past, shifted
from .plan import AS_BIPARTITE, UNNAMED, WEIGHTED, EdgeStream, Sides, WholeFile
from .sample import MAX_TITLE_LINES, SURE_COMMENT, Sample, integers, is_edge

_FEWEST_COLUMNS = 3  # A narrower matrix is also an edge list.
_NO_NUMBER = {"", "-", "inf", "infinity", "∞", "na", "nan", "false"}
_PANDAS_INDEX = "__index_level_0__"
_TICKS = {"x", "true"}
_YES_OR_NO = {"0", "1", "-1", "0.0", "1.0", "-1.0", "", "-", "false", *_TICKS}


class _Labels(NamedTuple):
    """The columns' labels, if any, and whether each row starts with its own."""

    top: Row
    left: bool


def plan(sample: Sample) -> WholeFile | None:
    options = sample.options
    if options.columns or options.format in ("edges", "adjacency") or not sample.rows:
        return None
    sample = _without_title(sample)
    rows = list(sample.rows.values())
    first, *below = (_index_first(row, sample) for row in rows)
    has_header = options.header or sample.table.headed
    if top := _above_labelled_rows(first, below):
        labels = _Labels(top, left=True)
    elif not has_header and _is_bare(rows, sample.whole):
        labels = _Labels([], left=False)
    elif options.header is not False and _are_column_labels(first, below, sample.whole):
        labels = _Labels(first, left=False)
    elif options.format == "matrix":
        labels = _likeliest_labels(first, below, has_header or not are_entries(set(first)))
    else:
        return None
    return WholeFile("a matrix", lambda: _read(sample, labels), has_two_kinds=True)


def _without_title(sample: Sample) -> Sample:
    """A row that has the labels of the rows below it is the top of a matrix."""
    for line, cells in islice(sample.rows.items(), 1, MAX_TITLE_LINES + 1):
        below = sample.below(line)
        left = column(below, 0)
        is_top = len(left) >= _FEWEST_COLUMNS and not cells[0] and cells[1 : len(left) + 1] == left
        if is_top and _above_labelled_rows(cells, below):
            sample = copy(sample)
            sample.rows = {number: row for number, row in sample.rows.items() if number >= line}
            break
    return sample


def _index_first(row: Row, sample: Sample) -> Row:
    """In Parquet, pandas keeps the rows' labels in a last column."""
    if next(iter(sample.rows.values()))[-1] != _PANDAS_INDEX:
        return row
    return ["" if row[-1] == _PANDAS_INDEX else row[-1], *row[:-1]]


def _above_labelled_rows(first: Row, below: list[Row]) -> Row:
    """Return the columns' labels, if the rows have labels too. There may be a corner cell."""
    widest, left = max(map(len, below), default=0), column(below, 0)
    has_corner = len(first) >= widest
    top = first[1:] if has_corner else first
    fewest = _FEWEST_COLUMNS if first[0] or integers(left) else 2
    if len(set(top)) < max(len(top), fewest, widest - 1) or not 0 < len(set(left)) == len(below):
        return []
    entries = {cell for row in below for cell in row[1:]}
    is_full = all(len(row) == len(top) + 1 for row in below)
    if not are_entries(entries):
        return []
    if _are_yes_or_no(entries):
        is_ragged = is_number(first[0]) and not is_full  # So are adjacency lines.
        return [] if is_ragged or _are_yes_or_no(set(first)) else top
    return top if _label_weights(first, top, below) else []


def _label_weights(first: Row, top: Row, below: list[Row]) -> bool:
    """Above numbers, this could also be an adjacency line, or the header of a table of edges."""
    left, is_full = column(below, 0), all(len(row) == len(top) + 1 for row in below)
    if top[: len(left)] == left and len(left) >= _FEWEST_COLUMNS:
        return not first[0] or (is_full and (top is first or not is_number(first[0])))
    if is_full and _are_alike(left, top) and _is_bare([row[1:] for row in below], whole=True):
        return True
    if integers(top) and first[0]:  # A pivot table has the heading of its rows in the corner.
        return bool(kind_of(first[0])) or _is_a_first_end(first[0])
    has_ends = named_ends(top) and not top[-1][-1:].isdigit()
    return not (first[0] or has_ends or integers(left))


def _are_column_labels(first: Row, below: list[Row], whole: bool) -> bool:
    are_distinct = len(set(possible_ends(first))) == len(set(first)) == len(first)
    fits = len(below) >= _FEWEST_COLUMNS and len(below[0]) == len(first)
    # V1, V2, V3 and A, B, C are series, but `from` and `to` head a table of edges.
    has_ends = any(first[at][1:].isalpha() for at in named_ends(first) or ())
    return are_distinct and not has_ends and fits and _is_bare(below, whole)


def _likeliest_labels(first: Row, below: list[Row], has_header: bool) -> _Labels:
    """The user says that it is a matrix. Rows have labels if their first cells all differ."""
    if not has_header:
        return _Labels([], left=False)
    if max(map(len, below), default=0) > len(first):
        return _Labels(first, left=True)
    is_square = len(first) == len(below) and are_entries(set(column(below, 0)))
    if first[0] and (is_square or len(set(column(below, 0))) < len(below)):
        return _Labels(first, left=False)
    return _Labels(first[1:], left=True)


def _is_bare(rows: list[Row], whole: bool) -> bool:
    size = len(rows[0])
    if size < _FEWEST_COLUMNS or len(rows) < 2 or set(map(len, rows)) != {size}:
        return False
    entries = {cell for row in rows for cell in row}
    is_square = size == len(rows) if whole else size >= len(rows)
    no_loops = is_square and not any(_joins(row[at]) for at, row in enumerate(rows))
    return _are_yes_or_no(entries) or (no_loops and are_entries(entries))


def are_entries(cells: set[str]) -> bool:
    return all(is_number(cell) or cell.lower() in _NO_NUMBER | _TICKS for cell in cells)


def _are_yes_or_no(cells: set[str]) -> bool:
    return _YES_OR_NO.issuperset(map(str.lower, cells))


def _joins(entry: str) -> bool:
    return entry.lower() in _TICKS or is_edge(entry)


def _read(sample: Sample, labels: _Labels) -> EdgeStream:
    first, top = min(sample.rows), labels.top
    size = len(top or sample.rows[first])
    left, arcs, values = Row(), set[tuple[int, int]](), set[str]()
    for line, row in sample.table.rows(first if top else first - 1):
        label, *entries = _index_first(row, sample) if labels.left else [str(len(left)), *row]
        if re.match(SURE_COMMENT, row[0]):
            continue
        fewest = 0 if labels.left else size
        if not (label and are_entries(set(entries)) and fewest <= len(entries) <= size):
            cause = f"expected a row of {size} numbers, not {shown(' '.join(row))}"
            raise sample.error(line, cause)
        values |= (edges := set(filter(_joins, set(entries))))
        arcs.update((len(left), at) for at, cell in enumerate(entries) if cell in edges)
        left.append(label)
    if top and not labels.left and len(left) == size and sample.options.format != "bipartite":
        left = top
    stream = EdgeStream([], ["each finite entry but 0 is an edge"])
    stream.remarks += [WEIGHTED] * (not _are_yes_or_no(values))
    top = _column_ids(sample, left, top or list(map(str, range(size))), arcs, stream)
    stream.direction.declared = not stream.sides
    stream.edges = [[(id, id) for id in left + top], [(left[row], top[at]) for row, at in arcs]]
    return stream


def _column_ids(
    sample: Sample, left: Row, top: Row, arcs: set[tuple[int, int]], stream: EdgeStream
) -> Row:
    """Return the rows' ids if the columns are the same nodes, and otherwise ids that differ."""
    rows, columns = integers(left), integers(top)
    if sample.options.format != "bipartite" and _are_one_kind(sample, left, top, arcs):
        return left if len(left) == len(top) and _are_alike(left, top) else top
    if rows and columns and set(rows) & set(columns):
        stream.sides = Sides(
            UNNAMED, (set(rows), set(columns)), shift_past(max(rows), min(columns))
        )
        stream.remarks.append(shifted(stream.sides.shift, "a column"))
        return [str(stream.sides.node(1, id)) for id in columns]
    stream.sides = Sides(("row", "column"), (set(left), set(top)))
    stream.remarks.append("its rows and columns are two kinds of node")
    return [str(stream.sides.node(1, id)) for id in top]


def _are_one_kind(sample: Sample, left: Row, top: Row, arcs: set[tuple[int, int]]) -> bool:
    """A table of links that is pivoted has its first end's heading in the corner."""
    corner = next(iter(sample.rows.values()))[0]
    corner = "" if corner in top or is_number(corner) else corner
    alike, shared = _are_alike(left, top), set(left) & set(top)
    if len(left) == len(top) and (alike or set(left) == set(top)):
        return True
    if _is_a_first_end(corner):
        return True
    is_cut_off = alike and len(left) < len(top) and _is_symmetric(arcs, len(left))
    is_of_a_kind = integers(left) and (not corner or kind_of(corner))
    if is_cut_off:
        cause = f"it has {len(left):,} rows and {len(top):,} columns, so it may be cut off"
    elif (shared and not is_of_a_kind) or (len(left) == len(top) and not kind_of(corner)):
        cause = (
            'its rows are not its columns; if they are of one kind, write "source" in the corner'
        )
    else:
        return False
    raise sample.error(None, cause, AS_BIPARTITE)


def _is_a_first_end(corner: str) -> bool:
    return bool(named_ends([corner, "target"]) or one_way_headings(corner, ""))


def _are_alike(left: Row, top: Row) -> bool:
    """At the top, R turns the label 1 into X1 or V1, and `a b` into a.b."""
    pairs = zip(map(heading, left), map(heading, top), strict=False)
    return all(b in (a, f"x{a}", f"v{a}") for a, b in pairs)


def _is_symmetric(arcs: set[tuple[int, int]], size: int) -> bool:
    return all(a != b and (b, a) in arcs for a, b in arcs if b < size)
