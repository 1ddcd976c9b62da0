"""The public functions, which turn typed text into its best match or into a list of matches."""

from typing import TYPE_CHECKING, NamedTuple

from .._arguments import as_integer, as_text
from .._store.database import imdb, records_of
from .._store.records import ACTORS, FILMS
from .._values import film
from . import _lookup
from ._choose import choose_actor, choose_film

if TYPE_CHECKING:
    from ._rank import Ranking

_MAX_COMPLETION_CANDIDATES = 10_000


class Match(NamedTuple):
    """An actor whom some text may mean.

    Attributes:
        name: The name, as it is stored.
        credits: How many films the actor is in.
    """

    name: str
    credits: int


class FilmMatch(NamedTuple):
    """A film that some text may mean.

    Attributes:
        film: The title and year, as they are stored.
        cast: How many actors are in it.
    """

    film: film
    cast: int


def find(db: imdb, text: str, limit: int = 10, *, progress: bool = False) -> list[Match]:
    """The actors whom some text may mean, best first.

    Args:
        db: An open database.
        text: A name or a part of one, as a person typed it.
        limit: The most to return.
        progress: Say on stderr when the index of names has to be made first.
    """
    limit = _check_arguments(db, text, limit)
    return _actor_matches(
        db, text, _lookup.rank_candidates(records_of(db), ACTORS, text, progress), limit
    )


def complete(db: imdb, text: str, limit: int = 10, *, progress: bool = False) -> list[Match]:
    """The best-known actors whose names some text could be the start of.

    Args:
        db: An open database.
        text: What has been typed so far.
        limit: The most to return.
        progress: Say on stderr when the index of names has to be made first.
    """
    limit = _check_arguments(db, text, limit)
    ranking = _lookup.new_ranking(records_of(db), ACTORS, progress)
    ranking.complete(text, min(3 * limit + 20, _MAX_COMPLETION_CANDIDATES))
    return _actor_matches(db, text, ranking, limit)


def find_films(db: imdb, text: str, limit: int = 10, *, progress: bool = False) -> list[FilmMatch]:
    """The films that some text may mean, best first.

    Args:
        db: An open database.
        text: A title as a person typed it. It may end in a year.
        limit: The most to return.
        progress: Say on stderr when the index of titles has to be made first.
    """
    limit = _check_arguments(db, text, limit)
    ranking = _lookup.rank_candidates(records_of(db), FILMS, text, progress)
    ranked = [FilmMatch(_lookup.film_of(each), each.credits) for each in ranking.best()]
    exact = [FilmMatch(movie, len(db.cast(movie))) for movie in _lookup.exact_films(db, text)]
    matches = [match for match in ranked if match in exact] + exact + ranked
    return list(dict.fromkeys(matches))[:limit]


def resolve(db: imdb, text: str, *, progress: bool = False) -> str:
    """The stored name of the actor whom some text means.

    A doubtful name raises NotFoundError, with `suggestions`. A name is doubtful if it could just as
    well belong to somebody whom the database lacks, if it fits two actors about equally, or if it
    is a film's title.

    Args:
        db: An open database.
        text: A name as a person typed it.
        progress: Say on stderr when the index of names has to be made first.
    """
    # A name that is given exactly as stored is accepted even if it is over the length limit.
    if isinstance(text, str) and records_of(db).find(text):
        return text
    _check_arguments(db, text)
    return choose_actor(db, text, progress=progress).best


def resolve_film(db: imdb, text: str, *, progress: bool = False) -> film:
    """The film that some text means. A doubtful title raises NotFoundError, with `suggestions`.

    A title is doubtful if several films share it, unless the text ends in the year.

    Args:
        db: An open database.
        text: A title as a person typed it. It may end in a year.
        progress: Say on stderr when the index of titles has to be made first.
    """
    _check_arguments(db, text)
    return choose_film(db, text, progress=progress).best


def _check_arguments(db: imdb, text: object, limit: object = 0) -> int:
    """Raise if the database, the text or the limit cannot be used. Return the limit as an int."""
    records_of(db)
    wanted = 'what a person typed, such as "kevin bacon" or "heat 1995"'
    _lookup.refuse_if_long(as_text(text, "text", wanted))
    return as_integer(limit, "limit", 0)


def _actor_matches(db: imdb, text: str, ranking: "Ranking", limit: int) -> list[Match]:
    """List the actor with exactly this name, if there is one, and then the ranked candidates."""
    exact = [Match(text, len(db.credits(text)))] if text in db else []
    others = [Match(each.text, each.credits) for each in ranking.best() if each.text != text]
    return (exact + others)[:limit]
