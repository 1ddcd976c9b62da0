"""`imdb-test`, which lists an actor's films and co-stars in any edition's words."""

from collections.abc import Sequence

from ..._store.database import imdb
from .console import Console
from .editions import ListingSpec

# A long list is shortened to this many entries from its start, and as many from its end.
ENTRIES_PER_END = 10
SKIPPING = "\n\n\n\n\n    .... skipping one or more {}... \n\n"
SHARED = "{costar} (in {count} different films)"


def films_and_costars(db: imdb, name: str) -> tuple[list[str], list[str]]:
    """Return the entries of the actor's two lists. Both are empty for an unknown name."""
    if name not in db:
        return [], []
    costars = [
        SHARED.format(costar=costar, count=len(shared)) if len(shared) > 1 else costar
        for costar, shared in db.costars(name).items()
    ]
    return list(map(str, db.credits(name))), costars


def list_actors(console: Console, listing: ListingSpec, names: Sequence[bytes] | None) -> None:
    """Print the lists for the given names. If there are none, prompt until the user quits."""
    if names is None:
        while name := console.ask_name(listing.prompt):
            _print_lists(console, listing, name)
    else:
        for name in map(console.take_name, names):
            _print_lists(console, listing, name)


def _print_lists(console: Console, listing: ListingSpec, name: str) -> None:
    lists = films_and_costars(console.db, name)
    if not any(lists):
        console.say(listing.unknown.format(name=console.show(name)))
        console.suggest(name)
        return
    headings = listing.films, listing.costars
    for heading, entries, noun in zip(headings, lists, listing.skipped, strict=True):
        lines = [f"{number:5}.) {console.show(entry)}\n" for number, entry in enumerate(entries, 1)]
        if len(lines) > 2 * ENTRIES_PER_END:
            lines[ENTRIES_PER_END:-ENTRIES_PER_END] = [SKIPPING.format(noun)]
        console.say(heading.format(name=console.show(name), count=len(entries)) + "".join(lines))
        if listing.pause:
            console.pause(listing.pause)
    console.say(listing.ending)
