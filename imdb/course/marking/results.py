"""The outcome of one case, of marking one program, and of marking one submission."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..._values import path
from .cases import Case
from .runner import RunResult

# This ends the note on a file that a submission lacks.
NOT_HANDED_IN = "was not handed in, so the starter's was used"
FULL_MARKS = 100


@dataclass(frozen=True)
class CaseResult:
    """The outcome of one case.

    The input and the outputs are decoded as Latin-1, so they have one character for each byte.

    Attributes:
        expected: The reference's output.
        expected_paths: The paths in that output.
        failure: What went wrong. It is empty if the case passed.
        cause: The likely reason for that, if one is known.
        layout_note: How a right answer differs from the reference's bytes.
        details: Lines that the report shows in place of the input and the outputs.
        part: The part of the mark that it counts towards: a program, "speed" or "memory".
        worth: What passing it earns.
    """

    case: Case
    arguments: list[str]
    input_text: str
    expected: str
    expected_paths: list[path]
    run: RunResult
    failure: str = ""
    cause: str | None = ""
    layout_note: str = ""
    details: Sequence[str] | None = None
    part: str = ""
    worth: float = 1

    @property
    def output(self) -> str:
        return self.run.stdout.decode("latin-1")

    @property
    def errors(self) -> str:
        return self.run.stderr.decode("latin-1")

    @property
    def links(self) -> int:
        """Return the length of the first path that is expected, or 0 if none is."""
        return len(self.expected_paths[0]) if self.expected_paths else 0


@dataclass(frozen=True)
class Marks:
    """The outcome of marking one program.

    Attributes:
        advice: Notes on faults that are worth knowing about but cost no mark.
        unrunnable: Why the program could not be run at all, in which case it has no results.
        build_output: What a failed build printed, with one character for each byte.
    """

    results: Sequence[CaseResult]
    advice: Sequence[str] = ()
    unrunnable: str = ""
    build_output: str = ""


class Part(NamedTuple):
    """One part of a submission's mark: `score` out of `worth`, for `passed` of its `cases`."""

    passed: int
    cases: int
    score: float
    worth: float


@dataclass(frozen=True)
class Grade:
    """The outcome of marking one submission.

    Attributes:
        heading: What it was marked on.
        notes: What was assumed or left out in copying it.
        unmarkable: Why it scores 0 with no program marked, if it does.
    """

    name: str
    heading: str
    parts: Mapping[str, Part]
    programs: Mapping[str, Marks]
    notes: Sequence[str]
    unmarkable: str = ""

    @property
    def total(self) -> float:
        return round(sum(part.score for part in self.parts.values()), 2)
