"""The shortest paths that pass through one actor or film, and use no actor or film twice.

Such a path is two legs, one from each end to the record that it must pass. Each leg alone is an
ordinary search. Where every pair of shortest legs has a record in common, one leg or the other must
do without it, so both choices are tried, the shortest totals first. That is exact, and on film data
it takes a step or two; but it has no good bound, so it gives up with an error rather than guess.

The legs that win are joined into *layers*: the records at each depth from the source. A *visit* is
a record together with those before it that could come up again. Walking by visits never repeats a
record, and lets paths be counted without listing them.
"""

from collections.abc import Iterator
from heapq import heappop, heappush
from typing import NamedTuple

from .._errors import InputError
from .._store.records import ACTORS, FILMS, Records, kind_at, kind_of
from .bidirectional import find_dag
from .filter import Filter

_MAX_BRANCHES = 2000
_MAX_VISIT_STEPS = 2_000_000  # between visits

Record = tuple[int, int]  # its kind and its offset
Leg = list[set[int]]  # the offsets at each depth from one end
Bans = frozenset[Record]
Visit = tuple[int, int]  # an offset, and a bit for each record to remember


class SimplePaths:
    """The ways down some layers that pass `via` and repeat nothing, in stored order."""

    _PASSED = 1  # the bit of `via`, which is never forgotten

    def __init__(self, records: Records, layers: Leg, via: Record) -> None:
        self.layers, self._steps_left = layers, _MAX_VISIT_STEPS
        self._bits, seen = {via: self._PASSED}, set()
        for depth, layer in enumerate(layers):
            for record in ((kind_at(depth), offset) for offset in layer):
                if record in seen:
                    self._bits.setdefault(record, 1 << len(self._bits))
                seen.add(record)
        # For each record at each depth: its steps successors, and the bits of all that lies ahead.
        self._steps: list[dict[int, list[int]]] = [{} for _ in layers]
        self._ahead = [dict.fromkeys(layer, 0) for layer in layers]
        for depth in reversed(range(len(layers) - 1)):
            for offset in layers[depth]:
                links = dict.fromkeys(records.links(kind_at(depth), offset))
                steps = self._steps[depth][offset] = [n for n in links if n in layers[depth + 1]]
                for step in steps:
                    beyond = self._ahead[depth + 1][step] | self._bit(depth + 1, step)
                    self._ahead[depth][offset] |= beyond
        self.start: Visit = (min(layers[0]), 0)

    def successors(self, depth: int, visit: Visit) -> Iterator[Visit]:
        offset, used = visit
        for step in self._steps[depth][offset]:
            self._steps_left -= 1
            if self._steps_left < 0:
                raise InputError("there are too many ways through that actor or film to sort out")
            bit, ahead = self._bit(depth + 1, step), self._ahead[depth + 1][step]
            if not used & bit and (used | bit | ahead) & self._PASSED:
                yield step, (used | bit) & (ahead | self._PASSED)

    def first(self) -> list[int] | None:
        """The offsets along the first way, if there is one."""
        trail, dead = [(self.start, self.successors(0, self.start))], set()
        while trail:
            depth, (visit, choices) = len(trail), trail[-1]
            if depth == len(self.layers):
                return [offset for (offset, _), _ in trail]
            if step := next((each for each in choices if (depth, each) not in dead), None):
                trail.append((step, self.successors(depth, step)))
            else:
                dead.add((depth - 1, visit))
                trail.pop()
        return None

    def _bit(self, depth: int, offset: int) -> int:
        return self._bits.get((kind_at(depth), offset), 0)


class _Legs(NamedTuple):
    there: Leg  # from the source
    back: Leg  # from the target

    def joined(self) -> Leg:
        return self.there + self.back[-2::-1]

    def in_common(self) -> Record | None:
        """Of the records that both legs have, return the one that is hardest to do without."""
        there, back = (
            {(kind_at(d), n): len(layer) for d, layer in enumerate(leg[:-1]) for n in layer}
            for leg in self
        )
        return min(there.keys() & back.keys(), key=lambda n: (there[n] * back[n], n), default=None)


def paths_via(
    records: Records,
    ends: tuple[str, str],
    max_links: int | None,
    path_filter: Filter,
) -> SimplePaths | None:
    """All the shortest paths through `path_filter.via`, which is neither of the ends."""
    assert path_filter.via is not None
    path_filter.check_ends(*ends)
    path_filter.check_via()
    via = kind_of(path_filter.via), records.locate(path_filter.via).offset
    source, target = ((ACTORS, records.locate(end).offset) for end in ends)
    found: dict[tuple[str, Bans], Leg] = {}
    queue: list[tuple[int, int, tuple[Bans, Bans], _Legs]] = []
    tried: set[tuple[Bans, Bans]] = set()

    def consider(*bans: Bans) -> None:
        if (choice := (bans[0], bans[1])) in tried:
            return
        tried.add(choice)
        if len(tried) > _MAX_BRANCHES:
            raise InputError(
                f"the ways through {path_filter.via} are too tangled to find the shortest"
            )
        for key in zip(ends, bans, strict=True):
            if key not in found:
                found[key] = _leg(records, *key, max_links, path_filter)
        legs = _Legs(found[ends[0], bans[0]], found[ends[1], bans[1]])
        links = len(legs.joined()) // 2
        if all(legs) and (max_links is None or links <= max_links):
            heappush(queue, (links, len(tried), choice, legs))

    if source != target:
        consider(frozenset([target]), frozenset([source]))
    best: list[Leg] = []
    while queue and not (best and queue[0][0] > len(best[0]) // 2):
        _, _, (there, back), legs = heappop(queue)
        if SimplePaths(records, legs.joined(), via).first():
            best.append(legs.joined())
        elif not best:
            common = legs.in_common()
            # Legs that share nothing always join, unless a link along them runs only one way.
            if common is None:
                cause = "a link on the way through this record is not returned by the other file"
                raise records.damaged(*via, cause)
            consider(there | {common}, back)
            consider(there, back | {common})
    return SimplePaths(records, _merged(best), via) if best else None


def _leg(records: Records, end: str, bans: Bans, max_links: int | None, path_filter: Filter) -> Leg:
    """The shortest ways from one end to `via`. A film is reached by the nearest of its cast."""
    via = path_filter.via
    assert via is not None
    names = records.names([offset for kind, offset in bans if kind == ACTORS])
    films = records.films([offset for kind, offset in bans if kind == FILMS])
    plain = Filter(
        path_filter.years, (*path_filter.avoid, *names), (*path_filter.avoid_films, *films)
    )
    if isinstance(via, str):
        dag = find_dag(records, end, via, max_links, plain)
        return dag.layers() if dag else []
    if not path_filter.allows_year(via.year):
        return []
    plain = plain._replace(avoid_films=(*plain.avoid_films, via))
    offset = records.locate(via).offset
    nearest: list[Leg] = []
    for actor in records.names(records.links(FILMS, offset)):
        if actor not in plain.avoid and (dag := find_dag(records, end, actor, max_links, plain)):
            layers = dag.layers()
            if len(layers) // 2 != max_links:
                nearest, max_links = [], len(layers) // 2
            nearest.append([*layers, {offset}])
    return _merged(nearest)


def _merged(legs: list[Leg]) -> Leg:
    return [set().union(*layers) for layers in zip(*legs, strict=True)]
