"""The page and its JSON API, as an ASGI application."""

from typing import TYPE_CHECKING

from .._store.database import imdb, records_of

if TYPE_CHECKING:
    from starlette.applications import Starlette

__all__ = ["create_app"]


def create_app(db: imdb) -> "Starlette":
    """The page and its API. It needs the web extra, and may be mounted under any path.

    Args:
        db: The open database to answer from.
    """
    from ._app import build_app

    records_of(db)  # This raises now, not at the first request, unless `db` is an open database.
    return build_app(db)
