"""What a path may pass through, as one value."""

from typing import Any, Literal, NamedTuple

from .._arguments import Years, as_film, as_iterable, as_name, as_years
from .._errors import InputError
from .._values import film

Reason = Literal["not-connected", "beyond-limit", "filtered"]  # why there is no path


class Filter(NamedTuple):
    """`any(filter)` says whether it rules anything out."""

    years: Years | None = None
    avoid: tuple[str, ...] = ()
    avoid_films: tuple[film, ...] = ()
    via: str | film | None = None  # the core does not know of it: see via.py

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

_NOTHING: tuple[Any, ...] = ()  # the keywords' default


def as_filter(years: object, avoid: object, avoid_films: object, via: object) -> Filter:
    """The filter that a caller's keywords mean. A lone name or film stands for a list of one."""
    if years is None and avoid is _NOTHING and avoid_films is _NOTHING and via is None:
        return NO_FILTER
    names = films = _NOTHING
    if avoid is not _NOTHING:
        listed = _listed(avoid, "avoid", "a list of names")
        names = tuple([as_name(name, "each of avoid (films go in avoid_films)") for name in listed])
    if avoid_films is not _NOTHING:
        listed = _listed(avoid_films, "avoid_films", "a list of films")
        films = tuple([as_film(each, "each of avoid_films (names go in avoid)") for each in listed])
    return Filter(as_years(years), names, films, None if via is None else _as_via(via))


def _as_via(value: object) -> str | film | None:
    items = _listed(value, "via", "an actor's name or a film")
    if len(items) > 1:
        raise InputError(f"a path can go through one actor or film, not {len(items)}")
    if not items:
        return None
    return items[0] if isinstance(items[0], str) else as_film(items[0], "via, if it is not a name,")


def _listed(value: object, what: str, wanted: str) -> list[object]:
    if value is None:
        return []
    if isinstance(value, (str, film)):
        return [value] if value else []
    items = value if type(value) is list else list(as_iterable(value, what, wanted))
    lone_film = len(items) == 2 and isinstance(items[0], str) and hasattr(items[1], "__index__")
    return [tuple(items)] if lone_film else items
