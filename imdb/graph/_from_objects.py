"""From the objects that a program hands to Graph, to a packed graph.

Each is known by its methods, so no library is imported for it.
"""

from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._arguments import as_integer, as_iterable, as_pair, is_frame, wrong_type
from .._engine.direction import AS_DIRECTED, Direction
from .._errors import InputError
from .._ids import MAX_ID
from .._system.mapped import Buffer
from .._tables.frames import Frame
from .._terminal.messages import warn_caller
from .._values import film_node_id
from . import _read
from ._formats.plan import WEIGHTED, GraphOptions
from ._relabel import Namer, loops, pack

_EDGES_PER_BLOCK = 1 << 17


def pack_object(edges: Any, directed: bool | None) -> Buffer:
    if is_frame(edges):
        return _of_frame(edges, directed)
    if hasattr(edges, "is_multigraph"):
        return _of_networkx(edges, directed)
    direction = Direction(directed, declared=False)
    if hasattr(edges, "getCast"):
        if directed:
            raise InputError("a database's credits have no direction")
        credits = _credits(edges)
        return pack(iter(lambda: list(islice(credits, _EDGES_PER_BLOCK)), []), direction, text=True)
    if isinstance(edges, np.ndarray) and edges.dtype.kind in "iu" and edges.shape[1:] == (2,):
        if edges.max(initial=0) > MAX_ID:
            raise InputError("integer ids must fit in 64 bits, with a sign")
        return pack([edges.astype(np.int64, copy=False)], direction)
    given = as_iterable(edges, "edges", "pairs of ids (Graph.read opens a file)")
    return _of_pairs([as_pair(edge, "an edge", "a pair of ids") for edge in given], direction)


def _of_pairs(
    pairs: list[tuple[Any, Any]], direction: Direction, namer: Namer | None = None, advice: str = ""
) -> Buffer:
    if pairs and all(isinstance(id, str) for pair in pairs for id in pair):
        return pack([pairs], direction, namer, text=True)
    try:
        numbers = np.array([as_integer(id, "id") for pair in pairs for id in pair], np.int64)
    except (TypeError, OverflowError):
        raise InputError(f"ids must be all text, or all integers of 64 bits{advice}") from None
    return pack([numbers.reshape(-1, 2)], direction, namer)


def _of_networkx(graph: Any, directed: bool | None) -> Buffer:
    if directed:
        graph = graph.to_directed(as_view=True)  # An undirected edge is then a link each way.
    if any(weight != 1 for *_, weight in graph.edges(data="weight", default=1)):
        warn_caller([WEIGHTED])
    labels = {node: label for node, label in graph.nodes(data="label") if isinstance(label, str)}
    advice = "; networkx.relabel_nodes(graph, str) makes them text"
    pairs = [*((node, node) for node in graph), *graph.edges()]  # A loop keeps a lone node.
    direction = Direction(directed, graph.is_directed())
    return _of_pairs(pairs, direction, (lambda _: labels) if labels else None, advice)


def _credits(db: Any) -> Iterator[tuple[str, str]]:
    def storable(text: str) -> str:
        return text if text.isascii() else text.encode(errors="backslashreplace").decode()

    yield from ((name, name) for name in map(storable, db.actors()))
    for movie in db.films():
        yield (id := storable(film_node_id(movie))), id
        yield from ((storable(name), id) for name in db.cast(movie))


def _of_frame(frame: Any, directed: bool | None) -> Buffer:
    """A frame is read as any table is. Its headings must do in place of most options."""
    labels = list(map(str, getattr(frame, "index", ())[: frame.shape[1] + 1]))
    if labels == list(map(str, frame.columns)) != ["0", "1"]:  # pandas labels any two rows 0 and 1.
        raise InputError("this is an adjacency matrix; use Graph.from_scipy(frame.to_numpy())")
    if not len(frame):
        return pack([], Direction(directed))
    try:
        return _read.read(Frame(frame), None, GraphOptions(directed=directed), progress=False)
    except InputError as error:
        if AS_DIRECTED in error.advice:
            raise
        ways = "name the ends source and target if they are of one kind, or else user and item"
        if any("ids" in each.options for each in error.advice):
            ways = "make the ids text, with astype(str)"
        cause = f"{error.cause}; {ways}" if error.advice else error.cause
        row = None if error.line is None else max(error.line - 2, 0)  # A frame counts from 0.
        raise InputError(cause, file=error.file, line=row, unit="row") from None


def pack_matrix(matrix: Any, directed: bool | None) -> Buffer:
    if len(getattr(matrix, "shape", ())) != 2 or not hasattr(matrix, "nonzero"):
        raise wrong_type("matrix", "a SciPy or NumPy matrix", matrix)
    rows, columns = matrix.shape
    first_column = 0 if rows == columns else rows
    edges = _finite_entries(matrix) + np.array([0, first_column])
    direction = Direction(directed, declared=rows == columns)
    return pack([edges, loops(range(first_column + columns))], direction)


def _finite_entries(matrix: Any) -> NDArray[np.int64]:
    """Return the row and the column of each entry that is not zero, infinite or NaN."""
    if hasattr(matrix, "tocoo"):
        entries = matrix.tocoo(copy=True)
        entries.sum_duplicates()
        places, values = np.column_stack((entries.row, entries.col)), entries.data
    else:
        dense = np.asarray(matrix)
        places = np.argwhere(dense)
        values = dense[places[:, 0], places[:, 1]]
    if values.dtype.kind == "O":
        values = values.astype(float)
    kept: NDArray[np.int64] = places[np.isfinite(values) & (values != 0)].astype(np.int64)
    return kept
