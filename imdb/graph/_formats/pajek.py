"""Pajek: `*Vertices n` and their labels, and then any sections of edges, arcs, lists or matrices.

NetworkX's reader fails on projects such as Florida.paj, and merges vertices that share a label.
"""

import re
from collections.abc import Iterator

from ..._tables.cells import Row, shown
from ..._tables.text import Text
from .._relabel import loops
from .layout import Declared
from .plan import WEIGHTED, EdgeStream, GraphOptions, WholeFile, with_labels_as_ids, with_reverses
from .sample import data_lines, integers, is_data, is_edge

_START = re.compile(r"\*((network|partition|vector)\b|vertices\s+[0-9])", re.IGNORECASE)
_WORD = re.compile(r'^[0-9]+ ?:|"([^"]*)"|(\S+)')  # In `2: 1 3`, the 2 says which relation it is.
_OF_PAIRS = ("*edges", "*arcs", "*links")
_OF_LINKS = (*_OF_PAIRS, "*edgeslist", "*arcslist", "*matrix")


def plan(text: Text, options: GraphOptions) -> WholeFile | None:
    first = next(iter(data_lines(text).values()), "")
    return WholeFile("Pajek", lambda: _read(text, options)) if _START.match(first) else None


def _sections(text: Text) -> Iterator[tuple[int, str, int, Row]]:
    """Yield each line of the network, with its section, and its row below that section's title."""
    section, row, in_network = "", 0, True
    for number, line in text.lines():
        if not is_data(line := line.strip()):
            continue
        row += 1
        if line.startswith("*"):
            section, row = line.split()[0].lower().partition(":")[0], 0
            is_part = section in ("*vertices", *_OF_LINKS)
            in_network = section == "*network" or (in_network and is_part)
        if in_network and section != "*network":
            found = _WORD.finditer(line)
            yield number, section, row, [x[x.lastindex] for x in found if x.lastindex]


def _read(text: Text, options: GraphOptions) -> EdgeStream:
    sizes: list[int] = []  # These count all the vertices, and in a two-mode network the first mode.
    stream, pairs, has_links = EdgeStream([]), list[tuple[str, str]](), False
    two_way, has_arcs = list[tuple[str, str]](), False
    for number, section, row, cells in _sections(text):
        if section == "*vertices" and not row:
            if sizes:
                raise text.error(number, "a second network; save the one that you want on its own")
            sizes = integers(cells[1:3]) or integers(cells[1:2])
        has_links |= section in _OF_LINKS
        if not row:
            continue
        ids = _vertices(section, row, cells, sizes)
        least = 0 if section == "*vertices" or "0" in stream.names else 1  # Some count from 0.
        if not ids or not sizes or min(ids) < least or max(ids) > sizes[0]:
            raise text.error(number, f"expected declared vertices, not {shown(' '.join(cells))}")
        links = [(str(ids[0]), str(other)) for other in ids[1:] or ids]
        pairs += links
        if section == "*vertices":
            stream.names[str(ids[0])] = "".join(cells[1:2])
        elif _has_arcs(section, sizes):
            has_arcs = True
        else:
            two_way += links
        stream.remarks += _ignored(section, row, cells)
    if not has_links or not sizes:
        raise text.error(None, "Pajek with no *Vertices, *Edges or *Arcs; it may be cut off")
    pairs, stream.direction.declared = with_reverses(pairs, two_way, has_arcs), has_arcs
    counts = Declared(1, "exact", nodes=sizes[0], is_overruled=bool(options.format))
    nodes = counts.all_nodes(text.name, len(pairs), "0" in stream.names, stream.remarks)
    stream.edges = [pairs, loops(nodes)]
    return with_labels_as_ids(pairs, stream) if len(stream.names) == sizes[0] else stream


def _has_arcs(section: str, sizes: list[int]) -> bool:
    """A matrix has arcs, unless it is between the two modes of a network."""
    return section.startswith("*arcs") or (section == "*matrix" and len(sizes) == 1)


def _ignored(section: str, row: int, cells: Row) -> list[str]:
    return [WEIGHTED] if row == 1 and section in _OF_PAIRS and len(cells) > 2 else []


def _vertices(section: str, row: int, cells: Row, sizes: list[int]) -> list[int]:
    """Return a line's vertex and then its neighbours, or nothing if the line is faulty."""
    if section == "*matrix":
        others = enumerate(cells, sizes[1] + 1 if len(sizes) > 1 else 1)
        return [row, *(at for at, cell in others if is_edge(cell))]
    wanted = 1 if section == "*vertices" else 2 if section in _OF_PAIRS else len(cells)
    ids = integers([cell.removeprefix("-") for cell in cells[:wanted]])
    return ids if len(ids) == wanted else []
