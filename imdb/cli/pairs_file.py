"""Reading the table of pairs that `imdb path --pairs` is given."""

import re
from collections.abc import Iterator
from difflib import get_close_matches
from itertools import islice

from .._errors import InputError
from .._store.database import imdb
from .._tables.cells import Row, headed, trimmed, unguard
from .._tables.delimited import SPACES, Delimited
from .._tables.ends import Ends, named_ends
from .._tables.table import Table
from .._tables.text import Text, count_lines

_PERSON = r"(other)?(actor|actress|(co)?star|name|person|friend|player|partner)s?(name)?"
_MIN_LIKENESS = 0.75  # A word that is this like a part of a stored name is that part, misspelt.
_MAX_HEADER_ROW = 10


class PairsFile:
    """`header` says whether the table has one. None leaves that to what its first lines show."""

    def __init__(self, part: Text | Table, db: imdb, header: bool | None) -> None:
        self._db, self._above = db, 0
        self._ends: Ends | None = None
        if isinstance(part, Text):
            tables = [Delimited(part), *(Delimited(part, mark) for mark in "\t;|,")]
            part = max((each for each in tables if each.separator != SPACES), key=_count_pairs)
        self.table = part
        if header is not False:
            self._find_header(surely=bool(header or part.headed))

    @property
    def description(self) -> str:
        """How the file is read, and how to have it read otherwise."""
        if not self._ends:
            return (
                f"Reading {self.table.name} as pairs with no header (if it has one, use --header)"
            )
        source, target = (self.table.sample[self._above][at] for at in self._ends)
        return (
            f'Reading {self.table.name} as a table of "{source}" and "{target}" '
            f"(if line {self._above} is a pair, use --no-header)"
        )

    @property
    def line_count(self) -> int | None:
        """How many lines the file has. If it has a fault, reading it will say so at its place."""
        if not isinstance(self.table, Delimited):
            return self.table.size
        try:
            return sum(count_lines(block) for _, block in self.table.blocks(0))
        except InputError:
            return None

    def __iter__(self) -> Iterator[tuple[int, tuple[str, str] | None]]:
        """Yield each row's line and its two names, or None if it has no two."""
        for line, cells in self._rows():
            wanted = [cells[at] for at in self._ends if at < len(cells)] if self._ends else cells
            names = [n if n[0] != "'" or n in self._db else unguard(n) for n in wanted if n]
            if cells:
                yield line, (names[0], names[1]) if len(names) == 2 else None

    def _rows(self) -> Iterator[tuple[int, Row]]:
        """Each line is split by itself, so that a stray quote spoils no other row."""
        table = self.table
        if not isinstance(table, Delimited):
            yield from table.rows(self._above)
            return
        for number, line in table.text.lines(max(self._above, table.top)):
            cells = trimmed(line.split(table.separator))
            # The quotes may be part of the stored names.
            if '"' in line and not all(cell in self._db for cell in cells if '"' in cell):
                cells = trimmed(table.split_line(line))
                cells = cells if len(cells) > 1 else trimmed(line.split(table.separator))
            yield number, cells

    def _find_header(self, *, surely: bool) -> None:
        rows = {line: row for line, row in self.table.sample.items() if len(row) > 1}
        for line, cells in islice(rows.items(), _MAX_HEADER_ROW):
            if not surely and any(cell in self._db for cell in cells):
                break
            people = headed(cells, _PERSON)
            if ends := named_ends(cells) or (len(people) == 2 and (people[0], people[1])):
                self._above, self._ends = line, ends
                return
        for line, cells in islice(rows.items(), 1):
            if surely or self._is_unlike_the_rest(cells, self.table.below(line)):
                filled = [at for at, cell in enumerate(cells) if cell]
                if len(filled) != 2:
                    cause = 'which two columns are the pair? Head them "source" and "target"'
                    raise self.table.error(line, cause)
                self._above, self._ends = line, (filled[0], filled[1])

    def _is_unlike_the_rest(self, first: Row, rest: list[Row]) -> bool:
        """Has it words that are like no name here, above rows of stored names?"""
        from ..names import find

        stored = [row for row in rest if any(cell in self._db for cell in row)]
        if 2 * len(stored) <= len(rest) or any(" " in cell for cell in first):
            return False
        words = [cell[:100].casefold() for cell in first if cell]
        near = {w: " ".join(each.name.casefold() for each in find(self._db, w, 3)) for w in words}
        parts = {word: re.findall(r"\w+", names) for word, names in near.items()}
        misspelt = (get_close_matches(word, parts[word], 1, _MIN_LIKENESS) for word in words)
        return not any(word in near[word] for word in words) and not all(misspelt)


def _count_pairs(table: Table) -> int:
    return sum(len(list(filter(None, row))) == 2 for row in table.sample.values())
