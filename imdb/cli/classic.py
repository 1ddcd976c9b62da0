"""What the two classic programs share: their arguments, and how they start and end."""

import os
import sys
from collections.abc import Callable

from .._errors import DatabaseError
from .._io.messages import eprint
from .._store.database import open_with
from ..course.console import Console, input_lines
from ..course.editions import DEFAULT_EDITION, EDITIONS, Game, Listing, Refusal
from ..course.game import DEFAULT_ENGINE
from .process import run, split_at_double_dash

# A program is given its console, and the names on its command line if its edition takes any.
Program = Callable[[Console, list[bytes] | None], None]


class Arguments:
    """A classic program's command line. The last three are only for `six-degrees`."""

    given: list[str]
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

        words = ClassicParser(program, description).parse_intermixed_args(words, arguments).given
    arguments.given = words + literal
    return arguments


def start(options: Arguments, rules: Game | Listing, names: int, program: Program) -> int:
    """Run a program on the console that suits its output. `names` is how many it would take."""
    edition = EDITIONS[options.edition]
    given = [*map(os.fsencode, options.given)] if edition.takes_names else None
    folders = [] if edition.takes_names else options.given
    folders += [] if options.data is None else [options.data]

    def guarded() -> int:
        if len(folders) > 1 or (given is not None and len(given) != names):
            return _refuse(rules.usage)
        try:
            console = _console(next(iter(folders), None), asks=given is None)
        except DatabaseError as error:
            status = _refuse(rules.no_database)
            if edition.explains or sys.stderr.isatty():
                eprint(error)
            return status
        try:
            program(console, given)
        except DatabaseError as error:
            sys.stdout.flush()
            eprint(error)
            return 1
        except EOFError:
            pass
        return 0

    return run(guarded, failure=1)


def _refuse(refusal: Refusal) -> int:
    print(refusal.text, end="", file=getattr(sys, refusal.stream), flush=True)
    return refusal.status


def _console(directory: str | None, *, asks: bool) -> Console:
    if not sys.stdout.isatty():
        return Console(open_with(directory, verbatim=True), input_lines(), sys.stdout.buffer)
    from .terminal import Terminal

    return Terminal(directory, asks=asks)
