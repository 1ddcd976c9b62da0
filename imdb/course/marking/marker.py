"""Marks a program: runs each case on it and on the reference, compares, and explains failures."""

import io
import math
import sys
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace

from ..._store.database import imdb
from ..._system.threads import parallel_map
from ..._values import path
from ..classic.console import Console
from ..classic.editions import Edition
from ..classic.game import PathFinder, make_path_finder, play
from ..classic.listing import list_actors
from .cases import Case, Pitfall
from .checker import WrongAnswer, check_game, check_listing, check_refusal
from .diagnosis import describe_abnormal_end, layout_difference, likely_cause
from .output_parser import undo_transcoding
from .results import CaseResult, Marks
from .runner import NOT_TRIED, Runner, RunResult, Stop

# If this many cases in a row from the start have to be stopped, the rest are not tried.
_MAX_INITIAL_STOPS = 6
_READS_NOTHING = (
    "it ends in the same way whatever it is asked, so start with what it printed. The data is in "
    "data/little-endian/. For the teacher: --write-data puts it in another folder too, and --allow "
    "lets programs read other files"
)
_UNEARNED = "Here it should refuse, which counts only from a program that passes the first case."
_END_OF_INPUT_TIMEOUT_SECONDS = 2
_DIFFERENT_TIE_BREAK = (
    "it gives another path of the same length. The reference's is the first that a breadth-first "
    "search finds, taking every list in stored order, from {}"
)


@dataclass(frozen=True)
class Reference:
    """One of an edition's two programs, on a database that is open `verbatim`."""

    db: imdb
    edition: Edition
    is_game: bool

    def pose(self, case: Case) -> CaseResult:
        """Return a case's arguments, input and expected output, as a result that has no run yet."""
        arguments, input_text = self._arguments_and_input(case)
        search = make_path_finder(self.db, self.edition.game)
        paths: list[path] = []

        def recording_search(source: str, target: str) -> path | None:
            if found := search(source, target):
                paths.append(found)
            return found

        expected = self.output(arguments, input_text, recording_search)
        return CaseResult(case, arguments, input_text, expected, paths, NOT_TRIED)

    def pose_all(self, cases: Sequence[Case]) -> list[CaseResult]:
        """A program that takes its names as arguments cannot be asked several questions."""
        answers_once = self.edition.takes_names
        return [self.pose(case) for case in cases if len(case.questions) == 1 or not answers_once]

    def output(self, arguments: list[str], input_text: str, search: PathFinder) -> str:
        output = io.BytesIO()
        console = Console(self.db, iter(input_text.encode("latin-1").split(b"\n")), output)
        names = [a.encode("latin-1") for a in arguments] if self.edition.takes_names else None
        if self.is_game:
            play(console, self.edition.game, search, names)
        else:
            list_actors(console, self.edition.listing, names)
        return output.getvalue().decode("latin-1")

    def _arguments_and_input(self, case: Case) -> tuple[list[str], str]:
        """Return the program's arguments and its standard input for a case.

        In the input, a question follows an unknown name, to show that the program carried on.
        """
        first = [] if case.unknown_name is None else [case.unknown_name]
        if self.edition.takes_names:
            # As an argument, the unknown name takes the place of the question's first name.
            return [*first, *case.questions[0][len(first) :]], ""
        # The listing waits for Enter after each of its two lists, and an empty line quits.
        pauses = [] if self.is_game else ["", ""]
        lines = list(first)
        for names in case.questions:
            lines += [*names, *pauses]
        lines.append("")
        return [], "".join(f"{line}\n" for line in lines)


@dataclass(frozen=True)
class Marker(Reference):
    """Marks one student's program against the reference."""

    runner: Runner
    command: Sequence[str]
    timeout_seconds: float
    strict: bool

    def mark(self, posed: Sequence[CaseResult], threads: int | None) -> Marks:
        """Mark the cases that `pose` gave. The first is the simplest."""
        first, *others = self._run_all(posed, threads)
        plain = self.judge(first)
        results = [plain, *(self.judge(each, plain) for each in others)]
        if _prints_the_same(results):
            explained = [replace(each, cause=_READS_NOTHING) for each in results]
        else:
            explained = [self._with_cause(result, results) for result in results]
        return Marks(explained, self._advice(explained))

    def run(self, posed: CaseResult, cpu_limit_seconds: float = math.inf) -> CaseResult:
        command: list[str | bytes] = list(self.command)
        command += [each.encode("latin-1") for each in posed.arguments]
        input_bytes = posed.input_text.encode("latin-1")
        run = self.runner.run(command, input_bytes, self.timeout_seconds, cpu_limit_seconds)
        return replace(posed, run=run)

    def judge(self, result: CaseResult, plain: CaseResult | None = None) -> CaseResult:
        """Return a result that has a run, with its failure or its layout note if it has one.

        A case that is to be refused needs `plain`, the judged result of the simplest case. A
        program that passes that, and prints no answer here, has refused.
        """
        run, case = result.run, result.case
        if ending := describe_abnormal_end(run):
            return replace(result, failure=ending)
        if self._is_refusal(result) and (plain is None or plain.failure):
            return replace(result, failure=_UNEARNED, cause=None, details=())
        if (result.output, run.status) == (result.expected, 0):
            return result
        output = undo_transcoding(result.output, result.expected)
        checked: WrongAnswer | list[path]
        if plain and self._is_refusal(result):
            checked = check_refusal(case, output, plain.output, self.db) or []
        elif self.is_game:
            checked = check_game(case, output, result.expected_paths, self.db, self.edition.game)
        else:
            checked = check_listing(case, output, self.db, self.edition.listing) or []
        if isinstance(checked, WrongAnswer):
            status = f" It ended with status {run.status}." if run.status else ""
            return replace(result, failure=checked.description + status, cause=checked.cause)
        return replace(result, layout_note=self._layout_note(result, checked))

    def _run_all(self, posed: Sequence[CaseResult], threads: int | None) -> Iterator[CaseResult]:
        stops = 0

        def run_unless_hopeless(each: CaseResult) -> CaseResult:
            return each if stops == _MAX_INITIAL_STOPS else self.run(each)

        def cancel_if_interrupted() -> None:
            # A whole class shares this event, so one program's fault must not set it.
            if isinstance(sys.exception(), KeyboardInterrupt):
                self.runner.cancelled.set()

        results = parallel_map(run_unless_hopeless, posed, threads, cancel_if_interrupted)
        with closing(results):
            for done, result in enumerate(results):
                # A run that began just before we gave up is dropped, so timing decides no mark.
                yield posed[done] if stops == _MAX_INITIAL_STOPS else result
                if stops == done < _MAX_INITIAL_STOPS and _is_costly(result.run):
                    stops += 1

    def _is_refusal(self, result: CaseResult) -> bool:
        if self.is_game:
            return not result.expected_paths
        return self.edition.takes_names and result.case.unknown_name is not None

    def _advice(self, results: Sequence[CaseResult]) -> list[str]:
        passed = [result.case for result in results if not result.failure]
        unknown_names = [case.unknown_name for case in passed if case.unknown_name]
        if self.edition.takes_names or not unknown_names:
            return []
        timeout_seconds = min(self.timeout_seconds, _END_OF_INPUT_TIMEOUT_SECONDS)
        run = self.runner.run(self.command, unknown_names[0].encode("latin-1"), timeout_seconds)
        return [Pitfall.END_OF_INPUT.value] if run.stop else []

    def _layout_note(self, result: CaseResult, printed_paths: list[path]) -> str:
        """Say how a right answer differs from the reference's output.

        The program's own paths are put into the reference's words first, so that a different
        shortest path does not hide any other difference.
        """
        paths = {(found.source, found.target): found for found in printed_paths}
        wanted = self.output(result.arguments, result.input_text, lambda a, b: paths.get((a, b)))
        if difference := layout_difference(wanted, result.output):
            return difference
        if printed_paths != result.expected_paths:
            fewer = self.edition.game.from_fewer_credits
            start = "the actor with fewer credits" if fewer else "the first actor"
            return _DIFFERENT_TIE_BREAK.format(start)
        return f"it ends with status {result.run.status}, where the reference ends with 0"

    def _with_cause(self, result: CaseResult, results: Sequence[CaseResult]) -> CaseResult:
        """Add the likely cause to a failure. Under --strict, a different layout is a failure."""
        if result.layout_note and self.strict:
            return replace(
                result,
                failure="Its answer is right, but not the reference's bytes.",
                cause=result.layout_note,
            )
        if not result.failure or result.cause is None:
            return result
        if not results[0].failure and self._ends_early(result, results[0]):
            return replace(result, cause=Pitfall.ENDS_EARLY.value)
        cause = result.cause or likely_cause(result, results)
        return replace(result, cause=cause.replace("{limit}", str(self.edition.game.max_links)))

    def _ends_early(self, result: CaseResult, plain: CaseResult) -> bool:
        """Is what it printed the right output for only the first thing that it was asked?"""
        case = result.case
        if self.edition.takes_names or describe_abnormal_end(result.run):
            return False
        if case.unknown_name is not None:
            shorter = case._replace(questions=[])
        elif len(case.questions) > 1:
            shorter = case._replace(questions=case.questions[:1])
        else:
            return False
        first_only = self.judge(self.run(self.pose(shorter)), plain)
        return not first_only.failure and first_only.output == result.output


def _is_costly(run: RunResult) -> bool:
    """A flood of output is stopped at once, so it is no reason to give up on the other cases."""
    return run.stop not in (None, Stop.OUTPUT)


def _prints_the_same(results: Sequence[CaseResult]) -> bool:
    """Does it fail every case in the same words, and end by itself or by an uncaught error?"""
    # A program may refuse equal names before it opens anything.
    runs = [each.run for each in results if each.case.pitfall is not Pitfall.SAME]
    is_same = len({(run.stdout, run.stderr, run.status) for run in runs}) == 1
    return is_same and not any(run.stop for run in runs) and all(each.failure for each in results)
