"""Finds a farthest ordered pair in a strong component, by bounding eccentricities.

No node is farther from v than d(v, s) plus the farthest from s, for any pivot s. So a search each
way from s rules out some nodes as the source of a pair farther than the best so far, and likewise
some as its target. The best is exact once either set of candidates is empty. Pivots alternate
between the most central node and the outermost candidates [1]. If many candidates outlast those,
the smaller set is searched from in batches, the farthest from the centre first [2].

[1] Michele Borassi, Pierluigi Crescenzi, Michel Habib, Walter A. Kosters, Andrea Marino and Frank
    W. Takes. "Fast Diameter and Radius BFS-Based Computation in (Weakly Connected) Real-World
    Graphs." Theoretical Computer Science 586, pages 59-80, 2015.
[2] Pierluigi Crescenzi, Roberto Grossi, Leonardo Lanzi and Andrea Marino. "On Computing the
    Diameter of Real-World Directed (Weighted) Graphs." Symposium on Experimental Algorithms, 2012.
"""

import numpy as np

from .._arrays import Array
from .diameter import FarthestPair
from .folded import LANES, NO_WORK_LIMIT, FoldedGraph
from .levels import Components, Engine

_PIVOTS = 16  # So many cost about as much as one batch.
_CANDIDATES_PER_STEP = 4 * LANES
_SOURCES, _TARGETS = 0, 1


class DirectedDiameterSearch:
    """A search of the largest strong component, which must have at least one node.

    The arrays have a row for the sources and one for the targets, and a column for each member.
    """

    def __init__(self, engine: Engine, components: Components, threads: int | None) -> None:
        self._engines = engine, engine.reversed
        self._components, self._threads = components, threads
        self._members = np.flatnonzero(components.largest())
        size, first = len(self._members), int(self._members[0])
        self._upper_bounds = np.full((2, size), size - 1, np.int64)
        self._via_center: Array = self._upper_bounds.copy()  # These are the ways to it and from it.
        self._lower_bounds = np.zeros(size, np.int64)  # The centre has the least.
        self._best = FarthestPair(0, (first, first), exact=False)
        self._work = 0

    def run(self, max_work: int = NO_WORK_LIMIT) -> FarthestPair:
        """Return a farthest pair, or after `max_work` the farthest that has been found."""
        pivots = 0
        while self._candidates().any(axis=1).all():
            if self._work > max_work:
                return self._best
            if pivots < _PIVOTS:
                self._visit(self._next_pivot(pivots))
                pivots += 1
            else:
                self._search_in_batches(max_work - self._work)
        return self._best._replace(exact=True)

    def pair_at(self, diameter: int, source: int) -> FarthestPair:
        """Return a pair at the diameter, which is known, given its source."""
        self._visit(int(self._members.searchsorted(source)))
        return self._best._replace(exact=True)

    def _candidates(self) -> Array:
        return self._upper_bounds > self._best.distance

    def _next_pivot(self, number: int) -> int:
        if number % 3 == 0:
            return int(self._lower_bounds.argmin())
        end = _SOURCES if number % 3 == 1 else _TARGETS
        remoteness = self._upper_bounds[end] + self._via_center[end]
        return int((remoteness * self._candidates()[end]).argmax())

    def _visit(self, pivot: int) -> None:
        node = int(self._members[pivot])
        outward, inward = (x.levels(node, self._threads)[self._members] for x in self._engines)
        self._work += 2 * (len(self._engines[0].neighbours) + self._engines[0].nodes)
        farthest_target, farthest_source = self._members[[outward.argmax(), inward.argmax()]]
        if outward.max() > self._best.distance:
            self._best = FarthestPair(int(outward.max()), (node, int(farthest_target)), False)
        if inward.max() > self._best.distance:
            self._best = FarthestPair(int(inward.max()), (int(farthest_source), node), False)

        via_pivot = np.stack((inward, outward))
        if via_pivot.max(axis=1).sum() <= self._via_center.max(axis=1).sum():
            self._via_center = via_pivot
        np.maximum(self._lower_bounds, via_pivot.max(axis=0), out=self._lower_bounds)
        self._lower_bounds[pivot] = len(self._members)  # It is not to be chosen again.
        self._upper_bounds[:, pivot] = 0
        self._rule_out(via_pivot)
        self._rule_out(self._via_center)

    def _rule_out(self, via_pivot: Array) -> None:
        for end, other in ((_SOURCES, _TARGETS), (_TARGETS, _SOURCES)):
            farthest = int(via_pivot[other].max(where=self._candidates()[other], initial=0))
            bounds = self._upper_bounds[end]
            np.minimum(bounds, via_pivot[end] + np.int64(farthest), out=bounds)

    def _search_in_batches(self, max_work: int) -> None:
        end = int(self._candidates().sum(axis=1).argmin())
        candidates = np.flatnonzero(self._candidates()[end])
        order = np.argsort(-self._via_center[end, candidates], kind="stable")
        chosen = candidates[order[:_CANDIDATES_PER_STEP]]
        folded = FoldedGraph(self._engines[end], self._components, self._components.largest())
        totals = folded.totals(self._members[chosen], self._threads, max_work=max_work)
        self._work += totals.work
        searched = totals.reached > 0
        # A batch says how far a node reaches, but not to whom.
        if totals.eccentricities.max() > self._best.distance:
            self._visit(int(chosen[totals.eccentricities.argmax()]))
        self._upper_bounds[end, chosen[searched]] = 0
        self._rule_out(self._via_center)
