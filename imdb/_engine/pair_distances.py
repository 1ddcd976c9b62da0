"""Finds the distances of many pairs, each by the search that costs least.

A multi-source search answers all the pairs of 512 nodes at once, and a whole search those of one
node. Any other pair gets a search from both ends. Nodes are given by their indexes.
"""

from math import isqrt
from random import Random
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._arrays import Array
from .bidirectional import NO_LIMIT, BidirectionalSearch
from .folded import LANES, FoldedGraph, fold_all
from .levels import Engine
from .totals import TARGET

_UNKNOWN = -2
# With so many pairs, a few are tried first, to learn what a search from both ends costs.
_MANY_PAIRS, _TRIAL_PAIRS = 2048, 64
# Touching a node in such a search costs as much as this much of a multi-source search's work.
_WORK_PER_TOUCH = 4
# For each arc, this is the usual work of a batch, and of folding the graph.
_BATCH_WORK_PER_ARC, _SET_UP_WORK_PER_ARC = 12, 16
# A batch is given up once it has cost this many times what its pairs would alone.
_PATIENCE = 2
# For fewer roots than this, a whole search from each is quicker than a batch.
_FEW_ROOTS = 32
# One BFS of the whole graph costs about as much as searching for sqrt(arcs) / this many pairs.
_FULL_BFS_COST_DIVISOR = 4


def pair_distances(
    search: BidirectionalSearch,
    pairs: NDArray[np.uint32],
    threads: int | None,
    max_distance: int = NO_LIMIT,
) -> NDArray[np.int32]:
    """Return the distance for each row of two indexes, or -1 if it is over `max_distance`."""
    engine, distances = search.engine, np.full(len(pairs), _UNKNOWN, np.int32)
    if len(pairs) >= _MANY_PAIRS:
        trial = pairs[Random(0).choices(range(len(pairs)), k=_TRIAL_PAIRS)]
        touched = search.distances(trial, 1, max_distance)[1]
        work_per_pair = _WORK_PER_TOUCH * touched // _TRIAL_PAIRS + 1
        if _batches_may_pay(engine, pairs, trial, work_per_pair):
            folded = fold_all(engine, engine.components(threads))
            _answer_in_batches(folded, pairs, work_per_pair, threads, distances)
    _answer_frequent_nodes(engine, pairs, threads, distances)
    _answer_frequent_nodes(engine.reversed, pairs[:, ::-1], threads, distances)
    rows = np.flatnonzero(distances == _UNKNOWN)
    distances[rows] = search.distances(pairs[rows], threads, max_distance)[0]
    distances[distances > max_distance] = -1
    return distances


def _batches_may_pay(engine: Engine, pairs: Array, trial: Array, work_per_pair: int) -> bool:
    """Judge by the trial's pairs, each of which would share a lane with the others of one end."""
    ends = 1 if engine.directed else 2
    sharers = np.bincount(pairs[:, :ends].ravel())[trial[:, :ends]].max(axis=1)
    savings = np.maximum(work_per_pair - _work_per_lane(engine) / sharers, 0)
    return bool(savings.mean() * len(pairs) > _SET_UP_WORK_PER_ARC * len(engine.neighbours))


def _answer_in_batches(
    folded: FoldedGraph, pairs: Array, work_per_pair: int, threads: int | None, distances: Array
) -> None:
    """Answer the pairs of each root that has enough of them to pay for its lane."""
    engine, nodes = folded.engine, np.arange(folded.engine.nodes)
    root_of, depth_of = folded.climb(nodes)
    depth_of -= engine.member_depths(nodes)
    firsts, seconds = root_of[pairs.T]
    if not engine.directed:  # Start from the end that has more pairs, so that fewer roots will do.
        frequencies = np.bincount(np.concatenate((firsts, seconds)))
        is_turned = frequencies[seconds] > frequencies[firsts]
        firsts, seconds = np.where(is_turned, seconds, firsts), np.where(is_turned, firsts, seconds)
    # A pair within one tree does not go by its root.
    rows = np.flatnonzero(firsts != seconds)
    # This orders them by root. Sorting values is several times quicker than sorting positions.
    rows = np.sort(firsts[rows].astype(np.int64) * len(pairs) + rows) % len(pairs)
    loads = np.bincount(firsts[firsts != seconds], minlength=engine.nodes)
    ends = loads.cumsum()

    def answer(roots: Array, cancelled: Any) -> bool:
        """Return False if the batch was given up, for costing more than its pairs would alone."""
        own_rows = np.concatenate([rows[ends[root] - loads[root] : ends[root]] for root in roots])
        targets = np.empty(len(own_rows), TARGET)
        targets["node"] = seconds[own_rows]
        targets["lane"] = np.arange(len(roots)).repeat(loads[roots])
        max_work = int(_PATIENCE * work_per_pair * len(targets))
        work = folded.run(roots, cancelled, max_work=max_work, targets=targets).work
        if work > max_work or cancelled[0]:  # Another batch's giving up cancels this one.
            return False
        found, depths = targets["distance"], depth_of[pairs.take(own_rows, axis=0)]
        distances[own_rows] = np.where(found < 0, -1, found + depths[:, 0] + depths[:, 1])
        return True

    pays = loads * work_per_pair > _work_per_lane(engine)
    roots = folded.neighbours_together(np.flatnonzero(pays))
    if len(roots) >= _FEW_ROOTS:
        batches = (roots[start : start + LANES] for start in range(0, len(roots), LANES))
        with folded.map(answer, batches, threads) as answered:
            all(answered)  # This stops at the first that is given up, as on a road map.


def _work_per_lane(engine: Engine) -> float:
    return _BATCH_WORK_PER_ARC * len(engine.neighbours) / LANES


def _answer_frequent_nodes(
    engine: Engine, pairs: Array, threads: int | None, distances: Array
) -> None:
    """Where many pairs that are left have the same first node, answer them with one whole BFS."""
    rows = np.flatnonzero(distances == _UNKNOWN)
    firsts = pairs[rows, 0]
    nodes, counts = np.unique(firsts, return_counts=True)
    break_even_pairs = isqrt(len(engine.neighbours)) // _FULL_BFS_COST_DIVISOR
    for node in nodes[counts > break_even_pairs]:
        sharing = rows[firsts == node]
        distances[sharing] = engine.levels(node, threads)[pairs[sharing, 1]]
