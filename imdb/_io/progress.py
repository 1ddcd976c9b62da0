"""This shows progress on stderr: as a bar on a terminal, or else as an occasional line."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from .messages import eprint, safe

# An Advance is called with the amount of work done since its last call.
Advance = Callable[[int], object]

_LOG_INTERVAL_SECONDS = 15


def ignore(amount: int) -> None:
    """This is an Advance that shows nothing."""


@contextmanager
def stage(what: str, total: int | None, *, show: bool, unit: str = "") -> Iterator[Advance]:
    """Show the progress of one stage of work. Yield the function that reports more work done."""
    if not show:
        yield ignore
    elif sys.stderr.isatty():
        from tqdm import tqdm

        with tqdm(desc=safe(what), total=total, unit=unit, unit_scale=True, leave=False) as bar:
            yield bar.update
    else:
        eprint(f"{what}...")
        done, due = 0, time.monotonic() + _LOG_INTERVAL_SECONDS

        def advance(amount: int) -> None:
            nonlocal done, due
            done += amount
            if total and time.monotonic() > due:
                due = time.monotonic() + _LOG_INTERVAL_SECONDS
                eprint(f"{what}: {done / total:.0%}")

        yield advance
