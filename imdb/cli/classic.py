"""What the two classic programs share: their arguments, and talking in the reference's bytes."""

import argparse
import codecs
import io
import sys
from collections.abc import Callable, Iterator
from typing import NoReturn, cast

from .._core import Labels
from .._database import imdb
from .._errors import DatabaseError
from .process import hint, run


class Arguments(argparse.ArgumentParser):
    """The reference's one argument, and its answer to any more."""

    def __init__(self, program: str, description: str | None) -> None:
        super().__init__(program, description=description, allow_abbrev=False)
        self.add_argument(
            "directories",
            nargs="*",
            metavar="data-files-path",
            help="the database's folder (default: $IMDB_DATA, the last download, or the starter)",
        )

    def error(self, message: str) -> NoReturn:
        hint(f"Usage: {self.prog} <data-files-path>", *filter(None, [message]))
        sys.exit(1)

    def read(self, argv: list[str] | None) -> argparse.Namespace:
        options = self.parse_intermixed_args(argv)
        if len(options.directories) > 1:
            self.error("")
        options.directory = next(iter(options.directories), None)
        return options


class _StoredBytes(imdb):
    """A database whose names are its very bytes, one character each, whatever their encoding."""

    _encoding = "latin-1"

    def _texts(self, labels: Labels) -> list[str]:
        return labels.text.decode("latin-1").split("\0") if labels.years else []

    def _decode(self, kind: int, stored: bytes, year: int) -> str:
        return stored.decode("latin-1")


def input_lines() -> Iterator[bytes]:
    """Standard input, without its line ends or byte-order mark."""
    stream = cast(io.BufferedReader, sys.stdin.buffer)
    lines: Iterator[bytes] = iter(stream)
    if stream.peek(2)[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE):
        lines = (line.encode() for line in io.TextIOWrapper(stream, "utf-16", "replace"))
    mark = codecs.BOM_UTF8
    for line in lines:
        yield line.removeprefix(mark).removesuffix(b"\n").removesuffix(b"\r")
        mark = b""


class Console:
    """A conversation through pipes. Names pass through exactly as stored."""

    def __init__(self, directory: str | None) -> None:
        self.db: imdb = _StoredBytes(directory)
        self._lines = input_lines()

    def show(self, name: str) -> str:
        """A name or a title, as it should be written."""
        return name

    def say(self, text: str) -> None:
        sys.stdout.buffer.write(text.encode("latin-1"))

    def pause(self, prompt: str) -> None:
        self._read(prompt)

    def ask_name(self, prompt: str) -> str:
        """A name as the database spells it, else as typed. Empty at the end of input."""
        line = self._read(prompt)
        typed = line.decode("latin-1")
        if not line.isascii() and typed not in self.db:
            meant = line.decode(errors="replace")  # perhaps UTF-8, against Latin-1 files
            if max(meant) <= "\xff" and meant in self.db:
                return meant
        return typed

    def suggest(self, name: str) -> None:
        """Help with a name that was not found. The reference does not."""

    def _read(self, prompt: str) -> bytes:
        self.say(prompt)
        sys.stdout.flush()
        return next(self._lines, b"")


def play(
    directory: str | None, program: Callable[[Console], None], no_database: Callable[[], None]
) -> int:
    """Run a classic program on the console that suits its output."""

    def guarded() -> int:
        try:
            try:
                console = _console(directory)
            except DatabaseError:
                no_database()
                sys.stdout.flush()
                raise
            program(console)
        except DatabaseError as error:
            sys.stdout.flush()
            hint(error)
            return 1
        except EOFError:
            pass
        return 0

    return run(guarded, failure=1)


def _console(directory: str | None) -> Console:
    if not sys.stdout.isatty():
        return Console(directory)
    from .terminal import Terminal

    return Terminal(directory)
