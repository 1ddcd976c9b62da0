"""Resolves the names in one question, and records each guess so that the answer can report it."""

from collections.abc import Callable, Collection, Sequence
from itertools import accumulate
from typing import TypeVar

from .._arguments import Years
from .._errors import InputError, NotFoundError
from .._store.database import imdb
from .._store.records import ACTORS, FILMS
from .._values import film
from ..names._choose import (
    Choice,
    choose_actor,
    choose_film,
    exact_films,
    film_of,
    rank_candidates,
    refuse_if_long,
)
from ..names._fold import fold
from .answers import Taken, WithGuesses
from .filter import Filter

A = TypeVar("A", bound=WithGuesses)
T = TypeVar("T", str, film)
# This is called with the typed text, what it was taken as, and what else it could have meant.
OnGuess = Callable[[str, str | film, list[str] | list[film]], None]

# A match that costs less than the best plus this margin is plausible too. A typo costs more.
_PLAUSIBLE_COST_MARGIN = 6.0
# These words do not identify anything, so typing them must not reveal a player's possible moves.
_STOP_WORDS = {
    "a",
    "an",
    "and",
    "at",
    "de",
    "for",
    "from",
    "in",
    "is",
    "it",
    "la",
    "of",
    "on",
    "the",
}
_STOP_WORDS |= {"i", "me", "my", "part", "to", "with", "you"}


class NameResolver:
    """Turns typed names and titles into stored ones, and collects its guesses in `taken`.

    `on_guess` is called for each guess as it is made. In a game, `among` has the actors or the
    films that the player can move to, which are preferred when the text could mean several.
    """

    def __init__(self, db: imdb, *, exact: bool, on_guess: OnGuess | None = None) -> None:
        self._db, self._exact, self._on_guess = db, exact, on_guess
        self.taken: list[Taken] = []

    def actor(self, argument: str, text: str, among: Collection[str] = ()) -> str:
        matches = []
        if among and text not in among and not self._exact:
            matches = self._matches_in_cast(text, among)
        name, rivals = _single_match(matches, text) or choose_actor(
            self._db, text, exact=self._exact, progress=bool(self._on_guess)
        )
        if name != text:
            self._record_guess(argument, text, name, rivals)
        return name

    def movie(self, argument: str, text: str, among: Collection[film] = ()) -> film:
        refuse_if_long(text)
        matches = []
        if among and not self._exact:
            matches = self._matches_in_films(text, among)
        movie, rivals = _single_match(matches, text) or choose_film(
            self._db, text, exact=self._exact, progress=bool(self._on_guess)
        )
        if rivals or text not in (str(movie), movie.title):
            self._record_guess(argument, text, movie, rivals)
        return movie

    def filter(
        self,
        years: Years | None,
        avoid: Sequence[str],
        avoid_film: Sequence[str],
        via: Sequence[str],
        via_film: Sequence[str],
    ) -> Filter:
        """Return the filter that these options mean, with their names and titles resolved."""
        if len(via) + len(via_film) > 1:
            raise InputError("a path can go through one actor or film, and no more")
        through: list[str | film] = [self.actor("via", name) for name in via]
        through += [self.movie("via_film", title) for title in via_film]
        return Filter(
            years,
            tuple(self.actor("avoid", name) for name in avoid),
            tuple(self.movie("avoid_film", title) for title in avoid_film),
            next(iter(through), None),
        )

    def added_to(self, answer: A) -> A:
        """Add the guesses, if there were any, to a JSON answer, and return that answer."""
        if self.taken:
            answer["taken"] = self.taken
        return answer

    def _matches_in_cast(self, text: str, cast: Collection[str]) -> list[str]:
        """Return the members of a cast that the text may mean.

        A single word means whoever has it in this cast, however many other actors have it.
        """
        refuse_if_long(text)
        typed, *names = _folded_words([text, *cast], titles=False)
        if len(typed) == 1 and len(typed[0]) > 1 and typed[0] not in _STOP_WORDS:
            having = [name for name, words in zip(cast, names, strict=True) if typed[0] in words]
            if having:
                return having
        return [name for name, _ in self._plausible_matches(ACTORS, text) if name in cast]

    def _matches_in_films(self, text: str, films: Collection[film]) -> list[film]:
        """Return those of an actor's films that the text may mean.

        Whole titles come first. Failing those, it means the titles that start with the text, as
        those of a series do, and failing those, the titles that are spelt nearly like it.
        """
        exact = exact_films(self._db, text)
        typed, *titles = _folded_words([text, *(movie.title for movie in films)], titles=True)
        key, whole, prefixed = "".join(typed), [], []
        for movie, words in zip(films, titles, strict=True):
            if key == "".join(words):
                whole.append(movie)
            elif not _STOP_WORDS.issuperset(typed) and key in accumulate(words):
                # The text is the title's first few whole words.
                prefixed.append(movie)
        return (
            [movie for movie in exact if movie in films]
            or (whole if key else [])
            or prefixed
            or [movie for movie in exact or self._plausible_matches(FILMS, text) if movie in films]
        )

    def _plausible_matches(self, kind: int, text: str) -> list[film]:
        """Return every record that the text could well mean. An actor comes with no year.

        Text that is spelt right means only what it spells, so "Alien" is never taken for Aliens.
        """
        refuse_if_long(text)
        ranking = rank_candidates(self._db, kind, text, bool(self._on_guess))
        allowed = [scored for scored in ranking.best() if not scored.ruled_out]
        words = {*_folded_words([text], titles=kind == FILMS)[0]}
        if not allowed or words <= _STOP_WORDS:
            return []
        max_cost = min(ranking.cost_of_absence, allowed[0].cost + _PLAUSIBLE_COST_MARGIN)
        right = [scored for scored in allowed if scored.spelled_right]
        near = (each for each in allowed if each.cost < max_cost or words <= {*each.folded.split()})
        return [*map(film_of, right or near)]

    def _record_guess(
        self, argument: str, text: str, best: str | film, rivals: list[str] | list[film]
    ) -> None:
        self.taken.append(
            Taken(argument=argument, typed=text, name=str(best), rivals=[*map(str, rivals)])
        )
        if self._on_guess:
            self._on_guess(text, best, rivals)


def _folded_words(texts: list[str], *, titles: bool) -> list[list[str]]:
    return [*map(str.split, fold([text.replace("\0", " ") for text in texts], titles=titles))]


def _single_match(matches: list[T], text: str) -> Choice[T] | None:
    """Return the only match, or None if there is none. Several raise a NotFoundError."""
    if len(matches) > 1:
        raise NotFoundError(f'"{text}" fits more than one here', [*map(str, matches)])
    return Choice(matches[0], []) if matches else None
