"""METIS: `nodes edges [fmt [ncon]]`, and then line i holds the neighbours of node i.

The digits of fmt say whether a line starts with a size, then with ncon weights, and whether a
weight follows each neighbour.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..._io.messages import plural
from ..._io.text import TextFile
from .._csr import Array
from .._relabel import loops
from .reading import Options, Reader, Reading, shown
from .sample import Sample, integers

_NEARLY_ALL = 0.9
_SUFFIX = re.compile(r"\.(graph|metis|chaco)(\.\w+)?$")


@dataclass(frozen=True)
class _Header:
    line: int
    nodes: int
    edges: int
    neighbours: slice  # of a line's numbers


def _header(number: int, line: str) -> _Header | None:
    counts = integers(line.split())
    if not 2 <= len(counts) <= 4 or not counts[0]:
        return None
    nodes, edges, fmt, weights = counts + [0, 1][len(counts) - 2 :]
    if not re.fullmatch("[01]{3}", flags := f"{fmt:03}"):
        return None
    sized, weighted, edges_weighted = (flag == "1" for flag in flags)
    first = (1 if sized else 0) + (weights if weighted else 0)
    return _Header(number, nodes, edges, slice(first, None, 2 if edges_weighted else 1))


def recognise(sample: Sample, options: Options) -> Reader | None:
    header = _header(*sample.data[0]) if sample.data else None
    if options.format == "metis":
        if not header:
            line, text = sample.data[0] if sample.data else (1, "")
            raise sample.error(
                line, f"expected METIS's counts of nodes and edges, not {shown(text)}"
            )
    elif options.shape_given or options.header is False or not (header and _fits(sample, header)):
        return None
    return Reader("METIS", lambda file: Reading(_edges(file, header)))


def _fits(sample: Sample, header: _Header) -> bool:
    lines = [line.split() for line in sample.lines[header.line :] if not _is_comment(line)]
    while lines and not lines[-1]:
        lines.pop()
    if not lines or not all(integers(line[header.neighbours] or ["0"]) for line in lines):
        return False
    lists = [set(integers(line[header.neighbours])) for line in lines]
    back = [
        node != other and node in lists[other - 1]
        for node, others in enumerate(lists, 1)
        for other in others
        if 0 < other <= len(lists)
    ]
    mutual = bool(back) and sum(back) >= _NEARLY_ALL * len(back)
    in_range = all(0 < other <= header.nodes for others in lists for other in others)
    if sample.whole:
        adds_up = len(lists) <= header.nodes and sum(map(len, lists)) == 2 * header.edges
    else:
        adds_up = in_range and (mutual or not back) and sample.count - 1 == header.nodes
    if len({*map(len, filter(None, lines))}) == 1 and len(lines[0]) in (2, 3):  # as edge lists are
        return adds_up and in_range and mutual and (not sample.whole or len(lists) == header.nodes)
    # A file that is METIS but damaged is refused as such, and not read as something else.
    named = bool(_SUFFIX.search(sample.name))
    if in_range and not back and header.edges >= header.nodes - 1 > len(lists):
        named = named or header.nodes > sample.count > _NEARLY_ALL * header.nodes
    complete = len(lists) == header.nodes
    return (in_range and (mutual or named)) or (adds_up and (named or complete or not sample.whole))


def _is_comment(line: str) -> bool:
    return line.lstrip().startswith(("%", "#"))


def _edges(file: TextFile, header: _Header) -> Iterator[Array]:
    node = listed = own = 0
    miscounted = partial(_miscounted, file, header)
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
        yield np.column_stack(
            (np.repeat(np.arange(start, node + 1), lengths), np.array(flat, np.int64))
        )
    adds_up = 2 * header.edges in (listed, listed + own, listed - own)
    # An editor may have taken the empty lines of the last few nodes.
    if node < header.nodes and not (adds_up and header.nodes <= 2 * node):
        raise miscounted(plural(header.nodes, "node"), f"the file ends after {node:,}")
    if not adds_up:
        raise miscounted(plural(header.edges, "edge"), f"the lines hold {listed:,} ends of edges")
    yield loops(range(node + 1, header.nodes + 1))


def _miscounted(file: TextFile, header: _Header, declared: str, found: str) -> Exception:
    return file.error(
        header.line,
        f"METIS with {declared} declared, but {found}. It is cut off or damaged; or if each line "
        "starts with its own node, use --format adjacency",
    )
