"""Finds the shortest paths through one actor or film that use no actor or film twice.

Such a path is two legs, one from each end to `via`, the record that it must pass. Each leg alone is
an ordinary search. If every pair of shortest legs has a record in common, then one leg or the other
must avoid that record. So the search branches to try both choices, and always takes the branch with
the shortest total next. That is exact, and on film data it takes a branch or two. But its worst
case has no good bound, so past a limit it gives up with an error rather than guess.

The best legs are joined into *layers*: the records at each depth from the source. A *visit* is a
record together with the earlier records of the path that could come up again. Walking by visits
never repeats a record, and lets paths be counted without listing them.
"""

from collections.abc import Iterator
from heapq import heappop, heappush
from typing import NamedTuple

from .._errors import InputError
from .._store.records import ACTORS, FILMS, Records, kind_at, kind_of
from .bidirectional import find_dag
from .filter import Filter

_MAX_BRANCHES = 2000
_MAX_VISIT_STEPS = 2_000_000

# A record is identified by its kind and its offset.
RecordId = tuple[int, int]
# A leg has the set of offsets at each depth from one end.
Leg = list[set[int]]
# These are the records that one leg must avoid.
Excluded = frozenset[RecordId]
# A visit is a record's offset, and a bitmask of the earlier records that must be remembered.
Visit = tuple[int, int]


class SimplePaths:
    """The paths through some layers that pass `via` and repeat no record.

    Only a record that is in several layers could be repeated. Each of those has a bit in a visit's
    mask, and so does `via`. The paths come in stored order.
    """

    _VIA_BIT = 1  # Once a path has passed `via`, this bit stays set.

    def __init__(self, records: Records, layers: Leg, via: RecordId) -> None:
        self.layers = layers
        self.start: Visit = (min(layers[0]), 0)
        self._steps_left = _MAX_VISIT_STEPS
        self._bits = {via: self._VIA_BIT}
        seen = set()
        for depth, layer in enumerate(layers):
            for offset in layer:
                record = kind_at(depth), offset
                if record in seen:
                    self._bits.setdefault(record, 1 << len(self._bits))
                seen.add(record)
        # For each record at each depth, these hold its successors in the next layer, and the bits
        # of all the records that can follow it.
        self._steps: list[dict[int, list[int]]] = [{} for _ in layers]
        self._bits_ahead = [dict.fromkeys(layer, 0) for layer in layers]
        for depth in reversed(range(len(layers) - 1)):
            for offset in layers[depth]:
                links = dict.fromkeys(records.links(kind_at(depth), offset))
                steps = [link for link in links if link in layers[depth + 1]]
                self._steps[depth][offset] = steps
                for step in steps:
                    beyond = self._bits_ahead[depth + 1][step] | self._bit(depth + 1, step)
                    self._bits_ahead[depth][offset] |= beyond

    def successors(self, depth: int, visit: Visit) -> Iterator[Visit]:
        """Yield the visits in the next layer that can follow this one."""
        offset, used = visit
        for step in self._steps[depth][offset]:
            self._steps_left -= 1
            if self._steps_left < 0:
                raise InputError("there are too many ways through that actor or film to sort out")
            bit = self._bit(depth + 1, step)
            ahead = self._bits_ahead[depth + 1][step]
            is_repeat = used & bit
            can_pass_via = (used | bit | ahead) & self._VIA_BIT
            if can_pass_via and not is_repeat:
                # Forgetting the records that cannot come up again lets equivalent visits merge.
                yield step, (used | bit) & (ahead | self._VIA_BIT)

    def first(self) -> list[int] | None:
        """Return the offsets along the first path, if there is one, by a depth-first search."""
        stack = [(self.start, self.successors(0, self.start))]
        dead_ends = set()
        while stack:
            next_depth = len(stack)
            if next_depth == len(self.layers):
                return [offset for (offset, _), _ in stack]
            visit, choices = stack[-1]
            step = next((each for each in choices if (next_depth, each) not in dead_ends), None)
            if step:
                stack.append((step, self.successors(next_depth, step)))
            else:
                dead_ends.add((next_depth - 1, visit))
                stack.pop()
        return None

    def _bit(self, depth: int, offset: int) -> int:
        return self._bits.get((kind_at(depth), offset), 0)


class _Legs(NamedTuple):
    """Both legs end at `via`. A leg is empty if there is no way there."""

    from_source: Leg
    from_target: Leg

    def joined(self) -> Leg:
        """Return the layers from the source to the target, with the layer of `via` only once."""
        return self.from_source + self.from_target[-2::-1]

    def shared_record(self) -> RecordId | None:
        """Of the records on both legs, return the one with the fewest alternatives, if any."""
        source_sizes, target_sizes = map(_layer_size_by_record, self)
        return min(
            source_sizes.keys() & target_sizes.keys(),
            key=lambda record: (source_sizes[record] * target_sizes[record], record),
            default=None,
        )


def _layer_size_by_record(leg: Leg) -> dict[RecordId, int]:
    """Map each record of a leg, except `via`, to the number of records in its layer."""
    return {
        (kind_at(depth), offset): len(layer)
        for depth, layer in enumerate(leg[:-1])
        for offset in layer
    }


def paths_via(
    records: Records,
    ends: tuple[str, str],
    max_links: int | None,
    path_filter: Filter,
) -> SimplePaths | None:
    """Return all the shortest paths through `path_filter.via`, which is neither of the ends."""
    assert path_filter.via is not None
    path_filter.check_ends(*ends)
    path_filter.check_via()
    via = kind_of(path_filter.via), records.locate(path_filter.via).offset
    source, target = ((ACTORS, records.locate(end).offset) for end in ends)
    leg_cache: dict[tuple[str, Excluded], Leg] = {}
    # A branch says what each leg must avoid. The heap is ordered by links, and then by age.
    heap: list[tuple[int, int, tuple[Excluded, Excluded], _Legs]] = []
    tried: set[tuple[Excluded, Excluded]] = set()

    def leg_from(end: str, excluded: Excluded) -> Leg:
        if (end, excluded) not in leg_cache:
            leg_cache[end, excluded] = _find_leg(records, end, excluded, max_links, path_filter)
        return leg_cache[end, excluded]

    def add_branch(source_avoids: Excluded, target_avoids: Excluded) -> None:
        branch = source_avoids, target_avoids
        if branch in tried:
            return
        tried.add(branch)
        if len(tried) > _MAX_BRANCHES:
            raise InputError(
                f"the ways through {path_filter.via} are too tangled to find the shortest"
            )
        legs = _Legs(leg_from(ends[0], source_avoids), leg_from(ends[1], target_avoids))
        links = len(legs.joined()) // 2
        if all(legs) and (max_links is None or links <= max_links):
            heappush(heap, (links, len(tried), branch, legs))

    if source != target:
        add_branch(frozenset([target]), frozenset([source]))
    best: list[Leg] = []
    while heap:
        links, _, (source_avoids, target_avoids), legs = heappop(heap)
        if best and links > len(best[0]) // 2:
            break
        if SimplePaths(records, legs.joined(), via).first():
            best.append(legs.joined())
        elif not best:
            shared = legs.shared_record()
            # Legs that share nothing always join, unless a link along them runs only one way.
            if shared is None:
                cause = "a link on the way through this record is not returned by the other file"
                raise records.damaged(*via, cause)
            add_branch(source_avoids | {shared}, target_avoids)
            add_branch(source_avoids, target_avoids | {shared})
    return SimplePaths(records, _merge_layers(best), via) if best else None


def _find_leg(
    records: Records, end: str, excluded: Excluded, max_links: int | None, path_filter: Filter
) -> Leg:
    """Return the layers of the shortest paths from one end to `via`, or [] if there are none.

    A search runs only between actors, so a film is reached through the nearest of its cast.
    """
    via = path_filter.via
    assert via is not None
    names = records.names([offset for kind, offset in excluded if kind == ACTORS])
    films = records.films([offset for kind, offset in excluded if kind == FILMS])
    leg_filter = Filter(
        path_filter.years, (*path_filter.avoid, *names), (*path_filter.avoid_films, *films)
    )
    if isinstance(via, str):
        dag = find_dag(records, end, via, max_links, leg_filter)
        return dag.layers() if dag else []
    if not path_filter.allows_year(via.year):
        return []
    leg_filter = leg_filter._replace(avoid_films=(*leg_filter.avoid_films, via))
    offset = records.locate(via).offset
    nearest: list[Leg] = []
    for actor in records.names(records.links(FILMS, offset)):
        if actor in leg_filter.avoid:
            continue
        if dag := find_dag(records, end, actor, max_links, leg_filter):
            layers = dag.layers()
            if len(layers) // 2 != max_links:  # This actor is nearer than any so far.
                nearest, max_links = [], len(layers) // 2
            nearest.append([*layers, {offset}])
    return _merge_layers(nearest)


def _merge_layers(legs: list[Leg]) -> Leg:
    """Return the union, depth by depth, of legs that all have the same length."""
    return [set().union(*layers) for layers in zip(*legs, strict=True)]
