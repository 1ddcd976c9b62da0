"""Parses a JSON answer, and finds the value at a path such as `query.pages.0.links`."""

import json
import re
from collections import Counter
from typing import Any

from ._search import PermanentError


class Integer(str):
    """An integer, kept as its digits since most are ids."""

    __slots__ = ()


class _ObjectWithRepeats(dict[str, Any]):
    """An object that gives some keys more than once. It has only the last value of each."""

    def __init__(self, pairs: list[tuple[str, Any]]) -> None:
        super().__init__(pairs)
        self.repeated = {key for key, times in Counter(k for k, _ in pairs).items() if times > 1}


def _as_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    plain = dict(pairs)
    return plain if len(plain) == len(pairs) else _ObjectWithRepeats(pairs)


def parse(text: bytes | str) -> Any:
    """Parse JSON, or raise ValueError."""
    try:
        return json.loads(text, parse_int=Integer, object_pairs_hook=_as_object)
    except RecursionError:
        raise ValueError("the JSON is nested too deeply") from None


def value_at(value: Any, path: str) -> Any:
    """Return the value at a path, or None. A key may contain a dot, and a number indexes a list.

    A repeated key on the way is a failure, since nothing says which of its values is meant.
    """
    while path:
        whole_key = isinstance(value, dict) and path in value
        key, _, path = (path, "", "") if whole_key else path.partition(".")
        if isinstance(value, _ObjectWithRepeats) and key in value.repeated:
            raise PermanentError(f'the answer repeats the key "{key}"')
        if isinstance(value, dict):
            value = value.get(key)
        elif isinstance(value, list) and re.fullmatch("[0-9]{1,9}", key) and int(key) < len(value):
            value = value[int(key)]
        else:
            return None
    return value
