"""The `imdb mark` command."""

import math
import os
import shlex
from argparse import Namespace
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from .._errors import InputError, use
from .._terminal.messages import eprint, plural, safe
from .._terminal.progress import Advance, stage
from ..course.classic.editions import DEFAULT_EDITION, EDITIONS, GAME, PROGRAMS
from .option_types import count, positive, seconds
from .options import add_threads, command
from .parser import Parser
from .style import accent, bold, dim, print_json

if TYPE_CHECKING:
    from pwd import struct_passwd

    from ..course.marking.examiner import Examiner, Rules
    from ..course.marking.results import Grade
    from ..course.marking.roster import Roster, Submission
    from ..course.marking.workspace import Conditions

_TIMEOUT_SECONDS, _REAL_DATA_TIMEOUT_SECONDS = 5, 60
_MAX_MEMORY_MIB = 2048
_SEED_LIMIT = 1_000_000
# A seed changes which cases a real database gives, so that one is fixed. The samples have seed 0.
_REAL_DATA_SEED = 1
# These options overrule a scheme's keys of the same names.
_RULES = "strict", "speed", "memory", "max_links", "timeout", "seed", "data"
_STYLES = {"ok": dim, "FAIL": accent, "title": bold}


class _Default(str):
    """An option's default, which can be told from the same word given by the user."""


def _mark(options: Namespace) -> int:
    """Mark a student's built program, in any language; or, with --scheme, a class.

    Builds and programs are confined: they get no network, and can write only in their own copy.
    Exit status: 0 if every case passes, and 1 if not.
    """
    if options.scheme is not None:
        return _mark_class(options)
    for flag in ("output", "student"):
        if getattr(options, flag):
            raise InputError(f"--{flag} is for marking a class, so it needs --scheme")
    return _mark_program(options)


def _mark_program(options: Namespace) -> int:
    import time
    from dataclasses import replace

    from ..course.marking import report
    from ..course.marking.examiner import Rules
    from ..course.marking.memory import require_valgrind
    from ..course.marking.view import needs_of_command
    from ..course.marking.workspace import absolute_command, new_workspace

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

    rules = _overruled(Rules(options.edition), options)
    needed = needs_of_command(options.command) if program else []
    with _exam(options, rules, needed, private=[]) as (examiner, conditions):
        if not program:
            return 0
        with new_workspace(conditions) as space, stage("Marking", None, show=True, announce=False):
            space.load(examiner.db)
            space.link_current_folder()
            space.hand_over()
            space.runner = replace(space.runner, deadline=time.monotonic() + options.total_timeout)
            marks = examiner.mark(options.program, program, space, options.threads)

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
    from ..course.marking.grading import Grader, check_tools
    from ..course.marking.mark_sheet import MarkSheet
    from ..course.marking.results import FULL_MARKS
    from ..course.marking.roster import Roster
    from ..course.marking.scheme import read_scheme
    from ..course.marking.view import needs_of_scheme

    for flag in ("edition", "program"):
        if not isinstance(getattr(options, flag), _Default):
            raise InputError(f"--{flag} does not go with --scheme, which settles it")
    scheme = read_scheme(options.scheme)
    rules = _overruled(scheme.rules, options)
    check_tools(scheme, memory=rules.memory)
    sheet, private = None, [options.scheme, *options.command]
    if options.output is not None:
        sheet = MarkSheet(options.output, force=options.force, sources=private)
        private = [*private, options.output, sheet.reports]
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

    with ExitStack() as stack:
        roster = Roster(options.command, scheme.files, sheet.labels if sheet else (), stack)
        submissions = _chosen(roster, options)
        commands = [*scheme.commands.values(), *map(str.split, scheme.build.values())]
        exam = _exam(options, rules, needs_of_scheme(commands), private)
        examiner, conditions = stack.enter_context(exam)
        grader = Grader(scheme, examiner, conditions)
        if sheet:
            sheet.expect(submissions, list(grader.worth))
        origin = f" from {roster.system}" if roster.system else ""
        eprint(f"Marking {plural(len(submissions), 'submission')}{origin} {examiner.describe()}")
        total = len(submissions) if len(submissions) > 1 else None
        with stage("Marking", total, show=True, announce=False) as advance:
            grader.grade_all(submissions, options.threads, lambda grade: keep(grade, advance))
    for grade in alone:
        if options.json:
            print_json(report.gradescope_grade(grade, scheme.visibility))
        else:
            print(report.grade_text(grade), end="")
    if sheet:
        sheet.save()
        kept = len(sheet.labels) - len(submissions)
        beside = f", beside {plural(kept, 'earlier row')}" if kept else ""
        eprint(f"Wrote the marks to {options.output}{beside}, and the reports to {sheet.reports}")
    elif len(submissions) > 1:
        for each in submissions:
            print(f"{report.number(totals[each.label]):>6}  {safe(each.label)}")
    return 0 if min(totals.values()) == FULL_MARKS else 1


def _chosen(roster: "Roster", options: Namespace) -> list["Submission"]:
    submissions = roster.submissions
    for stray in roster.strays:
        eprint(f"Left out {stray}, which {roster.system} did not name as any student's")
    for word in options.student:
        if not any(each.answers_to(word) for each in submissions):
            raise InputError(f'no submission has the name or id "{word}"')
    if options.student:
        submissions = [s for s in submissions if any(map(s.answers_to, options.student))]
    if options.json and len(submissions) > 1:
        raise InputError("--json is for one submission; for a class, write --output marks.json")
    if options.user and len(submissions) > 1:
        raise InputError("--user is for one submission, since a class would share that account")
    return submissions


def _overruled(rules: "Rules", options: Namespace) -> "Rules":
    from dataclasses import replace

    given = {name: getattr(options, name) for name in _RULES}
    return replace(rules, **{k: v for k, v in given.items() if v is not None and v is not False})


@contextmanager
def _exam(
    options: Namespace, rules: "Rules", needed: Iterable[Path], private: Iterable[str | Path]
) -> Iterator[tuple["Examiner", "Conditions"]]:
    """Set the exam, write it wherever --write-data says, and settle how programs are to run."""
    import random
    import tempfile

    from ..course.marking.examiner import Examiner
    from ..course.marking.view import make_view
    from ..course.marking.workspace import Conditions

    if rules.data is not None and options.write_data is not None:
        raise InputError("--write-data writes the exam, but the scheme names other data")
    user, is_confined = _account(options.user), bool(options.command) and _is_confined(options)
    seed = random.SystemRandom().randrange(_SEED_LIMIT) if rules.data is None else _REAL_DATA_SEED
    seed = seed if rules.seed is None else rules.seed
    usual_timeout = _TIMEOUT_SECONDS if rules.data is None else _REAL_DATA_TIMEOUT_SECONDS
    with tempfile.TemporaryDirectory(prefix="six-degrees-", ignore_cleanup_errors=True) as folder:
        scratch = Path(folder).resolve()
        with stage("Setting the exam", None, show=True, announce=False):
            examiner = Examiner(rules, seed, rules.timeout or usual_timeout, scratch)
        fixed = _write_data(examiner, options)
        needed = [*needed, *options.allow, *filter(None, [fixed])]
        is_relative = options.write_data and not options.write_data.is_absolute()
        yield (
            examiner,
            Conditions(
                scratch,
                make_view(needed, [scratch, *map(Path, private)]) if is_confined else None,
                options.max_memory,
                user,
                options.total_timeout,
                fixed,
                options.write_data if is_relative else None,
            ),
        )


def _is_confined(options: Namespace) -> bool:
    """A separate user is confinement enough where the kernel offers no more, as on Gradescope."""
    from ..course.marking.sandbox import why_unavailable

    for path in options.allow:
        if not path.exists():
            raise InputError("no such file or folder to allow", file=str(path))
    if options.no_sandbox:
        return False
    if (reason := why_unavailable()) and not options.user:
        advice = use("to run it with all your rights, as in a spare container", sandbox=False)
        raise InputError(f"students' code cannot be confined here: {reason}", advice=[advice])
    return not reason


def _account(name: str | None) -> "struct_passwd | None":
    import pwd

    if name is None:
        return None
    if os.geteuid() != 0:
        raise InputError("only root can use --user")
    try:
        return pwd.getpwnam(name)
    except KeyError:
        raise InputError(f'there is no user "{name}"') from None


def _write_data(examiner: "Examiner", options: Namespace) -> Path | None:
    """Return the folder of --write-data, if the exam has been written there."""
    from ..course.marking.databases import holds_other_data, publish

    folder: Path | None = options.write_data
    if folder is None:
        return None
    # A relative path leads from the program's own folder, so the teacher's data need not go.
    if options.command and not folder.is_absolute() and holds_other_data(folder):
        eprint(f"Programs will find the exam in their own {folder}. Yours is left as it is.")
        return None
    publish(examiner.db, folder, force=options.force)
    eprint(f"Wrote the exam database of --seed {examiner.seed} to {folder}")
    return folder.absolute()


def declare(commands: Parser) -> None:
    parser = command(
        commands,
        "mark",
        _mark,
        "imdb mark --scheme course/scheme.toml --output marks.csv submissions.zip",
        "imdb mark --scheme course/scheme.toml -o marks.csv --force --student 4021 submissions.zip",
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
    add("--speed", action="store_true", help="fail a scan, an index, or a search with no seen-sets")
    add("--memory", action="store_true", help="fail leaks and bad reads, under valgrind")
    add("--max-links", type=count, metavar="N", help="the longest path (default: 6; 7 for cs107)")
    about = (
        f"for each case (default: {_TIMEOUT_SECONDS}, or {_REAL_DATA_TIMEOUT_SECONDS} with --data)"
    )
    add("--timeout", type=seconds, metavar="SECONDS", help=about)
    add_threads(parser)
    add("--json", action="store_true", help="print Gradescope's results.json")
    about = "update the rows in --output, or let --write-data replace a database"
    add("--force", action="store_true", help=about)

    add = parser.add_argument_group("a class").add_argument
    add("--scheme", metavar="FILE", help="build each submission, and mark it out of 100 by this")
    about = "a table of the marks, such as marks.csv; the reports go in a folder beside it"
    add("-o", "--output", metavar="FILE", help=about)
    about = "mark only the submission with this name or id; may be repeated"
    add("--student", action="append", default=[], metavar="NAME", help=about)

    add = parser.add_argument_group("confinement").add_argument
    about = "let programs read this file or folder too; may be repeated"
    add("--allow", action="append", default=[], type=Path, metavar="PATH", help=about)
    add("--no-sandbox", action="store_true", help="run builds and programs with all your rights")
    add("--user", metavar="NAME", help="as root, run one submission as this other user")
    about = "for each run (default: %(default)s)"
    add("--max-memory", type=positive, default=_MAX_MEMORY_MIB, metavar="MIB", help=about)
    about = "on the clock, for the whole of one submission (default: none)"
    add("--total-timeout", type=seconds, default=math.inf, metavar="SECONDS", help=about)

    data = parser.add_argument_group("the database")
    data.add_argument("--seed", type=count, metavar="N", help="of the exam (default: a new one)")
    add = data.add_mutually_exclusive_group().add_argument
    add("--data", metavar="DIR", help="mark on this real database instead")
    add("--write-data", type=Path, metavar="DIR", help="write the exam here too, for a fixed path")
