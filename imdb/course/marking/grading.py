"""Marks a class: builds each submission, marks its programs, and weighs the parts into a total."""

import errno
import os
import shutil
import tempfile
import threading
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

from ..._errors import InputError
from ..._system.threads import thread_count
from .examiner import Examiner
from .memory import require_valgrind
from .results import FULL_MARKS, Grade, Marks, Part
from .scheme import Scheme
from .submission import UnmarkableError, build, copy_submission, own_program
from .workspace import Workspace

# With more submissions under way than cores, one that hangs leaves no core idle.
_SUBMISSIONS_PER_CORE = 2
# A full disk or table is not the fault of whoever meets it, so it must not become their mark.
_MACHINE_FAULTS = errno.ENOSPC, errno.EDQUOT, errno.ENOMEM, errno.EAGAIN, errno.EMFILE


def name_submissions(paths: Sequence[str]) -> dict[str, Path]:
    """Name each folder by its own name or, if two share one, by as much of its path as differs."""
    if not paths:
        raise InputError("name the folders to mark, as in: imdb mark --scheme FILE submissions/*")
    for path in paths:
        if not os.path.lexists(path):
            raise InputError("no such submission", file=path)
    folders = list(dict.fromkeys(Path(os.path.abspath(path)) for path in paths))
    if len({folder.name for folder in folders}) == len(folders):
        return {folder.name: folder for folder in folders}
    common = os.path.commonpath([folder.parent for folder in folders])
    return {str(folder.relative_to(common)): folder for folder in folders}


def check_tools(scheme: Scheme, *, memory: bool) -> None:
    """A tool that is not installed is the teacher's to mend, and must not fail a whole class."""
    for command in scheme.commands.values():
        program = command[0]
        if (os.sep not in program or os.path.isabs(program)) and not shutil.which(program):
            cause = f"no such program as {program}; for one in the submission, write ./{program}"
            raise InputError(cause, file=scheme.file)
        if memory:
            require_valgrind(command)


class Grader:
    """Marks submissions by one scheme, on one exam.

    `fixed` is the folder of --write-data, which all the submissions share.
    """

    def __init__(self, scheme: Scheme, examiner: Examiner, fixed: Path | None) -> None:
        self._scheme, self._examiner, self._fixed = scheme, examiner, fixed
        self._cancelled = threading.Event()
        self._cases = Counter(
            part for program in scheme.commands for part, _ in examiner.titles(program)
        )
        if not (total := sum(scheme.weights[part] for part in self._cases)):
            raise InputError("every case that has a weight is left out", file=scheme.file)
        self.worth = {
            part: FULL_MARKS * weight / total
            for part, weight in scheme.weights.items()
            if part in self._cases
        }

    def grade_all(
        self, submissions: dict[str, Path], threads: int | None, keep: Callable[[Grade], None]
    ) -> None:
        """Hand each grade to `keep` as soon as it is ready, in no promised order."""
        cores = thread_count(threads)
        workers = min(len(submissions), threads or _SUBMISSIONS_PER_CORE * cores)
        if self._fixed is not None and self._examiner.rules.speed:
            workers = 1  # The speed cases change the database in that one folder.

        def grade(name: str, folder: Path) -> None:
            # A grade holds every output, so it is not kept waiting here.
            result = self._grade(name, folder, -(-cores // workers))
            with keeping:
                if not self._cancelled.is_set():
                    keep(result)

        keeping, pool = threading.Lock(), ThreadPoolExecutor(workers)
        try:
            for done in as_completed([pool.submit(grade, *each) for each in submissions.items()]):
                done.result()
        finally:
            self._cancelled.set()
            pool.shutdown(cancel_futures=True)

    def _grade(self, name: str, folder: Path, threads: int) -> Grade:
        heading = f"Marked as {self._examiner.rules.edition}, {self._examiner.describe()}"
        notes: list[str] = []
        with tempfile.TemporaryDirectory(prefix="six-degrees-", ignore_cleanup_errors=True) as own:
            workspace = Workspace(Path(own), self._cancelled, self._fixed)
            try:
                notes += copy_submission(folder, self._scheme, workspace)
                if self._scheme.build:
                    # A Makefile may fetch the data if it is not there.
                    workspace.load(self._examiner.db)
                    build(self._scheme, workspace)
                programs = dict(self._mark_programs(workspace, threads))
            except UnmarkableError as error:
                return Grade(name, heading, self._parts({}), {}, notes, str(error), error.output)
            except OSError as error:
                if error.errno in _MACHINE_FAULTS:
                    raise
                file = os.path.basename(error.filename or folder)
                reason = f"It could not be copied or set up: {file}: {error.strerror}."
                return Grade(name, heading, self._parts({}), {}, notes, reason)
        return Grade(name, heading, self._parts(programs), programs, notes)

    def _mark_programs(self, workspace: Workspace, threads: int) -> Iterator[tuple[str, Marks]]:
        for program, command in self._scheme.commands.items():
            file = own_program(command, workspace)
            if file is None or shutil.which(file):
                yield program, self._examiner.mark(program, command, workspace, threads)
            else:
                lack = "is not executable" if file.is_file() else "is not there"
                after = ", after the build" if self._scheme.build else ""
                yield program, Marks([], unrunnable=f"{command[0]} {lack}{after}.")

    def _parts(self, programs: dict[str, Marks]) -> dict[str, Part]:
        results = [result for marks in programs.values() for result in marks.results]
        passed = Counter(result.part for result in results if not result.failure)
        return {
            part: Part(passed[part], self._cases[part], worth) for part, worth in self.worth.items()
        }
