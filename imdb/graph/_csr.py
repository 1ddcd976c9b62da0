"""From a stream of edges to an adjacency list, in memory that follows the nodes and not the edges.

It is an external sort: the arcs are dealt into buckets by their first node, and each bucket is
then sorted in memory.
"""

import io
import mmap
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from typing import IO, Any, Self

import numpy as np
from numpy.typing import NDArray

from .._arrays import distinct
from .._errors import InputError
from ._packed import MAX_NODES, Buffer, Writer

Array = NDArray[Any]

_BUCKET = 1 << 24  # arcs
_IN_MEMORY = 1 << 24  # bytes of a spool, before it moves to a temporary file


class Spool:
    """Arrays put by, to be read back in order as often as needed."""

    def __init__(self, in_memory: int = _IN_MEMORY) -> None:
        self._file = tempfile.SpooledTemporaryFile(in_memory)  # noqa: SIM115
        self._pieces: list[tuple[np.dtype[Any], tuple[int, ...], int]] = []

    def append(self, array: Array) -> None:
        if array.size:
            self._pieces.append((array.dtype, array.shape, array.nbytes))
            self._file.write(np.ascontiguousarray(array).data)

    def __iter__(self) -> Iterator[Array]:
        self._file.seek(0)
        for dtype, shape, size in self._pieces:
            yield np.frombuffer(self._file.read(size), dtype).reshape(shape)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._file.close()


def indexes_by_degree(degrees: Array) -> Array:
    """A new number for each node, the highest degree first.

    Hubs then share cache lines, and lead each sorted list, where a pull step finds them at once.
    Neighbouring nodes have lists of one length, too, so the loops over them predict well.
    """
    if len(degrees) > MAX_NODES:
        raise InputError(f"a graph can have at most {MAX_NODES:,} nodes")
    indexes = np.empty(len(degrees), np.uint32)
    indexes[np.argsort(-degrees, kind="stable")] = np.arange(len(degrees))
    return indexes


def build_csr(
    edges: Iterable[Array], degrees: Array, sections: dict[str, Array], split: int = 0
) -> Buffer:
    """A packed graph. `edges` holds rows of two slots; `degrees`, by slot, may be too high."""
    large = degrees.sum() > 2 * _BUCKET
    make: Callable[[], IO[bytes]] = tempfile.TemporaryFile if large else io.BytesIO
    with make() as file:
        writer = Writer(file)
        indptr = np.zeros(len(degrees) + 1, np.int64)
        writer.add("neighbours", _sorted_lists(edges, degrees, indptr[1:]))
        for section, array in {"indptr": np.cumsum(indptr), **sections}.items():
            writer.add(section, [array])
        writer.finish(split)
        if isinstance(file, io.BytesIO):
            return file.getvalue()
        return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)


def _sorted_lists(edges: Iterable[Array], degrees: Array, lengths: Array) -> Iterator[Array]:
    """Every node's neighbours in turn, without self-loops or repeats. Fills in their `lengths`."""
    ends = np.cumsum(degrees)
    size = max(_BUCKET, int(degrees.sum()) // 200)  # each bucket holds a file open
    firsts = np.searchsorted(ends, np.arange(size, degrees.sum(), size)) + 1
    with ExitStack() as stack:
        in_memory = 1 if len(firsts) > 1 else 16 * size
        buckets = [stack.enter_context(Spool(in_memory)) for _ in range(len(firsts) + 1)]
        for chunk in edges:
            a, b = (column.astype(np.int64) for column in chunk.T)
            if (loops := a == b).any():
                a, b = a[~loops], b[~loops]
            arcs = np.concatenate((a << 32 | b, b << 32 | a))
            if len(firsts):
                arcs.sort()
            parts = np.split(arcs, np.searchsorted(arcs, firsts << 32))
            for bucket, part in zip(buckets, parts, strict=True):
                bucket.append(part)
        for bucket in buckets:
            with bucket:
                arcs = distinct(np.concatenate([np.empty(0, np.int64), *bucket]))
            if len(arcs):
                nodes = np.arange(arcs[0] >> 32, (arcs[-1] >> 32) + 2)
                lengths[nodes[:-1]] = np.diff(np.searchsorted(arcs, nodes << 32))
                yield arcs.astype(np.uint32)
