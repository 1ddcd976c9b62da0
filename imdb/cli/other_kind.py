"""This says what to type instead, when a film is given where an actor belongs, or the reverse."""

import shlex
from collections.abc import Collection
from contextlib import suppress

from .._errors import InputError, NotFoundError
from .._queries.name_resolver import NameResolver
from .._values import film
from ..names._choose import choose_actor, choose_film
from ..names._fold import fold, split_typed_year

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
        try:
            return super().actor(argument, text, among)
        except NotFoundError as error:
            with suppress(InputError, NotFoundError):
                movie = choose_film(self._db, text, exact=self._exact, progress=True).best
                error = _redirected(error, text, movie, _TWIN_OPTIONS.get(argument, "imdb cast"))
            raise error from None

    def movie(self, argument: str, text: str, among: Collection[film] = ()) -> film:
        try:
            return super().movie(argument, text, among)
        except NotFoundError as error:
            with suppress(InputError, NotFoundError):
                name = choose_actor(self._db, text, exact=self._exact, progress=True).best
                error = _redirected(error, text, name, _TWIN_OPTIONS.get(argument, "imdb credits"))
            raise error from None


def is_spelled_out(text: str, item: str | film | None) -> bool:
    """Return whether the text is this name or title in full, whatever its case and accents."""
    if isinstance(item, film):
        *typed, stored = fold([text, split_typed_year(text)[0], item.title], titles=True)
        return stored in typed
    return item is not None and len({*fold([text, item], titles=False)}) == 1


def _redirected(error: NotFoundError, text: str, item: str | film, how: str) -> NotFoundError:
    kind, wanted = ("a film", "an actor") if isinstance(item, film) else ("an actor", "a film")
    advice = f"{how} {shlex.quote(str(item))}"
    if is_spelled_out(text, item):
        return NotFoundError(f"{item} is {kind}, not {wanted}. Try: {advice}")
    redirected = NotFoundError(str(error), error.suggestions)
    redirected.add_note(f"If you mean {kind}, try: {advice}")
    return redirected
