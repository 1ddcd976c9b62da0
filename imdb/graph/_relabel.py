"""Relabels a graph's own ids, sparse integers or text, as the engine's dense indexes."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from itertools import chain, count

import numpy as np

from .._arrays import Array, distinct
from .._engine.csr import Spool, build_csr, indexes_by_degree
from .._engine.direction import Direction
from .._engine.packed import join_texts
from .._errors import InputError
from .._ids import INTEGER_ID
from .._system.mapped import Buffer

Node = int | str
# A block of edges is an array with rows of two integers, or a list of pairs of texts.
Edges = Array | list[tuple[str, str]]
# A namer is told whether the ids are integers, and returns the display name of each id.
Namer = Callable[[bool], dict[Node, str]]

_EDGES_PER_CHUNK = 1 << 21
# Ids below this may be looked up in a table, which is faster than a binary search.
_MAX_LOOKUP_TABLE_SIZE = 1 << 28
_INTEGER = re.compile(INTEGER_ID)


def as_node(text: str, integers: bool) -> Node:
    """Return the id that a written or typed text means. Among integer ids, 007 and 7.0 mean 7."""
    digits = re.sub(r"\.00?\Z", "", text)
    return int(digits) if integers and _INTEGER.fullmatch(digits) else text


def as_integers(texts: Iterable[str]) -> list[int] | None:
    """Return the ids as integers, or None if one is not an integer or two would become equal."""
    values = []
    for text in texts:
        if not _INTEGER.fullmatch(text):
            return None
        values.append(int(text))
    return values if len(set(values)) == len(values) else None


def loops(nodes: range) -> Array:
    """Return a self-loop for each node. That puts a node in the graph even if it has no edges."""
    return np.repeat(np.arange(nodes.start, nodes.stop), 2).reshape(-1, 2)


def pack(
    blocks: Iterable[Edges], direction: Direction, namer: Namer | None = None, *, text: bool = False
) -> Buffer:
    """Return the packed graph of these edges. Its nodes are ranked in the order of their ids.

    The ids become integers if that loses nothing, unless `text` is set.
    """
    texts: dict[str, int] = defaultdict(count().__next__)  # It numbers ids as they appear.
    with Spool() as integer_spool, Spool() as text_spool:
        _spool_edges(integer_spool, text_spool, blocks, texts)
        ids: list[str] | Array
        spool = integer_spool
        ids, rank_of = _integer_ranks(integer_spool)
        if texts or (text and len(ids)):
            # The integer ids join the text ids, and their edges move to the same spool.
            numbers = np.array([texts[str(id)] for id in ids], np.int64)
            for chunk in integer_spool:
                text_spool.append(numbers.take(rank_of(chunk)))
            spool = text_spool
            ids, rank_of = _text_ranks(texts, text)
        if isinstance(ids, list):
            sections = {"text_ids": join_texts(ids)}
            if sections["text_ids"].tobytes().count(0) > len(ids):
                raise InputError("an id may not hold a NUL")
        else:
            sections = {"integer_ids": ids}
        if namer:
            names = namer(not isinstance(ids, list))
            sections["names"] = join_texts(names.get(id, "") for id in ids)

        degrees = np.zeros(len(ids), np.int64)
        for chunk in spool:
            degrees += np.bincount(rank_of(chunk).ravel(), minlength=len(ids))
        indexes = sections["indexes"] = indexes_by_degree(degrees)
        edges = (indexes.take(rank_of(chunk)) for chunk in spool)
        return build_csr(edges, np.sort(degrees)[::-1], sections, direction)


class _EdgeBuffer:
    """Gathers small blocks of edges, and writes them to a spool in large chunks."""

    def __init__(self, spool: Spool) -> None:
        self._spool = spool
        self._blocks: list[Array] = []
        self._count = 0

    def add(self, block: Array) -> None:
        for start in range(0, len(block), _EDGES_PER_CHUNK):
            self._blocks.append(block[start : start + _EDGES_PER_CHUNK])
            self._count += len(self._blocks[-1])
            if self._count >= _EDGES_PER_CHUNK:
                self.flush()

    def flush(self) -> None:
        edges = np.concatenate([np.empty((0, 2), np.int64), *self._blocks])
        fits_int32 = edges.size and edges.min() >= 0 and edges.max() < 2**31
        self._spool.append(edges.astype(np.int32) if fits_int32 else edges)
        self._blocks, self._count = [], 0


def _spool_edges(
    integer_spool: Spool, text_spool: Spool, blocks: Iterable[Edges], texts: dict[str, int]
) -> None:
    """Write each block to the spool of its type."""
    integers, numbered = _EdgeBuffer(integer_spool), _EdgeBuffer(text_spool)
    for block in blocks:
        if isinstance(block, list):
            numbers = map(texts.__getitem__, chain.from_iterable(block))
            numbered.add(np.fromiter(numbers, np.int64).reshape(-1, 2))
        else:
            integers.add(block)
    integers.flush()
    numbered.flush()


def _text_ranks(
    texts: dict[str, int], keep_as_text: bool
) -> tuple[list[str] | Array, Callable[[Array], Array]]:
    """Return the sorted ids, and a function from the numbers in `texts` to the ids' ranks."""
    ids: list[str] | Array
    values = None if keep_as_text else as_integers(texts)
    if values:
        order = np.argsort(values)
        ids = np.array(values, np.int64)[order]
    else:
        ids = sorted(texts)
        order = np.array([texts[id] for id in ids])
    ranks = np.empty(len(ids), np.uint32)
    ranks[order] = np.arange(len(ids))
    return ids, ranks.take


def _integer_ranks(spool: Spool) -> tuple[Array, Callable[[Array], Array]]:
    """Return the sorted distinct ids, and a function from ids to their ranks."""
    extents = np.array([(chunk.min(), chunk.max(), chunk.size) for chunk in spool]).reshape(-1, 3)
    lowest = extents[:, 0].min(initial=0)
    highest = extents[:, 1].max(initial=0)
    size = extents[:, 2].sum()
    if lowest >= 0 and highest < min(_MAX_LOOKUP_TABLE_SIZE, 8 * size):
        present = np.zeros(highest + 1, bool)
        for chunk in spool:
            present[chunk] = True
        return np.flatnonzero(present), (np.cumsum(present, dtype=np.int32) - 1).take
    ids = np.empty(0, np.int64)
    for chunk in spool:
        ids = distinct(np.concatenate((ids, chunk.ravel())))
    return ids, ids.searchsorted
