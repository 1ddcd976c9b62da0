"""Finds the fields that surround the list in an answer, and any of them that reports an error."""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from typing import Any, NamedTuple

from . import _json

_MAX_NESTING = 4
# An object with such a name describes the answer. Any other has a subject of its own, as `posts` or
# `user` does, and so its links and errors say nothing about the list.
_ENVELOPE_NAME = (
    r"(response |result )?(meta( ?data)?|status|info)|links?|pages?|page info|paging|pagination"
    r"|navigation|hydra view"
)
_UNSET_VALUES: tuple[object, ...] = (None, False, "", "0", "-1", "false", [], {})

_ERROR_NAME = r"(has |is )?(err(or)?(code|no|s)?|exception|fault)( \w+)?"
_WITHHELD_NAME = r"(is )?(private|protected|hidden|throttled|rate limited)|retry after"
_ERROR_TEXT = (
    r"error|fail|limit|throttl|too many|quota|denied|forbidden|unauthori|unavailable|private"
    r"|time.?out|try again|retry|maintenance|^[45][0-9][0-9]$"
)


@lru_cache(1024)
def name_in_words(name: str) -> str:
    """Turn `nextPageUrl`, `next_page_url` or `Next-Page-URL` into "next page url"."""
    return " ".join(re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])", name)).lower()


def is_set(value: Any) -> bool:
    return value not in _UNSET_VALUES


class ResponseField(NamedTuple):
    """A field of an answer.

    Attributes:
        path: Where it is, such as `meta.nextPage`.
        name: The last part of the path in words, such as "next page".
        value: Its value.
    """

    path: str
    name: str
    value: Any


def fields_about(answer: Any, list_path: str, prefix: str = "") -> Iterator[ResponseField]:
    """Yield the fields of the objects that hold the list, and of an envelope such as `meta`."""
    if isinstance(answer, list) and list_path.startswith(prefix) and prefix:
        index = list_path.removeprefix(prefix).partition(".")[0]
        yield from fields_about(_json.value_at(answer, index), list_path, f"{prefix}{index}.")
    if not isinstance(answer, dict) or prefix.count(".") > _MAX_NESTING + list_path.count("."):
        return
    for key, value in answer.items():
        path, name = prefix + key, name_in_words(key)
        if path == list_path:
            continue
        yield ResponseField(path, name, value)
        if list_path.startswith(f"{path}.") or re.fullmatch(_ENVELOPE_NAME, name):
            yield from fields_about(value, list_path, f"{path}.")
        if name == "links" and isinstance(value, list):
            for link in value:
                if isinstance(link, dict) and str(link.get("rel")).lower() == "next":
                    yield ResponseField(f"{path}.next", "next", link)


def error_text(body: bytes) -> str:
    """Return the message in a refusal's JSON body, or "" if it has none."""
    with suppress(ValueError):
        answer = _json.parse(body)
        for path in ("message", "error.message", "error"):
            if isinstance(text := _json.value_at(answer, path), str):
                return text
    return ""


def find_error(
    fields: list[ResponseField], *, list_is_empty: bool, list_is_guessed: bool
) -> ResponseField | None:
    """Return a field that reports a failure, although the HTTP status said success.

    An empty list needs less evidence, since it may only be a placeholder. If the user has not
    named the list either, then any message beside it that does not say "ok" or "success" counts.
    """
    for field in fields:
        name = field.name
        text = field.value.lower() if isinstance(field.value, str) else ""
        if re.fullmatch(_ERROR_NAME, name):
            failed = is_set(field.value) and text not in ("ok", "none", "success")
        elif name in ("ok", "success"):
            failed = field.value is False
        elif name in ("status", "stat", "code", "status code", "result"):
            failed = bool(re.search(_ERROR_TEXT, text))
        elif name in ("message", "msg", "detail", "reason", "warning") and list_is_empty:
            unexplained = list_is_guessed and text and not re.search(r"\b(ok|success)", text)
            failed = bool(unexplained or re.search(_ERROR_TEXT, text))
        elif re.fullmatch(_WITHHELD_NAME, name):
            failed = list_is_empty and is_set(field.value)
        else:
            failed = False
        if failed:
            return field
    return None
