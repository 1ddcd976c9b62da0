"""A square table of numbers, with or without labels: an edge for each that is not zero."""

from collections.abc import Iterator
from functools import partial

from ..._errors import InputError
from ..._io.text import TextFile
from .._relabel import Edges
from .cells import is_quantity, is_zero, split, trimmed
from .reading import DIRECTED, Options, Reader, Reading, shown
from .sample import NO_DATA, Sample, integers

_LEAST_NODES = 3  # a smaller matrix is also an edge list
_INFINITE = {"inf", "infinity", "∞"}  # a distance that means no edge


def recognise(sample: Sample, options: Options) -> Reader | None:
    rows = sample.rows(sample.separator)
    if options.shape_given or len(rows) < _LEAST_NODES:
        return None
    first, below = rows[0], [row.cells for row in rows[1:]]
    labels = [row[0] for row in below]
    for top in (first.cells[1:], first.cells):  # with a corner cell, or without
        fits = top[: len(labels)] == labels and (len(top) == len(labels) or not sample.whole)
        square = len(set(top)) == len(top) >= max(_LEAST_NODES, max(map(len, below)) - 1)
        # Adjacency lines start in this way too, if the first node is next to all the others.
        full = all(len(row) == len(top) + 1 for row in below)
        shaped = not first.cells[0] or (
            full and (top is first.cells or not is_quantity(first.cells[0]))
        )
        if fits and square and shaped and all(_are_entries(row[1:]) for row in below):
            return _reader(sample.separator, first.line, top, labelled=True)

    counted = integers(first.cells) == [len(below[0])]
    values = below if counted else [first.cells, *below]
    size = len(values[0])
    square = size == len(values) if sample.whole else size > len(values)
    if not square or size < _LEAST_NODES or any(len(row) != size for row in values):
        return None
    if not all(map(_are_entries, values)):
        return None
    binary = all(cell in ("0", "1") for row in values for cell in row)
    if binary or all(
        is_quantity(row[at] or "0") and is_zero(row[at]) for at, row in enumerate(values)
    ):
        numbers = [*map(str, range(size))]
        return _reader(
            sample.separator, first.line if counted else first.line - 1, numbers, labelled=False
        )
    return None


def _reader(separator: str, above: int, nodes: list[str], *, labelled: bool) -> Reader:
    return Reader("an adjacency matrix", partial(_read, separator, above, nodes, labelled))


def _are_entries(cells: list[str]) -> bool:
    return all(not cell or is_quantity(cell) or cell.lower() in _INFINITE for cell in cells)


def _read(separator: str, above: int, nodes: list[str], labelled: bool, file: TextFile) -> Reading:
    remarks = ["each finite entry but 0 is an edge"] + ([] if labelled else ["nodes count from 0"])

    def edges() -> Iterator[Edges]:
        lines = (each for each in file.lines(above + 1) if not NO_DATA.fullmatch(each[1]))
        one_way: set[tuple[str, str]] = set()
        done = 0
        for done, (number, line) in enumerate(lines, 1):
            cells = trimmed(split(line, separator))
            node = nodes[done - 1] if done <= len(nodes) else None
            entries = cells[1:] if labelled else cells
            fits = (
                cells[:1] == [node] and len(entries) <= len(nodes)
                if labelled
                else len(cells) == len(nodes)
            )
            if node is None or not fits or not _are_entries(entries):
                cause = f"expected row {done} of a matrix of {len(nodes)} by {len(nodes)}"
                raise file.error(number, f"{cause}, not {shown(line)}")
            pairs = [
                (node, other)
                for other, cell in zip(nodes, entries, strict=False)
                if cell.lower() not in _INFINITE and not is_zero(cell)
            ]
            one_way ^= {(min(pair), max(pair)) for pair in pairs if pair[0] != pair[1]}
            yield [(node, node), *pairs]
        if done < len(nodes):
            raise InputError(
                f"{file.name}: a matrix of {len(nodes)} columns ends after {done} rows"
            )
        if one_way:
            remarks.append(DIRECTED)

    return Reading(edges(), remarks)
