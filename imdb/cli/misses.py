"""Helps when an argument means no one thing: asks which film is meant, or says what to type."""

import shlex
import sys

from .._errors import NotFoundError
from .._store.database import imdb
from .._terminal.messages import eprint
from .._values import film
from ..names.internal import OtherKindError, SeveralFilmsError, exact_films

# These arguments have a twin for the other kind. Anywhere else, the advice is to look the thing up.
_TWIN_OPTIONS = {
    "avoid": "--avoid-film",
    "avoid_film": "--avoid",
    "via": "--via-film",
    "via_film": "--via",
    "record": "imdb inspect --film",
    "film": "imdb inspect",
    "title": "imdb credits",
}
_ACTORS_SHOWN = 3


def help_with_miss(db: imdb, argument: str, error: NotFoundError) -> str | None:
    """Return the film that the user chooses, if there is a choice and a terminal to ask on."""
    if isinstance(error, SeveralFilmsError) and sys.stdin.isatty() and sys.stderr.isatty():
        return _ask_which(db, error)
    if isinstance(error, OtherKindError):
        how = _TWIN_OPTIONS.get(argument, "imdb cast")
        tries = " or ".join(f"{how} {shlex.quote(str(each))}" for each in error.others)
        kind = "a film" if isinstance(error.others[0], film) else "an actor"
        error.add_note(f"For {kind}, try: {tries}")
    return None


def _ask_which(db: imdb, error: SeveralFilmsError) -> str | None:
    offered = {str(number): text for number, text in enumerate(error.suggestions, 1)}
    eprint(f"{error}:")
    for number, text in offered.items():
        cast = db.cast(exact_films(db, text)[0])
        eprint(f"  {number}. {text}, with {'; '.join(cast[:_ACTORS_SHOWN])}")
    while True:
        print(
            "Type its number or year, or just Enter to stop: ", end="", file=sys.stderr, flush=True
        )
        typed = sys.stdin.buffer.readline().decode(errors="replace").strip()
        if not typed:
            raise NotFoundError("no film was chosen")
        if typed in offered:
            return offered[typed]
        of_that_year = [text for text in offered.values() if text.endswith(f"({typed})")]
        if len(of_that_year) == 1:
            return of_that_year[0]
