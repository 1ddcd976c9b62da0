"""Finds a farthest pair of members in a component, by bounding eccentricities.

A *candidate* is a member that may yet be an end of a pair farther than the best so far. A search
from any node s rules out each candidate v for which d(v, s), plus the distance from s to its
farthest candidate, is no more than the best. Searches alternate between the outermost candidate,
which tends to raise the best, and the most central node, which rules out most [1]. A real network
takes a few. If many candidates outlast those, they are searched from in batches, the farthest from
the centre first [2].

[1] Frank W. Takes and Walter A. Kosters. "Determining the Diameter of Small World Networks."
    Conference on Information and Knowledge Management (CIKM), pages 1191-1196, 2011.
[2] Pilu Crescenzi, Roberto Grossi, Michel Habib, Leonardo Lanzi and Andrea Marino. "On Computing
    the Diameter of Real-World Undirected Graphs." Theoretical Computer Science 514, 2013.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._arrays import Array
from .folded import LANES, NO_WORK_LIMIT, FoldedGraph
from .levels import Components, Engine
from .packed import ONE_WAY_EDGE

# A batch costs about as much as this many single searches.
_SEARCHES_PER_BATCH = 32
_CANDIDATES_PER_STEP = 4 * LANES
_FAR = np.iinfo(np.int32).max


class FarthestPair(NamedTuple):
    """The two nodes have members this many edges apart. If `exact`, no two are farther."""

    distance: int
    nodes: tuple[int, int]
    exact: bool


class DiameterSearch:
    """A search of the largest component, which must have at least one member."""

    def __init__(
        self,
        engine: Engine,
        components: Components,
        threads: int | None,
        folded: FoldedGraph | None = None,
    ) -> None:
        """`folded` is the component's, if the caller has made it already."""
        self._engine, self._components, self._threads = engine, components, threads
        self._folded = folded
        self._in_component = components.largest()
        # Finding the components has searched from this one's root. A search from the farthest
        # member rules out most of the rest at once, before any arrays are made for them.
        is_member = self._in_component
        if engine.packed.split:
            is_member = is_member & (engine.weights > 0)
        from_root = np.where(is_member, components.levels, np.int32(-1))
        outermost = int(from_root.argmax())
        levels = engine.levels(outermost, threads)
        slack = 2 if engine.packed.split else 0  # A film's members lie an edge beyond its node.
        least = int((levels * is_member).max()) - int(from_root[outermost]) - slack

        # These three have an entry for each candidate.
        self._candidates = np.flatnonzero(from_root >= max(least, 0)).astype(np.uint32)
        self._upper_bounds = np.full(len(self._candidates), _FAR, np.uint32)
        self._from_center = self._upper_bounds.copy()
        self._center_eccentricity = _FAR
        # Each node's greatest distance from a source so far is a lower bound on its eccentricity.
        self._lower_bounds = np.where(self._in_component, np.int32(0), np.int32(_FAR))
        self._best = FarthestPair(0, (outermost, outermost), exact=False)
        self._work = 0
        self._learn(outermost, levels)
        self._learn(int(components.sizes.argmax()), components.levels)

    def run(self, max_work: int = NO_WORK_LIMIT) -> FarthestPair:
        """Return a farthest pair, or after `max_work` the farthest that has been found."""
        searches = 0
        while len(self._candidates) and self._work <= max_work:
            if min(searches, len(self._candidates)) < _SEARCHES_PER_BATCH:
                central = searches % 2 == 0
                self._visit(int(self._lower_bounds.argmin()) if central else self._outermost())
                searches += 1
            else:
                self._search_in_batches(max_work - self._work)
        return self._best._replace(exact=not len(self._candidates))

    def pair_at(self, diameter: int, near_an_end: int) -> FarthestPair:
        """Return a pair at the diameter, which is known, given a node that is near one end."""
        levels = self._visit(near_an_end)
        while self._best.distance < diameter and len(self._candidates):
            levels = self._visit(int(self._candidates[self._distances(levels).argmax()]))
        return self._best._replace(exact=True)

    def _outermost(self) -> int:
        return int(self._candidates[(self._upper_bounds + self._from_center).argmax()])

    def _distances(self, levels: Array) -> NDArray[np.uint32]:
        """Return the distances from a search's source to the candidates' members."""
        distances = levels.take(self._candidates)
        if distances.min() < 0:
            raise self._engine.packed.damaged(ONE_WAY_EDGE)
        if self._engine.packed.split:
            distances += self._engine.member_depths(self._candidates)
        return distances.view(np.uint32)

    def _visit(self, source: int) -> NDArray[np.int32]:
        levels = self._engine.levels(source, self._threads)
        self._work += len(self._engine.neighbours) + len(levels)
        self._learn(source, levels)
        return levels

    def _learn(self, source: int, levels: Array) -> None:
        """Tighten the bounds by the levels of a search, and rule out what they can."""
        np.maximum(self._lower_bounds, levels, out=self._lower_bounds)
        self._lower_bounds[source] = _FAR  # It is not to be chosen again.
        if not len(self._candidates):
            return
        distances = self._distances(levels)
        farthest = distances.argmax()
        np.minimum(self._upper_bounds, distances + distances[farthest], out=self._upper_bounds)
        if distances[farthest] <= self._center_eccentricity:
            self._center_eccentricity, self._from_center = int(distances[farthest]), distances
        if weight := self._engine.weights[source]:
            other = int(self._candidates[farthest])
            distance = int(distances[farthest]) + (0 < self._engine.packed.split <= source)
            if distance > self._best.distance and (other != source or weight > 1):
                self._best = FarthestPair(distance, (source, other), exact=False)
            self._upper_bounds[self._candidates == source] = 0
        self._rule_out()

    def _rule_out(self) -> None:
        farthest = self._from_center[self._upper_bounds > self._best.distance].max(initial=0)
        np.minimum(self._upper_bounds, self._from_center + farthest, out=self._upper_bounds)
        kept = np.flatnonzero(self._upper_bounds > self._best.distance)
        self._candidates = self._candidates[kept]
        self._upper_bounds = self._upper_bounds[kept]
        self._from_center = self._from_center[kept]

    def _search_in_batches(self, max_work: int) -> None:
        # `~` reverses the order of unsigned numbers. The copy lets the rest of the array be freed.
        chosen = np.argsort(~self._from_center, kind="stable")[:_CANDIDATES_PER_STEP].copy()
        nodes = self._candidates[chosen]
        self._folded = self._folded or FoldedGraph(
            self._engine, self._components, self._in_component
        )
        totals = self._folded.totals(nodes, self._threads, max_work=max_work)
        self._work += totals.work
        bounds = np.where(totals.reached > 0, totals.eccentricities, _FAR)
        self._upper_bounds[chosen] = np.minimum(self._upper_bounds[chosen], bounds)
        self._rule_out()
        # A batch says how far a source reaches, but not to whom.
        for position in np.argsort(-bounds, kind="stable"):
            if self._best.distance < bounds[position] < _FAR:
                self._visit(int(nodes[position]))
