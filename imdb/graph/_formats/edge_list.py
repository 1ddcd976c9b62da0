"""Lines of ids with nothing to announce them: an edge list, or adjacency lines.

1 2          1 2 3
2 3          2 1
"""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from math import inf

from ..._errors import Guess, InputError, use
from ..._tables import cells as grammar
from ..._tables.cells import ANY, SPACES, Rows, column, column_type, half_or_more, integers
from ..._tables.detection import Candidate, Evidence
from ..._tables.sample import Sample
from ..._tables.table import find_column, list_columns
from ..._tables.vocabulary import MISSING, Ends
from . import bipartite
from .layout import AS_ADJACENCY, AS_EDGES, Layout
from .plan import DIRECTED, IF_A_HEADER, GraphOptions

ARROW = "<?--?>|=>|--?|[→↔]"
# Words such as null and nan may well be nodes, where the other ids are words too.
SURELY_MISSING = frozenset(word for word in MISSING if not word.islower())

_MAYBE_MISSING = frozenset([*MISSING, "NA", "None"])
_SOME, _NEARLY_ALL = 0.25, 0.9
_FAR_BEYOND_IDS = 100  # No neighbour would be so many times the greatest id.
_NUMBER = re.compile(r"-?[0-9]+(?:\.[0-9]+)?(?:[Ee][+-][0-9]+)?")  # Programs make ids of 1E+17.
_NODE_AND_COLON = re.compile(r"[ \t]*[^\s:,]+ ?:(?:[ \t]|$)")
_HALF_A_NOTATION = re.compile(r"\w*(?:\([^)]*|\[[^\]]*|\{[^}]*| -> \w+)")


def detect(sample: Sample, options: GraphOptions) -> Candidate[Layout]:
    return Candidate(Evidence.DEFAULT, partial(plan, sample, options))


def plan(sample: Sample, options: GraphOptions, below: int = 0, *remarks: str) -> Layout:
    """Plan the lines that come after line `below`. The remarks say what those above were."""
    lines = {number: line for number, line in sample.data if number > below}
    colons = all(map(_NODE_AND_COLON.match, lines.values()))
    separator = ANY if colons else _separator(sample, options, below)
    if not (rows := list(sample.rows(separator, below).values())):
        where = "this file" if sample.whole else f"its first {len(sample.lines):,} lines"
        raise sample.error(None, f"no edges in {where}")
    layout = Layout("an edge list", separator, "text", tuple(sample.lines[: min(lines) - 1]))
    layout = _with_shape(layout.with_remarks(*remarks), sample, rows, options, colons)
    if layout.ends and max(map(len, rows)) > 2:
        layout = layout.with_remarks(describe_ends([], layout.ends))
    layout = with_ids(layout, sample, rows, options)
    could_be_header = rows[1:] and set(rows[0][:2]).isdisjoint(chain(*rows[1:]))
    if could_be_header and layout.ids == "text" and options.header is None and not below:
        taken = f"line {min(lines)} was taken for {'an edge' if layout.ends else 'data'}"
        layout = layout.with_remarks(Guess(taken, IF_A_HEADER))
    layout = replace(layout, second_kind=bipartite.second_kind(["", ""], (0, 1), options))
    return _with_hash_ids(layout, sample, rows, options, below)


def _with_shape(
    layout: Layout, sample: Sample, rows: Rows, options: GraphOptions, colons: bool
) -> Layout:
    adjacency, widest = replace(layout, what="adjacency lines", ends=None), max(map(len, rows))
    if options.columns:
        return replace(layout, ends=find_ends(sample, [""] * widest, options.columns))
    _refuse_unknown_notation(sample, len(layout.preamble) + 1, rows, options)
    if options.format:
        return adjacency if options.format == "adjacency" else layout
    # NetworkX starts its adjacency lines with the command, the time and the graph's name.
    if colons or (len(sample.comments) == 3 and sample.comments[1].startswith("# GMT ")):
        return adjacency
    if sample.has_attributes or _has_attribute_columns(rows):
        return layout
    if _is_adjacency(rows, sample.whole):
        return adjacency
    if widest == 1 or half_or_more(len(row) == 2 for row in rows):
        return replace(layout, max_cells=2)
    raise _ambiguous(sample, rows)


def with_ids(layout: Layout, sample: Sample, rows: Rows, options: GraphOptions) -> Layout:
    """Settle what an id is and what stands for none, and add what SNAP's comments say."""
    ends, comments = layout.ends or (0, 1), "\n".join(sample.comments)
    pairs = [[row[at] for at in ends if at < len(row) and row[at] not in MISSING] for row in rows]
    numeric = half_or_more(map(_are_numbers, filter(None, pairs)))
    ids = options.ids or (
        "number" if numeric and not set(ends) & set(sample.text_columns) else "text"
    )
    directed = [DIRECTED] * bool(re.search(r"(?im)^[#%]\s*directed\b", comments))
    layout = replace(layout, ids=ids).with_remarks(*directed)
    if not layout.ends:
        return layout
    if counts := re.search(r"(?i)Nodes: *[0-9]+,?\s+Edges: *([0-9]{1,18})\b", comments):
        layout = replace(layout, expected_edges=int(counts[1]))
    if ids != "text" or options.ids:
        return replace(layout, missing=frozenset([""]) if ids == "text" else _MAYBE_MISSING)
    seen = sorted(_MAYBE_MISSING.intersection(column(rows, ends[0]) + column(rows, ends[1])))
    return replace(layout, missing=SURELY_MISSING).with_remarks(*map(_gap_or_id, seen))


def _gap_or_id(word: str) -> Guess:
    if word in SURELY_MISSING:
        return Guess(f"{word} was taken for a gap", use("if it is a node", ids="text"))
    return Guess(f"{word} was taken for an id, and not for a gap")


def find_ends(sample: Sample, headings: list[str], chosen: tuple[str, str]) -> Ends:
    first, second = (find_column(headings, each) for each in chosen)
    if first is None or second is None:
        unknown = chosen[0 if first is None else 1]
        raise sample.error(None, f"no column {unknown!r}; its columns are {list_columns(headings)}")
    if first == second:
        raise sample.error(None, "the two ends cannot be one column")
    return first, second


def describe_ends(headings: list[str], ends: Ends) -> str:
    first, second = ("".join(headings[end : end + 1])[:60] or end + 1 for end in ends)
    return f"the ends are the columns {first} and {second}"


def _are_numbers(row: Sequence[str]) -> bool:
    return all(map(_NUMBER.fullmatch, row[:2]))


def _separator(sample: Sample, options: GraphOptions, below: int) -> str:
    """Between numbers any mixture of separators will do, unless that cuts up further columns."""
    loose, strict = (sample.rows(each, below).values() for each in (ANY, sample.separator))
    if options.ids == "text" or options.columns or not half_or_more(map(_are_numbers, loose)):
        return sample.separator
    return sample.separator if half_or_more(r[2:] and _are_numbers(r) for r in strict) else ANY


def _with_hash_ids(
    layout: Layout, sample: Sample, rows: Rows, options: GraphOptions, below: int
) -> Layout:
    """Among text ids, a line such as `#tide ann` may be an edge, and no comment."""
    if layout.ids != "text" or not layout.ends:
        return layout
    width, lines = max(map(len, rows)), enumerate(sample.lines[below:], below + 1)
    cut = ((n, grammar.split(x, layout.separator)) for n, x in lines if re.match(r"[#%][^\s#%]", x))
    marked = {number: grammar.trimmed(cells) for number, cells in cut}
    if not options.ids and not any(re.match("[#%].", id) for id in column(rows, layout.ends[1])):
        fitting = {number: cells for number, cells in marked.items() if len(cells) == width}
        if not _read_as_edges(fitting, layout, rows):
            return layout
        remarks = (
            Guess(f"line {n} was taken for an edge, not a comment") for n in list(fitting)[:1]
        )
        layout = layout.with_remarks(*remarks)
    above = max(set(range(below, len(layout.preamble) + 1)) - marked.keys())
    return replace(layout, width=width, preamble=layout.preamble[:above])


def _read_as_edges(marked: dict[int, list[str]], layout: Layout, rows: Rows) -> bool:
    """`#ann bob` is an edge struck out if ann is a node. A remark would not end in a node.

    Remarks seldom hold a tab, so between tabs such a line is an edge even far below the sample.
    """
    ids, tabs = {cell for row in rows for cell in row}, layout.separator == "\t"
    return (tabs or bool(marked)) and all(
        cells[0][1:] not in ids and (cells[-1] in ids or (tabs and number > len(layout.preamble)))
        for number, cells in marked.items()
    )


def _refuse_unknown_notation(sample: Sample, first: int, rows: Rows, options: GraphOptions) -> None:
    """Brackets, arrows and the words of a name would otherwise become nodes."""
    line, rows = grammar.shown(sample.lines[first - 1]), [] if options.ids else rows
    if half_or_more(any(map(_HALF_A_NOTATION.fullmatch, row[:2])) for row in rows):
        cause = f"the brackets or marks in {line} would become part of the ids"
        raise sample.error(first, cause, use("if they are", ids="text"))
    if half_or_more(len(row) > 1 and re.fullmatch(ARROW, row[1]) for row in rows):
        advice = use("if the ends are on each side of it", columns=[1, 3])
        raise sample.error(first, f"the mark in {line} would become a node", advice)
    if sample.has_attributes and sample.separator == SPACES and not options.format:
        for number, cells in sample.rows(SPACES, first - 1).items():
            if next((at for at, cell in enumerate(cells) if cell.startswith("{")), 0) > 2:
                cause = "over two words come before the attributes, so ids seem to hold spaces"
                raise sample.error(number, f"{cause}; write the file with tabs between them")


def _has_attribute_columns(rows: Rows) -> bool:
    """Are the first two columns alike, and the third unlike them, as weights are?"""
    first, second, third = (column(rows, at) for at in range(3))
    kind = column_type(first)
    if not third or kind != column_type(second) or _has_weighted_lists(rows):
        return False
    fractions = kind == "decimal" and not all(re.fullmatch(grammar.WHOLE, cell) for cell in third)
    if column_type(third) != kind or fractions:
        return True
    # Or the first two share their values, and the third is a label, a time or a constant.
    if len(set(map(len, rows))) > 1 or len(rows) < 3 or set(first).isdisjoint(second):
        return False
    if kind == "text":
        return len(set(third)) < len(third) and set(third).isdisjoint(first + second)
    greatest_id = max(integers(first + second), default=inf)
    return len(set(third)) == 1 or min(integers(third), default=0) > _FAR_BEYOND_IDS * greatest_id


def _has_weighted_lists(rows: Rows) -> bool:
    """Does a number follow each of a node's neighbours, as in `ann bob 3 eve 5`?"""
    fourth = column(rows, 3)
    names = column_type(fourth) == "text" and not set(fourth).isdisjoint(column(rows, 0))
    lists = bool(fourth) and (names or len(set(map(len, rows))) > 1)
    weights = (cell for row in rows for cell in row[2::2])
    return lists and all(len(row) % 2 for row in rows) and all(map(grammar.is_quantity, weights))


def _has_degrees(rows: Rows) -> bool:
    """Does the number of a node's neighbours come before them?"""
    return len(set(map(len, rows))) > 1 and all(list(r[1:2]) == [str(len(r) - 2)] for r in rows)


def _is_adjacency(rows: Rows, whole: bool) -> bool:
    """Do the lines differ in length, with every cell behaving as a node?"""
    widths = Counter(map(len, rows))
    if len(widths) == 1 or any("" in row for row in rows) or _has_degrees(rows):
        return False
    heads = {row[0] for row in rows}
    no_repeats = len(heads) == len(rows) and all(len(set(row)) == len(row) for row in rows)
    if no_repeats and all(map(heads.issuperset, rows)):
        return True
    if _has_weighted_lists(rows):
        return False
    numeric = half_or_more(map(_are_numbers, rows))
    commonest = max(count for width, count in widths.items() if width > 1)
    if 2 * widths[2] >= len(rows) or 2 * commonest > len(rows):  # This is nearly a table.
        return no_repeats and _further_cells_are_nodes(rows, numeric)
    if 2 * len(heads) <= len(rows):
        return False
    return _numbers_are_nodes(rows, no_repeats) if numeric else _words_are_nodes(rows, whole)


def _numbers_are_nodes(rows: Rows, no_repeats: bool) -> bool:
    """With few lengths of line, the further cells could still be weights and times."""
    ids, further = integers(column(rows, 0) + column(rows, 1)), integers(column(rows, 3))
    widths, in_range = set(map(len, rows)), max(further, default=0) <= 2 * max(ids, default=0)
    return 1 in widths or len(widths) > 3 or (no_repeats and in_range)


def _words_are_nodes(rows: Rows, whole: bool) -> bool:
    """Any prose has lines of different lengths, so some of the words must start lines too."""
    heads = {row[0] for row in rows}
    have_lines = [cell in heads for row in rows for cell in row[1:]]
    if whole:
        return sum(have_lines) >= _SOME * len(have_lines)
    return any(have_lines) and len(heads) >= _NEARLY_ALL * len(rows)


def _further_cells_are_nodes(rows: Rows, numeric: bool) -> bool:
    """They are if they list the line's node in turn, or are nodes and vary more than weights do.

    A weight is often some node's number too, but a label is seldom a node's name.
    """
    neighbours = {row[0]: row[1:] for row in rows}
    further = [(row[0], cell) for row in rows for cell in row[2:]]
    back = [node in neighbours[cell] for node, cell in further if cell in neighbours]
    if len(back) > 2 and sum(back) >= _NEARLY_ALL * len(back):
        return True
    cells, nodes = {cell for _, cell in further}, {*neighbours, *column(rows, 1)}
    vary = len(cells) > 2 and 2 * len(cells) > len(further)
    if numeric:
        return vary and len(cells & nodes) >= _NEARLY_ALL * len(cells)
    return len(cells & nodes) > _SOME * len(cells)


def _ambiguous(sample: Sample, rows: Rows) -> InputError:
    if _has_degrees(rows) or _has_weighted_lists(rows):
        extra = "how many they are" if _has_degrees(rows) else "a weight after each"
        cause = f"a line seems to be a node and its neighbours, with {extra}, which must be removed"
        return sample.error(None, cause, use("if those numbers are nodes too", format="adjacency"))
    least, widest = min(map(len, rows)), max(map(len, rows))
    shape = f"each line has {widest}" if least == widest else f"its lines have {least} to {widest}"
    two_kinds = use("if each of those numbers its own nodes", format="bipartite")
    others = use("with the numbers of the ends if they are others", columns=[1, 3])
    cause = f"{shape} columns, and no header says what they are"
    return sample.error(None, cause, AS_EDGES, two_kinds, others, AS_ADJACENCY)
