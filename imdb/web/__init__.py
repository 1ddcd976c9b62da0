"""The page and its JSON API, as an ASGI application."""

from ._app import create_app

__all__ = ["create_app"]
