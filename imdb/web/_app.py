"""The application: the API's routes, the page's files, error handling and security headers."""

import logging
import os
from collections.abc import Awaitable, Callable
from functools import cache
from importlib.resources import files

from pydantic import ValidationError
from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.middleware import Middleware
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from .._errors import DatabaseError, InputError, NotFoundError
from .._queries.answers import films_json
from .._store.database import imdb
from .._values import film
from ..names.internal import OtherKindError
from ._api import Api
from ._openapi import openapi_document
from ._routes import ROUTES
from ._schemas import Problem, json_response

_MAX_QUERY_BYTES = 8192

_CONTENT_SECURITY_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "base-uri 'none'; form-action 'self'; frame-ancestors 'none'; "
    # This makes the browser refuse to parse any string as markup.
    "require-trusted-types-for 'script'"
)
_SECURITY_HEADERS = [
    (b"content-security-policy", _CONTENT_SECURITY_POLICY.encode()),
    (b"x-content-type-options", b"nosniff"),
    (b"referrer-policy", b"no-referrer"),
]
_MEDIA_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}


def _security_middleware(app: ASGIApp) -> ASGIApp:
    """Wrap an application so that it sends the security headers and refuses long queries.

    This is plain ASGI, which is much faster than the other ways to write middleware.
    """

    async def middleware_app(scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                message["headers"] = [*message["headers"], *_SECURITY_HEADERS]
            await send(message)

        too_long = scope["type"] == "http" and len(scope["query_string"]) > _MAX_QUERY_BYTES
        responder = (
            _error_response(414, f"a query may have {_MAX_QUERY_BYTES} bytes") if too_long else app
        )
        await responder(scope, receive, send_with_headers)

    return middleware_app


def _error_response(status: int, message: str) -> Response:
    return json_response(Problem(error=message, suggestions=[]), status)


def _not_found_response(error: NotFoundError) -> Response:
    problem = Problem(error=str(error), suggestions=error.suggestions)
    others = error.others if isinstance(error, OtherKindError) else ()
    if films := [each for each in others if isinstance(each, film)]:
        problem["films"] = films_json(films)
    return json_response(problem, 404)


async def _handle_exception(request: Request, error: Exception) -> Response:
    if isinstance(error, NotFoundError):
        return _not_found_response(error)
    if isinstance(error, InputError):
        return _error_response(400, str(error))
    if isinstance(error, ValidationError):
        first = error.errors()[0]
        return _error_response(400, f"{first['loc'][0]}: {first['msg']}")
    if isinstance(error, HTTPException):
        response = _error_response(error.status_code, error.detail)
        response.headers.update(error.headers or {})
        return response
    # The message names files on the server, so it goes to the log and not to the client.
    logging.getLogger("imdb.web").error("%s", error)
    return _error_response(500, "the server could not answer; its log has the cause")


def _static_endpoint(content: bytes, media_type: str) -> Callable[[Request], Awaitable[Response]]:
    async def endpoint(request: Request) -> Response:
        return Response(content, media_type=media_type, headers={"cache-control": "no-cache"})

    return endpoint


def build_app(db: imdb) -> Starlette:
    api, description = Api(db), cache(openapi_document)

    async def openapi(request: Request) -> Response:
        return json_response(description())

    routes = [Route(route.path, api.endpoint(route)) for route in ROUTES]
    routes.append(Route("/openapi.json", openapi))
    # Each file is read now and gets its own route, so no part of a request becomes a file name.
    for file in files(__package__).joinpath("static").iterdir():
        if media_type := _MEDIA_TYPES.get(os.path.splitext(file.name)[1]):
            address = "/" if file.name == "index.html" else f"/static/{file.name}"
            routes.append(Route(address, _static_endpoint(file.read_bytes(), media_type)))
    expected = NotFoundError, InputError, DatabaseError, ValidationError, HTTPException
    handlers = dict.fromkeys((*expected, Exception), _handle_exception)
    return Starlette(
        routes=routes, middleware=[Middleware(_security_middleware)], exception_handlers=handlers
    )
