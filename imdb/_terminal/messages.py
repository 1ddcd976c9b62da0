"""Text for a terminal. Whatever came from a file or a server passes through `safe` on its way."""

import os
import sys
from collections.abc import Iterable
from typing import Any, TextIO

from .._errors import Guess, GuessWarning
from .._system.forks import fork_safe_lock

# These are the C0 and C1 controls, line separators, and marks that reorder the text around them.
_UNSAFE = [*range(0x20), *range(0x7F, 0xA0), *range(0x2028, 0x202F), *range(0x2066, 0x206A)]
_SPELT_OUT = {code: ascii(chr(code))[1:-1] for code in _UNSAFE}
_SPELT_OUT_IN_JSON = {code: f"\\u{code:04x}" for code in _UNSAFE}

stderr_lock = fork_safe_lock()
# These are the tqdm bars that are open, the latest last. As bars compare equal, each has a key.
open_bars: dict[object, Any] = {}


def safe(text: object, *, json: bool = False) -> str:
    """The text with its control characters spelt out, so that a terminal only shows it.

    With `json`, the text is one line of JSON, and keeps its meaning.
    """
    spelt_out = str(text).translate(_SPELT_OUT_IN_JSON if json else _SPELT_OUT)
    return spelt_out.encode(errors="backslashreplace").decode()


def terminal_width(stream: TextIO) -> int:
    """Return 0 if it is unknown. IDLE's streams claim to be terminals, but have no descriptor."""
    try:
        return os.get_terminal_size(stream.fileno()).columns
    except (AttributeError, OSError, ValueError):
        return 0


def wrapped(text: object, stream: TextIO | None = None) -> str:
    """The safe text, broken between words if the stream, by default stdout, is a terminal."""
    line, width = safe(text), terminal_width(stream or sys.stdout)
    if not 0 < width < len(line):
        return line
    import textwrap

    indent = " " * (len(line) - len(line.lstrip(" ")))
    return textwrap.fill(
        line, width, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )


def eprint(*lines: object) -> None:
    """Write lines to stderr, in one piece so that threads do not interleave."""
    with stderr_lock:
        for bar in list(open_bars.values()):
            bar.clear()  # It is drawn again below the lines, at its next tick.
        sys.stderr.write("".join(f"{wrapped(line, sys.stderr)}\n" for line in lines))
        sys.stderr.flush()


def for_terminal(text: str) -> str:
    """Word any advice in a text as flags."""
    return text.with_flags if isinstance(text, Guess) else text


def warn(*warnings: str) -> None:
    eprint(*(f"warning: {for_terminal(warning)}" for warning in warnings))


def warn_caller(texts: Iterable[str], file: str | None = None) -> None:
    """Raise a GuessWarning for each text that is a Guess, at the line that called the package."""
    import warnings

    level, frame = 1, sys._getframe()  # noqa: SLF001
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("imdb."):
        level, frame = level + 1, frame.f_back
    for text in dict.fromkeys(texts):
        if isinstance(text, Guess):
            warning = GuessWarning(f"{file}: {text}" if file else str(text))
            warning.advice = text.advice
            warnings.warn(warning, stacklevel=level)


def missing_extra_message(what: str, extra: str) -> str:
    how = f"in the checkout, pip install '.[{extra}]'; or put [{extra}] after your wheel's name"
    return f"{what} needs the {extra} extra: {how}"


def plural(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
