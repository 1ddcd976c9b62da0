"""Marks a program: runs each case on it and on the reference, compares, and explains failures."""

import io
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace

from .._store.database import imdb
from .._threads import parallel_map
from .._values import path
from .cases import Case, Pitfall
from .checker import WrongAnswer, check_game, check_listing
from .console import Console
from .diagnosis import PassesByPitfall, describe_abnormal_end, layout_difference, likely_cause
from .editions import Edition
from .game import PathFinder, make_path_finder, play
from .listing import list_actors
from .output_parser import looks_like_error, undo_transcoding
from .runner import Runner, RunResult

# If this many cases time out in a row from the start, the rest are not tried.
_MAX_INITIAL_TIMEOUTS = 6
_END_OF_INPUT_TIMEOUT_SECONDS = 2
_DIFFERENT_TIE_BREAK = (
    "it gives another path of the same length. The reference's is the first that a breadth-first "
    "search finds, taking every list in stored order, from {}"
)


@dataclass(frozen=True)
class CaseResult:
    """The outcome of one case.

    `failure` says what went wrong, and is empty if the case passed. `cause` is the likely reason
    for it. `layout_note` says how a right answer differs from the reference's bytes. The input and
    the outputs are decoded as Latin-1, so they have one character for each byte.
    """

    case: Case
    arguments: list[str]
    input_text: str
    expected: str
    run: RunResult
    failure: str = ""
    cause: str = ""
    layout_note: str = ""

    @property
    def output(self) -> str:
        return self.run.stdout.decode("latin-1")


@dataclass(frozen=True)
class Marker:
    """Marks one program against one edition. The database must be open `verbatim`."""

    db: imdb
    edition: Edition
    is_game: bool
    runner: Runner
    timeout_seconds: float
    strict: bool

    def mark(self, cases: Sequence[Case], threads: int | None) -> list[CaseResult]:
        if self.edition.takes_names:
            cases = [case for case in cases if len(case.questions) == 1]
        results = [*self._run_cases(cases, threads)]
        passes = defaultdict(list)
        for result in results:
            passes[result.case.pitfall].append(not result.failure)
        return [self._with_cause(result, passes) for result in results]

    def advice(self, results: Sequence[CaseResult]) -> list[str]:
        """Return notes on faults that are worth knowing about but cost no mark."""
        passed = [result.case for result in results if not result.failure]
        unknown_names = [case.unknown_name for case in passed if case.unknown_name]
        if self.edition.takes_names or not unknown_names:
            return []
        timeout_seconds = min(self.timeout_seconds, _END_OF_INPUT_TIMEOUT_SECONDS)
        run = self.runner.run([], unknown_names[0].encode("latin-1"), timeout_seconds)
        return [Pitfall.END_OF_INPUT.value] if run.stop_reason else []

    def _run_cases(self, cases: Sequence[Case], threads: int | None) -> Iterator[CaseResult]:
        timeouts = 0
        with closing(parallel_map(self._run_case, cases, threads)) as results:
            try:
                for done, result in enumerate(results, 1):
                    yield result
                    if result.run.stop_reason == "timeout":
                        timeouts += 1
                    if timeouts == done and done == _MAX_INITIAL_TIMEOUTS:
                        self.runner.cancel()
            except BaseException:
                self.runner.cancel()
                raise

    def _run_case(self, case: Case) -> CaseResult:
        arguments, input_text = self._arguments_and_input(case)
        run = self.runner.run(
            [a.encode("latin-1") for a in arguments],
            input_text.encode("latin-1"),
            self.timeout_seconds,
        )
        expected_paths: list[path] = []
        search = make_path_finder(self.db, self.edition.game)

        def recording_search(source: str, target: str) -> path | None:
            if found := search(source, target):
                expected_paths.append(found)
            return found

        expected = self._reference_output(arguments, input_text, recording_search)
        result = CaseResult(case, arguments, input_text, expected, run)
        if ending := describe_abnormal_end(run, self.timeout_seconds):
            return replace(result, failure=ending)
        if (result.output, run.status) == (result.expected, 0):
            return result
        output = undo_transcoding(result.output, result.expected)
        if self.is_game:
            checked = check_game(case, output, expected_paths, self.db, self.edition.game)
        else:
            checked = check_listing(case, output, self.db, self.edition.listing) or []
        if run.status and not checked and looks_like_error(output):
            checked = WrongAnswer("It gave up.")
        if isinstance(checked, WrongAnswer):
            status = f" It ended with status {run.status}." if run.status else ""
            return replace(result, failure=checked.description + status, cause=checked.cause)
        return replace(result, layout_note=self._layout_note(result, checked, expected_paths))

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
        lines = [*first]
        for names in case.questions:
            lines += [*names, *pauses]
        lines.append("")
        return [], "".join(f"{line}\n" for line in lines)

    def _reference_output(self, arguments: list[str], input_text: str, search: PathFinder) -> str:
        output = io.BytesIO()
        console = Console(self.db, iter(input_text.encode("latin-1").split(b"\n")), output)
        names = [a.encode("latin-1") for a in arguments] if self.edition.takes_names else None
        if self.is_game:
            play(console, self.edition.game, search, names)
        else:
            list_actors(console, self.edition.listing, names)
        return output.getvalue().decode("latin-1")

    def _layout_note(
        self, result: CaseResult, printed_paths: list[path], expected_paths: list[path]
    ) -> str:
        """Say how a right answer differs from the reference's output.

        The program's own paths are put into the reference's words first, so that a different
        shortest path does not hide any other difference.
        """
        paths = {(found.source, found.target): found for found in printed_paths}
        wanted = self._reference_output(
            result.arguments, result.input_text, lambda a, b: paths.get((a, b))
        )
        if difference := layout_difference(wanted, result.output):
            return difference
        if printed_paths != expected_paths:
            fewer = self.edition.game.from_fewer_credits
            start = "the actor with fewer credits" if fewer else "the first actor"
            return _DIFFERENT_TIE_BREAK.format(start)
        return f"it ends with status {result.run.status}, where the reference ends with 0"

    def _with_cause(self, result: CaseResult, passes: PassesByPitfall) -> CaseResult:
        """Add the likely cause to a failure. Under --strict, a different layout is a failure."""
        if result.layout_note and self.strict:
            return replace(
                result,
                failure="Its answer is right, but not the reference's bytes.",
                cause=result.layout_note,
            )
        if not result.failure:
            return result
        cause = result.cause or likely_cause(result.case, result.run, result.failure, passes)
        return replace(result, cause=cause.replace("{limit}", str(self.edition.game.max_links)))
