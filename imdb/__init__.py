"""Degrees of separation on memory-mapped film databases.

>>> from imdb import imdb, shortest_path
>>> with imdb() as db:
...     len(shortest_path(db, "Kevin Bacon", "Meryl Streep"))
1
"""

import sys
from typing import TYPE_CHECKING

from . import bfs
from ._errors import DatabaseError, GuessWarning, InputError, NotFoundError
from ._queries.search import shortest_path
from ._store.database import imdb
from ._values import film, link, path

if TYPE_CHECKING:
    from ._queries.centers import Top, actors_at, center, numbers, top
    from ._queries.distances import distances
    from ._queries.pairs import paths_between
    from ._queries.paths import Paths, all_paths, why_no_path
    from ._queries.separation import separation
    from ._store.checks import Verdict, check
    from ._store.info import Info, info
    from .graph._engine import Center
    from .graph._separation import Separation

__version__ = "1.0.0"

__all__ = [
    "Center",
    "DatabaseError",
    "GuessWarning",
    "Info",
    "InputError",
    "NotFoundError",
    "Paths",
    "Separation",
    "Top",
    "Verdict",
    "actors_at",
    "all_paths",
    "bfs",
    "center",
    "check",
    "distances",
    "film",
    "imdb",
    "info",
    "link",
    "numbers",
    "path",
    "paths_between",
    "separation",
    "shortest_path",
    "top",
    "why_no_path",
]

# These load on first use, so that `import imdb` costs cffi and nothing more.
_LAZY_NAMES_BY_MODULE = {
    "._queries.centers": ("Top", "actors_at", "center", "numbers", "top"),
    "._queries.distances": ("distances",),
    "._queries.pairs": ("paths_between",),
    "._queries.paths": ("Paths", "all_paths", "why_no_path"),
    "._queries.separation": ("separation",),
    "._store.checks": ("Verdict", "check"),
    "._store.info": ("Info", "info"),
    ".graph._engine": ("Center",),
    ".graph._separation": ("Separation",),
}

# Users' pickles of an Info, a Verdict or a Top may look for its class under these names.
for _alias in ("_info", "_inspect", "graph._films"):
    sys.modules[f"{__name__}.{_alias}"] = sys.modules[__name__]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        from importlib import import_module

        from ._io.forks import fork_lock

        for module, names in _LAZY_NAMES_BY_MODULE.items():
            if name in names:
                with fork_lock:
                    globals()[name] = getattr(import_module(module, __name__), name)
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
