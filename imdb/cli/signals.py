"""Lets a command remove its unfinished files when it is told to stop, as it does on Ctrl-C."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def stopping_cleanly() -> Iterator[None]:
    """Turn SIGTERM and SIGHUP into KeyboardInterrupt, and die of that signal after the block.

    Only the first signal counts, since `timeout` sends two and the second must not stop the
    cleaning. One that is ignored, as under nohup, stays ignored.
    """
    received: list[int] = []
    handled = []
    if threading.current_thread() is threading.main_thread():
        stops = signal.SIGTERM, signal.SIGHUP
        handled = [number for number in stops if signal.getsignal(number) == signal.SIG_DFL]

    def interrupt(number: int, _: object) -> None:
        if not received:
            received.append(number)
            raise KeyboardInterrupt

    for number in handled:
        signal.signal(number, interrupt)
    try:
        yield
    finally:
        for number in handled:
            signal.signal(number, signal.SIG_DFL)
        if received:
            signal.raise_signal(received[0])
