"""Resolves the names in one question, and records each guess so that the answer can report it."""

from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from typing import TypeVar

from .._arguments import Years
from .._errors import InputError, NotFoundError
from .._store.database import imdb, records_of
from .._store.records import ACTORS, FILMS
from .._values import film
from ..names.internal import Choice, choose_actor, choose_film, matches_among
from .answers import Taken, WithGuesses
from .filter import Filter

A = TypeVar("A", bound=WithGuesses)
T = TypeVar("T", str, film)
# This is called with the typed text, what it was taken as, and what else it could have meant.
OnGuess = Callable[[str, str | film, list[str] | list[film]], None]


class NameResolver:
    """Turns typed names and titles into stored ones, and collects its guesses in `taken`.

    `on_guess` is called for each guess as it is made. In a game, `among` has the actors or the
    films that the player can move to, which are tried before the whole database.
    """

    def __init__(self, db: imdb, *, exact: bool, on_guess: OnGuess | None = None) -> None:
        self._db, self._exact, self._on_guess = db, exact, on_guess
        self.taken: list[Taken] = []

    def actor(self, argument: str, text: str, among: Collection[str] = ()) -> str:
        if text in among:
            return text
        matches = [name for name, _ in self._matches_among(ACTORS, text, among)]
        name, rivals = _single_match(matches, text) or choose_actor(
            self._db, text, exact=self._exact, progress=bool(self._on_guess)
        )
        if name != text:
            self._record_guess(argument, text, name, rivals)
        return name

    def movie(self, argument: str, text: str, among: Collection[film] = ()) -> film:
        matches = (
            [movie for movie in among if text == str(movie)]
            or [movie for movie in among if text == movie.title]
            or self._matches_among(FILMS, text, among)
        )
        movie, rivals = (
            self._usual_choice(matches, text)
            or _single_match(matches, text)
            or choose_film(self._db, text, exact=self._exact, progress=bool(self._on_guess))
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

    def _matches_among(self, kind: int, text: str, among: Collection[T]) -> list[film]:
        if self._exact or not among:
            return []
        offsets = [records_of(self._db).locate(each).offset for each in among]
        return matches_among(self._db, kind, text, offsets, bool(self._on_guess))

    def _usual_choice(self, matches: list[film], text: str) -> Choice[film] | None:
        """Of several films that fit, take the one that the text means in the whole database."""
        with suppress(NotFoundError):
            if len(matches) > 1 and (best := choose_film(self._db, text).best) in matches:
                return Choice(best, [movie for movie in matches if movie != best])
        return None

    def _record_guess(
        self, argument: str, text: str, best: str | film, rivals: list[str] | list[film]
    ) -> None:
        self.taken.append(
            Taken(argument=argument, typed=text, name=str(best), rivals=list(map(str, rivals)))
        )
        if self._on_guess:
            self._on_guess(text, best, rivals)


def _single_match(matches: list[T], text: str) -> Choice[T] | None:
    """Return the only match, or None if there is none. Several raise a NotFoundError."""
    if len(matches) > 1:
        raise NotFoundError(f'"{text}" fits more than one here', list(map(str, matches)))
    return Choice(matches[0], []) if matches else None
