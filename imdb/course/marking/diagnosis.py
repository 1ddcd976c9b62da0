"""Explains a failure in a student's terms, from how the case failed and which others failed.

A cause is given only on evidence. Where there is none, the cause is "".
"""

import re
import signal
from collections import Counter
from collections.abc import Sequence
from itertools import zip_longest

from .cases import Pitfall
from .checker import ACTOR_NOT_FOUND, MISSING_FROM_END, NO_PATH_PRINTED
from .results import CaseResult
from .runner import RunResult

_SPECIAL_UNKNOWNS = (Pitfall.BEFORE_FIRST, Pitfall.AFTER_LAST, Pitfall.PREFIX)
# These mistakes give a wrong answer or a crash. They do not make a program run on.
_NEVER_ENDLESS = (Pitfall.LONG_LIST, Pitfall.SHORTCUT, Pitfall.SKIPPING, Pitfall.COSTARS)
# A program can pass these without reading any list rightly.
_NEED_NO_LISTS = (Pitfall.SAME, Pitfall.UNCONNECTED, Pitfall.LONG_PATH, Pitfall.COSTARS)
# One mistake of the usual kinds fails one kind of case. Failures of so many kinds come from a fault
# that strikes records at random, so what each case tests for is no evidence.
_SCATTERED_KINDS = 6

_MISSES_RECORDS = (
    "some records are found and others are not: check when your binary search stops, and that it "
    "looks at the last candidate too"
)
_BAD_POINTER = (
    "a bad pointer or index; `imdb inspect --offset N` says what is at a byte of the files"
)
_CAUSE_BY_SIGNAL = {
    signal.SIGSEGV: _BAD_POINTER,
    signal.SIGBUS: _BAD_POINTER,
    signal.SIGABRT: "a failed assertion, an uncaught exception or a corrupted heap; see its stderr",
    signal.SIGFPE: "a division by zero",
}
# These are how Python, Java, Rust, Go and the sanitizers report a crash that is no signal.
_CRASH_REPORT = re.compile(
    rb"(?m)^Traceback \(most recent|^Exception in thread|panicked at|^panic: |ERROR: \w+Sanitizer"
)


def describe_abnormal_end(run: RunResult) -> str:
    """Say how the program was stopped or how it crashed. Return "" if it exited by itself."""
    if run.stop:
        return run.why_stopped
    if run.signal:
        return f"It crashed with {run.signal.name} ({signal.strsignal(run.signal)})."
    if run.status and _CRASH_REPORT.search(run.stderr):
        return "It crashed with an error that it did not handle."
    return ""


def likely_cause(result: CaseResult, results: Sequence[CaseResult]) -> str:
    """Return the cause of a case's failure. The first of `results` is the simplest case of all."""
    passed = [each for each in results if not each.failure]
    failed_kinds = {e.case.pitfall for e in results if e.failure and e.case.unknown_name is None}
    if "UnicodeDecodeError" in result.errors:
        cause = Pitfall.ACCENTS.value
    elif results[0].failure:
        cause = _cause_when_simplest_fails(result, results) or _cause_of_a_miss(result, results)
    elif len(failed_kinds) >= _SCATTERED_KINDS:
        cause = _cause_of_a_miss(result, results)
    elif _pitfall_fits(result, passed):
        failed = {each.case.pitfall for each in results if each.failure}
        cause = str(_most_general_pitfall(result, failed).value)
    else:
        cause = ""
    crash = result.run.signal
    return cause or (_CAUSE_BY_SIGNAL.get(crash, "") if crash else "")


def _kinds_read_rightly(results: Sequence[CaseResult]) -> Counter[Pitfall]:
    """Count by kind the passes that show that some records were found and their lists read."""
    passes = (e.case for e in results if not e.failure and e.case.unknown_name is None)
    return Counter(case.pitfall for case in passes if case.pitfall not in _NEED_NO_LISTS)


def _cause_of_a_miss(result: CaseResult, results: Sequence[CaseResult]) -> str:
    """Blame the binary search if this case missed an actor, and another case's were all found."""
    is_miss = result.failure.startswith(ACTOR_NOT_FOUND)
    return _MISSES_RECORDS if is_miss and _kinds_read_rightly(results) else ""


def _pitfall_fits(result: CaseResult, passed: Sequence[CaseResult]) -> bool:
    """Return whether the case's pitfall is what sets it apart from the cases that passed."""
    pitfall = result.case.pitfall
    if pitfall is Pitfall.LONG_PATH or (pitfall is Pitfall.LONG_LIST and result.links):
        return result.failure.startswith(NO_PATH_PRINTED)
    # The simplest case needs the ends of lists and it passed, so they cannot be the cause.
    if pitfall is Pitfall.LIST_ENDS or not result.run.was_tried:
        return False
    if result.run.stop and pitfall in _NEVER_ENDLESS:
        return False
    # A program may go wrong on every path of one link, or on every long one, whatever is in it.
    links = result.links
    return not links or any(each.links == links or 1 < links < each.links for each in passed)


def _most_general_pitfall(result: CaseResult, failed: set[Pitfall]) -> Pitfall:
    """A more general mistake, where there is one, explains the failure of a special case too."""
    case = result.case
    is_special_unknown_name = case.unknown_name is not None and case.pitfall in _SPECIAL_UNKNOWNS
    if is_special_unknown_name and Pitfall.UNKNOWN in failed:
        return Pitfall.UNKNOWN
    if case.pitfall is Pitfall.LONG_LIST and Pitfall.SKIPPING in failed:
        return Pitfall.SKIPPING
    return case.pitfall


def _cause_when_simplest_fails(result: CaseResult, results: Sequence[CaseResult]) -> str:
    """Infer the cause from the cases that passed even though the simplest one failed."""
    passes = _kinds_read_rightly(results)
    passed = set(passes)
    # The simplest case's records need no padding. A program that can read only padded records
    # must be skipping padding whether or not it is there. A single pass may be luck.
    for pitfall in (Pitfall.ACTOR_PADDING, Pitfall.FILM_PADDING):
        if passed == {pitfall} and passes[pitfall] > 1:
            return str(pitfall.value)
    # A fault at the ends of lists finds every actor, and fails every case of the simplest's shape.
    misses_actors = any(each.failure.startswith(ACTOR_NOT_FOUND) for each in results)
    alike = {Pitfall.ACTOR_PADDING, Pitfall.FILM_PADDING, Pitfall.ACCENTS, Pitfall.CAPITALS}
    if misses_actors or passed & alike:
        return ""
    # A path of one link uses the ends of lists too. If those cases pass, the ends are not missed.
    only_middles = Pitfall.LIST_ENDS in passed and not {Pitfall.FIRST, Pitfall.LAST} <= passed
    if only_middles or result.failure.startswith(MISSING_FROM_END):
        return Pitfall.LIST_ENDS.value
    return ""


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
