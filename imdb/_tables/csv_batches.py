"""Splitting delimited text with DuckDB, and checking that no row is lost."""

import os
import re
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import islice, takewhile
from pathlib import Path
from threading import Event
from typing import TYPE_CHECKING

import duckdb

from .sql import literal
from .table import lost_rows, make_batch
from .text import MAX_LINE, count_lines
from .workspace import Workspace

if TYPE_CHECKING:
    from .delimited import Delimited

# DuckDB's threads can lose a long row between two buffers. So each thread gets whole files, and a
# file fits one buffer. Quoted text cannot be cut without parsing it, and is one file.
_BLOCKS_PER_FILE, _FILES_PER_BATCH = 16, 4
_SPARE_COLUMNS = 20  # These take the cells of a row that is too long.


class CsvBatches:
    """Iterating over it is `Table.batches`."""

    def __init__(
        self, table: "Delimited", space: Workspace, above: int, width: int, select: str
    ) -> None:
        self._table, self._space = table, space
        self._above, self._width, self._select = max(above, table.top), width, select
        self._quoted = table.quoted and table.text.holds(b'"')

    def __iter__(self) -> Iterator[int]:
        stop = Event()
        blocks = takewhile(lambda _: not stop.is_set(), self._table.blocks(self._above))
        texts = (self._table.tidied(block, self._quoted) for _, block in blocks)
        with ThreadPoolExecutor(1) as pool:  # It unpacks one batch while DuckDB reads another.
            try:
                pending = pool.submit(self._spool, texts)
                while lines := pending.result():
                    pending = pool.submit(self._spool, texts)
                    count = self._read(list(lines))
                    if count != sum(lines.values()):  # Some lines are empty, or inside quotes.
                        self._check(count, list(lines))
                    for path in lines:
                        os.unlink(path)
                    yield count
            finally:
                stop.set()

    def _spool(self, texts: Iterator[bytes]) -> dict[str, int]:
        """Write the next files, and return the number of lines in each."""
        files = {}
        for _ in range(_FILES_PER_BATCH):
            lines = 0
            with open(path := self._space.new_file(), "wb") as file:
                for text in islice(texts, None if self._quoted else _BLOCKS_PER_FILE):
                    file.write(text)
                    lines += count_lines(text)
            if not lines:
                break
            files[path] = lines
        return files

    def _read(self, paths: list[str]) -> int:
        names = [f"c{at}" for at in range(self._width + (_SPARE_COLUMNS if self._quoted else 1))]
        quote = literal('"' if self._quoted else "")
        size = min(max(map(os.path.getsize, paths)), 2 * MAX_LINE) + 1024
        relation = f"""(SELECT *, concat({", ".join(names[self._width :])}) AS extra FROM read_csv(
            {paths}, columns={dict.fromkeys(names, "VARCHAR")}, auto_detect=false, header=false,
            delim={literal(self._table.delimiter)}, quote={quote}, escape={quote}, new_line='\\n',
            null_padding=true, strict_mode={self._quoted}, compression='none', parallel=false,
            max_line_size={size}, buffer_size={size + 1024}))"""
        try:
            return make_batch(self._space, self._select, relation)
        except duckdb.InvalidInputException as error:
            self._count_rows()  # This names the line, if a quote is at fault.
            found = re.search(r"Line: (\d+)", str(error))
            line = self._above + int(found[1]) if found else None
            raise self._table.error(line, "this row has far more cells than headings") from None

    def _check(self, count: int, paths: list[str]) -> None:
        if self._quoted:
            expected = self._count_rows()
        else:
            expected = sum(sum(map(bool, Path(path).read_bytes().split(b"\n"))) for path in paths)
        if count != expected:
            raise lost_rows(f"{self._table.name}: of {expected:,} rows, {count:,} were read")

    def _count_rows(self) -> int:
        blocks = self._table.split(self._table.text.blocks(self._above))
        return sum(len(rows) - rows.count([]) for _, rows in blocks)
