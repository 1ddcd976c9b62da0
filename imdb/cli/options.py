"""Helpers for declaring the `imdb` command's subcommands and the options that they share."""

import argparse
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager
from importlib import import_module
from importlib.util import find_spec
from typing import Any, Protocol

from .._errors import InputError
from .._io.messages import eprint, missing_extra_message
from .._io.progress import Advance, stage
from .._store.database import imdb
from .._store.default import LARGER_DATABASE, is_starter
from .option_types import positive, year_range

CommandHandler = Callable[[argparse.Namespace], int]


class Commands(Protocol):
    """The type that `add_subparsers` returns, whose class argparse keeps private."""

    def add_parser(self, name: str, **settings: Any) -> argparse.ArgumentParser: ...


class ArgumentContainer(Protocol):
    """Anything that arguments can be added to: a parser, or a group of its arguments."""

    def add_argument(self, *flags: str, **settings: Any) -> argparse.Action: ...


def _add_parser(
    commands: Commands, name: str, about: str, examples: Sequence[str]
) -> argparse.ArgumentParser:
    description = re.sub(r"\n +", "\n", about).strip()
    return commands.add_parser(
        name,
        help=description.partition("\n")[0].rstrip("."),
        description=description,
        epilog="example:\n" + "\n".join(f"  {example}" for example in examples),
        formatter_class=argparse.RawDescriptionHelpFormatter,
        # An abbreviation would stop working when an option that starts the same way is added.
        allow_abbrev=False,
    )


def group(commands: Commands, name: str, about: str, *examples: str) -> Commands:
    """Add a command that has commands of its own."""
    parser = _add_parser(commands, name, about, examples)
    return parser.add_subparsers(metavar="COMMAND", required=True)


def command(
    commands: Commands,
    name: str,
    handler: CommandHandler,
    *examples: str,
    data: bool = False,
    folder: bool = False,
    json: bool = False,
) -> argparse.ArgumentParser:
    """Add a command. Its help is the handler's docstring, followed by the examples.

    `data` gives it the --data option. `folder` does too, and also lets the database's folder be a
    positional argument, which suits a command that has no other.
    """
    parser = _add_parser(commands, name, handler.__doc__ or "", examples)
    parser.set_defaults(handler=handler, parser=parser)
    if folder:
        parser.add_argument("directory", nargs="?", metavar="DIR", help="the same as --data")
    if data or folder:
        parser.add_argument(
            "--data",
            metavar="DIR",
            help="the database (default: $IMDB_DATA, the last download, or the starter)",
        )
    if json:
        parser.add_argument("--json", action="store_true", help="print the answer as JSON")
    return parser


class _LazyChoices:
    """An option's choices, which are imported from our module only if they are used or shown."""

    def __init__(self, module: str, constant: str) -> None:
        self._module, self._constant = module, constant

    def __iter__(self) -> Iterator[str]:
        yield from (getattr(import_module(f"imdb.{self._module}"), self._constant))


def add_choice(parser: ArgumentContainer, flag: str, module: str, constant: str, help: str) -> None:
    """Add an argument that takes its choices from the code that defines them."""
    parser.add_argument(flag, help=help).choices = _LazyChoices(module, constant)


def add_input_encoding(parser: ArgumentContainer) -> None:
    parser.add_argument(
        "--input-encoding", metavar="NAME", help="for text that is not Unicode or Windows-1252"
    )


def add_output(parser: ArgumentContainer, about: str) -> None:
    formats = "a .csv, .tsv, .json, .jsonl or .parquet file"
    parser.add_argument("-o", "--output", metavar="FILE", help=f"{formats} {about}")
    parser.add_argument("--force", action="store_true", help="replace the file if it exists")


def add_threads(parser: ArgumentContainer) -> None:
    parser.add_argument("--threads", type=positive, metavar="N", help="(default: every core)")


def add_exact_counts(parser: ArgumentContainer) -> None:
    about = "count every pair, even if that takes more than about ten seconds"
    parser.add_argument("--exact", action="store_true", help=about)


def add_years(parser: ArgumentContainer) -> None:
    about = "only the films of these years"
    parser.add_argument("--years", type=year_range, metavar="FROM-TO", help=about)


def require(what: str, extra: str, *modules: str) -> None:
    """Raise an InputError that names the extra to install, unless all the modules are there."""
    if not all(map(find_spec, modules)):
        raise InputError(missing_extra_message(what, extra))


def writing_results(what: str, total: int | None) -> AbstractContextManager[Advance]:
    """Show the progress of writing to stdout, unless the results themselves show on a terminal."""
    return stage(what, total, show=not sys.stdout.isatty(), announce=False)


def open_database(directory: str | None) -> imdb:
    """Open a database. On a terminal, say so if the default turns out to be the small starter."""
    db = imdb(directory)
    if directory is None and is_starter(db.directory) and sys.stderr.isatty():
        eprint(f"Using the small starter database. {LARGER_DATABASE}")
    return db
