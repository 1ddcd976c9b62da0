"""The textbook search: one queue, two seen-sets, and the database's two lookups.

This is the reference's algorithm, written to be read. `imdb.shortest_path` returns the very same
path, from a search in C.
"""

from collections import deque

from ._arguments import as_limit, as_name
from ._store.database import imdb, records_of
from ._values import film, link, path

__all__ = ["shortest_path"]


def shortest_path(db: imdb, source: str, target: str, max_links: int | None = 6) -> path | None:
    """Return the first shortest path in stored order, or None if none is within `max_links`.

    Args:
        db: An open database.
        source: The actor to start from. Names are exact; an unknown one raises NotFoundError.
        target: The actor to reach.
        max_links: The most films that the path may have; None for no limit.
    """
    max_links = as_limit(max_links, "max_links")
    for name in (as_name(source, "source"), as_name(target, "target")):
        records_of(db).locate(name)  # This raises NotFoundError for an unknown name.
    if source == target:
        return path(source)

    queue = deque([path(source)])
    seen_actors = {source}
    seen_films: set[film] = set()

    # Paths leave the queue shortest first, so the first to reach the target is a shortest one.
    while queue and (max_links is None or len(queue[0]) < max_links):
        so_far = queue.popleft()
        films: list[film] = []
        db.getCredits(so_far.target, films)
        for movie in films:
            if movie in seen_films:
                continue
            seen_films.add(movie)
            cast: list[str] = []
            db.getCast(movie, cast)
            for costar in cast:
                if costar in seen_actors:
                    continue
                seen_actors.add(costar)
                longer = path(source, [*so_far, link(so_far.target, movie, costar)])
                if costar == target:
                    return longer
                queue.append(longer)
    return None
