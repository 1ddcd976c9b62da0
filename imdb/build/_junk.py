"""Telling names from the scraps of prose in a scraped cast list.

A scrap such as "and" would link every film that has it. The rules and word lists here are
model-compiled. They lean towards keeping: a stray one-film entry is harmless, a lost star is not.
"""

import re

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


def tidy_name(entry: str, capitals: bool) -> str:
    """The name in a cast entry, or "" if there is none.

    `capitals` says that the cast's other names have them, so that plain lower-case words are prose.
    """
    if len(entry) > 200:
        return ""
    name = " ".join(_TRIMMINGS.sub("", entry.strip()).split())
    name = re.sub(r", ([JS]r\.)$", r" \1", name)  # written both ways, for the same people
    prose = capitals and name.islower() and _WORDS.fullmatch(name)
    return "" if prose or _JUNK.search(name) else name
