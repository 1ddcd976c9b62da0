"""The package's one interface to a database's records.

A record is of a *kind*, ACTORS or FILMS. Its *offset* is its first byte in the file of that kind,
and its *rank* is its number in that file's sorted table. Its *links* are the offsets in its list.

The format names no encoding, and learning a file's would mean reading all of it. So each name is
decoded by itself: as UTF-8 if it is valid UTF-8, and otherwise as Latin-1. Every record has exactly
one `str`, and that `str` finds it.
"""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import repeat
from typing import Any, ClassVar, Literal, NamedTuple

from .._errors import DatabaseError, NotFoundError, inexact_name_error
from .._values import film
from .core import Core, NoSuchRecord, ffi, lib
from .files import map_pair

ACTORS: int = lib.SD_ACTORS
FILMS: int = lib.SD_FILMS

# A stored text ends at its first NUL, so a look-up of this one never finds anything.
NO_NAME = "\0"
MAX_YEAR = 2**32 - 1  # This is the greatest that C can be given.

_RECORDS_PER_PAGE = 50_000

_unpack = ffi.unpack
# A named tuple's own constructor is written in Python, and takes twice as long as this one.
new_tuple = tuple.__new__
_ALWAYS_FILM = repeat(film)


class Location(NamedTuple):
    offset: int
    rank: int


class Labels(NamedTuple):
    """Some records' texts joined by NULs, their years (0 for an actor) and their lists' lengths."""

    text: bytes
    years: list[int]
    counts: list[int]


def kind_of(item: str | film) -> int:
    return ACTORS if isinstance(item, str) else FILMS


def kind_at(depth: int) -> int:
    """Return the kind of the record that is so many steps along a path."""
    return FILMS if depth % 2 else ACTORS


class Records(Core):
    """Threads may share one. Callers have checked their arguments' types.

    Without `probe`, files with sound headers open however damaged the rest may be. With
    `verbatim`, each stored byte is one character, whatever the files' encoding.
    """

    # Returns the stored names that are like one that is not there. imdb/__init__.py supplies it.
    suggestions_for: ClassVar[Callable[["Records", str | film], list[str]]]

    def __init__(self, directory: str, *, probe: bool = True, verbatim: bool = False) -> None:
        self.folder = os.path.abspath(directory)  # The process may change directory later.
        super().__init__(map_pair(directory), probe=probe)
        self.encoding = "latin-1" if verbatim else "utf-8"  # This one is tried first.

    @property
    def byte_order(self) -> Literal["big-endian", "little-endian"]:
        return "big-endian" if self.db.file[ACTORS].big_endian else "little-endian"

    def count(self, kind: int) -> int:
        return int(self.db.file[kind].count)

    def damaged(self, kind: int, byte: int, cause: str) -> DatabaseError:
        return DatabaseError(f"{self.files[kind].name}, byte {byte}: {cause}")

    # These go from a name or a film to its record.

    def encode(self, text: str, year: int = 0) -> bytes:
        """Return the bytes to look for. Every name, and every title with its year, comes this way.

        ASCII has only one spelling. Other text has two, and the files decide between them.
        """
        if text.isascii():
            return text.encode()
        for encoding in (self.encoding, "latin-1"):
            try:
                stored = text.encode(encoding, "surrogateescape")
            except UnicodeEncodeError:
                continue
            if self._find_stored(stored, year) and self.decode(stored, year) == text:
                return stored
        return NO_NAME.encode()

    def encode_all(self, names: Iterable[str]) -> tuple[bytes, list[int]]:
        """Return many actors' names as C takes them: end to end, and with the length of each."""
        stored = list(map(self.encode, names))
        return b"".join(stored), list(map(len, stored))

    def find(self, item: str | film) -> Location | None:
        if isinstance(item, str):
            return self._find_stored(self.encode(item), 0)
        title, year = item
        return self._find_stored(self.encode(title, year), year) if 0 < year <= MAX_YEAR else None

    def locate(self, item: str | film) -> Location:
        """Like `find`, but raises NotFoundError."""
        found = self.find(item)
        if found is None:
            raise self.not_found(item)
        return found

    def not_found(self, item: str | film) -> NotFoundError:
        if isinstance(item, str):
            what, resolve = f'actor named "{item}"', "resolve"
        else:
            what, resolve = f'film "{item}"', "resolve_film"
        hint = (
            f"For an inexact name, use names.{resolve}(db, text), after `from imdb import names`."
        )
        return inexact_name_error(f"no {what[:400]}", hint, lambda: self.suggestions_for(item))

    def _find_stored(self, stored: bytes, year: int) -> Location | None:
        kind = FILMS if year else ACTORS
        try:
            return self.call(lib.sd_find, _read_location, kind, stored, len(stored), year)
        except NoSuchRecord:
            return None

    # These go from records to records.

    def offsets(self, kind: int, ranks: Sequence[int]) -> list[int]:
        try:
            return self.call(lib.sd_entries, _read_offsets, kind, list(ranks), len(ranks)) or []
        except NoSuchRecord:
            raise IndexError("no such rank in the table") from None

    def pages(self, kind: int) -> Iterator[list[int]]:
        """Yield every record's offset, in the order of their ranks, a list at a time."""
        ranks = range(self.count(kind))
        for start in ranks[::_RECORDS_PER_PAGE]:
            yield self.offsets(kind, ranks[start : start + _RECORDS_PER_PAGE])

    def links(self, kind: int, *offsets: int) -> list[int]:
        """Return the records' lists, in stored order, one after another."""
        return self.call(lib.sd_links, _read_offsets, kind, offsets, len(offsets)) or []

    def layout(self, kind: int, offset: int) -> Any:
        """Return the sd_record that says where each part of a record lies."""
        record, fault = ffi.new("sd_record *"), ffi.new("sd_fault *")
        self.check(lib.sd_read(self.db, kind, offset, record, fault), fault)
        return record

    # These go from records to text.

    def labels(self, kind: int, offsets: list[int]) -> Labels:
        found = self.call(lib.sd_labels, _read_labels, kind, offsets, len(offsets))
        return found or Labels(b"", [], [])

    def texts(self, labels: Labels) -> list[str]:
        return self.decode_joined(labels.text, labels.years) if labels.years else []

    def names(self, offsets: list[int]) -> list[str]:
        return self.call(lib.sd_labels, read_texts, ACTORS, offsets, len(offsets)) or []

    def films(self, offsets: list[int]) -> list[film]:
        return self.call(lib.sd_labels, read_films, FILMS, offsets, len(offsets)) or []

    def decode_joined(self, text: bytes, years: list[int]) -> list[str]:
        try:
            return text.decode(self.encoding).split("\0")
        except UnicodeDecodeError:
            return list(map(self.decode, text.split(b"\0"), years))

    def decode(self, stored: bytes, year: int) -> str:
        try:
            return stored.decode(self.encoding)
        except UnicodeDecodeError:
            text = stored.decode("latin-1")
        if self._find_stored(text.encode(), year) is None:
            return text
        # The same name is stored in UTF-8 as well, and that record has the proper spelling.
        return stored.decode(errors="surrogateescape")


# The next functions read out what a C function has left in a scratch space. See `Core.call`.


def read_texts(records: Records, scratch: Any) -> list[str]:
    size = scratch.text_size
    if not size:
        return []
    text: bytes = _unpack(scratch.text, size - 1)
    if text.isascii():
        return text.decode().split("\0")
    return records.decode_joined(text, read_list(scratch.years))


def read_films(records: Records, scratch: Any) -> list[film]:
    titles = read_texts(records, scratch)
    if not titles:
        return []
    years = _unpack(scratch.years.items, len(titles))
    return list(map(new_tuple, _ALWAYS_FILM, zip(titles, years)))  # noqa: B905  # `strict` is slow.


def read_list(numbers: Any) -> list[int]:
    """Return the contents of an sd_list."""
    count = numbers.count
    return _unpack(numbers.items, count) if count else []


def _read_offsets(records: Records, scratch: Any) -> list[int]:
    return read_list(scratch.offsets)


def _read_location(records: Records, scratch: Any) -> Location:
    return new_tuple(Location, (scratch.offsets.items[0], scratch.rank))


def _read_labels(records: Records, scratch: Any) -> Labels | None:
    if not (counts := read_list(scratch.counts)):
        return None
    return Labels(_unpack(scratch.text, scratch.text_size - 1), read_list(scratch.years), counts)
