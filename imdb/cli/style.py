"""Formats answers, with colour on a terminal that wants it and JSON that is safe on any."""

import json
import os
import sys
from collections.abc import Callable

from .._terminal.messages import eprint, plural, safe, wrapped
from .._values import path


def _styled(code: int, text: object) -> str:
    wanted = sys.stdout.isatty() and not os.environ.get("NO_COLOR")
    if not wanted or os.environ.get("TERM") == "dumb":
        return safe(text)
    return f"\x1b[{code}m{safe(text)}\x1b[0m"


def say(text: object, style: Callable[[str], str] = str) -> None:
    """Print a message, broken between words on a terminal."""
    print(*map(style, wrapped(text).split("\n")), sep="\n")


def bold(text: object) -> str:
    return _styled(1, text)


def dim(text: object) -> str:
    return _styled(2, text)


def accent(text: object) -> str:
    return _styled(36, text)


def chain_lines(chain: path) -> str:
    lines = []
    for a, movie, b in chain:
        plain = wrapped(f"{a} was in {movie} with {b}")
        styled = f"{bold(a)} was in {accent(movie)} with {bold(b)}"
        lines.append(plain if "\n" in plain else styled)
    return "\n".join(lines) or safe(chain.prose())


def print_json(answer: object) -> None:
    """Print JSON, escaping only control characters and whatever stdout cannot encode."""
    text = json.dumps(answer, ensure_ascii=sys.stdout.encoding.lower() != "utf-8")
    print(safe(text, json=True))


def print_path_count(count: int, limit: int) -> None:
    """Say on stderr, after a list of paths, how many there are."""
    sys.stdout.flush()
    shown = f"The first {limit:,} of " if count > limit else ""
    eprint(shown + plural(count, "shortest path"))
