"""Degrees of separation on memory-mapped film databases.

>>> from imdb import imdb, shortest_path
>>> with imdb() as db:
...     len(shortest_path(db, "Kevin Bacon", "Meryl Streep"))
1
"""

from typing import TYPE_CHECKING

from . import bfs
from ._database import imdb
from ._errors import DatabaseError, InputError, NotFoundError
from ._paths import Paths, all_paths, why_no_path
from ._search import shortest_path
from ._values import film, link, path

if TYPE_CHECKING:
    from ._info import Info, info
    from ._inspect import Verdict, check
    from ._pairs import paths_between
    from .graph._engine import Center
    from .graph._films import Top, actors_at, center, top

__version__ = "0.1.0"

__all__ = [
    "Center",
    "DatabaseError",
    "Info",
    "InputError",
    "NotFoundError",
    "Paths",
    "Top",
    "Verdict",
    "actors_at",
    "all_paths",
    "bfs",
    "center",
    "check",
    "film",
    "imdb",
    "info",
    "link",
    "path",
    "paths_between",
    "shortest_path",
    "top",
    "why_no_path",
]

# These load on first use, so that `import imdb` costs cffi and nothing more.
_LAZY = {
    "._info": ("Info", "info"),
    "._inspect": ("Verdict", "check"),
    "._pairs": ("paths_between",),
    ".graph._engine": ("Center",),
    ".graph._films": ("Top", "actors_at", "center", "top"),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        from importlib import import_module

        for module, names in _LAZY.items():
            if name in names:
                return getattr(import_module(module, __name__), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
