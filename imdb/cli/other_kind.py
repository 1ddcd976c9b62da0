"""Says what to type instead, when a film is given where an actor belongs, or the reverse."""

import shlex
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, suppress
from string import capwords

from .._errors import InputError, NotFoundError
from .._queries.name_resolver import NameResolver
from .._store.database import imdb
from .._values import film
from ..names.internal import (
    Choice,
    choose_actor,
    choose_film,
    exact_films,
    fold,
    plain_words,
    split_typed_year,
)

# These arguments have a twin for the other kind. Anywhere else, the advice is to look the thing up.
_TWIN_OPTIONS = {
    "avoid": "--avoid-film",
    "avoid_film": "--avoid",
    "via": "--via-film",
    "via_film": "--via",
    "record": "imdb inspect --film",
    "film": "imdb inspect",
}


class RedirectingResolver(NameResolver):
    def actor(self, argument: str, text: str, among: Collection[str] = ()) -> str:
        with self._redirecting(text, choose_film, _TWIN_OPTIONS.get(argument, "imdb cast")):
            if text not in self._db and film_titled(self._db, text):
                _require_whole_words(text, choose_actor(self._db, text, progress=True).best)
            return super().actor(argument, text, among)

    def movie(self, argument: str, text: str, among: Collection[film] = ()) -> film:
        with self._redirecting(text, choose_actor, _TWIN_OPTIONS.get(argument, "imdb credits")):
            if text in self._db or capwords(text) in self._db:
                _require_whole_words(text, choose_film(self._db, text, progress=True).best.title)
            return super().movie(argument, text, among)

    @contextmanager
    def _redirecting(
        self, text: str, choose_other: Callable[..., Choice[str] | Choice[film]], how: str
    ) -> Iterator[None]:
        try:
            yield
        except NotFoundError as error:
            with suppress(InputError, NotFoundError):
                other = choose_other(self._db, text, exact=self._exact, progress=True).best
                error = _redirected(error, text, other, how)
            raise error from None


def film_titled(db: imdb, text: str) -> film | None:
    """Return a film with just this title, as typed or with capitals. This needs no index."""
    return next(iter(exact_films(db, text) or exact_films(db, capwords(text))), None)


def _require_whole_words(text: str, guess: str) -> None:
    """The title Batman is no typo for Bateman, though the title Ali may mean Mahershala Ali."""
    if not _has_whole_words(text, guess):
        raise NotFoundError(f'"{text}" is not quite {guess}')


def _has_whole_words(text: str, name: str) -> bool:
    return set(plain_words(text).split()) <= set(plain_words(name).split())


def is_spelled_out(text: str, item: str | film | None) -> bool:
    """Return whether the text is this name or title in full, whatever its case and accents."""
    if isinstance(item, film):
        *typed, stored = fold([text, split_typed_year(text)[0], item.title], titles=True)
        return stored in typed
    return item is not None and len(set(fold([text, item], titles=False))) == 1


def _redirected(error: NotFoundError, text: str, item: str | film, how: str) -> NotFoundError:
    kind, wanted = ("a film", "an actor") if isinstance(item, film) else ("an actor", "a film")
    advice = f"{how} {shlex.quote(str(item))}"
    # Chaplin is a film, but it may still mean Charlie or Geraldine, so those suggestions stay.
    could_be_meant = any(_has_whole_words(text, each) for each in error.suggestions)
    if is_spelled_out(text, item) and not could_be_meant:
        return NotFoundError(f"{item} is {kind}, not {wanted}. Try: {advice}")
    redirected = NotFoundError(str(error), error.suggestions)
    redirected.add_note(f"If you mean {kind}, try: {advice}")
    return redirected
