"""Refuses a request that is addressed to some other host, which is how DNS rebinding arrives.

A web page can point its own name at 127.0.0.1, and the browser then lets it read this server's
answers. But its requests still carry that name in their Host header.
"""

import re
from collections.abc import Iterable
from ipaddress import ip_address

from starlette.datastructures import Headers
from starlette.types import ASGIApp, Receive, Scope, Send

from ._schemas import Problem, json_response

_HOST_AND_PORT = re.compile(r"(?:\[(?P<address>[0-9a-f:.]+)\]|(?P<name>[\w.-]+?)\.?)(:[0-9]*)?")


def host_name(text: str) -> str | None:
    """Return the name or the address in a Host header, or None if it is malformed."""
    found = _HOST_AND_PORT.fullmatch(text.lower())
    return (found["address"] or found["name"]) if found else None


def is_loopback(name: str) -> bool:
    try:
        return ip_address(name).is_loopback
    except ValueError:
        return name == "localhost" or name.endswith(".localhost")


def only_for_hosts(app: ASGIApp, names: Iterable[str]) -> ASGIApp:
    """Wrap an application so that it answers only to loopback names, its address, and these."""
    allowed = set(map(host_name, names))

    def is_allowed(scope: Scope) -> bool:
        own_address = scope["server"][0]
        # A browser always sends the header. A health check in HTTP/1.0 may not.
        name = host_name(Headers(scope=scope).get("host", "localhost"))
        return name is not None and (name in allowed or name == own_address or is_loopback(name))

    async def guarded_app(scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or is_allowed(scope):
            await app(scope, receive, send)
        else:
            error = "this server does not answer to that host name; --allow-host NAME adds one"
            await json_response(Problem(error=error, suggestions=[]), 400)(scope, receive, send)

    return guarded_app
