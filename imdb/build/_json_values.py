"""The records of a JSON file: in an array, one after another, or wrapped in objects."""

import json
import re
from collections.abc import Callable, Iterator
from typing import Any

from .._errors import InputError
from .._io.text import MAX_LINE, TextFile
from ._ids_and_years import is_dated

Found = tuple[int, str, Any]  # These are a line, the key that a value stood under, and the value.

_DECODER = json.JSONDecoder(parse_int=str, parse_float=str, parse_constant=lambda _: None)
_SPACE = re.compile(r"\s*")
_OBJECT = re.compile(r"\{(?![{|])")  # A remark may quote a wiki template or table.
MAX_DEPTH = 4  # So many objects may be wrapped around the records.
_NUMBER_TAIL = 2  # A number may break off with so many characters, such as the "e-" of 1e-9.


class LogLine(str):
    """The Oracle of Bacon's file is a log, with its maker's remarks between the records."""


class Values:
    """The file's records with their line numbers, read without holding more than a few."""

    def __init__(self, file: TextFile, is_record: Callable[[object], bool]) -> None:
        self._file = file
        self._is_record = is_record
        self._blocks = file.blocks()
        self._text, self._at, self._line = "", 0, 1

    def __iter__(self) -> Iterator[Found]:
        in_array = self._peek() == "["
        while in_array and self._peek() == "[":  # Files joined with cat hold several arrays.
            yield from self._array()
        while self._peek().strip("\x1a"):
            while self._text.find("\n", self._at) < 0 and self._more():
                pass
            if in_array or _OBJECT.match(self._text, self._at):
                yield from self._records("", 0)
                self._take(",")
            else:
                end = self._text.find("\n", self._at)
                if end < 0 and self._is_full():
                    raise self._too_large()
                line = self._text[self._at : end if end >= 0 else None]
                yield self._line, "", LogLine(line.replace("\0", " "))
                self._skip_to(self._at + len(line))

    def _records(self, key: str, depth: int) -> Iterator[Found]:
        """Yield the next value if it is a record, or else those that it wraps, however many."""
        start, line = self._peek(), self._line
        value, end = self._parse(may_be_large=start in "[{" and depth < MAX_DEPTH)
        if end is not None and (self._is_record(value) or not self._wraps(value, depth)):
            self._skip_to(end)
            if not depth or self._is_record(value) or (is_dated(key) and isinstance(value, list)):
                yield line, key, value
        elif start == "[":
            yield from self._array()
        else:
            for _ in self._items("{}"):
                name = self._decode()
                if not isinstance(name, str) or not self._take(":"):
                    raise self._file.error(self._line, "not valid JSON: expected a key and :")
                yield from self._records(name, depth + 1)

    def _wraps(self, value: object, depth: int) -> bool:
        if isinstance(value, list):
            return any(map(self._is_record, value))
        if not isinstance(value, dict) or depth >= MAX_DEPTH:
            return False
        return any(
            is_dated(key) or self._is_record(item) or self._wraps(item, depth + 1)
            for key, item in value.items()
        )

    def _array(self) -> Iterator[Found]:
        for _ in self._items("[]"):
            yield self._line, "", self._decode()

    def _items(self, brackets: str) -> Iterator[None]:
        """Stops before each item of an array or an object, for the caller to read it."""
        self._take(brackets[0])
        while not self._take(brackets[1]):
            yield
            if not self._take(",") and self._peek() != brackets[1]:
                cut_off = f"the {'array' if brackets == '[]' else 'object'} is cut off"
                cause = f"expected , or {brackets[1]}" if self._peek() else cut_off
                raise self._file.error(self._line, cause)

    def _skip_to(self, end: int) -> None:
        self._line += self._text.count("\n", self._at, end)
        self._at = end

    def _more(self) -> bool:
        """Read on. Return False at the end of the file, or if too much is held already."""
        if self._is_full():
            return False
        _, block = next(self._blocks, (0, b""))
        if block:
            self._text, self._at = self._text[self._at :] + block.decode(), 0
        return bool(block)

    def _is_full(self) -> bool:
        return len(self._text) - self._at > MAX_LINE

    def _peek(self) -> str:
        """Return the next character that is not white space, or "" at the end."""
        while True:
            space = _SPACE.match(self._text, self._at)
            assert space is not None
            self._skip_to(space.end())
            if self._at < len(self._text) or not self._more():
                return self._text[self._at : self._at + 1]

    def _take(self, character: str) -> bool:
        found = self._peek() == character
        if found:
            self._at += 1
        return found

    def _decode(self) -> Any:
        value, end = self._parse(may_be_large=False)
        assert end is not None
        self._skip_to(end)
        return value

    def _parse(self, may_be_large: bool) -> tuple[Any, int | None]:
        """Return the next value and its end, without passing it. If too large, the end is None."""
        self._peek()
        while True:
            try:
                value, end = _DECODER.raw_decode(self._text, self._at)
                # A number at the end of what we hold may go on.
                if len(self._text) - end > _NUMBER_TAIL or not self._more():
                    return value, end
            except json.JSONDecodeError as error:
                # Only the end of what we hold can be a record that is merely incomplete.
                near_end = "\n" not in self._text[error.pos :].rstrip()
                line = self._line + self._text.count("\n", self._at, error.pos)
                if near_end and self._is_full():
                    if may_be_large:
                        return None, None
                    raise self._too_large() from None
                if not (near_end and self._more()):
                    raise self._file.error(line, f"not valid JSON: {error.msg}") from None
            except RecursionError:
                raise self._file.error(self._line, "the JSON is nested too deeply") from None

    def _too_large(self) -> InputError:
        return self._file.error(self._line, f"a record of over {MAX_LINE >> 20} MiB")
