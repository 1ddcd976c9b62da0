"""Finds all the shortest paths between two actors, or says why there is none."""

from collections.abc import Iterable

from .._arguments import Years
from .._engine.numbered_paths import PathSequence
from .._errors import DatabaseError
from .._store.database import imdb, records_of
from .._store.records import Records
from .._values import NO_MATHJAX, film, path
from .bidirectional import path_along
from .filter import NO_FILTER, Filter, Reason, as_filter
from .layers import Layers, layers_for
from .search import first_path


class Paths(PathSequence[path]):
    """The paths that `all_paths` found, in stored order. The first is the reference's.

    Iterate over it, index it or slice it; each takes time for the paths asked for, however many
    exist. A slice is a list. It needs its database open.

    Attributes:
        count: Their exact number. `len` gives it too, but Python's `len` ends at 2**63 - 1.
    """

    def __init__(self, db: imdb, layers: Layers) -> None:
        self._db, self._layers = db, layers
        self.count: int = layers.count

    def _repr_html_(self) -> str | None:
        """Return the web page's picture, for a notebook. None makes it show the `repr` instead."""
        from .picture import draw_svg

        if not self:
            return None
        try:
            svg = draw_svg(records_of(self._db), self._layers, 0)
        except DatabaseError:  # The database may have been closed, for example.
            return None
        return f"<div {NO_MATHJAX}>{svg}</div>"

    def _index_of(self, value: object) -> int | None:
        if not isinstance(value, path):
            return None
        nodes = [value.source, *(node for _, movie, costar in value for node in (movie, costar))]
        found = list(map(records_of(self._db).find, nodes))
        index = self._layers.index([each.offset for each in found if each])
        return index if index is not None and self._path(index) == value else None

    def _path(self, index: int) -> path:
        return path_along(records_of(self._db), self._layers.labels(index))


def all_paths(
    db: imdb,
    source: str,
    target: str,
    max_links: int | None = 6,
    *,
    years: Years | None = None,
    avoid: Iterable[str] = (),
    avoid_films: Iterable[film] = (),
    via: str | film | None = None,
) -> Paths:
    """Return every shortest path between two actors. The result is empty if there is none.

    Args:
        db: An open database.
        source: The actor to start from. Names are exact; an unknown one raises NotFoundError.
        target: The actor to reach.
        max_links: The most films that a path may have; None for no limit.
        years: (first, last): use only the films of these years. None leaves an end open.
        avoid: Actors that a path may not pass through.
        avoid_films: Films that it may not use.
        via: An actor or a film that it must pass through.
    """
    path_filter = as_filter(years, avoid, avoid_films, via)
    return Paths(db, layers_for(records_of(db), source, target, max_links, path_filter))


def why_no_path(
    db: imdb,
    source: str,
    target: str,
    *,
    years: Years | None = None,
    avoid: Iterable[str] = (),
    avoid_films: Iterable[film] = (),
    via: str | film | None = None,
) -> tuple[Reason, int | None]:
    """Return why a search found nothing, and how many links it would take without that obstacle.

    The reason is "beyond-limit", "filtered" or "not-connected". The last has None for its links.

    Args:
        db: An open database.
        source: The actor that the search started from.
        target: The actor that it did not reach.
        years: As given to the search.
        avoid: Likewise.
        avoid_films: Likewise.
        via: Likewise.
    """
    records = records_of(db)
    return explain_no_path(records, source, target, as_filter(years, avoid, avoid_films, via))


def explain_no_path(
    records: Records, source: str, target: str, path_filter: Filter
) -> tuple[Reason, int | None]:
    if longer := first_path(records, source, target, None, path_filter):
        return "beyond-limit", len(longer)
    if any(path_filter) and (unfiltered := first_path(records, source, target, None, NO_FILTER)):
        return "filtered", len(unfiltered)
    return "not-connected", None
