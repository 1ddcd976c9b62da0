"""Reads one profile's list, a page at a time, and notes any doubt that it is whole."""

import json
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import httpx

from .._errors import Advice, use
from ._absent_lists import means_empty
from ._doubts import MAY_BE_HIDDEN, NO_PAGING, PAGING_ADVICE, Doubt
from ._json import parse, value_at
from ._link_header import find_link
from ._pagination import Page, ResponseShape, numbers_in_query
from ._response_fields import fields_about, find_error, name_in_words
from ._search import PermanentError, Profile

_MAX_PAGES = 10_000
_NON_LIST_NAMES = r"(\w+ )?(errors?|details?|warnings?|messages?|reasons?|notices?|links)"
_LIKELY_LIST_NAMES = (
    r"data|results?|response|items|values?|list|ids|users|people|profiles|members"
    r"|friends|connections|contacts|neighbou?rs|followers|following|follows"
)
_NAME_THE_LIST = (use("to name the list", list_field="FIELD"),)


@dataclass
class CursorEvidence:
    """What an endpoint's answers show about the cursor that the user has named.

    An answer with no cursor is the last page, but so would every first page be if the name were
    wrong. Only the answers together can tell.

    Attributes:
        was_seen: Some answer had the field.
        other_field: Where an answer without it had a value that could be the real cursor.
    """

    was_seen: bool = False
    other_field: str | None = None


class PageReader:
    """Collects one profile's ids from its pages. It makes no requests itself.

    The caller requests `next_url` and passes the response to `read`, until `next_url` is None.

    Args:
        profile: Whose list it is.
        url_of: Gives the address of a profile's first page.
        shape: What the user has said about the answers.
        cursor: Where to note what they show about the cursor.
        quote: Makes a text of the server's fit for a message.
    """

    def __init__(
        self,
        profile: Profile,
        url_of: Callable[[Profile], httpx.URL],
        shape: ResponseShape,
        cursor: CursorEvidence,
        quote: Callable[[str], str],
    ) -> None:
        self._profile, self._first = str(profile), url_of(profile)
        self._shape, self._cursor, self._quote = shape, cursor, quote
        self._visited = {self._first}
        # The profile's own id is no page size, unless the query has that number for everyone.
        self._id_numbers = numbers_in_query(self._first) - numbers_in_query(url_of("a"))
        self.next_url: httpx.URL | None = self._first
        self.ids: list[Profile] = []
        self.doubts: list[Doubt] = []
        self.subject: Any = None
        self.pages_read = 0

    def go_to(self, address: httpx.URL, advice: Sequence[Advice] = ()) -> None:
        """Make this the next page to request, unless it is on another server or makes a loop."""
        if (address.scheme, address.netloc) != (self._first.scheme, self._first.netloc):
            raise PermanentError("the server points to another server", advice=advice)
        if address in self._visited or len(self._visited) == _MAX_PAGES:
            if self._shape.cursor_field:
                advice = [
                    use("if the cursor goes by another name in the query", cursor_param="NAME")
                ]
            raise PermanentError("the pages never end", advice=advice)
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
        fields = list(fields_about(answer, list_path))
        is_empty = not (isinstance(items, list) and items)
        failure = find_error(fields, list_is_empty=is_empty, list_is_guessed=not shape.list_field)
        if failure:
            said = self._quote(json.dumps(failure.value, ensure_ascii=False))
            raise OSError(f"the answer reports a failure: {self._quote(failure.path)} is {said}")
        if not isinstance(items, list) and means_empty(answer, list_path, self._first):
            items = []
        self.ids += self._extract_ids(items)
        if shape.subject_field and not self.pages_read:
            self.subject = value_at(answer, shape.subject_field)
        self.pages_read += 1
        self.next_url = None
        self._turn_page(Page(shape, response, answer, list_path, len(items), fields))
        if self.next_url is None and not self.ids and shape.hidden_lists:
            self.doubts.append(MAY_BE_HIDDEN)

    def _turn_page(self, page: Page) -> None:
        """Go to the next page if there is a way to one. If not, note any sign of more."""
        if self._shape.cursor_field and not self._cursor.was_seen:
            self._cursor.was_seen = page.has_cursor_field()
            if not self._cursor.other_field and (path := page.find_other_cursor(self._profile)):
                self._cursor.other_field = self._quote(path)
        url = page.response.url
        by_cursor = page.url_by_cursor(self._first)
        if by_cursor == url and self.ids and not page.length:
            return  # Some servers end with an empty page, whose cursor stays where it was.
        declared = by_cursor or find_link(page.response, "next")
        following = declared or page.url_in_answer()
        if following is None:
            sizes = (numbers_in_query(self._first) | numbers_in_query(url)) - self._id_numbers
            if sign := page.sign_of_more(self.pages_read == 1, sizes):
                self.doubts.append(Doubt(f"may go on, as {self._quote(sign)}", PAGING_ADVICE))
        elif self.pages_read == self._shape.max_pages:
            advice = use("with a larger number, to read on", max_pages="N")
            self.doubts.append(Doubt(f"goes on after page {self.pages_read:,}", (advice,)))
        else:
            is_guess = not (declared or self._shape.cursor_field) and self.pages_read == 1
            self.go_to(following, [NO_PAGING] if is_guess else [])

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
        return list(map(str, ids))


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
