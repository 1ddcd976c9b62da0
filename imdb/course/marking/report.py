"""Formats the marks, as lines for a person and as Gradescope's results.json."""

import re
import shlex
import textwrap
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from typing import Any

from ..._terminal.messages import plural, safe
from .results import FULL_MARKS, NOT_HANDED_IN, CaseResult, Grade, Marks
from .runner import Stop

# These limit how much is shown of any one input or output.
_MAX_EXCERPT_LINES, _MAX_EXCERPT_WIDTH = 14, 200
_MAX_BUILD_LINES = 60
# Two builds failed in the same way if they end with this many equal lines.
_BUILD_LINES_COMPARED = 5
_WIDTH = 100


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
    elif result.run.was_tried:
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


def _failures_by_cause(marks: Marks) -> list[list[CaseResult]]:
    """Group the failures by their cause or, where none is known, by what went wrong."""
    groups: dict[str, list[CaseResult]] = {}
    for result in marks.results:
        if result.failure:
            # Names, titles and numbers differ from case to case, and the plain words do not.
            words = " ".join(re.findall(r"\b[a-z]+\b", result.failure))
            groups.setdefault((result.cause or words).partition(": line ")[0], []).append(result)
    return list(groups.values())


def _block(label: str, title: str, lines: list[str]) -> list[str]:
    return [f"{label}  {title}", *(f"      {line}" for line in lines)]


def case_lines(marks: Marks, style: Callable[[str, str], str] = lambda _, text: text) -> list[str]:
    """Return a line for each case that passed, and then each cause of failure with one example.

    `style` is given the role of a piece of text, which is "ok", "FAIL" or "title", and the text.
    """
    ok, fail = style("ok", "ok"), style("FAIL", "FAIL")
    lines = [f"{ok}    {result.case.title}" for result in marks.results if not result.failure]
    for example, *others in _failures_by_cause(marks):
        lines += _block(fail, style("title", example.case.title), _failure_lines(example))
        if others:
            lines.append(f"      {plural(len(others), 'other case')} failed in the same way:")
            titles = "; ".join(each.case.title for each in others)
            lines += textwrap.wrap(
                titles, _WIDTH, initial_indent=" " * 8, subsequent_indent=" " * 8
            )
    return lines


def _note_lines(marks: Marks) -> list[str]:
    lines = []
    # Layout notes are grouped by their text before the details of a particular line.
    kinds: dict[str, list[CaseResult]] = {}
    for result in marks.results:
        if result.layout_note and not result.failure:
            kinds.setdefault(result.layout_note.partition(":")[0], []).append(result)
    if kinds:
        lines.append("Layout and wording, which cost no mark without --strict:")
    for first, *more in kinds.values():
        others = f" and {plural(len(more), 'other case')}" if more else ""
        lines.append(f'  In "{first.case.title}"{others}, {_printable(first.layout_note)}.')
    return lines + [f"Note: {note}." for note in marks.advice]


def summary_lines(marks: Marks) -> list[str]:
    passed = sum(not result.failure for result in marks.results)
    return [*_note_lines(marks), f"{passed} of {plural(len(marks.results), 'case')} passed."]


def number(value: float) -> str:
    """Write a mark to at most two decimal places."""
    return f"{round(value, 2):g}"


def trouble(grade: Grade) -> str:
    """Say in a line what kept a submission, or some of it, from being marked."""
    reasons = [grade.unmarkable, *(marks.unrunnable for marks in grade.programs.values())]
    reasons += [f"{note}." for note in grade.notes if note.endswith(NOT_HANDED_IN)]
    stops = {result.run.stop for marks in grade.programs.values() for result in marks.results}
    if stops & {Stop.DEADLINE, Stop.TOO_LATE}:
        reasons.append("The time for marking it ran out.")
    return " ".join(dict.fromkeys(each.partition("\n")[0] for each in reasons if each))


def progress_line(grade: Grade) -> str:
    reason = trouble(grade).rstrip(".")
    return f"{grade.name}: {number(grade.total)}" + (f" ({reason})" if reason else "")


def _score_lines(grade: Grade) -> list[str]:
    lines = [f"Total: {number(grade.total)} out of {FULL_MARKS}"]
    for name, part in grade.parts.items():
        marks = f"{number(part.score)} out of {number(part.worth)}"
        lines.append(f"  {name}: {marks}, for {part.passed} of {plural(part.cases, 'case')}")
    return [*lines, safe(grade.heading)]


def _body_lines(grade: Grade, describe: Callable[[Marks], list[str]]) -> list[str]:
    """Return the notes, whatever kept anything from being run, and a description of the rest."""
    lines = [f"Note: {safe(note)}." for note in grade.notes]
    if grade.unmarkable:
        lines += ["", *map(safe, grade.unmarkable.split("\n"))]
    earlier: list[str] = []
    for program, marks in grade.programs.items():
        lines += ["", f"== {program}"]
        ending = marks.build_output.splitlines()[-_BUILD_LINES_COMPARED:]
        if not marks.unrunnable:
            lines += describe(marks)
        elif ending and ending == earlier:
            lines.append("The build failed in the same way.")
        else:
            lines += map(safe, marks.unrunnable.split("\n"))
            if marks.build_output:
                lines += _excerpt("It printed", marks.build_output, _MAX_BUILD_LINES)
        earlier = ending
    return lines


def grade_text(grade: Grade) -> str:
    """Return a student's whole report."""
    body = _body_lines(grade, lambda marks: case_lines(marks) + _note_lines(marks))
    return "\n".join([safe(grade.name), *_score_lines(grade), *body, ""])


# In Gradescope's results, every output is declared as plain text, because the student's program
# wrote some of it.


def gradescope_results(heading: str, marks: Marks) -> dict[str, Any]:
    """Return Gradescope's results.json for one program, with one point for each case."""
    output = "\n".join([safe(heading), *summary_lines(marks)])
    return {"output": output, "output_format": "text", "tests": _gradescope_tests({"": marks})}


def gradescope_grade(grade: Grade, visibility: str) -> dict[str, Any]:
    """Return Gradescope's results.json for a whole submission, out of 100.

    `visibility` covers only the tests, so unless they are visible, `output` gives away no result.
    """
    if visibility == "visible":
        lines = [*_score_lines(grade), *_body_lines(grade, summary_lines)]
    else:
        lines = _body_lines(grade, lambda _: ["It was run. The results are not shown yet."])
    programs = {f"{program}: ": marks for program, marks in grade.programs.items()}
    return {
        "score": grade.total,
        "visibility": visibility,
        "output": "\n".join(lines).strip(),
        "output_format": "text",
        "tests": _gradescope_tests(programs),
    }


def _gradescope_tests(marks_by_prefix: Mapping[str, Marks]) -> list[dict[str, Any]]:
    tests = []
    for prefix, marks in marks_by_prefix.items():
        outputs = {}
        for example, *others in _failures_by_cause(marks):
            outputs[id(example)] = "\n".join(_failure_lines(example))
            same = f'It failed in the same way as "{example.case.title}".'
            outputs |= dict.fromkeys(map(id, others), same)
        tests += [
            {
                "name": prefix + result.case.title,
                "score": 0 if result.failure else round(result.worth, 4),
                "max_score": round(result.worth, 4),
                "status": "failed" if result.failure else "passed",
                "output": outputs.get(id(result), _printable(result.layout_note)),
                "output_format": "text",
            }
            for result in marks.results
        ]
    return tests
