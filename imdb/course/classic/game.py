"""Plays the `six-degrees` game, with the messages and rules of any edition."""

from collections.abc import Callable, Sequence

from ... import bfs
from ..._queries.search import shortest_path
from ..._store.database import imdb
from ..._values import path
from .console import Console
from .editions import GameSpec

PathFinder = Callable[[str, str], path | None]

ENGINES = {"fast": shortest_path, "textbook": bfs.shortest_path}
DEFAULT_ENGINE = "fast"


def make_path_finder(db: imdb, game: GameSpec, engine: str = DEFAULT_ENGINE) -> PathFinder:
    """Return a function that finds the same path between two actors as this edition does."""

    def search(source: str, target: str) -> path | None:
        if game.from_fewer_credits and len(db.credits(source)) > len(db.credits(target)):
            found = ENGINES[engine](db, target, source, game.max_links)
            return found and found.reversed()
        return ENGINES[engine](db, source, target, game.max_links)

    return search


def play(
    console: Console, game: GameSpec, search: PathFinder, names: Sequence[bytes] | None
) -> None:
    """Print the path for the two names. With no names, prompt for pairs until the user quits."""
    if names is not None:
        _print_answer(console, game, search, *map(console.take_name, names))
        return
    first, second = game.prompts
    while (source := _ask_for_actor(console, game, first)) and (
        target := _ask_for_actor(console, game, second)
    ):
        _print_answer(console, game, search, source, target)
    console.say(game.farewell)


def _ask_for_actor(console: Console, game: GameSpec, prompt: str) -> str:
    """Prompt until the user names an actor in the database. Return "" if the user quits."""
    while (name := console.ask_name(prompt)) and name not in console.db:
        console.say(game.unknown.format(name=console.show(name)))
        console.suggest(name)
    return name


def _print_answer(
    console: Console, game: GameSpec, search: PathFinder, source: str, target: str
) -> None:
    if source == target:
        console.say(game.same)
        return
    unknown = [name for name in (source, target) if name not in console.db]
    found = None if unknown else search(source, target)
    show = console.show
    links = "".join(
        game.link.format(actor=show(actor), title=show(title), year=year, costar=show(costar))
        for actor, (title, year), costar in found or ()
    )
    console.say(game.answer.format(links or game.no_path))
    for name in unknown:
        console.suggest(name)
