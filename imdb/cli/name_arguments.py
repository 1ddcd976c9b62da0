"""Forgiving names at the command line: choosing, and saying on stderr what was chosen."""

import argparse
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from .._errors import DatabaseError, InputError
from .._io.messages import hint, plural
from .._store.database import imdb, records_of
from .._values import film
from .options import Options

if TYPE_CHECKING:
    from .._queries.name_resolver import NameResolver


def add_actor(parser: Options, *names: str, **settings: Any) -> None:
    """Add an argument that names an actor, which a shell can then complete."""
    parser.add_argument(*names, **settings).completer = _complete  # type: ignore[attr-defined]


def add_exact(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--exact", action="store_true", help="take names only as they are stored")


def _complete(prefix: str, parsed_args: argparse.Namespace, **_: object) -> list[str]:
    from .._store.records import ACTORS
    from ..names import complete
    from ..names._index import INDEXES

    try:
        db = imdb(parsed_args.data)
        records = records_of(db)
        if records.count(ACTORS) > 50_000 and not INDEXES[ACTORS].ready(records):
            return []  # a shell must not wait for a large index
        return [match.name for match in complete(db, prefix, 50) if match.name.isprintable()]
    except (DatabaseError, InputError):
        return []


def career(db: imdb, name: str) -> str:
    """Such as "12 films, 1978-2011: Diner, Footloose, Tremors"."""
    from .._queries.answers import actor_json

    facts = actor_json(db, name)
    if not facts["credits"]:
        return "no films"
    years = "-".join(map(str, dict.fromkeys((facts["first_year"], facts["last_year"]))))
    titles = "; ".join(movie["title"] for movie in facts["known_for"])
    return f"{plural(facts['credits'], 'film')}, {years}: {titles}"


def make_resolver(db: imdb, options: argparse.Namespace, *, careers: bool = True) -> "NameResolver":
    """Without `careers`, a guess is told by names alone, which spoils no puzzle."""
    from .._queries.name_resolver import NameResolver

    def report_guess(text: str, best: str | film, rivals: Sequence[str | film]) -> None:
        if careers:
            hint(*taking(db, text, best, rivals))
        elif (
            rivals or text.casefold() != (best.title if isinstance(best, film) else best).casefold()
        ):
            hint(f'Taking "{text}" as {best}', *(f"  not {rival}" for rival in rivals))

    return NameResolver(db, exact=options.exact, on_guess=report_guess)


def the_other_end(db: imdb, given: str | None) -> str:
    from .._queries.answers import default_target

    if (name := default_target(db) if given is None else given) is None:
        raise InputError("name two actors, since this database has no Kevin Bacon")
    return name


def decoded(typed: bytes) -> str:
    try:
        return typed.decode()
    except UnicodeDecodeError:
        return typed.decode("latin-1")


def taking(db: imdb, text: str, best: str | film, rivals: Sequence[str | film]) -> list[str]:
    """Lines that say what some text was taken as, and what else it could have been."""

    def described(item: str | film) -> str:
        if isinstance(item, str):
            return f"{item} ({career(db, item)})"
        return f"{item}, with {'; '.join(db.cast(item)[:3])}"

    shown = described(best) if rivals and isinstance(best, str) else best
    return [f'Taking "{text}" as {shown}', *(f"  not {described(rival)}" for rival in rivals)]
