"""Reading the names in a cell that holds a whole cast. The word lists are model-compiled."""

import ast
import json
import re
import warnings
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..._tables.cells import MISSING, heading, mostly
from .._staging import JUNK, NOBODY

# A slash between capitals, as in AC/DC, is no mark.
MARKS = {
    "bar": r"\|",
    "semicolon": "[;；]",
    "line": "\n",
    "slash": r"/(?!(?<=[A-Z]/)[A-Z]{1,4} *(?:/|$))",
    "comma": "[,，、]",
}
LIST = re.compile(r"""(?:[\[{]|c?\()\s*(?:u?['"]|\[?\{)|\[\s*\]$""")
_LABEL = re.compile(r"(?:^|(?<=[\s|;,.]))(\w+) ?(?::(?!//)|：)")
_UNREADABLE = "a cast list that cannot be read"

# Where commas split a cast, so does any stronger mark that strays in.
_SPLITS = (
    MARKS | dict.fromkeys(("comma", "list"), "[,，、;|\n]") | {"last-first": ",", "space": r"\s"}
)
_CAST_LABEL = re.compile("(?i)stars?|starring|cast|actors?|主演|演员")
_JOB_LABELS = {"director": "director", "导演": "director", "writer": "writer", "creator": "writer"}
_ENCLOSED = re.compile(r""""[^"]*"|'(?:[^']|\b'\b)*'|“[^“”]*”|«[^«»]*»|\[[^\[\]]*\]""")
_DIRECTOR = re.compile(r" \((?i:dir\.?|director)\)$")
_SCRAP = re.compile(
    r"[\W_]+|(?i:(?:and )?(?:many )?(?:others|more)|etc|et al|various|更多|"
    r"(?:see )?full cast.*)[.…]*"
)
# These say that a cast goes on, or where it is from.
_TRAILING = re.compile(r"(?:\s*(?:\.{3}|…|\[\d+\])| et al\.?| 외| 等)$")
_SUFFIX = re.compile(r"(?i:[js]n?r\.?)|I{2,3}|IV|Ph\.?D\.?|M\.D\.|Esq\.")
_AND = re.compile("(?:^| )(?:and|&) (?!the |[Hh]is |[Hh]er )")
_REMARK = re.compile(r" \((?:voice|uncredited|cameo|(?:him|her)self|as [^()]+)\)$")
# Namesakes are told apart by a numeral, a letter, a year or a calling, and those are no roles.
_ROLE = re.compile(
    r" (?:as|\.\.\.) .+|"
    r" \((?![IVXL]+\)|[A-Z]\)|\d{4}|[a-z]|[^()]{0,40}\b(?:actor|actress|born)\b)[^()]+\)$"
)
# Chinese, Japanese and Korean names have no spaces, and never a comma of their own.
_EAST_ASIAN = re.compile("[\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af]{2}")
_STRING = re.compile(r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\"""")
_NO_COMMA = re.compile(rf"""\[(?:{_STRING.pattern})\s+["']""")
_NOT_TEXT = re.compile("[\0\ud800-\udfff]")
_MAX_LITERAL_CHARACTERS = 1 << 20  # Python's parser takes 100 times as much memory.
_NAME_KEYS = "actorname", "actor", "name"  # Beside "actor", "name" is the character's.


class Member(NamedTuple):
    """One entry of a cast. `page` stands in for the id of a name that was scraped."""

    name: str
    id: str = ""
    skip_reason: str = ""
    job: str = ""
    page: str = ""


def members(cell: str, separator: str) -> list[Member]:
    cell = cell.strip()
    if separator == "none" or cell in MISSING:
        return [Member(cell)] if cell else []
    if LIST.match(cell):
        return list(_with_labels_as_jobs(list_members(cell)))
    names = []
    for at, section in enumerate(sections(cell)):
        names += [f"{section}:"] if at % 2 else _split(section, separator)
    return list(_with_labels_as_jobs(list(map(Member, names))))


def sections(cell: str) -> list[str]:
    """Split `Director: Al | Stars: Bo, Cy` into its text and its labels, in turn."""
    cell = _unquoted(cell)
    if ":" not in cell and "：" not in cell:
        return [cell]
    parts = _LABEL.split(cell)
    labels = parts[1::2]
    is_only_label = len(labels) == 1 and not parts[0]  # It may be in any language.
    if not is_only_label and not all(_CAST_LABEL.fullmatch(x) or _job_of(x) for x in labels):
        return [cell]
    return [part.strip(" \n|;,") for part in parts]


def split_at(cell: str, pattern: str) -> list[str]:
    """A separator inside brackets splits nothing, and `Jr.` stays with the name before it."""
    if "(" in cell:
        pattern += r"(?![^()]{0,200}\))"
    names: list[str] = []
    for name in map(str.strip, re.split(pattern, cell)):
        if names and _SUFFIX.fullmatch(name):
            names[-1] += f" {name}"
        elif name:
            names.append(name)
    return names


def split_at_and(text: str) -> list[str]:
    """Split "Ann Vale and Bo Reed", but not an act: "Tom and Jerry", "Al Fox & His Band"."""
    names = [name for name in _AND.split(text) if name.strip()]
    return names if len(names) == 1 or all(map(is_full_name, names)) else [text]


def is_full_name(name: str) -> bool:
    """Is this more than a surname or a given name? Initials and numerals count for nothing."""
    words = (word for word in name.split() if not _SUFFIX.fullmatch(word))
    long_words = sum(word[0].isalpha() and len(word.rstrip(".")) > 1 for word in words)
    return long_words > 1 or bool(_EAST_ASIAN.search(name))


def east_asian_words(text: str) -> int:
    return sum(bool(_EAST_ASIAN.match(word)) for word in text.split())


def have_roles(names: Sequence[str]) -> bool:
    """Are they such as `Al Pacino as Vincent`, or do some have remarks such as `(voice)`?"""
    return mostly(_ROLE.search, names) or any(map(_REMARK.search, names))


def without_role(name: str) -> str:
    return _ROLE.sub("", _REMARK.sub("", name))


def list_members(cell: str) -> list[Member]:
    """Read a list of names, or of objects that have one."""
    items = _literal(cell)
    found = map(_member, items if isinstance(items, list | tuple | set) else [items or False])
    cast = [member or Member(cell[:200], skip_reason=_UNREADABLE) for member in found]
    if any(member.job for member in cast) and "actor" not in (x.job.lower() for x in cast):
        return [member._replace(job="") for member in cast]  # These "roles" are characters.
    return cast


def _split(text: str, separator: str) -> list[str]:
    text = text.removeprefix("Starring ")
    names = [_TRAILING.sub("", _unquoted(x)) or x for x in split_at(text, _SPLITS[separator])]
    if separator == "last-first":
        return [", ".join(names[first : first + 2]) for first in range(0, len(names), 2)]
    if separator == "comma" and names:
        names[-1:] = split_at_and(names[-1])
    return names


def _unquoted(text: str) -> str:
    return text[1:-1].strip() if _ENCLOSED.fullmatch(text) else text


def _job_of(label: str) -> str:
    return _JOB_LABELS.get(label.lower().removesuffix("s"), "")


def _with_labels_as_jobs(cast: Sequence[Member]) -> Iterator[Member]:
    """Drop the labels, giving their jobs to the names after them, and mark what is no name."""
    # Scrapers often lose the first label. Whoever stands before "Stars:" is then the director.
    job = "director" if any(member.name in ("Star:", "Stars:") for member in cast[1:]) else ""
    for member in cast:
        name = member.name
        if name.endswith(":"):
            job = _job_of(name[:-1])
        elif name not in NOBODY and _SCRAP.fullmatch(name):
            if name != "|":
                yield member._replace(skip_reason=JUNK)
        elif name.endswith(")") and (found := _DIRECTOR.search(name)):
            yield member._replace(name=name[: found.start()], job="director")
        else:
            yield member._replace(job=job) if job else member


def _member(item: object) -> Member | None:
    id = job = ""
    if isinstance(item, dict):
        fields = {heading(key): value for key, value in item.items() if isinstance(key, str)}
        item = next((fields[key] for key in _NAME_KEYS if key in fields), False)
        # A bare "id" may number the credit, unless something else does, as in TMDB's lists.
        found = (
            fields.get("id") if fields.keys() & {"creditid", "castid"} else fields.get("personid")
        )
        id = (
            str(found)
            if isinstance(found, str) or (isinstance(found, int) and found < 1e18)
            else ""
        )
        job = role if isinstance(role := fields.get("job", fields.get("role")), str) else ""
    if item is not None and not isinstance(item, str):
        return None
    name = (item or "").strip().rstrip(",")
    return None if _NOT_TEXT.search(name + id) else Member(name, id, job=job)


def _literal(cell: str) -> object:
    """Parse a list as JSON, Python, R or NumPy writes it. NumPy's has no commas."""
    cell = cell.removeprefix("c")
    try:
        return json.loads(cell)
    except (ValueError, RecursionError):
        if len(cell) > _MAX_LITERAL_CHARACTERS:
            return None
    try:
        with warnings.catch_warnings(action="ignore"):  # Python warns of odd escapes.
            return ast.literal_eval(_STRING.sub(r"\g<0>,", cell) if _NO_COMMA.match(cell) else cell)
    except (ValueError, TypeError, SyntaxError, RecursionError, MemoryError):
        return None
