"""Edge lists that declare their counts: Matrix Market, DIMACS, KONECT, and bare counts.

%%MatrixMarket matrix coordinate ...    p edge 4 3    % sym unweighted    4 3
4 4 3                                   e 1 2         % 3 4 4             1 2
"""

import re
from collections.abc import Iterable
from dataclasses import replace

from ..._tables.cells import Row, shown
from ..._tables.delimited import SPACES
from ..._tables.text import Text
from . import rows
from .layout import Declared, Layout
from .plan import IF_A_HEADER, IF_AN_EDGE, WEIGHTED, GraphOptions, WholeFile
from .sample import Sample, data_lines, integers

_MATRIX_MARKET = re.compile(r"\s*%+ ?MatrixMarket(.*)", re.IGNORECASE)  # Some write only one %.
_KONECT = re.compile(r"\s*% *(sym|asym|bip)\b([ \t\w-]*)\n(?:\s*%[ \t]*(\d+\s\d+\s\d+)\b)?")
_DIMACS_PROBLEM = re.compile(r"(?:p\s+(?!w?cnf)[A-Za-z]\S*\s+)?([0-9]{1,18})\s+([0-9]{1,18}).*")
_DIMACS_COMMENT = r"c|[ndvx](?:\s|$)|[#%]"  # Lines that describe a node count as comments.
_NO_CHANCE = 10  # From so many edges on, a first line does not fit them by chance.


def plan(text: Text, options: GraphOptions) -> Layout | WholeFile | None:
    lines, konect = data_lines(text), _KONECT.match(text.start)
    if banner := _MATRIX_MARKET.match(text.start):
        layout: Layout | None = _matrix_market(text, banner[1].lower(), lines, options)
    else:
        layout = _konect(konect) if konect else _dimacs(lines)
    if not layout:
        return None
    edges = (line.split() for number, line in lines.items() if number > layout.above)
    found = _finished(layout, edges, options)
    if konect and "dynamic" in konect[2]:
        what, symmetric = "a dynamic KONECT network", konect[1] == "sym"
        return WholeFile(what, lambda: rows.read_events(text, found, symmetric), konect[1] == "bip")
    return found


def _finished(layout: Layout, edges: Iterable[Row], options: GraphOptions) -> Layout:
    if layout.declared and (options.format or options.header):
        declared = replace(layout.declared, edges=None, is_overruled=bool(options.format))
        layout = replace(layout, declared=declared)
    widths = (
        len(row) - bool(layout.tags) for row in edges if row[0] in layout.tags or integers(row[:1])
    )
    return layout.with_remark(WEIGHTED, when=max(widths, default=0) > 2)


def _matrix_market(text: Text, banner: str, lines: dict[int, str], options: GraphOptions) -> Layout:
    is_half = bool(re.search("symmetric|hermitian", banner))
    if is_half and options.directed:
        raise text.error(1, "this is half of a symmetric matrix, so its edges have no direction")
    if "array" in banner:
        way = "in Python, use Graph.from_scipy(scipy.io.mmread(path))"
        raise text.error(1, f"a dense Matrix Market array; {way}")
    line, cells = next(iter(lines.items()), (len(text.head), ""))
    if len(sizes := integers(cells.split())) != 3:
        raise text.error(line, f"expected the rows, columns and entries, not {shown(cells)}")
    height, width, entries = sizes
    square = height == width
    counts = Declared(line, "exact", entries, height, None if square else width, not square, 1)
    layout = Layout("Matrix Market", SPACES, line, valued="pattern" not in banner, declared=counts)
    return replace(layout, directed=square and not is_half)


def _konect(banner: re.Match[str]) -> Layout:
    bipartite = banner[1] == "bip"
    counts = Declared(banner[0].count("\n") + 1, "exact", bipartite=bipartite, least=int(bipartite))
    if numbers := integers((banner[3] or "").split()):
        nodes, others = numbers[1:] if bipartite else (max(numbers[1:]), None)
        counts = replace(counts, edges=numbers[0], nodes=nodes, others=others)
    return Layout("KONECT", SPACES, 0, declared=counts, directed=banner[1] == "asym")


def _dimacs(lines: dict[int, str]) -> Layout | None:
    """Copies are passed around with bare counts for a problem line. PACE's edges have no tags."""
    lines = {number: line for number, line in lines.items() if not re.match(_DIMACS_COMMENT, line)}
    for above in list(lines)[:2]:
        problem = _DIMACS_PROBLEM.fullmatch(lines[above])
        tags = {line.split()[0] for number, line in lines.items() if number > above}
        if problem and (lines[above].startswith("p") or tags == {"e"}):
            counts = Declared(above, "loose", int(problem[2]), int(problem[1]))
            layout = Layout("DIMACS", SPACES, above, comment=_DIMACS_COMMENT, declared=counts)
            if not any(map(str.isdigit, tags)):
                layout = replace(layout, ends=(1, 2), tags=("e", "a"))
            return replace(layout, directed="a" in tags)
    return None


def plan_bare_counts(sample: Sample) -> Layout | None:
    """Plan edges below `nodes edges`, or below those two on a line each."""
    options, found = sample.options, list(sample.rows.values())
    if options.header is False or options.columns or options.format not in (None, "edges"):
        return None
    top = 2 if list(map(len, found[:2])) == [1, 1] else 1
    cells, edges = [cell for row in found[:top] for cell in row], found[top:]
    counts = _as_counts(cells)
    ids = set(integers([cell for row in edges for cell in row[:2]]))
    if len(counts) != 2 or not ids or _are_adjacency_lines(edges):
        return None
    if top == 1 and not _are_counts(sample, counts, ids, edges):
        return None
    line, nodes = list(sample.rows)[top - 1], counts[0] if max(ids) <= counts[0] else None
    declared = Declared(line, "bare" if top == 1 else "loose", counts[1], nodes)
    width = 2 if max(map(len, edges)) == 2 and not options.format else None
    layout = Layout("an edge list with counts", sample.separator, line, width=width)
    return _finished(replace(layout, declared=declared), edges, options)


def _as_counts(cells: Row) -> list[int]:
    return [] if any(re.match("0[0-9]", cell) for cell in cells) else integers(cells)


def _are_adjacency_lines(lines: list[Row]) -> bool:
    return len(set(map(len, lines))) > 1 and all(map(integers, lines))


def _are_counts(sample: Sample, counts: list[int], ids: set[int], edges: list[Row]) -> bool:
    """A first line such as `4 3` could be an edge, so the lines below must bear it out."""
    nodes, count = counts
    adds_up = sample.whole and count == len(edges)
    if max(ids) > nodes or {0, nodes} <= ids:
        return adds_up and nodes == len(ids) > 3  # The ids are not numbered in order.
    if sample.options.header or len(edges[0]) != 2 or not sample.whole:
        return count >= len(edges)
    uses_every_id, has_many = max(ids) >= nodes - 1, len(edges) >= _NO_CHANCE
    if adds_up and not (has_many or (uses_every_id and count > 1)):
        cause = "this line may be counts of nodes and edges"
        raise sample.error(min(sample.rows), cause, IF_A_HEADER, IF_AN_EDGE)
    # If it is no edge of this graph, then the file is cut off, and reading it will say so.
    return adds_up or (count > len(edges) and count not in ids and has_many)
