"""Looks typed text up: as it is stored, which is quick, or in the index, which loads on demand."""

import re
from collections.abc import Iterable
from typing import TYPE_CHECKING

from .._errors import DatabaseError, InputError
from .._store.database import imdb, records_of
from .._store.records import ACTORS, FILMS, Records, kind_of
from .._system.forks import fork_lock
from .._values import FIRST_YEAR, LAST_YEAR, film
from ._fold import MAX_NAME_LENGTH, split_typed_year

if TYPE_CHECKING:
    from ._candidates import Candidate
    from ._rank import Ranking

MAX_SUGGESTIONS = 5


def refuse_if_long(text: str) -> None:
    if len(text) > MAX_NAME_LENGTH:
        raise InputError(f"a name of {len(text):,} characters; the limit is {MAX_NAME_LENGTH}")


def exact_films(db: imdb, text: str) -> list[film]:
    """Return the film with this title and year, or all with this title."""
    # A stored title may itself end in a comma or a space, which split_typed_year would drop.
    as_written = re.fullmatch(r"(?s)(.*) \(([0-9]{4})\)", text)
    if as_written and (movie := film(as_written[1], int(as_written[2]))) in db:
        return [movie]
    dated = film(*split_typed_year(text))
    undated = [film(text, year) for year in range(FIRST_YEAR, LAST_YEAR + 1)]
    # "Heat (1995)" is how a film is written, but "Blade Runner 2049" is first of all a title.
    attempts = ([dated], undated) if text.endswith(")") else (undated, [dated])
    for movies in attempts:
        if found := list(filter(records_of(db).find, movies)):
            return found
    return []


def load_index(records: Records, kind: int, progress: bool = False) -> None:
    """Load the index of actors or of films now, making it if need be."""
    new_ranking(records, kind, progress)


def has_index(records: Records, kind: int) -> bool:
    """Return whether `load_index` would be quick."""
    with fork_lock:
        from ._index import INDEXES

    return INDEXES[kind].ready(records)


def new_ranking(
    records: Records, kind: int, progress: bool, among: list[int] | None = None
) -> "Ranking":
    """Return an empty ranking. The first call loads the libraries, and makes or opens the index."""
    with fork_lock:
        from ._index import INDEXES
        from ._rank import Ranking

    return Ranking(records, kind, INDEXES[kind].get(records, progress), among)


def rank_candidates(records: Records, kind: int, text: str, progress: bool = False) -> "Ranking":
    ranking = new_ranking(records, kind, progress)
    ranking.search(text)
    return ranking


def is_title(db: imdb, text: str) -> bool:
    """Return whether the text is some film's title in full."""
    return bool(new_ranking(records_of(db), FILMS, progress=False).spelled_in_full(text))


def may_be_first_name(db: imdb, word: str, actor: str) -> bool:
    """Return whether a word that by itself means this actor could also start another's name."""
    ranking = new_ranking(records_of(db), ACTORS, progress=False)
    return ranking.may_be_first_name(word, actor, len(db.credits(actor)))


def suggestions_for(records: Records, item: str | film) -> list[str]:
    """Return the stored names, or films, that are most like one that is not there."""
    kind, text = kind_of(item), item if isinstance(item, str) else item.title
    try:
        refuse_if_long(text)
        best = rank_candidates(records, kind, text).best()[:MAX_SUGGESTIONS]
    except (DatabaseError, InputError):
        return []
    return as_suggestions(kind, best)


def as_suggestions(kind: int, candidates: Iterable["Candidate"]) -> list[str]:
    return [each.text if kind == ACTORS else str(film_of(each)) for each in candidates]


def film_of(candidate: "Candidate") -> film:
    return film(candidate.text, candidate.year)
