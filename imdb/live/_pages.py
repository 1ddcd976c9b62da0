"""Reads one profile's list, a page at a time. A list counts only once it is known to be whole."""

import re
from dataclasses import dataclass
from typing import Any

import httpx

from .._errors import use
from . import _pagination as pagination
from ._absent_lists import means_empty
from ._json import parse, value_at
from ._link_header import find_link
from ._response_fields import ResponseField, body_fields, find_error, header_fields, name_in_words
from ._search import PermanentError, Profile

_MAX_PAGES = 10_000
_NON_LIST_NAMES = r"(\w+ )?(errors?|details?|warnings?|messages?|reasons?|notices?|links)"
_LIKELY_LIST_NAMES = (
    r"data|results?|response|items|values?|list|ids|users|people|profiles|members"
    r"|friends|connections|contacts|neighbou?rs|followers|following|follows"
)
_NAME_THE_LIST = (use("to name the list", list_field="FIELD"),)
_NAME_THE_CURSOR = use("if a field holds a cursor", cursor_field="FIELD", cursor_param="NAME")
_NO_PAGING = use("if each answer is the whole list", paging=False)


@dataclass(frozen=True)
class ResponseShape:
    """Where things are in the server's answers, as far as the user has said."""

    list_field: str | None
    id_field: str
    cursor_field: str | None
    cursor_param: str | None
    paging: bool
    subject_field: str | None


class PageReader:
    """Collects one profile's ids from its pages. It makes no requests itself.

    The caller requests `next_url` and passes the response to `read`, until `next_url` is None.
    """

    def __init__(self, first: httpx.URL, shape: ResponseShape) -> None:
        self._shape, self._first = shape, first
        self._visited = {first}
        # Numeric fields are kept, since a server may give its total on the first page only.
        self._counts: list[ResponseField] = []
        self.next_url: httpx.URL | None = first
        self.ids: list[Profile] = []
        self.subject: Any = None
        self.pages_read = 0

    def go_to(self, address: httpx.URL) -> None:
        """Make this the next page to request, unless it is on another server or makes a loop."""
        if (address.scheme, address.netloc) != (self._first.scheme, self._first.netloc):
            raise PermanentError("the server points to another server")
        address = address.copy_with(userinfo=self._first.userinfo)
        if address in self._visited or len(self._visited) == _MAX_PAGES:
            advice = use("if the cursor goes by another name in the query", cursor_param="NAME")
            has_cursor = self._shape.cursor_field
            raise PermanentError("the pages never end", advice=[advice] if has_cursor else [])
        self._visited.add(address)
        self.next_url = address

    def read(self, response: httpx.Response, body: bytes) -> None:
        """Take in a page. An OSError leaves all as it was, so the page can be asked for again."""
        try:
            answer = parse(body)
        except ValueError:
            raise OSError("the answer is not JSON") from None
        shape = self._shape
        list_path = shape.list_field or _guess_list_field(answer)
        items = value_at(answer, list_path)
        fields = list(body_fields(answer, list_path))
        is_empty = not (isinstance(items, list) and items)
        if failure := find_error(
            fields, list_is_empty=is_empty, list_is_guessed=not shape.list_field
        ):
            raise OSError(f"the answer reports a failure: {failure}")
        if not isinstance(items, list) and means_empty(answer, list_path, self._first):
            items = []
        self.ids += self._extract_ids(items)
        if shape.subject_field and not self.pages_read:
            self.subject = value_at(answer, shape.subject_field)
        self.pages_read += 1
        self.next_url = None
        if shape.paging:
            fields += header_fields(response.headers)
            self._turn_page(response, answer, fields, list_path, len(items))

    def _turn_page(
        self,
        response: httpx.Response,
        answer: Any,
        fields: list[ResponseField],
        list_path: str,
        items_on_page: int,
    ) -> None:
        """Go to the next page if there is a way to one. If not, raise at any sign of more."""
        fields = pagination.about_the_list(fields, list_path)
        counts = [field for field in fields if field.number is not None]
        latest_by_path = {field.path: field for field in self._counts + counts}
        self._counts = list(latest_by_path.values())
        # If a URL or a cursor led to this page, then the lack of another marks the end.
        followed_pages = self.pages_read > 1
        try:
            if following := self._find_next_page(response, answer, fields):
                self.go_to(following)
            elif more := pagination.find_unfollowed_page(fields, followed_pages, items_on_page):
                cause = f"the list seems to go on, as {more}"
                raise PermanentError(cause, advice=[_NAME_THE_CURSOR])
            elif short := pagination.find_unreached_total(
                self._counts, list_path, len(self.ids), self.pages_read
            ):
                raise PermanentError(f"the list stops at {len(self.ids):,}, but {short}")
            elif not followed_pages and _is_partial(response):
                raise PermanentError("the server sent only part of the list")
        except PermanentError as error:
            if followed_pages or self._shape.cursor_field:
                raise
            raise PermanentError(error.cause, advice=[*error.advice, _NO_PAGING]) from None

    def _extract_ids(self, items: Any) -> list[str]:
        list_field, id_field = self._shape.list_field, self._shape.id_field
        if not isinstance(items, list):
            cause = f'has no list at "{list_field}"' if list_field else "is not a list of ids"
            raise PermanentError(f"the answer {cause}", advice=_NAME_THE_LIST)
        ids = [value_at(item, id_field) if isinstance(item, dict) else item for item in items]
        if not all(isinstance(id, str) and id for id in ids):
            raise PermanentError(
                f'the answer is not a list of ids, nor of objects with "{id_field}"',
                advice=[use("to name an item's id", id_field="FIELD")],
            )
        return ids

    def _find_next_page(
        self, response: httpx.Response, answer: Any, fields: list[ResponseField]
    ) -> httpx.URL | None:
        """Return the next page's URL, from the user's cursor field, the Link header or the body."""
        page, shape = response.url, self._shape
        if shape.cursor_field and not pagination.is_last_page(fields):
            cursor = ResponseField(shape.cursor_field, "", value_at(answer, shape.cursor_field))
            if isinstance(cursor.value, str) and cursor.is_set:
                if not shape.cursor_param and re.match(r"https?://|/.*\?", cursor.value):
                    return page.join(cursor.value)
                parameter = shape.cursor_param or shape.cursor_field.rpartition(".")[2]
                return page.copy_set_param(parameter, cursor.value)
            if _holds_parameters(cursor.value):
                return self._first.copy_merge_params(cursor.value)
        address = pagination.next_url(fields)
        return find_link(response, "next") or (page.join(address) if address else None)


def _holds_parameters(cursor: Any) -> bool:
    """Is it an object of parameters to add to the first request, like MediaWiki's `continue`?"""
    return isinstance(cursor, dict) and set(map(type, cursor.values())) == {str}


def _is_partial(response: httpx.Response) -> bool:
    """Does status 206, or a link to a different last page, show that this is not the whole list?"""
    last = find_link(response, "last")
    if last in (None, response.url, find_link(response, "first")):
        return response.status_code == httpx.codes.PARTIAL_CONTENT
    return not re.search(r"[?&](page=[01]|offset=0)(&|$)", str(last))


def _has_relations(links: list[Any]) -> bool:
    return any(isinstance(link, dict) and "rel" in link for link in links)


def _guess_list_field(answer: Any) -> str:
    """Return the name of the field that holds the list, or "" if none does. Raise if in doubt."""
    if not isinstance(answer, dict):
        return ""
    lists = [
        name
        for name, value in answer.items()
        if isinstance(value, list) and not re.fullmatch(_NON_LIST_NAMES, name_in_words(name))
    ]
    if "connections" in answer:
        return "connections"
    if not lists and isinstance(answer.get("links"), list) and not _has_relations(answer["links"]):
        return "links"
    if len(lists) > 1:
        cause = f"the answer has several lists ({', '.join(lists)})"
        raise PermanentError(cause, advice=_NAME_THE_LIST)
    if lists and not _is_likely_the_list(lists[0]):
        for name, value in answer.items():
            if _is_likely_the_list(name) and (value is None or _holds_a_list(value)):
                cause = f"the list may be {lists[0]}, or in {name}"
                raise PermanentError(cause, advice=_NAME_THE_LIST)
    return lists[0] if lists else ""


def _is_likely_the_list(name: str) -> bool:
    return bool(re.fullmatch(_LIKELY_LIST_NAMES, name_in_words(name)))


def _holds_a_list(value: Any, depth: int = 5) -> bool:
    """Is this an object with a list somewhere in it, within this many levels?"""
    members = value.values() if isinstance(value, dict) and depth else ()
    return any(isinstance(each, list) or _holds_a_list(each, depth - 1) for each in members)
