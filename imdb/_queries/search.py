"""The fast search. It finds the reference's own path, from both ends, in C."""

from collections.abc import Iterable

from .._arguments import Years, as_limit, as_name
from .._store.database import imdb, records_of
from .._store.records import Records
from .._system.forks import fork_lock
from .._values import film, path
from .bidirectional import find_path, path_along
from .filter import Filter, as_filter


def shortest_path(
    db: imdb,
    source: str,
    target: str,
    max_links: int | None = 6,
    *,
    years: Years | None = None,
    avoid: Iterable[str] = (),
    avoid_films: Iterable[film] = (),
    via: str | film | None = None,
) -> path | None:
    """Return the first shortest path in stored order, or None if none is within `max_links`.

    Args:
        db: An open database.
        source: The actor to start from. Names are exact; an unknown one raises NotFoundError.
        target: The actor to reach.
        max_links: The most films that the path may have; None for no limit.
        years: (first, last): use only the films of these years. None leaves an end open.
        avoid: Actors that the path may not pass through.
        avoid_films: Films that it may not use.
        via: An actor or a film that it must pass through. It still uses no actor or film twice.
    """
    path_filter = as_filter(years, avoid, avoid_films, via)
    return first_path(records_of(db), source, target, max_links, path_filter)


def first_path(
    records: Records, source: str, target: str, max_links: int | None, path_filter: Filter
) -> path | None:
    """`shortest_path`, for callers that already have the records and a filter."""
    if path_filter.via is None or path_filter.via in (source, target):
        return find_path(records, source, target, max_links, path_filter)
    with fork_lock:
        from .via import paths_via

    ends = as_name(source, "source"), as_name(target, "target")
    paths = paths_via(records, ends, as_limit(max_links, "max_links"), path_filter)
    offsets = paths.first() if paths else None
    return path_along(records, offsets) if offsets else None
