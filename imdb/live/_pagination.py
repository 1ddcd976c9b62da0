"""Finds the next page of a list, or says why the list may go on although none can be found.

Three kinds of paging are followed: the cursor that the user names, a Link header, and an address
in a field such as `next`. No other field is understood, so any other may be a sign of more pages.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any
from urllib.parse import unquote

import httpx

from ._json import Integer, value_at
from ._link_header import find_link
from ._response_fields import ResponseField, is_set

_NEXT_NAME = r"(odata |hydra )?next( ?(page|records|results))?( ?(url|uri|link|href))?"
# Every response has headers that we do not understand, so there only these count as signs.
_PAGING_HEADER = r"total|page|paging|pagination|cursor|continuation|\bnext\b|\bmore\b|content-range"


@dataclass(frozen=True)
class ResponseShape:
    """What the user has said about the server's answers."""

    list_field: str | None
    id_field: str
    subject_field: str | None
    cursor_field: str | None
    cursor_param: str | None
    paging: bool
    max_pages: int | None
    hidden_lists: bool


@dataclass(frozen=True)
class Page:
    """One answer, with the path of its list, the list's length, and the fields about the list."""

    shape: ResponseShape
    response: httpx.Response
    answer: Any
    list_path: str
    length: int
    fields: list[ResponseField]

    @property
    def cursor(self) -> Any:
        path = self.shape.cursor_field
        return value_at(self.answer, path) if path else None

    def url_by_cursor(self, first: httpx.URL) -> httpx.URL | None:
        """Return where the named cursor leads. `first` is the address of the list's first page."""
        cursor, url = self.cursor, self.response.url
        path, parameter = self.shape.cursor_field, self.shape.cursor_param
        if not (path and is_set(cursor)):
            return None
        if isinstance(cursor, dict) and all(isinstance(value, str) for value in cursor.values()):
            if address := _as_address(cursor):
                return url.join(address)
            return first.copy_merge_params(cursor)  # MediaWiki's `continue` holds parameters.
        if not isinstance(cursor, str):
            return None
        is_next = any(field.path == path and _as_address(cursor) for field in self._next_fields())
        if not parameter and (is_next or re.match(r"https?://|/.*\?", cursor)):
            return url.join(cursor)
        return url.copy_set_param(parameter or path.rpartition(".")[2], cursor)

    def url_in_answer(self) -> httpx.URL | None:
        """Return the address in a field such as `next` or `links.next`."""
        for field in self._next_fields():
            if address := _as_address(field.value):
                return self.response.url.join(address)
        return None

    def _next_fields(self) -> list[ResponseField]:
        if not self.shape.paging:
            return []
        return [field for field in self.fields if re.fullmatch(_NEXT_NAME, field.name)]

    def sign_of_more(self, is_first: bool, page_sizes: set[str]) -> str | None:
        """For a page that leads to no other, say why the list may go on, or None if it is whole.

        `page_sizes` are the numbers in the query, any of which may be the size of a full page.
        """
        if not self.shape.paging:
            return None
        if self.shape.cursor_field and self.list_path:  # A bare list has no room for a cursor.
            return f'"{self.shape.cursor_field}" holds no cursor' if is_set(self.cursor) else None
        for field in self._next_fields():
            if is_set(field.value):
                return f'"{field.path}" holds no address'
        if self._next_fields() or not is_first:
            return None  # The paging that we follow has ended.
        for path, _ in self._values_beside_the_list():
            return f'its answer also has "{path}"'
        if self.length and str(self.length) in page_sizes:
            return f"its length, {self.length}, is a number in the URL"
        return _sign_in_headers(self.response)

    def has_cursor_field(self) -> bool:
        """Is the named cursor in this answer, if only as null?"""
        paths = {path for path, _ in self._values_beside_the_list()}
        return self.cursor is not None or self.shape.cursor_field in paths

    def find_other_cursor(self, profile: str) -> str | None:
        """Return the path of a value that could be the real cursor, if the user has misnamed it.

        That is any text, a number where the cursor should be that nothing else explains, or a
        header about pages.
        """
        subject = (self.shape.subject_field or "").rpartition(".")[0]
        explained = {profile, str(self.length), *numbers_in_query(self.response.url)}
        place = (self.shape.cursor_field or "").rpartition(".")[0]
        for path, value in self._values_beside_the_list():
            if isinstance(value, Integer):
                could_be = value not in explained and path.rpartition(".")[0] == place
            else:
                could_be = isinstance(value, str) and value != profile
            if could_be and is_set(value) and not path.startswith(f"{subject}."):
                return path
        return _paging_header(self.response)

    def _values_beside_the_list(self) -> Iterator[tuple[str, Any]]:
        """Yield the path and the value of all that the answer holds, but the list and subject."""
        waiting = [("", self.answer)] if self.list_path else []
        for prefix, holder in waiting:
            for key, value in holder.items() if isinstance(holder, dict) else enumerate(holder):
                path = f"{prefix}{key}"
                if path in (self.list_path, self.shape.subject_field):
                    continue
                holds_the_list = isinstance(value, list) and self.list_path.startswith(f"{path}.")
                if holds_the_list or (isinstance(value, dict) and value):
                    waiting.append((f"{path}.", value))
                else:
                    yield path, value


def numbers_in_query(url: httpx.URL) -> set[str]:
    return set(re.findall(r"\b[0-9]+\b", unquote(url.query)))


def _as_address(value: Any) -> str | None:
    if isinstance(value, dict):
        value = value.get("href") or value.get("url")
    return value if isinstance(value, str) and re.match(r"https?://|\.*/|.*\?", value) else None


def _sign_in_headers(response: httpx.Response) -> str | None:
    if response.status_code == httpx.codes.PARTIAL_CONTENT:
        return "its status is 206 Partial Content"
    if find_link(response, "last") not in (None, response.url, find_link(response, "first")):
        return "its Link header has a last page, but no next one"
    name = _paging_header(response)
    return name and f"its answer has the header {name}"


def _paging_header(response: httpx.Response) -> str | None:
    return next((name for name in response.headers if re.search(_PAGING_HEADER, name)), None)
