"""Builds every cached index now, instead of on its first use."""

from .._store.database import imdb, records_of
from .._store.popularity import POPULARITY
from ..names._index import INDEXES
from .earlier_stars import EARLIER_STARS
from .film_graph import FILM_GRAPH
from .separation import SEPARATION


def warm_cache(db: imdb, progress: bool = False) -> None:
    records = records_of(db)
    for index in INDEXES.values():
        index.get(records, progress)
    POPULARITY.get(records, progress)
    EARLIER_STARS.get(records, progress)
    FILM_GRAPH.get(records, progress)
    SEPARATION.get(records, progress)
