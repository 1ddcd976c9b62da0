"""What a cell holds: a heading, a number, a gap, or text that a spreadsheet would run."""

import re
from collections.abc import Callable, Iterable, Sequence

Row = list[str]
Rows = Sequence[Sequence[str]]

# Programs write these for a missing value. Case counts, since Nan and Null are names.
MISSING = ("", r"\N", "N/A", "n/a", "#N/A", "<NA>", "NULL", "null", "nan", "NaN", "undefined")
# A spreadsheet runs a cell that starts with one of = + - @, unless an apostrophe comes first.
FORMULA = r"'*[=+\-@]"

is_number = re.compile(r"[+-]?(?:[0-9]+(?:[.,][0-9]*)?|\.[0-9]+)(?:[Ee][+-]?[0-9]+)?").fullmatch


def guard(text: str) -> str:
    """Keep a spreadsheet from running a cell as a formula. Every table's reader undoes this."""
    return f"'{text}" if re.match(FORMULA, text) else text


def unguard(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and re.match(FORMULA, cell) else cell


def trimmed(cells: Iterable[str]) -> Row:
    """Return a row without the spaces around its cells, or the empty cells at its end."""
    row = [cell.strip() for cell in cells]
    while row and not row[-1]:
        row.pop()
    return row


def cell_at(row: Sequence[str], at: int) -> str:
    """A row that is too short has an empty cell there."""
    return row[at] if at < len(row) else ""


def column(rows: Rows, at: int | None) -> list[str]:
    """Return a column's cells that are not empty. A column that does not exist has none."""
    if at is None:
        return []
    return [row[at] for row in rows if at < len(row) and row[at]]


def share(test: Callable[[str], object], cells: Iterable[str]) -> float:
    """Of the cells that hold anything, return the share that pass the test."""
    passed = [bool(test(cell)) for cell in cells if cell not in MISSING]
    return sum(passed) / max(len(passed), 1)


def mostly(test: Callable[[str], object], cells: Iterable[str]) -> bool:
    return share(test, cells) > 0.5


def counts_up(cells: Sequence[str]) -> bool:
    """Is this column the rows' own numbers, from 0 or from 1?"""
    return any(list(cells) == [str(first + at) for at in range(len(cells))] for first in (0, 1))


def heading(cell: str) -> str:
    """Return a header's cell without its case, spacing and punctuation."""
    return re.sub(r"[\W_]+", "", cell[:100].casefold())


def headed(cells: Sequence[str], pattern: str) -> list[int]:
    """Return the columns whose headings, in the form that `heading` gives, match a pattern."""
    return [at for at, cell in enumerate(cells) if re.fullmatch(pattern, heading(cell))]


def find_column(headings: Sequence[str], wanted: str) -> int | None:
    """Return the column that a user means by its heading, or else by its number from 1."""
    if wanted in headings:
        return headings.index(wanted)
    if heading(wanted) and (alike := headed(headings, heading(wanted))):
        return alike[0]
    if re.fullmatch("[1-9][0-9]{0,5}", wanted) and int(wanted) <= len(headings):
        return int(wanted) - 1
    return None


def list_columns(headings: Sequence[str]) -> str:
    return ", ".join(cell[:60] or str(at) for at, cell in enumerate(headings, 1))


def shown(text: str) -> str:
    """Quote a line or a cell, cut short enough for a message."""
    return repr(text if len(text) < 80 else f"{text[:77]}...")
