"""Decides which database opens when none is named."""

import os

from .._system.folders import user_data

LARGER_DATABASE = "For a large one: imdb download wikipedia"


def starter_folder() -> str:
    """Return the folder of the small database that ships with the package (data/ in a checkout)."""
    package = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
    installed = os.path.join(package, "_starter")
    return installed if os.path.isdir(installed) else os.path.join(os.path.dirname(package), "data")


def is_starter(directory: str) -> bool:
    return os.path.realpath(directory) == os.path.realpath(starter_folder())


def last_download() -> str:
    """Return the path of the symbolic link that points to the latest download's folder."""
    return os.path.join(user_data(), "default")


def default_database() -> str:
    """Return the folder named by $IMDB_DATA, else the latest download's, else the starter's."""
    if chosen := os.environ.get("IMDB_DATA"):
        return chosen
    latest = last_download()
    return os.path.realpath(latest) if os.path.isdir(latest) else starter_folder()
