"""Finds how far apart all the actors of a database are."""

import json
from dataclasses import asdict

import numpy as np

from .._arguments import Years, as_years
from .._derived.cache import CachedFile
from .._engine.separation import Separation, measure_separation
from .._store.database import imdb, records_of
from .._store.records import ACTORS, Records
from .._system.mapped import Buffer
from .film_graph import film_graph


def separation(
    db: imdb,
    *,
    years: Years | None = None,
    exact: bool = False,
    threads: int | None = None,
    progress: bool = False,
) -> Separation[str]:
    """Count the pairs of actors in the largest component that are 1, 2, 3... links apart.

    Args:
        db: An open database.
        years: (first, last): use only the films of these years, and the actors in them.
        exact: Count every pair, however long that takes. Otherwise, the counts come from a sample
            if that would take more than about ten seconds.
        threads: How many to use; by default, one for each core.
        progress: Show how far it has got, on stderr.
    """
    return _measure(records_of(db), as_years(years), exact, threads, progress)


def _measure(
    records: Records, years: Years | None, exact: bool, threads: int | None, progress: bool
) -> Separation[str]:
    engine = film_graph(records, years, progress)

    def names_of(one: int, other: int) -> tuple[str, str]:
        # If both are the same film's node, these are two different actors of that film.
        indexes = engine.packed["indexes"]
        ranks = np.flatnonzero(indexes == one)[0], np.flatnonzero(indexes == other)[-1]
        first, second = records.names(records.offsets(ACTORS, sorted(map(int, ranks))))
        return first, second

    return measure_separation(engine, names_of, exact, threads, progress)


def _make(records: Records, progress: bool) -> bytes:
    return json.dumps(asdict(_measure(records, None, False, None, progress))).encode()


def _load(data: Buffer) -> Separation[str]:
    fields = json.loads(bytes(data))
    pairs = {name: tuple(fields[name]) for name in ("farthest", "interval") if fields[name]}
    return Separation(**fields | pairs)


# The web page shows this with every actor's distances, so there it is measured only once.
SEPARATION = CachedFile("separation-1", _make, _load)
