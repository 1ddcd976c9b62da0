"""The options that the two classic programs add to the reference's one argument."""

import argparse
import sys
from typing import NoReturn

from .._terminal.messages import eprint
from ..course.classic.editions import DEFAULT_EDITION, EDITIONS
from ..course.classic.game import DEFAULT_ENGINE, ENGINES
from .option_types import count


class ClassicParser(argparse.ArgumentParser):
    """It sets no defaults. Those are in `classic.Arguments`, which it is given to fill in."""

    def __init__(self, program: str, description: str | None) -> None:
        # argparse makes a formatter for every argument. Unless that is told a width, it imports
        # shutil to ask the terminal, which takes a tenth of our start-up time.
        super().__init__(
            program,
            description=description,
            allow_abbrev=False,
            formatter_class=lambda prog: argparse.HelpFormatter(prog, width=78),
        )
        self.add_argument(
            "positional",
            nargs="*",
            metavar="data-files-path",
            help="the database's folder (default: $IMDB_DATA, the last download, or the starter); "
            "but under cs110, actors' names, which -- may come before",
        )
        self.add_argument("--data", metavar="DIR", help="the database's folder, in any edition")
        self.add_argument(
            "--edition", choices=EDITIONS, help=f"whose program to be (default: {DEFAULT_EDITION})"
        )
        if program == "six-degrees":
            self._add_search_options()

    def _add_search_options(self) -> None:
        self.add_argument(
            "--max-links",
            type=count,
            metavar="N",
            help="the longest path (default: 6; 7 for cs107)",
        )
        self.add_argument(
            "--from-fewer-credits",
            action="store_true",
            help="search from the actor with fewer credits, as Stanford's editions do",
        )
        self.add_argument(
            "--engine", choices=ENGINES, help=f"both give the same path (default: {DEFAULT_ENGINE})"
        )

    def format_help(self) -> str:
        self.formatter_class = argparse.HelpFormatter  # Now the terminal's width does matter.
        return super().format_help()

    def error(self, message: str) -> NoReturn:
        eprint(f"Usage: {self.prog} <data-files-path>", message)
        sys.exit(1)
