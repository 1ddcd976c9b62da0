"""Looking inside a database: checking all of it, and annotating the bytes of one record."""

import os
from collections.abc import Iterator
from typing import NamedTuple

from ._core import ACTORS, FILMS, ffi, lib
from ._database import imdb
from ._errors import DatabaseError
from ._values import film


class Unprobed(imdb):
    """A database that opens so long as its headers are sound, so that its faults can be seen."""

    _probe = False


class Verdict(NamedTuple):
    """How many faults there are, and the first few, each as "file, byte N: cause"."""

    total: int
    faults: list[str]


def check(directory: str | os.PathLike[str] | None = None, *, limit: int = 20) -> Verdict:
    """Test every rule of the format. Raises DatabaseError if the files cannot even be opened."""
    core = Unprobed(directory)._core
    fault = ffi.new("sd_fault *")
    if lib.sd_probe(core.db, fault) == lib.SD_SWAPPED:
        return Verdict(1, [core.describe(fault)])
    room = min(limit, 1 << 20)
    faults, total = ffi.new("sd_fault[]", room), ffi.new("size_t *")
    core.check(lib.sd_check(core.db, faults, room, total), fault)
    return Verdict(total[0], [core.describe(faults[i]) for i in range(min(room, total[0]))])


class Field(NamedTuple):
    byte: int
    data: bytes
    meaning: str


def annotate(db: imdb, item: str | film) -> Iterator[Field]:
    """Every byte of an actor's or a film's record, field by field."""
    kind = ACTORS if isinstance(item, str) else FILMS
    offset, core = db._offset(item), db._core
    record, data = core.record(kind, offset), core.files[kind].data
    nul = offset + record.length
    order = "big" if core.db.file[kind].big_endian else "little"
    text = f"name: {item}" if isinstance(item, str) else f"title: {item.title}"
    parts = [
        (nul, text),
        (nul + 1, "NUL, which ends the text"),
        (record.padding_at, f"year: {record.year}, stored as year - 1900"),
        (record.count_at, "padding, to an even length"),
        (record.count_at + 2, f"count: {record.count} (int16, {order}-endian)"),
        (record.links_at, "padding, to a multiple of 4"),
    ]
    for index, link in enumerate(core.links(kind, offset), 1):
        try:
            target = (db._films if kind == ACTORS else db._names)([link])[0]
        except DatabaseError:
            target = "no record is there"
        other = os.path.basename(core.files[1 - kind].name)
        parts.append((record.links_at + 4 * index, f"offset {link} in {other}: {target}"))
    for end, meaning in parts:
        if end > offset:
            yield Field(offset, data[offset:end], meaning)
            offset = end
