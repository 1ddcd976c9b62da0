"""Rows of ids with nothing to announce them: an edge list, or adjacency lines.

1 2          1 2 3          1: 2 3
2 3          2 1            2: 1
"""

import re
from dataclasses import replace

from ..._errors import use
from ..._tables.cells import (
    MISSING,
    Row,
    cell_at,
    column,
    counts_up,
    find_column,
    is_number,
    list_columns,
    mostly,
    shown,
)
from ..._tables.delimited import SPACES, Delimited
from ..._tables.ends import Ends
from . import plan as said
from .layout import Declared, Layout
from .notation import LEFT_ARROWS, RIGHT_ARROWS
from .sample import (
    COMMENT,
    NO_COMMENT,
    SURE_COMMENT,
    Sample,
    are_like_ids,
    has_numbers,
    integers,
    without_remarks,
)

_GAPS = frozenset([*MISSING, "NA"])
_MARKS = re.compile(r"<?--?>?|=>|[←→↔]|.*:|\w*(?:\([^)]*|\[[^\]]*|\{[^}]*| -> \w+)")
_SNAP_DIRECTION = re.compile(r"(?i)[#%]\s*(un)?directed\b(?!\s*[:=])")
_SNAP_COUNTS = re.compile(r"(?i)#\s*Nodes: *[0-9]+,?\s+Edges: *([0-9]{1,18})\b")


def plan(sample: Sample, above: int = 0) -> Layout:
    options, rows = sample.options, list(map(without_remarks, sample.below(above)))
    if not rows:
        raise sample.error(None, "no edges in this file, or none near its top")
    layout = Layout("an edge list", sample.separator, above)
    if ends := chosen_ends(sample, [""] * max(map(len, rows))):
        layout = _along_arrows(replace(layout, ends=ends), sample, rows)
        layout = layout.with_remark(describe([], layout.ends or ends))
    else:
        layout = _with_shape(layout, sample, rows)
    layout = with_ids(layout, sample)
    if options.header is None and not above and not _starts_with_an_edge(sample, layout, rows):
        cause = f"is {shown((sample.separator or ',').join(rows[0]))} a header or an edge?"
        raise sample.error(min(sample.rows), cause, said.IF_A_HEADER, said.IF_AN_EDGE)
    comment = SURE_COMMENT if options.ids == "text" else COMMENT
    kinds = said.UNNAMED if options.format == "bipartite" else None
    return replace(layout, comment=comment if sample.separator else NO_COMMENT, kinds=kinds)


def _along_arrows(layout: Layout, sample: Sample, rows: list[Row]) -> Layout:
    """An arrow between the chosen columns gives the direction."""
    marks = set(column(rows, 1)) if layout.ends == (0, 2) else set()
    if marks.isdisjoint(RIGHT_ARROWS + LEFT_ARROWS) or sample.options.directed is False:
        return layout
    if marks.issubset(RIGHT_ARROWS):
        return replace(layout, directed=True)
    if marks.issubset(LEFT_ARROWS):
        return replace(layout, directed=True, ends=(2, 0))
    raise sample.error(None, "its arrows are of several kinds; write each link as a -> b")


def chosen_ends(sample: Sample, headings: Row) -> Ends | None:
    if not (chosen := sample.options.columns):
        return None
    first, second = (find_column(headings, each) for each in chosen)
    if first is None or second is None or first == second:
        cause = f"{' and '.join(chosen)} are not two of its columns"
        raise sample.error(None, f"{cause}, which are {list_columns(headings)}")
    return first, second


def describe(headings: Row, ends: Ends) -> str:
    first, second = (cell_at(headings, end)[:60] or end + 1 for end in ends)
    return f"the ends are the columns {first} and {second}"


def with_ids(layout: Layout, sample: Sample) -> Layout:
    """Settle what an id is and what stands for none, and add what SNAP's comments say."""
    options, rows, ends = sample.options, sample.below(layout.above), layout.ends or (0, 1)
    ids = [[id for id in column(rows, at) if id not in _GAPS] for at in ends]
    numeric = all(mostly(is_number, each) for each in ids if each)
    is_text = not numeric or not set(ends).isdisjoint(sample.table.text_columns)
    layout = replace(layout, ids=options.ids or ("text" if is_text else "number"))
    if layout.ids != "text" and layout.separator == "\t" and max(map(len, rows), default=0) < 3:
        layout = replace(layout, separator=SPACES)  # Between two numbers, a space does as well.
    for line, text in enumerate(sample.comments, 1):
        if kind := _SNAP_DIRECTION.match(text):
            layout = replace(layout, directed=not kind[1])
        if (counts := _SNAP_COUNTS.match(text)) and layout.ends and not options.format:
            layout = replace(layout, declared=Declared(line, "comment", int(counts[1])))
    if not layout.ends:
        return layout
    layout = layout.with_remark(said.WEIGHTED, when=_has_weights(rows, ends))
    return replace(layout, gaps=_gaps(sample, ids[0]) if layout.ids == "text" else _GAPS)


def _has_weights(rows: list[Row], ends: Ends) -> bool:
    others = set(range(min(max(map(len, rows), default=0), 50))).difference(ends)
    numbers = any(has_numbers(rows, at) and not counts_up(column(rows, at)) for at in others)
    return numbers or any("'weight'" in cell for cell in column(rows, 2))


def _gaps(sample: Sample, ids: list[str]) -> frozenset[str]:
    """R writes a gap as NA, and quotes a real "NA". Among codes such as US, it is Namibia."""
    table = sample.table
    if sample.options.ids:
        return frozenset([""])
    if not isinstance(table, Delimited) or '"' not in "".join(sample.head[-2:]):
        return _GAPS - {"NA"} if mostly(re.compile("[A-Z]{2}").fullmatch, ids) else _GAPS
    if not table.text.holds(b'"NA"'):
        return _GAPS
    for line, text in table.text.lines():
        if "NA" in text.split(table.separator):
            raise table.error(line, 'NA is a gap here and a node, "NA", elsewhere; empty the gaps')
    return _GAPS - {"NA"}


def _starts_with_an_edge(sample: Sample, layout: Layout, rows: list[Row]) -> bool:
    """A first row is one if it is like the rest. But `0,1` is also pandas' default header."""
    first, line = rows[0], min(sample.rows)
    others = [row for row in rows if row != first]
    if layout.ids != "text":
        is_default = first == list(map(str, range(len(first)))) and sample.separator != SPACES
        has_the_edge = any(sorted(row[:2]) == ["0", "1"] for row in rows[1:])
        return not (is_default and layout.ends and others) or has_the_edge or line > 1
    ids = [first[at] for at in layout.ends or range(len(first)) if at < len(first)]
    rest = (row for _, row in sample.table.rows(line) if row != sample.rows[line])
    return not others or are_like_ids(ids, others) or any(set(ids) & set(row) for row in rest)


def _with_shape(layout: Layout, sample: Sample, rows: list[Row]) -> Layout:
    options, others = sample.options, use("if the ends are other columns", columns=[1, 3])
    if any(set(row[3:]).intersection(RIGHT_ARROWS + LEFT_ARROWS) for row in rows):
        raise sample.error(None, "a line has a chain of arrows; give each link a line")
    if not options.ids and 2 * sum(any(map(_MARKS.fullmatch, row[:2])) for row in rows) > len(rows):
        cause = f"the marks in {shown(' '.join(rows[0]))} would become nodes, or part of their ids"
        raise sample.error(None, cause, others, use("if they are", ids="text"))
    if options.format == "adjacency" or (not options.format and _is_adjacency(sample, rows)):
        return replace(layout, what="adjacency lines", ends=None)
    if options.format or _has_attributes(rows):
        return layout.with_remark(describe([], (0, 1)), when=column(rows, 2))
    if 2 * len(column(rows, 2)) >= len(rows):
        cause = (
            f"its lines have up to {max(map(len, rows))} columns, and no header says what they are"
        )
        raise sample.error(None, cause, said.AS_EDGES, said.AS_BIPARTITE, others, said.AS_ADJACENCY)
    return replace(layout, width=2)


def _has_attributes(rows: list[Row]) -> bool:
    """Are the first two columns alike, and the third plainly a weight, a label or a time?"""
    ids, third = column(rows, 0) + column(rows, 1), column(rows, 2)
    numeric, is_even = has_numbers(rows, 0), len(set(map(len, rows))) == 1
    if not third or numeric != has_numbers(rows, 1):
        return False
    if not numeric and has_numbers(rows, 2):
        return set(column(rows, 3)).isdisjoint(ids)  # Or else each neighbour has a weight.
    if not numeric:
        is_linked = not set(column(rows, 0)).isdisjoint(column(rows, 1))
        return is_even and is_linked and len(set(third)) < len(third) and set(third).isdisjoint(ids)
    numbers = integers([cell.removesuffix(".0") if "." in ids[0] else cell for cell in third])
    are_times = min(numbers, default=0) > 100 * max(integers(ids), default=float("inf"))
    return not numbers or (is_even and len(rows) > 2 and (len(set(third)) == 1 or are_times))


def _is_adjacency(sample: Sample, rows: list[Row]) -> bool:
    """Do the lines differ in length, with every cell behaving as a node?"""
    if any(line.startswith("# GMT ") for line in sample.comments):
        return True  # NetworkX starts its adjacency lines so.
    widths, heads = set(map(len, rows)), {row[0] for row in rows}
    listed = [cell for row in rows for cell in row[1:]]
    if len(widths) == 1 or "" in listed or _has_degrees(rows) or 2 * len(heads) <= len(rows):
        return False
    if len(heads) == len(rows) and heads.issuperset(listed):
        return all(len(set(row)) == len(row) for row in rows)
    may_be_weighted = all(width % 2 for width in widths)
    return len(widths) > 2 and not may_be_weighted and _are_nodes(sample, rows, listed)


def _are_nodes(sample: Sample, rows: list[Row], listed: list[str]) -> bool:
    widths, heads = set(map(len, rows)), {row[0] for row in rows}
    if has_numbers(rows, 0):
        # With few lengths of line, the further cells could still be weights and times.
        ids, further = integers(column(rows, 0) + column(rows, 1)), integers(listed)
        in_range = len(heads) == len(rows) and max(further, default=0) <= 2 * max(ids, default=0)
        return bool(further) and (len(widths) > 3 or in_range)
    # Prose has lines of many lengths too, so some of the words must start lines.
    return sum(map(heads.__contains__, listed)) >= (len(listed) / 4 if sample.whole else 1)


def _has_degrees(rows: list[Row]) -> bool:
    """Does the number of a node's neighbours come before them?"""
    return all(row[1:2] == [str(len(row) - 2)] for row in rows)
