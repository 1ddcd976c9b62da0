"""Pajek: `*Vertices n` and their labels, and then any sections of edges, arcs, lists or matrices.

NetworkX's reader merges vertices that share a label, and takes a list for one weighted edge.
"""

import re
from collections.abc import Iterator

from ..._errors import InputError
from ..._io.text import TextFile
from .._relabel import loops
from .cells import SPACES, is_quantity, is_zero, split
from .declared import Declared
from .labels import relabelled
from .reading import DIRECTED, Options, Reader, Reading, shown
from .sample import NO_DATA, Sample, integers

_START = re.compile(r"\s*\*(network\b|vertices\s+[0-9])", re.IGNORECASE)
_OF_PAIRS = ("*edges", "*arcs", "*links")
_OF_LINKS = (*_OF_PAIRS, "*edgeslist", "*arcslist", "*matrix")
_OF_VALUES = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")  # in a project


def recognise(sample: Sample, options: Options) -> Reader | None:
    return Reader("Pajek", _read) if sample.data and _START.match(sample.data[0][1]) else None


def _sections(file: TextFile) -> Iterator[tuple[int, str, int, str]]:
    """Each line of the network, with its section, and its row below that section's title."""
    section, row, in_network = "", 0, True
    for number, line in file.lines():
        if NO_DATA.fullmatch(line) or not line.strip():
            continue
        row += 1
        if line.lstrip().startswith("*"):
            section, row = line.split()[0].lower().partition(":")[0], 0
            in_network = section == "*network" or (in_network and section not in _OF_VALUES)
            if in_network and section not in ("*network", "*vertices", *_OF_LINKS):
                raise file.error(number, f"Pajek has no section {shown(section)} that we read")
        if in_network and section != "*network":
            yield number, section, row, line


def _read(file: TextFile) -> Reading:
    sizes: list[int] = []  # of all the vertices, and in a two-mode network of the first mode
    labels: dict[str, str] = {}
    pairs: list[tuple[str, str]] = []
    remarks: list[str] = []
    titles: dict[int, tuple[list[int], int]] = {}  # of links, by line: any count, and the rows
    for number, section, row, line in _sections(file):
        cells = split(line, SPACES)
        if section == "*vertices" and not row:
            if sizes:
                raise file.error(number, "a second network; save the one that you want on its own")
            sizes = integers(cells[1:3]) or integers(cells[1:2])
        if not sizes:
            raise file.error(number, "expected *Vertices and their number")
        if not row:
            if section in _OF_LINKS:
                titles[number] = integers(cells[1:]) if section in _OF_PAIRS else [], 0
            continue
        ids = _vertices(section, row, cells, sizes)
        zero = 0 in ids and section != "*vertices" and "0" not in labels  # some count from 0
        if not ids or zero or max(ids) > sizes[0]:
            raise file.error(number, f"expected vertices from 1 to {sizes[0]}, not {shown(line)}")
        pairs += [(str(ids[0]), str(other)) for other in ids[1:] or ids]
        if section == "*vertices":
            labels[str(ids[0])] = cells[1] if cells[1:] else ""
            continue
        title = next(reversed(titles))
        titles[title] = titles[title][0], row
        if section.startswith("*arcs") and not remarks:
            remarks.append(DIRECTED)

    if not titles:
        raise InputError(f"{file.name}: Pajek with no *Edges or *Arcs; it may be cut off")
    for title, (count, rows) in titles.items():
        if count and count[0] != rows:
            cause = f"{count[0]:,} edges declared, but {rows:,} follow; if none is lost, mend that"
            raise file.error(title, cause)
    if len(labels) == sizes[0]:
        return relabelled(pairs, Reading([pairs], remarks, names=labels))
    nodes = Declared(1, nodes=sizes[0]).all_nodes(len(pairs), "0" in labels, remarks)
    return Reading([pairs, loops(nodes)], remarks, names=labels)


def _vertices(section: str, row: int, cells: list[str], sizes: list[int]) -> list[int]:
    """A line's vertex, and then its neighbours; or nothing, if the line is faulty."""
    if section == "*matrix":
        if not all(map(is_quantity, cells)):
            return []
        others = enumerate(cells, sizes[1] + 1 if sizes[1:] else 1)
        return [row, *(at for at, cell in others if not is_zero(cell))]
    wanted = 1 if section == "*vertices" else 2 if section in _OF_PAIRS else len(cells)
    ids = integers(cell.removeprefix("-") for cell in cells[:wanted])
    return ids if len(ids) == wanted else []
