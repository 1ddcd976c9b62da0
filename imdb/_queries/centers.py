"""Queries that visit every actor, to find the distances from one or who is most central."""

from dataclasses import dataclass
from itertools import zip_longest

import numpy as np

from .._arguments import Years, as_integer, as_name, as_years
from .._arrays import Array
from .._engine.folded import WORK_PER_SECOND, FoldedGraph
from .._engine.levels import BreadthFirstSearch, Center, Engine
from .._store.database import imdb, records_of
from .._store.records import ACTORS, Records
from .._terminal.progress import stage
from .film_graph import film_graph

# Where ranking everyone would take too long, `top` ranks this many, or as many as this work allows.
_DEFAULT_CANDIDATES = 4096
_MAX_WORK = 10 * WORK_PER_SECOND


@dataclass(frozen=True)
class Top:
    """The best centres of the largest component.

    Attributes:
        centers: Their names, the best first, each with its exact mean distance.
        component: How many actors the component has.
        candidates: How many of them were ranked: those with the most co-stars, if not all.
    """

    centers: list[tuple[str, float]]
    component: int
    candidates: int

    @property
    def exact(self) -> bool:
        """True if every actor of the component was ranked."""
        return self.candidates == self.component


def _names_at_ranks(records: Records, ranks: Array) -> list[str]:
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
    return _names_at_ranks(records, np.flatnonzero(found == links))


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
    return dict(zip(_names_at_ranks(records, ranks), links[ranks].tolist(), strict=True))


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
        listed = list(zip(_names_at_ranks(records, ranks), links[ranks].tolist(), strict=True))
    return _center_of(film_graph(records, years), records.locate(name).rank, counts), listed


def top(
    db: imdb,
    count: int = 10,
    *,
    candidates: int | None = None,
    years: Years | None = None,
    threads: int | None = None,
    progress: bool = False,
) -> Top:
    """Return the actors with the least mean distance to the largest component's actors.

    Args:
        db: An open database.
        count: How many to return.
        candidates: Rank only so many actors: those with the most co-stars. By default that is
            everyone if that takes about ten seconds, and otherwise a few thousand at most.
        years: (first, last): use only the films of these years, and the actors in them.
        threads: How many to use; by default, one for each core.
        progress: Show how far it has got, on stderr.
    """
    records, count = records_of(db), as_integer(count, "count", 0)
    if candidates is not None:
        candidates = as_integer(candidates, "candidates", 1)
    engine = film_graph(records, as_years(years), progress)
    indexes, components = engine.packed["indexes"], engine.components(threads)
    in_largest = components.largest()
    members = np.flatnonzero((in_largest & (engine.weights > 0))[indexes])
    folded = FoldedGraph(engine, components, in_largest)
    max_work = None
    if candidates is None and not folded.is_affordable():
        candidates, max_work = max(_DEFAULT_CANDIDATES, count), _MAX_WORK
    ranks = members
    if candidates is not None:
        costar_counts = _costar_counts(engine)[indexes[members]]
        ranks = members[np.argsort(-costar_counts, kind="stable")[:candidates]]

    with stage("Ranking centres", len(folded.roots_of(indexes[ranks])), show=progress) as advance:
        totals = folded.totals(indexes[ranks], threads, advance, max_work)
    was_searched = totals.reached > 0
    ranks, sums = ranks[was_searched], totals.sums[was_searched] // 2  # A link is two edges.
    best = np.lexsort((ranks, sums))[:count]
    means = (sums[best] / len(members)).tolist()
    centers = list(zip(_names_at_ranks(records, ranks[best]), means, strict=True))
    return Top(centers, len(members), len(ranks))


def _costar_counts(engine: Engine) -> Array:
    """Estimate each node's number of co-stars, as the total size of its films' casts.

    A film's node stands for the actors who have no other film, so it gets the size of its own cast.
    """
    packed = engine.packed
    indptr = packed["indptr"].astype(np.int64)
    counts: Array = np.diff(indptr) + packed["weights"]  # For a film, this is the size of its cast.
    # An actor's total is the difference between the running sums at the two ends of its list.
    films_of_actors = packed["neighbours"][: indptr[packed.split]]
    running_sums = np.concatenate(([0], np.cumsum(counts[films_of_actors])))
    counts[: packed.split] = np.diff(running_sums[indptr[: packed.split + 1]])
    return counts
