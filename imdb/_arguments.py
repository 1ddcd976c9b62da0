"""Checks of the arguments of the public API.

Each `as_` function returns its value in the plain type that the package works with. The wrong kind
of value is a TypeError that says what to pass, and one out of range is an InputError. Messages are
made from `what`, which names the argument, and `wanted`, which describes a valid value.
"""

import os
import re
import reprlib
from collections.abc import Iterable, Mapping, Set
from itertools import chain
from operator import index
from typing import Any

from ._errors import InputError
from ._values import film

PathLike = str | os.PathLike[str]
Years = tuple[int | None, int | None]


def wrong_type(what: str, wanted: str, value: object) -> TypeError:
    shown = repr(value)[:200] if isinstance(value, film) else reprlib.repr(value)
    return TypeError(f"{what} must be {wanted}, not {shown}")


def as_text(value: object, what: str, wanted: str = "a string") -> str:
    if isinstance(value, str):
        return value
    raise wrong_type(what, wanted, value)


def as_name(value: object, what: str) -> str:
    if isinstance(value, str):
        return value
    raise wrong_type(what, 'an actor\'s name, such as "Kevin Bacon"', value)


def as_film(value: object, what: str) -> film:
    """Accept a film, or any other pair of a title and a year."""
    if type(value) is film and type(value.title) is str and type(value.year) is int:
        return value
    try:
        title, year = as_pair(value, what)
        return film(as_text(title, what), as_integer(year, what))
    except TypeError:
        wanted = 'a film, such as film("Heat", 1995) or names.resolve_film(db, "Heat")'
        raise wrong_type(what, wanted, value) from None


def as_integer(value: Any, what: str, minimum: int | None = None) -> int:
    """Accept any integer, NumPy's included, or a whole float such as 7.0.

    A data frame stores its integers as floats when a column has missing values.
    """
    try:
        number = int(value) if isinstance(value, float) and value.is_integer() else index(value)
    except TypeError:
        raise wrong_type(what, "a whole number", value) from None
    if minimum is not None and number < minimum:
        rule = f"must be {minimum} or more" if minimum else "cannot be negative"
        raise InputError(f"{what} {rule}: {number}")
    return number


def as_limit(value: object, what: str) -> int | None:
    """Accept a count from 0 up. None and infinity both mean no limit, and give None."""
    if value is None or (isinstance(value, float) and value == float("inf")):
        return None
    return as_integer(value, what, 0)


def as_seconds(value: Any, what: str) -> float:
    """Accept a number of seconds. A negative one has already run out, and so gives 0."""
    is_number = not isinstance(value, str) and hasattr(value, "__float__")
    if not is_number or value != value:  # Only NaN differs from itself.
        raise wrong_type(what, "a number of seconds", value)
    return max(float(value), 0)


def as_file_name(value: Any, what: str) -> str:
    try:
        name = os.fsdecode(value)
    except TypeError:
        raise wrong_type(what, "a path, as a string or a pathlib.Path", value) from None
    if "\0" in name:
        raise InputError(f"{what} cannot hold a NUL: {name[:200]!r}")
    return name


def as_iterable(value: Any, what: str, wanted: str) -> Iterable[Any]:
    """Accept any iterable except text, since a caller never means its separate characters."""
    if hasattr(type(value), "collect_schema") and not is_frame(value):
        raise TypeError(f"{what} cannot be a lazy frame; pass frame.collect()")
    if not isinstance(value, str | bytes):
        try:
            return iter(value)  # type: ignore[no-any-return]
        except TypeError:
            pass
    raise wrong_type(what, wanted, value)


def as_pair(value: Any, what: str, wanted: str = "a pair") -> tuple[Any, Any]:
    if type(value) is tuple and len(value) == 2:
        return value
    if not isinstance(value, str | bytes | Mapping):
        try:
            first, second = value
            return first, second
        except (TypeError, ValueError):
            pass
    raise wrong_type(what, wanted, value)


def is_frame(value: object) -> bool:
    """Return whether the value is a pandas or Polars data frame."""
    return hasattr(value, "itertuples") or hasattr(value, "iter_rows")


def with_index_as_columns(frame: Any) -> Any:
    """Turn a pandas frame's named index, such as `groupby` and `set_index` leave, into columns."""
    if hasattr(frame, "reset_index") and any(name is not None for name in frame.index.names):
        repeated = all(name in frame.columns for name in frame.index.names)
        return frame.reset_index(drop=repeated, allow_duplicates=True)
    return frame


def as_rows(value: Any, what: str, wanted: str) -> Iterable[Any]:
    """Return the rows of a data frame or a 2-D array, or the items of any other collection."""
    if hasattr(value, "itertuples"):
        value = value.itertuples(index=False, name=None)
    elif hasattr(value, "iter_rows"):
        value = value.iter_rows()
    elif getattr(value, "ndim", 0) == 2 and hasattr(value, "tolist"):
        value = value.tolist()
    return as_iterable(value, what, wanted)


def as_pairs(value: object, what: str, wanted: str) -> list[Any]:
    """Return the pairs as one flat list, so that [(a, b), (c, d)] gives [a, b, c, d]."""
    rows = list(as_rows(value, what, f"a list of pairs of {wanted.removeprefix('two ')}"))
    # Checking all the types and lengths at once is much faster than checking each row.
    all_plain_pairs = set(map(type, rows)) <= {tuple, list} and set(map(len, rows)) <= {2}
    if not all_plain_pairs:
        rows = [as_pair(row, f"row {at} of {what}", wanted) for at, row in enumerate(rows)]
    return list(chain.from_iterable(rows))


def as_years(value: object) -> Years | None:
    """Accept (first, last), where None leaves an end open. None or () means every year."""
    if value is None or (isinstance(value, (tuple, list)) and not value):
        return None
    if (
        type(value) is tuple
        and len(value) == 2
        and type(value[0]) is type(value[1]) is int
        and value[0] <= value[1]
    ):
        return value
    wanted = "(first, last), such as (1980, 1999) or (1980, None)"
    if isinstance(value, Set):  # A set would unpack, but in an arbitrary order.
        raise wrong_type("years", wanted, value)
    first, last = (
        None if end is None else as_integer(end, "each end of years")
        for end in as_pair(value, "years", wanted)
    )
    if first is not None and last is not None and first > last:
        raise InputError(f"the years run backwards: {first} to {last}")
    return first, last


def as_switch(value: object, what: str) -> bool | None:
    if value is not None and not isinstance(value, bool):
        raise wrong_type(what, "True, False or None", value)
    return value


def check_choice(value: object, what: str, choices: Iterable[str]) -> None:
    """Raise InputError unless the value is one of the choices, or None for the default."""
    if value is not None and value not in tuple(choices):
        raise InputError(f"{what} must be one of {', '.join(choices)}, not {reprlib.repr(value)}")


def parse_years(text: str) -> Years | None:
    """Parse a range of years as people type it: 1980-1999, 1980-, -1999, 1985 or 1970s."""
    first, dash, last = (part.strip() for part in text.replace("\N{EN DASH}", "-").partition("-"))
    parts = [part for part in (first, last) if part]
    if not parts or not all(re.fullmatch(r"\d{4}|\d{3}0['’]?[sS]", part) for part in parts):
        cause = f"expected years such as 1980-1999, 1980-, 1985 or 1970s, not {text[:40]!r}"
        raise InputError(cause)
    if not dash:
        last = first
    if not last.isdecimal():
        last = last and f"{last[:3]}9"
    return as_years([int(end[:4]) if end else None for end in (first, last)])
