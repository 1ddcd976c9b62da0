"""The two programs share these, for their input and output and to open the data.

All text is Latin-1, as in the files, so each character stands for one byte.
"""

from __future__ import annotations

import os
import sys
from typing import NoReturn

import edition

from imdb import imdb


def say(text: str) -> None:
    sys.stdout.buffer.write(text.encode("latin-1"))


def ask(prompt: str) -> str:
    """Print a prompt, and return the next line. At the end of the input, that is empty."""
    say(prompt)
    sys.stdout.flush()
    return sys.stdin.buffer.readline().decode("latin-1").rstrip("\r\n")


def start(
    name_count: int, usage: tuple[str, bool, int], no_database: tuple[str, bool, int]
) -> tuple[imdb, list[str]]:
    """Return the open database, and the names on the command line if the course takes any."""
    arguments = sys.argv[1:]
    if len(arguments) != name_count if edition.TAKES_NAMES else len(arguments) > 1:
        _give_up(*usage)
    names, folders = (arguments, []) if edition.TAKES_NAMES else ([], arguments)
    try:
        db = imdb(_find_data(*folders))
    except (OSError, ValueError):
        _give_up(*no_database)
    return db, [os.fsencode(name).decode("latin-1") for name in names]


def _give_up(text: str, on_stderr: bool, status: int) -> NoReturn:
    (sys.stderr if on_stderr else sys.stdout).write(text)
    sys.exit(status)


def _find_data(given: str = "") -> str:
    """Return the folder of the two files: the one given, or else $IMDB_DATA, data or ../data."""
    folder = given or os.environ.get("IMDB_DATA") or "data"
    if folder == "data" and not os.path.isdir(folder):
        folder = "../data"
    inner = os.path.join(folder, "little-endian")
    return inner if os.path.isdir(inner) else folder
