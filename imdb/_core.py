"""The bridge to the C core: a mapped pair of files, spoken to in bytes and offsets.

A Core is never closed. Its maps go when the last reference to it does, so a query that holds
one is safe from `imdb.close` in another thread, with no lock on the way in or out.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ._errors import DatabaseError
from ._files import map_pair

try:
    from ._native import ffi as ffi
    from ._native import lib as lib
except ModuleNotFoundError as error:
    raise ImportError(
        f"the C core of six-degrees is not built for this Python ({error}). "
        "In a checkout, run `make` and use .venv/bin/python."
    ) from None

ACTORS: int = lib.SD_ACTORS
FILMS: int = lib.SD_FILMS
OK: int = lib.SD_OK
NOT_FOUND: int = lib.SD_NOT_FOUND

Place = tuple[int, int]  # a record's offset, and its rank in the table

_unpack = ffi.unpack


class Labels(NamedTuple):
    """Records read out: their texts joined by NULs, their years and the lengths of their lists."""

    text: bytes
    years: list[int]
    counts: list[int]


def numbers(items: Any) -> list[int]:
    """The contents of an sd_list."""
    return _unpack(items.items, items.count) if items.count else []


def _nodes(work: Any) -> list[int]:
    return numbers(work.nodes)


def _found(work: Any) -> Place:
    return work.nodes.items[0], work.rank


def labels(work: Any) -> Labels:
    count = work.years.count
    if not count:
        return Labels(b"", [], [])
    text = _unpack(work.text, work.text_size - 1)
    fields = text, _unpack(work.years.items, count), _unpack(work.counts.items, count)
    return tuple.__new__(Labels, fields)


class Core:
    def __init__(self, directory: str, *, probe: bool = True) -> None:
        """Without `probe`, files with sound headers open however damaged the rest may be."""
        self.files = map_pair(directory)
        self._views = actors, films = [ffi.from_buffer("uint8_t[]", f.data) for f in self.files]
        self._idle: list[Any] = []  # scratch spaces; append and pop are atomic
        self.db = ffi.new("sd_db *")
        fault = ffi.new("sd_fault *")
        self.check(lib.sd_open(self.db, actors, len(actors), films, len(films), fault), fault)
        if probe:
            self.check(lib.sd_probe(self.db, fault), fault)

    def describe(self, fault: Any) -> str:
        cause = ffi.string(lib.sd_explain(fault.status)).decode()
        return f"{self.files[fault.kind].name}, byte {fault.byte}: {cause}"

    def check(self, status: int, fault: Any) -> None:
        """Raise if the status is a failure, as opposed to an answer of "no"."""
        if status == lib.SD_NO_MEMORY:
            raise MemoryError
        if status > lib.SD_NO_MEMORY:
            raise DatabaseError(self.describe(fault))

    def call(self, function: Any, read: Callable[[Any], Any], *arguments: Any) -> tuple[int, Any]:
        """Run `function(db, work, *arguments)`. Returns its status, and `read(work)` if OK."""
        try:
            work = self._idle.pop()
        except IndexError:
            work = lib.sd_work_new()
            if not work:
                raise MemoryError from None
            work = ffi.gc(work, lib.sd_work_free)
        try:
            status = function(self.db, work, *arguments)
            if status == OK:
                return status, read(work)
            self.check(status, work.fault)
            return status, None
        finally:
            self._idle.append(work)

    def count(self, kind: int) -> int:
        return int(self.db.file[kind].count)

    def find(self, kind: int, text: bytes, year: int = 0) -> Place | None:
        """Where the record with this text and year is."""
        if not 0 <= year <= 0xFFFF:
            return None
        found: Place | None = self.call(lib.sd_find, _found, kind, text, len(text), year)[1]
        return found

    def links(self, kind: int, *records: int) -> list[int]:
        """The records' lists, in stored order, one after another."""
        offsets: list[int] = self.call(lib.sd_links, _nodes, kind, records, len(records))[1]
        return offsets

    def entries(self, kind: int, ranks: Sequence[int]) -> list[int]:
        """The offsets at these places in the table."""
        offsets: list[int] | None = self.call(lib.sd_entries, _nodes, kind, [*ranks], len(ranks))[1]
        if offsets is None:
            raise IndexError("no such place in the table")
        return offsets

    def label(self, kind: int, offsets: list[int], *, alternate: bool = False) -> Labels:
        found: Labels = self.call(lib.sd_label, labels, kind, alternate, offsets, len(offsets))[1]
        return found

    def record(self, kind: int, offset: int) -> Any:
        """The sd_record that says where each part of a record lies."""
        record, fault = ffi.new("sd_record *"), ffi.new("sd_fault *")
        self.check(lib.sd_read(self.db, kind, offset, record, fault), fault)
        return record
