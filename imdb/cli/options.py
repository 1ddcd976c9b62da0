"""The pieces that the `imdb` command's subcommands are declared from."""

import argparse
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from importlib import import_module
from importlib.util import find_spec
from typing import Any, Protocol

from .._arguments import Years, parse_years
from .._errors import InputError
from .._io.messages import hint, needs_extra
from .._store.database import imdb
from .._store.default import LARGER_DATABASE, is_starter
from .process import positive

Handler = Callable[[argparse.Namespace], int]


class Commands(Protocol):
    """What `add_subparsers` returns. argparse keeps the class private."""

    def add_parser(self, name: str, **settings: Any) -> argparse.ArgumentParser: ...


class Options(Protocol):
    """A parser, or a group of its arguments."""

    def add_argument(self, *flags: str, **settings: Any) -> argparse.Action: ...


STARTER_NOTICE = f"Using the small starter database. {LARGER_DATABASE}"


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
        allow_abbrev=False,  # an abbreviation would stop working when an option is added
    )


def group(commands: Commands, name: str, about: str, *examples: str) -> Commands:
    """Add a command that has commands of its own."""
    parser = _add_parser(commands, name, about, examples)
    return parser.add_subparsers(metavar="COMMAND", required=True)


def command(
    commands: Commands,
    name: str,
    handler: Handler,
    *examples: str,
    data: bool = False,
    folder: bool = False,
    json: bool = False,
) -> argparse.ArgumentParser:
    """Add a command. Its help is the handler's docstring, with examples.

    `data` gives it --data. So does `folder`, for one that has no other word to take DIR for.
    """
    parser = _add_parser(commands, name, handler.__doc__ or "", examples)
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


class _Choices:
    """A constant of one of our modules, which is imported only if the option is used or shown."""

    def __init__(self, module: str, constant: str) -> None:
        self._module, self._constant = module, constant

    def __iter__(self) -> Iterator[str]:
        yield from (getattr(import_module(f"imdb.{self._module}"), self._constant))


def add_choice(parser: Options, flag: str, module: str, constant: str, help: str) -> None:
    """Add an argument that takes its choices from the code that defines them."""
    parser.add_argument(flag, help=help).choices = _Choices(module, constant)


def add_input_encoding(parser: Options) -> None:
    parser.add_argument(
        "--input-encoding", metavar="NAME", help="for text that is not Unicode or Windows-1252"
    )


def add_output(parser: Options, about: str) -> None:
    formats = "a .csv, .tsv, .json, .jsonl or .parquet file"
    parser.add_argument("-o", "--output", metavar="FILE", help=f"{formats} {about}")
    parser.add_argument("--force", action="store_true", help="replace the file if it exists")


def add_threads(parser: Options) -> None:
    parser.add_argument("--threads", type=positive, metavar="N", help="(default: every core)")


def year_range(text: str) -> Years | None:
    try:
        return parse_years(text)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def comma_list(text: str) -> list[str]:
    return [part.strip() for part in text.split(",") if part.strip()]


def require(what: str, extra: str, *modules: str) -> None:
    if not all(map(find_spec, modules)):
        raise InputError(needs_extra(what, extra))


def open_database(directory: str | None) -> imdb:
    db = imdb(directory)
    if directory is None and is_starter(db.directory) and sys.stderr.isatty():
        hint(STARTER_NOTICE)
    return db
