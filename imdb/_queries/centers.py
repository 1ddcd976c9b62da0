"""Questions that visit every actor: how everyone lies around one, and who is most central."""

import math
import time
from dataclasses import dataclass
from itertools import zip_longest

import numpy as np

from .._arguments import as_integer, as_name
from .._arrays import distinct
from .._io.progress import stage
from .._store.database import imdb, records_of
from .._store.records import ACTORS, Records
from ..graph._csr import Array
from ..graph._engine import LANES, BreadthFirstSearch, Center, Engine
from .film_graph import FILM_GRAPH

_SECONDS = 10  # after which `top` makes do with those whom it has ranked
# It sets out to rank everyone if that takes at most this many sweeps times arcs.
_AFFORDABLE = 400_000_000
_CANDIDATES = 4096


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
        """Was everyone ranked?"""
        return self.candidates == self.component


def _names(records: Records, ranks: Array) -> list[str]:
    return records.names(records.offsets(ACTORS, ranks.tolist()))


def center(db: imdb, name: str, *, threads: int | None = None, progress: bool = False) -> Center:
    """How many actors lie at 0, 1, 2... links from one.

    Args:
        db: An open database.
        name: The actor, exactly as stored.
        threads: How many to use; by default, one for each core.
        progress: Say on stderr when the cached graph has to be made first.
    """
    records = records_of(db)
    rank, engine = records.locate(as_name(name, "name")).rank, FILM_GRAPH.get(records, progress)
    indexes = engine.packed["indexes"]
    weights = BreadthFirstSearch(engine, threads).run(indexes[rank])
    if indexes[rank] >= engine.packed.split:  # the search began at the actor's only film
        weights[0:1] = [1, weights[0] - 1]
    # A link is two levels: the films, with the actors that they stand for, and then the others.
    counts = [1, *map(sum, zip_longest(weights[1::2], weights[2::2], fillvalue=0))]
    while not counts[-1]:
        counts.pop()
    return Center(counts, len(indexes) - sum(counts))


def actors_at(
    db: imdb, name: str, links: int, *, threads: int | None = None, progress: bool = False
) -> list[str]:
    """The actors who are exactly so many links from one, in stored order.

    Args:
        db: An open database.
        name: The actor, exactly as stored.
        links: The distance.
        threads: How many to use; by default, one for each core.
        progress: Say on stderr when the cached graph has to be made first.
    """
    records, links = records_of(db), as_integer(links, "links", 0)
    return _names(records, np.flatnonzero(links_from(records, name, threads, progress) == links))


def numbers(
    db: imdb, name: str, *, threads: int | None = None, progress: bool = False
) -> dict[str, int]:
    """Everyone's links from one actor, the nearest first. Those out of reach are left out.

    Args:
        db: An open database.
        name: The actor, exactly as stored.
        threads: How many to use; by default, one for each core.
        progress: Say on stderr when the cached graph has to be made first.
    """
    links = links_from(records := records_of(db), name, threads, progress)
    ranks = np.argsort(links, kind="stable")[np.count_nonzero(links < 0) :]
    return dict(zip(_names(records, ranks), links[ranks].tolist(), strict=True))


def links_from(records: Records, name: str, threads: int | None, progress: bool = False) -> Array:
    """Each actor's links from this one, by rank; -1 for none."""
    rank, engine = records.locate(as_name(name, "name")).rank, FILM_GRAPH.get(records, progress)
    indexes = engine.packed["indexes"]
    levels = engine.levels(indexes[rank], threads).take(indexes)
    first_level = 1 if indexes[rank] >= engine.packed.split else 0  # 1 is the actor's only film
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
    listed = list(zip(_names(records, ranks), links[ranks].tolist(), strict=True))
    return Center(counts, len(links) - len(reached)), listed


def top(
    db: imdb,
    count: int = 10,
    *,
    candidates: int | None = None,
    threads: int | None = None,
    progress: bool = False,
) -> Top:
    """The actors with the least mean distance to the largest component's actors.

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
    deadline = time.monotonic() + _SECONDS if candidates is None else math.inf
    if candidates is None:
        cost = len(distinct(indexes[members])) / LANES * len(engine.packed["neighbours"])
        candidates = len(members) if cost <= _AFFORDABLE else max(_CANDIDATES, count)
    ranks = members[np.argsort(-_costars(engine)[indexes[members]], kind="stable")[:candidates]]
    sources = indexes[ranks[np.sort(np.unique(indexes[ranks], return_index=True)[1])]]

    def enough(done: int) -> bool:
        return done >= count and time.monotonic() > deadline

    totals = np.zeros((2, engine.nodes), np.int64)
    with stage("Ranking centres", len(sources), show=progress) as advance:
        totals[:, sources] = engine.totals(sources, threads, advance, enough=enough)
    totals[1, split:] -= 1  # a film counted its own source at one link
    ranks = ranks[totals[0, indexes[ranks]] > 0]
    sums = totals[1, indexes[ranks]]
    best = np.lexsort((ranks, sums))[:count]
    means = (sums[best] / len(members)).tolist()
    centers = list(zip(_names(records, ranks[best]), means, strict=True))
    return Top(centers, len(members), len(ranks))


def _largest_component(engine: Engine, threads: int | None) -> Array:
    """The ranks of its actors."""
    indexes = engine.packed["indexes"]
    bfs, unseen, most, best = BreadthFirstSearch(engine, threads), len(indexes), 0, 0
    for node in range(engine.nodes):
        if unseen <= most:
            break
        size = sum(bfs.run(node))
        unseen -= size
        if size > most:
            most, best = size, node
    return np.flatnonzero(engine.levels(best, threads).take(indexes) >= 0)


def _costars(engine: Engine) -> Array:
    """For each slot: the sizes of its films' casts, added up."""
    packed = engine.packed
    indptr = packed["indptr"].astype(np.int64)
    casts: Array = np.diff(indptr) + packed["weights"]
    running = np.cumsum(casts[packed["neighbours"][: indptr[packed.split]]])
    casts[: packed.split] = np.diff(np.concatenate(([0], running))[indptr[: packed.split + 1]])
    return casts
