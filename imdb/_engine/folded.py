"""Folds a graph to its core, and searches the core from many sources at once.

It calls csrc/graph/fold.c and multi_source_bfs.c. Nodes are given by their indexes, and distances
are in edges. Effort is measured as *work*, which counts arcs read and not seconds, so that a limit
on it gives the same answer on any machine and with any number of threads.
"""

from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from .._arrays import Array
from .._native import ffi, lib
from .._system.pool import ScratchPool
from .._terminal.progress import Advance, ignore
from .levels import BreadthFirstSearch, Components, Engine, pointer
from .packed import ONE_WAY_EDGE
from .totals import REACH, TOTALS, Batch, Totals
from .workers import on_threads

T = TypeVar("T")
R = TypeVar("R")

# One batch has up to this many sources.
LANES: int = lib.SD_LANES
# Two cores do about this much work in a second.
WORK_PER_SECOND = 750_000_000
NO_WORK_LIMIT = 2**64 - 1

_DEPTHS: int = lib.SD_DEPTHS
SIMD: int = lib.sd_widest_simd()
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
_BYTES_PER_NODE = 137


class FoldedGraph:
    """What remains of some components once their trees are folded into their roots.

    A directed graph is not folded, since a leaf and its neighbour do not reach the same nodes.

    Attributes:
        trees: For each node, a row of how many members lie 0, 1, 2 and 3 edges down its tree.
        inner_pairs: The number of pairs at each distance that lie within one tree.
        parents: The node that each was folded into, or else itself.
        sides: Each node's side of a bipartite core, or SD_NOT_IN_CORE.
    """

    def __init__(self, engine: Engine, components: Components, selected: NDArray[np.bool_]) -> None:
        """`selected` says of each node whether its component is to be included."""
        if engine.directed:  # A search can leave a strong component, but is to count only within.
            engine = engine.counting(selected)
        self.engine, self.components = engine, components
        nodes = np.arange(engine.nodes, dtype=np.uint32)
        self.trees = np.zeros((engine.nodes, _DEPTHS), np.uint32)
        self.trees[nodes, engine.member_depths(nodes)] = engine.weights * selected
        self.inner_pairs = np.zeros(2 * _DEPTHS, np.int64)
        # The members that a film's node stands for are two edges from each other.
        casts = self.trees[:, 1].astype(np.int64)
        self.inner_pairs[2] = casts @ (casts - 1) // 2

        self.parents = nodes.copy()
        is_bipartite = False
        if not engine.directed:
            lib.sd_fold(
                engine.graph,
                pointer(engine.degrees().astype(np.uint32) * selected, "uint32_t"),
                pointer(self.trees, "sd_tree"),
                pointer(self.parents, "uint32_t"),
                pointer(self.inner_pairs, "uint64_t"),
            )
            is_bipartite = lib.sd_is_bipartite(engine.graph, pointer(components.levels, "int32_t"))
        self.sides = (components.levels & is_bipartite).astype(np.uint8)
        self.sides[~selected | (self.parents != nodes)] = lib.SD_NOT_IN_CORE
        # Two members are no farther apart than the two ways to their component's root.
        self._distances = 2 * (int(components.levels.max(initial=0)) + _DEPTHS)
        self._pool = ScratchPool(partial(_new_search, engine, self.trees, self.sides))

    def roots(self) -> NDArray[np.uint32]:
        """Return the nodes of the core whose trees have members, in the best order to search."""
        in_core = self.sides != lib.SD_NOT_IN_CORE
        return self.neighbours_together(np.flatnonzero(in_core & self.trees.any(axis=1)))

    def is_affordable(self) -> bool:
        """Return whether searching from every root would take about ten seconds at most."""
        roots, arcs = self.roots(), len(self.engine.neighbours)
        if len(roots) * arcs * _MAX_WORK_PER_ARC <= _MAX_EXACT_WORK or len(roots) <= LANES:
            return True
        max_work = _MAX_EXACT_WORK * LANES // len(roots)
        trial = roots[(len(roots) - LANES) // 2 :][:LANES]
        with self.map(lambda _, stop: self.run(trial, stop, max_work=max_work), [0], 1) as done:
            return next(done).work <= max_work

    @contextmanager
    def map(
        self, function: Callable[[T, Any], R], items: Iterable[T], threads: int | None
    ) -> Iterator[Iterator[R]]:
        """Like `on_threads`, for a function that calls `run`. This frees the searches after."""
        try:
            with on_threads(function, items, threads, _BYTES_PER_NODE * self.engine.nodes) as done:
                yield done
        finally:
            self._pool.idle.clear()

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
        # A search with a limit on its work is of a sample, whose sources are scattered too.
        is_scattered = max_work != NO_WORK_LIMIT or len(roots) <= _FEW_ROOTS
        is_deep = self.components.levels[roots].sum() > _DEEP * len(roots)
        separately = is_scattered and is_deep and not self.engine.packed.split
        size = _SEPARATE_BATCH if separately else LANES

        def run(start: int, cancelled: Any) -> Batch:
            lanes = slice(start, start + size)
            trees = self.trees[roots[lanes]] if stand_for is None else stand_for[lanes]
            if separately:
                return self._run_separately(roots[lanes], trees, cancelled)
            return self.run(roots[lanes], cancelled, stand_for=trees)

        starts = range(0, len(roots), size)
        with self.map(run, starts, threads) as done:
            for start, batch in zip(starts, done, strict=True):
                advance(len(batch.totals))
                yield batch
                if (max_work := max_work - batch.work) < 0 and start + size >= _MIN_SOURCES:
                    break

    def roots_of(self, nodes: Array) -> NDArray[np.uint32]:
        """Return the distinct roots of these nodes' trees, in the best order to search."""
        is_root = np.zeros(self.engine.nodes, bool)
        is_root[self.climb(nodes)[0]] = True
        return self.neighbours_together(np.flatnonzero(is_root))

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
        own_roots = self.climb(nodes)[0]
        if max_work is None:
            roots = self.roots_of(own_roots)
        else:
            roots = own_roots[np.sort(np.unique(own_roots, return_index=True)[1])]
        totals, searched, work = np.zeros(len(roots), TOTALS), 0, 0
        limit = NO_WORK_LIMIT if max_work is None else max_work
        for batch in self.search(roots, threads, advance, limit):
            totals[searched : searched + len(batch.totals)] = batch.totals
            searched += len(batch.totals)
            work += batch.work

        row_of = np.empty(self.engine.nodes, np.uint32)
        row_of[roots] = np.arange(len(roots))
        rows, reaches = row_of[own_roots], np.empty(len(nodes), REACH)
        lib.sd_unfold(
            self.engine.graph,
            pointer(self.trees, "sd_tree"),
            pointer(self.parents, "uint32_t"),
            pointer(totals, "sd_totals"),
            pointer(nodes.astype(np.uint32, copy=False), "uint32_t"),
            pointer(rows, "uint32_t"),
            len(nodes),
            pointer(reaches, "sd_reach"),
        )
        reaches[rows >= searched] = 0
        return Totals(
            reached=reaches["weight"],
            sums=reaches["sum"],
            harmonic=reaches["harmonic"],
            eccentricities=reaches["eccentricity"],
            two_away=reaches["two_away"],
            work=work,
        )

    def climb(self, nodes: Array) -> tuple[NDArray[np.uint32], Array]:
        """Follow a member of each node up to its root. Return the roots and the depths."""
        depths = self.engine.member_depths(nodes).astype(np.int32)
        nodes = nodes.astype(np.uint32)
        while len(rising := np.flatnonzero(self.parents[nodes] != nodes)):
            depths[rising] += 1
            nodes[rising] = self.parents[nodes[rising]]
        return nodes, depths

    def tree_sizes(self, nodes: Array) -> NDArray[np.int64]:
        """Return how many members each of these nodes has in its tree."""
        sizes: NDArray[np.int64] = self.trees[nodes].sum(axis=1, dtype=np.int64)
        return sizes

    def neighbours_together(self, roots: Array) -> NDArray[np.uint32]:
        """Order roots by their side and their best-connected neighbour.

        Sources that are near each other reach a node in the same few rounds, which saves work.
        """
        engine = self.engine
        if len(roots) > LANES and len(engine.neighbours):
            hubs = engine.neighbours.take(engine.indptr[roots].view(np.int64), mode="clip")
            roots = roots[np.lexsort((hubs, self.sides[roots]))]
        return roots.astype(np.uint32)

    def run(
        self,
        roots: NDArray[np.uint32],
        cancelled: Any,
        *,
        stand_for: Array | None = None,
        max_work: int = NO_WORK_LIMIT,
        targets: Array | None = None,
        round_sums: NDArray[np.int64] | None = None,
    ) -> Batch:
        """Search from up to LANES roots. The keywords are those of sd_batch, in graph.h."""
        search = self._pool.take()
        totals, pairs = np.zeros(len(roots), TOTALS), np.zeros(self._distances, np.int64)
        if stand_for is None:
            stand_for = self.trees[roots]
        fields = {
            "count": len(roots),
            "sources": pointer(roots, "uint32_t"),
            "source_trees": pointer(stand_for, "sd_tree"),
            "totals": pointer(totals, "sd_totals"),
            "pairs": pointer(pairs, "uint64_t"),
            "distances": len(pairs),
            "max_work": max_work,
        }
        if targets is not None:
            fields |= {"targets": pointer(targets, "sd_target"), "target_count": len(targets)}
        if round_sums is not None:
            fields["round_sums"] = pointer(round_sums, "uint64_t")
        batch = ffi.new("sd_batch *", fields)
        status = lib.sd_multi_source_run(search, batch, cancelled)
        assert status == lib.SD_OK, "every source is a root"
        self._pool.give_back(search)
        if not cancelled[0] and batch.work <= max_work and targets is None:
            self._check_reach(roots, totals["weight"] + self.tree_sizes(roots))
        return Batch(totals, pairs, batch.work)

    def _run_separately(self, roots: Array, stand_for: Array, cancelled: Any) -> Batch:
        """Find what `run` would, by an ordinary search from each root of a plain graph."""
        totals, pairs = np.zeros(len(roots), TOTALS), np.zeros(self._distances, np.int64)
        for lane, root in enumerate(roots):
            if cancelled[0]:
                break
            counts = np.array([*BreadthFirstSearch(self.engine, 1).run(root), *[0] * _DEPTHS])
            self._check_reach(root, counts.sum())
            counts[:_DEPTHS] -= self.trees[root]
            found = np.flatnonzero(counts)
            weights = counts[found]
            harmonic = [(weights / (found + depth)).sum() for depth in range(_DEPTHS)]
            farthest = found.max(initial=0)
            totals[lane] = found @ weights, harmonic, weights.sum(), farthest, counts[1:3]
            spread = np.convolve(counts, stand_for[lane])[: len(pairs)]
            pairs[: len(spread)] += spread
        work = _SEPARATE_WORK_PER_ARC * len(self.engine.neighbours) * len(roots)
        work += _SEPARATE_WORK_PER_LEVEL * int(totals["eccentricity"].sum())
        return Batch(totals, pairs, work)

    def _check_reach(self, roots: Array, reached: Array) -> None:
        sizes = self.components.sizes[self.components.roots[roots]]
        if not self.engine.directed and np.any(reached != sizes):
            raise self.engine.packed.damaged(ONE_WAY_EDGE)


def _new_search(engine: Engine, trees: Array, sides: Array) -> Any:
    arrays = pointer(trees, "sd_tree"), pointer(sides, "uint8_t")
    search = lib.sd_multi_source_new(engine.graph, *arrays, SIMD)
    if not search:
        raise MemoryError
    return ffi.gc(search, lib.sd_multi_source_free)


def fold_all(engine: Engine, components: Components) -> FoldedGraph:
    return FoldedGraph(engine, components, np.ones(engine.nodes, bool))


def totals_from(engine: Engine, nodes: Array, threads: int | None) -> Totals:
    """Describe the distances from a member of each of these nodes, in whichever components."""
    components = engine.components(threads)
    is_needed = np.full(engine.nodes, engine.directed)
    is_needed[components.roots[nodes]] = True
    return FoldedGraph(engine, components, is_needed[components.roots]).totals(nodes, threads)
