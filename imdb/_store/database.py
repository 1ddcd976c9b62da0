"""The `imdb` class: two mapped files, and the two look-ups that everything else is built on.

getCredits and getCast binary-search the files in csrc/database/lookup.c, through cffi.
"""

import mmap
from collections.abc import Iterator
from typing import Any, Self

from .._arguments import PathLike, as_file_name, as_film, as_name, wrong_type
from .._errors import DatabaseError
from .._values import film
from .core import NoSuchRecord, lib
from .default import default_database
from .records import ACTORS, FILMS, MAX_YEAR, Records, read_films, read_texts


class imdb:
    """An open film database. Opening takes constant time, and threads may share one.

    Pickling it stores the path of its folder, which unpickling opens again.

    Args:
        directory: The folder of its two files. By default `$IMDB_DATA`, else the database last
            downloaded, else the starter.
    """

    directory: str
    _records: Records | None

    def __init__(self, directory: PathLike | None = None) -> None:
        self._start(directory)

    def getCredits(self, player: str, films: list[film]) -> bool:
        """Append an actor's films to a list, in stored order. Returns whether the actor was found.

        Args:
            player: The actor's name, exactly as stored.
            films: A list, to which the films are appended.
        """
        records = self._records
        # The full checks are skipped for an open database and arguments of the plain types.
        if records is None or type(player) is not str or type(films) is not list:
            _check_list(films, "films")
            records, player = records_of(self), as_name(player, "player")
        name = records.encode(player)
        try:
            found = records.call(lib.sd_get_credits, read_films, name, len(name))
        except NoSuchRecord:
            return False
        films.extend(found or ())
        return True

    def getCast(self, movie: film, players: list[str]) -> bool:
        """Append a film's actors to a list, in stored order. Returns whether the film was found.

        Args:
            movie: The film, with its title exactly as stored.
            players: A list, to which the names are appended.
        """
        records = self._records
        usual = type(movie) is film and type(movie.title) is str and type(movie.year) is int
        if records is None or not usual or type(players) is not list:
            _check_list(players, "players")
            records, movie = records_of(self), as_film(movie, "movie")
        text, year = movie
        if not 0 < year <= MAX_YEAR:
            return False
        title = records.encode(text, year)
        try:
            found = records.call(lib.sd_get_cast, read_texts, title, len(title), year)
        except NoSuchRecord:
            return False
        players.extend(found or ())
        return True

    @property
    def actorFile(self) -> mmap.mmap:
        """The actor file's bytes, read-only."""
        return records_of(self).files[ACTORS].data

    @property
    def movieFile(self) -> mmap.mmap:
        """The movie file's bytes, read-only."""
        return records_of(self).files[FILMS].data

    def credits(self, name: str) -> list[film]:
        """An actor's films, in stored order. Raises NotFoundError, a LookupError.

        Args:
            name: The actor's name, exactly as stored.
        """
        films: list[film] = []
        if not imdb.getCredits(self, as_name(name, "name"), films):
            raise records_of(self).not_found(name)
        return films

    def cast(self, movie: film) -> list[str]:
        """A film's actors, in stored order. Raises NotFoundError, a LookupError.

        Args:
            movie: The film, with its title exactly as stored.
        """
        movie = as_film(movie, "movie")
        names: list[str] = []
        if not imdb.getCast(self, movie, names):
            raise records_of(self).not_found(movie)
        return names

    def costars(self, name: str) -> dict[str, list[film]]:
        """Everyone who was in a film with an actor, in order of name, with the films shared.

        Args:
            name: The actor's name, exactly as stored. Raises NotFoundError, a LookupError.
        """
        shared: dict[str, list[film]] = {}
        for movie in dict.fromkeys(self.credits(name)):
            for costar in set(self.cast(movie)) - {name}:
                shared.setdefault(costar, []).append(movie)
        return dict(sorted(shared.items()))

    def actors(self) -> Iterator[str]:
        """Every actor, in stored order."""
        for offsets in records_of(self).pages(ACTORS):
            yield from records_of(self).names(offsets)

    def films(self) -> Iterator[film]:
        """Every film, in stored order."""
        for offsets in records_of(self).pages(FILMS):
            yield from records_of(self).films(offsets)

    def close(self) -> None:
        """Release the files, once any query that is under way has finished. Safe to repeat."""
        self._records = None

    def __contains__(self, item: object) -> bool:
        """Is this name, or this film, in the database? None and NaN are not."""
        if item is None or isinstance(item, float):
            return False
        wanted = item if isinstance(item, str) else as_film(item, "anything but a name")
        return records_of(self).find(wanted) is not None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"imdb({self.directory!r})"

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"directory": records_of(self).folder, "_records": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._start(self.directory)

    def _start(self, directory: PathLike | None, **settings: bool) -> None:
        chosen = default_database() if directory is None else as_file_name(directory, "directory")
        self.directory = chosen
        self._records = Records(chosen, **settings)


def _check_list(value: object, what: str) -> None:
    if not hasattr(value, "extend"):
        raise wrong_type(what, "a list to append to", value)


# The rest of the package uses the next two. They are not methods, since those would be public.


def records_of(db: imdb) -> Records:
    """Return the records behind a caller's `db`, which must be a database, and open."""
    if not isinstance(db, imdb):
        raise wrong_type("db", 'an open database, such as imdb() or imdb("films")', db)
    records = db._records  # noqa: SLF001
    if records is None:
        raise DatabaseError(f"{db.directory}: the database is closed")
    return records


def open_with(directory: PathLike | None, **settings: bool) -> imdb:
    """Open a database whose Records has these settings."""
    db = imdb.__new__(imdb)
    db._start(directory, **settings)  # noqa: SLF001
    return db
