"""The `imdb mark` command."""

import os
import shlex
from argparse import Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from .._errors import InputError
from .._io.messages import eprint, safe
from .._store.database import imdb, open_with, records_of
from ..course.editions import DEFAULT_EDITION, EDITIONS, PROGRAMS
from .option_types import count, seconds
from .options import Commands, add_threads, command
from .style import accent, bold, dim, print_json

if TYPE_CHECKING:
    from ..course.cases import Case
    from ..course.marking import CaseResult

_TIMEOUT_SECONDS, _REAL_DATA_TIMEOUT_SECONDS = 5, 60
_SEED_LIMIT = 1_000_000


def _mark(options: Namespace) -> int:
    """Run a student's built program, in any language, and say what is wrong with it.

    Exit status: 0 if every case passes, and 1 if not. This is no sandbox: the program runs as you.
    """
    import random
    import tempfile

    from ..course import report
    from ..course.marking import Marker
    from ..course.runner import DATA_FOLDER, Runner, absolute_command, set_up_working_folder

    if not options.command and options.write_data is None:
        raise InputError("name the program to mark, as in: imdb mark -- ./six-degrees")
    edition, is_game = EDITIONS[options.edition], options.program == PROGRAMS[0]
    if options.max_links is not None:
        edition = edition._replace(game=edition.game._replace(max_links=options.max_links))
    seed = random.SystemRandom().randrange(_SEED_LIMIT) if options.seed is None else options.seed
    try:
        program = absolute_command(options.command) if options.command else []
    except InputError as error:
        # A submission that did not compile still needs its result.
        if options.json:
            print_json({"score": 0, "output": safe(error), "output_format": "text"})
        raise

    with tempfile.TemporaryDirectory(prefix="six-degrees-", ignore_cleanup_errors=True) as scratch:
        db, (game_cases, listing_cases) = _database_and_cases(options, seed, Path(scratch))
        if not program:
            return 0
        folder = Path(scratch, "work")
        set_up_working_folder(folder, [f.path for f in records_of(db).files])
        data = str(folder / DATA_FOLDER)
        if edition.takes_folder:
            # Some programs add the slash themselves, but others rely on its being there.
            program.append(f"{data}/")
        runner = Runner(program, folder, {**os.environ, "PWD": str(folder), "IMDB_DATA": data})
        timeout = options.timeout or (
            _TIMEOUT_SECONDS if options.data is None else _REAL_DATA_TIMEOUT_SECONDS
        )
        marker = Marker(db, edition, is_game, runner, timeout, options.strict)
        results = marker.mark(game_cases if is_game else listing_cases, options.threads)
        advice = marker.advice(results)

    database = "the exam database" if options.data is None else options.data
    heading = f"Marked as {options.edition}'s {options.program}, on {database}, with --seed {seed}"
    if options.json:
        print_json(report.gradescope_results(heading, results, advice))
    else:
        print(safe(f"{shlex.join(options.command)}: {heading[0].lower()}{heading[1:]}"))
        _print_results(results)
        print("", *report.summary_lines(results, advice), sep="\n")
    return 1 if any(result.failure for result in results) else 0


def _database_and_cases(
    options: Namespace, seed: int, scratch: Path
) -> tuple[imdb, tuple[list["Case"], list["Case"]]]:
    """Return the database to mark on, with the game's cases and the listing's cases."""
    from ..course.cases import cases_from_database
    from ..course.exam import Exam

    if options.data is not None:
        db = open_with(options.data, verbatim=True)
        if records_of(db).byte_order != "little-endian":
            advice = "to convert it, `imdb export` it and `imdb build` that"
            raise InputError(
                f"{options.data}: students' programs read little-endian files; {advice}"
            )
        return db, cases_from_database(db, seed)
    exam, names = Exam(seed), EDITIONS[options.edition].file_names
    if options.write_data is not None:
        exam.save(Path(options.write_data), names, force=options.force)
        eprint(f"Wrote the exam database of --seed {seed} to {options.write_data}")
    exam.save(scratch / "exam", names, force=False)
    return open_with(scratch / "exam", verbatim=True), (exam.game_cases, exam.listing_cases)


def _print_results(results: list["CaseResult"]) -> None:
    from ..course.report import failure_lines

    for result in results:
        if result.failure:
            print(
                f"{accent('FAIL')}  {bold(result.case.title)}",
                *failure_lines(result),
                sep="\n      ",
            )
        else:
            print(f"{dim('ok')}    {result.case.title}")


def declare(commands: Commands) -> None:
    parser = command(
        commands,
        "mark",
        _mark,
        "imdb mark -- ./six-degrees",
        "imdb mark --edition cs110 --program imdb-test --strict -- python3 imdbtest.py",
    )
    add = parser.add_argument
    add("command", nargs="*", metavar="COMMAND", help="the program and its own arguments, after --")
    add("--edition", choices=EDITIONS, default=DEFAULT_EDITION, help="(default: %(default)s)")
    add(
        "--program", choices=PROGRAMS, default=PROGRAMS[0], help="the game (default) or the listing"
    )
    add("--strict", action="store_true", help="want the reference's very bytes")
    add("--max-links", type=count, metavar="N", help="the longest path (default: 6; 7 for cs107)")
    about = (
        f"for each case (default: {_TIMEOUT_SECONDS}, or {_REAL_DATA_TIMEOUT_SECONDS} with --data)"
    )
    add("--timeout", type=seconds, metavar="SECONDS", help=about)
    add_threads(parser)
    add("--json", action="store_true", help="print Gradescope's results.json")

    data = parser.add_argument_group("the database")
    data.add_argument("--seed", type=count, metavar="N", help="of the exam (default: a new one)")
    add = data.add_mutually_exclusive_group().add_argument
    add("--data", metavar="DIR", help="mark on this real database instead")
    add("--write-data", metavar="DIR", help="write the exam here too, for a fixed path")
    data.add_argument("--force", action="store_true", help="let that replace another database")
