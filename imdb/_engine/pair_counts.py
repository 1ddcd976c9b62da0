"""Counts the pairs at each distance in one component: all of them, or from a sample.

The pairs within one tree are known from folding, so only those in different trees are searched for.
Distances are in edges.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._arrays import Array
from .._terminal.progress import stage
from .folded import LANES, WORK_PER_SECOND, FoldedGraph
from .levels import Components, Engine

# Where an exact count is too slow, the sample and the diameter may each take this much work.
MAX_WORK = 4 * WORK_PER_SECOND

_SAMPLE_SIZE = 16 * LANES
_SEED = 6
# How remote a member is, is judged by its distances from this many others.
_LANDMARKS = 16
# A typical member that is drawn has this weight, and an unusual one less.
_MAX_WEIGHT = 1 << 16
_STANDARD_ERRORS_FOR_95_PERCENT = 1.96


class PairCounts(NamedTuple):
    """The numbers of pairs at each distance. In a directed graph, they are ordered pairs.

    Attributes:
        longest: The greatest distance that was seen.
        near_an_end: A root in whose tree one end of such a pair lies.
        margin: For a sample, half the width of the mean's 95% interval.
    """

    pairs: NDArray[np.int64]
    longest: int
    near_an_end: int
    margin: float | None = None


def pairs_among(members: int, engine: Engine) -> int:
    ordered_pairs = members * (members - 1)
    return ordered_pairs if engine.directed else ordered_pairs // 2


def count_all(
    engine: Engine, folded: FoldedGraph, threads: int | None, progress: bool
) -> PairCounts:
    roots = folded.roots()
    ordered_pairs, eccentricities = np.zeros(1, np.int64), []
    with stage("Measuring every pair", len(roots), show=progress, announce=False) as advance:
        for batch in folded.search(roots, threads, advance):
            ordered_pairs = ordered_pairs + batch.pairs
            eccentricities.append(batch.totals["eccentricity"].astype(np.uint32))
    pairs = _with_inner_pairs(folded, ordered_pairs if engine.directed else ordered_pairs // 2)
    empty_depths = (folded.trees[roots, ::-1] > 0).argmax(axis=1)  # A taller tree has fewer.
    near_an_end = roots[(np.concatenate(eccentricities) - empty_depths).argmax()]
    return PairCounts(pairs, int(np.flatnonzero(pairs)[-1]), int(near_an_end))


def count_sample(
    engine: Engine, components: Components, folded: FoldedGraph, threads: int | None, progress: bool
) -> PairCounts:
    with stage("Measuring a sample", _SAMPLE_SIZE, show=progress, announce=False) as advance:
        nodes, weights = _draw_members(engine, components, threads)
        roots, depths = folded.climb(nodes)
        stand_for = np.zeros((len(roots), folded.trees.shape[1]), np.uint32)
        stand_for[np.arange(len(roots)), depths] = weights
        sampled, found = np.zeros(1, np.int64), []
        for batch in folded.search(roots, threads, advance, MAX_WORK, stand_for):
            sampled = sampled + batch.pairs
            found.append(batch.totals)
    totals = np.concatenate(found)
    reached, sums, eccentricities = totals["weight"], totals["sum"], totals["eccentricity"]
    depths, weights = depths[: len(reached)], weights[: len(reached)].astype(float)

    size = int(components.sizes.max())
    all_pairs = pairs_among(size, engine)
    outer_pairs = all_pairs - int(folded.inner_pairs.sum())
    pairs = (sampled * (outer_pairs / sampled.sum())).round().astype(np.int64)
    # The mean of these pairs is a ratio of two sums over the sources, whose standard error is that
    # of the residuals. See William G. Cochran, "Sampling Techniques", third edition, section 2.11.
    above, below = weights * sums + weights * depths * reached, weights * reached
    residuals = above - below * (above.sum() / below.sum())
    error = residuals.std(ddof=1) / below.mean() / np.sqrt(len(below))
    return PairCounts(
        _with_inner_pairs(folded, pairs),
        longest=int(np.flatnonzero(sampled)[-1]),
        near_an_end=int(roots[(eccentricities + depths).argmax()]),
        margin=float(_STANDARD_ERRORS_FOR_95_PERCENT * error * outer_pairs / all_pairs),
    )


def _draw_members(
    engine: Engine, components: Components, threads: int | None
) -> tuple[Array, Array]:
    """Return the nodes of a sample of members, and the weight that each must be given.

    A few very remote members can move the mean, and an even draw would seldom meet them. So the
    more unusual a member's distances are, the likelier it is to be drawn, and the less its weight.
    """
    chance = np.random.default_rng(_SEED)
    members = engine.weights * components.largest()

    def draw(count: int, odds: Array) -> Array:
        ends = odds.cumsum(dtype=float)
        drawn: Array = ends.searchsorted(chance.random(count) * ends[-1], side="right")
        return drawn

    # These arrays are small, and changed in place, since they have an entry for every node.
    remoteness = engine.member_depths(np.arange(engine.nodes, dtype=np.uint32)).astype(np.float32)
    remoteness *= _LANDMARKS
    for landmark in draw(_LANDMARKS, members):
        remoteness += engine.levels(landmark, threads)
    size = components.sizes.max()
    remoteness -= float((remoteness * members).sum(dtype=float) / size)
    squares = np.square(remoteness, out=remoteness)
    squares /= float((squares * members).sum(dtype=float) / size) or 1
    weights = np.ceil(_MAX_WEIGHT / (1 + squares), out=squares)
    nodes = draw(_SAMPLE_SIZE, members / weights)
    return nodes, weights[nodes]


def _with_inner_pairs(folded: FoldedGraph, pairs: NDArray[np.int64]) -> NDArray[np.int64]:
    pairs[: len(folded.inner_pairs)] += folded.inner_pairs
    return pairs
