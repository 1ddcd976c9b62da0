"""Arguments that name an actor or a film: declaring, completing and resolving them.

Whenever a name differs from the stored one in more than case, or a film is not written as "Heat
(1995)", stderr says what it was taken as.
"""

import argparse
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from .._errors import DatabaseError, InputError
from .._store.database import imdb, records_of
from .._terminal.messages import eprint, plural
from .._values import film
from .options import ArgumentContainer

if TYPE_CHECKING:
    from .._queries.name_resolver import NameResolver

# A shell must not wait while a large index is built, so above this size it needs a cached one.
_MAX_ACTORS_TO_INDEX = 50_000


def add_actor_argument(parser: ArgumentContainer, *names: str, **settings: Any) -> None:
    """Add an argument that names an actor, which a shell can then complete."""
    parser.add_argument(*names, **settings).completer = _complete_actor_name  # type: ignore[attr-defined]


def add_two_names(parser: argparse.ArgumentParser, about: str) -> None:
    add_actor_argument(parser, "source", nargs="?", metavar="A", help=about)
    add_actor_argument(parser, "target", nargs="?", metavar="B", help="(default: Kevin Bacon)")
    add_more_words(parser)


def add_more_words(parser: argparse.ArgumentParser) -> None:
    """Take the further words that a name has if it was typed without quotes."""
    add_actor_argument(parser, "more_words", nargs="*", default=[], help=argparse.SUPPRESS)


def typed_words(options: argparse.Namespace, *names: str) -> list[str]:
    """Return the words of these arguments, and any that followed them."""
    first = (getattr(options, name) for name in names)
    return [word for word in (*first, *options.more_words) if word is not None]


def add_exact(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--exact", action="store_true", help="take names only as they are stored")


def _complete_actor_name(prefix: str, parsed_args: argparse.Namespace, **_: object) -> list[str]:
    from .._store.records import ACTORS
    from ..names import complete
    from ..names.internal import has_index

    try:
        db = imdb(parsed_args.data)
        records = records_of(db)
        if records.count(ACTORS) > _MAX_ACTORS_TO_INDEX and not has_index(records, ACTORS):
            return []
        return [match.name for match in complete(db, prefix, 50) if match.name.isprintable()]
    except (DatabaseError, InputError):
        return []


def career_summary(db: imdb, name: str) -> str:
    """Describe a career in a line, such as "12 films, 1978-2011: Diner; Footloose; Tremors"."""
    from .._queries.answers import actor_json

    facts = actor_json(db, name)
    if not facts["credits"]:
        return "no films"
    years = "-".join(map(str, dict.fromkeys((facts["first_year"], facts["last_year"]))))
    titles = "; ".join(movie["title"] for movie in facts["known_for"])
    return f"{plural(facts['credits'], 'film')}, {years}: {titles}"


def make_resolver(
    db: imdb, options: argparse.Namespace, *, careers: bool = True, helps: bool = True
) -> "NameResolver":
    """Return a resolver that reports each of its guesses on stderr.

    Without `careers`, a guess is reported by names alone, so that it spoils no puzzle. If it
    `helps`, it asks which of several films is meant, and advises on a film given for an actor.
    """
    from .._queries.name_resolver import NameResolver
    from .misses import help_with_miss

    def report_guess(text: str, best: str | film, rivals: Sequence[str | film]) -> None:
        title = best.title if isinstance(best, film) else best
        if careers:
            eprint(*guess_lines(db, text, best, rivals))
        elif rivals or text.casefold() != title.casefold():
            eprint(f'Taking "{text}" as {best}', *(f"  not {rival}" for rival in rivals))

    on_miss = partial(help_with_miss, db) if helps else None
    return NameResolver(db, exact=options.exact, on_guess=report_guess, on_miss=on_miss)


def decode_input(typed: bytes) -> str:
    """Decode typed bytes as UTF-8 or, if they are not valid UTF-8, as Latin-1."""
    try:
        return typed.decode()
    except UnicodeDecodeError:
        return typed.decode("latin-1")


def guess_lines(db: imdb, text: str, best: str | film, rivals: Sequence[str | film]) -> list[str]:
    """Return lines that say what some text was taken as, and what else it could have meant."""
    if not rivals and isinstance(best, str) and text.casefold() == best.casefold():
        return []

    def described(item: str | film) -> str:
        if isinstance(item, str):
            return f"{item} ({career_summary(db, item)})"
        return f"{item}, with {'; '.join(db.cast(item)[:3])}"

    shown = described(best) if rivals and isinstance(best, str) else best
    return [f'Taking "{text}" as {shown}', *(f"  not {described(rival)}" for rival in rivals)]
