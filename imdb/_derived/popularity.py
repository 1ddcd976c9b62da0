"""Estimates from the credits how well known each actor and film is, and caches the result.

An actor earns a point for each credit, and up to sixty for a recent one: by count alone, the stars
of silent shorts would lead. A film has the points of its four best-known actors. The arithmetic is
in whole numbers, and ties are broken by rank, so every machine agrees.
"""

import zlib
from collections.abc import Iterable

import numpy as np

from .._arrays import Array
from .._store.records import ACTORS, FILMS, Records
from .._system.mapped import Buffer
from .._terminal.progress import stage
from .cache import CachedFile
from .credit_arrays import credits_by_rank, film_years

# A credit loses a point for each year of its age, from this many points down to one.
_FADE_YEARS = 60
# The latest one film in this many may be misdated, so "the present" is the latest of the rest.
_FILMS_PER_OUTLIER = 100
# A film has the points of this many of its actors, the best known.
_LEAD_ACTORS = 4
# In `lasting_points`, even a new film counts as this many years old.
_MIN_AGE = 8
_UINT32_MAX = 2**32 - 1


class Popularity:
    """The popularity points of every record, read from the cache.

    The file has 32-bit numbers: the count of actors, the present year, and then two rows for the
    actors and two for the films. The rows are in order of rank, and hold the differences between
    successive offsets, and the points. Those are small numbers, so the file has all their lowest
    bytes first, then all their second bytes, and so on, which compresses to a fifth of the size.
    """

    def __init__(self, data: Buffer) -> None:
        data = zlib.decompress(data)
        byte_planes = list(np.frombuffer(data, np.uint8).reshape(4, -1))
        numbers = np.stack(byte_planes, axis=1).view(np.uint32)[:, 0]
        actor_count, self.present = numbers[0], int(numbers[1])
        tables = [table.reshape(2, -1) for table in np.split(numbers[2:], [2 * actor_count])]
        self._offsets = [deltas.cumsum(dtype=np.uint32) for deltas, _ in tables]
        self._points = [points.copy() for _, points in tables]
        self._by_offset = [np.argsort(offsets, kind="stable") for offsets in self._offsets]
        self._best_ranks: dict[int, Array] = {}

    def _ranks_by_points(self, kind: int) -> Array:
        """Return the ranks with the best known first. Each kind is sorted when first needed."""
        if kind not in self._best_ranks:
            self._best_ranks[kind] = np.argsort(~self._points[kind], kind="stable")
        return self._best_ranks[kind]

    def points(self, kind: int, offsets: Iterable[int]) -> list[int]:
        """Return the points of each of these records. Every record has at least 1."""
        order, wanted = self._by_offset[kind], np.fromiter(offsets, np.uint32)
        places = self._offsets[kind].searchsorted(wanted, sorter=order)
        points: list[int] = self._points[kind][order.take(places, mode="clip")].tolist()
        return points

    def best_first(self, kind: int, offsets: list[int]) -> list[int]:
        """Return these offsets with the best known first."""
        points = dict(zip(offsets, self.points(kind, offsets), strict=True))
        return sorted(offsets, key=lambda offset: -points[offset])

    def lasting_points(self, offset: int, year: int) -> int:
        """Return a film's points, with allowance for its age.

        A remake's actors are more recent, so points alone would nearly always prefer it to the
        original. Use this to compare films of different ages.
        """
        return self.points(FILMS, [offset])[0] * (max(self.present - year, 0) + _MIN_AGE)

    def points_at(self, kind: int, place: int) -> int:
        """Return the points of the record that has so many better known, or else the lowest."""
        ranks = self._ranks_by_points(kind)
        return int(self._points[kind][ranks[min(place, len(ranks) - 1)]])

    def place(self, kind: int, offset: int) -> int:
        """Return how many records are better known than this one."""
        return int(np.count_nonzero(self._points[kind] > self.points(kind, [offset])[0]))

    def best_known(self, kind: int, count: int) -> list[int]:
        """Return the offsets of the `count` best-known records, the best known first."""
        offsets: list[int] = self._offsets[kind][self._ranks_by_points(kind)[:count]].tolist()
        return offsets

    def sorted_offsets(self, kind: int, ranks: Array) -> Array:
        """Return the offsets of the records with these ranks, the best known first."""
        order = self._ranks_by_points(kind)
        offsets: Array = self._offsets[kind][order[np.isin(order, ranks)]]
        return offsets


def _one_plus_sums(groups: Array, values: Array, count: int) -> Array:
    """Return, for each of `count` groups, 1 plus the sum of the values that belong to it."""
    sums = np.ones(count, np.int64)
    np.add.at(sums, groups, values)
    return sums


def _compute_and_encode(records: Records, progress: bool) -> bytes:
    with stage("Finding who is well known (first use only)", None, show=progress):
        actors, films = credits_by_rank(records)
        years = film_years(records)
        present = np.sort(years)[-1 - len(years) // _FILMS_PER_OUTLIER] if len(years) else 0
        credit_points = np.clip(_FADE_YEARS - present + years, 1, _FADE_YEARS)
        actor_points = _one_plus_sums(actors, credit_points[films], records.count(ACTORS))

        # Each key has a credit's film in its high half and the actor's inverted points in its low
        # half. The credits are in order of film already, so sorting puts each cast best first.
        keys = np.sort((films << 32) | (_UINT32_MAX - actor_points[actors]))
        place_in_cast = np.arange(len(films)) - films.searchsorted(films)
        is_lead = place_in_cast < _LEAD_ACTORS
        lead_points = _UINT32_MAX - (keys[is_lead] & _UINT32_MAX)
        film_points = _one_plus_sums(films[is_lead], lead_points, records.count(FILMS))

        rows = [np.array([records.count(ACTORS), present])]
        for kind, points in ((ACTORS, actor_points), (FILMS, film_points)):
            offsets = np.array([offset for page in records.pages(kind) for offset in page])
            rows += [np.diff(offsets, prepend=0), points]
        numbers = np.concatenate(rows).astype(np.int64).astype(np.uint32)
        return zlib.compress(numbers.view(np.uint8).reshape(-1, 4).T.tobytes())


POPULARITY = CachedFile("fame-3", _compute_and_encode, Popularity)
