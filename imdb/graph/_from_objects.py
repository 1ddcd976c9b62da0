"""From the objects that a program hands to Graph, to a packed graph.

Each is known by its methods, so no library is imported for it.
"""

import reprlib
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import Any

import numpy as np

from .._arguments import as_integer, as_iterable, as_pair, as_rows, is_frame, with_index_as_columns
from .._errors import Guess, InputError
from .._ids import MAX_ID
from .._system.mapped import Buffer
from .._tables.cells import unguard
from .._tables.rows import as_cell
from .._tables.sample import Sample
from .._tables.text import HEAD_LINES, TextFile
from .._tables.vocabulary import Ends, heading
from .._terminal.messages import warn_caller
from .._values import film_node_id
from ._formats import bipartite, make_plan
from ._formats.edge_list import SURELY_MISSING
from ._formats.layout import Layout
from ._formats.plan import WEIGHTED, GraphOptions
from ._relabel import Edges, Namer, Node, pack

_EDGES_PER_BLOCK = 1 << 17
_FRAME = "the data frame"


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
    """A frame is planned as any table is, and then read by whole columns."""
    labels = list(map(str, getattr(frame, "index", ())[: frame.shape[1] + 1]))
    if labels == list(map(str, frame.columns)) != ["0", "1"]:  # pandas labels any two rows 0 and 1.
        raise InputError("this is an adjacency matrix; use Graph.from_scipy(frame.to_numpy())")
    frame = with_index_as_columns(frame)
    layout = _plan_frame(frame)
    assert layout.ends
    block, text = _edges_of_frame(frame, layout.ends)
    if len(frame) and not len(block):
        raise InputError("no row has an id at both ends", file=_FRAME)
    remarks = [*layout.remarks, *layout.closing_remarks(len(block), 0, len(frame) - len(block))]
    blocks: Iterable[Edges] = [block]
    if layout.second_kind:
        blocks = bipartite.separate([block], [block], layout.second_kind, text, remarks)
    packed = pack(blocks, text=text)
    # Graph takes no options, so the advice would be of no use.
    warn_caller((Guess(each.text) for each in remarks if isinstance(each, Guess)), _FRAME)
    return packed


def _edges_of_frame(frame: Any, ends: Ends) -> tuple[Edges, bool]:
    """Return the rows that have both ends, and whether any id is text."""
    columns = [frame.iloc[:, at] if hasattr(frame, "iloc") else frame.to_series(at) for at in ends]
    arrays = [each.to_numpy() for each in columns]
    if all(array.dtype.kind == "i" and array.ndim == 1 for array in arrays):
        return np.column_stack(arrays).astype(np.int64, copy=False), False
    ids = [[_as_id(each.name, *cell) for cell in enumerate(each.to_list())] for each in columns]
    whole = [(a, b) for a, b in zip(*ids, strict=True) if a is not None and b is not None]
    return [(str(a), str(b)) for a, b in whole], str in set(map(type, chain(*whole)))


def _plan_frame(frame: Any) -> Layout:
    headings = list(map(str, frame.columns))
    rows = as_rows(frame.head(HEAD_LINES), "edges", "a data frame")
    options = GraphOptions()
    if len(headings) == 2:
        headings = headings if len(set(map(heading, headings)) - {""}) == 2 else ["a", "b"]
        options = GraphOptions(columns=(headings[0], headings[1]))
    try:
        layout = make_plan(Sample.of(TextFile.of_rows(_FRAME, [headings, *rows])), options)
    except InputError as error:
        advice = "; name the ends source and target" if error.advice else ""
        raise InputError(error.cause + advice, file=error.file) from None
    assert isinstance(layout, Layout)
    return layout


def _as_id(name: object, row: int, value: Any) -> Node | None:
    if isinstance(value, str):
        return None if value.strip() in SURELY_MISSING else unguard(value)
    try:
        return as_integer(value, "id") if as_cell(value) else None
    except TypeError:
        cause = f"an id is text or a whole number, not {reprlib.repr(value)}"
        raise InputError(f"the frame's column {name!r}, row {row}: {cause}") from None
