"""A table with a header. Two of its columns are an edge, and the others may hold anything.

source,target,weight
ann,bob,3
"""

import re
from dataclasses import replace
from itertools import combinations, islice

from ..._engine.direction import AS_UNDIRECTED
from ..._errors import use
from ..._tables.cells import (
    Row,
    column,
    counts_up,
    find_column,
    headed,
    is_number,
    list_columns,
    shown,
    trimmed,
)
from ..._tables.delimited import SPACES
from ..._tables.ends import Ends, are_one_kind, kind_of, named_ends, one_way_headings, possible_ends
from . import edge_list, matrix
from .layout import Layout, are_edge_types
from .plan import AS_ADJACENCY, AS_BIPARTITE, AS_EDGES, AS_MATRIX, NAME_THE_ENDS, UNNAMED
from .sample import (
    COMMENT,
    MAX_TITLE_LINES,
    NO_COMMENT,
    SURE_COMMENT,
    Sample,
    are_like_ids,
    has_numbers,
)

_LIST = re.compile(r"""\[[\d'"\]]|\{"\w|\d+([, ] *\d+)+$|.+[;|].""")


def plan(sample: Sample) -> Layout | None:
    if not (line := _find_header(sample)):
        return None
    options, cells, rows = sample.options, sample.table.padded(line), sample.below(line)
    fewest = 2 if sample.separator else 0
    is_a_title = len(cells) < fewest or (
        sample.separator == SPACES and all(len(x) < len(cells) for x in rows)
    )
    if options.format == "adjacency" or is_a_title:
        return edge_list.plan(sample, above=line)
    # Files that were joined repeat their header. But one such as `0,1` could recur as an edge.
    header = trimmed(cells) if sample.separator and _is_header(sample, cells, rows) else []
    has_a_title = line > min(sample.rows, default=line)
    cells = _with_row_names(sample, line, cells, rows)
    if rows and re.fullmatch("[-:]*---[-:]*", "".join(rows[0])):
        line, rows = line + 1, rows[1:]  # That is Markdown's rule.
    ends = edge_list.chosen_ends(sample, cells) or _find_ends(sample, cells, rows)
    for at in () if options.ids else ends:
        if 4 * _count_lists(column(rows, at), {*column(rows, ends[0])}) > len(rows):
            as_ids = use("if each cell is one id", ids="text")
            raise sample.error(None, f"column {at + 1} holds lists; give each edge a row", as_ids)
    layout = Layout("a table", sample.separator, line, ends, header=tuple(header))
    layout = edge_list.with_ids(layout.with_remark(edge_list.describe(cells, ends)), sample)
    title = f"line {line} is the header, and those above it hold no edges"
    layout = layout.with_remark(title, when=has_a_title)
    layout = _with_kinds(_with_limits(layout, sample, len(cells), ends), sample, cells, ends)
    return _with_direction(layout, sample, cells, ends)


def _count_lists(cells: Row, ids: set[str]) -> int:
    """A comma may be part of a name, as in `Vale, Ann`, unless it parts other ids."""
    parts = (set(map(str.strip, cell.split(","))) for cell in cells if "," in cell)
    return sum(bool(_LIST.match(cell)) for cell in cells) + sum(bool(ids & x) for x in parts)


def _find_header(sample: Sample) -> int | None:
    """Return its line. A title may stand above it."""
    if sample.table.headed or sample.options.header is False:
        return 1 if sample.table.headed else None
    widest = 0
    for line, cells in islice(sample.rows.items(), MAX_TITLE_LINES + 1):
        below = sample.below(line)
        is_below_a_title = len(cells) > widest or named_ends(cells) or has_numbers(below, 0, 1)
        # A spreadsheet's merged cells, which group the headings below them, leave gaps.
        may_be_groups = "" in cells and below and "" not in below[0]
        if may_be_groups and _is_header(sample, below[0], below[1:]):
            continue
        if is_below_a_title and _is_header(sample, cells, below):
            return line
        if all(map(is_number, cells)) or (len(cells) > 1 and are_like_ids(cells, below)):
            break
        widest = max(widest, len(cells))
    return min(sample.rows, default=None) if sample.options.header else None


def _is_header(sample: Sample, cells: Row, below: list[Row]) -> bool:
    """Does it have the words of a header, or a word over a column of numbers?"""
    chosen = [each for each in sample.options.columns or () if not each.isdigit()]
    if chosen and None not in (find_column(cells, each) for each in chosen):
        return True
    if len(cells) > 2 and not cells[0] and counts_up(column(below, 0)):
        return True  # pandas leaves the heading of its index empty.
    if len(cells) < 2 or any(map(is_number, cells)):
        return False
    return _has_a_headers_words(cells, [row for row in below if row != cells])


def _has_a_headers_words(cells: Row, below: list[Row]) -> bool:
    ends = named_ends(cells)
    words = [cells[at] for at in ends or (0, 1)]
    ids = [column(below, at) for at in ends or (0, 1)]
    if (ends and re.fullmatch("(?i)source|src|from", words[0])) or "weight" in cells[2:]:
        return True
    if not below or are_like_ids(words, ids):
        return False
    over_numbers = any(has_numbers(below, at) for at, cell in enumerate(cells[:100]) if cell)
    return over_numbers or bool(ends) or all(map(kind_of, words))


def _with_row_names(sample: Sample, line: int, cells: Row, rows: list[Row]) -> Row:
    """R gives the rows' own numbers no heading, and nor does a printed data frame."""
    if set(map(len, rows)) != {len(cells) + 1} or len(set(column(rows, 0))) < len(rows):
        return cells
    is_printed = "".join(sample.head[line - 1 : line]).startswith(('"', " "))
    if (is_printed and counts_up(column(rows, 0))) or sample.options.columns:
        return ["", *cells]
    if not sample.options.format:
        numbered = use("with the ends' numbers if a row starts with its own", columns=[2, 3])
        raise sample.error(line, "each row has a cell more than this header", numbered, AS_EDGES)
    return cells


def _find_ends(sample: Sample, cells: Row, rows: list[Row]) -> Ends:
    if ends := named_ends(cells):
        return ends
    left = possible_ends(cells)
    is_of_nodes = headed(cells[:2], "(node)?id|name|label") == [0, 1]
    if len(left) > 1 and (sample.options.format or (len(left) == 2 and not is_of_nodes)):
        return left[0], left[1]
    values = {at: set(column(rows, at)) for at in left[:50]}
    linked = [(a, b) for a, b in combinations(values, 2) if values[a] & values[b]]
    if len(linked) == 1 and not has_numbers(rows, linked[0][0]):
        return linked[0]  # Numbers may be the same by chance.
    advice = [NAME_THE_ENDS]
    if left[:2] == [0, 1] and not is_of_nodes:
        advice += (
            [AS_BIPARTITE]
            if are_one_kind(*cells[:2]) is False
            else [AS_EDGES, AS_BIPARTITE, AS_ADJACENCY]
        )
    advice += [AS_MATRIX] if matrix.are_entries({x for row in rows for x in row[1:]}) else []
    cause = f"which two columns are the ends of an edge? Its columns are {list_columns(cells)}"
    raise sample.error(None, cause, *advice)


def _with_limits(layout: Layout, sample: Sample, width: int, ends: Ends) -> Layout:
    """A stray separator in a last column cannot move numbers that come before it."""
    numeric = layout.ids != "text"
    is_safe = sample.options.format or (numeric and max(ends) + 1 < width)
    comment = COMMENT if numeric and 0 in ends else SURE_COMMENT
    comment = comment if sample.separator else NO_COMMENT
    return replace(layout, width=None if is_safe else width, comment=comment)


def _with_kinds(layout: Layout, sample: Sample, cells: Row, ends: Ends) -> Layout:
    """Names are taken to mean the same thing anywhere. Numbers need the headings to say so."""
    headings, options = (cells[ends[0]][:60], cells[ends[1]][:60]), sample.options
    one_kind = options.format == "edges" if options.format else are_one_kind(*headings)
    if one_kind or (one_kind is None and layout.ids == "text" and not options.ids):
        return layout
    kinds = headings if all(headings) else UNNAMED
    return replace(layout, kinds=kinds, kinds_in_doubt=one_kind is None)


def _with_direction(layout: Layout, sample: Sample, cells: Row, ends: Ends) -> Layout:
    """Gephi's column `Type` says of each row whether it is directed. Headings only suggest it."""
    at, given = next(iter(headed(cells, "type")), None), sample.options.directed
    types = {cell.lower() for cell in column(sample.below(layout.above), at)}
    if are_edge_types(types):
        # A later row may be the first to be directed, unless an option has overruled them all.
        is_mixed = given is None or (given and "directed" in types)
        if layout.kinds and not layout.kinds_in_doubt:  # The ends cannot change places.
            return replace(layout, directed=types == {"directed"})
        return replace(layout, directed=True, type_column=at if is_mixed else None)
    slips = {kind for kind in types if not are_edge_types({kind}) and "directed" in kind}
    if slips and given is not False and are_edge_types(types - slips):
        cause = f"the type {shown(min(slips))} is neither Directed nor Undirected; correct it"
        raise sample.error(None, cause, AS_UNDIRECTED)
    return replace(layout, one_way_headings=one_way_headings(cells[ends[0]], cells[ends[1]]))
