"""The fast search: the reference's own path, found from both ends in C."""

from collections.abc import Callable, Iterable
from typing import Any

from ._core import NOT_FOUND, Labels, ffi, labels, lib
from ._database import imdb
from ._errors import InputError
from ._values import film, link, path

Years = tuple[int | None, int | None]

_MOST = 2**32 - 1


def shortest_path(
    db: imdb,
    source: str,
    target: str,
    max_links: int | None = 6,
    *,
    years: Years | None = None,
    avoid: Iterable[str] = (),
    avoid_films: Iterable[film] = (),
) -> path | None:
    """The first shortest path in stored order, or None if there is none within `max_links`.

    `years` is (first, last), both included; None leaves an end open. Names are exact, and an
    unknown one raises NotFoundError.
    """
    found = search(lib.sd_path, labels, db, source, target, max_links, years, avoid, avoid_films)
    return None if found is None else as_path(db, found)


def parse_years(text: str) -> Years:
    """A range as people type it: 1980-1999, 1980-, -1999 or 1985."""
    first, dash, last = (part.strip() for part in text.replace("\N{EN DASH}", "-").partition("-"))
    parts = [part for part in (first, last) if part]
    if not parts or not all(len(part) == 4 and part.isdecimal() for part in parts):
        raise InputError(f"expected years such as 1980-1999, 1980- or 1985, not {text[:40]!r}")
    if first and last and int(first) > int(last):
        raise InputError(f"the years run backwards: {first} to {last}")
    last = last if dash else first
    return int(first) if first else None, int(last) if last else None


def as_path(db: imdb, records: Labels) -> path:
    """The path through records that alternate: actor, film, actor..."""
    texts, years = db._texts(records), records.years
    new = tuple.__new__  # a named tuple's own constructor is written in Python
    steps = [
        new(link, (texts[i - 1], new(film, (texts[i], years[i])), texts[i + 1]))
        for i in range(1, len(texts), 2)
    ]
    return path(texts[0], steps)


def search(
    function: Any,
    read: Callable[[Any], Any],
    db: imdb,
    source: str,
    target: str,
    max_links: int | None,
    years: Years | None,
    avoid: Iterable[str],
    avoid_films: Iterable[film],
) -> Any:
    """Call sd_path or sd_layers. Returns what `read` makes of the result, or None for no path."""
    if max_links is None or max_links > _MOST:
        max_links = _MOST
    elif max_links < 0:
        raise InputError(f"max_links cannot be negative: {max_links}")
    limits, _kept_alive = ffi.NULL, None
    if years or avoid or avoid_films:
        limits, _kept_alive = _filter(db, (source, target), years, avoid, avoid_films)
    # Nearly always a name is stored as it is given, and the query crosses into C just once.
    a, b = (
        source.encode(db._encoding, "surrogatepass"),
        target.encode(db._encoding, "surrogatepass"),
    )
    status, found = db._core.call(function, read, a, len(a), b, len(b), max_links, limits)
    if status == NOT_FOUND:
        a, b = db._locate(source).stored, db._locate(target).stored
        status, found = db._core.call(function, read, a, len(a), b, len(b), max_links, limits)
    return found


def listed(avoid: Iterable[str], avoid_films: Iterable[film]) -> tuple[list[str], list[film]]:
    """One name is iterable, and so is one film, but neither is meant as a list of its parts."""
    return (
        [avoid] if isinstance(avoid, str) else list(avoid),
        [avoid_films] if isinstance(avoid_films, film) else list(avoid_films),
    )


def _filter(
    db: imdb,
    ends: tuple[str, str],
    years: Years | None,
    avoid: Iterable[str],
    avoid_films: Iterable[film],
) -> tuple[Any, Any]:
    """An sd_filter, and the arrays that it points into."""
    first, last = years or (None, None)
    if first is not None and last is not None and first > last:
        raise InputError(f"the years run backwards: {first} to {last}")
    span = (0 if first is None else first, _MOST if last is None else last)
    names, films = listed(avoid, avoid_films)
    for name in ends:
        if name in names:
            raise InputError(f"cannot avoid {name}, who is one end of the path")
    arrays = [ffi.new("uint32_t[]", [*map(db._offset, items)]) for items in (names, films)]
    fields = (*(min(max(year, 0), _MOST) for year in span), arrays, [*map(len, arrays)])
    return ffi.new("sd_filter *", fields), arrays
