"""This fills in the starter's look-ups. $FAULTS names any faults to plant."""

import mmap
import os
import struct

import edition
from film import film

FAULTS = os.environ.get("FAULTS", "").split()


class imdb:
    def __init__(self, directory):
        self.actorFile = _map(os.path.join(directory, edition.ACTOR_FILE_NAME))
        self.movieFile = _map(os.path.join(directory, edition.MOVIE_FILE_NAME))
        if "INDEX" in FAULTS:
            (count,) = struct.unpack_from("<i", self.actorFile)
            offsets = struct.unpack_from(f"<{count}i", self.actorFile, 4)
            self.index = {_text_at(self.actorFile, offset): offset for offset in offsets}

    def getCredits(self, player, films):
        offset = _find(self.actorFile, _text_at, player, "LINEAR_ACTORS" in FAULTS)
        if offset is not None:
            links = _links(self.actorFile, offset, len(player) + 1)
            films += [_film_at(self.movieFile, link) for link in links]
        return offset is not None

    def getCast(self, movie, players):
        offset = _find(self.movieFile, _film_at, movie, "LINEAR_FILMS" in FAULTS)
        if offset is not None:
            links = _links(self.movieFile, offset, len(movie.title) + 2)
            players += [_text_at(self.actorFile, link) for link in links]
        return offset is not None


def _map(name):
    with open(name, "rb") as file:
        return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)


def _text_at(file, offset):
    return file[offset : file.find(b"\0", offset)].decode("latin-1")


def _film_at(file, offset):
    title = _text_at(file, offset)
    return film(title, 1900 + struct.unpack_from("b", file, offset + len(title) + 1)[0])


def _find(file, key_at, wanted, linear):
    low, high = 0, struct.unpack_from("<i", file)[0]
    while low < high:
        middle = low if linear else (low + high) // 2
        (offset,) = struct.unpack_from("<i", file, 4 + 4 * middle)
        key = key_at(file, offset)
        if key == wanted:
            return offset
        low, high = (middle + 1, high) if key < wanted else (low, middle)
    return None


def _links(file, offset, size):
    size += size % 2
    (count,) = struct.unpack_from("<h", file, offset + size)
    size += 2
    return struct.unpack_from(f"<{count}i", file, offset + size + size % 4)
