"""Bidirectional breadth-first search, with no I/O: it says whom to fetch, and is told the results.

It grows one side by a whole level at a time, always the side with fewer profiles to fetch. While
the balls around the two ends are complete and do not touch, the distance exceeds the sum of their
radii. So the first connection between them is on a shortest path, and ends the search at once.

A list that cannot be fetched, or may not be whole, stops its side's ball from being complete any
further out. The search goes on around it, and its answer is exact only if it meets the lower bound
that still holds.

Where connections are directed, the second side follows them backwards, by lists of who leads to
each profile. Without such lists the search is one-sided: only the first side grows.

Ira Pohl. "Bi-directional Search." Machine Intelligence 6, Edinburgh University Press, 1971.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from heapq import heappop, heappush
from itertools import count
from numbers import Integral
from typing import Any

from .._arguments import as_limit, wrong_type
from .._errors import InputError

Profile = int | str

# Only a side whose ball is complete can raise the lower bound. So it is grown before a side that
# is not, unless it has over this many times as many profiles to fetch.
_PREFERENCE_FOR_COMPLETE = 4


class PermanentError(InputError):
    """A fetch has failed in a way that retrying would not mend."""


class NoSuchProfile(PermanentError):
    """The server or the index does not know this profile."""


def as_profile(value: object) -> Profile:
    if isinstance(value, str):
        return value
    if isinstance(value, Integral):
        return int(value)
    raise wrong_type("a profile", "its id: an integer or a string", value)


@dataclass(frozen=True)
class Degrees:
    """What is known of the distance between two profiles.

    Attributes:
        distance: With `exact`, the true one, or None for none within the depth limit. Without it,
            the best found, if any.
        path: The profiles along a path of that length, with both ends.
        exact: Whether `distance` is certain.
        lower_bound: The true distance is never less. None if the two are certainly not connected.
        calls: How many lists were asked for, retries included.
        errors: For each profile that could not be fetched, the last failure.
        queued: From an Index: how many changes it has yet to absorb.
        doubt: Why the answer is not exact, if the lists themselves gave cause: one that may be
            hidden or cut short, say, or a connection that is not mutual.
    """

    distance: int | None
    path: list[Profile] | None
    exact: bool
    lower_bound: int | None
    calls: int = 0
    errors: dict[Profile, Exception] = field(default_factory=dict)
    queued: int = 0
    doubt: str | None = None


class _Side:
    """The search from one end.

    Attributes:
        parents: For each profile that has been reached, the one whose list first named it.
        frontier: The profiles at distance `depth`, with how often lists have named each.
        depth: How many levels have been expanded.
        complete_depth: How many of those levels came before any list was missing or in doubt.
    """

    def __init__(self, start: Profile) -> None:
        self.parents: dict[Profile, Profile | None] = {start: None}
        self.frontier = Counter([start])
        self.depth = 0
        self.complete_depth = 0

    @property
    def is_complete(self) -> bool:
        """Has the whole list of every profile short of the frontier been seen?"""
        return self.complete_depth == self.depth

    @property
    def cost(self) -> int:
        """How dear the next level is, for what it could show."""
        return len(self.frontier) * (1 if self.is_complete else _PREFERENCE_FOR_COMPLETE)

    def path_to_start(self, profile: Profile | None) -> list[Profile]:
        path = []
        while profile is not None:
            path.append(profile)
            profile = self.parents[profile]
        return path


class ProfileSearch:
    """The state of one search, which its caller drives a level at a time.

    Call `next_level`, iterate to get the profiles to fetch, `record` each one's list, and then call
    `end_level`. The near side is the one that the current level expands.
    """

    def __init__(
        self,
        a: Profile,
        b: Profile,
        max_depth: int | None,
        priority: Callable[[Any], Any] | None = None,
        one_sided: bool = False,
    ) -> None:
        self._sides = self._near, self._far = _Side(a), _Side(b)
        self._expandable = self._sides[:1] if one_sided else self._sides
        self._max_depth, self._priority = as_limit(max_depth, "max_depth"), priority
        self._next_frontier: Counter[Profile] = Counter()
        self._whole_lists = 0
        # These profiles of the level have not been handed out yet. Each has its rank in priority.
        self._waiting: dict[Profile, int] = {}
        self._heap: list[tuple[int, int, int, Profile]] = []
        self._tie_breaker = count()
        self.path: list[Profile] | None = [a] if a == b else None

    @property
    def is_from_target(self) -> bool:
        """Does the current level belong to the second side?"""
        return self._near is self._sides[1]

    def next_level(self) -> int:
        """Begin a level, and say how many profiles it has to fetch: 0 when the search is over."""
        growing = [side for side in self._expandable if side.frontier]
        # A level that reached nobody, because its profiles failed, brought the sides no nearer.
        depth = sum(side.depth if side.frontier else side.depth - 1 for side in self._sides)
        deep_enough = self._max_depth is not None and depth >= self._max_depth
        if self.path or deep_enough or not growing or self._lower_bound() is None:
            return 0
        self._near = min(growing, key=lambda side: side.cost)
        self._far = next(side for side in self._sides if side is not self._near)
        self._next_frontier, self._whole_lists = Counter(), 0
        frontier = self._near.frontier
        keys = {profile: self._priority(profile) if self._priority else 0 for profile in frontier}
        ranks = {key: rank for rank, key in enumerate(sorted(set(keys.values()), reverse=True))}
        self._waiting = {profile: ranks[key] for profile, key in keys.items()}
        self._heap = []
        for profile in frontier:
            self._push(profile)
        return len(frontier)

    def __iter__(self) -> Iterator[Profile]:
        """Hand out the level's profiles: by priority, and then those named most often so far.

        A profile that many lists name tends to be a hub, and so is the likeliest to end the search.
        """
        while self._heap and not self.path:
            profile = heappop(self._heap)[-1]
            if self._waiting.pop(profile, None) is not None:
                yield profile

    def _push(self, profile: Profile) -> None:
        """Queue a profile at its current priority. Iteration skips any older entry for it."""
        order = self._waiting[profile], -self._near.frontier[profile], next(self._tie_breaker)
        heappush(self._heap, (*order, profile))

    def record(self, profile: Profile, connections: Iterable[Profile], *, is_whole: bool) -> None:
        near, far = self._near, self._far
        if is_whole:
            self._whole_lists += 1
        for other in connections:
            if other in far.parents:
                path = near.path_to_start(profile)[::-1] + far.path_to_start(other)
                if not self.path or len(path) < len(self.path):
                    self.path = path[::-1] if self.is_from_target else path
            elif other in self._waiting:
                near.frontier[other] += 1
                self._push(other)
            elif other in self._next_frontier or other not in near.parents:
                near.parents.setdefault(other, profile)
                self._next_frontier[other] += 1

    def end_level(self) -> None:
        side = self._near
        if not self.path:
            if side.is_complete and self._whole_lists == len(side.frontier):
                side.complete_depth += 1
            side.frontier, side.depth = self._next_frontier, side.depth + 1

    def result(self) -> Degrees:
        bound = self._lower_bound()
        if self.path:
            distance = len(self.path) - 1
            bound = min(distance, bound or distance)
            return Degrees(distance, self.path, bound == distance, bound)
        beyond = bound is None or (self._max_depth is not None and bound > self._max_depth)
        return Degrees(None, None, beyond, bound)

    def _lower_bound(self) -> int | None:
        """Return the least possible distance, or None if one side has run out of profiles."""
        if any(side.is_complete and not side.frontier for side in self._sides):
            return None
        return sum(side.complete_depth for side in self._sides) + 1
