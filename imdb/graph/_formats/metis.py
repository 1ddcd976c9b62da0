"""METIS: `nodes edges [fmt [ncon]]`, and then line i holds the neighbours of node i.

The digits of fmt say whether a line starts with a size, then with ncon weights, and whether a
weight follows each neighbour.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..._arrays import Array
from ..._errors import use
from ..._tables.cells import integers, shown, trimmed
from ..._tables.detection import Candidate, Evidence, refusal
from ..._tables.sample import Sample
from ..._tables.text import TextFile
from ..._terminal.messages import plural
from .._relabel import loops
from .plan import WEIGHTED, EdgeStream, GraphOptions, WholeFile

_NEARLY_ALL = 0.9
_SUFFIX = re.compile(r"\.(graph|metis|chaco)(\.\w+)?$")


class _Header(NamedTuple):
    line: int
    nodes: int
    edges: int
    neighbours: slice  # This picks them from a line's numbers.


def _header(number: int, line: str) -> _Header | None:
    counts = integers(line.split())
    if not 2 <= len(counts) <= 4:
        return None
    nodes, edges, fmt, weights = counts + [0, 1][len(counts) - 2 :]
    if not re.fullmatch("[01]{3}", flags := f"{fmt:03}"):
        return None
    sized, weighted, edges_weighted = (flag == "1" for flag in flags)
    first = (1 if sized else 0) + (weights if weighted else 0)
    return _Header(number, nodes, edges, slice(first, None, 2 if edges_weighted else 1))


def detect(sample: Sample, options: GraphOptions) -> Candidate[WholeFile] | None:
    number, line = sample.data[0] if sample.data else (1, "")
    header = _header(number, line)
    if not header:
        cause = f"expected METIS's counts of nodes and edges, not {shown(line)}"
        return refusal(Evidence.NONE, sample.error(number, cause))
    evidence = Evidence.STRUCTURE if _fits(sample, header) else Evidence.NONE
    return Candidate(evidence, lambda: WholeFile("METIS", _read, (header,)))


def _fits(sample: Sample, header: _Header) -> bool:
    lines = trimmed([line.strip() for line in sample.lines[header.line :] if not _is_comment(line)])
    cells = [line.split()[header.neighbours] for line in lines]
    if not lines or not all(integers(each) for each in cells if each):
        return False
    like_edges = {len(line.split()) for line in lines if line} in ({2}, {3})
    return _lists_agree(sample, header, [set(integers(each)) for each in cells], like_edges)


def _lists_agree(sample: Sample, header: _Header, lists: list[set[int]], like_edges: bool) -> bool:
    arcs = [(node, other) for node, others in enumerate(lists, 1) for other in others]
    # For each neighbour whose own line is in the sample, this says whether that lists the node.
    back = [node != to and node in lists[to - 1] for node, to in arcs if 0 < to <= len(lists)]
    mutual = sum(back) >= max(_NEARLY_ALL * len(back), 1)
    in_range = all(0 < other <= header.nodes for _, other in arcs)
    adds_up, nodes = len(arcs) == 2 * header.edges, header.nodes
    if like_edges:
        return in_range and mutual and (adds_up or not sample.whole)
    # A file that is METIS but damaged is refused as such, and not read as something else.
    if in_range and (mutual or _SUFFIX.search(sample.name)):
        return True
    if sample.whole:
        return adds_up and len(lists) == nodes
    # Blank lines are not counted. With exactly as many lines as nodes, none is left for counts.
    count = sample.count if in_range and not back else 0
    return _NEARLY_ALL * nodes < count < nodes or count == nodes + 1


def _is_comment(line: str) -> bool:
    return line.lstrip().startswith(("%", "#"))


def _read(file: TextFile, header: _Header) -> EdgeStream:
    return EdgeStream(_edges(file, header), [WEIGHTED] * (header.neighbours != slice(0, None, 1)))


def _edges(file: TextFile, header: _Header) -> Iterator[Array]:
    def miscounted(declared: str, found: str) -> Exception:
        cause = f"METIS with {declared} declared, but {found}, so it may be cut off or damaged"
        advice = use("if each line starts with its node", format="adjacency")
        return file.error(header.line, cause, advice)

    node = listed = own = 0
    for first, block in file.line_blocks(header.line + 1):
        flat: list[int] = []
        lengths, start = [], node + 1
        for number, line in enumerate(block.decode().split("\n")[:-1], first):
            if _is_comment(line) or (node == header.nodes and not line.strip()):
                continue
            if (node := node + 1) > header.nodes:
                raise miscounted(plural(header.nodes, "node"), f"line {number} is one more")
            cells = line.split()[header.neighbours]
            others = integers(cells)
            if cells and not (others and min(others) > 0 and max(others) <= header.nodes):
                cause = f"expected METIS's nodes, from 1 to {header.nodes}, not {shown(line)}"
                raise file.error(number, cause)
            listed, own = listed + len(others), own + others.count(node)
            flat += [node, *others]
            lengths.append(len(others) + 1)
        sources = np.repeat(np.arange(start, node + 1), lengths)
        yield np.column_stack((sources, np.array(flat, np.int64)))
    adds_up = 2 * header.edges in (listed, listed + own, listed - own)
    # An editor may have taken the empty lines of the last few nodes.
    if node < header.nodes and not (adds_up and header.nodes <= 2 * node):
        raise miscounted(plural(header.nodes, "node"), f"the file ends after {node:,}")
    if not adds_up:
        raise miscounted(plural(header.edges, "edge"), f"the lines hold {listed:,} ends of edges")
    yield loops(range(node + 1, header.nodes + 1))
