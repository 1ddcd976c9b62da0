"""Writing a table, in the form that the file's name promises."""

import bz2
import csv
import gzip
import io
import json
import lzma
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import IO, Any, NamedTuple, TextIO

from .._errors import InputError
from .._tables.cells import guard
from .._tables.sql import connect
from .._terminal.messages import safe
from .files import check_new, new_file, promised_format, utf8_name

Show = Callable[[str], str]  # This makes a text safe for where it is going.


class Rows(NamedTuple):
    columns: Mapping[str, type[str | int | float]]
    blocks: Callable[[Show], Iterable[Sequence[Sequence[object]]]]  # They apply `show` to texts.


_SQL_TYPES = {str: "VARCHAR", int: "BIGINT", float: "DOUBLE"}
_PACKERS: dict[str, Callable[[IO[bytes]], Any]] = {
    ".gz": lambda file: gzip.GzipFile("", "wb", 6, file, mtime=0),
    ".bz2": lambda file: bz2.BZ2File(file, "wb"),
    ".xz": lambda file: lzma.LZMAFile(file, "wb"),  # noqa: SIM115
}


def check_table_file(output: str, *, force: bool, sources: Iterable[str]) -> None:
    """Raise what `save_table` would, if it cannot write this file."""
    check_new(output, force=force, sources=sources)
    form, pack = _format_of(output)
    if form not in _WRITERS and (form != ".parquet" or pack):
        raise InputError(
            f"{output}: cannot write this format. Use .csv (which spreadsheets open), .tsv, "
            ".json or .jsonl, with .gz, .bz2 or .xz if you like; or .parquet"
        )


def _format_of(output: str) -> tuple[str, Callable[[IO[bytes]], Any] | None]:
    pack = _PACKERS.get(promised_format(output))
    return promised_format(Path(output).stem if pack else output), pack


def save_table(rows: Rows, output: str, *, force: bool, sources: Iterable[str]) -> int:
    """Return how many rows there were."""
    check_table_file(output, force=force, sources=sources)
    form, pack = _format_of(output)
    with new_file(output, force=force) as written:
        if form == ".parquet":
            return _write_parquet(rows, written)
        # Excel takes a CSV file for UTF-8 only if it has a byte-order mark.
        encoding = "utf-8-sig" if form == ".csv" else "utf-8"
        with (
            written.open("wb") as raw,
            io.TextIOWrapper(pack(raw) if pack else raw, encoding, "backslashreplace", "") as file,
        ):
            return _WRITERS[form](rows, file)


def print_table(rows: Rows) -> None:
    if sys.stdout.isatty():
        _write_cells(rows, sys.stdout, show=safe)
    else:
        assert isinstance(sys.stdout, io.TextIOWrapper)
        sys.stdout.reconfigure(encoding="utf-8")  # This is data, whatever the locale.
        _write_cells(rows, sys.stdout)


def _write_cells(rows: Rows, file: TextIO, separator: str = "\t", show: Show = guard) -> int:
    table = csv.writer(file, delimiter=separator, lineterminator="\n")
    table.writerow(rows.columns)
    count = 0
    for block in rows.blocks(show):
        table.writerows(block)
        count += len(block)
    return count


def _write_json_lines(rows: Rows, file: TextIO, between: str = "") -> int:
    count, form = 0, "{" + ", ".join(f'"{column}": %s' for column in rows.columns) + "}"
    for block in rows.blocks(lambda text: json.dumps(text, ensure_ascii=False)):
        for row in block:
            cells = tuple("null" if cell is None else cell for cell in row)
            file.write((f"{between}\n" if count else "") + form % cells)
            count += 1
    file.write("\n")
    return count


def _write_json(rows: Rows, file: TextIO) -> int:
    file.write("[\n")
    count = _write_json_lines(rows, file, ",")
    file.write("]\n")
    return count


def _write_parquet(rows: Rows, output: Path) -> int:
    import duckdb

    table = output.with_suffix(".tsv")
    with table.open("w", encoding="utf-8", errors="backslashreplace", newline="") as text:
        count = _write_cells(rows, text, show=str)
    types = {name: _SQL_TYPES[kind] for name, kind in rows.columns.items()}
    with table.open("rb") as file, utf8_name(output.parent) as folder, connect() as sql:
        try:
            sql.sql(rf"""
                FROM read_csv('/dev/fd/{file.fileno()}', delim='\t', quote='"', escape='"',
                    auto_detect=false, header=true, max_line_size=33554432, columns={types})
                """).write_parquet(str(folder / output.name))
        except duckdb.IOException as error:
            raise OSError(0, str(error).rpartition(": ")[2]) from None
    return count


_WRITERS: dict[str, Callable[[Rows, TextIO], int]] = {
    "": _write_cells,
    ".tsv": _write_cells,
    ".csv": lambda rows, file: _write_cells(rows, file, ","),
    ".json": _write_json,
    ".jsonl": _write_json_lines,
    ".ndjson": _write_json_lines,
}
