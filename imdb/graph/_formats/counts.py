"""An edge list below its counts: `n m`, `n n m`, n and m on a line each, or just one of them."""

import re
from functools import partial

from ..._errors import Guess, use
from ..._tables.cells import ANY, integers, is_quantity
from ..._tables.detection import Candidate, Evidence, refusal
from ..._tables.sample import Sample
from . import edge_list
from .declared import Declared
from .layout import Layout
from .plan import IF_AN_EDGE, GraphOptions

_LABELS = ("nodes", "vertices", "edges")
_NO_COINCIDENCE = 10  # From so many edges on, a first line does not fit them by chance.


def detect(sample: Sample, options: GraphOptions) -> Candidate[Layout] | None:
    top = _Top(sample, options)
    if not top.counts or not top.rows:
        return None
    if not top.ids or (len(set(map(len, top.rows))) > 1 and all(map(integers, top.rows))):
        return top.above_other_lines()
    if top.above == 2:
        return top.counted(top.counts[-1], top.nodes, "its first two lines are counts")
    return top.one_count() if len(top.counts) == 1 else top.like_an_edge()


def _without_labels(cells: list[str]) -> list[str]:
    """`Nodes: 4 Edges: 3` is `4 3`."""
    return cells[1::2] if all(word.lower() in _LABELS for word in cells[::2]) else cells


class _Top:
    """The numbers on the `above` first lines, which may be `counts`, and the `rows` below them."""

    def __init__(self, sample: Sample, options: GraphOptions) -> None:
        self.sample, self.options, rows = sample, options, list(sample.rows(ANY).values())
        first = list(map(_without_labels, rows[:2]))
        self.above = 2 if list(map(len, first)) == [1, 1] else 1
        cells, self.rows = [cell for row in first[: self.above] for cell in row], rows[self.above :]
        self.counts = [] if any(re.match("0[0-9]", cell) for cell in cells) else integers(cells)
        self.line = max(list(sample.rows(ANY))[: self.above], default=0)
        self.remark = Guess(f"line {self.line} was taken for counts", IF_AN_EDGE)
        self.ids = set(integers(cell for row in self.rows for cell in row[:2]))

    @property
    def nodes(self) -> int | None:
        """The first count, if the ids fit it."""
        fits = max(self.ids) <= self.counts[0] and not {0, self.counts[0]} <= self.ids
        return self.counts[0] if fits else None

    def counted(self, edges: int | None, nodes: int | None, remark: str) -> Candidate[Layout]:
        declared = Declared(self.line, edges, nodes, least=0, both_ways=True)
        preamble = tuple(self.sample.lines[: self.line])
        layout = Layout("an edge list", ANY, "integer", preamble, declared=declared)
        return Candidate(Evidence.STRUCTURE, lambda: layout.with_remarks(remark))

    def one_count(self) -> Candidate[Layout] | None:
        """One number counts the edges if it is their number, and else the nodes if the ids fit."""
        if self.counts[0] == self.sample.count - 1:
            return self.counted(self.counts[0], None, Guess(self.remark.text))
        could_be_lists = len(self.rows[0]) != 2 and all(map(integers, self.rows))
        if self.nodes is None or (could_be_lists and not self.options.format):
            return None
        return self.counted(None, self.nodes, Guess(self.remark.text))

    def like_an_edge(self) -> Candidate[Layout] | None:
        """A first line such as `4 3` could be an edge, so the lines below must bear it out."""
        nodes, *between, edges = self.counts
        rows, said = len(self.rows), self.options.header
        counted = self.counted(edges, self.nodes, self.remark.text if said else self.remark)
        if between not in ([], [nodes]):
            return None
        if len(self.ids) == nodes and edges == rows >= _NO_COINCIDENCE:
            return counted
        if self.nodes is None or edges <= min(rows - 1, nodes):
            return None
        found, uses_every_id = self.sample.count - 1, max(self.ids) >= nodes - 1
        other_width, many = len(self.counts) != len(self.rows[0]), found >= _NO_COINCIDENCE
        if edges == found:
            return counted if (uses_every_id and found > 1) or other_width or many or said else None
        beyond_the_ids = edges > nodes and (uses_every_id or not self.sample.whole) and many
        if said or not (beyond_the_ids or (other_width and rows > 1)):
            return None
        cause = f"this looks like counts of {nodes} nodes and {edges} edges, but {found:,} follow"
        advice = use("to pass over it", header=True), IF_AN_EDGE
        return refusal(Evidence.STRUCTURE, self.sample.error(self.line, cause, *advice))

    def above_other_lines(self) -> Candidate[Layout] | None:
        """The counts may also stand above edges between names, or above adjacency lines."""
        rows, counts = self.rows, self.counts
        heads, listed = {row[0] for row in rows}, {cell for row in rows for cell in row[1:]}
        named = not any(is_quantity(cell) for row in rows for cell in row[:2])
        a_line_each = len(heads) == len(rows) > 2 and max(integers(heads), default=0) <= counts[0]
        if len(counts) > 2 or not (named or (a_line_each and str(counts[0]) not in listed - heads)):
            return None
        plan = partial(edge_list.plan, self.sample, self.options, self.line, self.remark)
        add_up = self.sample.count - self.above in (counts if named else counts[:1])
        return Candidate(Evidence.STRUCTURE, plan) if add_up else None
