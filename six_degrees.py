#!/usr/bin/env python3
"""Name two actors, and get the shortest chain of films between them."""

import sys

from imdb.cli.classic import read_arguments, start
from imdb.course.classic.console import Console
from imdb.course.classic.editions import EDITIONS
from imdb.course.classic.game import make_path_finder, play


def main(argv: list[str] | None = None) -> int:
    options = read_arguments("six-degrees", __doc__, argv)
    game = EDITIONS[options.edition].game
    if options.max_links is not None:
        game = game._replace(max_links=options.max_links)
    if options.from_fewer_credits:
        game = game._replace(from_fewer_credits=True)

    def program(console: Console, names: list[bytes] | None) -> None:
        play(console, game, make_path_finder(console.db, game, options.engine), names)

    return start(options, game, 2, program)


if __name__ == "__main__":
    sys.exit(main())
