"""From the objects that a program hands to Graph, to a packed graph.

Each is known by its methods, so no library is imported for it.
"""

import reprlib
import warnings
from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np

from .._arguments import as_integer, as_iterable, as_pair, is_frame, with_index_as_columns
from .._errors import InputError
from .._io.ids import MAX_ID
from .._values import film_node_id
from ._formats import columns, sides
from ._formats.documents import from_networkx
from ._formats.reading import Options
from ._formats.table import GAPS
from ._packed import Buffer
from ._relabel import Edges, Namer, pack

_BLOCK = 1 << 17  # edges


def pack_object(edges: Any) -> Buffer:
    if is_frame(edges):
        return _of_frame(edges)
    if hasattr(edges, "is_multigraph"):
        return _of_networkx(edges)
    if hasattr(edges, "getCast"):
        credits = _credits(edges)
        return pack(iter(lambda: [*islice(credits, _BLOCK)], []), text=True)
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
        warnings.warn("a Graph is undirected, so paths may run against the arrows", stacklevel=4)
    labels = {node: label for node, label in graph.nodes(data="label") if isinstance(label, str)}
    advice = "; networkx.relabel_nodes(graph, str) makes them text"
    return _of_pairs(from_networkx(graph), (lambda _: labels) if labels else None, advice)


def _credits(db: Any) -> Iterator[tuple[str, str]]:
    def storable(text: str) -> str:
        return text if text.isascii() else text.encode(errors="backslashreplace").decode()

    yield from ((name, name) for name in map(storable, db.actors()))
    for movie in db.films():
        yield (id := storable(film_node_id(movie))), id
        yield from ((storable(name), id) for name in db.cast(movie))


def _of_frame(frame: Any) -> Buffer:
    labels = [*map(str, getattr(frame, "index", ())[: frame.shape[1] + 1])]
    by_default = labels == ["0", "1"]  # as pandas labels any two rows
    square = labels == [*map(str, frame.columns)] and not by_default
    frame = with_index_as_columns(frame)
    headings = [*map(str, frame.columns)]
    ends = (0, 1) if len(headings) == 2 else columns.named(headings)
    if ends is None or square:
        raise InputError(
            f"which two of the frame's columns, {reprlib.repr(headings)}, are the ends of an edge? "
            "Name them source and target; or, for an adjacency matrix, use Graph.from_scipy"
        )
    first, second = (_ids(frame, end) for end in ends)
    block: Edges
    if isinstance(first, list) or isinstance(second, list):
        block = [(str(a), str(b)) for a, b in zip(first, second, strict=True)]
    else:
        block = np.column_stack((first, second))
    if sides.second_kind(headings, ends, Options()) and (both := _shared(first, second)):
        raise InputError(
            f"{headings[ends[0]]} and {headings[ends[1]]} are of two kinds, yet both have the id "
            f"{both}. Make their ids differ; or, if that is one node, rename the columns"
        )
    return pack([block], text=isinstance(block, list))


def _shared(first: Any, second: Any) -> str | None:
    if isinstance(first, list) or isinstance(second, list):
        return min({*map(str, first)} & {*map(str, second)}, default=None)
    return next(map(str, np.intersect1d(first, second)), None)


def _ids(frame: Any, end: int) -> Any:
    """A column, as an array if it holds integers alone, and else as a list of texts."""
    from_pandas = hasattr(frame, "iloc")
    column = frame.iloc[:, end] if from_pandas else frame.to_series(end)
    where = f"the frame's column {column.name!r}"
    if len(gaps := np.flatnonzero((column.isna() if from_pandas else column.is_null()).to_numpy())):
        raise InputError(f"{where}, row {gaps[0]}: an edge with no id at one end")
    if (array := column.to_numpy()).dtype.kind == "i" and array.ndim == 1:
        return array.astype(np.int64, copy=False)
    ids = column.to_list()
    for row, id in enumerate(ids):
        if isinstance(id, str):
            if not id.strip() or id in GAPS:
                raise InputError(f"{where}, row {row}: an edge with no id at one end, but {id!r}")
        else:
            try:
                ids[row] = as_integer(id, "id")
            except TypeError:
                cause = f"an id is text or a whole number, not {reprlib.repr(id)}"
                raise InputError(f"{where}, row {row}: {cause}") from None
    if all(isinstance(id, int) and abs(id) <= MAX_ID for id in ids):
        return np.array(ids, np.int64)
    return ids
