"""The `imdb mark` command."""

import shlex
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from .._errors import InputError
from .._terminal.messages import eprint, plural, safe
from .._terminal.progress import Advance, stage
from ..course.classic.editions import DEFAULT_EDITION, EDITIONS, GAME, PROGRAMS
from .option_types import count, seconds
from .options import add_threads, command
from .parser import Parser
from .style import accent, bold, dim, print_json

if TYPE_CHECKING:
    from ..course.marking.examiner import Examiner, Rules
    from ..course.marking.results import Grade

_TIMEOUT_SECONDS, _REAL_DATA_TIMEOUT_SECONDS = 5, 60
_SEED_LIMIT = 1_000_000
# These options overrule a scheme's keys of the same names.
_RULES = "strict", "speed", "memory", "max_links", "timeout", "seed", "data"
_STYLES = {"ok": dim, "FAIL": accent, "title": bold}


class _Default(str):
    """An option's default, which can be told from the same word given by the user."""


def _mark(options: Namespace) -> int:
    """Mark a student's built program, in any language; or, with --scheme, a class's folders.

    Exit status: 0 if every case passes, and 1 if not. This is no sandbox: programs run as you.
    """
    if options.scheme is not None:
        return _mark_class(options)
    if options.output is not None:
        raise InputError("--output saves a class's marks, so it needs --scheme")
    return _mark_program(options)


def _mark_program(options: Namespace) -> int:
    import threading

    from ..course.marking import report
    from ..course.marking.examiner import Rules
    from ..course.marking.memory import require_valgrind
    from ..course.marking.workspace import Workspace, absolute_command

    if not options.command and options.write_data is None:
        raise InputError("name the program to mark, as in: imdb mark -- ./six-degrees")
    try:
        program = absolute_command(options.command) if options.command else []
    except InputError as error:
        # A submission that did not compile still needs its result.
        if options.json:
            print_json({"score": 0, "output": safe(error), "output_format": "text"})
        raise
    if options.memory:
        require_valgrind(program)

    with _exam(options, _overruled(Rules(options.edition), options)) as (examiner, scratch):
        if not program:
            return 0
        workspace = Workspace(scratch, threading.Event(), options.write_data)
        with stage("Marking", None, show=True, announce=False):
            workspace.load(examiner.db)
            workspace.link_current_folder()
            marks = examiner.mark(options.program, program, workspace, options.threads)

    marked = f"as {options.edition}'s {options.program}, {examiner.describe()}"
    if options.json:
        print_json(report.gradescope_results(f"Marked {marked}", marks))
    else:
        print(safe(f"{shlex.join(options.command)}: marked {marked}"))
        cases = report.case_lines(marks, lambda role, text: _STYLES[role](text))
        print(*cases, "", *report.summary_lines(marks), sep="\n")
    return 1 if any(result.failure for result in marks.results) else 0


def _mark_class(options: Namespace) -> int:
    from ..course.marking import report
    from ..course.marking.grading import Grader, check_tools, name_submissions
    from ..course.marking.mark_sheet import MarkSheet
    from ..course.marking.results import FULL_MARKS
    from ..course.marking.scheme import read_scheme

    for flag in ("edition", "program"):
        if not isinstance(getattr(options, flag), _Default):
            raise InputError(f"--{flag} does not go with --scheme, which settles it")
    submissions = name_submissions(options.command)
    if options.json and len(submissions) > 1:
        raise InputError("--json is for one submission; for a class, write --output marks.json")
    scheme = read_scheme(options.scheme)
    rules = _overruled(scheme.rules, options)
    check_tools(scheme, memory=rules.memory)
    sheet = None
    if options.output is not None:
        sources = [options.scheme, *options.command]
        sheet = MarkSheet(options.output, submissions, force=options.force, sources=sources)
    totals: dict[str, float] = {}
    alone: list[Grade] = []  # A lone submission's report is printed once the bar has gone.

    def keep(grade: "Grade", advance: Advance) -> None:
        advance(1)
        totals[grade.name] = grade.total
        if sheet:
            sheet.add(grade)
        if len(submissions) == 1:
            alone.append(grade)
        else:
            eprint(f"[{len(totals)}/{len(submissions)}] {report.progress_line(grade)}")

    with _exam(options, rules) as (examiner, _):
        grader = Grader(scheme, examiner, options.write_data)
        eprint(f"Marking {plural(len(submissions), 'submission')} {examiner.describe()}")
        total = len(submissions) if len(submissions) > 1 else None
        with stage("Marking", total, show=True, announce=False) as advance:
            grader.grade_all(submissions, options.threads, lambda grade: keep(grade, advance))
    for grade in alone:
        if options.json:
            print_json(report.gradescope_grade(grade))
        else:
            print(report.grade_text(grade), end="")
    if sheet:
        sheet.save()
        eprint(f"Wrote the marks to {options.output}, and the reports to {sheet.reports}")
    elif len(submissions) > 1:
        print(
            *(f"{report.number(totals[name]):>6}  {safe(name)}" for name in submissions), sep="\n"
        )
    return 0 if min(totals.values()) == FULL_MARKS else 1


def _overruled(rules: "Rules", options: Namespace) -> "Rules":
    from dataclasses import replace

    given = {name: getattr(options, name) for name in _RULES}
    return replace(rules, **{k: v for k, v in given.items() if v is not None and v is not False})


@contextmanager
def _exam(options: Namespace, rules: "Rules") -> Iterator[tuple["Examiner", Path]]:
    """Set the exam in a scratch folder, write it wherever --write-data says, and yield both."""
    import random
    import tempfile

    from ..course.marking.databases import publish
    from ..course.marking.examiner import Examiner

    if rules.data is not None and options.write_data is not None:
        raise InputError("--write-data writes the exam, but the scheme names other data")
    seed = random.SystemRandom().randrange(_SEED_LIMIT) if rules.seed is None else rules.seed
    usual_timeout = _TIMEOUT_SECONDS if rules.data is None else _REAL_DATA_TIMEOUT_SECONDS
    with tempfile.TemporaryDirectory(prefix="six-degrees-", ignore_cleanup_errors=True) as scratch:
        with stage("Setting the exam", None, show=True, announce=False):
            examiner = Examiner(rules, seed, rules.timeout or usual_timeout, Path(scratch))
        if options.write_data is not None:
            publish(examiner.db, options.write_data, force=options.force)
            eprint(f"Wrote the exam database of --seed {seed} to {options.write_data}")
        yield examiner, Path(scratch)


def declare(commands: Parser) -> None:
    parser = command(
        commands,
        "mark",
        _mark,
        "imdb mark --scheme course/scheme.toml --output marks.csv submissions/*",
        "imdb mark --speed --memory -- ./six-degrees",
        "imdb mark --edition cs110 --program imdb-test --strict -- python3 imdbtest.py",
    )
    add = parser.add_argument
    about = "the program and its own arguments, after --; or, with --scheme, the submissions"
    add("command", nargs="*", metavar="COMMAND", help=about)
    about = "(default: %(default)s)"
    add("--edition", choices=EDITIONS, default=_Default(DEFAULT_EDITION), help=about)
    about = "the game (default) or the listing"
    add("--program", choices=PROGRAMS, default=_Default(GAME), help=about)
    add("--strict", action="store_true", help="want the reference's very bytes")
    add("--speed", action="store_true", help="fail a linear look-up, or a search with no seen-sets")
    add("--memory", action="store_true", help="fail leaks and bad reads, under valgrind")
    add("--max-links", type=count, metavar="N", help="the longest path (default: 6; 7 for cs107)")
    about = (
        f"for each case (default: {_TIMEOUT_SECONDS}, or {_REAL_DATA_TIMEOUT_SECONDS} with --data)"
    )
    add("--timeout", type=seconds, metavar="SECONDS", help=about)
    add_threads(parser)
    add("--json", action="store_true", help="print Gradescope's results.json")
    add("--force", action="store_true", help="let --output or --write-data replace what is there")

    add = parser.add_argument_group("a class").add_argument
    add("--scheme", metavar="FILE", help="build each folder, and mark it out of 100 by this scheme")
    about = "a table of the marks, such as marks.csv; the reports go in a folder beside it"
    add("-o", "--output", metavar="FILE", help=about)

    data = parser.add_argument_group("the database")
    data.add_argument("--seed", type=count, metavar="N", help="of the exam (default: a new one)")
    add = data.add_mutually_exclusive_group().add_argument
    add("--data", metavar="DIR", help="mark on this real database instead")
    add("--write-data", type=Path, metavar="DIR", help="write the exam here too, for a fixed path")
