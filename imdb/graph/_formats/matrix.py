"""A table of numbers that has an edge for each entry but a zero.

Its rows and columns are the same nodes if it is square, and otherwise two kinds of node.

 ,a,b,c        0 1 0
a,0,1,0        1 0 1
"""

import re

from ..._tables.cells import Row, column, heading, is_number, shown
from ..._tables.ends import named_ends
from .bipartite import shift_past, shifted
from .plan import AS_BIPARTITE, DIRECTED, UNNAMED, WEIGHTED, EdgeStream, Sides, WholeFile
from .sample import SURE_COMMENT, Sample, integers, is_edge

_FEWEST_COLUMNS = 3  # A narrower matrix is also an edge list.
_NO_NUMBER = {"", "inf", "infinity", "∞", "na", "nan"}
_ZERO_OR_ONE = {"0", "1", "0.0", "1.0"}


def plan(sample: Sample) -> WholeFile | None:
    options, rows = sample.options, list(sample.rows.values())
    if options.columns or options.format in ("edges", "adjacency") or len(rows) < 2:
        return None
    top = _labels(rows[0], rows[1:])
    if not top and (options.header or sample.table.headed or not _is_bare(rows, sample.whole)):
        return None
    return WholeFile("a matrix", lambda: _read(sample, top), has_two_kinds=True)


def _labels(first: Row, below: list[Row]) -> Row:
    """Return the columns' labels, if the rows have labels too. There may be a corner cell."""
    widest, left = max(map(len, below)), column(below, 0)
    top = first if len(first) < widest else first[1:]
    if len(set(top)) < max(len(top), _FEWEST_COLUMNS, widest - 1) or len(set(left)) < len(below):
        return []
    entries = {cell for row in below for cell in row[1:]}
    is_full = all(len(row) == len(top) + 1 for row in below)
    if not _are_entries(entries) or (first[0] and not is_full):
        return []
    if entries <= _ZERO_OR_ONE | {""}:
        return [] if set(first) <= _ZERO_OR_ONE else top
    # Below numbers, or a header, these could be adjacency lines or a table with an index.
    is_square = (
        top[: len(left)] == left and len(left) >= _FEWEST_COLUMNS and not is_number(first[0])
    )
    has_ends = named_ends(top) and not top[-1][-1:].isdigit()
    return top if is_square or not (first[0] or has_ends or integers(left)) else []


def _is_bare(rows: list[Row], whole: bool) -> bool:
    size = len(rows[0])
    if size < _FEWEST_COLUMNS or set(map(len, rows)) != {size}:
        return False
    entries = {cell for row in rows for cell in row}
    is_square = size == len(rows) if whole else size >= len(rows)
    no_loops = is_square and not any(is_edge(row[at]) for at, row in enumerate(rows))
    return entries <= _ZERO_OR_ONE or (no_loops and _are_entries(entries))


def _are_entries(cells: set[str]) -> bool:
    return all(is_number(cell) or cell.lower() in _NO_NUMBER for cell in cells)


def _read(sample: Sample, top: Row) -> EdgeStream:
    first = min(sample.rows)
    size, left, arcs, values = (
        len(top or sample.rows[first]),
        Row(),
        set[tuple[int, int]](),
        set[str](),
    )
    for line, row in sample.table.rows(first if top else first - 1):
        label, *entries = row if top else [str(len(left)), *row]
        if re.match(SURE_COMMENT, row[0]):
            continue
        if not (
            label and _are_entries(set(entries)) and (0 if top else size) <= len(entries) <= size
        ):
            raise sample.error(
                line, f"expected a row of {size} numbers, not {shown(' '.join(row))}"
            )
        values |= (edges := set(filter(is_edge, set(entries))))
        arcs.update((len(left), at) for at, cell in enumerate(entries) if cell in edges)
        left.append(label)
    stream = EdgeStream([], ["each finite entry but 0 is an edge"])
    stream.remarks += [WEIGHTED] * (not values <= _ZERO_OR_ONE)
    top = _column_ids(sample, left, top or list(map(str, range(size))), arcs, stream)
    pairs = {(left[row], top[at]) for row, at in arcs}
    stream.remarks += [DIRECTED] * (not stream.sides and any((b, a) not in pairs for a, b in pairs))
    stream.edges = [[(id, id) for id in left + top], list(pairs)]
    return stream


def _column_ids(
    sample: Sample, left: Row, top: Row, arcs: set[tuple[int, int]], stream: EdgeStream
) -> Row:
    """Return the rows' ids if the columns are the same nodes, and otherwise ids that differ."""
    rows, columns = integers(left), integers(top)
    # At the top, R turns the label 1 into X1, and `a b` into a.b.
    alike = all(
        heading(b) in (heading(a), f"x{heading(a)}") for a, b in zip(left, top, strict=False)
    )
    if not sample.options.format:
        if len(left) == len(top) and (alike or set(left) == set(top)):
            return left if alike else top
        is_cut_off = alike and len(left) < len(top) and _is_symmetric(arcs, len(left))
        if is_cut_off or len(left) == len(top) or (not rows and set(left) & set(top)):
            cause = f"its {len(left):,} rows are not its {len(top):,} columns, so it may be cut off"
            raise sample.error(None, cause, AS_BIPARTITE)
    if rows and columns and set(rows) & set(columns):
        stream.sides = Sides(
            UNNAMED, (set(rows), set(columns)), shift_past(max(rows), min(columns))
        )
        stream.remarks.append(shifted(stream.sides.shift, "a column"))
        return [str(stream.sides.node(1, id)) for id in columns]
    stream.sides = Sides(("row", "column"), (set(left), set(top)))
    stream.remarks.append("its rows and columns are two kinds of node")
    return [str(stream.sides.node(1, id)) for id in top]


def _is_symmetric(arcs: set[tuple[int, int]], size: int) -> bool:
    return all(a != b and (b, a) in arcs for a, b in arcs if b < size)
