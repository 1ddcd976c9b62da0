"""A square table of numbers, with or without labels, which has an edge for each that is not zero.

 ,a,b,c
a,0,1,0
"""

from collections.abc import Iterator, Sequence

from ..._tables.cells import Rows, integers, is_quantity, is_zero, shown, split, trimmed
from ..._tables.detection import Candidate, Evidence
from ..._tables.sample import Sample, data_lines
from ..._tables.text import TextFile
from .._relabel import Edges
from .plan import DIRECTED, WEIGHTED, EdgeStream, GraphOptions, WholeFile

_MIN_NODES = 3  # A smaller matrix is also an edge list.
_INFINITE = {"inf", "infinity", "∞"}  # As a distance, this means that there is no edge.


def detect(sample: Sample, options: GraphOptions) -> Candidate[WholeFile] | None:
    rows = list(sample.rows(sample.separator).items())
    if len(rows) < _MIN_NODES:
        return None
    (line, first), below = rows[0], [cells for _, cells in rows[1:]]
    if labels := _labels(first, below, sample.whole):
        settings = sample.separator, line, labels, len(labels)
    else:
        counted = integers(first) == [len(below[0])]
        values = below if counted else [first, *below]
        if not _is_unlabelled_matrix(values, sample.whole):
            return None
        settings = sample.separator, line if counted else line - 1, [], len(values[0])
    return Candidate(Evidence.STRUCTURE, lambda: WholeFile("an adjacency matrix", _read, settings))


def _labels(first: list[str], below: Rows, whole: bool) -> list[str] | None:
    """Return the top row's labels if the left column repeats them. There may be a corner cell."""
    left = [row[0] for row in below]
    for top, has_corner in ((first[1:], True), (first, False)):
        repeated = top == left if whole else top[: len(left)] == left
        square = len(set(top)) == len(top) >= max(_MIN_NODES, max(map(len, below)) - 1)
        # Adjacency lines start in this way too, if the first node is next to all the others.
        full = all(len(row) == len(top) + 1 for row in below)
        unlike_adjacency = not first[0] or (full and not (has_corner and is_quantity(first[0])))
        if repeated and square and unlike_adjacency and all(_are_entries(row[1:]) for row in below):
            return top
    return None


def _is_unlabelled_matrix(rows: Rows, whole: bool) -> bool:
    size = len(rows[0])
    square = size == len(rows) if whole else size > len(rows)
    if not square or set(map(len, rows)) != {size} or not all(map(_are_entries, rows)):
        return False
    zero_diagonal = all(is_zero(row[at]) for at, row in enumerate(rows))
    return zero_diagonal or all(cell in ("0", "1") for row in rows for cell in row)


def _are_entries(cells: Sequence[str]) -> bool:
    return all(not cell or is_quantity(cell) or cell.lower() in _INFINITE for cell in cells)


def _read(file: TextFile, separator: str, above: int, labels: list[str], size: int) -> EdgeStream:
    remarks = ["each finite entry but 0 is an edge"] + ([] if labels else ["nodes count from 0"])
    nodes = labels or list(map(str, range(size)))

    def edges() -> Iterator[Edges]:
        one_way, done, weighted = set[tuple[str, str]](), 0, False
        for done, (number, line) in enumerate(data_lines(file, above + 1), 1):
            cells = trimmed(split(line, separator))
            node, *entries = cells if labels else [str(done - 1), *cells]
            fits = len(entries) <= size if labels else len(entries) == size
            if [node] != nodes[done - 1 : done] or not fits or not _are_entries(entries):
                cause = f"expected row {done} of a matrix of {size} by {size}"
                raise file.error(number, f"{cause}, not {shown(line)}")
            row = zip(nodes, entries, strict=False)
            weights = {to: c for to, c in row if c.lower() not in _INFINITE and not is_zero(c)}
            weighted = weighted or not set(weights.values()) <= {"1", "1.0"}
            one_way ^= {(min(node, other), max(node, other)) for other in weights if other != node}
            yield [(node, other) for other in (node, *weights)]
        if done < size:
            raise file.error(None, f"a matrix of {size} columns ends after {done} rows")
        remarks.extend([DIRECTED] * bool(one_way) + [WEIGHTED] * weighted)

    return EdgeStream(edges(), remarks)
