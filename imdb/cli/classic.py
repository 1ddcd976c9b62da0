"""The two classic programs share this code, which reads their arguments and runs them."""

import os
import sys
from collections.abc import Callable

from .._errors import DatabaseError
from .._store.database import open_with
from .._terminal.messages import eprint
from ..course.classic.console import Console, input_lines
from ..course.classic.editions import DEFAULT_EDITION, EDITIONS, FatalMessage, GameSpec, ListingSpec
from ..course.classic.game import DEFAULT_ENGINE
from .process import run, split_at_double_dash

# A program is given its console, and the names on its command line if its edition takes any.
Program = Callable[[Console, list[bytes] | None], None]


class Arguments:
    """A classic program's parsed command line.

    `positional` has the arguments that are not options. Only `six-degrees` has the last three
    fields.
    """

    positional: list[str]
    data: str | None = None
    edition: str = DEFAULT_EDITION
    max_links: int | None = None
    from_fewer_credits: bool = False
    engine: str = DEFAULT_ENGINE


def read_arguments(program: str, description: str | None, argv: list[str] | None) -> Arguments:
    words, literal = split_at_double_dash(sys.argv[1:] if argv is None else argv)
    arguments = Arguments()
    # Most runs have no options, and so need not wait for argparse to load.
    if any(word.startswith("-") for word in words):
        from .classic_options import ClassicParser

        parser = ClassicParser(program, description)
        words = parser.parse_intermixed_args(words, arguments).positional
    arguments.positional = words + literal
    return arguments


def start(
    options: Arguments, spec: GameSpec | ListingSpec, name_count: int, program: Program
) -> int:
    """Run a program on the console that suits its output, and return its exit status.

    `name_count` is how many names it needs, in an edition that takes them as arguments.
    """
    edition = EDITIONS[options.edition]
    names = list(map(os.fsencode, options.positional)) if edition.takes_names else None
    folders = [] if edition.takes_names else list(options.positional)
    if options.data is not None:
        folders.append(options.data)

    def open_and_run() -> int:
        if len(folders) > 1 or (names is not None and len(names) != name_count):
            status = _report_fatal(spec.usage)
            _advise_on_names(options, name_count)
            return status
        try:
            console = _open_console(folders[0] if folders else None, asks=names is None)
        except DatabaseError as error:
            status = _report_fatal(spec.no_database)
            if edition.adds_cause or sys.stderr.isatty():
                eprint(error)
            _advise_on_names(options, name_count)
            return status
        try:
            program(console, names)
        except DatabaseError as error:
            sys.stdout.flush()
            eprint(error)
            return 1
        except EOFError:
            pass
        return 0

    return run(open_and_run, failure=1)


def _advise_on_names(options: Arguments, name_count: int) -> None:
    """On a terminal, point to the command that takes names, if the arguments look like names."""
    folders = list(filter(os.path.isdir, options.positional[:1]))
    words = options.positional[len(folders) :]
    are_names = words and not any(os.sep in word or os.path.exists(word) for word in words)
    if not (are_names and sys.stdout.isatty()) or EDITIONS[options.edition].takes_names:
        return
    import shlex

    from .main import parser

    if words[0] not in parser().commands:
        words = ["path" if name_count == 2 else "credits", *words]
    command = ["imdb", *words, *(["--data", *folders] if folders else [])]
    if options.positional == ["help"]:
        command = [os.path.basename(sys.argv[0]), "--help"]
    eprint("This program asks for names once it has started. You may want:")
    eprint(f"  {shlex.join(command)}")


def _report_fatal(message: FatalMessage) -> int:
    print(message.text, end="", file=getattr(sys, message.stream), flush=True)
    return message.status


def _open_console(directory: str | None, *, asks: bool) -> Console:
    if not sys.stdout.isatty():
        return Console(open_with(directory, verbatim=True), input_lines(), sys.stdout.buffer)
    from .terminal import Terminal

    return Terminal(directory, asks=asks)
