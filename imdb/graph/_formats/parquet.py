"""Parquet: a table whose columns have types."""

import re
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from ..._errors import InputError
from ..._io.sql import connect
from ..._io.text import HEAD_LINES, TextFile
from .._relabel import Edges
from . import columns, sides
from .reading import Options, Reading

MAGIC = b"PAR1"

_INTEGER = re.compile(r"U?(TINYINT|SMALLINT|INTEGER)|BIGINT")
_LARGE_INTEGER = re.compile(r"UBIGINT|DECIMAL\(\d+,0\)")


def read(file: TextFile, options: Options) -> Reading:
    reading = Reading(())
    reading.edges = edges = _edges(file, options, reading)
    next(edges)
    return reading


def _edges(file: TextFile, options: Options, reading: Reading) -> Iterator[Edges]:
    import duckdb

    try:
        with open(file.path, "rb") as raw, connect() as sql:
            table = f"read_parquet('/dev/fd/{raw.fileno()}')"
            names, types, *_ = zip(*sql.execute(f"DESCRIBE FROM {table}").fetchall(), strict=True)
            as_text = "coalesce(COLUMNS(*)::VARCHAR, '')"
            head = sql.execute(f"SELECT {as_text} FROM {table} LIMIT {HEAD_LINES}").fetchall()
            ends = columns.choose(file.name, names, head, options.columns)
            reading.remarks.append(columns.describe(names, ends))
            if nested := [
                names[end] for end in ends if re.search(r"\]$|^(STRUCT|MAP)", types[end])
            ]:
                raise columns.not_ids(file.name, nested[0])
            integers = all(_INTEGER.fullmatch(types[end]) for end in ends)
            whole = all(
                _INTEGER.fullmatch(types[end]) or _LARGE_INTEGER.fullmatch(types[end])
                for end in ends
            )
            reading.text = not whole and options.ids != "integer"
            cast = (f"#{end + 1}::{'BIGINT' if integers else 'VARCHAR'}" for end in ends)
            rows = partial(_rows, file, sql, f"SELECT {', '.join(cast)} FROM {table}", integers)
            yield []  # the columns and the kind of id are settled
            if kind := sides.second_kind(names, ends, options):
                text = not whole or options.ids == "text"
                yield from sides.apart(rows(), rows(), kind, text, reading.remarks)
            else:
                yield from rows()
    except duckdb.Error as error:
        cause = re.sub(r"/dev/fd/\d+", lambda _: file.name, str(error).partition("\n")[0])
        raise InputError(f"{file.name}: cannot be read as Parquet: {cause}") from None


def _rows(file: TextFile, sql: Any, query: str, integers: bool) -> Iterator[Edges]:
    result, done = sql.execute(query), 0
    while rows := result.fetchmany(1 << 17):
        for number, row in enumerate(rows, done + 1):
            if None in row:
                raise InputError(f"{file.name}, row {number}: an edge with no id at one end")
        done += len(rows)
        yield np.array(rows, np.int64) if integers else rows
