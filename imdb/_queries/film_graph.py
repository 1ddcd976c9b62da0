"""This caches a film database as the packed graph that csrc/graph/graph.h describes.

The `indexes` section maps each actor's rank to a node's index. An actor with a single credit has no
node, and is mapped to the node of that film.
"""

import numpy as np

from .._errors import DatabaseError
from .._io.mapped import MappedFile
from .._io.progress import stage
from .._store.cache import CachedFile
from .._store.credit_arrays import credits_by_rank
from .._store.records import ACTORS, FILMS, Records
from ..graph._csr import build_csr, indexes_by_degree
from ..graph._engine import Engine
from ..graph._packed import Packed


def _pack_film_graph(records: Records, progress: bool) -> bytes:
    with stage("Mapping the graph (first use only)", None, show=progress):
        actors, films = credits_by_rank(records)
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
        weights = np.bincount(indexes, minlength=split + len(film_degrees))
        degrees = np.bincount(edges.ravel(), minlength=len(weights))
        return bytes(build_csr([edges], degrees, {"weights": weights, "indexes": indexes}, split))


def _load_film_graph(stored: MappedFile | bytes) -> Engine:
    data = stored if isinstance(stored, bytes) else stored.data
    return Engine(Packed(data, "the cached graph", DatabaseError))


FILM_GRAPH = CachedFile("graph-1", _pack_film_graph, _load_film_graph)
