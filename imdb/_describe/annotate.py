"""Labels the bytes of a database's files with their meanings, for `imdb inspect`."""

import os
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .._errors import DatabaseError, InputError
from .._store.records import ACTORS, FILMS, Records

_INT32_BYTES = 4  # This is the size of a file's count, and of each offset.


class AnnotatedField(NamedTuple):
    """A field is a run of bytes with one meaning. `byte` is its position in the file."""

    byte: int
    data: bytes
    meaning: str


def _record_label(records: Records, kind: int, offset: int) -> str:
    """Return the name or the film at an offset, or say that there is no record there."""
    try:
        return str((records.names if kind == ACTORS else records.films)([offset])[0])
    except DatabaseError:
        return "no record is there"


def header(records: Records, kind: int, ranks: Sequence[int]) -> Iterator[AnnotatedField]:
    """Yield the file's count, and then the entries of the offset table that have these ranks."""
    data, count = records.files[kind].data, records.count(kind)
    what = "actors" if kind == ACTORS else "films"
    yield AnnotatedField(
        0, data[:_INT32_BYTES], f"count: {count} {what} (int32, {records.byte_order})"
    )
    for rank, offset in zip(ranks, records.offsets(kind, ranks), strict=True):
        at = _INT32_BYTES * (rank + 1)
        meaning = f"offset[{rank}] = {offset}: {_record_label(records, kind, offset)}"
        yield AnnotatedField(at, data[at : at + _INT32_BYTES], meaning)


def record(records: Records, kind: int, offset: int) -> Iterator[AnnotatedField]:
    """Yield the fields of one record, which together cover every byte of it."""
    layout, data = records.layout(kind, offset), records.files[kind].data
    (text,) = records.texts(records.labels(kind, [offset]))
    nul = offset + layout.length
    # Each part is given by the position at which it ends. One with no bytes, such as an actor's
    # year, is skipped below.
    parts = [
        (nul, f"name: {text}" if kind == ACTORS else f"title: {text}"),
        (nul + 1, "NUL, which ends the text"),
        (layout.padding_at, f"year: {layout.year}, stored as year - 1900"),
        (layout.count_at, "padding, to an even length"),
        (layout.count_at + 2, f"count: {layout.count} (int16, {records.byte_order})"),
        (layout.links_at, "padding, to a multiple of 4"),
    ]
    other = FILMS if kind == ACTORS else ACTORS
    name = os.path.basename(records.files[other].name)
    for index, link in enumerate(records.links(kind, offset), 1):
        meaning = f"offset {link} in {name}: {_record_label(records, other, link)}"
        parts.append((layout.links_at + _INT32_BYTES * index, meaning))
    for end, meaning in parts:
        if end > offset:
            yield AnnotatedField(offset, data[offset:end], meaning)
            offset = end


def around(records: Records, kind: int, byte: int) -> tuple[str, list[AnnotatedField]]:
    """Name the part of the file that holds a byte, and return that name with the part's fields."""
    file = records.files[kind]
    if byte >= len(file.data):
        raise InputError(
            f"{file.name}: byte {byte} is past the end; the last is {len(file.data) - 1}"
        )
    rank = byte // _INT32_BYTES - 1
    if rank < 0:
        return "the count", list(header(records, kind, []))
    if rank < records.count(kind):
        return "the offset table", list(header(records, kind, [rank]))[1:]
    offsets = (offset for page in records.pages(kind) for offset in page)
    start = max((offset for offset in offsets if offset <= byte), default=None)
    if start is None or byte >= records.layout(kind, start).end:
        return "no record", [
            AnnotatedField(byte, file.data[byte : byte + 1], "nothing points here")
        ]
    description = (
        f"the record of {_record_label(records, kind, start)}, which starts at byte {start}"
    )
    return description, list(record(records, kind, start))
