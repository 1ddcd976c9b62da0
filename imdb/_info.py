"""Which database this is, and how large."""

from typing import NamedTuple

from ._about import about
from ._core import ACTORS, FILMS
from ._database import imdb


class Info(NamedTuple):
    name: str
    credit: str | None  # the line that the data's makers ask for
    actors: int
    films: int
    credits: int
    first_year: int | None
    last_year: int | None
    bytes: int
    byte_order: str


def info(db: imdb) -> Info:
    """Reads every film's record, to count the credits and find the years."""
    core = db._core
    credits, years = 0, set()
    for offsets in db._pages(FILMS):
        labels = core.label(FILMS, offsets)
        credits += sum(labels.counts)
        years.update(labels.years)
    return Info(
        *about(db),
        actors=core.count(ACTORS),
        films=core.count(FILMS),
        credits=credits,
        first_year=min(years, default=None),
        last_year=max(years, default=None),
        bytes=len(db.actorFile) + len(db.movieFile),
        byte_order="big-endian" if core.db.file[ACTORS].big_endian else "little-endian",
    )
