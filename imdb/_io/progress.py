"""This shows progress on stderr: a bar or a clock on a terminal, or else an occasional line."""

import os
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


def ignore(amount: int) -> None:
    """This is an Advance that shows nothing."""


@contextmanager
def stage(
    what: str, total: int | None, *, show: bool, unit: str = "", announce: bool = True
) -> Iterator[Advance]:
    """Show the progress of one stage of work. Yield the function that reports more work done.

    Without a `total`, a terminal shows a running clock. Anywhere else, a stage writes a line as it
    starts if it is to `announce` itself, and its percentage now and then.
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

    done, finished = 0, threading.Event()
    style: dict[str, Any] = {"unit": unit, "unit_scale": True}
    if not unit:
        style = {"bar_format": _PLAIN_BAR if total else _CLOCK}
    # The terminal echoes Ctrl-C as ^C, which must not wrap the line, or it could not be wiped.
    style["ncols"] = (os.get_terminal_size(sys.stderr.fileno()).columns or 80) - 3

    def advance(amount: int) -> None:
        nonlocal done
        done += amount

    def draw() -> None:
        if finished.wait(_TICK_SECONDS):
            return
        with messages.stderr_lock:
            bar = tqdm(desc=messages.safe(what), total=total, initial=done, leave=False, **style)
            messages.open_bars.append(bar)
        while not finished.wait(_TICK_SECONDS):
            with messages.stderr_lock:
                bar.n = min(done, total or done)
                bar.refresh()
        with messages.stderr_lock:
            messages.open_bars.remove(bar)
            bar.close()

    thread = threading.Thread(target=draw, daemon=True)
    thread.start()
    try:
        yield advance
    finally:
        finished.set()
        thread.join()
