"""The first rows of a graph's file, apart from its comments, and what their cells are like."""

import re
from collections.abc import Sequence
from unicodedata import normalize

from ..._tables.cells import Row, column, is_number, mostly
from ..._tables.delimited import Delimited
from ..._tables.table import Table
from ..._tables.text import Text
from .plan import GraphOptions

# These match a row's first cell, in Python and in Java. An id may start with # or %, as #tide does.
SURE_COMMENT = r"(?:[#%]+|//)(?:\s|$)"
COMMENT = rf"{SURE_COMMENT}|#(?!N/A|[A-Z/0]+[!?])|%(?![0-9A-F]{{2}})"
NO_COMMENT = "(?!)"

MAX_TITLE_LINES = 5

_REMARK = re.compile(r"""#$|\{(?:['"]|\}$)""")


class Sample:
    """`rows` are by line. `head` has a text's first lines, and `whole` says that they are all."""

    def __init__(self, part: Text | Table, options: GraphOptions) -> None:
        self.table = Delimited(part, quoting=options.quoting) if isinstance(part, Text) else part
        self.options, self.error, self.rows = options, part.error, self.table.sample
        self.separator, self.head, self.whole = None, list[str](), False
        if isinstance(self.table, Delimited):
            text = self.table.text
            self.separator, self.head, self.whole = self.table.separator, text.head, text.whole
            self.rows = self._without(COMMENT) or self._without(SURE_COMMENT)
        self.comments = self.head[: min(self.rows, default=1) - 1]

    def below(self, line: int) -> list[Row]:
        return [row for number, row in self.rows.items() if number > line]

    def _without(self, comment: str) -> dict[int, Row]:
        return {line: row for line, row in self.rows.items() if not re.match(comment, row[0])}


def data_lines(text: Text) -> dict[int, str]:
    """Return the first lines that are neither blank nor comments, by number."""
    return {at: line for at, line in enumerate(map(str.strip, text.head), 1) if is_data(line)}


def is_data(line: str) -> bool:
    return bool(line) and not line.startswith(("#", "%", "// "))


def tidy(text: str) -> str:
    """Ids that look the same are the same."""
    return normalize("NFC", text.replace("\xa0", " "))


def without_remarks(row: Row) -> Row:
    """Cut off a comment at the end of a row, or the dict of attributes that NetworkX writes."""
    return row[: next((at for at in range(1, len(row)) if _REMARK.match(row[at])), None)]


def integers(cells: Sequence[str]) -> list[int]:
    """Return the cells as counts or nodes' numbers, or nothing unless every one is such."""
    if all(cell.isascii() and cell.isdigit() and len(cell) < 19 for cell in cells):
        return list(map(int, cells))
    return []


def are_like_ids(words: Sequence[str], rows: Sequence[Row]) -> bool:
    """Is one of these an id in those rows, or made like one: `node1` like `node3`, `a` like `c`?"""

    def style(id: str) -> str:
        return "a letter" if len(id) == 1 and id.isalpha() else re.sub("[0-9]+", "0", id)

    styles = set(map(style, {cell for row in rows for cell in row}))
    return any(word and not is_number(word) and style(word) in styles for word in words)


def has_numbers(rows: Sequence[Row], *columns: int) -> bool:
    return all(mostly(is_number, column(rows, at)) for at in columns)


def is_edge(entry: str) -> bool:
    """In a matrix, an entry that is empty, zero, infinite or missing joins nothing."""
    return bool(is_number(entry)) and 0 < abs(float(entry.replace(",", "."))) < float("inf")
