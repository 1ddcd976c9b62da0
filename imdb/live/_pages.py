"""Reads one profile's list, a page at a time. A list counts only once it is known to be whole."""

import json
import re
from dataclasses import dataclass
from typing import Any

import httpx

from . import _pagination as pagination
from ._link_header import find_link
from ._response_fields import ResponseField, body_fields, find_error, header_fields, name_in_words
from ._search import PermanentError, Profile

_MAX_PAGES = 10_000
_NON_LIST_NAMES = r"(\w+ )?(errors?|details?|warnings?|messages?|reasons?|notices?|links)"
_LIKELY_LIST_NAMES = (
    r"data|results?|response|items|values?|list|ids|users|people|profiles|members"
    r"|friends|connections|contacts|neighbou?rs|followers|following|follows"
)
_CURSOR_ADVICE = "if a field holds a cursor, name it with --cursor-field and --cursor-param"


@dataclass(frozen=True)
class ResponseShape:
    """Where things are in the server's answers, as far as the user has said."""

    list_field: str | None
    id_field: str
    cursor_field: str | None
    cursor_param: str | None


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
        self.pages_read = 0

    def go_to(self, address: httpx.URL) -> None:
        """Make this the next page to request, unless it is on another server or makes a loop."""
        if (address.scheme, address.netloc) != (self._first.scheme, self._first.netloc):
            raise PermanentError("the server points to another server")
        address = address.copy_with(userinfo=self._first.userinfo)
        if address in self._visited or len(self._visited) == _MAX_PAGES:
            hint = "; is --cursor-param right?" if self._shape.cursor_field else ""
            raise PermanentError(f"the pages never end{hint}")
        self._visited.add(address)
        self.next_url = address

    def read(self, response: httpx.Response, body: bytes) -> None:
        """Take in a page. An OSError leaves all as it was, so the page can be asked for again."""
        try:
            answer = json.loads(body, parse_int=str)
        except (ValueError, RecursionError):
            raise OSError("the answer is not JSON") from None
        list_path = self._shape.list_field or _guess_list_field(answer)
        items = _value_at(answer, list_path) if list_path else answer
        fields = [*body_fields(answer, list_path)]
        is_empty = not (isinstance(items, list) and items)
        is_guessed = not self._shape.list_field
        if failure := find_error(fields, list_is_empty=is_empty, list_is_guessed=is_guessed):
            raise OSError(f"the answer reports a failure: {failure}")
        self.ids += self._extract_ids(items, fields)
        self.pages_read += 1

        fields += header_fields(response.headers)
        counts = [field for field in fields if field.number is not None]
        latest_by_path = {field.path: field for field in self._counts + counts}
        self._counts = list(latest_by_path.values())
        if following := self._find_next_page(response, answer, fields):
            self.go_to(following)
            return
        # If a URL or a cursor led to this page, then the lack of another marks the end.
        followed_pages = self.pages_read > 1
        if more := pagination.find_unfollowed_page(fields, followed_pages, len(items or ())):
            raise PermanentError(f"the list seems to go on, as {more}; {_CURSOR_ADVICE}")
        if short := pagination.find_unreached_total(
            self._counts, list_path, len(self.ids), self.pages_read
        ):
            raise PermanentError(f"the list stops at {len(self.ids):,}, but {short}")
        if not followed_pages and _is_partial(response):
            raise PermanentError("the server sent only part of the list")
        self.next_url = None

    def _extract_ids(self, items: Any, fields: list[ResponseField]) -> list[str]:
        # The API of X (Twitter) leaves an empty list out, and gives a `result_count` of 0.
        says_none = any(field.name == "result count" and field.number == 0 for field in fields)
        if says_none and not isinstance(items, list):
            return []
        if not isinstance(items, list):
            if self._shape.list_field:
                raise PermanentError(f'the answer has no list at "{self._shape.list_field}"')
            raise PermanentError(
                "the answer is not a list of ids; if it holds one, use --list-field"
            )
        ids = [
            _value_at(item, self._shape.id_field) if isinstance(item, dict) else item
            for item in items
        ]
        if not all(isinstance(id, str) and id for id in ids):
            raise PermanentError(
                f'the answer is not a list of ids, nor of objects with "{self._shape.id_field}"; '
                "--id-field names another field"
            )
        return ids

    def _find_next_page(
        self, response: httpx.Response, answer: Any, fields: list[ResponseField]
    ) -> httpx.URL | None:
        """Return the next page's URL, from the user's cursor field, the Link header or the body."""
        page, shape = response.url, self._shape
        if shape.cursor_field and not pagination.is_last_page(fields):
            cursor = ResponseField(shape.cursor_field, "", _value_at(answer, shape.cursor_field))
            if isinstance(cursor.value, str) and cursor.is_set:
                if not shape.cursor_param and re.match(r"https?://|/.*\?", cursor.value):
                    return page.join(cursor.value)
                parameter = shape.cursor_param or shape.cursor_field.rpartition(".")[2]
                return page.copy_set_param(parameter, cursor.value)
        address = pagination.next_url(fields)
        return find_link(response, "next") or (page.join(address) if address else None)


def _is_partial(response: httpx.Response) -> bool:
    """Does status 206, or a link to a different last page, show that this is not the whole list?"""
    last = find_link(response, "last")
    if last in (None, response.url, find_link(response, "first")):
        return response.status_code == httpx.codes.PARTIAL_CONTENT
    return not re.search(r"[?&](page=[01]|offset=0)(&|$)", str(last))


def _value_at(value: Any, path: str) -> Any:
    """Return the value at a path such as `meta.next_token`, or None. A key may contain a dot."""
    while isinstance(value, dict):
        if path in value:
            return value[path]
        name, _, path = path.partition(".")
        value = value.get(name) if path else None
    return None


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
        raise PermanentError(f"the answer has several lists ({', '.join(lists)}); use --list-field")
    if lists and not _is_likely_the_list(lists[0]):
        for name, value in answer.items():
            if _is_likely_the_list(name) and (value is None or _holds_a_list(value)):
                raise PermanentError(f"the list may be {lists[0]}, or in {name}; use --list-field")
    return lists[0] if lists else ""


def _is_likely_the_list(name: str) -> bool:
    return bool(re.fullmatch(_LIKELY_LIST_NAMES, name_in_words(name)))


def _holds_a_list(value: Any) -> bool:
    return any(isinstance(field.value, list) for field in body_fields(value, ""))
