"""The `imdb mark` command."""

import os
import shlex
from argparse import Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from .._errors import InputError
from .._io.messages import hint, safe
from .._store.database import imdb, open_with, records_of
from ..course.editions import DEFAULT_EDITION, EDITIONS, PROGRAMS
from .option_types import count, seconds
from .options import Commands, add_threads, command
from .style import accent, bold, dim, print_json

if TYPE_CHECKING:
    from ..course.cases import Case
    from ..course.marking import Result

_SECONDS, _SECONDS_ON_REAL_DATA = 5, 60
_SEEDS = 1_000_000


def _mark(options: Namespace) -> int:
    """Run a student's built program, in any language, and say what is wrong with it.

    Exit status: 0 if every case passes, and 1 if not. This is no sandbox: the program runs as you.
    """
    import random
    import tempfile

    from ..course import report, workplace
    from ..course.marking import Marker
    from ..course.running import Runner

    if not options.command and options.write_data is None:
        raise InputError("name the program to mark, as in: imdb mark -- ./six-degrees")
    edition, is_game = EDITIONS[options.edition], options.program == PROGRAMS[0]
    if options.max_links is not None:
        edition = edition._replace(game=edition.game._replace(max_links=options.max_links))
    seed = random.SystemRandom().randrange(_SEEDS) if options.seed is None else options.seed
    try:
        program = workplace.anchored(options.command) if options.command else []
    except InputError as error:
        if options.json:  # a submission that did not compile still needs its result
            print_json({"score": 0, "output": safe(error), "output_format": "text"})
        raise

    with tempfile.TemporaryDirectory(prefix="six-degrees-", ignore_cleanup_errors=True) as scratch:
        db, (game_cases, listing_cases) = _paper(options, seed, Path(scratch))
        if not program:
            return 0
        workplace.lay_out(folder := Path(scratch, "work"), [f.path for f in records_of(db).files])
        data = str(folder / workplace.DATA)
        if edition.takes_folder:
            program.append(f"{data}/")  # some add the slash themselves, and some count on it
        runner = Runner(program, folder, {**os.environ, "PWD": str(folder), "IMDB_DATA": data})
        limit = options.timeout or (_SECONDS if options.data is None else _SECONDS_ON_REAL_DATA)
        marker = Marker(db, edition, is_game, runner, limit, options.strict)
        results = marker.mark(game_cases if is_game else listing_cases, options.threads)
        advice = marker.advice(results)

    on = "the exam database" if options.data is None else options.data
    heading = f"Marked as {options.edition}'s {options.program}, on {on}, with --seed {seed}"
    if options.json:
        print_json(report.for_gradescope(heading, results, advice))
    else:
        print(safe(f"{shlex.join(options.command)}: {heading[0].lower()}{heading[1:]}"))
        _print_results(results)
        print("", *report.summary(results, advice), sep="\n")
    return 1 if any(result.fault for result in results) else 0


def _paper(
    options: Namespace, seed: int, scratch: Path
) -> tuple[imdb, tuple[list["Case"], list["Case"]]]:
    """The database to mark on, and the cases for each program."""
    from ..course.exam import Exam
    from ..course.sampled import sampled_cases

    if options.data is not None:
        db = open_with(options.data, verbatim=True)
        if records_of(db).byte_order != "little-endian":
            advice = "to convert it, `imdb export` it and `imdb build` that"
            raise InputError(
                f"{options.data}: students' programs read little-endian files; {advice}"
            )
        return db, sampled_cases(db, seed)
    exam, names = Exam(seed), EDITIONS[options.edition].file_names
    if options.write_data is not None:
        exam.save(Path(options.write_data), names, force=options.force)
        hint(f"Wrote the exam database of --seed {seed} to {options.write_data}")
    exam.save(scratch / "exam", names, force=False)
    return open_with(scratch / "exam", verbatim=True), (exam.game_cases, exam.listing_cases)


def _print_results(results: list["Result"]) -> None:
    from ..course.report import details

    for result in results:
        if result.fault:
            print(f"{accent('FAIL')}  {bold(result.case.title)}", *details(result), sep="\n      ")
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
    about = f"for each case (default: {_SECONDS}, or {_SECONDS_ON_REAL_DATA} with --data)"
    add("--timeout", type=seconds, metavar="SECONDS", help=about)
    add_threads(parser)
    add("--json", action="store_true", help="print Gradescope's results.json")

    data = parser.add_argument_group("the database")
    data.add_argument("--seed", type=count, metavar="N", help="of the exam (default: a new one)")
    add = data.add_mutually_exclusive_group().add_argument
    add("--data", metavar="DIR", help="mark on this real database instead")
    add("--write-data", metavar="DIR", help="write the exam here too, for a fixed path")
    data.add_argument("--force", action="store_true", help="let that replace another database")
