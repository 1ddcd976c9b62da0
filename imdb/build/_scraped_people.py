"""Who is who in scraped casts, which have no ids: one person under two spellings, or two under one.

Only credits that a source marks as UNIDENTIFIED are touched. A table is always written as given.
"""

from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from .._values import film
from ..names.internal import plain_words
from ._identity import ROMAN
from ._staging import UNIDENTIFIED, Staging

# Mickey Rooney was in films for 88 years, and child actors return in old age.
_MAX_CAREER_YEARS = 90
_MAX_BREAK_YEARS = 75
_MIN_BREAK_YEARS = 30  # A career that is too long may be cut at a break of this length.
_DOUBTFUL_BREAK_YEARS = 40

# Players mean the later of two namesakes, unless the earlier has so many times the credits.
_EARLIER_NAMESAKE_FACTOR = 3


class People(NamedTuple):
    """What was done about the people, as the Report gives it."""

    joined: tuple[str, ...] = ()
    split: tuple[str, ...] = ()
    doubtful: tuple[str, ...] = ()


def identify(staging: Staging, *, as_given: bool) -> People:
    people = People()
    if staging.value(f"SELECT EXISTS (FROM staged WHERE person = '{UNIDENTIFIED}')"):
        if not as_given:
            people = People(_join_spellings(staging), *_split_careers(staging))
        staging.run(f"UPDATE staged SET person = '' WHERE person = '{UNIDENTIFIED}'")
    return people


def _join_spellings(staging: Staging) -> tuple[str, ...]:
    """Spellings that differ only in case, accents, punctuation or spacing become the commonest.

    One that a table or an id vouches for is never changed, and comes before the commonest.
    """
    spellings = staging.run(f"""SELECT name, bool_or(person <> '{UNIDENTIFIED}') AS vouched
        FROM credit GROUP BY name ORDER BY vouched DESC, count(*) DESC, strlen(name) DESC, name
        """).fetchall()
    keys = plain_words("\0".join(name for name, _ in spellings)).replace(" ", "").split("\0")
    best: dict[str, str] = {}
    renamed = {
        name: best[key]
        for (name, vouched), key in zip(spellings, keys, strict=False)
        if key and best.setdefault(key, name) != name and not vouched
    }
    _rename(staging, [(old, 0, 9999, new) for old, new in renamed.items()])
    return tuple(sorted(set(renamed.values())))


def _split_careers(staging: Staging) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Return the names of the parts split off, and those left in doubt, the busiest first."""
    rows = staging.run(f"""SELECT name, list(DISTINCT (year, title)) FROM credit
        WHERE person = '{UNIDENTIFIED}' GROUP BY name
        HAVING max(year) - min(year) >= {_DOUBTFUL_BREAK_YEARS}""").fetchall()
    careers = {name: [film(title, year) for year, title in sorted(films)] for name, films in rows}
    old_footage = _old_footage(careers)
    staging.run(ROMAN)
    numerals = staging.value("SELECT list(roman(n) ORDER BY n) FROM range(2, 4000) AS t(n)")
    numbered = staging.run("SELECT DISTINCT name FROM credit WHERE suffix(name, ')')").fetchall()
    taken = {name for (name,) in numbered}
    renamed, doubtful = [], []
    for name in sorted(careers, key=lambda name: (-len(careers[name]), name)):
        parts = _parts(careers[name], old_footage)
        if any(_longest_break(part)[0] >= _DOUBTFUL_BREAK_YEARS for part in parts):
            doubtful.append(name)
        meant = max(
            parts, key=lambda part: len(part) * _EARLIER_NAMESAKE_FACTOR ** parts.index(part)
        )
        names = (new for each in numerals if (new := f"{name} ({each})") not in taken)
        renamed += [(name, p[0].year, p[-1].year, next(names)) for p in parts if p is not meant]
    _rename(staging, renamed)
    return tuple(new for *_, new in renamed), tuple(doubtful)


def _longest_break(career: list[film]) -> tuple[int, int]:
    """Return its length in years, and the index of the film that ends it."""
    breaks = ((b.year - a.year, index) for index, (a, b) in enumerate(pairwise(career), 1))
    return max(breaks, default=(0, 0))


def _old_footage(careers: dict[str, list[film]]) -> set[film]:
    """Find reissues and documentaries, which bring back several people, or an old title."""
    comebacks: Counter[film] = Counter()
    for career in careers.values():
        years, index = _longest_break(career)
        if years >= _DOUBTFUL_BREAK_YEARS:
            comebacks.update(career[index:])
            titles = {movie.title for movie in career[:index]}
            comebacks.update(movie for movie in career[index:] if movie.title in titles)
    return {movie for movie, times in comebacks.items() if times > 1}


def _parts(career: list[film], old_footage: set[film]) -> list[list[film]]:
    """Cut a career wherever it cannot be one person's."""
    years, index = _longest_break(career)
    too_long = career[-1].year - career[0].year > _MAX_CAREER_YEARS and years >= _MIN_BREAK_YEARS
    if not (too_long or years >= _MAX_BREAK_YEARS) or old_footage.issuperset(career[index:]):
        return [career]
    return _parts(career[:index], old_footage) + _parts(career[index:], old_footage)


def _rename(staging: Staging, changes: list[tuple[str, int, int, str]]) -> None:
    """Each change is a name, the first and last years that it applies to, and the new name."""
    if changes:
        old, first, last, new = map(list, zip(*changes, strict=True))
        staging.run(
            f"""UPDATE staged SET name = new_name FROM (SELECT unnest($old) AS old_name,
                unnest($first) AS first_year, unnest($last) AS last_year, unnest($new) AS new_name)
            WHERE skip_reason IS NULL AND person = '{UNIDENTIFIED}' AND name = old_name
                AND year BETWEEN first_year AND last_year""",
            old=old,
            first=first,
            last=last,
            new=new,
        )
