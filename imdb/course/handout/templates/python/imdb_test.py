"""The harness for getCredits and getCast: it lists an actor's films and co-stars."""

from __future__ import annotations

from collections import Counter

import edition
from console import ask, say, start
from film import film

from imdb import imdb


def print_list(entries: list[str], skipping: str) -> None:
    """A long list is shortened to its first and last few entries."""
    lines = [f"{number:5}.) {entry}\n" for number, entry in enumerate(entries, 1)]
    if len(lines) > 2 * edition.ENTRIES_PER_END:
        lines[edition.ENTRIES_PER_END : -edition.ENTRIES_PER_END] = [skipping]
    say("".join(lines))
    if not edition.TAKES_NAMES:
        ask(edition.PAUSE)


def describe(db: imdb, player: str) -> None:
    films: list[film] = []
    if not db.getCredits(player, films) or not films:
        say(edition.LISTING_UNKNOWN.format(name=player))
        return
    say(edition.FILMS_HEADING.format(name=player, count=len(films)))
    print_list([f"{title} ({year})" for title, year in films], edition.SKIPPING_FILMS)

    films_shared: Counter[str] = Counter()
    for movie in films:
        cast: list[str] = []
        db.getCast(movie, cast)
        films_shared.update(costar for costar in cast if costar != player)
    costars = [
        edition.SHARED.format(costar=costar, count=count) if count > 1 else costar
        for costar, count in sorted(films_shared.items())
    ]
    say(edition.COSTARS_HEADING.format(name=player, count=len(costars)))
    print_list(costars, edition.SKIPPING_COSTARS)
    say(edition.ENDING)


def main() -> None:
    db, names = start(1, edition.LISTING_USAGE, edition.LISTING_NO_DATABASE)
    if edition.TAKES_NAMES:
        describe(db, *names)
        return
    while name := ask(edition.LISTING_PROMPT):
        describe(db, name)


if __name__ == "__main__":
    main()
