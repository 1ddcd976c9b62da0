"""Pajek: `*Vertices n` and their labels, and then any sections of edges, arcs, lists or matrices.

NetworkX's reader merges vertices that share a label, and takes a list for one weighted edge.
"""

import re
from collections.abc import Iterator
from dataclasses import replace

from ..._errors import Guess
from ..._tables.cells import SPACES, integers, is_quantity, is_zero, shown, split
from ..._tables.detection import Candidate, Evidence
from ..._tables.sample import Sample, data_lines
from ..._tables.text import TextFile
from .._relabel import loops
from .declared import Declared
from .plan import DIRECTED, WEIGHTED, EdgeStream, GraphOptions, WholeFile, with_labels_as_ids

_START = re.compile(r"\s*\*((network|partition|vector)\b|vertices\s+[0-9])", re.IGNORECASE)
_RELATION = re.compile(r"^\s*[0-9]+ ?:")  # Where there are several, `2: 1 3` is of the second.
_OF_PAIRS = ("*edges", "*arcs", "*links")
_OF_LINKS = (*_OF_PAIRS, "*edgeslist", "*arcslist", "*matrix")
_OF_VALUES = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")  # In a project.


def detect(sample: Sample, options: GraphOptions) -> Candidate[WholeFile] | None:
    starts = sample.data and _START.match(sample.data[0][1])
    return Candidate(Evidence.SIGNATURE, lambda: WholeFile("Pajek", _read)) if starts else None


def _sections(file: TextFile) -> Iterator[tuple[int, str, int, str]]:
    """Yield each line of the network, with its section, and its row below that section's title."""
    section, row, in_network = "", 0, True
    for number, line in (each for each in data_lines(file) if each[1].strip()):
        row += 1
        if line.lstrip().startswith("*"):
            section, row = line.split()[0].lower().partition(":")[0], 0
            in_network = section == "*network" or (in_network and section not in _OF_VALUES)
            if in_network and section not in ("*network", "*vertices", *_OF_LINKS):
                raise file.error(number, f"Pajek has no section {shown(section)} that we read")
        if in_network and section != "*network":
            yield number, section, row, line


def _read(file: TextFile) -> EdgeStream:
    sizes: list[int] = []  # These count all the vertices, and in a two-mode network the first mode.
    labels: dict[str, str] = {}
    pairs: list[tuple[str, str]] = []
    remarks: dict[str, None] = {}
    sections: list[list[int]] = []  # Each section of links has its line, its rows, and any count.
    for number, section, row, line in _sections(file):
        cells = split(_RELATION.sub("", line) if row else line, SPACES)
        if section == "*vertices" and not row:
            if sizes:
                raise file.error(number, "a second network; save the one that you want on its own")
            sizes = integers(cells[1:3]) or integers(cells[1:2])
        if not sizes:
            raise file.error(number, "expected *Vertices and their number")
        if not row:
            count = integers(cells[1:]) if section in _OF_PAIRS else []
            sections += [[number, 0, *count[:1]]] * (section in _OF_LINKS)
            continue
        ids = _vertices(section, row, cells, sizes)
        least = 0 if section == "*vertices" or "0" in labels else 1  # Some files count from 0.
        if not ids or min(ids) < least or max(ids) > sizes[0]:
            raise file.error(number, f"expected vertices from 1 to {sizes[0]}, not {shown(line)}")
        pairs += [(str(ids[0]), str(other)) for other in ids[1:] or ids]
        if section == "*vertices":
            labels[str(ids[0])] = "".join(cells[1:2])
        else:
            sections[-1][1] = row
            remarks |= dict.fromkeys(_ignored(section, cells))
    _check_counts(file, sections)
    stream = EdgeStream([pairs], list(remarks), names=labels)
    if len(labels) == sizes[0]:
        return with_labels_as_ids(pairs, stream)
    nodes = Declared(1, nodes=sizes[0]).all_nodes(len(pairs), "0" in labels, stream.remarks)
    return replace(stream, edges=[pairs, loops(nodes)])


def _ignored(section: str, cells: list[str]) -> list[Guess]:
    weighted = section in _OF_PAIRS and cells[2:3] not in ([], ["1"], ["1.0"])
    return [DIRECTED] * section.startswith("*arcs") + [WEIGHTED] * weighted


def _check_counts(file: TextFile, sections: list[list[int]]) -> None:
    if not sections:
        raise file.error(None, "Pajek with no *Edges or *Arcs; it may be cut off")
    for line, rows, *count in sections:
        if count not in ([], [rows]):
            cause = f"{count[0]:,} edges declared, but {rows:,} follow; if none is lost, mend that"
            raise file.error(line, cause)


def _vertices(section: str, row: int, cells: list[str], sizes: list[int]) -> list[int]:
    """Return a line's vertex and then its neighbours, or nothing if the line is faulty."""
    if section == "*matrix":
        if not all(map(is_quantity, cells)):
            return []
        others = enumerate(cells, sizes[1] + 1 if len(sizes) > 1 else 1)
        return [row, *(at for at, cell in others if not is_zero(cell))]
    wanted = 1 if section == "*vertices" else 2 if section in _OF_PAIRS else len(cells)
    ids = integers(cell.removeprefix("-") for cell in cells[:wanted])
    return ids if len(ids) == wanted else []
