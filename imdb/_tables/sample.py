"""The start of a file, and the one place where its separator and its header are guessed."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from .._errors import Advice, InputError
from . import cells as grammar
from .cells import SPACES, Rows, column, half_or_more, is_quantity, split, trimmed
from .rows import BLOCK, CELLS
from .table import Table
from .text import HEAD_LINES, TextFile
from .vocabulary import COLUMN_WORD, DEFAULT_HEADINGS, heading, plainly_named_ends

MAX_SAMPLE_LINES = 10_000  # This counts the comments too.
MAX_COLUMNS = 2_000
NO_DATA = re.compile(f"{grammar.BLANK}|{grammar.COMMENT}")

_MAX_LINE_CHARACTERS = 1 << 18  # The rest of a longer line would tell nothing more.
_START_CHARACTERS = 1 << 14
_MAX_HEADER_LINE, _MAX_HEADER_CHARACTERS = 50, 10_000
_SEPARATORS = "\t;|,"
_NETWORKX_ATTRIBUTES = re.compile(r"""[ \t,;|]\{(?:['"].*)?\}$""")


@dataclass
class Sample:
    """The first lines of a file, on this machine or on Spark.

    Attributes:
        head: Enough of the start to see a banner, even where a line is too long to be read.
        read_lines: Gives the file's lines.
        known_separator: The separator, if the file itself settles it.
        headed: The first row is surely a header, as in Parquet or a frame.
        text_columns: Those that a schema declares to be text.
        no_data: Matches a line that is blank, or a comment where the file may have those.
        count_lines: Counts the whole file's lines of data. Only formats that declare a count ask.
    """

    name: str
    head: Sequence[str]
    read_lines: Callable[[], Iterable[str]]
    known_separator: str | None
    headed: bool = False
    text_columns: Sequence[int] = ()
    no_data: re.Pattern[str] = re.compile(grammar.BLANK)
    count_lines: Callable[[], int] = int

    def __post_init__(self) -> None:
        self.start, self._ended = "\n".join(self.head)[:_START_CHARACTERS], False
        self._rows: dict[tuple[str, int], dict[int, list[str]]] = {}

    @classmethod
    def of(cls, file: TextFile) -> "Sample":
        """Sample a file that has no comments, since a name or a title may start with anything."""
        head = file.head
        return cls(file.name, head, lambda: head, file.separator, file.headed, file.text_columns)

    @cached_property
    def lines(self) -> list[str]:
        lines: list[str] = []
        data = size = 0
        for line in self.read_lines():
            if data >= HEAD_LINES or len(lines) >= MAX_SAMPLE_LINES or size > BLOCK:
                return lines
            lines.append(line[:_MAX_LINE_CHARACTERS])
            size += len(lines[-1])
            data += not self.no_data.fullmatch(line) and not line.startswith("c ")  # As in DIMACS.
        self._ended = True
        return lines

    @property
    def whole(self) -> bool:
        """Is this all of the file?"""
        return all(len(line) < _MAX_LINE_CHARACTERS for line in self.lines) and self._ended

    @cached_property
    def data(self) -> list[tuple[int, str]]:
        """The numbered lines that are neither blank nor comments."""
        return [each for each in enumerate(self.lines, 1) if not self.no_data.fullmatch(each[1])]

    @cached_property
    def count(self) -> int:
        """How many such lines the whole file has. This may read all of it."""
        return len(self.data) if self.whole else self.count_lines()

    @cached_property
    def comments(self) -> list[str]:
        """The lines above the data."""
        return self.lines[: self.data[0][0] - 1] if self.data else self.lines

    @cached_property
    def has_attributes(self) -> bool:
        """Do lines end in a dict of attributes, as NetworkX writes them?"""
        return any(_NETWORKX_ATTRIBUTES.search(line[:_START_CHARACTERS]) for _, line in self.data)

    @cached_property
    def separator(self) -> str:
        """The separator that most lines have. Of several, it is the one that cuts most evenly."""
        if self.known_separator:
            return self.known_separator
        rows = (row[:_START_CHARACTERS] for _, row in grammar.join_quoted(self.data, ","))
        lines = [line for line in map(_without_quotes, rows) if re.search("[ \t,;:|]", line)]
        common = [each for each in _SEPARATORS if 2 * sum(each in x for x in lines) > len(lines)]
        if "\t" in common:
            return "\t"
        if not common or half_or_more(re.match(r"[0-9]+ +[0-9]+( |$)", line) for line in lines):
            return SPACES

        def score(separator: str) -> tuple[int, bool, int]:
            ((cuts, even),) = Counter(line.count(separator) for line in lines).most_common(1)
            return even, not half_or_more(f"{separator} " in line for line in lines), cuts

        return max(common, key=score)

    @property
    def separators(self) -> list[str]:
        """Every separator that a table could have, the likeliest first."""
        others = sorted(_SEPARATORS, key=lambda separator: separator != self.separator)
        return [self.known_separator] if self.known_separator else others

    def headers(self) -> Iterator[Table]:
        """Yield each early line as a header, split at each separator that it holds."""
        for number, line in self.data[: 1 if self.headed else _MAX_HEADER_LINE]:
            for separator in self.separators if len(line) <= _MAX_HEADER_CHARACTERS else ():
                if len(cells := split(line, separator)) > 1:
                    yield Table(separator, number, tuple(cells))

    def below(self, table: Table) -> list[list[str]]:
        """Return the cells of a table's first rows, as evidence of what its columns hold."""
        return list(self.rows(table.separator, table.lines_above).values())

    def rows(self, separator: str, below: int = 0) -> dict[int, list[str]]:
        """Return the rows below a line, by their own lines, without empty cells at their ends."""
        if (separator, below) not in self._rows:
            first = max(below + 1, self.data[0][0] if self.data else 1)
            lines = grammar.join_quoted(enumerate(self.lines[first - 1 :], first), separator)
            data = (each for each in lines if not self.no_data.fullmatch(each[1]))
            rows = ((number, trimmed(split(row, separator))) for number, row in data)
            self._rows[separator, below] = {number: cells for number, cells in rows if cells}
        return self._rows[separator, below]

    def error(self, line: int | None, cause: str, *advice: Advice) -> InputError:
        unit = "row" if self.known_separator == CELLS else "line"
        return InputError(cause, file=self.name, line=line, unit=unit, advice=advice)


def _without_quotes(line: str) -> str:
    """Take out quoted cells, attributes and comments, whose separators do not count."""
    line = re.sub(grammar.QUOTED, "0", _NETWORKX_ATTRIBUTES.sub("", line))
    return re.sub(grammar.TRAILING_COMMENT, "", line).strip(" ")


def looks_like_header(cells: Sequence[str], below: Rows) -> bool:
    """Is this row a header, going by its words and by how it differs from the rows below it?"""
    if len(cells) > MAX_COLUMNS:
        return False
    if _is_from_a_data_frame(cells, below):
        return True
    ends = plainly_named_ends(cells)
    if ends and not re.search("[0-9]", cells[ends[0]]):  # source1 could be an id, above source2.
        return True
    below = [row for row in below if row != cells]  # Files that were joined repeat their header.
    values = {cell for row in below for cell in row[:2]}
    if not below or any(map(is_quantity, cells)):
        return False
    if values & set(filter(None, cells[:2])):  # Even so, node1,node2,weight is a header.
        return _stands_over_numbers([cell if _is_known(cell) else "" for cell in cells], below)
    return _stands_over_numbers(cells, below) or _is_unlike_the_ids(cells, below)


def _is_from_a_data_frame(cells: Sequence[str], below: Rows) -> bool:
    """pandas leaves the heading of its index empty, and by default heads columns 0 and 1."""
    if len(cells) > 2 and not cells[0] and grammar.counts_up(column(below, 0)):
        return True
    ids = column(below, 0) + column(below, 1)
    return list(cells[:2]) == ["0", "1"] and bool(ids) and not any(map(is_quantity, ids))


def _stands_over_numbers(cells: Sequence[str], below: Rows) -> bool:
    """Does a word stand directly over a column of numbers?"""
    return any(
        cell and is_quantity(under) and grammar.column_type(column(below, at)) != "text"
        for at, (cell, under) in enumerate(zip(cells, below[0], strict=False))
    )


def _is_unlike_the_ids(cells: Sequence[str], below: Rows) -> bool:
    """Has it words that columns are called, or is it written in another style than every id?"""
    ids = [cell for row in below for cell in row]
    stems = {re.sub("[0-9]+", "", id) for id in ids}
    numbered_alike = any(re.sub("[0-9]+", "", cell) in stems for cell in cells[:2])
    only_letters = all(len(id) == 1 for id in [*ids, *cells[:2]])
    if len(cells) < 2 or numbered_alike or only_letters:  # As node1 above node3, or u above w.
        return False
    headings = [heading(cell[:30]) for cell in cells]
    known = sum(map(_is_known, cells)) + headings.count("id")
    if known >= 2 or " ".join(headings[:2]) in DEFAULT_HEADINGS:
        return True
    styles = set(map(_style, ids))
    return len(below) > 2 and all(s[-1] and s not in styles for s in map(_style, cells[:2]))


def _is_known(cell: str) -> bool:
    """Is this a word that columns are called? One or two letters could be anything."""
    text = heading(cell[:30])
    return len(text) > 2 and bool(re.fullmatch(COLUMN_WORD, text))


def _style(cell: str) -> tuple[bool, bool, bool]:
    """Is it in lower case, is it in capitals, and is it a word?"""
    return cell.islower(), cell.isupper(), cell.replace("_", "").isalpha()


def data_lines(file: TextFile, first: int = 1) -> Iterator[tuple[int, str]]:
    """Yield a whole file's numbered lines that are neither blank nor comments."""
    return (each for each in file.lines(first) if not NO_DATA.fullmatch(each[1]))
