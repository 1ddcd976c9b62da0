"""Builds every cached index now, instead of on its first use."""

from .._derived.earlier_stars import EARLIER_STARS
from .._derived.popularity import POPULARITY
from .._store.database import imdb, records_of
from .._store.records import ACTORS, FILMS
from ..names.internal import load_index
from .film_graph import FILM_GRAPH
from .separation import SEPARATION


def warm_cache(db: imdb, progress: bool = False) -> None:
    records = records_of(db)
    load_index(records, ACTORS, progress)
    load_index(records, FILMS, progress)
    POPULARITY.get(records, progress)
    EARLIER_STARS.get(records, progress)
    FILM_GRAPH.get(records, progress)
    SEPARATION.get(records, progress)
