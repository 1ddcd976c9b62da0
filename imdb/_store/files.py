"""Finds a database's two files in a folder, and maps them as a pair."""

import os
import sys

from .._errors import DatabaseError
from .._system.mapped import MappedFile, map_file

UNSW_NAMES = ("actors.data", "movies.data")
STANFORD_NAMES = ("actordata", "moviedata")
BYTE_ORDER_FOLDERS = ("little-endian", "big-endian")

# While a build replaces a database, and if it is killed just then, the old pair has these names.
REPLACED_NAMES = (".replaced-actors", ".replaced-movies")

_MAX_OPEN_ATTEMPTS = 20


def map_pair(directory: str) -> tuple[MappedFile, MappedFile]:
    """Map the actor file and the movie file, even while a build is replacing them.

    A build takes the actor file away first and puts the new one in last. So if the actor file
    is still there after the movie file was opened, the two belong together.
    """
    failure = DatabaseError(f"{directory}: the database keeps changing while it is opened")
    for _ in range(_MAX_OPEN_ATTEMPTS):
        try:
            actors, movies = map(_map_data_file, _find_pair(directory))
        except DatabaseError as error:
            failure = error  # A build may have moved the files just after we found them.
        else:
            if _is_still_in_place(actors):
                return actors, movies
    raise failure


def _is_still_in_place(file: MappedFile) -> bool:
    try:
        return os.path.samestat(file.stat, os.stat(file.name))
    except OSError:
        return False


def _map_data_file(name: str) -> MappedFile:
    try:
        return map_file(name)
    except OSError as error:
        raise DatabaseError(f"{name}: {error.strerror}") from None
    except ValueError as error:
        raise DatabaseError(f"{name}: {error}") from None


def _candidate_pairs(directory: str) -> list[tuple[str, str]]:
    """Return the pairs of paths at which the two files might be, in order of preference.

    Stanford shipped a subfolder for each byte order. The machine's own order comes first, since it
    is faster to read.
    """
    orders = sorted(BYTE_ORDER_FOLDERS, key=lambda name: sys.byteorder not in name)
    return [
        (os.path.join(directory, subfolder, actors), os.path.join(directory, subfolder, movies))
        for subfolder in ("", *orders)
        for actors, movies in (UNSW_NAMES, STANFORD_NAMES, REPLACED_NAMES)
    ]


def _find_pair(directory: str) -> tuple[str, str]:
    candidates = _candidate_pairs(directory)
    for pair in candidates:
        if all(map(os.path.exists, pair)):
            return pair
    # If only one file of a pair exists, mapping the pair gives an error that names the other.
    for pair in candidates:
        if any(map(os.path.exists, pair)):
            return pair
    try:
        os.listdir(directory)
    except NotADirectoryError:
        advice = "name the folder that holds it; or, if it is a cast list, `imdb build` it first"
        raise DatabaseError(f"{directory}: not a folder; {advice}") from None
    except OSError as error:
        raise DatabaseError(f"{directory}: {error.strerror}") from None
    raise DatabaseError(
        f"{directory}: no database here: expected {' and '.join(UNSW_NAMES)}, "
        f"or {' and '.join(STANFORD_NAMES)}"
    )
