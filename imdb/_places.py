"""Where things are on the user's machine: the default database, downloads and caches."""

import os


def starter() -> str:
    """The small database that ships with the package: data/ in a checkout."""
    package = os.path.dirname(os.path.abspath(__file__))
    installed = os.path.join(package, "_starter")
    return installed if os.path.isdir(installed) else os.path.join(os.path.dirname(package), "data")


def user_data() -> str:
    """Holds a folder for each download, and the game's history."""
    import platformdirs

    return platformdirs.user_data_dir("six-degrees", appauthor=False)


def user_cache() -> str:
    if chosen := os.environ.get("IMDB_CACHE"):
        return chosen
    import platformdirs

    return platformdirs.user_cache_dir("six-degrees", False)


def last_download() -> str:
    """A symbolic link to the folder of the latest download."""
    return os.path.join(user_data(), "default")


def default_database() -> str:
    if chosen := os.environ.get("IMDB_DATA"):
        return chosen
    latest = last_download()
    return os.path.realpath(latest) if os.path.isdir(latest) else starter()
