"""The search for the shortest chain of films between two actors."""

from path import path

from imdb import imdb


def shortestPath(db: imdb, source: str, target: str, maxLinks: int) -> path:
    """Return a shortest path from source to target, who are two different actors in the database.

    If there is none of at most maxLinks links, return a path of no links.
    """
    # TODO: Search breadth-first, with a queue of paths and sets of the actors and films seen.
    return path(source)
