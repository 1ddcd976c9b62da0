"""The baseline for `imdb build`. It writes the two files with dictionaries and struct.

It trusts its input, so it cleans and checks nothing, and no credit may be repeated.

plain_writer.py CREDITS.tsv FOLDER
"""

import gc
import struct
import sys
from collections import defaultdict
from pathlib import Path

Lists = dict[bytes, list[bytes]]


def record_head(key: bytes, count: int) -> bytes:
    padded = key + b"\0" * (len(key) % 2) + struct.pack("<h", count)
    return padded + b"\0" * (len(padded) % 4)


def sort_key(key: bytes) -> bytes:
    """A film's key ends in its year byte. Values from 200 up are before 1900, so sort first."""
    return key[:-1] + bytes([(key[-1] + 56) % 256]) if key[-2:-1] == b"\0" else key


def offsets_of(lists: Lists) -> dict[bytes, int]:
    offsets, at = {}, 4 + 4 * len(lists)
    for key in sorted(lists, key=sort_key):
        offsets[key] = at
        at += len(record_head(key, 0)) + 4 * len(lists[key])
    return offsets


def write(path: Path, lists: Lists, own: dict[bytes, int], other: dict[bytes, int]) -> None:
    with path.open("wb") as file:
        file.write(struct.pack(f"<{len(own) + 1}i", len(own), *own.values()))
        for key in own:
            links = sorted(other[link] for link in lists[key])
            file.write(record_head(key, len(links)) + struct.pack(f"<{len(links)}i", *links))


def main(table: Path, folder: Path) -> None:
    gc.disable()  # Otherwise the collector would spend most of the time walking the lists.
    actors: Lists = defaultdict(list)
    films: Lists = defaultdict(list)
    with table.open("rb") as rows:
        next(rows)
        for row in rows:
            name, title, year = row.split(b"\t")
            actor, movie = name + b"\0", title + bytes([0, (int(year) - 1900) % 256])
            actors[actor].append(movie)
            films[movie].append(actor)
    actor_offsets, film_offsets = offsets_of(actors), offsets_of(films)
    folder.mkdir(exist_ok=True)
    write(folder / "actors.data", actors, actor_offsets, film_offsets)
    write(folder / "movies.data", films, film_offsets, actor_offsets)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
