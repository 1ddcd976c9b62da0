"""Degrees of separation on memory-mapped film databases.

>>> from imdb import imdb, shortest_path
>>> with imdb() as db:
...     len(shortest_path(db, "Kevin Bacon", "Meryl Streep"))
1
"""

from typing import TYPE_CHECKING

from . import bfs
from ._errors import DatabaseError, GuessWarning, InputError, NotFoundError
from ._queries.search import shortest_path
from ._store.database import imdb
from ._store.records import Records
from ._system.forks import fork_lock
from ._values import film, link, path
from ._version import VERSION

if TYPE_CHECKING:
    from ._describe.checks import Verdict, check
    from ._describe.info import Info, info
    from ._engine.levels import Center
    from ._engine.separation import Separation
    from ._queries.centers import actors_at, center, numbers
    from ._queries.centrality import centrality
    from ._queries.distances import distances
    from ._queries.pairs import paths_between
    from ._queries.paths import Paths, all_paths, why_no_path
    from ._queries.separation import separation
    from ._queries.top import Top, top

__version__ = VERSION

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
    "centrality",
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
    "._queries.centers": ("actors_at", "center", "numbers"),
    "._queries.centrality": ("centrality",),
    "._queries.distances": ("distances",),
    "._queries.pairs": ("paths_between",),
    "._queries.paths": ("Paths", "all_paths", "why_no_path"),
    "._queries.separation": ("separation",),
    "._queries.top": ("Top", "top"),
    "._describe.checks": ("Verdict", "check"),
    "._describe.info": ("Info", "info"),
    "._engine.levels": ("Center",),
    "._engine.separation": ("Separation",),
}


def _suggestions_for(records: Records, item: str | film) -> list[str]:
    with fork_lock:
        from .names.internal import suggestions_for

    return suggestions_for(records, item)


# The core knows nothing of fuzzy names, which are built on it. This is where the two are joined.
Records.suggestions_for = _suggestions_for

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        from importlib import import_module

        for module, names in _LAZY_NAMES_BY_MODULE.items():
            if name in names:
                with fork_lock:
                    globals()[name] = getattr(import_module(module, __name__), name)
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
