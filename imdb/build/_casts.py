"""Reading the names in a cell that holds a whole cast."""

import ast
import json
import re
import warnings

from .._tables.vocabulary import MISSING, heading
from ._cast_roles import Member, sections, with_jobs_from_labels, with_real_jobs
from ._ids_and_years import is_id

# These are from the strongest to the weakest. A slash between capitals, as in AC/DC, is no mark.
MARKS = {
    "bar": r"\|",
    "semicolon": "[;；]",
    "slash": r"/(?!(?<=[A-Z]/)[A-Z]{1,4} *(?:/|$))",
    "line": "\n",
    "comma": "[,，、]",
}
LIST_START = re.compile(r"""(?:[\[{]|c?\()\s*(?:u?['"]|\[?\{)|\[\s*\]$""")
UNREADABLE = "a cast list that cannot be read"

# Where commas split a cast, so does any stronger mark that strays in.
_SPLITS = MARKS | {"comma": "[,，、;|\n]"}
_CALLED = {"slash": "slashes", "line": "line breaks", "last-first": "every second comma"}
_SUFFIX = re.compile(r"(?i:[js]n?r\.?)|I{2,3}|IV|Ph\.?D\.?|M\.D\.|Esq\.")
AND = re.compile("(?:^| )(?:and|&) (?!the |[Hh]is |[Hh]er )")
_STRING = re.compile(r"""u?(?:"(?:[^"\\]|\\.)*"?|'(?:[^'\\]|\\.)*'?)""")
_BETWEEN_STRINGS = re.compile(r"(?:[\[{]|c?\()(?:[\s,\0]|None|nan|null|NULL)*[\]})]")
_HUGE_NUMBER = re.compile(r"\b0[xXoObB]\w{1000}")  # str() refuses thousands of digits.
_MAX_LITERAL_CHARACTERS = 1 << 20  # Python's parser takes 100 times as much memory.
# Beside "actor", a "name" is the character's. That is why it comes later.
_NAME_KEYS = "actorname", "personname", "actor", "person", "name", "fullname", "primaryname"


def describe(separator: str) -> str:
    if separator in ("none", "list"):
        return "" if separator == "none" else " (lists)"
    return f" (split at {_CALLED.get(separator, f'{separator}s')})"


def members(cell: str, separator: str) -> list[Member]:
    cell = cell.strip()
    if separator == "none" or cell in MISSING:
        return [Member(cell)] if cell else []
    if LIST_START.match(cell):
        items = _literal(cell)
        unreadable = Member(cell[:200], skip_reason=UNREADABLE)
        cast = [unreadable] if items is None else [member(item) or unreadable for item in items]
        return list(with_jobs_from_labels(with_real_jobs(cast)))
    names = (name for part in sections(cell) for name in _split(part, separator))
    return list(with_jobs_from_labels(list(map(Member, names))))


def _split(cell: str, separator: str) -> list[str]:
    names = split_at(cell, _SPLITS.get(separator, ","))
    if separator == "last-first":
        names = [", ".join(names[first : first + 2]) for first in range(0, len(names), 2)]
    elif separator == "comma" and names:
        names[-1:] = split_at_and(names[-1])
    return names


def member(item: object, nested: bool = False) -> Member | None:
    """Read one item of a list: a name, or an object that has one. Return None for anything else."""
    if item is None or isinstance(item, str):
        name = (item or "").strip().rstrip(",")
        return None if re.search("[\0\ud800-\udfff]", name) else Member(name)
    if not isinstance(item, dict):
        return None
    fields = {heading(str(key)): value for key, value in item.items()}
    found = _name_in(fields, nested)
    jobs = (fields.get(key) for key in ("job", "category", "role"))
    job = next((job for job in jobs if isinstance(job, str)), "")
    # A bare "id" may number the credit, unless something else does, as in TMDB's lists.
    has_own_id = fields.keys() & {"creditid", "castid"} or str(fields.get("id")).startswith("nm")
    ids = (fields.get(key) for key in ("personid", "actorid", "nconst", "id" * bool(has_own_id)))
    id = next((str(id) for id in ids if id is not None and str(id).isprintable()), "")
    return found._replace(job=job or found.job, id=id or found.id) if found else None


def _name_in(fields: dict[str, object], nested: bool) -> Member | None:
    """An object may hold one more, as in {"person": {"name": ...}}. An id is the last resort."""
    values = (fields[key] for key in _NAME_KEYS if key in fields)
    named = [member(value, True) for value in values if not (nested and isinstance(value, dict))]
    found = next((each for each in named if each and each.name and not is_id(each.name)), None)
    found = found or next(filter(None, named), None)
    halves = [fields.get("firstname"), fields.get("lastname")]
    if not found and all(isinstance(half, str) for half in halves):
        return member(" ".join(map(str, halves)))
    return found


def split_at(cell: str, pattern: str) -> list[str]:
    """A separator inside brackets splits nothing, and `Jr.` stays with the name before it."""
    if cell.startswith("[") and cell.endswith("]") and cell.count("[") == 1:
        cell = cell[1:-1]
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
    names = [name for name in AND.split(text) if name.strip()]
    return names if len(names) == 1 or all(map(is_full_name, names)) else [text]


def is_full_name(name: str) -> bool:
    """Is this more than a surname or a given name? Initials and numerals count for nothing."""
    words = (word for word in name.split() if not _SUFFIX.fullmatch(word))
    return sum(word[0].isalpha() and len(word.rstrip(".")) > 1 for word in words) > 1


def _literal(cell: str) -> list[object] | None:
    """Parse a list as JSON, Python, NumPy, R or PostgreSQL writes it."""
    try:
        value = json.loads(cell)
    except (ValueError, RecursionError):
        if len(cell) > _MAX_LITERAL_CHARACTERS or _HUGE_NUMBER.search(cell):
            return None
        if _BETWEEN_STRINGS.fullmatch(_STRING.sub("\0", cell)):  # NumPy's list has no commas.
            cell = f"[{','.join(_STRING.findall(cell))}]"
        try:
            with warnings.catch_warnings(action="ignore"):  # Python warns of odd escapes.
                value = ast.literal_eval(cell)
        except (ValueError, TypeError, SyntaxError, RecursionError, MemoryError):
            return None
    return value if isinstance(value, list) else None
