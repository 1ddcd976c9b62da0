"""A `get_connections` that asks a JSON endpoint."""

import asyncio
import logging
import time
from collections.abc import Mapping
from typing import Self
from urllib.parse import quote

import httpx

from .._arguments import as_seconds, as_text
from .._errors import InputError
from .._io import retry
from .._io.http import NETWORK_ERRORS, new_client
from ._pages import PageReader, ResponseShape
from ._search import NoSuchProfile, PermanentError, Profile

_MAX_BODY_BYTES = 16 << 20
# A partly read list is out of date this long after its failure, not counting any requested wait.
_RESUME_WITHIN_SECONDS = 60
_MIN_LOGGED_WAIT_SECONDS = 5
# After this many responses in a row that ask for too long a wait, no more requests are sent for as
# long as the remaining wait is too long.
_MAX_REFUSALS = 3

_log = logging.getLogger("imdb.live")


class _RateLimited(OSError):
    """The server has refused a request only because of a rate limit, and has said when to retry."""


class HttpConnections:
    """Fetches profiles' connections. Use it in an `async with`, with `degrees_async`.

    The answer is a JSON list of ids, or of objects with an id; or an object that holds one such
    list. Ids come back as strings. Redirects, and next pages named in a Link header or in the
    answer, are followed on the same server only. Any other sign of more pages is a failure.
    A field inside another is written with a dot, as in `meta.next_token`.

    Args:
        url: The address, in which `{id}` stands for a profile's id.
        headers: Sent with every request.
        timeout: The seconds that a request may take.
        list_field: The field that holds the list, if it is not the answer's only one.
        id_field: The field that holds the id, where the list is of objects.
        cursor_field: The field that holds the next page's cursor.
        cursor_param: The query parameter that takes the cursor, if not named like its field.
        max_wait: The most seconds to wait for a rate limit to pass.
    """

    def __init__(
        self,
        url: str,
        *,
        headers: Mapping[str, str] | None = None,
        timeout: float = 10,
        list_field: str | None = None,
        id_field: str = "id",
        cursor_field: str | None = None,
        cursor_param: str | None = None,
        max_wait: float = retry.MAX_WAIT_SECONDS,
    ) -> None:
        self._template, self._timeout = as_text(url, "url"), as_seconds(timeout, "timeout")
        self._max_wait = as_seconds(max_wait, "max_wait")
        self._shape = ResponseShape(
            None if list_field is None else as_text(list_field, "list_field"),
            as_text(id_field, "id_field"),
            None if cursor_field is None else as_text(cursor_field, "cursor_field"),
            None if cursor_param is None else as_text(cursor_param, "cursor_param"),
        )
        if cursor_param and not cursor_field:
            raise InputError("a cursor's parameter needs the field that holds it: --cursor-field")
        try:
            one, other = self._first_url("a"), self._first_url("b")
            headers = httpx.Headers(headers)
        except (httpx.InvalidURL, ValueError) as error:
            raise InputError(f"the URL or a header cannot be used: {error}") from None
        same_request = one.raw_path == other.raw_path
        if one.scheme not in ("http", "https") or same_request or one.netloc != other.netloc:
            raise InputError("the URL must be http or https, with {id} in its path or its query")
        limits = httpx.Limits(max_connections=None)
        self._client = new_client(httpx.AsyncClient, headers=headers, timeout=None, limits=limits)
        # A rate limit delays every request until this time, and not just the one that was refused.
        self._not_before = 0.0
        self._refusals, self._refused_until = 0, 0.0
        self._pages_read = 0
        self._unfinished: dict[Profile, tuple[PageReader, float]] = {}

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *exception: object) -> None:
        await self._client.aclose()

    async def __call__(self, profile: Profile) -> list[Profile]:
        """Soon after a failure, calling again carries on from the page that failed."""
        pages, expires_at = self._unfinished.pop(profile, (None, 0))
        if pages is None or time.monotonic() > expires_at:
            pages = PageReader(self._first_url(profile), self._shape)
        read_at_last_limit = None
        while pages.next_url is not None:
            try:
                await self._fetch_page(pages, pages.next_url)
            except (OSError, *NETWORK_ERRORS) as error:
                # A rate limit is no failure, so long as pages get through between its waits.
                if isinstance(error, _RateLimited) and read_at_last_limit != self._pages_read:
                    read_at_last_limit = self._pages_read
                    continue
                expires_at = max(self._not_before, time.monotonic()) + _RESUME_WITHIN_SECONDS
                self._unfinished[profile] = pages, expires_at
                raise
        return pages.ids

    def _first_url(self, profile: Profile) -> httpx.URL:
        escaped = quote(str(profile), safe="", errors="surrogateescape")
        if not escaped.strip("."):  # An id of "." or ".." would otherwise change the path.
            escaped = escaped.replace(".", "%2E")
        return httpx.URL(self._template.replace("{id}", escaped))

    async def _fetch_page(self, pages: PageReader, url: httpx.URL) -> None:
        """Request one page and pass it to `pages`, or raise an error that says whether to retry."""
        response, body = await self._get(url)
        code, headers = response.status_code, response.headers
        status = f"the server answered {code} {response.reason_phrase}"
        if response.has_redirect_location:
            pages.go_to(url.join(headers["Location"]))
        elif response.is_success and code != httpx.codes.ACCEPTED:  # 202 means "not ready yet".
            wait = retry.requested_wait(headers)
            told_to_wait = retry.quota_is_spent(headers) or "Retry-After" in headers
            if told_to_wait and wait <= self._max_wait:
                self._delay_requests(wait)
            pages.read(response, body)
            self._pages_read, self._refusals = self._pages_read + 1, 0
        elif code in (404, 410):
            if pages.pages_read:
                raise PermanentError(f"{status} for a later page")
            raise NoSuchProfile(status)
        elif response.is_success or retry.is_retryable(code) or retry.is_rate_limit(code, headers):
            wait = retry.requested_wait(headers)
            if wait > self._max_wait:
                self._refusals, self._refused_until = self._refusals + 1, time.monotonic() + wait
                raise PermanentError(
                    f"{status}, and asks for a wait of {wait:,.0f} s; see --max-wait"
                )
            self._delay_requests(wait)
            if wait and retry.is_rate_limit(code, headers):
                raise _RateLimited(status)
            raise OSError(status)
        else:
            raise PermanentError(status)

    def _delay_requests(self, wait: float) -> None:
        until = time.monotonic() + wait
        if (
            wait >= _MIN_LOGGED_WAIT_SECONDS
            and until - self._not_before >= _MIN_LOGGED_WAIT_SECONDS
        ):
            _log.warning("waiting %.0f s, as the server asks", wait)
        self._not_before = max(self._not_before, until)

    async def _get(self, url: httpx.URL) -> tuple[httpx.Response, bytes]:
        while (wait := self._not_before - time.monotonic()) > 0:
            await asyncio.sleep(wait)
        wait = self._refused_until - time.monotonic()
        if self._refusals >= _MAX_REFUSALS and wait > self._max_wait:
            raise PermanentError(
                f"the server has asked for a wait of {wait:,.0f} s; see --max-wait"
            )
        body = bytearray()
        try:
            async with asyncio.timeout(self._timeout), self._client.stream("GET", url) as response:
                async for block in response.aiter_bytes():
                    body += block
                    if len(body) > _MAX_BODY_BYTES:
                        raise PermanentError(f"an answer of over {_MAX_BODY_BYTES >> 20} MiB")
        except TimeoutError:
            raise OSError(f"no answer within {self._timeout:g} s") from None
        return response, bytes(body)
