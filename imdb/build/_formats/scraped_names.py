"""Telling names from the scraps of prose in a scraped cast list.

A scrap such as "and" would link every film that has it. The rules and word lists here are
model-compiled. They lean towards keeping: a stray one-film entry is harmless, a lost star is not.
"""

import re
from collections.abc import Sequence
from functools import lru_cache

from ..._tables.cells import MISSING
from .._staging import JUNK, UNIDENTIFIED
from . import casts
from .casts import Member

# In SQL, this turns the page `Heat (1995 film)` into the title `Heat`.
FILM_QUALIFIER = r" \((?:[^()]* )?(?:film|serial|miniseries)\)$"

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


def members(cells: Sequence[str], separator: str) -> list[Member]:
    """Read the cast of a JSON record, from the values of its keys for actors."""
    cast = []
    for cell in (each for each in cells if each not in ("true", "false")):
        is_list = cell.startswith(("[", "{")) and not _WIKI_LINK.match(cell)
        cast += casts.list_members(cell) if is_list else casts.members(cell, separator)
    capitals = not all(member.name.islower() for member in cast)
    return [member if member.id else _tidied(member, capitals) for member in cast]


@lru_cache(1 << 15)  # Most credits are those of a few busy people.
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
