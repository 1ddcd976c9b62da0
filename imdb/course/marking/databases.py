"""Writes the databases that are invented for marking."""

import shutil
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

import numpy as np

from ..._describe import about
from ..._errors import DatabaseError
from ..._store.database import imdb, open_with, records_of
from ..._store.files import STANFORD_NAMES, UNSW_NAMES
from ..._store.records import Records
from ..._values import film
from ...build.internal import Texts, install, scratch_in, write

_ABOUT = about.About("exam", "Invented by imdb mark.")


def create(
    credits: Collection[tuple[str, film]], folder: Path, file_names: tuple[str, str] = UNSW_NAMES
) -> imdb:
    """Write distinct credits into a new folder as Latin-1, and open them `verbatim`."""
    names = sorted(dict.fromkeys(name for name, _ in credits))
    films = sorted(dict.fromkeys(movie for _, movie in credits))
    ranks = {item: rank for items in (names, films) for rank, item in enumerate(items)}
    # The writer takes each credit as one number, with the actor's rank above the film's.
    numbers = np.sort([ranks[name] << 32 | ranks[movie] for name, movie in credits])
    titles, years = [title for title, _ in films], np.array([year for _, year in films])
    actors, movies = ("\0".join([*texts, ""]).encode("latin-1") for texts in (names, titles))
    folder.mkdir()
    paths = folder / file_names[0], folder / file_names[1]
    write(paths, Texts(actors), Texts(movies, years), numbers, big_endian=False)
    return open_with(folder, verbatim=True)


def _about(folder: Path) -> about.About | None:
    """Return what the database in a folder says of itself, or None if there is none."""
    with suppress(DatabaseError):
        return about.about(Records(str(folder)))
    return None


def holds_other_data(folder: Path) -> bool:
    """Is there a database in this folder that we did not invent?"""
    return _about(folder) not in (None, _ABOUT)


def publish(db: imdb, folder: Path, *, force: bool) -> None:
    """Copy an invented database into a user's folder, under both courses' file names.

    One may replace another without `force`, so that a class can be marked in a loop.
    """
    force = force or _about(folder) == _ABOUT
    with scratch_in(folder, force=force, sources=()) as scratch:
        for names in (UNSW_NAMES, STANFORD_NAMES):
            for file, name in zip(records_of(db).files, names, strict=True):
                shutil.copyfile(file.path, scratch / name)
        install(scratch, UNSW_NAMES)
        for name in STANFORD_NAMES:
            (scratch / name).replace(folder / name)
        about.save(Records(str(folder)), _ABOUT)
