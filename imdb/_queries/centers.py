"""These queries visit every actor, to find the distances from one or who is most central."""

import math
import time
from dataclasses import dataclass
from itertools import zip_longest

import numpy as np

from .._arguments import as_integer, as_name
from .._arrays import Array, distinct
from .._io.progress import stage
from .._store.database import imdb, records_of
from .._store.records import ACTORS, Records
from ..graph._engine import LANES, BreadthFirstSearch, Center, Engine
from .film_graph import FILM_GRAPH

# These three apply when the caller of `top` does not choose the number of candidates.
# After this long it stops, and returns the best of the actors that it has ranked.
_TIME_LIMIT_SECONDS = 10
# It tries to rank everyone if the number of multi-source searches times arcs is at most this.
_MAX_EXACT_COST = 400_000_000
# Otherwise it ranks this many actors.
_DEFAULT_CANDIDATES = 4096


@dataclass(frozen=True)
class Top:
    """These are the best centres of the largest component.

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
        """This is true if every actor of the component was ranked."""
        return self.candidates == self.component


def _names_at_ranks(records: Records, ranks: Array) -> list[str]:
    return records.names(records.offsets(ACTORS, ranks.tolist()))


def center(db: imdb, name: str, *, threads: int | None = None, progress: bool = False) -> Center:
    """Count the actors at 0, 1, 2... links from one actor.

    Args:
        db: An open database.
        name: The actor, exactly as stored.
        threads: How many to use; by default, one for each core.
        progress: Say on stderr when the cached graph has to be made first.
    """
    records = records_of(db)
    rank = records.locate(as_name(name, "name")).rank
    engine = FILM_GRAPH.get(records, progress)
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
    return Center(counts, len(indexes) - sum(counts))


def actors_at(
    db: imdb, name: str, links: int, *, threads: int | None = None, progress: bool = False
) -> list[str]:
    """Return the actors who are exactly so many links from one actor, in stored order.

    Args:
        db: An open database.
        name: The actor, exactly as stored.
        links: The distance.
        threads: How many to use; by default, one for each core.
        progress: Say on stderr when the cached graph has to be made first.
    """
    records, links = records_of(db), as_integer(links, "links", 0)
    return _names_at_ranks(
        records, np.flatnonzero(links_from(records, name, threads, progress) == links)
    )


def numbers(
    db: imdb, name: str, *, threads: int | None = None, progress: bool = False
) -> dict[str, int]:
    """Map each actor who can be reached from one actor to their distance, the nearest first.

    Args:
        db: An open database.
        name: The actor, exactly as stored.
        threads: How many to use; by default, one for each core.
        progress: Say on stderr when the cached graph has to be made first.
    """
    records = records_of(db)
    links = links_from(records, name, threads, progress)
    unreachable = np.count_nonzero(links < 0)  # These sort first.
    ranks = np.argsort(links, kind="stable")[unreachable:]
    return dict(zip(_names_at_ranks(records, ranks), links[ranks].tolist(), strict=True))


def links_from(records: Records, name: str, threads: int | None, progress: bool = False) -> Array:
    """Return each actor's distance in links from this one, by rank, or -1 if there is no path."""
    rank = records.locate(as_name(name, "name")).rank
    engine = FILM_GRAPH.get(records, progress)
    indexes = engine.packed["indexes"]
    levels = engine.levels(indexes[rank], threads).take(indexes)
    # For an actor with one credit, the search starts at that film, which is one level further on.
    first_level = 1 if indexes[rank] >= engine.packed.split else 0
    links = np.where(levels < 0, -1, (first_level + levels + 1) // 2)
    links[rank] = 0
    return links


def center_and_numbers(
    db: imdb, name: str, at: int | None, threads: int | None, progress: bool = False
) -> tuple[Center, list[tuple[str, int]]]:
    """Return what `center` gives and the items of what `numbers` gives, from a single search.

    Unless `at` is None, only the actors at that many links are listed. As with an index into the
    counts, -1 means the greatest distance.
    """
    records = records_of(db)
    links = links_from(records, name, threads, progress)
    reached = np.flatnonzero(links >= 0)
    counts = np.bincount(links[reached]).tolist()
    if at is None:
        ranks = reached[np.argsort(links[reached], kind="stable")]
    else:
        ranks = np.flatnonzero(links == (len(counts) - 1 if at == -1 else at))
    listed = list(zip(_names_at_ranks(records, ranks), links[ranks].tolist(), strict=True))
    return Center(counts, len(links) - len(reached)), listed


def top(
    db: imdb,
    count: int = 10,
    *,
    candidates: int | None = None,
    threads: int | None = None,
    progress: bool = False,
) -> Top:
    """Return the actors with the least mean distance to the largest component's actors.

    Args:
        db: An open database.
        count: How many to return.
        candidates: Rank only so many actors: those with the most co-stars. By default that is
            everyone where it is affordable, and a few thousand where it is not; but it stops after
            ten seconds.
        threads: How many to use; by default, one for each core.
        progress: Show how far it has got, on stderr.
    """
    records, count = records_of(db), as_integer(count, "count", 0)
    if candidates is not None:
        candidates = as_integer(candidates, "candidates", 1)
    engine = FILM_GRAPH.get(records, progress)
    indexes, split = engine.packed["indexes"], engine.packed.split
    members = _largest_component(engine, threads)
    deadline = time.monotonic() + _TIME_LIMIT_SECONDS if candidates is None else math.inf
    if candidates is None:
        searches = len(distinct(indexes[members])) / LANES
        cost = searches * len(engine.packed["neighbours"])
        candidates = len(members) if cost <= _MAX_EXACT_COST else max(_DEFAULT_CANDIDATES, count)
    costar_counts = _costar_counts(engine)[indexes[members]]
    ranks = members[np.argsort(-costar_counts, kind="stable")[:candidates]]
    # Actors whose only credit is the same film share a node, which is searched from only once.
    _, first_positions = np.unique(indexes[ranks], return_index=True)
    sources = indexes[ranks[np.sort(first_positions)]]

    def should_stop(done: int) -> bool:
        return done >= count and time.monotonic() > deadline

    totals = np.zeros((2, engine.nodes), np.int64)
    with stage("Ranking centres", len(sources), show=progress) as advance:
        totals[:, sources] = engine.totals(sources, threads, advance, should_stop=should_stop)
    reached, distance_sums = totals
    # A search from a film counts the actor that it stands for at one link, instead of at none.
    distance_sums[split:] -= 1
    ranks = ranks[reached[indexes[ranks]] > 0]  # The others were not searched in time.
    sums = distance_sums[indexes[ranks]]
    best = np.lexsort((ranks, sums))[:count]
    means = (sums[best] / len(members)).tolist()
    centers = list(zip(_names_at_ranks(records, ranks[best]), means, strict=True))
    return Top(centers, len(members), len(ranks))


def _largest_component(engine: Engine, threads: int | None) -> Array:
    """Return the ranks of the actors in the component that has the most of them."""
    indexes = engine.packed["indexes"]
    bfs = BreadthFirstSearch(engine, threads)
    unseen = len(indexes)
    largest_size = node_in_largest = 0
    for node in range(engine.nodes):
        if unseen <= largest_size:
            break
        size = sum(bfs.run(node))
        unseen -= size
        if size > largest_size:
            largest_size, node_in_largest = size, node
    return np.flatnonzero(engine.levels(node_in_largest, threads).take(indexes) >= 0)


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
