#!/usr/bin/env python3
"""Name an actor, and see their films and everyone they have worked with."""

import sys

from imdb.cli.classic import read_arguments, start
from imdb.course.classic.editions import EDITIONS
from imdb.course.classic.listing import list_actors


def main(argv: list[str] | None = None) -> int:
    options = read_arguments("imdb-test", __doc__, argv)
    listing = EDITIONS[options.edition].listing
    return start(options, listing, 1, lambda console, names: list_actors(console, listing, names))


if __name__ == "__main__":
    sys.exit(main())
