"""The `imdb play` command. The rules are in _game/rules.py."""

import os
import shlex
import sys
from argparse import Namespace
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from .._errors import InputError, NotFoundError
from .._game import puzzles
from .._store.database import imdb, records_of
from .._store.default import is_starter
from .._terminal.messages import safe
from .._values import film
from .download_offer import offer_download
from .name_arguments import add_two_names, decode_input, make_resolver, typed_words
from .option_types import count
from .options import command
from .parser import Parser
from .style import accent, bold, chain_lines, dim, say

if TYPE_CHECKING:
    from .._game.rules import GameState

_INSTRUCTIONS = "Name a film, then a co-star, and so on. Or type: hint, undo, share, give up, quit."
_MARKS_LEGEND = "A mark for each link: ● came nearer, ◐ stayed as far, ○ went farther."


def _play(options: Namespace) -> int:
    """Play the game: find the chain between two actors yourself.

    With no arguments, it is today's puzzle.
    """
    db = imdb(options.data)
    if options.data is None and not os.environ.get("IMDB_DATA") and is_starter(db.directory):
        db = offer_download(db)
    game = _new_game(db, options)
    say(f"Get from {game.source} to {game.target}. Par is {game.par} links.", bold)
    say(_INSTRUCTIONS, dim)
    if finished := _take_turns(game, _make_move_reader(db), options):
        print(f"\n{bold(finished.verdict())}.")
        if finished.chain().links:
            print(f"\nYour chain:\n{chain_lines(finished.chain())}")
        if finished.shortest() != finished.chain():
            print(f"\nA shortest chain:\n{chain_lines(finished.shortest())}")
        print()
        say(_MARKS_LEGEND, dim)
        say(finished.score())
        _share(game)
    return 0


def _share(game: "GameState") -> None:
    # The names, unlike a seed, make the same puzzle on another database or in another release.
    print(f"Pass it on: {safe(shlex.join(['imdb', 'play', game.source, game.target]))}")


def _new_game(db: imdb, options: Namespace) -> "GameState":
    from .._game.rules import GameState
    from .two_names import resolve_two_names

    if words := typed_words(options, "source", "target"):
        if words[0] in puzzles.LEVELS and len(words) == 1 and words[0] not in db:
            raise InputError(f"for a puzzle of that level, write: imdb play --level {words[0]}")
        if options.level or options.random or options.seed is not None:
            raise InputError("a pair of your own cannot go with --seed, --random or --level")
        return GameState.between(db, *resolve_two_names(db, make_resolver(db, options), options))
    seed, level = options.seed, options.level or puzzles.DEFAULT_LEVEL
    if seed is None:
        seed = puzzles.random_seed() if options.random or options.level else puzzles.todays_seed()
    chosen = puzzles.make_puzzle(records_of(db), seed, level, progress=True)
    day = puzzles.day_of(seed, level)
    return GameState(db, chosen["source"], chosen["target"], chosen["par"], day=day)


def _take_turns(
    game: "GameState", read: Callable[[str, str], str], options: Namespace
) -> "GameState | None":
    """Play until the game is over, and return its last state, or None if the player left."""
    from .._game.rules import HINTS, error_sentence

    # This counts the hints taken at each position.
    hints: Counter[object] = Counter()
    while game.turn:
        prompt = f"A film with {game.last}" if game.turn == "film" else f"A co-star in {game.last}"
        try:
            typed = read(f"{safe(prompt)}: ", game.turn).strip()
        except EOFError:
            print()
            return None
        # A co-star who is really called "Hint" or "Undo" is a move, and not a command.
        is_costar = isinstance(game.last, film) and typed in game.db.cast(game.last)
        match None if is_costar else typed.lower():
            case "quit" | "exit":
                return None
            case "" | "help" | "?":
                say(_INSTRUCTIONS, dim)
            case "undo" if not game.steps:
                print("There is nothing to undo.")
            case "undo":
                game = game.undo()
            case "share":
                _share(game)
            case "give up" | "giveup":
                game = game.give_up()
            case "hint":
                hints[game.steps] = min(hints[game.steps] + 1, len(HINTS))
                kind = HINTS[hints[game.steps] - 1]
                listed = f": {'; '.join(game.listed())}" if kind == "list" else ""
                say(game.hint(kind) + listed, accent)
                game = replace(game, hints=hints.total())
            case _:
                try:
                    game = game.move(
                        make_resolver(game.db, options, careers=False, helps=False), typed
                    )
                except (InputError, NotFoundError) as error:
                    say(error_sentence(error))
                    if isinstance(error, NotFoundError) and error.suggestions:
                        say(f"Did you mean: {'; '.join(error.suggestions)}?")
    return game


def _make_move_reader(db: imdb) -> Callable[[str, str], str]:
    """Return a function that reads a move, given a prompt and whether a film or an actor is due.

    On a terminal it completes names.
    """
    if sys.stdin.isatty() and sys.stdout.isatty():
        from .terminal import move_reader

        return move_reader(db)
    from ..course.classic.console import input_lines

    lines = input_lines()

    def read(prompt: str, turn: str) -> str:
        print(prompt, end="", flush=True)
        line = next(lines, None)
        if line is None:
            raise EOFError
        typed = decode_input(line)
        print(safe(typed))
        return typed

    return read


def declare(commands: Parser) -> None:
    examples = "imdb play", "imdb play --level hard", "imdb play 'meryl streep' 'keanu reeves'"
    parser = command(commands, "play", _play, *examples, data=True)
    parser.set_defaults(exact=False)
    add_two_names(parser, "for a pair of your own")
    add = parser.add_mutually_exclusive_group().add_argument
    add("--random", action="store_true", help="a new puzzle")
    add("--seed", type=count, metavar="N", help="the puzzle of this number")
    about = "how hard; by itself, a new puzzle (default: medium)"
    parser.add_argument("--level", choices=puzzles.LEVELS, help=about)
