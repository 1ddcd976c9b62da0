"""Works out from a response's fields where the next page is, or whether the list is incomplete.

Each pattern here is matched against a field's name in words, such as "next page token", and only
against the fields that `about_the_list` keeps. Among those they err towards finding more pages. A
false alarm gives an inexact answer that names the field, but a missed page gives a wrong answer.
"""

import re
from typing import Any

from ._response_fields import ResponseField, name_in_words, own_name

_BACKWARD_NAME = r"\b(prev|previous|before|start|first|self|current|since|min)\b"
_NEXT = r"(odata )?next( ?(page|records|results))?( ?(url|uri|link|href|token|cursor))?"
_HAS_MORE = r"(has ?|is )?more( ?(results|items|pages|data|available))*|has ?next( ?page)?"
_TRUNCATED = r"\b(more|truncated|incomplete|partial|limited|exceeded)\b"
_IS_LAST = r"(is )?last( page)?"
_IS_DONE = r"(is )?(done|end|end of \w+|eof|complete|finished|final( page)?|exhausted)"
_CURSOR = (
    r"cursor|continu|\b(after|marker|bookmark|scroll|max id|last (evaluated|key|id))\b|pag\w* token"
)
_ITEM_NOUNS = (
    "count|size|results?|items|elements|entries|records|rows|hits|found|available"
    "|users|people|profiles|friends|connections|followers|following|follows"
)
_TOTAL = rf"count|total|(total|num) ?({_ITEM_NOUNS})( count)?|(item|record|odata) count"
_PAGE_COUNT = r"((total|num|nb) ?)?pages|(total )?page count|last page"
_PAGE_SIZE = r"limit|(\w+ )?per ?page|page ?(size|len|length|limit)|max results"
# The names above, and those that servers give to the next page, are made of these words.
_PAGING_WORDS = (
    f"{_ITEM_NOUNS}|item|record|data|list|has|have|is|per|total|num|number|nb|odata|remaining"
    "|next|last|end|final|max|page|pages|paging|pagination|len|length|limit|offset|index|batch"
    "|start|starting|from|after|url|uri|link|href|token|cursor|marker|bookmark|scroll|id|key|evaluated"
    "|continue|continuation|more|truncated|incomplete|partial|limited|exceeded|transfer"
    "|done|eof|complete|finished|exhausted|of|stream|skip|since|before|position"
)
# Whatever follows one of these, as in `nextCursorMark` or `next_page_params`, it is about paging.
_PAGING_PREFIX = "next ?page|(next ?|query )?(cursor|continu(e|ation))"


def about_the_list(fields: list[ResponseField], list_path: str) -> list[ResponseField]:
    """Keep the fields whose whole name is about paging or this list, or that a paging object has.

    So `next_birthday` and `has_more_posts` are dropped, as `total_followers` is beside `friends`.
    """
    listed = own_name(list_path)
    words = set(_PAGING_WORDS.split("|"))
    if listed == "follower":
        words -= {"friends", "following", "follows"}
    elif listed in ("friend", "connection", "following", "follow"):
        words -= {"followers"}
    words |= {f"{word}s?" for word in listed.split()}
    # No real name is longer than this, and the bound keeps the match quick on any name.
    whole_name = re.compile(f"( ?({'|'.join(sorted(words))})){{1,8}}|({_PAGING_PREFIX}).*")

    def is_in_paging_object(field: ResponseField) -> bool:
        holder = name_in_words(field.path.rpartition(".")[0])
        return bool(re.search(r"(paging|pagination|page info|cursors?|continue)$", holder))

    return [
        field for field in fields if whole_name.fullmatch(field.name) or is_in_paging_object(field)
    ]


def _says_there_is_more(field: ResponseField) -> bool:
    """Is this a flag such as `has_more: true`, `last: false` or `truncated: true`?"""
    if re.search(_BACKWARD_NAME, field.name):
        return False
    if re.fullmatch(rf"{_HAS_MORE}|remaining( ({_ITEM_NOUNS}))?", field.name):
        return field.is_set
    if re.fullmatch(f"{_IS_LAST}|{_IS_DONE}", field.name):
        return field.value is False
    return field.value in (True, "true", "1") and bool(re.search(_TRUNCATED, field.name))


def is_last_page(fields: list[ResponseField]) -> bool:
    """Return whether a flag such as `has_more: false` or `last: true` marks the last page.

    Only a flag that can mean nothing else counts, and only if no other flag contradicts it.
    """
    return not any(map(_says_there_is_more, fields)) and any(
        re.fullmatch(_IS_LAST if field.value is True else _HAS_MORE, field.name)
        for field in fields
        if field.value in (True, False, "false", "0")
    )


def _as_url(value: Any) -> str | None:
    if isinstance(value, dict):
        value = value.get("href") or value.get("url")
    return value if isinstance(value, str) and re.match(r"https?://|\.*/|.*\?", value) else None


def next_url(fields: list[ResponseField]) -> str | None:
    """Return the next page's URL, if a field such as `next` or `links.next` gives it."""
    named = [field for field in fields if re.fullmatch(_NEXT, field.name)]
    urls = (_as_url(f.value) for f in named if not f.name.endswith(("token", "cursor")))
    return next(filter(None, urls), None)


def find_unfollowed_page(
    fields: list[ResponseField], followed_pages: bool, items_on_page: int
) -> ResponseField | None:
    """Return a field that suggests another page, on a page that gave no way to reach one.

    `followed_pages` means that a URL or a cursor led to this page. The server's way of paging is
    then known and has ended, so weak evidence such as a full page no longer counts.
    """
    if is_last_page(fields):
        return None
    has_empty_next = any(re.fullmatch(_NEXT, field.name) and not field.is_set for field in fields)
    paging_ended = followed_pages or has_empty_next
    has_total = any(map(_is_total, fields))
    for field in fields:
        if _says_there_is_more(field) or _points_to_next_page(field):
            return field
        if paging_ended or not field.is_set or re.search(_BACKWARD_NAME, field.name):
            continue
        page_is_full = re.fullmatch(_PAGE_SIZE, field.name) and field.number == items_on_page
        if _is_cursor(field) or (page_is_full and not has_total):
            return field
    return None


def _is_total(field: ResponseField) -> bool:
    """Does it count all the items or pages? A plain `count` may be that of this page alone."""
    return bool(re.fullmatch(f"{_TOTAL}|{_PAGE_COUNT}", field.name)) and field.name != "count"


def _points_to_next_page(field: ResponseField) -> bool:
    return bool(re.search(r"\bnext(page|url|link|token|cursor)*\b", field.name)) and field.is_set


def _is_cursor(field: ResponseField) -> bool:
    """Does it hold a cursor? An offset that is not a number does, but a count of them does not."""
    is_opaque_offset = field.name == "offset" and field.number is None
    is_several = field.name == "cursors" or field.name.endswith(" count")
    return is_opaque_offset or (bool(re.search(_CURSOR, field.name)) and not is_several)


def find_unreached_total(
    fields: list[ResponseField], list_path: str, ids: int, pages: int
) -> ResponseField | None:
    """Return a field that counts more ids, or more pages, than have been received."""
    listed = own_name(list_path)
    of_the_list = rf"(total|num) {listed}s|{listed}s? (count|total)"
    for field in fields:
        if field.number is None:
            continue
        if re.fullmatch(_PAGE_COUNT, field.name):
            if field.number > pages:
                return field
        elif re.fullmatch(f"{_TOTAL}|{of_the_list}", field.name) and field.number > ids:
            return field
    return None
