"""Makes an HTTP client that names this package, under the proxy settings of the environment."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import httpx
import socksio

from .._errors import InputError
from .._version import VERSION

Client = TypeVar("Client", httpx.Client, httpx.AsyncClient)

# A request raises one of these when the network fails. httpx does not wrap a SOCKS proxy's errors.
NETWORK_ERRORS = (httpx.RequestError, socksio.SOCKSError)


def new_client(
    kind: Callable[..., Client], headers: Mapping[str, str] | None = None, **settings: Any
) -> Client:
    """Make an httpx client. Bad proxy or certificate settings raise InputError."""
    sent = httpx.Headers(headers)
    sent.setdefault("User-Agent", f"six-degrees/{VERSION}")
    try:
        return kind(headers=sent, **settings)
    except (httpx.InvalidURL, ValueError) as error:
        raise InputError(
            "the proxy in $ALL_PROXY, $HTTPS_PROXY or $HTTP_PROXY cannot be used, "
            f"as it must be http, https or socks5: {error}"
        ) from None
    except OSError as error:
        raise InputError(f"the certificates in $SSL_CERT_FILE cannot be read: {error}") from None
