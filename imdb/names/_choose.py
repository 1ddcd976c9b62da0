"""Chooses the one actor or film that typed text means, or raises. Every front end uses this.

A stored name, or a title with its year, is answered before any index or library is loaded. Any
other text is accepted only on evidence. The best candidate must be likelier than a real name that
the database lacks, and clearly likelier than all the other candidates together.
"""

from collections.abc import Sequence
from math import exp
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar

from .._errors import NotFoundError
from .._store.database import imdb, records_of
from .._store.default import LARGER_DATABASE, is_starter
from .._store.records import ACTORS, FILMS
from .._values import film
from ._fold import has_whole_words, split_numeral
from ._lookup import (
    MAX_SUGGESTIONS,
    as_suggestions,
    exact_films,
    film_of,
    new_ranking,
    rank_candidates,
    refuse_if_long,
)

if TYPE_CHECKING:
    from ._candidates import Candidate
    from ._rank import Ranking

T = TypeVar("T")

_MAX_RIVALS = 4
# A candidate is a rival if it costs at most this much more than the best, which is about one typo.
_RIVAL_MARGIN = 7.0
# The text is ambiguous if the other candidates' likelihood, divided by the best one's, is higher.
MAX_RIVAL_ODDS = 0.3
_NOUNS = {ACTORS: "actor", FILMS: "film"}
_A_NOUN = {ACTORS: "an actor", FILMS: "a film"}
_OTHER_KIND = {ACTORS: FILMS, FILMS: ACTORS}


class Choice(NamedTuple, Generic[T]):
    """The actor or film that was chosen, and the others that the user may have meant."""

    best: T
    rivals: list[T]


class SeveralFilmsError(NotFoundError):
    """The text fits each of the films in `suggestions`, and only the user can say which."""


class OtherKindError(NotFoundError):
    """No actor was found, but the text fits the films in `others`; or the reverse."""

    others: Sequence[str | film] = ()


def choose_actor(
    db: imdb, text: str, *, exact: bool = False, progress: bool = False
) -> Choice[str]:
    if text in db:
        return Choice(text, [])
    refuse_if_long(text)
    if exact:
        raise _missing(db, ACTORS, text, [])
    ranking = rank_candidates(records_of(db), ACTORS, text, progress)
    best = _stands_out(db, ACTORS, text, ranking, progress)
    return Choice(best.text, [candidate.text for candidate in _rivals(ranking, best)])


def choose_film(
    db: imdb, text: str, *, exact: bool = False, progress: bool = False
) -> Choice[film]:
    refuse_if_long(text)
    films, rivals = exact_films(db, text), []
    has_year = bool(films) and films[0].title != text
    if not (exact or has_year):
        ranking = rank_candidates(records_of(db), FILMS, text, progress)
        if not films:
            best = _stands_out(db, FILMS, text, ranking, progress)
            films, rivals = [film_of(best)], list(map(film_of, _rivals(ranking, best)))
        from ._fame import with_confusable_films

        films = with_confusable_films(db, text, films, ranking.best())
    if not films:
        raise _missing(db, FILMS, text, [])
    if len(films) > 1:
        raise SeveralFilmsError(f'"{text}" could be more than one film', list(map(str, films)))
    return Choice(films[0], rivals)


def _stands_out(db: imdb, kind: int, text: str, ranking: "Ranking", progress: bool) -> "Candidate":
    """Return the candidate that the text means, or raise."""
    plausible = plausible_candidates(ranking)
    if not (plausible and _is_in_full(text, plausible[0])):
        _refuse_other_kind(db, kind, text, ranking, progress)
    if plausible and not _is_ambiguous(plausible):
        return plausible[0]
    suggestions = as_suggestions(kind, ranking.best())
    if not plausible:
        error = _missing(db, kind, text, suggestions + _suggestions_by_word(db, kind, text))
        others = plausible_candidates(rank_candidates(records_of(db), _OTHER_KIND[kind], text))
        raise _other_kind(str(error), error.suggestions, others[:1]) if others else error
    several = SeveralFilmsError if kind == FILMS else NotFoundError
    raise several(f'"{text}" could be more than one {_NOUNS[kind]}', suggestions[:MAX_SUGGESTIONS])


def _is_in_full(text: str, candidate: "Candidate") -> bool:
    """The text "Her" has the letters of H.E.R., and "Hamlet" is not all of Hamlet (II)."""
    is_spaced_alike = candidate.year or " " in text or text.casefold() == candidate.text.casefold()
    return (
        candidate.spelled_right and bool(is_spaced_alike) and not split_numeral(candidate.text)[1]
    )


def _refuse_other_kind(db: imdb, kind: int, text: str, ranking: "Ranking", progress: bool) -> None:
    """Raise if an actor is wanted and the text is a whole title, or the reverse.

    Batman is no typo for Bateman, and Juno need not be Juno Temple. But Cage is Nicolas, and
    "John Malkovich" will do for Being John Malkovich.
    """
    other_kind = _OTHER_KIND[kind]
    others = new_ranking(records_of(db), other_kind, progress).spelled_in_full(text)
    if not others:
        return
    meant = [each for each in ranking.best() if has_whole_words(text, each.text)]
    if not meant:
        named = as_suggestions(other_kind, others)[0] if len(others) == 1 else f'"{text}"'
        raise _other_kind(f"{named} is {_A_NOUN[other_kind]}, not {_A_NOUN[kind]}", [], others)
    plausible = plausible_candidates(ranking)
    if plausible[:1] == meant[:1] and not _is_ambiguous(plausible):
        from ._fame import outshines_films

        if kind == FILMS or outshines_films(db, text, meant[0], others):
            return
    suggestions = as_suggestions(kind, meant[:MAX_SUGGESTIONS])
    raise _other_kind(f'"{text}" could be an actor or a film', suggestions, others)


def _other_kind(message: str, suggestions: list[str], others: list["Candidate"]) -> OtherKindError:
    error = OtherKindError(message, suggestions)
    error.others = sorted(film_of(each) if each.year else each.text for each in others)
    return error


def plausible_candidates(ranking: "Ranking") -> list["Candidate"]:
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

    Records with the same folded text do not count against each other. Of namesakes the best known
    is taken, unless two tie, and `choose_film` sees to remakes.
    """
    best, *others = plausible
    is_actor = not best.year
    if is_actor and others and others[0].cost == best.cost:
        return True
    rivals = (other for other in others if other.folded != best.folded)
    return sum(exp(best.cost - rival.cost) for rival in rivals) > MAX_RIVAL_ODDS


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
    return as_suggestions(kind, found)


def _missing(db: imdb, kind: int, text: str, suggestions: list[str]) -> NotFoundError:
    message = f'no {_NOUNS[kind]} named "{text}"'
    suggestions = list(dict.fromkeys(suggestions))[:MAX_SUGGESTIONS]
    if not is_starter(records_of(db).folder):
        return NotFoundError(message, suggestions)
    error = NotFoundError(f"{message} in the small starter database", suggestions)
    # A traceback and the command line show a note. The page leaves it out.
    error.add_note(LARGER_DATABASE)
    return error
