"""Reports which database is open, and how large it is."""

from typing import NamedTuple

from .._store.database import imdb, records_of
from .._store.records import ACTORS, FILMS
from .about import about


class Info(NamedTuple):
    """What `info` finds.

    Attributes:
        name: The name that it was built under, or else its folder's.
        credit: The credit line that the data's makers ask for, if any.
        actors: How many actors it has.
        films: How many films.
        credits: How many times an actor is in a film.
        first_year: The year of its earliest film; None if it has none.
        last_year: The year of its latest.
        bytes: The size of its two files together.
        byte_order: "little-endian" or "big-endian".
    """

    name: str
    credit: str | None
    actors: int
    films: int
    credits: int
    first_year: int | None
    last_year: int | None
    bytes: int
    byte_order: str


def info(db: imdb) -> Info:
    """Return a database's name, size and years. This reads every film's record.

    Args:
        db: An open database.
    """
    records = records_of(db)
    credits, years = 0, set()
    for offsets in records.pages(FILMS):
        labels = records.labels(FILMS, offsets)
        credits += sum(labels.counts)
        years.update(labels.years)
    name, credit, _ = about(records)
    return Info(
        name=name,
        credit=credit,
        actors=records.count(ACTORS),
        films=records.count(FILMS),
        credits=credits,
        first_year=min(years, default=None),
        last_year=max(years, default=None),
        bytes=sum(len(file.data) for file in records.files),
        byte_order=records.byte_order,
    )
