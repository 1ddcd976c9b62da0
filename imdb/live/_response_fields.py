"""Lists the fields that surround the list in a response, and finds any that reports an error.

Servers name these fields in many ways, so each is recognised by the words in its name.
"""

import re
import reprlib
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from . import _json

_MAX_NESTING = 4
_MAX_MESSAGE_LENGTH = 200
# An object with such a name describes the answer. Any other has a subject of its own, as `posts` or
# `user` does, and so its counts, links and errors say nothing about the list. The odd ones are
# Last.fm's `@attr`, Hydra's `hydra:view`, Zoho's `page_context` and Pipedrive's `additional_data`.
_ENVELOPE_NAME = (
    r"((response|result( ?set)?|search|additional) ?)?"
    r"(meta|links?|next|navigation|status|attr|hydra view|page(s|r|able| context| meta)?"
    r"|(pagin|cursor|(query )?continu).*)?"
    r" ?(info|data)?"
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
    """Turn `nextPageToken`, `next_page_token` or `Next-Page-Token` into "next page token"."""
    return " ".join(re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])", name)).lower()


@dataclass(frozen=True)
class ResponseField:
    """A field of a response's JSON body, or one of its headers.

    Attributes:
        path: Where it is, such as `meta.nextToken`.
        name: The last part of the path in words, such as "next token".
        value: Its value. An integer is held as a string of digits.
    """

    path: str
    name: str
    value: Any

    def __str__(self) -> str:
        shown = self.value if self.number is None else self.number
        return f"{self.path} is {reprlib.repr(shown)}"

    @property
    def is_set(self) -> bool:
        return self.value not in _UNSET_VALUES

    @property
    def number(self) -> int | None:
        is_number = isinstance(self.value, str) and re.fullmatch("[0-9]{1,18}", self.value)
        return int(self.value) if is_number else None


def own_name(list_path: str) -> str:
    """Return the list's name in words and in the singular, such as "friend"."""
    return name_in_words(list_path.rpartition(".")[2]).removesuffix("s")


def body_fields(answer: Any, list_path: str, prefix: str = "") -> Iterator[ResponseField]:
    """Yield the fields that may be about the list.

    They are those of the objects that hold it, and of an envelope such as `meta` or `page_info`.
    """
    if isinstance(answer, list) and list_path.startswith(prefix) and prefix:
        index = list_path.removeprefix(prefix).partition(".")[0]
        yield from body_fields(_json.value_at(answer, index), list_path, f"{prefix}{index}.")
    if not isinstance(answer, dict) or prefix.count(".") > _MAX_NESTING + list_path.count("."):
        return
    envelope = f"({own_name(list_path)}s? )?{_ENVELOPE_NAME}"
    for key, value in answer.items():
        path, name = prefix + key, name_in_words(key)
        if path == list_path:
            continue
        yield ResponseField(path, name, value)
        if list_path.startswith(f"{path}.") or (name and re.fullmatch(envelope, name)):
            yield from body_fields(value, list_path, f"{path}.")
        if name == "links" and isinstance(value, list):
            for link in value:
                if isinstance(link, dict) and str(link.get("rel")).lower() == "next":
                    yield ResponseField(f"{path}.next", "next", link)


def header_fields(headers: Mapping[str, str]) -> Iterator[ResponseField]:
    """Yield the headers that concern pagination, named as the same fields in a body would be."""
    for header, value in headers.items():
        name = re.sub(r"^(x )?(wp |ms |pagination |paging )?", "", name_in_words(header))
        if name == "content range":
            yield ResponseField(header, "total", value.rpartition("/")[2])
        elif re.match(r"total|page count|next\b|cursor|continuation|has more", name):
            yield ResponseField(header, name, value)
        elif re.fullmatch(r"(x )?pag(ing|ination)", name_in_words(header)):
            with suppress(ValueError):
                yield from body_fields(_json.parse(value), "", f"{header}.")


def error_text(body: bytes) -> str:
    """Return the start of the message in a refusal's JSON body, or "" if it has none."""
    with suppress(ValueError):
        answer = _json.parse(body)
        for path in ("message", "error.message", "error"):
            if isinstance(text := _json.value_at(answer, path), str):
                return " ".join(text.split())[:_MAX_MESSAGE_LENGTH]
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
            failed = field.is_set and text not in ("ok", "none", "success")
        elif name in ("ok", "success"):
            failed = field.value is False
        elif name in ("status", "stat", "code", "status code", "result"):
            failed = bool(re.search(_ERROR_TEXT, text))
        elif name in ("message", "msg", "detail", "reason", "warning") and list_is_empty:
            unexplained = list_is_guessed and text and not re.search(r"\b(ok|success)", text)
            failed = bool(unexplained or re.search(_ERROR_TEXT, text))
        else:
            failed = list_is_empty and field.is_set and bool(re.fullmatch(_WITHHELD_NAME, name))
        if failed:
            return field
    return None
