"""The database: two mapped files, read as text and films."""

from __future__ import annotations

import mmap
import os
from collections.abc import Iterator
from typing import NamedTuple, Self

from . import _places
from ._core import ACTORS, FILMS, Core, Labels
from ._errors import DatabaseError, NotFoundError
from ._values import film


class Found(NamedTuple):
    offset: int
    rank: int
    stored: bytes  # its text


class imdb:
    """An open film database. Opening takes constant time, and threads may share one.

    With no directory it opens `$IMDB_DATA`, else the database last downloaded, else the starter.
    """

    _probe = True
    _encoding = "utf-8"  # the first to try

    def __init__(self, directory: str | os.PathLike[str] | None = None) -> None:
        self.directory = _places.default_database() if directory is None else os.fspath(directory)
        self._open: Core | None = Core(self.directory, probe=self._probe)

    @property
    def actorFile(self) -> mmap.mmap:
        """The actor file's bytes, read-only."""
        return self._core.files[ACTORS].data

    @property
    def movieFile(self) -> mmap.mmap:
        """The movie file's bytes, read-only."""
        return self._core.files[FILMS].data

    def credits(self, name: str) -> list[film]:
        """The actor's films, in stored order. Raises NotFoundError, a LookupError."""
        return self._films(self._core.links(ACTORS, self._offset(name)))

    def cast(self, movie: film) -> list[str]:
        """The film's actors, in stored order. Raises NotFoundError, a LookupError."""
        return self._names(self._core.links(FILMS, self._offset(movie)))

    def getCredits(self, player: str, films: list[film]) -> bool:
        """Append the actor's films to `films`, as the original does. False if not found."""
        try:
            films.extend(self.credits(player))
        except NotFoundError:
            return False
        return True

    def getCast(self, movie: film, players: list[str]) -> bool:
        """Append the film's actors to `players`, as the original does. False if not found."""
        try:
            players.extend(self.cast(movie))
        except NotFoundError:
            return False
        return True

    def actors(self) -> Iterator[str]:
        """Every actor, in stored order."""
        for offsets in self._pages(ACTORS):
            yield from self._names(offsets)

    def films(self) -> Iterator[film]:
        """Every film, in stored order."""
        for offsets in self._pages(FILMS):
            yield from self._films(offsets)

    def close(self) -> None:
        """Release the files, once any query that is under way has finished. Safe to repeat."""
        self._open = None

    def __contains__(self, item: str | film) -> bool:
        return self._find(item) is not None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"imdb({self.directory!r})"

    @property
    def _core(self) -> Core:
        core = self._open
        if core is None:
            raise DatabaseError(f"{self.directory}: the database is closed")
        return core

    def _pages(self, kind: int, size: int = 50_000) -> Iterator[list[int]]:
        ranks = range(self._core.count(kind))
        for start in ranks[::size]:
            yield self._core.entries(kind, ranks[start : start + size])

    # Text. The format names no encoding, and learning a file's would mean reading all of it. So
    # each name speaks for itself: UTF-8 if it is valid UTF-8, else Latin-1. Every record has
    # exactly one `str`, and that `str` finds it.

    def _decode(self, kind: int, stored: bytes, year: int) -> str:
        try:
            return stored.decode()
        except UnicodeDecodeError:
            text = stored.decode("latin-1")
        if self._core.find(kind, text.encode(), year) is None:
            return text
        return stored.decode(errors="surrogateescape")  # a UTF-8 twin has the proper spelling

    def _texts(self, labels: Labels) -> list[str]:
        if not labels.years:
            return []
        try:
            return labels.text.decode().split("\0")
        except UnicodeDecodeError:
            records = zip(labels.text.split(b"\0"), labels.years, strict=True)
            return [self._decode(FILMS if year else ACTORS, text, year) for text, year in records]

    def _find(self, item: str | film) -> Found | None:
        kind, text, year = (ACTORS, item, 0) if isinstance(item, str) else (FILMS, *item)
        for encoding in ("ascii",) if text.isascii() else (self._encoding, "latin-1"):
            try:
                stored = text.encode(encoding, "surrogateescape")
            except UnicodeEncodeError:
                continue
            place = self._core.find(kind, stored, year)
            if place and self._decode(kind, stored, year) == text:
                return Found(*place, stored)
        return None

    def _locate(self, item: str | film) -> Found:
        found = self._find(item)
        if found is None:
            what = f'actor named "{item}"' if isinstance(item, str) else f'film "{film(*item)}"'
            raise NotFoundError(f"no {what[:400]}")
        return found

    def _offset(self, item: str | film) -> int:
        return self._locate(item).offset

    def _names(self, offsets: list[int]) -> list[str]:
        return self._texts(self._core.label(ACTORS, offsets))

    def _films(self, offsets: list[int]) -> list[film]:
        labels = self._core.label(FILMS, offsets)
        return list(map(film, self._texts(labels), labels.years))
