"""Finds the stars of each earlier decade, whom popularity points overlook, and caches them.

A star is taken to be somebody who had a film in many different years. By the number of films, the
leads of cheap series would come first. Each belongs to the decade in the middle of their career.
"""

import json

import numpy as np

from .._arrays import distinct
from .._store.records import ACTORS, Records
from .._system.mapped import Buffer
from .._terminal.progress import stage
from .cache import CachedFile
from .credit_arrays import credits_by_rank, film_years
from .popularity import POPULARITY

# Few players know the stars of any decade before this one.
_FIRST_DECADE = 1940
# The stars of a decade that began less than this many years ago have points enough.
_RECENT_YEARS = 35
_MIN_ACTIVE_YEARS = 8
_MAX_STARS_PER_DECADE = 30


def _find_and_encode(records: Records, progress: bool) -> bytes:
    present = POPULARITY.get(records, progress).present
    with stage("Finding the stars of earlier decades (first use only)", None, show=progress):
        actors, films = credits_by_rank(records)
        # There is a key for each year in which an actor had a film, in order of actor and year.
        keys = distinct((actors << 16) | film_years(records)[films])
        ranks, starts, counts = np.unique(keys >> 16, return_index=True, return_counts=True)
        decades = (keys[starts + counts // 2] & 0xFFFF) // 10 * 10
        stars = []
        for decade in range(_FIRST_DECADE, present - _RECENT_YEARS, 10):
            (found,) = ((decades == decade) & (counts >= _MIN_ACTIVE_YEARS)).nonzero()
            longest = found[np.argsort(-counts[found], kind="stable")[:_MAX_STARS_PER_DECADE]]
            stars.append(records.offsets(ACTORS, ranks[longest].tolist()))
        return json.dumps(stars).encode()


def _load(data: Buffer) -> list[list[int]]:
    """Return a list of offsets for each decade, with the greatest star first."""
    stars: list[list[int]] = json.loads(bytes(data))
    return stars


EARLIER_STARS = CachedFile("stars-2", _find_and_encode, _load)
