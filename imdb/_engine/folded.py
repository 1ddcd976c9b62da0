"""Folds a graph to its core, and searches the core from many sources at once.

It calls csrc/graph/fold.c and multi_source_bfs.c. Nodes are given by their indexes, and distances
are in edges. Effort is measured as *work*, which counts arcs read and not seconds, so that a limit
on it gives the same answer on any machine and with any number of threads.
"""

from collections.abc import Generator
from contextlib import closing
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._arrays import Array
from .._native import ffi, lib
from .._system.threads import parallel_map, thread_count
from .._terminal.progress import Advance, ignore
from .levels import BreadthFirstSearch, Components, Engine, pointer
from .packed import ONE_WAY_EDGE

# One batch has up to this many sources.
LANES: int = lib.SD_LANES
# Two cores do about this much work in a second.
WORK_PER_SECOND = 750_000_000
NO_WORK_LIMIT = 2**64 - 1

_DEPTHS: int = lib.SD_DEPTHS
_SIMD: int = lib.sd_widest_simd()
_MAX_EXACT_WORK = 10 * WORK_PER_SECOND
# A search from one source never does more work than this for each arc.
_MAX_WORK_PER_ARC = 16
# Where the mean distance is over this, as on a road map, scattered sources share so little that
# separate searches are several times quicker. These are handed out in small batches.
_DEEP = 64
_SEPARATE_BATCH = 32
_SEPARATE_WORK_PER_ARC, _SEPARATE_WORK_PER_LEVEL = 5, 80
# Up to this many sources are taken to be scattered, wherever they lie.
_FEW_ROOTS = 128
# A limit on work never stops a search before this many sources, which a sample's interval needs.
_MIN_SOURCES = 128
# There are only so many threads as fit in this much memory.
_MAX_BYTES = 4 << 30
_BYTES_PER_NODE = 137


class Batch(NamedTuple):
    """What a search from some sources found outside each source's own tree.

    Attributes:
        totals: For each source, a row of how many members it reached, the sum of their distances,
            and the greatest distance.
        pairs: The number of ordered pairs at each distance.
        work: How much work it took.
    """

    totals: NDArray[np.int64]
    pairs: NDArray[np.int64]
    work: int


class Totals(NamedTuple):
    """Arrays with an entry for each member that was asked about, or 0 if it was not searched from.

    Attributes:
        reached: How many members it reaches, itself included.
        sums: The sum of their distances.
        max_eccentricities: No member is farther from it than this.
        work: How much work they took together.
    """

    reached: NDArray[np.int64]
    sums: NDArray[np.int64]
    max_eccentricities: NDArray[np.int64]
    work: int


class FoldedGraph:
    """What remains of some components once their trees are folded into their roots.

    A directed graph is not folded, since a leaf and its neighbour do not reach the same nodes.

    Attributes:
        trees: For each node, a row of how many members lie 0, 1, 2 and 3 edges down its tree.
        inner_pairs: The number of pairs at each distance that lie within one tree.
    """

    def __init__(self, engine: Engine, components: Components, selected: NDArray[np.bool_]) -> None:
        """`selected` says of each node whether its component is to be included."""
        if engine.directed:  # A search can leave a strong component, but is to count only within.
            engine = engine.counting(selected)
        self._engine, self._components = engine, components
        nodes = np.arange(engine.nodes, dtype=np.uint32)
        self.trees = np.zeros((engine.nodes, _DEPTHS), np.uint32)
        self.trees[nodes, engine.member_depths(nodes)] = engine.weights * selected
        self.inner_pairs = np.zeros(2 * _DEPTHS, np.int64)
        # The members that a film's node stands for are two edges from each other.
        casts = self.trees[:, 1].astype(np.int64)
        self.inner_pairs[2] = casts @ (casts - 1) // 2

        self._parents = nodes.copy()
        is_bipartite = False
        if not engine.directed:
            lib.sd_fold(
                engine.graph,
                pointer(engine.degrees().astype(np.uint32) * selected, "uint32_t"),
                pointer(self.trees, "sd_tree"),
                pointer(self._parents, "uint32_t"),
                pointer(self.inner_pairs, "uint64_t"),
            )
            is_bipartite = lib.sd_is_bipartite(engine.graph, pointer(components.levels, "int32_t"))
        self._sides = (components.levels & is_bipartite).astype(np.uint8)
        self._sides[~selected | (self._parents != nodes)] = lib.SD_NOT_IN_CORE
        # Two members are no farther apart than the two ways to their component's root.
        self._distances = 2 * (int(components.levels.max(initial=0)) + _DEPTHS)
        # These searches are free. A list's append and pop are atomic, so no lock is needed.
        self._idle: list[Any] = []

    def roots(self) -> NDArray[np.uint32]:
        """Return the nodes of the core whose trees have members, in the best order to search."""
        in_core = self._sides != lib.SD_NOT_IN_CORE
        return self._neighbours_together(np.flatnonzero(in_core & self.trees.any(axis=1)))

    def is_affordable(self) -> bool:
        """Return whether searching from every root would take about ten seconds at most."""
        roots, arcs = self.roots(), len(self._engine.neighbours)
        if len(roots) * arcs * _MAX_WORK_PER_ARC <= _MAX_EXACT_WORK or len(roots) <= LANES:
            return True
        max_work = _MAX_EXACT_WORK * LANES // len(roots)
        trial = roots[(len(roots) - LANES) // 2 :][:LANES]
        work = self._run(trial, self.trees[trial], max_work, ffi.new("int *")).work
        self._idle.clear()
        return work <= max_work

    def search(
        self,
        roots: NDArray[np.uint32],
        threads: int | None,
        advance: Advance = ignore,
        max_work: int = NO_WORK_LIMIT,
        stand_for: NDArray[np.uint32] | None = None,
    ) -> Generator[Batch, None, None]:
        """Search from these roots in order. Stop after the batch that goes beyond `max_work`.

        In `pairs`, a root stands for its row of `stand_for`, or by default for its whole tree.
        """
        cancelled = ffi.new("int *")
        # A search with a limit on its work is of a sample, whose sources are scattered too.
        is_scattered = max_work != NO_WORK_LIMIT or len(roots) <= _FEW_ROOTS
        is_deep = self._components.levels[roots].sum() > _DEEP * len(roots)
        separately = is_scattered and is_deep and not self._engine.packed.split
        size = _SEPARATE_BATCH if separately else LANES

        def run(start: int) -> Batch:
            lanes = slice(start, start + size)
            trees = self.trees[roots[lanes]] if stand_for is None else stand_for[lanes]
            if separately:
                return self._run_separately(roots[lanes], trees, cancelled)
            return self._run(roots[lanes], trees, NO_WORK_LIMIT, cancelled)

        max_threads = max(_MAX_BYTES // (_BYTES_PER_NODE * self._engine.nodes + 1), 1)
        threads = min(thread_count(threads), max_threads)
        starts = range(0, len(roots), size)
        with closing(parallel_map(run, starts, threads, lambda: lib.sd_cancel(cancelled))) as done:
            for start, batch in zip(starts, done, strict=True):
                advance(len(batch.totals))
                yield batch
                if (max_work := max_work - batch.work) < 0 and start + size >= _MIN_SOURCES:
                    break
        self._idle.clear()

    def roots_of(self, nodes: Array) -> NDArray[np.uint32]:
        """Return the distinct roots of these nodes' trees, in the best order to search."""
        is_root = np.zeros(self._engine.nodes, bool)
        is_root[self.climb(nodes)[0]] = True
        return self._neighbours_together(np.flatnonzero(is_root))

    def totals(
        self,
        nodes: Array,
        threads: int | None,
        advance: Advance = ignore,
        max_work: int | None = None,
    ) -> Totals:
        """Describe the distances from a member of each of these nodes.

        With `max_work`, the first nodes are searched from first, and the last may be left out.
        `advance` is told of each root that has been searched from.
        """
        own_roots, depths, below = self.climb(nodes)
        if max_work is None:
            roots = self.roots_of(own_roots)
        else:
            roots = own_roots[np.sort(np.unique(own_roots, return_index=True)[1])]
        found, work = [np.zeros((0, 3), np.int64)], 0
        limit = NO_WORK_LIMIT if max_work is None else max_work
        for batch in self.search(roots, threads, advance, limit):
            found.append(batch.totals)
            work += batch.work
        totals = np.concatenate(found)
        roots = roots[: len(totals)]
        # Add what lies inside each root's own tree.
        for depth, weights in enumerate(self.trees[roots].T.astype(np.int64)):
            totals[:, 0] += weights
            totals[:, 1] += depth * weights
            np.maximum(totals[:, 2], depth * (weights > 0), out=totals[:, 2])

        rows = np.full(self._engine.nodes, len(roots), np.uint32)
        rows[roots] = np.arange(len(roots))
        reached, sums, eccentricities = np.vstack((totals, (0, 0, 0)))[rows[own_roots]].T
        # A step down a tree brings the members below it one edge nearer, and the rest one farther.
        sums += (depths * reached - 2 * below) * (reached > 0)
        return Totals(reached, sums, eccentricities + depths, work)

    def climb(self, nodes: Array) -> tuple[NDArray[np.uint32], Array, Array]:
        """Follow a member of each node up to its root.

        Return the roots, the numbers of steps, and the sums of the members below each step.
        """
        depths = self._engine.member_depths(nodes)
        below = depths.astype(np.int64)
        nodes = nodes.astype(np.uint32)
        while len(rising := np.flatnonzero(self._parents[nodes] != nodes)):
            depths[rising] += 1
            below[rising] += self.trees[nodes[rising]].sum(axis=1, dtype=np.int64)
            nodes[rising] = self._parents[nodes[rising]]
        return nodes, depths, below

    def _neighbours_together(self, roots: Array) -> NDArray[np.uint32]:
        """Order roots by their side and their best-connected neighbour.

        Sources that are near each other reach a node in the same few rounds, which saves work.
        """
        engine = self._engine
        if len(roots) > LANES and len(engine.neighbours):
            hubs = engine.neighbours.take(engine.indptr[roots].view(np.int64), mode="clip")
            roots = roots[np.lexsort((hubs, self._sides[roots]))]
        return roots.astype(np.uint32)

    def _run(self, roots: Array, stand_for: Array, max_work: int, cancelled: Any) -> Batch:
        try:
            search = self._idle.pop()
        except IndexError:
            arrays = pointer(self.trees, "sd_tree"), pointer(self._sides, "uint8_t")
            if not (search := lib.sd_multi_source_new(self._engine.graph, *arrays, _SIMD)):
                raise MemoryError from None
            search = ffi.gc(search, lib.sd_multi_source_free)
        totals, pairs = np.zeros((len(roots), 3), np.int64), np.zeros(self._distances, np.int64)
        fields = {
            "count": len(roots),
            "sources": pointer(roots, "uint32_t"),
            "source_trees": pointer(stand_for, "sd_tree"),
            "totals": pointer(totals, "sd_totals"),
            "pairs": pointer(pairs, "uint64_t"),
            "distances": len(pairs),
            "max_work": max_work,
        }
        batch = ffi.new("sd_batch *", fields)
        status = lib.sd_multi_source_run(search, batch, cancelled)
        assert status == lib.SD_OK, "every source is a root"
        self._idle.append(search)
        if not cancelled[0] and batch.work <= max_work:
            self._check_reach(roots, totals[:, 0] + self.trees[roots].sum(axis=1, dtype=np.int64))
        return Batch(totals, pairs, batch.work)

    def _run_separately(self, roots: Array, stand_for: Array, cancelled: Any) -> Batch:
        """Find what `_run` would, by an ordinary search from each root of a plain graph."""
        totals, pairs = np.zeros((len(roots), 3), np.int64), np.zeros(self._distances, np.int64)
        for lane, root in enumerate(roots):
            if cancelled[0]:
                break
            counts = np.array([*BreadthFirstSearch(self._engine, 1).run(root), *[0] * _DEPTHS])
            self._check_reach(root, counts.sum())
            counts[:_DEPTHS] -= self.trees[root]
            found = np.flatnonzero(counts)
            totals[lane] = counts.sum(), found @ counts[found], found.max(initial=0)
            spread = np.convolve(counts, stand_for[lane])[: len(pairs)]
            pairs[: len(spread)] += spread
        work = _SEPARATE_WORK_PER_ARC * len(self._engine.neighbours) * len(roots)
        return Batch(totals, pairs, work + _SEPARATE_WORK_PER_LEVEL * int(totals[:, 2].sum()))

    def _check_reach(self, roots: Array, reached: Array) -> None:
        sizes = self._components.sizes[self._components.roots[roots]]
        if not self._engine.directed and np.any(reached != sizes):
            raise self._engine.packed.damaged(ONE_WAY_EDGE)


def totals_from(engine: Engine, nodes: Array, threads: int | None) -> Totals:
    """Describe the distances from a member of each of these nodes, in whichever components."""
    components = engine.components(threads)
    is_needed = np.full(engine.nodes, engine.directed)
    is_needed[components.roots[nodes]] = True
    return FoldedGraph(engine, components, is_needed[components.roots]).totals(nodes, threads)
