"""Making every cached index now, instead of on first use."""

from ._database import imdb
from .graph._films import FILM_GRAPH
from .names._index import INDEXES


def prepare(db: imdb, progress: bool = False) -> None:
    for index in INDEXES.values():
        index.get(db, progress)
    FILM_GRAPH.get(db, progress)
