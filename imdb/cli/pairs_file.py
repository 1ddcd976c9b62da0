"""Reading the table of pairs that `imdb path --pairs` is given."""

import re
from collections.abc import Iterator
from difflib import get_close_matches

from .._errors import InputError
from .._store.database import imdb
from .._tables.cells import split, unguard
from .._tables.rows import CELLS
from .._tables.sample import Sample
from .._tables.table import Table
from .._tables.text import TextFile
from .._tables.vocabulary import END_WORD, SOMEONE, Ends, heading, named_ends

_PERSON = f"(?=.)({END_WORD}|other)?({SOMEONE})?s?(name)?({END_WORD})?"
_MIN_LIKENESS = 0.75  # A word that is this like a part of a stored name is that part, misspelt.


class PairsFile:
    """`header` says whether the table has one. None leaves that to what its first lines show."""

    def __init__(self, file: TextFile, db: imdb, header: bool | None) -> None:
        self.file, self._db = file, db
        self._sample = sample = Sample.of(file)
        self._separator = max(sample.separators, key=self._count_pairs)
        self._header: Table | None = None
        self._ends: Ends | None = None
        if header is not False:
            self._find_header(surely=bool(header or file.headed))

    @property
    def description(self) -> str:
        """How the file is read, and how to have it read otherwise."""
        if not (self._header and self._ends):
            return f"Reading {self.file.name} as pairs with no header (if it has one, use --header)"
        source, target = (self._header.headings[at] for at in self._ends)
        return (
            f'Reading {self.file.name} as a table of "{source}" and "{target}" '
            f"(if line {self._header.lines_above} is a pair, use --no-header)"
        )

    @property
    def line_count(self) -> int | None:
        """How many lines the file has. If it has a fault, reading it will say so at its place."""
        try:
            return sum(block.count(b"\n") for _, block in self.file.line_blocks())
        except InputError:
            return None

    def __iter__(self) -> Iterator[tuple[int, tuple[str, str] | None]]:
        """Yield each row's line and its two names, or None if it has no two."""
        for number, line in self.file.lines(self._header.lines_above + 1 if self._header else 1):
            cells = self._cells(line)
            wanted = [cells[at] for at in self._ends if at < len(cells)] if self._ends else cells
            names = [n if n[0] != "'" or n in self._db else unguard(n) for n in wanted if n]
            if any(cells):
                yield number, (names[0], names[1]) if len(names) == 2 else None

    def _cells(self, line: str) -> list[str]:
        """Each line is split by itself, so that a stray quote spoils no other row."""
        if '"' in line and self._separator != CELLS:
            cells = [cell.strip() for cell in line.split(self._separator)]
            if all(cell in self._db for cell in cells if '"' in cell):
                return cells  # The quotes are part of the stored names.
        return [cell.strip() for cell in split(line, self._separator)]

    def _count_pairs(self, separator: str) -> int:
        return sum(len(list(filter(None, r))) == 2 for r in self._sample.rows(separator).values())

    def _find_header(self, *, surely: bool) -> None:
        for table in self._sample.headers():
            if any(cell in self._db for cell in table.headings) and not surely:
                break
            if ends := _named_ends(table.headings):
                self._header, self._separator, self._ends = table, table.separator, ends
                return
        first = next((t for t in self._sample.headers() if t.separator == self._separator), None)
        if first and (surely or self._is_unlike_the_rest(first)):
            filled = [at for at, cell in enumerate(first.headings) if cell]
            if len(filled) != 2:
                cause = 'which two columns are the pair? Head them "source" and "target"'
                raise self.file.error(first.lines_above, cause)
            self._header, self._ends = first, (filled[0], filled[1])

    def _is_unlike_the_rest(self, first: Table) -> bool:
        """Has it words that are like no name here, above rows of stored names?"""
        from ..names import find

        rest = self._sample.below(first)
        stored = [row for row in rest if any(cell in self._db for cell in row)]
        if 2 * len(stored) <= len(rest) or any(" " in cell for cell in first.headings):
            return False
        words = [cell[:100].casefold() for cell in first.headings if cell]
        near = {w: " ".join(each.name.casefold() for each in find(self._db, w, 3)) for w in words}
        parts = {word: re.findall(r"\w+", names) for word, names in near.items()}
        misspelt = (get_close_matches(word, parts[word], 1, _MIN_LIKENESS) for word in words)
        return not any(word in near[word] for word in words) and not all(misspelt)


def _named_ends(cells: tuple[str, ...]) -> Ends | None:
    """Find such as `source` and `target`, or else the only two columns that are about people."""
    people = [at for at, text in enumerate(map(heading, cells)) if re.fullmatch(_PERSON, text)]
    ends = named_ends([cell if at in people else "" for at, cell in enumerate(cells)])
    if ends or len(people) != 2:
        return ends
    is_reversed = re.search("target|dst|dest|^to|^end|second", heading(cells[people[0]]))
    return (people[1], people[0]) if is_reversed else (people[0], people[1])
