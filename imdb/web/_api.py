"""Answers a request for a route of the JSON API.

Whatever can be slow runs in a thread pool, where it delays only requests of the same kind. A simple
question with exact names is answered inline, on the event loop, because that takes less time than
handing it to a thread would.
"""

import asyncio
import time
from collections.abc import Awaitable, Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import Any
from urllib.parse import parse_qs

from starlette.requests import Request
from starlette.responses import Response

from .._errors import NotFoundError
from .._store.database import imdb
from ._routes import IS_INLINE, ApiRoute, NeedsPoolError
from ._schemas import json_response

# These parameters may be repeated. Of any other, only the last value counts.
_LIST_PARAMETERS = ("avoid", "avoid_film", "via", "via_film", "step")
# A request is answered inline only if it has no parameters but these.
_INLINE_PARAMETERS = {"source", "target", "max_links", "name", "exact"}
# This is the status that nginx logs when a client leaves before its answer.
_CLIENT_CLOSED_REQUEST = 499
_THREADS_PER_POOL = {"names": 4, "paths": 2, "distances": 1, "top": 1, "other": 2}


class Api:
    def __init__(self, db: imdb) -> None:
        self._db = db
        self._pools = {
            pool: ThreadPoolExecutor(threads) for pool, threads in _THREADS_PER_POOL.items()
        }

    def endpoint(self, route: ApiRoute) -> Callable[[Request], Awaitable[Response]]:
        """Return the Starlette endpoint for a route."""

        async def respond(request: Request) -> Response:
            given = parse_qs(request.scope["query_string"].decode(errors="replace"))
            values = {
                key: each if key in _LIST_PARAMETERS else each[-1] for key, each in given.items()
            }
            if route.inline and given.keys() <= _INLINE_PARAMETERS:
                # A name that is not exact needs an index, which may not be built yet, so that
                # request goes on to a pool.
                IS_INLINE.set(True)
                with suppress(NotFoundError, NeedsPoolError):
                    return self._run_handler(route, values | {"exact": True})
            pool = self._pools[route.pool]
            work = asyncio.wrap_future(pool.submit(self._run_handler, route, values))
            disconnect = asyncio.create_task(_wait_for_disconnect(request))
            try:
                either: list[asyncio.Future[Any]] = [work, disconnect]
                await asyncio.wait(either, return_when=asyncio.FIRST_COMPLETED)
                if work.done():
                    return work.result()
                return Response(status_code=_CLIENT_CLOSED_REQUEST)
            finally:
                disconnect.cancel()
                work.cancel()  # This takes it out of its pool's queue, unless it has begun.

        return respond

    def _run_handler(self, route: ApiRoute, values: dict[str, Any]) -> Response:
        query = route.query_model.model_validate(values)
        start = time.perf_counter()
        content = route.handler(self._db, query)
        milliseconds = 1000 * (time.perf_counter() - start)
        response = json_response(content)
        response.raw_headers.append((b"server-timing", b"search;dur=%.3f" % milliseconds))
        return response


async def _wait_for_disconnect(request: Request) -> None:
    while (await request.receive())["type"] != "http.disconnect":
        pass
