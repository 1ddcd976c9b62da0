"""Whether a column holds one name in each cell or whole casts, and what splits those.

The hard case is a comma. `Ann Vale, Bo Reed` is two people, but `Vega Soler, Ana María` is one.
"""

import re
from collections.abc import Hashable, Sequence
from typing import NamedTuple

from ..._errors import Advice, InputError, use
from ..._tables.cells import MISSING, mostly, share, shown, unguard
from ..._tables.part import Part
from .._staging import NOBODY
from .casts import (
    MARKS,
    east_asian_words,
    have_roles,
    is_full_name,
    sections,
    split_at,
    split_at_and,
)

_SOME = 0.1
_CALLED = {"slash": "slashes", "line": "line breaks", "last-first": "every second comma"}
_ONE_NAME = use("if it is one name", cast_separator="none")
_SURNAMES_FIRST = use("if each name has a comma of its own", cast_separator="last-first")


class Cell(NamedTuple):
    line: int
    film: Hashable
    text: str


Pieces = dict[Cell, list[str]]  # These are the cells that a mark cuts up, with their pieces.


def describe(separator: str) -> str:
    if separator in ("none", "list"):
        return "" if separator == "none" else " (lists)"
    return f" (split at {_CALLED.get(separator, f'{separator}s')})"


def find_cast_separator(part: Part, given: Sequence[Cell], *, plural: bool) -> str:
    """Return the name of a mark, or "none". `plural` says that the heading promises casts."""
    given = [cell for cell in given if cell.text not in MISSING + NOBODY]
    cells = [cell._replace(text=sections(cell.text)[-1]) for cell in given]
    labelled = mostly(lambda text: len(sections(text)) > 1, (cell.text for cell in given))
    # Where many films have several rows, a row is one credit, whatever its heading says.
    films = len({cell.film for cell in cells})
    row_per_credit = len({(cell.film, cell.text) for cell in cells}) > (1 + _SOME) * films
    mark, pieces = _likeliest_mark(cells)
    if not pieces:
        _check_east_asian_spaces(part, cells, plural)
        has_casts = plural and not row_per_credit and _have_casts_without_marks(part, cells)
        return "comma" if labelled or has_casts else "none"
    if labelled or (not row_per_credit and _are_casts(cells, mark, pieces, plural)):
        return mark
    if cell := _doubtful(cells, mark, pieces, expects_casts=plural and not row_per_credit):
        if mark == "comma" and len(pieces[cell]) > 3:
            raise _one_or_several(part, cell, mark, _SURNAMES_FIRST)
        raise _one_or_several(part, cell, mark)
    return "none"


def check_not_an_export(part: Part, cells: Sequence[Cell], mark: str) -> None:
    """Under an export's headings, cells that are in its order may each be a name that we wrote."""
    texts = [unguard(cell.text) for cell in cells]
    if mark != "none" and texts == sorted(texts):
        raise _one_or_several(part, max(cells, key=lambda cell: len(cell.text)), mark)


def _one_or_several(part: Part, cell: Cell, mark: str, *more: Advice) -> InputError:
    cause = f"{shown(cell.text)} may be one person or several"
    as_casts = use("if it is a cast", cast_separator=mark)
    return part.error(cell.line, cause, as_casts, _ONE_NAME, *more)


def _check_east_asian_spaces(part: Part, cells: Sequence[Cell], plural: bool) -> None:
    """A Japanese name may have a space in it, but no name in these scripts has two."""
    spaced = [cell for cell in cells if east_asian_words(cell.text) > (1 if plural else 2)]
    if len(spaced) > _SOME * len(cells):
        raise _one_or_several(part, spaced[0], "space")


def _doubtful(
    cells: Sequence[Cell], mark: str, pieces: Pieces, *, expects_casts: bool
) -> Cell | None:
    """Return a cell that may be a cast, unless nearly all that have the mark are plainly names."""
    casts = [cell for cell, names in pieces.items() if _may_be_a_cast(names, mark)]
    if mark != "comma" or any(sum(map(is_full_name, names)) > 2 for names in pieces.values()):
        in_doubt = bool(casts) or 2 * len(pieces) > len(cells)
    elif expects_casts:
        in_doubt = len(casts) > _SOME * len(pieces) or len(pieces) < 3
    else:
        in_doubt = 2 * len(casts) > len(pieces) and len(pieces) > _SOME * len(cells)
    return (casts or list(pieces))[0] if in_doubt else None


def _likeliest_mark(cells: Sequence[Cell]) -> tuple[str, Pieces]:
    """Any other mark beats a comma, as in `Vale, Ann; Reed, Bo`, unless it has only strayed in."""
    found: dict[str, Pieces] = {}
    for mark, pattern in (MARKS | {"line": r"(?<![,\s])\s*\n"}).items():
        split = {
            cell: split_at(cell.text, pattern) for cell in cells if re.search(pattern, cell.text)
        }
        found[mark] = {cell: names for cell, names in split.items() if len(names) > 1}
    commas = found.pop("comma")
    mark = max(found, key=lambda each: len(found[each]))
    casts = sum(_may_be_a_cast(names, "comma") for names in commas.values())
    both_split = commas.keys().isdisjoint(found[mark]) and casts > _SOME * len(found[mark])
    if both_split or len(found[mark]) <= _SOME * len(commas):
        return "comma", commas
    return mark, found[mark]


def _may_be_a_cast(names: list[str], mark: str) -> bool:
    if mark == "comma":
        return len(names) > 2 or all(map(is_full_name, names))
    return sum(" " in name or is_full_name(name) for name in names) > 1


def _are_casts(cells: Sequence[Cell], mark: str, pieces: Pieces, plural: bool) -> bool:
    """Each film has one row here. A name may hold a slash, but hardly a bar or a semicolon."""
    casts = [names for names in pieces.values() if _may_be_a_cast(names, mark)]
    if mark != "comma":
        is_usual = mark in ("bar", "semicolon") or 2 * len(pieces) > len(cells)
        return 2 * len(casts) >= len(pieces) or (plural and is_usual)
    full_names = [sum(map(is_full_name, names)) for names in casts]
    if 2 * len(casts) <= len(pieces):
        return plural and max(full_names, default=0) > 2
    if any(len(names) % 2 for names in casts) or max(full_names) > 2:
        return True  # These cannot be `Vale, Ann, Reed, Bo`.
    return _are_people(cells, pieces, plural)


def _are_people(cells: Sequence[Cell], pairs: Pieces, plural: bool) -> bool:
    """A full name may stand alone, have a role, or be first in one pair and second in another."""
    firsts = {names[0] for names in pairs.values() if is_full_name(names[0])}
    recur = any(names[-1] in firsts for names in pairs.values())
    are_east_asian = bool(firsts) and not any(" " in name for name in firsts)
    alone = any(is_full_name(cell.text) for cell in cells if cell not in pairs)
    has_roles = have_roles([name for names in pairs.values() for name in names])
    return recur or are_east_asian or has_roles or (plural and alone)


def _have_casts_without_marks(part: Part, cells: Sequence[Cell]) -> bool:
    if share(lambda text: len(split_at_and(text)) > 1, (cell.text for cell in cells)) > _SOME:
        return True
    long = [cell for cell in cells if len(cell.text.split()) > 3]
    if 2 * len(long) > len(cells):
        cause = f"nothing shows where each name ends in {shown(long[0].text)}"
        raise part.error(long[0].line, f"{cause}, so put commas between them", _ONE_NAME)
    return False
