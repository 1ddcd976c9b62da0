"""Marks a class: builds each submission, marks its programs, and weighs the parts into a total."""

import errno
import os
import shutil
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import replace

from ..._errors import InputError
from ..._system.threads import thread_count
from .examiner import Examiner
from .handed_in import UnmarkableError
from .memory import require_valgrind
from .results import FULL_MARKS, CaseResult, Grade, Marks, Part
from .roster import Submission
from .scheme import Scheme
from .submission import build, copy_submission, make_programs_look_stale, own_program
from .workspace import Conditions, Workspace, new_workspace

# With more submissions under way than cores, one that hangs leaves no core idle.
_SUBMISSIONS_PER_CORE = 2
# A full disk or table is not the fault of whoever meets it, so it must not become their mark.
_MACHINE_FAULTS = errno.ENOSPC, errno.EDQUOT, errno.ENOMEM, errno.EAGAIN, errno.EMFILE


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
    """Marks submissions by one scheme, on one exam. `worth` has each part's share of the total."""

    def __init__(self, scheme: Scheme, examiner: Examiner, conditions: Conditions) -> None:
        self._scheme, self._examiner, self._conditions = scheme, examiner, conditions
        self._case_weights: dict[str, list[float]] = {}
        for program in scheme.commands:
            for part, title in examiner.titles(program):
                self._case_weights.setdefault(part, []).append(scheme.case_weight(title))
        weights = {
            part: weight
            for part, weight in scheme.weights.items()
            if any(self._case_weights.get(part, ()))
        }
        if not (total := sum(weights.values())):
            raise InputError("every case that has a weight is left out", file=scheme.file)
        self.worth = {part: FULL_MARKS * weight / total for part, weight in weights.items()}

    def grade_all(
        self, submissions: Sequence[Submission], threads: int | None, keep: Callable[[Grade], None]
    ) -> None:
        """Hand each grade to `keep` as soon as it is ready, in no promised order."""
        cores, cancelled = thread_count(threads), self._conditions.cancelled
        workers = min(len(submissions), threads or _SUBMISSIONS_PER_CORE * cores)
        if self._conditions.fixed is not None and self._examiner.rules.speed:
            workers = 1  # The speed cases change the database in that one folder.

        def grade(submission: Submission) -> None:
            # A grade holds every output, so it is not kept waiting here.
            result = self._grade(submission, -(-cores // workers))
            with keeping:
                if not cancelled.is_set():
                    keep(result)

        keeping, pool = threading.Lock(), ThreadPoolExecutor(workers)
        try:
            for done in as_completed([pool.submit(grade, each) for each in submissions]):
                done.result()
        finally:
            cancelled.set()
            pool.shutdown(cancel_futures=True)

    def _grade(self, submission: Submission, threads: int) -> Grade:
        heading = f"Marked as {self._examiner.rules.edition}, {self._examiner.describe()}"
        notes, programs, refusal = list(submission.notes), {}, ""
        with new_workspace(self._conditions) as workspace:
            try:
                copy_submission(submission, self._scheme, workspace.folder, notes)
                make_programs_look_stale(self._scheme, workspace)
                # A Makefile may fetch the data if it is not there.
                workspace.load(self._examiner.db)
                workspace.hand_over()
                programs = dict(self._mark_programs(workspace, threads))
            except UnmarkableError as error:
                refusal = str(error)
            except OSError as error:
                if error.errno in _MACHINE_FAULTS:
                    raise
                file = os.path.basename(error.filename or submission.label)
                refusal = f"It could not be copied or set up: {file}: {error.strerror or error}."
        return Grade(submission.label, heading, self._parts(programs), programs, notes, refusal)

    def _mark_programs(self, workspace: Workspace, threads: int) -> Iterator[tuple[str, Marks]]:
        scheme, end = self._scheme, time.monotonic() + self._conditions.total_timeout
        failures: dict[str, Marks | None] = {"": None}
        for done, (program, command) in enumerate(scheme.commands.items()):
            # A slow program may use only its share of the time that is left.
            share = (end - time.monotonic()) / (len(scheme.commands) - done)
            workspace.runner = replace(workspace.runner, deadline=time.monotonic() + share)
            script = scheme.build.get(program, "")
            if script not in failures:
                failures[script] = build(script, scheme.build_timeout, workspace)
            file = own_program(command, workspace)
            if failure := failures[script]:
                yield program, failure
            elif file and not shutil.which(file):
                lack = "is not executable" if file.is_file() else "is not there"
                after = ", after the build" if script else ""
                yield program, Marks([], unrunnable=f"{command[0]} {lack}{after}.")
            else:
                marks = self._examiner.mark(program, command, workspace, threads)
                yield program, replace(marks, results=list(map(self._weighed, marks.results)))

    def _weighed(self, result: CaseResult) -> CaseResult:
        if result.part not in self.worth:
            return replace(result, worth=0)
        share = self._scheme.case_weight(result.case.title) / sum(self._case_weights[result.part])
        return replace(result, worth=share * self.worth[result.part])

    def _parts(self, programs: dict[str, Marks]) -> dict[str, Part]:
        passed = [each for marks in programs.values() for each in marks.results if not each.failure]
        parts = {}
        for part, worth in self.worth.items():
            earned = [each.worth for each in passed if each.part == part]
            parts[part] = Part(len(earned), len(self._case_weights[part]), sum(earned), worth)
        return parts
