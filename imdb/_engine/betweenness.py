"""Finds how many of the shortest paths between other members pass through each node.

A path with an end in a tree has no choice there, so those are counted from the trees' sizes. The
rest cross the core, where csrc/graph/brandes.h finds them, with each root weighed by its tree.
"""

from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._arrays import Array
from .._errors import InputError
from .._native import ffi, lib
from .._system.pool import ScratchPool
from .._terminal.progress import stage
from .csr import build_csr
from .direction import Direction
from .folded import SIMD, FoldedGraph
from .levels import Engine, pointer
from .packed import Packed
from .workers import on_threads

# C searches from this many sources at once, and is given several such batches in one call.
_LANES = 32
_SOURCES_PER_CALL = 8 * _LANES
_BYTES_PER_NODE = 600
# How near two nodes are is judged by their distances to this many others.
_LANDMARKS = 32


def paths_through(folded: FoldedGraph, threads: int | None, progress: bool) -> NDArray[np.float64]:
    """Return, for each node, the sum of its shares of the paths of all the ordered pairs.

    The sums are added in one order, so they do not depend on the number of threads.
    """
    engine = folded.engine
    sizes = folded.tree_sizes(np.arange(engine.nodes))
    through = _through_trees(folded, sizes)
    in_core = folded.sides != lib.SD_NOT_IN_CORE
    if not engine.directed:  # A component that is all one tree has been counted.
        in_core &= sizes < folded.components.sizes[folded.components.roots]
    if not np.any(sizes[in_core]):
        return through
    sources = _near_together(folded, np.flatnonzero(in_core & (sizes > 0)), threads)
    nodes = np.concatenate((sources, np.flatnonzero(in_core & (sizes == 0))))
    core, indexes = _core_graph(folded, nodes)
    weights = np.zeros(core.nodes, np.uint32)
    weights[indexes] = sizes[nodes]
    brandes = _Brandes(core, weights, is_bipartite=bool(folded.sides[nodes].any()))

    calls = np.split(
        indexes[: len(sources)], range(_SOURCES_PER_CALL, len(sources), _SOURCES_PER_CALL)
    )
    scores = np.zeros(core.nodes)
    with (
        stage("Measuring betweenness", len(calls), show=progress, announce=False) as advance,
        on_threads(brandes.run, calls, threads, _BYTES_PER_NODE * core.nodes) as done,
    ):
        for found in done:
            scores += found
            advance(1)
    through[nodes] += scores[indexes]
    return through


def _through_trees(folded: FoldedGraph, sizes: Array) -> NDArray[np.float64]:
    """Count the pairs that a node separates, among its branches and the rest of its component."""
    components = folded.components
    others = components.sizes[components.roots] - 1
    pairs = others**2 - (others + 1 - sizes) ** 2
    children = np.flatnonzero(folded.parents != np.arange(len(sizes)))
    np.subtract.at(pairs, folded.parents[children], sizes[children] ** 2)
    return pairs.astype(np.float64)


def _near_together(folded: FoldedGraph, nodes: Array, threads: int | None) -> Array:
    """Order nodes so that those of a batch have much the same distances to everything.

    Each node is a point, whose coordinates are its distances to some landmarks. The points are
    halved again and again, across the direction in which they spread most.
    """
    backwards = folded.engine.reversed
    points = np.empty((_LANDMARKS, len(nodes)), np.float32)
    for row, landmark in enumerate(np.random.default_rng(0).choice(nodes, _LANDMARKS)):
        points[row] = backwards.levels(landmark, threads)[nodes]

    def batches(group: Array) -> list[Array]:
        if len(group) <= _LANES:
            return [group]
        order = group[_along_widest_spread(points.take(group, axis=1)).argsort(kind="stable")]
        half = (len(group) // 2 + _LANES - 1) // _LANES * _LANES
        return batches(order[:half]) + batches(order[half:])

    sides = [np.flatnonzero(folded.sides[nodes] == side) for side in range(2)]
    # Each side's one short batch goes last, where it cannot put the others out of step.
    groups = sorted(batches(sides[0]) + batches(sides[1]), key=len, reverse=True)
    ordered: Array = nodes[np.concatenate(groups)]
    return ordered


def _along_widest_spread(points: Array) -> Array:
    """Place each column roughly along the first principal axis. This overwrites the points."""
    points -= points.mean(axis=1, keepdims=True)
    widest = points[np.einsum("ij,ij->i", points, points).argmax()]
    places: Array = np.einsum("i,ij->j", np.einsum("ij,j->i", points, widest), points)
    return places


def _core_graph(folded: FoldedGraph, nodes: Array) -> tuple[Engine, NDArray[np.uint32]]:
    """Return the graph of these nodes alone, and their indexes in it.

    Those are in order of side and then of falling degree, so that loops over lists are predicted.
    """
    engine = folded.engine
    position_of = np.full(engine.nodes, -1, np.int32)
    position_of[nodes] = np.arange(len(nodes))
    blocks, degrees = [], np.zeros(len(nodes), np.int64)
    for starts, ends in engine.arcs():
        starts, ends = position_of[starts], position_of[ends]
        kept = (starts >= 0) & (ends >= 0) & (engine.directed | (starts < ends))
        blocks.append(np.column_stack((starts[kept], ends[kept])))
        degrees += np.bincount(blocks[-1].ravel(), minlength=len(nodes))
    order = np.lexsort((-degrees, folded.sides[nodes]))
    indexes = order.argsort().astype(np.uint32)
    edges = (indexes[block] for block in blocks)
    data = build_csr(edges, degrees[order], {}, Direction(given=engine.directed))
    return Engine(Packed(data, engine.packed.name)), indexes


class _Brandes:
    """Calls csrc/graph/brandes.c. Threads may share one."""

    def __init__(self, core: Engine, weights: NDArray[np.uint32], is_bipartite: bool) -> None:
        self._nodes = core.nodes
        settings = core, pointer(weights, "uint32_t"), is_bipartite
        self._pools = [ScratchPool(partial(_new_search, *settings, long)) for long in (False, True)]

    def run(self, sources: NDArray[np.uint32], cancelled: Any) -> NDArray[np.float64]:
        """Return the scores from these sources, in long doubles if doubles overflow."""
        for pool in self._pools:
            search, scores = pool.take(), np.zeros(self._nodes)
            arrays = pointer(sources, "uint32_t"), pointer(scores, "double")
            lib.sd_brandes_run(search, arrays[0], len(sources), arrays[1], cancelled)
            if np.isfinite(scores).all():
                pool.give_back(search)
                return scores
        digits = int(np.log10(np.finfo(np.longdouble).max))
        raise InputError(f"cannot find betweenness: two nodes have over 10^{digits} shortest paths")


def _new_search(core: Engine, weights: Any, is_bipartite: bool, long_doubles: bool) -> Any:
    search = lib.sd_brandes_new(core.graph, weights, is_bipartite, SIMD, long_doubles)
    if not search:
        raise MemoryError
    return ffi.gc(search, lib.sd_brandes_free)
