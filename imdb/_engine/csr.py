"""Turns a stream of edges into adjacency lists in compressed sparse row (CSR) form.

Its memory grows with the number of nodes, and not of edges, because it is an external sort. Each
edge is two *arcs*, one in each direction. The arcs are split into buckets by their first node, and
each bucket is then sorted in memory.
"""

import io
import mmap
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from typing import IO, Any, Self

import numpy as np

from .._arrays import Array, distinct
from .._errors import InputError
from .._system.mapped import Buffer
from .packed import MAX_NODES, Writer

_ARCS_PER_BUCKET = 1 << 23
_MAX_BUCKETS = 200  # Each bucket holds a file open.
# A spool moves to a temporary file once it is larger than this.
_MAX_SPOOL_MEMORY_BYTES = 1 << 24


class Spool:
    """A spool stores arrays, on disk if they are large, to be read back in order many times."""

    def __init__(self, in_memory: int = _MAX_SPOOL_MEMORY_BYTES) -> None:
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
    """Return a new index for each node, so that the nodes are in order of falling degree.

    Hubs then share cache lines, and come first in each sorted list, where the pull step of a BFS
    finds them at once. Consecutive nodes also have lists of the same length, which helps the
    processor to predict the loops over them.
    """
    if len(degrees) > MAX_NODES:
        raise InputError(f"a graph can have at most {MAX_NODES:,} nodes")
    indexes = np.empty(len(degrees), np.uint32)
    indexes[np.argsort(-degrees, kind="stable")] = np.arange(len(degrees))
    return indexes


def build_csr(
    edges: Iterable[Array], degrees: Array, sections: dict[str, Array], split: int = 0
) -> Buffer:
    """Return the bytes of a packed graph, which has these further `sections`.

    Each array of `edges` has rows of two indexes. `degrees` has an upper bound on the degree of
    each index, so it may count self-loops and repeated edges.
    """
    is_large = degrees.sum() > 2 * _ARCS_PER_BUCKET
    open_output: Callable[[], IO[bytes]] = tempfile.TemporaryFile if is_large else io.BytesIO
    with open_output() as file:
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
    """Yield all the nodes' sorted neighbours, in order of node, a bucket at a time.

    Self-loops and repeats are dropped, and each node's true degree is written to `lengths`.
    """
    ends = np.cumsum(degrees)
    size = max(_ARCS_PER_BUCKET, int(degrees.sum()) // _MAX_BUCKETS)
    # Each bucket after the first starts at one of these nodes.
    boundaries = np.searchsorted(ends, np.arange(size, degrees.sum(), size)) + 1
    with ExitStack() as stack:
        in_memory = 1 if len(boundaries) > 1 else 16 * size
        buckets = [stack.enter_context(Spool(in_memory)) for _ in range(len(boundaries) + 1)]
        for chunk in edges:
            a, b = (column.astype(np.int64) for column in chunk.T)
            if (loops := a == b).any():
                a, b = a[~loops], b[~loops]
            # An arc is one integer, with its first node in the high 32 bits.
            arcs = np.concatenate((a << 32 | b, b << 32 | a))
            if len(boundaries):
                arcs.sort()
            parts = np.split(arcs, np.searchsorted(arcs, boundaries << 32))
            for bucket, part in zip(buckets, parts, strict=True):
                bucket.append(part)
        for bucket in buckets:
            with bucket:
                arcs = distinct(np.concatenate([np.empty(0, np.int64), *bucket]))
            if len(arcs):
                nodes = np.arange(arcs[0] >> 32, (arcs[-1] >> 32) + 2)
                lengths[nodes[:-1]] = np.diff(np.searchsorted(arcs, nodes << 32))
                yield arcs.astype(np.uint32)  # This keeps only the second node of each arc.
