"""Giving a graph's own ids, sparse integers or text, the dense numbers that the engine uses."""

import re
from collections.abc import Callable, Iterable

import numpy as np

from .._arrays import distinct
from .._errors import InputError
from .._io.ids import INTEGER_ID
from ._csr import Array, Spool, build_csr, indexes_by_degree
from ._packed import Buffer, join_texts

Node = int | str
Edges = Array | list[tuple[str, str]]  # rows of two integers, or pairs of texts
Namer = Callable[[bool], dict[Node, str]]  # given whether the ids are integers

PLAIN_INTEGER = f"(?!-0|0[0-9]){INTEGER_ID}"  # as Python would write it
AS_WRITTEN = (
    "the ids are text, since some are beyond 64 bits or differ only by zeros in front, as 007 and 7"
)

_CHUNK = 1 << 22  # edges
_DENSE = 1 << 28  # ids below this may be looked up in a table, which beats a binary search
_INTEGER = re.compile(INTEGER_ID)


def as_node(text: str, integers: bool) -> Node:
    """An id as it was written or typed. Among integers, 007 and 7.0 are 7."""
    digits = re.sub(r"\.00?\Z", "", text)
    return int(digits) if integers and _INTEGER.fullmatch(digits) else text


def as_integers(texts: Iterable[str]) -> list[int] | None:
    """The ids as integers, unless one is none, or two would become one."""
    values = []
    for text in texts:
        if not _INTEGER.fullmatch(text):
            return None
        values.append(int(text))
    return values if len(set(values)) == len(values) else None


def loops(nodes: range) -> Array:
    """A self-loop for each, which keeps a node that has no edge."""
    return np.repeat(np.arange(nodes.start, nodes.stop), 2).reshape(-1, 2)


def pack(blocks: Iterable[Edges], namer: Namer | None = None, *, text: bool = False) -> Buffer:
    """The packed graph of these edges. Its nodes are in the order of their ids.

    The ids are integers if that loses nothing, unless they are to be `text`.
    """
    texts: dict[str, int] = {}
    with Spool() as of_integers, Spool() as of_texts:
        _fill(of_integers, of_texts, blocks, texts)
        ids: list[str] | Array
        spool, (ids, rank_of) = of_integers, _integer_ranks(of_integers)
        if texts or (text and len(ids)):
            numbers = np.array([texts.setdefault(str(id), len(texts)) for id in ids], np.int64)
            for chunk in of_integers:
                of_texts.append(numbers.take(rank_of(chunk)))
            spool, (ids, rank_of) = of_texts, _text_ranks(texts, text)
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
        return build_csr(edges, np.sort(degrees)[::-1], sections)


class _Chunks:
    """Gathers edges, to spool them in large chunks."""

    def __init__(self, spool: Spool) -> None:
        self._spool = spool
        self._held: list[Array] = []
        self._count = 0

    def add(self, block: Array) -> None:
        for start in range(0, len(block), _CHUNK):
            self._held.append(block[start : start + _CHUNK])
            self._count += len(self._held[-1])
            if self._count >= _CHUNK:
                self.flush()

    def flush(self) -> None:
        edges = np.concatenate([np.empty((0, 2), np.int64), *self._held])
        small = edges.size and edges.min() >= 0 and edges.max() < 2**31
        self._spool.append(edges.astype(np.int32) if small else edges)
        self._held, self._count = [], 0


def _fill(
    of_integers: Spool, of_texts: Spool, blocks: Iterable[Edges], texts: dict[str, int]
) -> None:
    """Spool the edges. Text ids are numbered as they come."""
    integers, numbered = _Chunks(of_integers), _Chunks(of_texts)
    for block in blocks:
        if isinstance(block, list):
            numbers = (texts.setdefault(id, len(texts)) for pair in block for id in pair)
            numbered.add(np.fromiter(numbers, np.int64).reshape(-1, 2))
        else:
            integers.add(block)
    integers.flush()
    numbered.flush()


def _text_ranks(
    texts: dict[str, int], keep: bool
) -> tuple[list[str] | Array, Callable[[Array], Array]]:
    """The ids in order, and a function from the texts' numbers to their ranks among those."""
    ids: list[str] | Array
    if values := None if keep else as_integers(texts):
        order = np.argsort(values)
        ids = np.array(values, np.int64)[order]
    else:
        ids = sorted(texts)
        order = np.array([texts[id] for id in ids])
    ranks = np.empty(len(ids), np.uint32)
    ranks[order] = np.arange(len(ids))
    return ids, ranks.take


def _integer_ranks(spool: Spool) -> tuple[Array, Callable[[Array], Array]]:
    """The distinct ids in order, and a function from ids to their ranks among those."""
    extents = np.array([(chunk.min(), chunk.max(), chunk.size) for chunk in spool]).reshape(-1, 3)
    lowest, highest, size = (
        extents[:, 0].min(initial=0),
        extents[:, 1].max(initial=0),
        extents[:, 2].sum(),
    )
    if lowest >= 0 and highest < min(_DENSE, 8 * size):
        present = np.zeros(highest + 1, bool)
        for chunk in spool:
            present[chunk] = True
        return np.flatnonzero(present), (np.cumsum(present, dtype=np.int32) - 1).take
    ids = np.empty(0, np.int64)
    for chunk in spool:
        ids = distinct(np.concatenate((ids, chunk.ravel())))
    return ids, ids.searchsorted
