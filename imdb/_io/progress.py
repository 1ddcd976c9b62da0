"""Progress on stderr: a bar on a terminal, and a line now and then in a log."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from .messages import eprint, safe

Advance = Callable[[int], object]

_LOG_EVERY = 15  # seconds


def ignore(amount: int) -> None:
    """An Advance that shows nothing."""


@contextmanager
def stage(what: str, total: int | None, *, show: bool, unit: str = "") -> Iterator[Advance]:
    """Yields a function to call with each further amount done."""
    if not show:
        yield ignore
    elif sys.stderr.isatty():
        from tqdm import tqdm

        with tqdm(desc=safe(what), total=total, unit=unit, unit_scale=True, leave=False) as bar:
            yield bar.update
    else:
        eprint(f"{what}...")
        done, due = 0, time.monotonic() + _LOG_EVERY

        def advance(amount: int) -> None:
            nonlocal done, due
            done += amount
            if total and time.monotonic() > due:
                due = time.monotonic() + _LOG_EVERY
                eprint(f"{what}: {done / total:.0%}")

        yield advance
