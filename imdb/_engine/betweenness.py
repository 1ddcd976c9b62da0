"""Finds how many of the shortest paths between other members pass through each node.

A path with an end in a tree has no choice there, so those are counted from the trees' sizes. The
rest cross the core, where csrc/graph/brandes.h finds them, with each root weighed by its tree.
"""

from functools import partial
from random import Random
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._arrays import Array
from .._errors import InputError
from .._native import ffi, lib
from .._system.pool import ScratchPool
from .._terminal.progress import stage
from .folded import SIMD, FoldedGraph
from .levels import Engine, graph_fields, pointer
from .workers import on_threads

# C searches from this many sources at once, and is given several such batches in one call.
_LANES = 32
_SOURCES_PER_CALL = 8 * _LANES
_BYTES_PER_NODE = 600
# How near two nodes are is judged by their distances to this many others.
_LANDMARKS = 32
_POINTS_FOR_AN_AXIS = 1024


def paths_through(folded: FoldedGraph, threads: int | None, progress: bool) -> NDArray[np.float64]:
    """Return, for each node, the sum of its shares of the paths of all the ordered pairs.

    The sums are added in one order, so they do not depend on the number of threads.
    """
    engine = folded.engine
    sizes = folded.tree_sizes(np.arange(engine.nodes)).astype(np.uint32)
    in_core = folded.sides != lib.SD_NOT_IN_CORE
    if not engine.directed:  # A component that is all one tree needs no search.
        in_core &= sizes < folded.components.sizes[folded.components.roots]
    sources = np.flatnonzero(in_core & (sizes > 0))
    if not len(sources):
        return _through_trees(folded, sizes)
    sources = _near_together(folded, sources, threads)
    nodes = _by_degree(folded, np.concatenate((sources, np.flatnonzero(in_core & (sizes == 0)))))
    brandes = _Brandes(engine, nodes, sizes[nodes], is_bipartite=bool(folded.sides[nodes].any()))

    calls = np.split(sources, range(_SOURCES_PER_CALL, len(sources), _SOURCES_PER_CALL))
    scores = np.zeros(len(nodes))
    with (
        stage("Measuring betweenness", len(calls), show=progress, announce=False) as advance,
        on_threads(brandes.run, calls, threads, _BYTES_PER_NODE * len(nodes)) as done,
    ):
        for found in done:
            scores += found
            advance(1)
    del brandes
    through = _through_trees(folded, sizes)
    through[nodes] += scores
    return through


def _through_trees(folded: FoldedGraph, sizes: Array) -> NDArray[np.float64]:
    """Count the pairs that a node separates, among its branches and the rest of its component."""
    components, sizes = folded.components, sizes.astype(np.int64)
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
    points = np.empty((_LANDMARKS, len(nodes)), np.int16)
    for row, landmark in enumerate(Random(0).choices(range(len(nodes)), k=_LANDMARKS)):
        points[row] = backwards.levels(nodes[landmark], threads)[nodes].clip(max=2**15 - 1)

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
    """Place each column roughly along the first principal axis, as judged by some of them."""
    some = points[:, :: points.shape[1] // _POINTS_FOR_AN_AXIS + 1].astype(np.float32)
    some -= some.mean(axis=1, keepdims=True)
    widest = some[np.einsum("ij,ij->i", some, some).argmax()]
    places: Array = np.einsum("i,ij->j", np.einsum("ij,j->i", some, widest), points)
    return places


def _by_degree(folded: FoldedGraph, nodes: Array) -> Array:
    """Order the core by side and then by falling degree, so that loops over lists are predicted."""
    degrees = np.diff(_lists_among(folded.engine, nodes)[0]).view(np.int64)
    ordered: Array = nodes[np.lexsort((-degrees, folded.sides[nodes]))]
    return ordered


def _positions(engine: Engine, nodes: Array) -> NDArray[np.int32]:
    """Return each of the graph's nodes' position among these, or -1."""
    positions = np.full(engine.nodes, -1, np.int32)
    positions[nodes] = np.arange(len(nodes))
    return positions


def _lists_among(engine: Engine, nodes: Array) -> tuple[Array, Array]:
    """Return the `indptr` and `neighbours` of the graph of these nodes, numbered by position."""
    indptr, neighbours = np.empty(len(nodes) + 1, np.uint64), np.empty_like(engine.neighbours)
    lib.sd_subgraph(
        engine.graph,
        pointer(nodes.astype(np.uint32), "uint32_t"),
        len(nodes),
        pointer(_positions(engine, nodes), "int32_t"),
        pointer(indptr, "uint64_t"),
        pointer(neighbours, "uint32_t"),
    )
    return indptr, neighbours


class _Brandes:
    """Calls csrc/graph/brandes.c, on the graph of some nodes. Threads may share one."""

    def __init__(
        self, engine: Engine, nodes: Array, weights: NDArray[np.uint32], is_bipartite: bool
    ) -> None:
        outward = _lists_among(engine, nodes)
        inward = _lists_among(engine.reversed, nodes) if engine.directed else outward
        self._positions, self._nodes = _positions(engine, nodes), len(nodes)
        self._fields = graph_fields(outward, inward)  # These keep the arrays alive.
        settings = ffi.new("sd_graph *", self._fields), pointer(weights, "uint32_t"), is_bipartite
        self._pools = [ScratchPool(partial(_new_search, *settings, long)) for long in (False, True)]

    def run(self, sources: Array, cancelled: Any) -> NDArray[np.float64]:
        """Return those nodes' scores from these sources, in long doubles if doubles overflow."""
        starts = pointer(self._positions[sources], "uint32_t")
        for pool in self._pools:
            search, scores = pool.take(), np.zeros(self._nodes)
            lib.sd_brandes_run(search, starts, len(sources), pointer(scores, "double"), cancelled)
            if np.isfinite(scores).all():
                pool.give_back(search)
                return scores
        raise InputError("cannot find betweenness: two nodes have too many shortest paths to count")


def _new_search(graph: Any, weights: Any, is_bipartite: bool, long_doubles: bool) -> Any:
    search = lib.sd_brandes_new(graph, weights, is_bipartite, SIMD, long_doubles)
    if not search:
        raise MemoryError
    return ffi.gc(search, lib.sd_brandes_free)
