"""Caches a film database as the packed graph that csrc/graph/graph.h describes.

The `indexes` section maps each actor's rank to a node's index. An actor with a single credit has no
node, and is mapped to the node of that film.
"""

from weakref import WeakKeyDictionary

import numpy as np

from .._arguments import Years
from .._arrays import Array
from .._derived.cache import CachedFile
from .._derived.credit_arrays import credits_by_rank, film_years
from .._engine.csr import build_csr, indexes_by_degree
from .._engine.direction import Direction
from .._engine.levels import Engine
from .._engine.packed import Packed
from .._errors import DatabaseError
from .._store.records import ACTORS, FILMS, Records
from .._system.mapped import Buffer
from .._terminal.progress import stage
from .filter import Filter


def _pack(records: Records, years: Years | None) -> bytes:
    actors, films = credits_by_rank(records)
    if years:
        allows_year = np.vectorize(Filter(years).allows_year, [bool])
        kept = allows_year(film_years(records))[films]
        actors, films = actors[kept], films[kept]
    credit_counts = np.bincount(actors, minlength=records.count(ACTORS))
    has_node = credit_counts != 1  # This has an entry for each actor.
    is_edge = has_node[actors]  # This has an entry for each credit.
    film_degrees = np.bincount(films[is_edge], minlength=records.count(FILMS))
    # The films' nodes follow the actors', from the next multiple of 64.
    split = (int(has_node.sum()) // 64 + 1) * 64

    film_indexes = split + indexes_by_degree(film_degrees)
    indexes = np.zeros(len(credit_counts), np.uint32)
    indexes[has_node] = indexes_by_degree(credit_counts[has_node])
    indexes[actors[~is_edge]] = film_indexes[films[~is_edge]]
    edges = np.column_stack((indexes[actors[is_edge]], film_indexes[films[is_edge]]))
    # An actor with no film in the years keeps a node, but is not counted.
    counted = indexes[credit_counts > 0] if years else indexes
    weights = np.bincount(counted, minlength=split + len(film_degrees))
    degrees = np.bincount(edges.ravel(), minlength=len(weights))
    sections: dict[str, Array] = {"weights": weights, "indexes": indexes}
    return bytes(build_csr([edges], degrees, sections, Direction(given=False), split))


def _pack_every_year(records: Records, progress: bool) -> bytes:
    with stage("Mapping the graph (first use only)", None, show=progress):
        return _pack(records, None)


def _load(data: Buffer) -> Engine:
    return Engine(Packed(data, "the cached graph", DatabaseError))


FILM_GRAPH = CachedFile("graph-2", _pack_every_year, _load)

# This keeps, in memory, the graph of the years that were last asked of each database.
_LAST_FILTERED: WeakKeyDictionary[Records, tuple[Years, Engine]] = WeakKeyDictionary()


def film_graph(records: Records, years: Years | None, progress: bool = False) -> Engine:
    """Return the graph of the films of these years, or of all films."""
    if years is None or years == (None, None):
        return FILM_GRAPH.get(records, progress)
    last = _LAST_FILTERED.get(records)
    if last is None or last[0] != years:
        with stage("Mapping the films of those years", None, show=progress, announce=False):
            last = _LAST_FILTERED[records] = years, _load(_pack(records, years))
    return last[1]
