"""Telling names from the scraps of prose in a scraped cast list.

A scrap such as "and" would link every film that has it. The rules and word lists here are
model-compiled. They lean towards keeping: a stray one-film entry is harmless, a lost star is not.
"""

import json
import re
from collections.abc import Sequence
from functools import lru_cache

from .._tables.vocabulary import MISSING
from . import _casts
from ._cast_roles import JUNK, Member, with_real_jobs
from ._columns import is_plural
from ._ids_and_years import as_key

UNIDENTIFIED = "?"  # This is the id of a scraped name that has none. See _scraped_people.py.

_ROLES = r"actor|actress|narrat|voice|dancer|singer|cast|cameo|credited|\bas\b|self|archive"
_CREW = r"writ|screen|teleplay|direct|produc|story|novel|music"
_JOINERS = "a|against|and|as|at|between|by|for|from|in|of|on|the|to|with|within"

_TRIMMINGS = re.compile(
    rf"<[^<>]*>|\[\[|\]\]|\[\w?\d*\]$|^(?:and|with|[.*•]) |,$| \([^()]*(?:{_ROLES})[^()]*\)$"
)
_JUNK = re.compile(
    rf"""
      ^[(\[{{|] | :$ | ^Dir\.?: | ^[\W_]*$          # an aside, a label, bare punctuation
    | ^[^(]*\) | \([^)]*$                           # half of a bracket
    | \((?i:{_CREW})[^()]*\)$                       # crew
    | \ (?:{_JOINERS})$                             # a sentence that breaks off
    | ^Academy\ Award | ^(?:File|Image|Category):
    | ^(?i: and | the | of | with | by | also | featuring | starring | introducing | cast
          | [js]r\.? | inc\.? | unknown | none | n/a | tba | etc\.? | others | various(?:\ .*)?
          | narrat(?:or|ion) | voices? | (?:him|her|them)sel(?:f|ves) | uncredited | cameos?
          | documentary | animated | cartoon )$
    """,
    re.VERBOSE,
)
_WORDS = re.compile(r"[a-z0-9 '\-]+")
_WIKI_LINK = re.compile(r"\[\[([^\[\]|]+)(?:\|([^\[\]]*))?\]\]")
_FILM_QUALIFIER = re.compile(r" \((?:[^()]* )?(?:film|serial|miniseries)\)$")


def members(cells: Sequence[tuple[str, str]], separator: str, has_id: bool) -> list[Member]:
    """Read the cast of a JSON record, from each of its keys for actors and the value there."""
    cast = [member for _, cell in cells for member in _entries(cell, separator)]
    one_name = len(cast) == 1 and not is_plural(cells[0][0]) and "[" not in cells[0][1]
    if has_id or one_name:  # This is a table of credits in all but its syntax.
        return cast
    capitals = not all(member.name.islower() for member in cast)
    return [each if each.id and as_key(each.id) else _tidied(each, capitals) for each in cast]


def without_qualifier(title: str) -> str:
    """Turn the page `Heat (1995 film)` into the title `Heat`."""
    return _FILM_QUALIFIER.sub("", title)


def _entries(cell: str, separator: str) -> list[Member]:
    try:
        value = json.loads(cell) if cell.startswith(("[", "{")) else None
    except (ValueError, RecursionError):
        value = None
    if value is None:
        return _casts.members(cell, separator)
    items = value if isinstance(value, list) else [value]
    cast = (Member(item) if type(item) is str else _casts.member(item) for item in items)
    return with_real_jobs([each or Member(cell[:200], "", _casts.UNREADABLE) for each in cast])


@lru_cache(1 << 14)  # Most credits are those of a few busy people.
def _tidied(member: Member, capitals: bool) -> Member:
    entry, page = member.name, UNIDENTIFIED
    link = _WIKI_LINK.match(entry.strip()) if "[[" in entry else None
    if not link:
        name = _tidy_name(entry, capitals)
    elif "#" in link[1]:  # Others may share this page, so only the label names the person.
        name = _tidy_name(link[2] or "", capitals)
    else:
        title = " ".join(link[1].replace("_", " ").split())
        name = _tidy_name(re.sub(r" \([^()]*\)$", "", title), capitals=False)
        page = f"p{title[:1].upper()}{title[1:]}"
    reason = member.skip_reason or ("" if name and entry not in MISSING else JUNK)
    return Member(name or entry, "", reason, member.job, page)


def _tidy_name(entry: str, capitals: bool) -> str:
    """Return the name in a cast entry, or "" if there is none.

    `capitals` says that the cast's other names have them, so that plain lower-case words are prose.
    """
    if len(entry) > 200:
        return ""
    name = " ".join(_TRIMMINGS.sub("", entry.strip()).split())
    name = re.sub(r", ([JS]r\.)$", r" \1", name)  # The same people are written both ways.
    prose = capitals and name.islower() and _WORDS.fullmatch(name)
    return "" if prose or _JUNK.search(name) else name
