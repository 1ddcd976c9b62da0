"""The game, in any edition's words."""

from collections.abc import Callable, Sequence

from .. import bfs
from .._queries.search import shortest_path
from .._store.database import imdb
from .._values import path
from .console import Console
from .editions import Game

Search = Callable[[str, str], path | None]

ENGINES = {"fast": shortest_path, "textbook": bfs.shortest_path}
DEFAULT_ENGINE = "fast"


def searcher(db: imdb, game: Game, engine: str = DEFAULT_ENGINE) -> Search:
    def search(source: str, target: str) -> path | None:
        if game.from_fewer_credits and len(db.credits(source)) > len(db.credits(target)):
            found = ENGINES[engine](db, target, source, game.max_links)
            return found and found.reversed()
        return ENGINES[engine](db, source, target, game.max_links)

    return search


def play(console: Console, game: Game, search: Search, names: Sequence[bytes] | None) -> None:
    """Answer for two names or, without them, for each pair that the player gives."""
    if names is not None:
        _answer(console, game, search, *map(console.take_name, names))
        return
    first, second = game.prompts
    while (source := _ask(console, game, first)) and (target := _ask(console, game, second)):
        _answer(console, game, search, source, target)
    console.say(game.farewell)


def _ask(console: Console, game: Game, prompt: str) -> str:
    """The name of an actor in the database, or "" to quit."""
    while (name := console.ask_name(prompt)) and name not in console.db:
        console.say(game.unknown.format(name=console.show(name)))
        console.suggest(name)
    return name


def _answer(console: Console, game: Game, search: Search, source: str, target: str) -> None:
    if source == target:
        console.say(game.same)
        return
    unknown = [name for name in (source, target) if name not in console.db]
    found, show = None if unknown else search(source, target), console.show
    links = "".join(
        game.link.format(actor=show(actor), title=show(title), year=year, costar=show(costar))
        for actor, (title, year), costar in found or ()
    )
    console.say(game.answer.format(links or game.no_path))
    for name in unknown:
        console.suggest(name)
