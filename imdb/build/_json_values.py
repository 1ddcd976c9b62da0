"""The records of a JSON file: in an array, one after another, or wrapped in objects."""

import json
import re
from collections.abc import Callable, Iterator
from typing import Any

from .._tables.text import MAX_LINE, TextFile
from ._ids_and_years import is_dated

Found = tuple[int, str, Any]  # These are a line, the key that a value stood under, and the value.

MAX_DEPTH = 4  # So many objects may be wrapped around the records.
_DECODER = json.JSONDecoder(parse_int=str, parse_float=str, parse_constant=lambda _: None)
_NOT_SPACE = re.compile(r"\S")
_OBJECT = re.compile(r"\{(?![{|])")  # A remark may quote a wiki template or table.
_TOO_LARGE = f"a record of over {MAX_LINE >> 20} MiB"


class Values:
    """The file's records with their line numbers, read without holding more than a few."""

    def __init__(self, file: TextFile, is_record: Callable[[object], bool]) -> None:
        self._file, self._is_record, self._blocks = file, is_record, file.blocks()
        self._text, self._at, self._line = "", 0, 1

    def __iter__(self) -> Iterator[Found]:
        in_array = self._peek() == "["
        while in_array and self._peek() == "[":  # Files joined with cat hold several arrays.
            yield from self._items()
        while self._peek().strip("\x1a"):
            while (end := self._text.find("\n", self._at)) < 0 and self._more():
                pass
            if in_array or _OBJECT.match(self._text, self._at):
                yield from self._records("", 0)
                self._take(",")
            elif end < 0 and self._is_full():
                raise self._file.error(self._line, _TOO_LARGE)
            else:  # The Oracle of Bacon's file is a log, with remarks between the records.
                remark = self._text[self._at : end if end >= 0 else None]
                yield self._line, "", remark
                self._at += len(remark)

    def _records(self, key: str, depth: int) -> Iterator[Found]:
        """Yield the next value if it is a record, or else those that it wraps, however many."""
        start, line = self._peek(), self._line
        value, end = self._parse(may_be_large=start in "[{" and depth < MAX_DEPTH)
        if end and ((is_record := self._is_record(value)) or not self._wraps(value, depth)):
            self._skip_to(end)
            if not depth or is_record or (is_dated(key) and isinstance(value, list)):
                yield line, key, value
        elif start == "[":
            yield from self._items()
        else:
            for _, _, name in self._items("{}"):
                if not isinstance(name, str) or not self._take(":"):
                    raise self._file.error(self._line, "not valid JSON: expected a key and :")
                yield from self._records(name, depth + 1)

    def _wraps(self, value: object, depth: int) -> bool:
        if isinstance(value, list):
            return any(map(self._is_record, value))
        items = value.items() if isinstance(value, dict) and depth < MAX_DEPTH else ()
        return any(is_dated(k) or self._is_record(v) or self._wraps(v, depth + 1) for k, v in items)

    def _items(self, brackets: str = "[]") -> Iterator[Found]:
        """Yield each item of an array; or each key of an object, for the caller to read on."""
        self._take(brackets[0])
        while not self._take(brackets[1]):
            line, (value, end) = self._line, self._parse(may_be_large=False)
            self._skip_to(end)
            yield line, "", value
            if not self._take(",") and self._peek() != brackets[1]:
                cut_off = f"the {'array' if brackets == '[]' else 'object'} is cut off"
                cause = f"expected , or {brackets[1]}" if self._peek() else cut_off
                raise self._file.error(self._line, cause)

    def _skip_to(self, end: int) -> None:
        self._line += self._text.count("\n", self._at, end)
        self._at = end

    def _more(self) -> bool:
        """Read on. Return False at the end of the file, or if too much is held already."""
        if block := not self._is_full() and next(self._blocks, (0, b""))[1]:
            self._text, self._at = self._text[self._at :] + block.decode(), 0
        return bool(block)

    def _is_full(self) -> bool:
        return len(self._text) - self._at > MAX_LINE

    def _peek(self) -> str:
        """Return the next character that is not white space, or "" at the end."""
        while not (found := _NOT_SPACE.search(self._text, self._at)):
            self._skip_to(len(self._text))
            if not self._more():
                return ""
        self._skip_to(found.start())
        return found[0]

    def _take(self, character: str) -> bool:
        found = self._peek() == character
        self._at += found
        return found

    def _parse(self, may_be_large: bool) -> tuple[Any, int]:
        """Return the next value and its end, without passing it. If too large, the end is 0."""
        while True:
            try:
                value, end = _DECODER.raw_decode(self._text, self._at)
                # A number at the end of what we hold may go on, even after the "e-" of 1e-9.
                if len(self._text) - end > len("e-") or not self._more():
                    return value, end
            except json.JSONDecodeError as error:
                # Only the end of what we hold can be a record that is merely incomplete.
                near_end = "\n" not in self._text[error.pos :].rstrip()
                line = self._line + self._text.count("\n", self._at, error.pos)
                if near_end and self._is_full():
                    if may_be_large:
                        return None, 0
                    raise self._file.error(self._line, _TOO_LARGE) from None
                if not (near_end and self._more()):
                    raise self._file.error(line, f"not valid JSON: {error.msg}") from None
            except RecursionError:
                raise self._file.error(self._line, "the JSON is nested too deeply") from None
