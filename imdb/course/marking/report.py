"""Formats the marks, as lines for a person and as Gradescope's results.json."""

import shlex
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

from ..._terminal.messages import plural, safe
from .results import FULL_MARKS, CaseResult, Grade, Marks
from .runner import Stop

# These limit how much is shown of any one input or output.
_MAX_EXCERPT_LINES, _MAX_EXCERPT_WIDTH = 14, 200
_MAX_BUILD_LINES = 60


def _printable(text: str) -> str:
    """Make text that has one character for each byte safe to print, as UTF-8 if it is valid."""
    with suppress(UnicodeError):
        text = text.encode("latin-1").decode()
    return safe(text.expandtabs())


def _excerpt(label: str, text: str, max_lines: int = _MAX_EXCERPT_LINES) -> Iterator[str]:
    lines = text.removesuffix("\n").split("\n")
    yield f"{label}:" if text else f"{label}: nothing"
    for line in lines[:max_lines] if text else ():
        yield f"  | {_printable(line[:_MAX_EXCERPT_WIDTH])}".rstrip()
    if len(lines) > max_lines:
        yield f"  | ... and {plural(len(lines) - max_lines, 'more line')}"


def _failure_lines(result: CaseResult) -> list[str]:
    """Describe a failure: the input, the expected output, the actual output and any cause."""
    lines = [_printable(result.failure)]
    if result.details is not None:
        lines += [safe(line[:_MAX_EXCERPT_WIDTH]) for line in result.details]
    elif result.run.stop is not Stop.CANCELLED:
        if result.arguments:
            lines.append(f"Arguments: {_printable(shlex.join(result.arguments))}")
        else:
            lines += _excerpt("Input", result.input_text)
        lines += [*_excerpt("Expected", result.expected), *_excerpt("Got", result.output)]
        if result.errors:
            # The last lines are those that say why it ended.
            last = result.errors[-2000:].removesuffix("\n").split("\n")[-_MAX_EXCERPT_LINES:]
            lines += _excerpt("On stderr", "\n".join(last))
    return [*lines, f"Likely cause: {_printable(result.cause)}."] if result.cause else lines


def _failures(marks: Marks) -> list[CaseResult]:
    return [result for result in marks.results if result.failure]


def _block(label: str, title: str, lines: list[str]) -> list[str]:
    return [f"{label}  {title}", *(f"      {line}" for line in lines)]


def case_lines(marks: Marks, style: Callable[[str, str], str] = lambda _, text: text) -> list[str]:
    """Return a line for each case, and the details of each failure.

    `style` is given the role of a piece of text, which is "ok", "FAIL" or "title", and the text.
    """
    ok, fail, lines = style("ok", "ok"), style("FAIL", "FAIL"), []
    if marks.common_failure:
        title = f"{plural(len(_failures(marks)), 'case')}, all in the same way"
        lines += _block(fail, style("title", title), _failure_lines(marks.common_failure))
    for result in marks.results:
        if not result.failure:
            lines.append(f"{ok}    {result.case.title}")
        elif not marks.common_failure:
            lines += _block(fail, style("title", result.case.title), _failure_lines(result))
    return lines


def summary_lines(marks: Marks) -> list[str]:
    lines, failed = [], _failures(marks)
    # Layout notes and causes are grouped by their text before the details of a particular line.
    kinds: dict[str, list[CaseResult]] = {}
    for result in marks.results:
        if result.layout_note and not result.failure:
            kinds.setdefault(result.layout_note.partition(":")[0], []).append(result)
    if kinds:
        lines.append("Layout and wording, which cost no mark without --strict:")
    for first, *more in kinds.values():
        others = f" and {plural(len(more), 'other case')}" if more else ""
        lines.append(f'  In "{first.case.title}"{others}, {_printable(first.layout_note)}.')
    lines += [f"Note: {note}." for note in marks.advice]
    causes = Counter(result.cause.partition(": line ")[0] for result in failed if result.cause)
    if causes and not marks.common_failure:
        lines.append("To mend:")
        lines += [f"  {plural(n, 'case')}: {_printable(cause)}." for cause, n in causes.items()]
    count = len(marks.results)
    return [*lines, f"{count - len(failed)} of {plural(count, 'case')} passed."]


def number(value: float) -> str:
    """Write a mark to at most two decimal places."""
    return f"{round(value, 2):g}"


def progress_line(grade: Grade) -> str:
    reason = grade.unmarkable.partition("\n")[0]
    return f"{grade.name}: {number(grade.total)}" + (f" ({reason.rstrip('.')})" if reason else "")


def _overview_lines(grade: Grade) -> list[str]:
    """Return the total and its parts, with whatever kept the submission from being marked."""
    lines = [f"Total: {number(grade.total)} out of {FULL_MARKS}"]
    for name, part in grade.parts.items():
        marks = f"{number(part.score)} out of {number(part.worth)}"
        lines.append(f"  {name}: {marks}, for {part.passed} of {plural(part.cases, 'case')}")
    lines += [safe(grade.heading), *(f"Note: {safe(note)}." for note in grade.notes)]
    if grade.unmarkable:
        lines += ["", *map(safe, grade.unmarkable.split("\n"))]
    if grade.build_output:
        lines += _excerpt("It printed", grade.build_output, _MAX_BUILD_LINES)
    return lines


def grade_text(grade: Grade) -> str:
    """Return a student's whole report."""
    lines = [safe(grade.name), *_overview_lines(grade)]
    for program, marks in grade.programs.items():
        lines += ["", f"== {program}"]
        if marks.unrunnable:
            lines.append(safe(marks.unrunnable))
        else:
            lines += [*case_lines(marks), "", *summary_lines(marks)]
    return "\n".join([*lines, ""])


# In Gradescope's results, every output is declared as plain text, because the student's program
# wrote some of it.


def gradescope_results(heading: str, marks: Marks) -> dict[str, Any]:
    """Return Gradescope's results.json for one program, with one point for each case."""
    tests = [_gradescope_test(result.case.title, result, 1, marks) for result in marks.results]
    output = "\n".join([safe(heading), *_gradescope_summary(marks)])
    return {"output": output, "output_format": "text", "tests": tests}


def gradescope_grade(grade: Grade) -> dict[str, Any]:
    """Return Gradescope's results.json for a whole submission, out of 100."""
    lines, tests = _overview_lines(grade), []
    for program, marks in grade.programs.items():
        lines += ["", f"== {program}", *_gradescope_summary(marks)]
        for result in marks.results:
            part, name = grade.parts[result.part], f"{program}: {result.case.title}"
            tests.append(_gradescope_test(name, result, round(part.worth / part.cases, 4), marks))
    output = "\n".join(lines)
    return {"score": grade.total, "output": output, "output_format": "text", "tests": tests}


def _gradescope_summary(marks: Marks) -> list[str]:
    if marks.unrunnable:
        return [safe(marks.unrunnable)]
    common = _failure_lines(marks.common_failure) if marks.common_failure else []
    return [*common, *summary_lines(marks)]


def _gradescope_test(name: str, result: CaseResult, worth: float, marks: Marks) -> dict[str, Any]:
    if not result.failure:
        output = _printable(result.layout_note)
    elif marks.common_failure:
        output = "It failed in the same way as the others. See above."
    else:
        output = "\n".join(_failure_lines(result))
    return {
        "name": name,
        "score": 0 if result.failure else worth,
        "max_score": worth,
        "status": "failed" if result.failure else "passed",
        "output": output,
        "output_format": "text",
    }
