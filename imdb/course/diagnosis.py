"""Explains a failure in a student's terms, from how the case failed and which others failed."""

import signal
from collections.abc import Mapping
from itertools import zip_longest

from .cases import Case, Pitfall
from .checker import MISSING_ENTRY
from .runner import MAX_OUTPUT_BYTES, RunResult

# For each pitfall, this says whether each of its cases passed. The first case of Pitfall.NONE is
# the simplest of all.
PassesByPitfall = Mapping[Pitfall, list[bool]]

_SPECIAL_UNKNOWNS = (Pitfall.BEFORE_FIRST, Pitfall.AFTER_LAST, Pitfall.PREFIX)

_BAD_POINTER = (
    "a bad pointer or index; `imdb inspect --offset N` says what is at a byte of the files"
)
_CAUSE_BY_SIGNAL = {
    signal.SIGSEGV: _BAD_POINTER,
    signal.SIGBUS: _BAD_POINTER,
    signal.SIGABRT: "a failed assertion, an uncaught exception or a corrupted heap; see its stderr",
    signal.SIGFPE: "a division by zero",
    signal.SIGKILL: "it ran out of memory: keep sets of the actors and films seen",
}
_ENDLESS_LOOP = "an endless loop, or a search that keeps no sets of what it has seen"
_CAUSE_BY_STOP_REASON = {
    "timeout": _ENDLESS_LOOP,
    "cancelled": _ENDLESS_LOOP,
    "output-limit": "an endless loop that prints, such as asking again after an empty line",
}
_NOTHING_WORKS = (
    "not even the simplest case works. Check that it opens the files that it is handed (a fixed "
    "path needs --write-data), that it is marked as the right --edition and --program, and that "
    "it reads names with spaces as whole lines"
)
_UNEXPLAINED = "no usual fault fits. Run this input by hand, and print what each look-up returns"


def describe_abnormal_end(run: RunResult, timeout_seconds: float) -> str:
    """Say how the program was stopped or how it crashed. Return "" if it exited by itself."""
    if run.stop_reason == "timeout":
        return f"It was still running after {timeout_seconds:g} s, and was stopped."
    if run.stop_reason == "cancelled":
        return "It was not tried, since the first cases all ran out of time."
    if run.stop_reason:
        return f"It printed over {MAX_OUTPUT_BYTES >> 20} MiB, and was stopped."
    if run.signal:
        return f"It crashed with {run.signal.name} ({signal.strsignal(run.signal)})."
    return ""


def likely_cause(case: Case, run: RunResult, failure: str, passes: PassesByPitfall) -> str:
    """Return the most likely cause of a case's failure."""
    simplest_passed = passes[Pitfall.NONE][0]
    if not simplest_passed:
        return _cause_when_simplest_fails(run, failure, passes)

    def some_failed(pitfall: Pitfall) -> bool:
        return not all(passes.get(pitfall, ()))

    # A more general mistake, where there is one, explains the failure of a special case too.
    is_special_unknown_name = case.unknown_name is not None and case.pitfall in _SPECIAL_UNKNOWNS
    if is_special_unknown_name and some_failed(Pitfall.UNKNOWN):
        return Pitfall.UNKNOWN.value
    if case.pitfall is Pitfall.LONG_LIST and some_failed(Pitfall.SKIPPING):
        return Pitfall.SKIPPING.value
    # The simplest case needs the ends of lists and it passed, so they cannot be the cause.
    if case.pitfall is Pitfall.LIST_ENDS:
        return _cause_of_abnormal_end(run) or _UNEXPLAINED
    return case.pitfall.value or _cause_of_abnormal_end(run) or _UNEXPLAINED


def _cause_when_simplest_fails(run: RunResult, failure: str, passes: PassesByPitfall) -> str:
    """Infer the cause from the cases that passed even though the simplest one failed."""

    def some_passed(pitfall: Pitfall) -> bool:
        return any(passes.get(pitfall, ()))

    # The simplest case's records need no padding. A program that can read only padded records
    # must be skipping padding whether or not it is there.
    if some_passed(Pitfall.ACTOR_PADDING):
        return Pitfall.ACTOR_PADDING.value
    if some_passed(Pitfall.FILM_PADDING):
        return Pitfall.FILM_PADDING.value
    if some_passed(Pitfall.LIST_ENDS) or failure.startswith(MISSING_ENTRY):
        return Pitfall.LIST_ENDS.value
    if some_passed(Pitfall.FIRST) or some_passed(Pitfall.LAST):
        return _cause_of_abnormal_end(run) or _UNEXPLAINED
    return _cause_of_abnormal_end(run) or _NOTHING_WORKS


def _cause_of_abnormal_end(run: RunResult) -> str | None:
    if run.stop_reason:
        return _CAUSE_BY_STOP_REASON[run.stop_reason]
    return _CAUSE_BY_SIGNAL.get(run.signal) if run.signal else None


def layout_difference(expected: str, output: str) -> str:
    """Say how output with the right answers differs from the reference's, or return ""."""
    if expected == output:
        return ""
    if expected == output.replace("\r\n", "\n"):
        return "its lines end in CR LF, where the reference's end in LF alone"
    if expected.replace("\n", "") == output.replace("\n", ""):
        kind = "its blank lines or line breaks differ"
    elif expected.split() == output.split():
        kind = "its spaces or tabs differ"
    elif _is_subsequence(expected.split(), output.split()):
        kind = "it prints something extra, such as debugging output (send that to stderr)"
    else:
        kind = "its wording differs"
    line_pairs = enumerate(zip_longest(expected.split("\n"), output.split("\n")), 1)
    number, lines = next((n, pair) for n, pair in line_pairs if pair[0] != pair[1])
    wanted, actual = ("nothing" if line is None else repr(line[:200]) for line in lines)
    return f"{kind}: line {number} should be {wanted}, and is {actual}"


def _is_subsequence(words: list[str], longer: list[str]) -> bool:
    # Each `in` consumes the iterator up to its match, so the words must come in order.
    remaining = iter(longer)
    return all(word in remaining for word in words)
