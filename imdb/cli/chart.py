"""Prints counts by distance as a chart of bars."""

import shutil
import sys
from typing import TYPE_CHECKING, Any

from .._terminal.messages import plural
from .style import accent, bold, say

if TYPE_CHECKING:
    from .. import Center, Separation


def print_center(result: "Center", unit: str, noun: str) -> None:
    _print_bars([(str(distance), n) for distance, n in enumerate(result.counts)], unit, f"{noun}s")
    reached = plural(sum(result.counts), noun)
    print(f"Mean {result.mean:.3f} over {reached}; {result.unreachable:,} unreachable.")


def print_separation(result: "Separation[Any]", unit: str, noun: str) -> None:
    from .._engine.separation import chart_heading, chart_rows, effective_diameter_sentence, summary

    if result.farthest:
        _print_bars(chart_rows(result), unit, chart_heading(result))
        say(effective_diameter_sentence(result))
    for sentence in summary(result, noun):
        say(sentence)
    if not result.exact:
        also = "" if result.diameter_exact else " and settle the diameter"
        say(f"To count every pair{also}, use --exact.")


def _print_bars(rows: list[tuple[str, int]], unit: str, heading: str) -> None:
    largest = max(number for _, number in rows)
    left = max(len(unit), *(len(label) for label, _ in rows))
    width = max(len(f"{largest:,}"), len(heading))
    room = max(min(shutil.get_terminal_size().columns, 100) - width - left - 6, 10)
    blocks = "▏▎▍▌▋▊▉█" if sys.stdout.encoding.lower() == "utf-8" else "||||||##"
    print(bold(f"{unit:>{left}}  {heading:>{width}}"))
    for label, number in rows:
        # A bar is measured in eighths of a character, and has at least one.
        eighths = max(8 * room * number // largest, 1)
        whole, part = divmod(eighths - 1, 8)
        bar = accent(blocks[-1] * whole + blocks[part])
        print(f"{label:>{left}}  {number:>{width},}  {bar}")
