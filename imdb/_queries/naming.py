"""Resolving one question's names, and keeping what was assumed so that its answer can say so."""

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
from .answers import Answer, Taken
from .filter import Filter

A = TypeVar("A", bound=Answer)
T = TypeVar("T", str, film)
Tell = Callable[[str, str | film, list[str] | list[film]], None]

_AS_LIKELY = 6.0  # in cost, which is less than one typo
# Words that say nothing of which is meant, and so must not fish out a player's options.
_FILLER = {"a", "an", "and", "at", "de", "for", "from", "in", "is", "it", "la", "of", "on", "the"}
_FILLER |= {"i", "me", "my", "part", "to", "with", "you"}


class Naming:
    """`tell` hears of each guess as it is made: the text, what it was taken as, and the rivals.

    Where text could mean several, `among` says which of them the player is likely to mean.
    """

    def __init__(self, db: imdb, *, exact: bool, tell: Tell | None = None) -> None:
        self._db, self._exact, self._tell = db, exact, tell
        self.taken: list[Taken] = []

    def actor(self, argument: str, text: str, among: Collection[str] = ()) -> str:
        fitting = []
        if among and text not in among and not self._exact:
            fitting = self._of_cast(text, among)
        name, rivals = _only(fitting, text) or choose_actor(
            self._db, text, exact=self._exact, progress=bool(self._tell)
        )
        if name != text:
            self._note(argument, text, name, rivals)
        return name

    def movie(self, argument: str, text: str, among: Collection[film] = ()) -> film:
        refuse_if_long(text)
        fitting = []
        if among and not self._exact:
            fitting = self._of_career(text, among)
        movie, rivals = _only(fitting, text) or choose_film(
            self._db, text, exact=self._exact, progress=bool(self._tell)
        )
        if rivals or text not in (str(movie), movie.title):
            self._note(argument, text, movie, rivals)
        return movie

    def filter(
        self,
        years: Years | None,
        avoid: Sequence[str],
        avoid_film: Sequence[str],
        via: Sequence[str],
        via_film: Sequence[str],
    ) -> Filter:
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
        if self.taken:
            answer["taken"] = self.taken
        return answer

    def _of_cast(self, text: str, cast: Collection[str]) -> list[str]:
        """A lone word means whoever has it in this cast, however many others have it."""
        refuse_if_long(text)
        word, *names = _words([text, *cast], titles=False)
        lone = len(word) == 1 and len(word[0]) > 1 and not _FILLER.issuperset(word)
        having = [
            name for name, words in zip(cast, names, strict=True) if lone and word[0] in words
        ]
        return having or [name for name, _ in self._readings(ACTORS, text) if name in cast]

    def _of_career(self, text: str, films: Collection[film]) -> list[film]:
        """The whole title; else each that starts so, as a series does; else what it is near."""
        exact = exact_films(self._db, text)
        typed, *titles = _words([text, *(movie.title for movie in films)], titles=True)
        key, whole, begun = "".join(typed), [], []
        for movie, words in zip(films, titles, strict=True):
            if key == "".join(words):
                whole.append(movie)
            elif not _FILLER.issuperset(typed) and key in accumulate(words):
                begun.append(movie)
        return (
            [movie for movie in exact if movie in films]
            or (whole if key else [])
            or begun
            or [movie for movie in exact or self._readings(FILMS, text) if movie in films]
        )

    def _readings(self, kind: int, text: str) -> list[film]:
        """All that the text could well mean, with no year for an actor. What is spelt right
        means only that, so "Alien" is never taken for Aliens."""
        refuse_if_long(text)
        ranking = rank_candidates(self._db, kind, text, bool(self._tell))
        allowed = [scored for scored in ranking.best() if not scored.ruled_out]
        words = {*_words([text], titles=kind == FILMS)[0]}
        if not allowed or words <= _FILLER:
            return []
        most = min(ranking.cost_of_absence, allowed[0].cost + _AS_LIKELY)
        right = [scored for scored in allowed if scored.spelled_right]
        near = (each for each in allowed if each.cost < most or words <= {*each.folded.split()})
        return [*map(film_of, right or near)]

    def _note(
        self, argument: str, text: str, best: str | film, rivals: list[str] | list[film]
    ) -> None:
        self.taken.append(
            Taken(argument=argument, typed=text, name=str(best), rivals=[*map(str, rivals)])
        )
        if self._tell:
            self._tell(text, best, rivals)


def _words(texts: list[str], *, titles: bool) -> list[list[str]]:
    return [*map(str.split, fold([text.replace("\0", " ") for text in texts], titles=titles))]


def _only(fitting: list[T], text: str) -> Choice[T] | None:
    if len(fitting) > 1:
        raise NotFoundError(f'"{text}" fits more than one here', [*map(str, fitting)])
    return Choice(fitting[0], []) if fitting else None
