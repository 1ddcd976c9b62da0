"""Makes an HTTP client, under whatever proxy settings the user's environment has."""

from collections.abc import Callable
from typing import Any, TypeVar

import httpx
import socksio

from .._errors import InputError

Client = TypeVar("Client", httpx.Client, httpx.AsyncClient)

# A request raises one of these when the network fails. httpx does not wrap a SOCKS proxy's errors.
NETWORK_ERRORS = (httpx.RequestError, socksio.SOCKSError)


def new_client(kind: Callable[..., Client], **settings: Any) -> Client:
    """Make an httpx client. Bad proxy or certificate settings raise InputError."""
    try:
        return kind(**settings)
    except (httpx.InvalidURL, ValueError) as error:
        raise InputError(
            "the proxy in $ALL_PROXY, $HTTPS_PROXY or $HTTP_PROXY cannot be used, "
            f"as it must be http, https or socks5: {error}"
        ) from None
    except OSError as error:
        raise InputError(f"the certificates in $SSL_CERT_FILE cannot be read: {error}") from None
