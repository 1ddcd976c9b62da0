"""The application: the API, the page's files, and what is true of every response."""

import logging
import os
from collections.abc import Awaitable, Callable
from importlib.resources import files

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from .. import __version__
from .._database import imdb
from .._errors import DatabaseError, InputError, NotFoundError
from ._api import Problem, json_response, routes

MAX_QUERY = 8192  # bytes

_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "base-uri 'none'; form-action 'self'; frame-ancestors 'none'; "
    "require-trusted-types-for 'script'"  # the browser then refuses to parse any string as markup
)
_HEADERS = [
    (b"content-security-policy", _POLICY.encode()),
    (b"x-content-type-options", b"nosniff"),
    (b"referrer-policy", b"no-referrer"),
]
_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}


def _guarded(app: ASGIApp) -> ASGIApp:
    """Adds the headers, and refuses long queries. Plain ASGI, which is much the fastest."""

    async def guard(scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                message["headers"] = [*message["headers"], *_HEADERS]
            await send(message)

        too_long = scope["type"] == "http" and len(scope["query_string"]) > MAX_QUERY
        answer = _problem(414, f"a query may have {MAX_QUERY} bytes") if too_long else app
        await answer(scope, receive, send_with_headers)

    return guard


def _problem(status: int, message: str, suggestions: list[str] | None = None) -> Response:
    return json_response(Problem(error=message, suggestions=suggestions or []), status)


async def _explain(request: Request, error: Exception) -> Response:
    if isinstance(error, NotFoundError):
        return _problem(404, str(error), error.suggestions)
    if isinstance(error, InputError):
        return _problem(400, str(error))
    if isinstance(error, RequestValidationError):
        first = error.errors()[0]
        return _problem(400, f"{first['loc'][1]}: {first['msg']}")
    if isinstance(error, HTTPException):
        response = _problem(error.status_code, error.detail)
        response.headers.update(error.headers or {})
        return response
    logging.getLogger("imdb.web").error("%s", error)  # it names files, so it is not for clients
    return _problem(500, "the server could not answer; its log has the cause")


def _serve(content: bytes, media_type: str) -> Callable[[Request], Awaitable[Response]]:
    async def endpoint(request: Request) -> Response:
        return Response(content, media_type=media_type, headers={"cache-control": "no-cache"})

    return endpoint


def create_app(db: imdb) -> FastAPI:
    """The page and API for an open database. It may be mounted under any path."""
    app = FastAPI(
        title="six-degrees",
        summary="Shortest chains of films between actors. Names are forgiving.",
        version=__version__,
        docs_url=None,  # these two pages would load scripts from elsewhere
        redoc_url=None,
    )
    routes(app, db)
    # Each file is a route of its own, read now: no part of a request ever becomes a file name.
    for file in files(__package__).joinpath("static").iterdir():
        if media_type := _TYPES.get(os.path.splitext(file.name)[1]):
            address = "/" if file.name == "index.html" else f"/static/{file.name}"
            app.add_route(address, _serve(file.read_bytes(), media_type), include_in_schema=False)
    expected = NotFoundError, InputError, DatabaseError, RequestValidationError, HTTPException
    for kind in (*expected, Exception):
        app.add_exception_handler(kind, _explain)
    app.add_middleware(_guarded)
    return app
