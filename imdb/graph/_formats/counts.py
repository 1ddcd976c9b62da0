"""An edge list below its counts: `n m`, `n n m`, n and m on a line each, or just one of them."""

import re
from dataclasses import replace
from functools import partial

from ..._errors import Guess, use
from ..._io.cells import ANY, Rows, integers, is_quantity
from ..._io.detection import Candidate, Evidence, refusal
from ..._io.sample import Sample
from . import edge_list
from .declared import Declared
from .layout import Layout
from .plan import GraphOptions
from .table import IF_AN_EDGE

_LABELS = ("nodes", "vertices", "edges")
_NO_COINCIDENCE = 10  # From so many edges on, a first line does not fit them by chance.


def detect(sample: Sample, options: GraphOptions) -> Candidate[Layout] | None:
    rows = sample.rows(ANY)
    first = [_without_labels(row.cells) for row in rows[:2]]
    above = 2 if [*map(len, first)] == [1, 1] else 1
    counts = integers(cell for cells in first[:above] for cell in cells)
    edges = [row.cells for row in rows[above:]]
    if not counts or not edges or any(re.match("0[0-9]", cell) for cell in first[0]):
        return None
    line = rows[above - 1].line
    ids = set(integers(cell for row in edges for cell in row[:2]))
    like_adjacency = len({*map(len, edges)}) > 1 and all(map(integers, edges))
    if not ids or like_adjacency:
        return _above_other_lines(sample, options, counts, line, edges)
    fits = max(ids) <= counts[0] and not {0, counts[0]} <= ids
    declared = Declared(line, counts[-1], counts[0] if fits else None, least=0, both_ways=True)
    if above == 2:
        return _counted(
            sample, options, declared, f"lines {rows[0].line} and {line} were taken for counts"
        )
    if len(counts) == 1:
        return _one_count(sample, options, declared, edges)
    return _like_an_edge(sample, options, declared, counts, edges, ids)


def _without_labels(cells: list[str]) -> list[str]:
    """`Nodes: 4 Edges: 3` is `4 3`."""
    return cells[1::2] if all(word.lower() in _LABELS for word in cells[::2]) else cells


def _counted(
    sample: Sample, options: GraphOptions, declared: Declared, remark: str
) -> Candidate[Layout]:
    declared = replace(declared, edges=None) if options.format else declared
    preamble = tuple(sample.lines[: declared.line])
    layout = Layout("an edge list", ANY, "integer", preamble, declared=declared, remarks=(remark,))
    return Candidate(Evidence.STRUCTURE, lambda: layout)


def _one_count(
    sample: Sample, options: GraphOptions, declared: Declared, edges: Rows
) -> Candidate[Layout] | None:
    """One number counts the edges if it is their number, and else the nodes if the ids fit."""
    remark = Guess(f"line {declared.line} was taken for counts")
    if declared.edges == sample.count - 1:
        return _counted(sample, options, replace(declared, nodes=None), remark)
    plainly_edges = len(edges[0]) == 2 or options.format or not all(map(integers, edges))
    if declared.nodes is not None and plainly_edges:
        return _counted(sample, options, replace(declared, edges=None), remark)
    return None


def _like_an_edge(
    sample: Sample,
    options: GraphOptions,
    declared: Declared,
    counts: list[int],
    edges: Rows,
    ids: set[int],
) -> Candidate[Layout] | None:
    """A first line such as `4 3` could be an edge, so the lines below must bear its counts out."""
    nodes, lines = counts[0], counts[-1]
    if counts[1:-1] not in ([], [nodes]):
        return None
    remark = Guess(f"line {declared.line} was taken for counts", IF_AN_EDGE)
    counted = _counted(sample, options, declared, remark.text if options.header else remark)
    if len(ids) == nodes and lines == len(edges) >= _NO_COINCIDENCE:
        return counted
    if declared.nodes is None or lines <= min(len(edges) - 1, nodes):
        return None
    found, uses_every_id = sample.count - 1, max(ids) >= nodes - 1
    other_width, many = len(counts) != len(edges[0]), found >= _NO_COINCIDENCE
    if lines == found:
        borne_out = (uses_every_id and found > 1) or other_width or many or options.header
        return counted if borne_out else None
    beyond_the_ids = lines > nodes and (uses_every_id or not sample.whole) and many
    if options.header or not (beyond_the_ids or (other_width and len(edges) > 1)):
        return None
    cause = (
        f"this looks like counts of {nodes:,} nodes and {lines:,} edges, but {found:,} edges follow"
    )
    advice = use("to pass over it", header=True), IF_AN_EDGE
    return refusal(Evidence.STRUCTURE, sample.error(declared.line, cause, *advice))


def _above_other_lines(
    sample: Sample, options: GraphOptions, counts: list[int], line: int, rows: Rows
) -> Candidate[Layout] | None:
    """The counts may also stand above edges between names, or above adjacency lines."""
    heads, listed = {row[0] for row in rows}, {cell for row in rows for cell in row[1:]}
    named = not any(is_quantity(cell) for row in rows for cell in row[:2])
    is_a_node = str(counts[0]) in listed - heads
    a_line_each = len(heads) == len(rows) > 2 and max(integers(heads), default=0) <= counts[0]
    if len(counts) > 2 or not (named or (a_line_each and not is_a_node)):
        return None
    found = sample.count - sum(number <= line for number, _ in sample.data)
    if found not in (counts if named else counts[:1]):
        return None
    return Candidate(Evidence.STRUCTURE, partial(_plan_below, sample, options, line))


def _plan_below(sample: Sample, options: GraphOptions, line: int) -> Layout:
    below = edge_list.plan(sample, options, line)
    remark = Guess(f"line {line} was taken for counts", IF_AN_EDGE)
    return replace(below, remarks=(remark, *below.remarks))
