"""Progress on stderr: a tqdm bar or a clock on a terminal, or else an occasional line."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from .._system.forks import fork_lock
from . import messages

# An Advance is called with the amount of work done since its last call.
Advance = Callable[[int], object]

_LOG_INTERVAL_SECONDS = 15
# A terminal's line is drawn this often, so a stage that is quicker than this shows nothing.
_TICK_SECONDS = 0.2
_CLOCK = "{desc}... {elapsed}"
_PLAIN_BAR = "{l_bar}{bar}| {elapsed}, {remaining} left"
_MAX_LABEL_LENGTH = 26  # A longer one would leave no room for the bar.
_ANY_HEIGHT = 20  # tqdm draws nothing on a terminal that reports no rows.


def ignore(amount: int) -> None:
    """An Advance that shows nothing."""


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
        with _bar(what, total, unit) as advance:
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
def _bar(what: str, total: int | None, unit: str) -> Iterator[Advance]:
    with fork_lock:
        from tqdm import tqdm

    tqdm.set_lock(messages.stderr_lock)
    tqdm.monitor_interval = 0  # Our own thread does that job, and ends with the stage.
    label = messages.safe(what)
    if len(label) > _MAX_LABEL_LENGTH:
        label = f"{label[:8]}...{label[11 - _MAX_LABEL_LENGTH :]}"
    layout = _PLAIN_BAR if total else _CLOCK
    bar = tqdm(
        desc=label,
        total=total,
        unit=unit,
        unit_scale=True,
        bar_format=None if unit else layout,
        # The terminal echoes Ctrl-C as ^C, which must not wrap the line, or it could not be wiped.
        ncols=(messages.terminal_width(sys.stderr) or 80) - 3,
        nrows=_ANY_HEIGHT,
        position=0,
        leave=False,
        delay=_TICK_SECONDS,
        miniters=0,
        smoothing=0,  # The rate is then over the whole stage, and not since the last redrawing.
    )
    finished = threading.Event()

    def keep_the_clock_running() -> None:
        while not finished.wait(_TICK_SECONDS):
            if list(messages.open_bars)[-1] is finished:
                bar.update(0)

    def advance(amount: int) -> None:
        bar.n += amount

    clock = threading.Thread(target=keep_the_clock_running, daemon=True)
    messages.open_bars[finished] = bar
    clock.start()
    try:
        yield advance
    finally:
        finished.set()
        clock.join()
        del messages.open_bars[finished]
        bar.close()
