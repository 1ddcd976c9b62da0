"""Reads the table of pairs that `imdb path --pairs` is given."""

import csv
import re
from collections.abc import Iterator, Sequence

from .._io.table import SEPARATORS, Header, possible_headers
from .._io.text import TextFile
from .._store.database import imdb

# These patterns match the headings of the source's column and of the target's.
_PERSON = "(actor|actress|name|person)"
_SOURCE_HEADING = f"(source|from|start|first){_PERSON}?|{_PERSON}(a|1|one)?|a"
_TARGET_HEADING = f"(target|to|end|second|destination){_PERSON}?|{_PERSON}(b|2|two)?|b"
# This matches the heading of a column of people, at either end. The list is model-compiled.
_PEOPLE_HEADING = (
    "((source|src|from|start|first|origin|left|target|dst|dest|destination|to|end|second|other|right)?"
    "(actors?|actress|names?|person|people|friend|user|(co)?star|player|partner|node|celebrity)?"
    "(name)?([ab0-9]|one|two)?)"
)


class PairsFile:
    """A table with two actors' names in each row.

    `header` says whether the table has one. With None, that is inferred from its first lines.
    """

    def __init__(self, file: TextFile, db: imdb, header: bool | None) -> None:
        self.file, self._db = file, db
        self._first_rows = list(possible_headers(file))
        self._separator = max(SEPARATORS, key=self._count_pairs)
        self._header: Header | None = None
        self._columns: Sequence[int] = ()
        if header is not False:
            self._find_header(required=bool(header))

    @property
    def description(self) -> str:
        """A sentence that says how the file is read, and how to have it read otherwise."""
        if self._header is None:
            return f"Reading {self.file.name} as pairs with no header (if it has one, use --header)"
        source, target = (self._header.cells[column] for column in self._columns)
        return (
            f'Reading {self.file.name} as a table of "{source}" and "{target}" '
            f"(if line {self._header.line} is a pair, use --no-header)"
        )

    def __iter__(self) -> Iterator[tuple[int, tuple[str, str] | None]]:
        """Yield each row's line number and its two names, or None if it does not have two.

        Each line is split by itself, so an unclosed quote spoils no other row.
        """
        for number, line in self.file.lines(self._header.line + 1 if self._header else 1):
            cells = self._split_line(line)
            wanted = (
                [cells[at] for at in self._columns if at < len(cells)] if self._columns else cells
            )
            names = [*filter(None, wanted)]
            if any(cells):
                yield number, (names[0], names[1]) if len(names) == 2 else None

    def _split_line(self, line: str) -> list[str]:
        """Split a line into cells. Quotes are CSV syntax, unless they are part of stored names."""
        cells = [cell.strip() for cell in line.split(self._separator)]
        if '"' not in line or all(cell in self._db for cell in cells if '"' in cell):
            return cells
        try:
            quoted = next(csv.reader([line], delimiter=self._separator, skipinitialspace=True))
        except csv.Error:
            return ["", "", line]
        return [cell.strip() for cell in quoted]

    def _count_pairs(self, separator: str) -> int:
        """Count the first rows that this separator splits into exactly two names."""
        rows = (row for row in self._first_rows if row.separator == separator)
        return len([row for row in rows if len([*filter(None, row.cells)]) == 2])

    def _find_header(self, *, required: bool) -> None:
        for row in self._first_rows:
            if any(cell in self._db for cell in row.cells) and not required:
                break
            if columns := _pair_columns(row):
                self._header, self._separator, self._columns = row, row.separator, columns
                return
        rows = [row for row in self._first_rows if row.separator == self._separator]
        if rows and (required or self._looks_like_header(*rows)):
            self._header = rows[0]
            self._columns = [at for at, cell in enumerate(rows[0].cells) if cell]
            if len(self._columns) != 2:
                cause = 'which two columns are the pair? Head them "source" and "target"'
                raise self.file.error(rows[0].line, cause)

    def _looks_like_header(self, first: Header, *rest: Header) -> bool:
        """Say whether the first row is a header, although its headings are not ones that we know.

        It is if most of the rows below it have stored names, while its own cells are single words
        that are no part of the names most like them.
        """
        from ..names import find

        stored = [row for row in rest if any(cell in self._db for cell in row.cells)]
        if 2 * len(stored) <= len(rest) or any(" " in cell for cell in first.cells):
            return False
        return not any(
            cell.casefold() in match.name.casefold()
            for cell in filter(None, first.cells)
            for match in find(self._db, cell[:100], 1)
        )


def _pair_columns(row: Header) -> Sequence[int]:
    """Return the columns that the headings name as source and target, or () if they do not."""
    sources, targets, people = (
        [at for at, text in enumerate(row.headings) if text and re.fullmatch(pattern, text)]
        for pattern in (_SOURCE_HEADING, _TARGET_HEADING, _PEOPLE_HEADING)
    )
    ends = next(((a, b) for a in sources for b in targets if a != b), ())
    return ends or (people if len(people) == 2 else ())
