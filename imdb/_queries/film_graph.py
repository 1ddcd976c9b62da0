"""A film database as the packed graph that csrc/graph.h describes, kept in the cache.

Each actor's rank leads to a slot: the actor's own or, for one with a single credit, its film's.
"""

import numpy as np

from .._arrays import distinct
from .._errors import DatabaseError
from .._io.mapped import MappedFile
from .._io.progress import stage
from .._store.cache import CachedFile
from .._store.records import ACTORS, FILMS, Records
from ..graph._csr import Array, build_csr, indexes_by_degree
from ..graph._engine import Engine
from ..graph._packed import Packed


def credits_by_rank(records: Records) -> tuple[Array, Array]:
    """The actor and the film of each credit, by their ranks, in order of film."""
    rank_at = np.full(len(records.files[ACTORS].data) // 4 + 1, -1, np.int32)
    offsets = np.array([offset for page in records.pages(ACTORS) for offset in page], np.int64)
    rank_at[np.minimum(offsets // 4, len(rank_at) - 1)] = np.arange(len(offsets))
    rank_at[-1] = -1
    keys, first = [np.empty(0, np.int64)], 0
    for page in records.pages(FILMS):
        links = np.array(records.links(FILMS, *page), np.int64)
        actors = rank_at.take(links // 4, mode="clip")
        films = np.repeat(np.arange(len(page)), records.labels(FILMS, page).counts)
        if (actors < 0).any():
            cause = "this record links to something that is not an actor"
            raise records.damaged(FILMS, page[films[actors.argmin()]], cause)
        keys.append(films + first << 32 | actors)
        first += len(page)
    credits = distinct(np.concatenate(keys))
    return credits & 0xFFFFFFFF, credits >> 32


def _make(records: Records, progress: bool) -> bytes:
    with stage("Mapping the graph (first use only)", None, show=progress):
        actors, films = credits_by_rank(records)
        careers = np.bincount(actors, minlength=records.count(ACTORS))
        kept, links_on = careers != 1, careers[actors] != 1
        casts = np.bincount(films[links_on], minlength=records.count(FILMS))
        split = (int(kept.sum()) // 64 + 1) * 64

        film_indexes = split + indexes_by_degree(casts)
        indexes = np.zeros(len(careers), np.uint32)
        indexes[kept] = indexes_by_degree(careers[kept])
        indexes[actors[~links_on]] = film_indexes[films[~links_on]]
        edges = np.column_stack((indexes[actors[links_on]], film_indexes[films[links_on]]))
        weights = np.bincount(indexes, minlength=split + len(casts))
        degrees = np.bincount(edges.ravel(), minlength=len(weights))
        return bytes(build_csr([edges], degrees, {"weights": weights, "indexes": indexes}, split))


def _load(stored: MappedFile | bytes) -> Engine:
    data = stored if isinstance(stored, bytes) else stored.data
    return Engine(Packed(data, "the cached graph", DatabaseError))


FILM_GRAPH = CachedFile("graph-1", _make, _load)
