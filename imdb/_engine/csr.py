"""Turns a stream of edges into adjacency lists in compressed sparse row (CSR) form.

Its memory grows with the number of nodes, and not of edges, because it is an external sort. Each
edge is two *arcs*, one in each direction. The arcs are split into buckets by their first node, and
each bucket is then sorted in memory. An arc says whether it runs against its edge, so that one sort
gives an undirected graph's lists, or a directed graph's two sets, and shows which links are mutual.
"""

import io
import mmap
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from typing import IO, Any, Self

import numpy as np

from .._arrays import Array
from .._errors import InputError
from .._system.mapped import Buffer
from .direction import Direction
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
    edges: Iterable[Array],
    degrees: Array,
    sections: dict[str, Array],
    direction: Direction,
    split: int = 0,
) -> Buffer:
    """Return the bytes of a packed graph, which has these further `sections`.

    Each array of `edges` has rows of two indexes. `degrees` has an upper bound on the edges at each
    index, in and out, so it may count self-loops and repeated edges.
    """
    is_large = degrees.sum() > 2 * _ARCS_PER_BUCKET
    open_output: Callable[[], IO[bytes]] = tempfile.TemporaryFile if is_large else io.BytesIO
    with open_output() as file, Spool() as inward:
        writer, lists = Writer(file), _Lists(len(degrees), bool(direction.stated), inward)
        writer.add("neighbours", map(lists.add, _sorted_arcs(edges, degrees)))
        writer.add("indptr", [lists.out_lengths.cumsum()])
        for section, array in sections.items():
            writer.add(section, [array])
        # If every link is mutual, the lists so far are also those of the undirected graph.
        if direction.decide(lists.links, lists.mutual):
            writer.add("in_neighbours", inward)
            writer.add("in_indptr", [lists.in_lengths.cumsum()])
        writer.finish(split)
        if isinstance(file, io.BytesIO):
            return file.getvalue()
        return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)


class _Lists:
    """Turns buckets of sorted arcs into lists without repeats. Node v's length is at v + 1."""

    def __init__(self, nodes: int, directed: bool, inward: Spool) -> None:
        self._directed, self._inward = directed, inward
        self.out_lengths = np.zeros(nodes + 1, np.int64)
        self.in_lengths = np.zeros(nodes + 1 if directed else 0, np.int64)
        self._arcs = self.mutual = 0

    @property
    def links(self) -> int:
        return self._arcs // 2

    def add(self, arcs: Array) -> Array:
        """Return the outward lists of a bucket's nodes, and spool any inward ones."""
        changed = arcs[1:] ^ arcs[:-1]
        is_new, is_new_pair = np.insert(changed > 0, 0, True), np.insert(changed > 1, 0, True)
        del changed
        count = int(np.count_nonzero(is_new))
        self._arcs += count
        self.mutual += count - int(np.count_nonzero(is_new_pair))
        if not self._directed:
            return _second_nodes(arcs[is_new_pair], self.out_lengths)
        is_against = (arcs & 1).astype(bool)
        self._inward.append(_second_nodes(arcs[is_new & is_against], self.in_lengths))
        return _second_nodes(arcs[is_new & ~is_against], self.out_lengths)


def _second_nodes(arcs: Array, lengths: Array) -> Array:
    """Return where the arcs lead, and write how many leave each node."""
    if len(arcs):
        nodes = np.arange(arcs[0] >> 32, (arcs[-1] >> 32) + 2)
        lengths[nodes[1:]] = np.diff(np.searchsorted(arcs, nodes << 32))
    seconds = arcs.astype(np.uint32)
    seconds >>= 1
    return seconds


def _sorted_arcs(edges: Iterable[Array], degrees: Array) -> Iterator[Array]:
    """Yield all the arcs but self-loops, in order, a bucket at a time.

    An arc is one integer: its first node in the high 32 bits, then its second node, and last a bit
    that is set if it runs against its edge.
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
            arcs = np.concatenate((a << 32 | b << 1, b << 32 | a << 1 | 1))
            if len(boundaries):
                arcs.sort()
            parts = np.split(arcs, np.searchsorted(arcs, boundaries << 32))
            for bucket, part in zip(buckets, parts, strict=True):
                bucket.append(part)
        for bucket in buckets:
            with bucket:
                arcs = np.concatenate([np.empty(0, np.int64), *bucket])
            if len(arcs):
                arcs.sort()
                yield arcs
