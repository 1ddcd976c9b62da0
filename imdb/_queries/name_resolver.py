"""Resolves the names in one question, and records each guess so that the answer can report it."""

from collections.abc import Callable, Collection, Sequence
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
# This is called with the argument and its error. It may return another text to try.
OnMiss = Callable[[str, NotFoundError], str | None]


class NameResolver:
    """Turns typed names and titles into stored ones, and collects its guesses in `taken`.

    `on_guess` is called for each guess as it is made, and `on_miss` for each text that means no one
    thing. In a game, `among` has the actors or the films that the player can move to, which are
    tried before the whole database.
    """

    def __init__(
        self,
        db: imdb,
        *,
        exact: bool,
        on_guess: OnGuess | None = None,
        on_miss: OnMiss | None = None,
    ) -> None:
        self._db, self._exact, self._on_guess, self._on_miss = db, exact, on_guess, on_miss
        self.taken: list[Taken] = []

    def actor(self, argument: str, text: str, among: Collection[str] = ()) -> str:
        if text in among:
            return text
        matches = [name for name, _ in self._matches_among(ACTORS, text, among)]
        return self._choose(argument, text, matches, choose_actor)

    def movie(self, argument: str, text: str, among: Collection[film] = ()) -> film:
        named = [movie for movie in among if text == str(movie)]
        named = named or [movie for movie in among if text == movie.title]
        if len(named) == 1:
            return named[0]
        matches = named or self._matches_among(FILMS, text, among)
        return self._choose(argument, text, matches, choose_film)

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

    def _choose(
        self, argument: str, text: str, matches: list[T], choose: Callable[..., Choice[T]]
    ) -> T:
        """Take the only one of the matches or, if there is none, choose in the whole database."""
        if len(matches) > 1:
            raise NotFoundError(f'"{text}" fits more than one here', list(map(str, matches)))
        try:
            best, rivals = (
                Choice(matches[0], [])
                if matches
                else choose(self._db, text, exact=self._exact, progress=bool(self._on_guess))
            )
        except NotFoundError as error:
            if self._on_miss and (other_text := self._on_miss(argument, error)):
                return self._choose(argument, other_text, [], choose)
            raise
        if str(best) != text:
            self.taken.append(
                Taken(argument=argument, typed=text, name=str(best), rivals=list(map(str, rivals)))
            )
            if self._on_guess:
                self._on_guess(text, best, rivals)
        return best
