"""The one reader of tables. A Table is the part of a plan that says how to split a file."""

import csv
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from .._errors import InputError, use
from .cells import shown
from .rows import CELLS, LINE_BREAK, as_blocks
from .text import TextFile
from .vocabulary import heading

SEPARATOR_NAMES = {"\t": "tab", ",": "comma", ";": "semicolon", "|": "bar", "/": "slash"}

# This cell opens a quote, and closes it at a cell's end after one separator or some lines.
_TEXT = rb'(?:[^"\t|\n]|"")*'
_CLOSES_LATER = re.compile(rb' *"%b(?:[\t|]%b|(?:\n%b)+)"(?=[\t|\n])' % (_TEXT, _TEXT, _TEXT))


@dataclass(frozen=True)
class Table:
    """The data starts after `lines_above` lines. If `headed`, the last of them has the headings."""

    separator: str
    lines_above: int
    headings: tuple[str, ...]
    headed: bool = True
    quoted: bool = False
    keeps_long_rows: bool = False

    def __str__(self) -> str:
        name = SEPARATOR_NAMES.get(self.separator, repr(self.separator))
        kind = "" if self.separator == CELLS else f"{name}-separated "
        return f"a {kind}table{'' if self.headed else ' with no header'}"

    @property
    def delimiter(self) -> str:
        return "\t" if self.separator == CELLS else self.separator

    def without_header(self, width: int | None = None) -> "Table":
        """Return the same table, with its header's line as its first row."""
        blank = ("",) * (width or len(self.headings))
        return replace(self, lines_above=self.lines_above - 1, headings=blank, headed=False)

    def rows(self, file: TextFile) -> Iterator[tuple[int, list[str]]]:
        """Yield every row, blank ones too, with the number of the line that it starts on."""
        first, delimiter = self.lines_above + 1, self.delimiter
        if not self.quoted:
            for number, line in file.lines(first):
                yield number, line.replace(LINE_BREAK, "\n").split(delimiter)
            return
        # People leave spaces after a closing quote, which the csv module takes for an error.
        padding = re.compile(f'(?<=[^"{delimiter} ]") +(?=[{delimiter}]|$)')
        lines = ((padding.sub("", x) if '" ' in x else x) + "\n" for _, x in file.lines(first))
        reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
        number = first
        try:
            for cells in reader:
                yield number, cells
                number = first + reader.line_num
        except csv.Error:
            advice = use("if quotes are part of the names", quoting="none")
            raise file.error(number, "a quoted cell is not closed properly", advice) from None

    def full_rows(self, file: TextFile) -> Iterator[tuple[int, list[str]]]:
        """Yield the rows that are not blank, each with as many cells as there are headings.

        A longer row is an error or, with `keeps_long_rows`, is yielded as it is.
        """
        width = len(self.headings)
        for line, cells in self.rows(file):
            if len(cells) != width:
                if not "".join(cells[width:]).strip():
                    cells = (cells + [""] * width)[:width]
                elif not self.keeps_long_rows:
                    cause = f"{len(cells)} cells in a table of {width} columns"
                    raise file.error(line, f"{cause}; quote any cell that holds {self.delimiter!r}")
            if "".join(cells).strip():
                yield line, cells

    def unquoted(self, file: TextFile) -> tuple[str, Iterator[bytes]]:
        """Return a delimiter, and the rows as unquoted lines. These are often the file's own."""
        if self.quoted or len(self.delimiter) > 1:
            return "\t", as_blocks(cells for _, cells in self.rows(file))
        return self.delimiter, (block for _, block in file.line_blocks(self.lines_above + 1))


def find_column(headings: Sequence[str], wanted: str) -> int | None:
    """Return the column that a user means by its heading, or else by its number from 1."""
    normalised = list(map(heading, headings))
    if wanted in headings:
        return headings.index(wanted)
    if heading(wanted) and heading(wanted) in normalised:
        return normalised.index(heading(wanted))
    is_number = re.fullmatch("[1-9][0-9]{0,5}", wanted) and int(wanted) <= len(headings)
    return int(wanted) - 1 if is_number else None


def list_columns(headings: Sequence[str]) -> str:
    return ", ".join(cell[:40] or str(at) for at, cell in enumerate(headings[:30], 1))


def with_quoting(table: Table, file: TextFile, quoting: str | None) -> Table:
    """Settle whether quotes are syntax. `quoting` is the user's word on that, if any."""
    if len(table.separator) > 1:
        return table
    return replace(table, quoted=quoting == "csv" if quoting else _looks_quoted(table, file))


def _looks_quoted(table: Table, file: TextFile) -> bool:
    """Between tabs and bars, files of both kinds are common, so this may read the whole file."""
    if not file.may_hold(b'"'):
        return False
    first = file.head[0].split(table.separator)
    quotes_every_cell = len(first) > 1 and all(re.fullmatch(r'".*"', cell) for cell in first)
    if quotes_every_cell or (table.headed and '"' in file.head[table.lines_above - 1]):
        return True
    cell_with_quote = rb'(?<![^%b\n])[^%b\n"]*+"[^%b\n]*' % ((table.separator.encode(),) * 3)
    doubt: InputError | None = None
    needed = False
    for line, block in file.line_blocks(table.lines_above + 1):
        if b'"' in block and table.separator in ",;":
            return True
        for found in re.finditer(cell_with_quote, block) if b'"' in block else ():
            cell = found[0].strip()
            if not re.fullmatch(rb'"[^"]*+(?:""[^"]*+)*"', cell):
                # This is bare text, or else a quoted cell that holds a separator or a line end.
                return bool(_CLOSES_LATER.match(block, found.start()))
            needed = needed or bool(re.search(rb'[",;]', cell[1:-1]))
            doubt = doubt or file.error(
                line + block.count(b"\n", 0, found.start()),
                f"the quotes in {shown(cell.decode())} may be part of the name",
                use("if they are", quoting="none"),
                use("if they are not", quoting="csv"),
            )
    if doubt and not needed:
        raise doubt
    return needed
