"""This shows progress on stderr: a bar or a clock on a terminal, or else an occasional line."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from . import messages
from .forks import fork_lock

# An Advance is called with the amount of work done since its last call.
Advance = Callable[[int], object]

_LOG_INTERVAL_SECONDS = 15
# A terminal's line is drawn this often, so a stage that is quicker than this shows nothing.
_TICK_SECONDS = 0.2
_CLOCK = "{desc}... {elapsed}"
_PLAIN_BAR = "{l_bar}{bar}| {elapsed}, {remaining} left"
_CLOCK_WIDTH, _BAR_WIDTH = 12, 48

# Each stage that is under way on the terminal has its event here. Only the latest one is drawn.
_under_way: list[threading.Event] = []


def ignore(amount: int) -> None:
    """This is an Advance that shows nothing."""


@contextmanager
def stage(
    what: str, total: int | None, *, show: bool, unit: str = "", announce: bool = True
) -> Iterator[Advance]:
    """Show the progress of one stage of work. Yield the function that reports more work done.

    Without a `total`, a terminal shows a running clock. A stage inside another takes over the line
    while it lasts. Off a terminal, a stage writes a line as it starts if it is to `announce`
    itself, and its percentage now and then.
    """
    if not show:
        yield ignore
    elif sys.stderr.isatty():
        with _ticking(what, total, unit) as advance:
            yield advance
    else:
        if announce:
            messages.eprint(f"{what}...")
        done, due = 0, time.monotonic() + _LOG_INTERVAL_SECONDS

        def log(amount: int) -> None:
            nonlocal done, due
            done += amount
            if total and time.monotonic() > due:
                due = time.monotonic() + _LOG_INTERVAL_SECONDS
                messages.eprint(f"{what}: {done / total:.0%}")

        yield log


@contextmanager
def _ticking(what: str, total: int | None, unit: str) -> Iterator[Advance]:
    """A thread of its own draws the line, so its clock runs even while no work is reported."""
    with fork_lock:
        from tqdm import tqdm

    done, finished, started = 0, threading.Event(), time.monotonic()
    style: dict[str, Any] = {"unit": unit, "unit_scale": True}
    if not unit:
        style = {"bar_format": _PLAIN_BAR if total else _CLOCK}
    style["ascii"] = sys.stderr.encoding.lower() != "utf-8"
    # A long name loses its middle, so that it cannot push the figures off the line.
    label = messages.safe(what)
    room = max(messages.status_width() - (_BAR_WIDTH if total or unit else _CLOCK_WIDTH), 12)
    style["prefix"] = label if len(label) <= room else f"{label[:8]}...{label[11 - room :]}"

    def advance(amount: int) -> None:
        nonlocal done
        done += amount

    def draw() -> None:
        while not finished.wait(_TICK_SECONDS):
            # A download that is resumed starts far along, which must not count towards its speed.
            style.setdefault("initial", done)
            progress = min(done, total or done), total or 0, time.monotonic() - started
            with messages.stderr_lock:
                if _under_way[-1] is finished:
                    line = tqdm.format_meter(*progress, messages.status_width(), **style)
                    messages.show_status(line)

    thread = threading.Thread(target=draw, daemon=True)
    _under_way.append(finished)
    thread.start()
    try:
        yield advance
    finally:
        finished.set()
        thread.join()
        _under_way.remove(finished)
        messages.show_status("")
