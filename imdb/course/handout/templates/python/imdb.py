"""The database: two files, mapped into memory. FORMAT.md describes their bytes."""

from __future__ import annotations

import mmap
import os

import edition
from film import film


class imdb:
    """`actorFile` and `movieFile` can be indexed, sliced and given to `struct`, as bytes can."""

    def __init__(self, directory: str) -> None:
        """Map the two files. This raises OSError or ValueError if either cannot be mapped."""
        self.actorFile = _map(os.path.join(directory, edition.ACTOR_FILE_NAME))
        self.movieFile = _map(os.path.join(directory, edition.MOVIE_FILE_NAME))

    def getCredits(self, player: str, films: list[film]) -> bool:
        """Add the actor's films to `films`, in stored order. Return whether the actor was found."""
        # TODO: Binary-search actorFile, and follow the record's offsets into movieFile.
        return False

    def getCast(self, movie: film, players: list[str]) -> bool:
        """Add the film's actors to `players`, in stored order. Return whether it was found."""
        # TODO: Binary-search movieFile, and follow the record's offsets into actorFile.
        return False


def _map(name: str) -> mmap.mmap:
    with open(name, "rb") as file:
        return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
