"""Text whose cells are split by a separator: CSV and its relatives.

DuckDB splits it for SQL, and the csv module for Python. Both get the same pinned options.
"""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain, islice

from .._errors import InputError, use
from .cells import Row, shown
from .table import ROWS_PER_BLOCK, RowBlock, Table
from .text import MAX_LINE, Block, Text
from .workspace import Workspace

SPACES = " "  # As a separator, this is any run of spaces and tabs.
COLONS = ":"  # This is any run of those, colons and commas, as in `1: 2, 3`.
SEPARATOR_NAMES = {"\t": "tab", ";": "semicolon", "|": "bar", ",": "comma", "/": "slash"}

_DELIMITERS = {"::": "\t", COLONS: SPACES}  # `tidied` turns them into these.
_QUOTED = r'"[^"]*(?:""[^"]*)*"'
_SEP_LINE = re.compile(r'"?sep=([\t,;|])"?[\t,; ]*', re.IGNORECASE)  # Excel's way to name it.
_NOT_EVIDENCE = re.compile(rf"""(?m){_QUOTED}|\{{['"].*\}}$|^(?:[#%]|// ).*| # .*""")
QUOTES_ARE_TEXT = use("if quotes are part of the names", quoting="none")
_QUOTES_ARE_SYNTAX = use("if they are not", quoting="csv")

csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE))


def find_separator(lines: Sequence[str]) -> str:
    """Return the separator that most lines have; of several, the one that cuts most evenly."""
    text = "\n".join(line[:10_000] for line in lines[:300])
    data = [line.strip(" ") for line in _NOT_EVIDENCE.sub("", text).split("\n")]
    data = [line for line in data if re.search("[ \t,;:|]", line)] or text.split("\n")
    common = [
        mark for mark in ("::", *"\t;|,") if 2 * sum(mark in line for line in data) > len(data)
    ]
    if "\t" in common or "::" in common:
        return common[0]
    if not common or all(re.match(r"[0-9]+ +[0-9]+ ", line) for line in data):
        return SPACES

    def evenness(mark: str) -> tuple[int, bool, int]:
        ((cuts, even),) = Counter(line.count(mark) for line in data).most_common(1)
        like_prose = 2 * sum(f"{mark} " in line for line in data) > len(data)
        return even, not like_prose, cuts

    return max(common, key=evenness)


class Delimited(Table):
    """`quoting` is the user's word, "csv" or "none". `top` counts any `sep=` line."""

    headed = False
    unit = "line"

    def __init__(self, text: Text, separator: str | None = None, quoting: str | None = None):
        self.text, self.name, self.note, self.size = text, text.name, text.note, text.size
        named = _SEP_LINE.fullmatch(text.head[0])
        self.top = 1 if named else 0
        self.separator = separator or (named[1] if named else find_separator(text.head))
        self.delimiter = _DELIMITERS.get(self.separator, self.separator)
        self._quoting = "none" if self.separator in ("::", "/") else quoting

    def __str__(self) -> str:
        return f"a {SEPARATOR_NAMES.get(self.separator, repr(self.separator))}-separated table"

    @cached_property
    def quoted(self) -> bool:
        """Are quotes syntax? Between tabs or bars they often are not, so this may read it all."""
        return self._has_quoted_cells(self.text.blocks())

    def row_blocks(self, above: int = 0, wanted: Sequence[int] = ()) -> Iterator[RowBlock]:
        return self.split(self.blocks(above))

    def blocks(self, above: int) -> Iterator[Block]:
        return self.text.blocks(max(above, self.top), self.advance)

    def split(self, blocks: Iterable[Block]) -> Iterator[RowBlock]:
        return self._split(blocks, quoted=self.quoted, strict=True)

    def split_line(self, line: str) -> Row:
        """Split a line by itself, making the best of a stray quote."""
        ((_, rows),) = self._split([(1, f"{line}\n".encode())], quoted=True, strict=False)
        return rows[0]

    def numbered(self, first: int, rows: list[Row]) -> Iterator[tuple[int, Row]]:
        for row in rows:
            yield first, row
            first += 1 + "".join(row).count("\n")

    def _first_blocks(self) -> Iterator[RowBlock]:
        """The head may end inside a quoted cell, or be no table, so nothing here is an error."""
        head = [(self.top + 1, "".join(f"{x}\n" for x in self.text.head[self.top :]).encode())]
        try:
            quoted = self._has_quoted_cells(head)
        except InputError:
            quoted = True
        return self._split(head, quoted=quoted, strict=False)

    def _split(self, blocks: Iterable[Block], *, quoted: bool, strict: bool) -> Iterator[RowBlock]:
        blocks = iter(blocks)
        if (opening := next(blocks, None)) is None:
            return
        texts = (self.tidied(block, quoted).decode() for _, block in chain([opening], blocks))
        reader = csv.reader(
            chain.from_iterable(map(io.StringIO, texts)),
            delimiter=self.delimiter,
            quoting=csv.QUOTE_MINIMAL if quoted else csv.QUOTE_NONE,
            skipinitialspace=self.separator != "/",
            strict=strict,
        )
        while True:
            first, rows = opening[0] + reader.line_num, list[Row]()
            try:
                rows.extend(islice(reader, ROWS_PER_BLOCK))
            except csv.Error:
                *_, (line, _) = self.numbered(first, [*rows, []])
                cause = "a quoted cell is not closed properly"
                raise self.error(line, cause, QUOTES_ARE_TEXT) from None
            if not rows:
                return
            yield first, rows

    def tidied(self, block: bytes, quoted: bool) -> bytes:
        """Take out the padding that neither library allows."""
        if self.separator == COLONS:
            block = block.replace(b":", b" ").replace(b",", b" ")
        if self.delimiter == SPACES:
            return block.replace(b"\t", b" ").replace(b" \n", b"\n")
        if self.separator == "::":
            return block.replace(b"::", b"\t")
        if quoted and (b'" ' in block or b' "' in block):
            mark = re.escape(self.separator).encode()
            block = re.sub(rb'(%b) +(?="[^"])' % mark, rb"\1", block)
            return re.sub(rb'"(?<=[^"%b ]") +(?=%b|\n)' % (mark, mark), b'"', block)
        return block

    def _has_quoted_cells(self, blocks: Iterable[Block]) -> bool:
        """The first cell that a CSV writer would have had to quote, or never left bare, decides."""
        if self._quoting or self.separator not in "\t|":
            return self._quoting != "none"
        mark, doubt = re.escape(self.separator), None
        cell_with_quote = re.compile(
            rf'(?m)(?:^|(?<={mark}))(?: *({_QUOTED}) *(?={mark}|$)|[^{mark}\n"]*")'
        )
        for first, block in (each for each in blocks if b'"' in each[1]):
            text = block.decode()
            if re.search(rf"(?m)^{_QUOTED}{mark}{_QUOTED}(?:{mark}|$)", text[:2000]):
                return True
            for found in cell_with_quote.finditer(text):
                if not found[1]:
                    return False
                inside = found[1][1:-1]
                spans_rows = "\n" in inside and self.separator in inside
                if re.search(f'[",;\n{mark}]', inside) and not spans_rows:
                    return True
                doubt = doubt or (first + text.count("\n", 0, found.start()), found[1])
        if doubt:
            cause = f"the quotes in {shown(doubt[1])} may be part of a name"
            raise self.error(doubt[0], cause, QUOTES_ARE_TEXT, _QUOTES_ARE_SYNTAX)
        return False

    def batches(self, space: Workspace, above: int, width: int, select: str) -> Iterator[int]:
        from .csv_batches import CsvBatches  # It imports DuckDB, which a graph does without.

        return iter(CsvBatches(self, space, above, width, select))
