"""This fills in the starter's search."""

from collections import deque

from path import path

from imdb import FAULTS


def shortestPath(db, source, target, maxLinks):
    seen_actors, seen_films, queue = {source}, set(), deque([path(source)])
    remembers = "NO_SEEN_SETS" not in FAULTS
    while queue and queue[0].getLength() < maxLinks:
        shorter, films = queue.popleft(), []
        db.getCredits(shorter.getLastPlayer(), films)
        for movie in films:
            if remembers and movie in seen_films:
                continue
            seen_films.add(movie)
            cast = []
            db.getCast(movie, cast)
            for costar in cast:
                if remembers and costar in seen_actors:
                    continue
                seen_actors.add(costar)
                queue.append(shorter.copy())
                queue[-1].addConnection(movie, costar)
                if costar == target:
                    return queue[-1]
    return path(source)
