"""DIMACS: comments `c`, a problem line `p kind nodes edges`, and edges `e u v` or arcs `a u v`."""

import re
from dataclasses import replace

from ..._tables.cells import COMMENT, SPACES, integers
from ..._tables.detection import Candidate, Evidence, refusal
from ..._tables.sample import Sample
from .declared import Declared
from .layout import Layout
from .plan import DIRECTED, GraphOptions

# Lines that describe a node, or set a parameter of a generator, count as comments too.
_COMMENT = rf"[ \t]*(?:c.*|[ndvx][ \t].*)|{COMMENT}"
_PROBLEM = re.compile(r"\s*p\s+(?:([A-Za-z]\S*)\s+)?([0-9]{1,18})\s+([0-9]{1,18})(?:\s+[0-9]+)?\s*")
_EDGE = re.compile(r"\s*([ea])\s+[0-9]+\s+[0-9]+(\s.*)?")


def detect(sample: Sample, options: GraphOptions) -> Candidate[Layout] | None:
    lines = [(number, line) for number, line in sample.data if not re.fullmatch(_COMMENT, line)]
    problem = _PROBLEM.fullmatch(lines[0][1]) if lines else None
    if problem and problem[1] in ("cnf", "wcnf"):
        return refusal(Evidence.SIGNATURE, sample.error(None, "a DIMACS formula, not a graph"))
    if problem and (problem[1] or all(_EDGE.fullmatch(line) for _, line in lines[1:])):
        counts = integers(problem.group(2, 3))
        return Candidate(Evidence.SIGNATURE, lambda: _plan(sample, lines[0][0], counts, lines[1:]))
    # Copies are passed around with bare counts for a problem line, or with none.
    above = [(number, found) for number, line in lines[:2] if (found := integers(line.split()))]
    below = lines[len(above) :]
    if len(below) < 2 or not all(_EDGE.fullmatch(line) and "e" in line[:2] for _, line in below):
        return None
    return Candidate(Evidence.STRUCTURE, lambda: _plan(sample, *(above or [(0, [])])[-1], below))


def _plan(sample: Sample, line: int, counts: list[int], below: list[tuple[int, str]]) -> Layout:
    nodes, edges = counts if len(counts) == 2 else (None, None)
    declared, above = Declared(line, edges, nodes, least=0, both_ways=True), sample.lines[:line]
    layout = Layout("DIMACS", SPACES, "integer", tuple(above), comment=_COMMENT, declared=declared)
    if below and integers(below[0][1].split()[:2]):  # The PACE challenges have no tags.
        return layout
    has_arcs = any(text.lstrip().startswith("a") for _, text in below)
    return replace(layout, ends=(1, 2), tags=("e", "a"), remarks=(DIRECTED,) * has_arcs)
