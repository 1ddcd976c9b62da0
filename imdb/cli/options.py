"""Helpers for declaring the `imdb` command's subcommands and the options that they share."""

import argparse
import sys
from collections.abc import Sequence
from contextlib import AbstractContextManager
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any, Protocol

from .._errors import InputError
from .._store.database import imdb
from .._store.default import LARGER_DATABASE, is_starter
from .._terminal.messages import eprint, missing_extra_message, plural
from .._terminal.progress import Advance, stage
from .option_types import positive, year_range
from .parser import CommandHandler, Parser

if TYPE_CHECKING:
    from .._output.tables import Rows


class ArgumentContainer(Protocol):
    """Anything that arguments can be added to: a parser, or a group of its arguments."""

    def add_argument(self, *flags: str, **settings: Any) -> argparse.Action: ...


def command(
    commands: Parser,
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
    parser = commands.add_command(name, handler.__doc__ or "", examples)
    parser.set_defaults(handler=handler)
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


def add_input_encoding(parser: ArgumentContainer) -> None:
    parser.add_argument(
        "--input-encoding", metavar="NAME", help="for text that is not Unicode, such as cp1252"
    )


def add_output(parser: ArgumentContainer, about: str) -> None:
    formats = "a .csv, .tsv, .json, .jsonl or .parquet file"
    parser.add_argument("-o", "--output", metavar="FILE", help=f"{formats} {about}")
    parser.add_argument("--force", action="store_true", help="replace the file if it exists")


def add_threads(parser: ArgumentContainer) -> None:
    parser.add_argument("--threads", type=positive, metavar="N", help="(default: every core)")


def add_all_paths(parser: argparse.ArgumentParser, about: str) -> None:
    add = parser.add_argument
    add("--count", action="store_true", help="print the number of shortest paths")
    add("--all", action="store_true", help=about)
    add("--limit", type=positive, default=100, metavar="N", help="with --all (default: 100)")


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


def write_output(
    rows: "Rows", options: argparse.Namespace, noun: str, sources: Sequence[str]
) -> None:
    """Write a table where --output says. Each row is a `noun`."""
    from .._output.tables import print_table, save_table

    if options.output == "-":
        with writing_results("Writing", None):
            print_table(rows)
        return
    with stage("Writing", None, show=True, announce=False):
        written = save_table(rows, options.output, force=options.force, sources=sources)
    eprint(f"Wrote {plural(written, noun)} to {options.output}")


def open_database(directory: str | None) -> imdb:
    """Open a database. On a terminal, say so if the default turns out to be the small starter."""
    db = imdb(directory)
    if directory is None and is_starter(db.directory) and sys.stderr.isatty():
        eprint(f"Using the small starter database. {LARGER_DATABASE}")
    return db
