"""Reading the cells that hold an id, or a title with its year."""

import re

from .._tables.vocabulary import MISSING

# IMDb's lists number same-year namesakes inside the brackets, and may add (TV) or {{SUSPENDED}}.
# The groups are the year, the numeral and the medium.
YEAR = (
    r"[(（](\d{4}|\?{4})(?:[ /]([IVXL]+)|[-–] ?(?:\d{4})?)?[)）]"
    r"((?: \((?:TV|V|VG)\))?)(?: *\{\{SUSPENDED\}\})?"
)
_ENDS_IN_YEAR = re.compile(rf"{YEAR}\s*$")
_AFTER_A_FILM = re.compile(rf"{YEAR}\s*[/|;,]\s*")

is_dated = _ENDS_IN_YEAR.search
is_id = re.compile(r"(?:[A-Za-z]{1,2})?\d+(?:\.0)?|(?:https?://|/m/|wd:)\S+").fullmatch
is_number = re.compile(r"[\d.,\-]+").fullmatch


def as_key(cell: str) -> str:
    """Return an id in the form that joins, in which nm0000102, 102 and 102.0 are one, or ""."""
    key = cell.strip()
    if key.isdigit() and not key.startswith("0"):
        return key
    number = re.fullmatch(r"(?:tt|nm)?(\d+)(?:\.0)?", key)
    return (number[1].lstrip("0") or "0") if number else "" if key in MISSING else key


def split_year(film: str) -> tuple[str, str]:
    """`Heat (1995/II) (TV)` is `Heat (II) (TV)` of 1995. The year is "" if there is none."""
    found = _ENDS_IN_YEAR.search(film)
    if not found:
        return film, ""
    year, numeral, medium = found.groups()
    return film[: found.start()].rstrip() + (f" ({numeral})" if numeral else "") + medium, year


def split_films(films: str) -> list[str]:
    """`Face/Off (1997)/Heat (1995)` is two films: only a separator after a year counts."""
    ends = [found.end() for found in _AFTER_A_FILM.finditer(films)]
    pieces = (films[start:end] for start, end in zip([0, *ends], [*ends, None], strict=True))
    return [film for piece in pieces if (film := piece.strip().rstrip("/|;, "))]
