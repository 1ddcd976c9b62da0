"""Queries that visit every actor, to find the distances from one."""

from itertools import zip_longest

import numpy as np

from .._arguments import Years, as_integer, as_name, as_years
from .._arrays import Array
from .._engine.levels import BreadthFirstSearch, Center, Engine
from .._store.database import imdb, records_of
from .._store.records import ACTORS, Records
from .._terminal.progress import stage
from .film_graph import film_graph


def names_at_ranks(records: Records, ranks: Array) -> list[str]:
    return records.names(records.offsets(ACTORS, ranks.tolist()))


def center(
    db: imdb,
    name: str,
    *,
    years: Years | None = None,
    threads: int | None = None,
    progress: bool = False,
) -> Center:
    """Count the actors at 0, 1, 2... links from one actor.

    Args:
        db: An open database.
        name: The actor, exactly as stored.
        years: (first, last): use only the films of these years, and the actors in them.
        threads: How many to use; by default, one for each core.
        progress: Say on stderr when the cached graph has to be made first.
    """
    records = records_of(db)
    rank = records.locate(as_name(name, "name")).rank
    engine = film_graph(records, as_years(years), progress)
    indexes = engine.packed["indexes"]
    weights = BreadthFirstSearch(engine, threads).run(indexes[rank])
    if indexes[rank] >= engine.packed.split:
        # The search began at the actor's only film, so give the actor a level before the film's.
        weights[0:1] = [1, weights[0] - 1]
    # A link is two levels. The first has films, whose weights count their actors with one credit,
    # and the second has those films' other actors.
    counts = [1, *map(sum, zip_longest(weights[1::2], weights[2::2], fillvalue=0))]
    while not counts[-1]:
        counts.pop()
    return _center_of(engine, rank, counts)


def _center_of(engine: Engine, rank: int, counts: list[int]) -> Center:
    # The source is in the counts even if it has no film in the graph's years.
    has_weight = bool(engine.weights[engine.packed["indexes"][rank]])
    return Center(counts, engine.members - sum(counts) + (not has_weight))


def actors_at(
    db: imdb,
    name: str,
    links: int,
    *,
    years: Years | None = None,
    threads: int | None = None,
    progress: bool = False,
) -> list[str]:
    """Return the actors who are exactly so many links from one actor, in stored order.

    Args:
        db: An open database.
        name: The actor, exactly as stored.
        links: The distance.
        years: (first, last): use only the films of these years, and the actors in them.
        threads: How many to use; by default, one for each core.
        progress: Say on stderr when the cached graph has to be made first.
    """
    records, links = records_of(db), as_integer(links, "links", 0)
    found = links_from(records, name, as_years(years), threads, progress)
    return names_at_ranks(records, np.flatnonzero(found == links))


def numbers(
    db: imdb,
    name: str,
    *,
    years: Years | None = None,
    threads: int | None = None,
    progress: bool = False,
) -> dict[str, int]:
    """Map each actor who can be reached from one actor to their distance, the nearest first.

    Args:
        db: An open database.
        name: The actor, exactly as stored.
        years: (first, last): use only the films of these years, and the actors in them.
        threads: How many to use; by default, one for each core.
        progress: Say on stderr when the cached graph has to be made first.
    """
    records = records_of(db)
    links = links_from(records, name, as_years(years), threads, progress)
    unreachable = np.count_nonzero(links < 0)  # These sort first.
    ranks = np.argsort(links, kind="stable")[unreachable:]
    return dict(zip(names_at_ranks(records, ranks), links[ranks].tolist(), strict=True))


def links_from(
    records: Records, name: str, years: Years | None, threads: int | None, progress: bool = False
) -> Array:
    """Return each actor's distance in links from this one, by rank, or -1 if there is no path."""
    rank = records.locate(as_name(name, "name")).rank
    engine = film_graph(records, years, progress)
    indexes = engine.packed["indexes"]
    levels = engine.levels(indexes[rank], threads).take(indexes)
    # For an actor with one credit, the search starts at that film, which is one level further on.
    first_level = 1 if indexes[rank] >= engine.packed.split else 0
    links = np.where(levels < 0, -1, (first_level + levels + 1) // 2)
    links[rank] = 0
    return links


def is_cut_off(records: Records, name: str, years: Years | None = None) -> bool:
    """Return whether an actor is outside the largest component."""
    engine = film_graph(records, years)
    return not engine.in_largest[engine.packed["indexes"][records.locate(name).rank]]


def center_and_numbers(
    db: imdb, name: str, at: int | None, years: Years | None, threads: int | None
) -> tuple[Center, list[tuple[str, int]]]:
    """Return what `center` gives and the items of what `numbers` gives, from a single search.

    Unless `at` is None, only the actors at that many links are listed. As with an index into the
    counts, -1 means the greatest distance.
    """
    records = records_of(db)
    links = links_from(records, name, years, threads, progress=True)
    reached = np.flatnonzero(links >= 0)
    counts = np.bincount(links[reached]).tolist()
    if at is None:
        ranks = reached[np.argsort(links[reached], kind="stable")]
    else:
        ranks = np.flatnonzero(links == (len(counts) - 1 if at == -1 else at))
    with stage("Listing actors", None, show=True, announce=False):
        listed = list(zip(names_at_ranks(records, ranks), links[ranks].tolist(), strict=True))
    return _center_of(film_graph(records, years), records.locate(name).rank, counts), listed
