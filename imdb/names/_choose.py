"""Chooses the one actor or film that typed text means, or raises. Every front end uses this.

A name that is given exactly is answered here, before any index or library is loaded. Any other
name is accepted only on evidence. The best candidate must be likelier than a real name that the
database lacks, and clearly likelier than all the other candidates together.
"""

import re
from collections.abc import Iterable
from math import exp
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar

from .._errors import DatabaseError, InputError, NotFoundError
from .._store.database import imdb, records_of
from .._store.default import LARGER_DATABASE, is_starter
from .._store.records import ACTORS, FILMS, Records, kind_of
from .._system.forks import fork_lock
from .._values import FIRST_YEAR, LAST_YEAR, film
from ._fold import MAX_NAME_LENGTH, split_typed_year

if TYPE_CHECKING:
    from ._candidates import Candidate
    from ._rank import Ranking

T = TypeVar("T")

_MAX_RIVALS = 4
_MAX_SUGGESTIONS = 5
# A candidate is a rival if it costs at most this much more than the best, which is about one typo.
_RIVAL_MARGIN = 7.0
# The text is ambiguous if the other candidates' likelihood, divided by the best one's, is higher.
_MAX_RIVAL_ODDS = 0.3


class Choice(NamedTuple, Generic[T]):
    """The actor or film that was chosen, and the others that the user may have meant."""

    best: T
    rivals: list[T]


def choose_actor(
    db: imdb, text: str, *, exact: bool = False, progress: bool = False
) -> Choice[str]:
    if text in db:
        return Choice(text, [])
    refuse_if_long(text)
    if exact:
        raise _not_found_error(db, f'no actor named "{text}"', [])
    ranking = rank_candidates(records_of(db), ACTORS, text, progress)
    names = [candidate.text for candidate in ranking.best()]
    plausible = _plausible_candidates(ranking)
    if not plausible:
        raise _not_found_error(
            db, f'no actor named "{text}"', names + _suggestions_by_word(db, ACTORS, text)
        )
    if _is_ambiguous(plausible):
        raise NotFoundError(f'"{text}" could be more than one actor', names[:_MAX_SUGGESTIONS])
    return Choice(
        plausible[0].text, [candidate.text for candidate in _rivals(ranking, plausible[0])]
    )


def choose_film(
    db: imdb, text: str, *, exact: bool = False, progress: bool = False
) -> Choice[film]:
    refuse_if_long(text)
    if films := exact_films(db, text):
        return Choice(films[0], films[1 : _MAX_RIVALS + 1])
    if exact:
        raise _not_found_error(db, f'no film named "{text}"', [])
    ranking = rank_candidates(records_of(db), FILMS, text, progress)
    titles = [str(film_of(candidate)) for candidate in ranking.best()]
    plausible = _plausible_candidates(ranking)
    if not plausible:
        raise _not_found_error(
            db, f'no film named "{text}"', titles + _suggestions_by_word(db, FILMS, text)
        )
    if _is_ambiguous(plausible):
        raise NotFoundError(f'"{text}" could be more than one film', titles[:_MAX_SUGGESTIONS])
    return Choice(film_of(plausible[0]), list(map(film_of, _rivals(ranking, plausible[0]))))


def matches_among(
    db: imdb, kind: int, text: str, offsets: list[int], progress: bool = False
) -> list[film]:
    """Return those of a few records, such as a cast, that the text may well mean.

    Little evidence is needed, so "leo" is enough. But text that spells another record right is no
    typo and no fragment: "Alien" is never taken for Aliens, nor "Heat" for Body Heat. An actor is
    returned as a film with no year.
    """
    refuse_if_long(text)
    ranking = new_ranking(records_of(db), kind, progress, offsets)
    ranking.search(text)
    plausible = _plausible_candidates(ranking)
    if not plausible:
        return []
    from ._costs import PREFIX

    best = plausible[0]
    is_doubtful = best.has_typo or (kind == FILMS and best.cost >= PREFIX)
    if is_doubtful and any(
        each.spelled_right for each in rank_candidates(records_of(db), kind, text).best()
    ):
        return []
    return [film_of(each) for each in plausible if exp(best.cost - each.cost) > _MAX_RIVAL_ODDS]


def suggestions_for(records: Records, item: str | film) -> list[str]:
    """Return the stored names, or films, that are most like one that is not there."""
    kind, text = kind_of(item), item if isinstance(item, str) else item.title
    try:
        refuse_if_long(text)
        best = rank_candidates(records, kind, text).best()[:_MAX_SUGGESTIONS]
    except (DatabaseError, InputError):
        return []
    return _as_suggestions(kind, best)


def _as_suggestions(kind: int, candidates: Iterable["Candidate"]) -> list[str]:
    return [each.text if kind == ACTORS else str(film_of(each)) for each in candidates]


def film_of(candidate: "Candidate") -> film:
    return film(candidate.text, candidate.year)


def exact_films(db: imdb, text: str) -> list[film]:
    """Return the film with this title and year, or all with this title, the best known first."""
    # A stored title may itself end in a comma or a space, which split_typed_year would drop.
    as_written = re.fullmatch(r"(?s)(.*) \(([0-9]{4})\)", text)
    if as_written and (movie := film(as_written[1], int(as_written[2]))) in db:
        return [movie]
    dated = film(*split_typed_year(text))
    undated = [film(text, year) for year in range(FIRST_YEAR, LAST_YEAR + 1)]
    records = records_of(db)
    # "Heat (1995)" is how a film is written, but "Blade Runner 2049" is first of all a title.
    attempts = ([dated], undated) if text.endswith(")") else (undated, [dated])
    for movies in attempts:
        if found := list(filter(records.find, movies)):
            return _best_known_first(records, found) if len(found) > 1 else found
    return []


def _best_known_first(records: Records, films: list[film]) -> list[film]:
    with fork_lock:
        from .._derived.popularity import POPULARITY

    points = POPULARITY.get(records).lasting_points
    return sorted(films, key=lambda movie: -points(records.locate(movie).offset, movie.year))


def refuse_if_long(text: str) -> None:
    if len(text) > MAX_NAME_LENGTH:
        raise InputError(f"a name of {len(text):,} characters; the limit is {MAX_NAME_LENGTH}")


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


def _plausible_candidates(ranking: "Ranking") -> list["Candidate"]:
    """Return the candidates that the text could mean, best first.

    If any are spelled right, only those count. Otherwise there are none if the best match is ruled
    out, or if the text is more likely the right name of a record that the database lacks.
    """
    allowed = [candidate for candidate in ranking.best() if not candidate.ruled_out]
    if right := [candidate for candidate in allowed if candidate.spelled_right]:
        return right
    if not allowed or allowed[0] != ranking.best()[0]:
        return []
    return allowed if allowed[0].cost < ranking.cost_of_absence else []


def _is_ambiguous(plausible: list["Candidate"]) -> bool:
    """Return whether the best candidate fails to stand out from the others.

    Records with the same folded text do not count against each other. Of namesakes and of remakes
    the best known is taken, unless two namesakes tie.
    """
    best, *others = plausible
    is_actor = not best.year
    if is_actor and others and others[0].cost == best.cost:
        return True
    rivals = (other for other in others if other.folded != best.folded)
    return sum(exp(best.cost - rival.cost) for rival in rivals) > _MAX_RIVAL_ODDS


def _rivals(ranking: "Ranking", best: "Candidate") -> list["Candidate"]:
    """Return the other candidates that are nearly as likely, or have the same folded text."""
    return [
        other
        for other in ranking.best()
        if other != best
        and (other.cost <= best.cost + _RIVAL_MARGIN or other.folded == best.folded)
    ][:_MAX_RIVALS]


def _suggestions_by_word(db: imdb, kind: int, text: str) -> list[str]:
    """Suggest the records that share a rare word with the text, its last word first."""
    found = new_ranking(records_of(db), kind, progress=False).sharing_a_rare_word(text)
    return _as_suggestions(kind, found)


def _not_found_error(db: imdb, message: str, suggestions: list[str]) -> NotFoundError:
    suggestions = list(dict.fromkeys(suggestions))[:_MAX_SUGGESTIONS]
    if not is_starter(records_of(db).folder):
        return NotFoundError(message, suggestions)
    error = NotFoundError(f"{message} in the small starter database", suggestions)
    # A traceback and the command line show a note. The page leaves it out.
    error.add_note(LARGER_DATABASE)
    return error
