"""Formats the marks, as lines for a person and as Gradescope's results.json."""

import shlex
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from .._io.messages import plural, safe
from .marking import CaseResult

# These limit how much is shown of any one input or output.
_MAX_EXCERPT_LINES, _MAX_EXCERPT_WIDTH = 14, 200


def _printable(text: str) -> str:
    """Make text that has one character for each byte safe to print, as UTF-8 if it is valid."""
    with suppress(UnicodeError):
        text = text.encode("latin-1").decode()
    return safe(text.expandtabs())


def _excerpt(label: str, text: str) -> Iterator[str]:
    lines = text.removesuffix("\n").split("\n")
    yield f"{label}:" if text else f"{label}: nothing"
    for line in lines[:_MAX_EXCERPT_LINES] if text else ():
        yield f"  | {_printable(line[:_MAX_EXCERPT_WIDTH])}".rstrip()
    if len(lines) > _MAX_EXCERPT_LINES:
        yield f"  | ... and {plural(len(lines) - _MAX_EXCERPT_LINES, 'more line')}"


def failure_lines(result: CaseResult) -> list[str]:
    """Describe a failure: the input, the expected output, the actual output and the cause."""
    lines = [_printable(result.failure)]
    if result.arguments:
        lines.append(f"Arguments: {_printable(shlex.join(result.arguments))}")
    else:
        lines += _excerpt("Input", result.input_text)
    lines += [*_excerpt("Expected", result.expected), *_excerpt("Got", result.output)]
    if result.run.stderr:
        lines += _excerpt("On stderr", result.run.stderr[-2000:].decode("latin-1"))
    return [*lines, f"Likely cause: {_printable(result.cause)}."]


def summary_lines(results: Sequence[CaseResult], advice: Sequence[str]) -> list[str]:
    lines, failed = [], [result for result in results if result.failure]
    # Layout notes and causes are grouped by their text before the details of a particular line.
    kinds: dict[str, list[CaseResult]] = {}
    for result in results:
        if result.layout_note and not result.failure:
            kinds.setdefault(result.layout_note.partition(":")[0], []).append(result)
    if kinds:
        lines.append("Layout and wording, which cost no mark without --strict:")
    for first, *more in kinds.values():
        others = f" and {plural(len(more), 'other case')}" if more else ""
        lines.append(f'  In "{first.case.title}"{others}, {_printable(first.layout_note)}.')
    lines += [f"Note: {note}." for note in advice]
    causes = Counter(r.cause.partition(": line ")[0] for r in failed)
    if causes:
        lines.append("To mend:")
    lines += [f"  {plural(count, 'case')}: {_printable(cause)}." for cause, count in causes.items()]
    return [*lines, f"{len(results) - len(failed)} of {plural(len(results), 'case')} passed."]


def gradescope_results(
    heading: str, results: Sequence[CaseResult], advice: Sequence[str]
) -> dict[str, Any]:
    """Return Gradescope's results.json, with one point for each case.

    Every output is declared as plain text, because the student's program wrote some of it.
    """
    tests = [
        {
            "name": result.case.title,
            "score": 0 if result.failure else 1,
            "max_score": 1,
            "status": "failed" if result.failure else "passed",
            "output": _gradescope_output(result),
            "output_format": "text",
        }
        for result in results
    ]
    output = "\n".join([heading, *summary_lines(results, advice)])
    return {"output": output, "output_format": "text", "tests": tests}


def _gradescope_output(result: CaseResult) -> str:
    return "\n".join(failure_lines(result)) if result.failure else _printable(result.layout_note)
