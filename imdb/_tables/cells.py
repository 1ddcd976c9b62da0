"""Splitting lines into cells, and telling what cells hold.

Spark runs these patterns too, so they keep to what Python and Java read alike.
"""

import csv
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache

from .rows import CELLS, LINE_BREAK
from .text import MAX_LINE
from .vocabulary import MISSING

Rows = Sequence[Sequence[str]]

# A separator is its own text, or `rows.CELLS`, or one of these two.
SPACES = " "  # This is any run of spaces and tabs.
ANY = ""  # This is any of the usual separators, for lines whose cells could not hold one.

BLANK = r'(?:[ \t,;|"]*|[ :|+]*---[- :|+]*)'  # The rule below a Markdown header counts as blank.
COMMENT = r"[ \t]*(?!#N/A|#[A-Z/0]+[!?])(?:[#%]|// ).*"  # A spreadsheet's #REF! is no comment.
TRAILING_COMMENT = r"[ \t]#[ \t].*"
WHOLE = r"-?[0-9]+(?:\.00?)?"  # 7.0 is 7, but 7.000 could be 7,000.
QUOTED = r'"[^"]*(?:""[^"]*)*"'
WORD = rf"{QUOTED}(?![^ \t])|[^ \t]+"
ANY_SEPARATOR = r"[ \t]*[,;:|][ \t]*|[ \t]+"
# A spreadsheet runs a cell that starts with one of = + - @, unless an apostrophe comes first.
FORMULA = r"'*[=+\-@]"

is_quantity = re.compile(r"[+-]?(?:[0-9]+(?:[.,][0-9]*)?|\.[0-9]+)(?:[Ee][+-]?[0-9]+)?").fullmatch
is_zero = re.compile(r"[+-]?0*[.,]?0*(?:[Ee][+-]?[0-9]+)?").fullmatch  # An empty cell is zero too.
_WORD, _TRAILING, _QUOTED, _ANY = map(re.compile, (WORD, TRAILING_COMMENT, QUOTED, ANY_SEPARATOR))

csv.field_size_limit(max(csv.field_size_limit(), 2 * MAX_LINE))


def csv_cell(separator: str) -> str:
    return rf'(?: *{QUOTED} *|(?! *")[^{separator}]*)'


@cache
def _csv_patterns(separator: str) -> tuple[re.Pattern[str], re.Pattern[str]]:
    """Match a row whose quotes are all in order, and a row that ends inside a quoted cell."""
    cell = csv_cell(separator)
    before = f"(?:{cell}[{separator}])*"
    return re.compile(before + cell), re.compile(f"{before} *{QUOTED[:-1]}")


def split(line: str, separator: str) -> list[str]:
    """Return a row's cells. Quotes that CSV does not allow are part of the text."""
    if separator in (SPACES, ANY):
        line = (_TRAILING.sub("", line) if "#" in line else line).strip(" \t")
        cells = _WORD.findall(line) if separator == SPACES else _ANY.split(line)
        return list(map(unquote, cells)) if '"' in line else cells
    if separator == CELLS:
        cells = line.replace(LINE_BREAK, "\n").split("\t")
    elif '"' in line and len(separator) == 1 and _csv_patterns(separator)[0].fullmatch(line):
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    else:
        cells = line.split(separator)
    return [cell.strip(" \t") for cell in cells]


def unquote(cell: str) -> str:
    return cell[1:-1].replace('""', '"') if _QUOTED.fullmatch(cell) else cell


def guard(text: str) -> str:
    """Keep a spreadsheet from running a cell as a formula. Every table's reader undoes this."""
    return f"'{text}" if re.match(FORMULA, text) else text


def unguard(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and re.match(FORMULA, cell) else cell


def trimmed(cells: Sequence[str]) -> list[str]:
    """Return a row without the empty cells at its end."""
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return list(cells[:end])


def ends_in_quotes(row: str, separator: str) -> bool:
    if '"' not in row or separator == SPACES or len(separator) != 1 or row.startswith("# "):
        return False
    return bool(_csv_patterns(separator)[1].fullmatch(row))


def join_quoted(lines: Iterable[tuple[int, str]], separator: str) -> Iterator[tuple[int, str]]:
    """Make one row of the numbered lines that a quoted cell runs over, if it closes properly."""
    held: list[str] = []
    first = size = 0
    for number, line in lines:
        # Between tabs, text is often not quoted at all. There, a full line below another is a row.
        full = separator == "\t" and len(held) == 1 and 0 < held[0].count("\t") == line.count("\t")
        if held and not full and size < MAX_LINE:
            held.append(line)
            size += len(line) + 1
            if ends_in_quotes(f'"{line}', separator):
                continue
            if _csv_patterns(separator)[0].fullmatch(row := "\n".join(held)):
                yield first, row
                held = []
                continue
            held.pop()
        yield from enumerate(held, first)
        held = []
        if ends_in_quotes(line, separator):
            first, held, size = number, [line], len(line)
        else:
            yield number, line
    yield from enumerate(held, first)


def column(rows: Iterable[Sequence[str]], at: int | None) -> list[str]:
    """Return a column's cells that are not empty. A column that does not exist has none."""
    return [] if at is None else [row[at] for row in rows if at < len(row) and row[at]]


def half_or_more(facts: Iterable[object]) -> bool:
    """Do at least half of these hold, and at least one?"""
    truths = list(map(bool, facts))
    return truths.count(True) >= max(truths.count(False), 1)


def mostly(test: Callable[[str], object], cells: Iterable[str]) -> bool:
    """Do more than half of the cells that hold anything pass the test?"""
    passed = [bool(test(cell)) for cell in map(str.strip, cells) if cell not in MISSING]
    return passed.count(True) > passed.count(False)


def integers(cells: Iterable[str]) -> list[int]:
    """Return the cells as counts or nodes' numbers, or nothing unless every one is such."""
    cells = list(cells)
    return list(map(int, cells)) if all(re.fullmatch("[0-9]{1,18}", cell) for cell in cells) else []


def column_type(cells: Sequence[str]) -> str:
    """Return what a column mostly holds: "integer", "decimal" or "text"."""
    if not mostly(is_quantity, cells):
        return "text"
    whole = all(cell.lstrip("+-").isdigit() for cell in filter(is_quantity, cells))
    return "integer" if whole else "decimal"


def counts_up(cells: Sequence[str]) -> bool:
    """Is this column the rows' own numbers, from 0 or from 1?"""
    return any(list(cells) == [str(first + at) for at in range(len(cells))] for first in (0, 1))


def shown(text: str) -> str:
    """Quote a line or a cell, cut short enough for a message."""
    return repr(text if len(text) < 60 else f"{text[:57]}...")
