"""A `get_connections` that asks a JSON endpoint."""

import asyncio
import time
from collections.abc import Awaitable, Callable, Mapping
from typing import Self
from urllib.parse import quote

import httpx

from .._arguments import as_seconds, as_text
from .._errors import InputError, use
from .._network import rate_limits, retry
from .._network.client import NETWORK_ERRORS, new_client
from ._pages import PageReader, ResponseShape
from ._response_fields import error_text
from ._search import NoSuchProfile, PermanentError, Profile
from ._throttle import Throttle

_MAX_BODY_BYTES = 16 << 20
# A partly read list is out of date after this long, not counting any requested wait.
_RESUME_WITHIN_SECONDS = 60


class _RateLimited(OSError):
    """The server has refused a request only because of a rate limit, and has said when to retry."""


class HttpConnections:
    """Fetches profiles' connections. Use it in an `async with`, with `degrees_async`.

    The answer is a JSON list of ids, or of objects with an id; or an object that holds one such
    list. Ids come back as strings. Redirects, and next pages named in a Link header or in the
    answer, are followed on the same server only. Any other sign of more pages is a failure.
    A field inside another is written with a dot, and an item of a list by its number from 0, as in
    `query.pages.0.links`.

    Args:
        url: The address, in which `{id}` stands for a profile's id.
        headers: Sent with every request.
        timeout: The seconds that a request may take.
        list_field: The field that holds the list, if it is not the answer's only one.
        id_field: The field that holds the id, where the list is of objects.
        cursor_field: The field that holds the next page's cursor.
        cursor_param: The query parameter that takes the cursor, if not named like its field.
        max_wait: The most seconds to wait for a rate limit to pass.
        paging: False if each answer is the whole list, whatever stands beside it.
        subject_field: The field that holds the id of the profile that was asked for. With it, the
            ends of a search may be written in any way that the server takes, such as handles.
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
        max_wait: float = rate_limits.MAX_WAIT_SECONDS,
        paging: bool = True,
        subject_field: str | None = None,
    ) -> None:
        self._template, self._timeout = as_text(url, "url"), as_seconds(timeout, "timeout")
        self._max_wait = as_seconds(max_wait, "max_wait")
        self._shape = ResponseShape(
            None if list_field is None else as_text(list_field, "list_field"),
            as_text(id_field, "id_field"),
            None if cursor_field is None else as_text(cursor_field, "cursor_field"),
            None if cursor_param is None else as_text(cursor_param, "cursor_param"),
            paging,
            None if subject_field is None else as_text(subject_field, "subject_field"),
        )
        if cursor_param and not cursor_field:
            advice = use("to name the field that holds it", cursor_field="FIELD")
            raise InputError("a cursor's parameter needs a cursor", advice=[advice])
        if cursor_field and not paging:
            raise InputError("a cursor is of no use without paging; give only one of the two")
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
        self._server, self._throttle = one.netloc, Throttle()
        self._unfinished: dict[Profile, tuple[PageReader, float]] = {}

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *exception: object) -> None:
        await self._client.aclose()

    async def __call__(self, profile: Profile) -> list[Profile]:
        """Soon after a failure, calling again carries on from the page that failed."""
        return (await self._read(profile, first_page_only=False)).ids

    async def _subject(self, profile: Profile) -> list[Profile]:
        """Return a list of the profile's own id. The next call for it carries on from this page."""
        self._unfinished.pop(profile, None)
        pages = await self._read(profile, first_page_only=True)
        if not (isinstance(pages.subject, str) and pages.subject):
            raise PermanentError(f'the answer has no id at "{self._shape.subject_field}"')
        self._keep(profile, pages)
        return [pages.subject]

    async def _read(self, profile: Profile, first_page_only: bool) -> PageReader:
        pages, expires_at = self._unfinished.pop(profile, (None, 0))
        if pages is None or time.monotonic() > expires_at:
            pages = PageReader(self._first_url(profile), self._shape)
        throttle, read_at_last_limit = self._throttle, None
        while pages.next_url is not None and not (first_page_only and pages.pages_read):
            try:
                async with throttle.turn(self._max_wait) as is_probe:
                    await self._fetch_page(pages, pages.next_url, is_probe)
            except (OSError, *NETWORK_ERRORS) as error:
                # A rate limit is no failure, so long as pages get through between its waits.
                if isinstance(error, _RateLimited) and read_at_last_limit != throttle.pages_read:
                    read_at_last_limit = throttle.pages_read
                    continue
                self._keep(profile, pages)
                raise
        return pages

    def _keep(self, profile: Profile, pages: PageReader) -> None:
        resumes_at = max(self._throttle.not_before, time.monotonic())
        self._unfinished[profile] = pages, resumes_at + _RESUME_WITHIN_SECONDS

    def _first_url(self, profile: Profile) -> httpx.URL:
        escaped = quote(str(profile), safe="", errors="surrogateescape")
        if not escaped.strip("."):  # An id of "." or ".." would otherwise change the path.
            escaped = escaped.replace(".", "%2E")
        return httpx.URL(self._template.replace("{id}", escaped))

    async def _fetch_page(self, pages: PageReader, url: httpx.URL, is_probe: bool) -> None:
        """Request one page and pass it to `pages`, or raise an error that says whether to retry.

        If the server is being held off instead, `pages` is left to ask for the same page again.
        """
        response, body = await self._get(url)
        code, headers = response.status_code, response.headers
        message = "" if response.is_success else error_text(body)
        if rate_limits.is_rate_limit(code, headers, message) and not rate_limits.names_a_wait(
            headers
        ):
            self._throttle.hold(is_probe, self._max_wait)
            return
        if is_probe:
            self._throttle.end_hold()
        if response.has_redirect_location:
            pages.go_to(url.join(headers["Location"]))
        elif response.is_success and code != httpx.codes.ACCEPTED:  # 202 means "not ready yet".
            wait = rate_limits.requested_wait(headers)
            told_to_wait = rate_limits.quota_is_spent(headers) or "Retry-After" in headers
            if told_to_wait and wait <= self._max_wait:
                self._throttle.wait(wait)
            pages.read(response, body)
            self._throttle.count_page()
        else:
            raise self._failure(response, message, is_first_page=not pages.pages_read)

    def _failure(self, response: httpx.Response, message: str, is_first_page: bool) -> Exception:
        """Return the error for a response that has no page, and begin any wait that it asks for."""
        code, headers = response.status_code, response.headers
        status = f"the server answered {code} {response.reason_phrase}"
        status += f" ({message})" if message else ""
        # Bluesky answers 400 for a profile that it does not know.
        if code in (404, 410) or (code == 400 and message.startswith("Actor not found")):
            if is_first_page:
                return NoSuchProfile(status)
            return PermanentError(f"{status} for a later page")
        is_limit = rate_limits.is_rate_limit(code, headers, message)
        if not (response.is_success or is_limit or retry.is_retryable(code)):
            return PermanentError(status)
        if (wait := rate_limits.requested_wait(headers)) > self._max_wait:
            return self._throttle.refuse(status, wait)
        self._throttle.wait(wait)
        return _RateLimited(status) if wait and is_limit else OSError(status)

    async def _get(self, url: httpx.URL) -> tuple[httpx.Response, bytes]:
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


# A search needs these two, but they are no part of the class's public interface.


def subject_lookup(function: object) -> Callable[[Profile], Awaitable[list[Profile]]] | None:
    """Return a way to ask for a profile's own id, if this is an endpoint with a subject field."""
    if isinstance(function, HttpConnections) and function._shape.subject_field:  # noqa: SLF001
        return function._subject  # noqa: SLF001
    return None


def share_rate_limit(one: object, other: object) -> None:
    """If these are two endpoints of one server, let a limit that either meets hold both."""
    if not (isinstance(one, HttpConnections) and isinstance(other, HttpConnections)):
        return
    if one._server == other._server:  # noqa: SLF001
        other._throttle = one._throttle  # noqa: SLF001
