"""From the objects that a program hands to Graph, to a packed graph.

Each is known by its methods, so no library is imported for it.
"""

from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np

from .._arguments import as_integer, as_iterable, as_pair, is_frame
from .._errors import Guess, InputError
from .._ids import MAX_ID
from .._system.mapped import Buffer
from .._tables.frames import Frame
from .._terminal.messages import warn_caller
from .._values import film_node_id
from . import _read
from ._formats.plan import WEIGHTED, GraphOptions
from ._relabel import Namer, pack

_EDGES_PER_BLOCK = 1 << 17


def pack_object(edges: Any) -> Buffer:
    if is_frame(edges):
        return _of_frame(edges)
    if hasattr(edges, "is_multigraph"):
        return _of_networkx(edges)
    if hasattr(edges, "getCast"):
        credits = _credits(edges)
        return pack(iter(lambda: list(islice(credits, _EDGES_PER_BLOCK)), []), text=True)
    if isinstance(edges, np.ndarray) and edges.dtype.kind in "iu" and edges.shape[1:] == (2,):
        if edges.max(initial=0) > MAX_ID:
            raise InputError("integer ids must fit in 64 bits, with a sign")
        return pack([edges.astype(np.int64, copy=False)])
    given = as_iterable(edges, "edges", "pairs of ids (Graph.read opens a file)")
    return _of_pairs([as_pair(edge, "an edge", "a pair of ids") for edge in given])


def _of_pairs(pairs: list[tuple[Any, Any]], namer: Namer | None = None, advice: str = "") -> Buffer:
    if pairs and all(isinstance(id, str) for pair in pairs for id in pair):
        return pack([pairs], namer, text=True)
    try:
        numbers = np.array([as_integer(id, "id") for pair in pairs for id in pair], np.int64)
    except (TypeError, OverflowError):
        raise InputError(f"ids must be all text, or all integers of 64 bits{advice}") from None
    return pack([numbers.reshape(-1, 2)], namer)


def _of_networkx(graph: Any) -> Buffer:
    if graph.is_directed():
        warn_caller([Guess("a Graph is undirected, so paths may run against the arrows")])
    if any(weight != 1 for *_, weight in graph.edges(data="weight", default=1)):
        warn_caller([WEIGHTED])
    labels = {node: label for node, label in graph.nodes(data="label") if isinstance(label, str)}
    advice = "; networkx.relabel_nodes(graph, str) makes them text"
    pairs = [*((node, node) for node in graph), *graph.edges()]  # A loop keeps a lone node.
    return _of_pairs(pairs, (lambda _: labels) if labels else None, advice)


def _credits(db: Any) -> Iterator[tuple[str, str]]:
    def storable(text: str) -> str:
        return text if text.isascii() else text.encode(errors="backslashreplace").decode()

    yield from ((name, name) for name in map(storable, db.actors()))
    for movie in db.films():
        yield (id := storable(film_node_id(movie))), id
        yield from ((storable(name), id) for name in db.cast(movie))


def _of_frame(frame: Any) -> Buffer:
    """A frame is read as any table is. Graph takes no options, so its headings must do instead."""
    labels = list(map(str, getattr(frame, "index", ())[: frame.shape[1] + 1]))
    if labels == list(map(str, frame.columns)) != ["0", "1"]:  # pandas labels any two rows 0 and 1.
        raise InputError("this is an adjacency matrix; use Graph.from_scipy(frame.to_numpy())")
    if not len(frame):
        return pack([])
    try:
        return _read.read(Frame(frame), None, GraphOptions(), progress=False)
    except InputError as error:
        ways = "name the ends source and target if they are of one kind, or else user and item"
        if any("ids" in each.options for each in error.advice):
            ways = "make the ids text, with astype(str)"
        cause = f"{error.cause}; {ways}" if error.advice else error.cause
        row = None if error.line is None else max(error.line - 2, 0)  # A frame counts from 0.
        raise InputError(cause, file=error.file, line=row, unit="row") from None
