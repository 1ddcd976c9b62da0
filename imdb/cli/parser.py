"""The parser of the `imdb` command, and of each command below it."""

import argparse
import re
from collections.abc import Callable, Sequence
from typing import Any, NoReturn

from .._network.secrets import hide_argument, hide_in_addresses
from .._terminal.messages import safe

CommandHandler = Callable[[argparse.Namespace], int]


class Parser(argparse.ArgumentParser):
    """A parser that knows its `commands`, and whose errors are safe to show on a terminal."""

    def __init__(self, **settings: Any) -> None:
        # An abbreviation would stop working when an option that starts the same way is added.
        super().__init__(
            allow_abbrev=False, formatter_class=argparse.RawDescriptionHelpFormatter, **settings
        )
        self.commands: dict[str, Parser] = {}
        self.takes_secrets = False

    def error(self, message: str) -> NoReturn:
        super().error(safe(hide_in_addresses(message)[:500]))

    def add_command(self, name: str, about: str, examples: Sequence[str]) -> "Parser":
        if not self.commands:
            self._group = self.add_subparsers(
                prog=self.prog, metavar="COMMAND", required=True, parser_class=Parser
            )
        description = re.sub(r"\n +", "\n", about).strip()
        self.commands[name] = self._group.add_parser(
            name,
            help=description.partition("\n")[0].rstrip("."),
            description=description,
            epilog="example:\n" + "\n".join(f"  {example}" for example in examples),
        )
        return self.commands[name]

    def find_command(self, words: list[str]) -> tuple["Parser", list[str]]:
        """Return the parser of the command that the first words name, and the other words."""
        if not self.commands or not words or words[0] in ("-h", "--help", "--version"):
            return self, words
        if words[0].startswith("-"):
            self.error(f"put {words[0]} after the command, which comes first")
        if words[0] not in self.commands:
            self._refuse_command(words[0])
        return self.commands[words[0]].find_command(words[1:])

    def _refuse_command(self, word: str) -> NoReturn:
        from difflib import get_close_matches

        advice = f"The commands are {', '.join(self.commands)}."
        if close := get_close_matches(word, self.commands, n=1, cutoff=0.7):
            advice = f"Did you mean: {self.prog} {close[0]}"
        self.error(f'no command "{word}". {advice}')

    def parse_command(self, words: list[str]) -> argparse.Namespace:
        """Parse a command line, in which options may come between a command's arguments."""
        parser, words = self.find_command(words)
        # parse_intermixed_args takes no subcommands, and before Python 3.13 it overlooks `--`.
        if parser.commands or "--" in words:
            options, unknown = parser.parse_known_args(words)
        else:
            options, unknown = parser.parse_known_intermixed_args(words)
        if unknown and parser.takes_secrets:  # A header without its quotes leaves its token over.
            unknown = list(map(hide_argument, unknown))
        if unknown:
            parser.error(f"unrecognized arguments: {' '.join(unknown)}")
        options.words = words
        return options
