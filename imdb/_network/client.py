"""Checks an address and headers, and makes an HTTP client that names this package.

A library's own complaint would quote the password or the token that it could not use, so none is
passed on.
"""

import re
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import httpx
import socksio

from .._errors import InputError
from .._version import VERSION
from .secrets import ESCAPE_THE_PASSWORD, login_of, without_causes

Client = TypeVar("Client", httpx.Client, httpx.AsyncClient)

# A request raises one of these when the network fails. httpx does not wrap a SOCKS proxy's errors.
NETWORK_ERRORS = (httpx.RequestError, socksio.SOCKSError)


def split_login(address: str) -> tuple[httpx.URL, httpx.BasicAuth | None]:
    """Return an address without its user and password, and those as a client's `auth`."""
    try:
        url = httpx.URL(address)
    except (httpx.InvalidURL, ValueError):
        url = httpx.URL()
    login = login_of(address)
    # In `http://ann:12/34@host`, the user has been taken for the host. The password would go there.
    is_misread = re.search("[/?#]", login) and not re.search(r"[.:]|^localhost$", url.host)
    if url.scheme not in ("http", "https") or not url.host or is_misread:
        hint = f"; {ESCAPE_THE_PASSWORD}" if login else ""
        raise InputError(f"the URL must be like http://HOST:PORT/PATH, or https{hint}")
    auth = httpx.BasicAuth(url.username, url.password) if url.userinfo else None
    return url.copy_with(userinfo=b""), auth


@without_causes()
def as_headers(given: Mapping[str, str] | None) -> httpx.Headers:
    """Check a caller's headers. A value loses the white space around it, such as a file's last."""
    try:
        pairs = httpx.Headers(given, encoding="utf-8").multi_items()
    except (AttributeError, TypeError, ValueError):
        raise InputError("headers must be a mapping from names to strings") from None
    for name, value in pairs:
        if not re.fullmatch(r"[\w!#$%&'*+.^`|~-]+", name, re.ASCII):
            raise InputError("a header's name must be one word, such as Authorization")
        if not re.fullmatch(r"[\t -~]*", value.strip()):
            raise InputError(f"the value of the header {name} must be one line, in ASCII")
    return httpx.Headers([(name, value.strip()) for name, value in pairs])


@without_causes()
def new_client(
    kind: Callable[..., Client], headers: Mapping[str, str] | None = None, **settings: Any
) -> Client:
    """Make an httpx client. Bad proxy or certificate settings raise InputError."""
    sent = httpx.Headers(headers)
    sent.setdefault("User-Agent", f"six-degrees/{VERSION}")
    try:
        return kind(headers=sent, **settings)
    except (httpx.InvalidURL, ValueError):
        raise InputError(
            "the proxy in $ALL_PROXY, $HTTPS_PROXY or $HTTP_PROXY must be like http://HOST:PORT, "
            f"or https or socks5; {ESCAPE_THE_PASSWORD}"
        ) from None
    except OSError as error:
        raise InputError(f"the certificates in $SSL_CERT_FILE cannot be read: {error}") from None
