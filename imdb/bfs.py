"""The textbook search: one queue, two seen-sets, and the database's two lookups.

This is the reference's algorithm, written to be read. `imdb.shortest_path` returns the very same
path, thousands of times sooner.
"""

from collections import deque

from ._database import imdb
from ._values import film, link, path

__all__ = ["shortest_path"]


def shortest_path(db: imdb, source: str, target: str, max_links: int | None = 6) -> path | None:
    """The first shortest path in stored order, or None if there is none within `max_links`."""
    for name in (source, target):
        db.credits(name)  # raises for an unknown name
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
