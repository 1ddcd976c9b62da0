"""A filter holds, as one value, the limits on what a path may pass through."""

from typing import Any, Literal, NamedTuple

from .._arguments import Years, as_film, as_iterable, as_name, as_years
from .._errors import InputError
from .._values import film

# These are the reasons why a search may find no path.
Reason = Literal["not-connected", "beyond-limit", "filtered"]


class Filter(NamedTuple):
    """`any(filter)` says whether it rules anything out."""

    years: Years | None = None
    avoid: tuple[str, ...] = ()
    avoid_films: tuple[film, ...] = ()
    via: str | film | None = None  # The C core ignores this field; via.py handles it.

    def check_ends(self, *ends: str) -> None:
        for name in ends:
            if name in self.avoid:
                raise InputError(f"cannot avoid {name}, who is one end of the path")

    def check_via(self) -> None:
        if self.via in (*self.avoid, *self.avoid_films):
            raise InputError(f"cannot both avoid {self.via} and go that way")

    def allows_year(self, year: int) -> bool:
        first, last = self.years or (None, None)
        return (first is None or first <= year) and (last is None or year <= last)


NO_FILTER = Filter()

# This is the default of `avoid` and `avoid_films`. Python has only one empty tuple, so `is` is a
# quick test for it.
_EMPTY: tuple[Any, ...] = ()


def as_filter(years: object, avoid: object, avoid_films: object, via: object) -> Filter:
    """Make a filter from a caller's keywords. A lone name or film stands for a list of one."""
    if years is None and avoid is _EMPTY and avoid_films is _EMPTY and via is None:
        return NO_FILTER
    names = films = _EMPTY
    if avoid is not _EMPTY:
        items = _as_list(avoid, "avoid", "a list of names")
        names = tuple([as_name(name, "each of avoid (films go in avoid_films)") for name in items])
    if avoid_films is not _EMPTY:
        items = _as_list(avoid_films, "avoid_films", "a list of films")
        films = tuple([as_film(each, "each of avoid_films (names go in avoid)") for each in items])
    return Filter(as_years(years), names, films, None if via is None else _as_via(via))


def _as_via(value: object) -> str | film | None:
    items = _as_list(value, "via", "an actor's name or a film")
    if len(items) > 1:
        raise InputError(f"a path can go through one actor or film, not {len(items)}")
    if not items:
        return None
    return items[0] if isinstance(items[0], str) else as_film(items[0], "via, if it is not a name,")


def _as_list(value: object, what: str, wanted: str) -> list[object]:
    """Return the items of an argument. A name, a film or a pair like ("Heat", 1995) is one item."""
    if value is None:
        return []
    if isinstance(value, (str, film)):
        return [value] if value else []
    items = value if type(value) is list else list(as_iterable(value, what, wanted))
    is_title_and_year = (
        len(items) == 2 and isinstance(items[0], str) and hasattr(items[1], "__index__")
    )
    return [tuple(items)] if is_title_and_year else items
