"""METIS: `nodes edges [fmt [ncon]]`, and then line i holds the neighbours of node i.

The digits of fmt say whether a line starts with a size, then with ncon weights, and whether a
weight follows each neighbour.
"""

import re
from collections.abc import Iterator

import numpy as np

from ..._arrays import Array
from ..._engine.direction import Direction
from ..._errors import use
from ..._tables.cells import shown, trimmed
from ..._tables.text import Text
from .._relabel import loops
from .plan import AS_ADJACENCY, WEIGHTED, EdgeStream, GraphOptions, WholeFile
from .sample import data_lines, integers, is_data

_BELOW_COUNTS = use("if only the lines below this one are", format="adjacency", header=True)


def plan(text: Text, options: GraphOptions) -> WholeFile | None:
    line, first = next(iter(data_lines(text).items()), (1, ""))
    counts = integers(first.split())
    nodes, edges, fmt, weights, *_ = *counts, *[0, 0, 0, 1][len(counts) :]
    if not 2 <= len(counts) <= 4 or not re.fullmatch("[01]{3}", flags := f"{fmt:03}"):
        if options.format == "metis":
            raise text.error(
                line, f"expected METIS's counts of nodes and edges, not {shown(first)}"
            )
        return None
    neighbours = slice(int(flags[0]) + int(flags[1]) * weights, None, int(flags[2]) + 1)
    is_overruled = options.format or options.columns or options.header is False
    if options.format != "metis" and (
        is_overruled or not _fits(text, line, nodes, edges, neighbours)
    ):
        return None
    blocks = _edges(text, line, nodes, edges, neighbours)
    stream = EdgeStream(blocks, [WEIGHTED] * bool(fmt), direction=Direction(declared=False))
    return WholeFile("METIS", lambda: stream)


def _fits(text: Text, above: int, nodes: int, edges: int, neighbours: slice) -> bool:
    """Lines of several lengths need only be in range, since reading them checks the counts."""
    rows = [line.split() for line in trimmed(text.head[above:]) if not line or is_data(line)]
    lists = [integers(row[neighbours]) for row in rows]
    arcs = {(node, other) for node, others in enumerate(lists, 1) for other in others}
    if (
        not arcs
        or any(not 0 < to <= nodes for _, to in arcs)
        or not all(map(integers, filter(None, rows)))
    ):
        return False
    if len(set(map(len, rows)) - {0}) > 1:
        return True
    back = [node != to and (to, node) in arcs for node, to in arcs if to <= len(lists)]
    return bool(back) and all(back) and (len(arcs) == 2 * edges or not text.whole)


def _edges(text: Text, above: int, nodes: int, edges: int, neighbours: slice) -> Iterator[Array]:
    node = listed = own = 0
    for first, block in text.blocks(above, text.advance):
        flat, lengths, start = list[int](), list[int](), node + 1
        for number, line in enumerate(map(str.strip, block.decode().split("\n")[:-1]), first):
            if not is_data(line) and (line or node >= nodes):
                continue
            others = integers(cells := line.split()[neighbours])
            if cells and not (others and min(others) > 0 and max(others) <= nodes):
                raise text.error(number, f"expected METIS's nodes, 1 to {nodes}, not {shown(line)}")
            node += 1
            listed, own = listed + len(others), own + others.count(node)
            flat += [node, *others]
            lengths.append(len(others) + 1)
        yield np.column_stack((np.repeat(np.arange(start, node + 1), lengths), np.array(flat, int)))
    # An editor may have taken the empty lines of the last few nodes.
    if not node <= nodes <= 2 * node or 2 * edges not in (listed, listed + own, listed - own):
        cause = f"METIS with {nodes:,} nodes and {edges:,} edges declared may be cut off or damaged"
        found = f"it has {node:,} lines and {listed:,} ends of edges"
        raise text.error(above, f"{cause}: {found}", AS_ADJACENCY, _BELOW_COUNTS)
    yield loops(range(node + 1, nodes + 1))
