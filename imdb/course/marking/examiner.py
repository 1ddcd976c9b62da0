"""Sets one exam, and marks any number of programs on it."""

import difflib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from ..._errors import InputError
from ..._store.database import open_with, records_of
from ..classic.editions import DEFAULT_EDITION, EDITIONS, GAME, LISTING, PROGRAMS
from . import memory, speed
from .cases import DRAWN_TITLE, Case, Pitfall, cases_from_database
from .databases import create
from .exam import make_exam
from .marker import Marker, Reference
from .results import CaseResult, Marks
from .workspace import Workspace

SPEED, MEMORY = "speed", "memory"
PARTS = (*PROGRAMS, SPEED, MEMORY)


@dataclass(frozen=True)
class Rules:
    """The options of `imdb mark` that a scheme can give too."""

    edition: str = DEFAULT_EDITION
    strict: bool = False
    speed: bool = False
    memory: bool = False
    max_links: int | None = None
    timeout: float | None = None
    seed: int | None = None
    data: str | None = None
    leave_out: Sequence[str] = ()


@cache
def _titles() -> set[str]:
    exam = make_exam(0)
    titles = {case.title for case in exam.game_cases + exam.listing_cases}
    return titles | {*speed.TITLES.values(), *memory.TITLES}


def unknown_title(title: str) -> str | None:
    """If no case can have this title, return a message that says so."""
    titles = _titles()
    if title in titles or DRAWN_TITLE.fullmatch(title):
        return None
    close = difflib.get_close_matches(title, titles, 1, 0.5)
    hint = f'did you mean "{close[0]}"?' if close else "a report gives every title"
    return f'no case has the title "{title}"; {hint}'


class Examiner:
    """Holds the databases and the cases. Threads may share one."""

    def __init__(self, rules: Rules, seed: int, timeout_seconds: float, scratch: Path) -> None:
        self.rules, self.seed, self._timeout_seconds = rules, seed, timeout_seconds
        edition = EDITIONS[rules.edition]
        if rules.max_links is not None:
            edition = edition._replace(game=edition.game._replace(max_links=rules.max_links))
        self._edition = edition

        if rules.data is None:
            exam = make_exam(seed)
            self.db = create(exam.credits, scratch / "exam")
            cases = exam.game_cases, exam.listing_cases
        else:
            self.db = open_with(rules.data, verbatim=True)
            if records_of(self.db).byte_order != "little-endian":
                raise InputError(
                    "students' programs read little-endian files; `imdb build` makes those from "
                    "this folder",
                    file=rules.data,
                )
            cases = cases_from_database(self.db, seed)
        self._posed = {
            program: Reference(self.db, edition, program == GAME).pose_all(each)
            for program, each in zip((GAME, LISTING), cases, strict=True)
        }
        self._trials = speed.make_trials(edition, seed, scratch) if rules.speed else {}

    def describe(self) -> str:
        database = "the exam database" if self.rules.data is None else self.rules.data
        return f"on {database}, with --seed {self.seed}"

    def titles(self, program: str) -> list[tuple[str, str]]:
        """Return the part and the title of each of a program's cases that is not left out."""
        every = [(program, each.case.title) for each in self._posed[program]]
        every += [(SPEED, trial.case.title) for trial in self._trials.get(program, ())]
        every += [(MEMORY, title) for title in memory.TITLES if self.rules.memory]
        return [(part, title) for part, title in every if title not in self.rules.leave_out]

    def mark(
        self, program: str, command: Sequence[str], workspace: Workspace, threads: int | None
    ) -> Marks:
        workspace.load(self.db)
        if self._edition.takes_folder:
            # Some programs add the slash themselves, but others rely on its being there.
            command = [*command, f"{workspace.data}/"]
        marker = Marker(
            self.db,
            self._edition,
            program == GAME,
            workspace.runner,
            command,
            self._timeout_seconds,
            self.rules.strict,
        )
        # Cases that are left out still run, since they help to explain the others.
        marks = marker.mark(self._posed[program], threads)
        results = [replace(each, part=program) for each in marks.results]
        results += self._further_results(program, marker, marks.results, workspace)
        kept = [each for each in results if each.case.title not in self.rules.leave_out]
        return replace(marks, results=kept)

    def _further_results(
        self, program: str, marker: Marker, results: Sequence[CaseResult], workspace: Workspace
    ) -> list[CaseResult]:
        """Return the results of the speed cases and the memory cases."""
        simplest = results[0]
        # Under --strict, an answer that is right but laid out otherwise has a failure too.
        if simplest.failure and not simplest.layout_note:
            failure = "It was not tried, since the first case failed."
            untried = replace(simplest, failure=failure, cause="", details=())
            return [
                replace(untried, case=Case(title, Pitfall.NONE, []), part=part)
                for part, title in self.titles(program)
                if part != program
            ]
        checked = (
            memory.check_memory(marker, results, workspace.temporary) if self.rules.memory else []
        )
        trials = [
            t for t in self._trials.get(program, ()) if t.case.title not in self.rules.leave_out
        ]
        try:
            timed = [speed.run_trial(trial, marker, workspace) for trial in trials]
        finally:
            if trials:
                workspace.switch_to(self.db)
        if any(each.run.stop for each in results):
            # It runs on without end in a small database too, so slowness is not the cause.
            timed = [replace(each, cause="") for each in timed]
        return [
            *(replace(each, part=SPEED) for each in timed),
            *(replace(each, part=MEMORY) for each in checked),
        ]
