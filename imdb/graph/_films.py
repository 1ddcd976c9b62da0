"""Whole-graph questions about a film database, on a cached adjacency list."""

from dataclasses import dataclass
from itertools import zip_longest

import numpy as np

from .._cache import Derived
from .._core import ACTORS, FILMS
from .._database import imdb
from .._errors import DatabaseError, InputError
from .._files import MappedFile
from .._progress import stage
from ._compact import Array, compact, distinct, places_by_degree
from ._engine import LANES, Center, Engine, Flood
from ._packed import Packed

# `top` ranks everyone if that takes at most this many sweeps times arcs: some ten seconds.
_AFFORDABLE = 400_000_000
_CANDIDATES = 4096


@dataclass(frozen=True)
class Top:
    """The best centres of the largest component, each with its exact mean distance."""

    centers: list[tuple[str, float]]
    component: int  # its number of actors
    candidates: int  # how many were ranked: those with the most co-stars, if not all

    @property
    def exact(self) -> bool:
        return self.candidates == self.component


def _credits(db: imdb) -> tuple[Array, Array]:
    """The actor and the film of each credit, by their ranks in the tables."""
    core = db._core
    rank_at = np.full(len(db.actorFile) // 4 + 1, -1, np.int32)
    offsets = np.array([offset for page in db._pages(ACTORS) for offset in page], np.int64)
    rank_at[np.minimum(offsets // 4, len(rank_at) - 1)] = np.arange(len(offsets))
    rank_at[-1] = -1
    keys, first = [np.empty(0, np.int64)], 0
    for page in db._pages(FILMS):
        links = np.array(core.links(FILMS, *page), np.int64)
        actors = rank_at.take(links // 4, mode="clip")
        films = np.repeat(np.arange(len(page)), core.label(FILMS, page).counts)
        if (actors < 0).any():
            where = f"{core.files[FILMS].name}, byte {page[films[actors.argmin()]]}"
            raise DatabaseError(f"{where}: this record links to something that is not an actor")
        keys.append(films + first << 32 | actors)
        first += len(page)
    credits = distinct(np.concatenate(keys))
    return credits & 0xFFFFFFFF, credits >> 32


def _make(db: imdb, progress: bool) -> bytes:
    """The film graph that csrc/graph.h describes. An actor with one credit has its film's place."""
    with stage("Mapping the graph (first use only)", None, show=progress):
        actors, films = _credits(db)
        careers = np.bincount(actors, minlength=db._core.count(ACTORS))
        kept, links_on = careers != 1, careers[actors] != 1
        casts = np.bincount(films[links_on], minlength=db._core.count(FILMS))
        split = (int(kept.sum()) // 64 + 1) * 64

        film_places = split + places_by_degree(casts)
        places = np.zeros(len(careers), np.uint32)
        places[kept] = places_by_degree(careers[kept])
        places[actors[~links_on]] = film_places[films[~links_on]]
        edges = np.column_stack((places[actors[links_on]], film_places[films[links_on]]))
        weights = np.bincount(places, minlength=split + len(casts))
        degrees = np.bincount(edges.ravel(), minlength=len(weights))
        return bytes(compact([edges], degrees, {"weights": weights, "places": places}, split))


def _load(stored: MappedFile | bytes) -> Engine:
    return Engine(Packed(stored if isinstance(stored, bytes) else stored.data, "the cached graph"))


FILM_GRAPH = Derived("graph-1", _make, _load)


def _names(db: imdb, ranks: Array) -> list[str]:
    return db._names(db._core.entries(ACTORS, ranks.tolist()))


def center(db: imdb, name: str, *, threads: int | None = None, progress: bool = False) -> Center:
    """How many actors lie at 0, 1, 2... links from this one. `progress` shows a first-use build."""
    rank, engine = db._locate(name).rank, FILM_GRAPH.get(db, progress)
    places = engine.packed["places"]
    weights = Flood(engine, threads).run(places[rank])
    if places[rank] >= engine.packed.split:  # the search began at the actor's only film
        weights[0:1] = [1, weights[0] - 1]
    # A link is two levels: the films, with the actors that they stand for, and then the others.
    counts = [1, *map(sum, zip_longest(weights[1::2], weights[2::2], fillvalue=0))]
    while not counts[-1]:
        counts.pop()
    return Center(counts, len(places) - sum(counts))


def actors_at(
    db: imdb, name: str, links: int, *, threads: int | None = None, progress: bool = False
) -> list[str]:
    """The actors who are exactly this many links away, in stored order."""
    rank, engine = db._locate(name).rank, FILM_GRAPH.get(db, progress)
    places = engine.packed["places"]
    levels = engine.levels(places[rank], threads).take(places)
    distances = (levels + 1 + (places[rank] >= engine.packed.split)) // 2
    distances[rank] = 0
    return _names(db, np.flatnonzero((levels >= 0) & (distances == links)))


def top(
    db: imdb,
    count: int = 10,
    *,
    candidates: int | None = None,
    threads: int | None = None,
    progress: bool = False,
) -> Top:
    """The actors with the least mean distance to the largest component's actors.

    It ranks the `candidates` actors who have the most co-stars. By default that is everyone where
    it is affordable, and a few thousand where it is not.
    """
    if count < 0 or (candidates is not None and candidates < 1):
        raise InputError("the count cannot be negative, and there must be a candidate")
    engine = FILM_GRAPH.get(db, progress)
    places, split = engine.packed["places"], engine.packed.split
    members = _largest_component(engine, threads)
    if candidates is None:
        cost = len(distinct(places[members])) / LANES * len(engine.packed["neighbours"])
        candidates = len(members) if cost <= _AFFORDABLE else max(_CANDIDATES, count)
    ranks = members
    if candidates < len(members):
        ranks = members[np.argsort(-_costars(engine)[places[members]], kind="stable")[:candidates]]

    sources, source_of = np.unique(places[ranks], return_inverse=True)
    with stage("Ranking centres", len(sources), show=progress) as advance:
        sums = engine.totals(sources, threads, advance)[1]
    sums = (sums - (sources >= split))[source_of]  # a film counted its own source at one link
    best = np.lexsort((ranks, sums))[:count]
    means = (sums[best] / len(members)).tolist()
    return Top(list(zip(_names(db, ranks[best]), means, strict=True)), len(members), len(ranks))


def _largest_component(engine: Engine, threads: int | None) -> Array:
    """The ranks of its actors."""
    places = engine.packed["places"]
    flood, unseen, most, best = Flood(engine, threads), len(places), 0, 0
    for node in range(engine.nodes):
        if unseen <= most:
            break
        size = sum(flood.run(node))
        unseen -= size
        if size > most:
            most, best = size, node
    return np.flatnonzero(engine.levels(best, threads).take(places) >= 0)


def _costars(engine: Engine) -> Array:
    """For each place: the sizes of its films' casts, added up."""
    packed = engine.packed
    spans = packed["spans"].astype(np.int64)
    casts: Array = np.diff(spans) + packed["weights"]
    running = np.cumsum(casts[packed["neighbours"][: spans[packed.split]]])
    casts[: packed.split] = np.diff(np.concatenate(([0], running))[spans[: packed.split + 1]])
    return casts
