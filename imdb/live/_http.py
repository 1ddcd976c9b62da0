"""A `get_connections` that asks a JSON endpoint."""

import asyncio
import time
from collections.abc import Awaitable, Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Self
from urllib.parse import quote

import httpx

from .._arguments import as_integer, as_seconds, as_text
from .._errors import Guess, InputError, use
from .._network import rate_limits, retry
from .._network.client import NETWORK_ERRORS, as_headers, new_client, split_login
from .._network.secrets import Secrets, without_causes
from ._doubts import PAGING_ADVICE, DoubtfulList, describe_doubts
from ._pages import CursorEvidence, PageReader
from ._pagination import ResponseShape
from ._response_fields import error_text
from ._search import NoSuchProfile, PermanentError, Profile
from ._throttle import Throttle

_MAX_QUOTED_LENGTH = 200
_MAX_BODY_BYTES = 16 << 20
# A partly read list is out of date after this long, not counting any requested wait.
_RESUME_WITHIN_SECONDS = 60


class _RateLimited(OSError):
    """The server has refused a request only because of a rate limit, and has said when to retry."""


class HttpConnections:
    """Fetches profiles' connections. Use it in an `async with`, with `degrees_async`.

    The answer is a JSON list of ids, or of objects with an id; or an object that holds one such
    list. Ids come back as strings. Redirects, and next pages named in a Link header or in the
    answer, are followed on the same server only. A field inside another is written with a dot, and
    an item of a list by its number from 0, as in `query.pages.0.links`.

    A search uses a list that may be hidden or cut short, but is not exact if that could matter.

    Args:
        url: The address, in which `{id}` stands for a profile's id.
        headers: Sent with every request.
        timeout: The seconds that a request may take.
        list_field: The field that holds the list, if it is not the answer's only one.
        id_field: The field that holds the id, where the list is of objects.
        cursor_field: The field that holds the next page's cursor.
        cursor_param: The query parameter that takes the cursor, if not named like its field.
        max_wait: The most seconds to wait for a rate limit to pass.
        paging: False if only a Link header can name a next page, whatever stands beside the list.
        subject_field: The field that holds the id of the profile that was asked for. With it, the
            ends of a search may be written in any way that the server takes, such as handles.
        hidden_lists: False if the service hides no lists, so that an empty one is truly empty.
        max_pages: The most pages to read of one list.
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
        hidden_lists: bool = True,
        max_pages: int | None = None,
    ) -> None:
        self._template, self._timeout = as_text(url, "url"), as_seconds(timeout, "timeout")
        self._max_wait = as_seconds(max_wait, "max_wait")
        self._shape = ResponseShape(
            None if list_field is None else as_text(list_field, "list_field"),
            as_text(id_field, "id_field"),
            None if subject_field is None else as_text(subject_field, "subject_field"),
            None if cursor_field is None else as_text(cursor_field, "cursor_field"),
            None if cursor_param is None else as_text(cursor_param, "cursor_param"),
            paging,
            None if max_pages is None else as_integer(max_pages, "max_pages", 1),
            hidden_lists,
        )
        if cursor_param and not cursor_field:
            advice = use("to name the field that holds it", cursor_field="FIELD")
            raise InputError("a cursor's parameter needs a cursor", advice=[advice])
        if cursor_field and not paging:
            raise InputError("a cursor is of no use without paging; give only one of the two")
        one, auth = split_login(self._template.replace("{id}", "a"))
        other = self._first_url("b")
        if one.raw_path == other.raw_path or one.netloc != other.netloc:
            raise InputError("the URL must have {id} in its path or its query")
        headers = as_headers(headers)
        self._secrets = Secrets(url, (value for _, value in headers.multi_items()))
        limits = httpx.Limits(max_connections=None)
        self._client = new_client(
            httpx.AsyncClient, headers=headers, auth=auth, timeout=None, limits=limits
        )
        self._server, self._throttle, self._cursor = one.netloc, Throttle(), CursorEvidence()
        self._unfinished: dict[Profile, tuple[PageReader, float]] = {}

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *exception: object) -> None:
        await self._client.aclose()

    async def __call__(self, profile: Profile) -> list[Profile]:
        """Return a whole list. One that may not be whole is an InputError, which says why.

        Soon after a failure, calling again carries on from the page that failed.
        """
        ids = await self._list(profile)
        if isinstance(ids, DoubtfulList):
            doubt = describe_doubts({f"the list of {profile!r}": ids.doubts})
            raise PermanentError(doubt.text, advice=doubt.advice)
        return ids

    async def _list(self, profile: Profile) -> list[Profile]:
        pages = await self._read(profile, first_page_only=False)
        return DoubtfulList(pages.ids, pages.doubts) if pages.doubts else pages.ids

    async def _subject(self, profile: Profile) -> list[Profile]:
        """Return a list of the profile's own id. The next call for it carries on from this page."""
        self._unfinished.pop(profile, None)
        pages = await self._read(profile, first_page_only=True)
        if not (isinstance(pages.subject, str) and pages.subject):
            raise PermanentError(f'the answer has no id at "{self._shape.subject_field}"')
        self._keep(profile, pages)
        return [str(pages.subject)]

    async def _read(self, profile: Profile, first_page_only: bool) -> PageReader:
        pages, expires_at = self._unfinished.pop(profile, (None, 0))
        if pages is None or time.monotonic() > expires_at:
            pages = PageReader(profile, self._first_url, self._shape, self._cursor, self._quote)
        throttle, read_at_last_limit = self._throttle, None
        while pages.next_url is not None and not (first_page_only and pages.pages_read):
            try:
                async with throttle.turn(self._max_wait) as is_probe:
                    with without_causes(), self._own_errors():
                        await self._fetch_page(pages, pages.next_url, is_probe)
            except OSError as error:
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
        return httpx.URL(self._template.replace("{id}", escaped)).copy_with(userinfo=b"")

    def _quote(self, text: str) -> str:
        """Make a server's or a library's words fit for a message: one short line, no secrets."""
        return " ".join(self._secrets.hide(text).split())[:_MAX_QUOTED_LENGTH]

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
        status = f"the server answered {code} {self._quote(response.reason_phrase)}"
        status += f" ({self._quote(message)})" if message else ""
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
        async with asyncio.timeout(self._timeout), self._client.stream("GET", url) as response:
            async for block in response.aiter_bytes():
                body += block
                if len(body) > _MAX_BODY_BYTES:
                    raise PermanentError(f"an answer of over {_MAX_BODY_BYTES >> 20} MiB")
        return response, bytes(body)

    @contextmanager
    def _own_errors(self) -> Iterator[None]:
        """Replace the library's errors, since they hold the request with all its secrets."""
        try:
            yield
        except httpx.InvalidURL:
            raise PermanentError("the server points to an address that is not valid") from None
        except TimeoutError:
            raise OSError(f"no answer within {self._timeout:g} s") from None
        except NETWORK_ERRORS as error:
            raise OSError(self._quote(str(error)) or type(error).__name__) from None


# A search needs these, but they are no part of the class's public interface.


def list_lookup(endpoint: HttpConnections) -> Callable[[Profile], Awaitable[list[Profile]]]:
    """Return a way to ask for a list that gives a DoubtfulList where a plain call would raise."""
    return endpoint._list  # noqa: SLF001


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


def cursor_doubt(*functions: object) -> Guess | None:
    """Say so if a cursor may be misnamed: no answer had it, but one had a value like it."""
    endpoints = [each for each in functions if isinstance(each, HttpConnections)]
    cursors = [(each._shape.cursor_field, each._cursor) for each in endpoints]  # noqa: SLF001
    seen = {field for field, cursor in cursors if cursor.was_seen}
    for field, cursor in cursors:
        if cursor.other_field and field not in seen:
            cause = f'no answer had the cursor "{field}", but one had "{cursor.other_field}"'
            return Guess(cause, *PAGING_ADVICE)
    return None
