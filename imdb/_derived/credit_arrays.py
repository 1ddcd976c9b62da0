"""Reads all of a database's credits into arrays, for work on the whole graph."""

import numpy as np

from .._arrays import Array, distinct
from .._store.records import ACTORS, FILMS, Records


def credits_by_rank(records: Records) -> tuple[Array, Array]:
    """Return two arrays, with the actor's rank and the film's rank of each credit, by film."""
    # Records start at multiples of 4, so `rank_at[offset // 4]` gives an actor's rank, or -1. The
    # last entry stands for every offset past the end of the file.
    rank_at = np.full(len(records.files[ACTORS].data) // 4 + 1, -1, np.int32)
    offsets = np.array([offset for page in records.pages(ACTORS) for offset in page], np.int64)
    rank_at[np.minimum(offsets // 4, len(rank_at) - 1)] = np.arange(len(offsets))
    rank_at[-1] = -1
    keys = [np.empty(0, np.int64)]
    first_rank = 0
    for page in records.pages(FILMS):
        links = np.array(records.links(FILMS, *page), np.int64)
        actors = rank_at.take(links // 4, mode="clip")
        films = np.repeat(np.arange(len(page)), records.labels(FILMS, page).counts)
        if (actors < 0).any():
            cause = "this record links to something that is not an actor"
            raise records.damaged(FILMS, page[films[actors.argmin()]], cause)
        keys.append(((films + first_rank) << 32) | actors)
        first_rank += len(page)
    credits = distinct(np.concatenate(keys))
    return credits & 0xFFFFFFFF, credits >> 32


def film_years(records: Records) -> Array:
    """Return each film's year, by rank."""
    years = [year for page in records.pages(FILMS) for year in records.labels(FILMS, page).years]
    return np.array(years, np.int64)
