"""Rules out, from a sample, the members that cannot have one of the least mean distances.

Take a *pivot*, whose sum of distances is known. For a random member s, the difference
d(v, s) - d(pivot, s) lies within d(v, pivot) of zero. So a sample's mean of it is close to the true
one, by Hoeffding's inequality [1], and closest for those near the pivot. Each round takes a fresh
and larger sample, with the best node so far as its pivot, until few contenders are left.

The answer is wrong only if one of the true best is ruled out. The rounds and the best share out
ERROR_CHANCE, which therefore holds for any graph.

[1] Wassily Hoeffding. "Probability Inequalities for Sums of Bounded Random Variables." Journal of
    the American Statistical Association 58(301), pages 13-30, 1963.
"""

from math import log, sqrt
from typing import Any

import numpy as np

from .._arrays import Array, distinct
from .._terminal.progress import stage
from .folded import LANES, FoldedGraph

ERROR_CHANCE = 1e-9

_SEED = 6
_FIRST_SAMPLE = 2 * LANES
_GROWTH = 4
# A sample is worth taking while there are this many times as many roots to search from.
_ROOTS_PER_SAMPLED = 3


def contenders(
    folded: FoldedGraph, nodes: Array, count: int, threads: int | None, progress: bool
) -> Array:
    """Return the positions in `nodes` that may be among the best `count`.

    `nodes` has the node of each member of one component.
    """
    engine, members = folded.engine, len(nodes)
    roots, depths = folded.climb(nodes)
    # A step down a tree takes a member farther from everyone, but for some of that tree.
    least_excess = depths * (members - 2 * folded.tree_sizes(roots))
    kept, pivot = np.arange(members), int(roots.min())
    random, size, chance = np.random.default_rng(_SEED), max(_FIRST_SAMPLE, count), ERROR_CHANCE
    while len(distinct(roots[kept])) > _ROOTS_PER_SAMPLED * size:
        chance /= 2
        sums = _sums_from(folded, random.choice(roots, size), threads, progress)
        levels = engine.levels(pivot, threads)
        pivot_sum = levels[nodes].sum(dtype=np.int64) + engine.member_depths(nodes).sum()
        differences = (sums[roots[kept]] - sums[pivot]) / size
        estimates = pivot_sum + members * differences + least_excess[kept]
        margins = members * sqrt(2 * log(count / chance) / size) * levels[roots[kept]]

        likely = kept[estimates.argsort(kind="stable")[: max(count, LANES)]]
        exact = folded.totals(nodes[likely], threads).sums
        kept = kept[estimates - margins <= np.sort(exact)[count - 1]]
        pivot, size = int(roots[likely[exact.argmin()]]), size * _GROWTH
    return kept


def _sums_from(folded: FoldedGraph, sample: Array, threads: int | None, progress: bool) -> Array:
    """Return the sum of each core node's distances from these roots, plus one constant."""
    sample = folded.neighbours_together(sample)

    def search(start: int, cancelled: Any) -> Array:
        sums = np.zeros(folded.engine.nodes, np.int64)
        folded.run(sample[start : start + LANES], cancelled, round_sums=sums)
        return sums

    total, starts = np.zeros(folded.engine.nodes, np.int64), range(0, len(sample), LANES)
    with (
        stage("Measuring a sample", len(starts), show=progress, announce=False) as advance,
        folded.map(search, starts, threads) as done,
    ):
        for sums in done:
            total += sums
            advance(1)
    return total
