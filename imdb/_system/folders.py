"""Finds the package's data folder on the user's machine, and helps with other folders."""

import os
import sys

from .forks import fork_lock


def user_data() -> str:
    """Return the folder that holds each download, and the game's history."""
    # Every game looks here for its default database. Importing platformdirs would take start-up
    # from 2.7 to 3.8 times that of bare Python, so the usual case on Linux is done here.
    base = os.environ.get("XDG_DATA_HOME", os.path.expanduser("~/.local/share"))
    if sys.platform == "linux" and os.path.isabs(base) and base == base.strip():
        return os.path.join(base, "six-degrees")
    with fork_lock:
        import platformdirs

    return platformdirs.user_data_dir("six-degrees", appauthor=False)


def make_private_folder(folder: os.PathLike[str] | str) -> None:
    """Make a folder for its owner alone, and likewise any that are missing above it."""
    parent = os.path.dirname(os.path.abspath(folder))
    if not os.path.exists(parent):
        make_private_folder(parent)
    os.makedirs(folder, mode=0o700, exist_ok=True)


def nearest_existing(path: str) -> str:
    """Return the longest prefix of a path that exists, such as films.zip for films.zip/cast.csv."""
    while not os.path.exists(path) and os.path.dirname(path) != path:
        path = os.path.dirname(path)
    return path
