"""The `imdb play` command. The rules are in _queries/game.py."""

import shlex
import sys
from argparse import Namespace
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from .._errors import InputError, NotFoundError
from .._io.messages import safe
from .._store.database import imdb, records_of
from .._store.default import is_starter
from .._values import film
from .name_arguments import add_actor_argument, decode_input, make_resolver, target_or_default
from .option_types import count
from .options import Commands, add_choice, command, open_database
from .style import accent, bold, chain_lines, dim

if TYPE_CHECKING:
    from .._queries.game import GameState

_INSTRUCTIONS = "Name a film, then a co-star in it, and so on. Or type: hint, undo, give up, quit."
_MARKS_LEGEND = "A mark for each link: ● came nearer, ◐ stayed as far, ○ went farther."


def _play(options: Namespace) -> int:
    """Play the game: find the chain between two actors yourself.

    With no arguments, it is today's puzzle.
    """
    db = open_database(options.data)
    game, replay_command = _new_game(db, options)
    print(f"Get from {bold(game.source)} to {bold(game.target)}. Par is {game.par} links.")
    print(dim(_INSTRUCTIONS))
    if finished := _take_turns(game, _make_move_reader(db), options):
        print(f"\n{bold(finished.verdict())}.")
        if finished.chain().links:
            print(f"\nYour chain:\n{chain_lines(finished.chain())}")
        if finished.shortest() != finished.chain():
            print(f"\nA shortest chain:\n{chain_lines(finished.shortest())}")
        print(f"\n{dim(_MARKS_LEGEND)}\n{safe(finished.score())}")
        print(f"Pass it on: {safe(shlex.join(replay_command))}")
    return 0


def _new_game(db: imdb, options: Namespace) -> tuple["GameState", list[str]]:
    """Return the game that the options ask for, and a command that starts the same game."""
    from .._queries import puzzles
    from .._queries.game import GameState

    if options.source is not None:
        if options.level or options.random or options.seed is not None:
            raise InputError("a pair of your own cannot go with --seed, --random or --level")
        resolver = make_resolver(db, options)
        source = resolver.actor("source", options.source)
        target = resolver.actor("target", target_or_default(db, options.target))
        return GameState.between(db, source, target), ["imdb", "play", source, target]
    seed, level = options.seed, options.level or puzzles.DEFAULT_LEVEL
    if seed is None:
        seed = puzzles.random_seed() if options.random or options.level else puzzles.todays_seed()
    chosen = puzzles.make_puzzle(records_of(db), seed, level, progress=True)
    game = GameState(db, chosen["source"], chosen["target"], chosen["par"])
    # Only the starter is the same for everyone. On another database, a seed gives another puzzle.
    if not is_starter(db.directory):
        return game, ["imdb", "play", game.source, game.target]
    return game, ["imdb", "play", "--seed", str(seed), "--level", level]


def _take_turns(
    game: "GameState", read: Callable[[str, str], str], options: Namespace
) -> "GameState | None":
    """Play until the game is over, and return its last state, or None if the player left."""
    from .._queries.game import error_sentence

    # This counts the hints taken at each position. The first is a clue, and the second the name.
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
                print(dim(_INSTRUCTIONS))
            case "undo" if not game.steps:
                print("There is nothing to undo.")
            case "undo":
                game = game.undo()
            case "give up" | "giveup":
                game = game.give_up()
            case "hint":
                print(accent(game.hint(reveal=hints[game.steps] > 0)))
                hints[game.steps] = min(hints[game.steps] + 1, 2)
                game = replace(game, hints=hints.total())
            case _:
                try:
                    game = game.move(make_resolver(game.db, options, careers=False), typed)
                except (InputError, NotFoundError) as error:
                    print(safe(error_sentence(error)))
                    if isinstance(error, NotFoundError) and error.suggestions:
                        print(safe(f"Did you mean: {'; '.join(error.suggestions)}?"))
    return game


def _make_move_reader(db: imdb) -> Callable[[str, str], str]:
    """Return a function that reads a move, given a prompt and whether a film or an actor is due.

    On a terminal it completes names.
    """
    if sys.stdin.isatty() and sys.stdout.isatty():
        from .terminal import move_reader

        return move_reader(db)
    from ..course.console import input_lines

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


def declare(commands: Commands) -> None:
    examples = "imdb play", "imdb play --level hard", "imdb play 'meryl streep' 'keanu reeves'"
    parser = command(commands, "play", _play, *examples, data=True)
    parser.set_defaults(exact=False)
    add_actor_argument(parser, "source", nargs="?", metavar="A", help="for a pair of your own")
    add_actor_argument(parser, "target", nargs="?", metavar="B", help="(default: Kevin Bacon)")
    add = parser.add_mutually_exclusive_group().add_argument
    add("--random", action="store_true", help="a new puzzle")
    add("--seed", type=count, metavar="N", help="the puzzle of this number")
    about = "how hard; by itself, a new puzzle (default: medium)"
    add_choice(parser, "--level", "_queries.puzzles", "LEVELS", about)
