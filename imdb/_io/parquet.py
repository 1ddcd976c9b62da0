"""A Parquet file as a table with a header. Lists and structures become JSON."""

import os
import re
from typing import Any

from .._errors import InputError
from .rows import LINE_BREAK
from .sql import MEMORY_LIMIT, connect
from .stored import Temporary

# With one thread, the rows stream through in order.
_SETTINGS: dict[str, Any] = {"memory_limit": MEMORY_LIMIT, "temp_directory": "", "threads": 1}


def as_text(name: str, path: str | Temporary) -> Temporary:
    """The rows in the form of `rows.as_line`, which DuckDB writes many times faster."""
    import duckdb

    text = Temporary()
    try:
        with open(path, "rb") as file, connect(**_SETTINGS) as sql:
            # By descriptor, since DuckDB would read a path as a pattern.
            table = sql.read_parquet(f"/dev/fd/{file.fileno()}")
            columns = enumerate(zip(table.columns, map(str, table.types), strict=True), 1)
            cells = ", ".join(_cell(number, *column) for number, column in columns)
            table.project(cells).write_csv(
                os.fspath(text), sep="\t", quotechar="", header=True, use_tmp_file=False
            )
    except (duckdb.Error, UnicodeError) as error:
        cause = re.sub(r"/dev/fd/\d+", lambda _: name, str(error).partition("\n")[0])
        raise InputError(f"{name}: cannot be read as Parquet: {cause}") from None
    return text


def _cell(number: int, heading: str, kind: str) -> str:
    value = f"#{number}"
    if kind == "BLOB":
        value = f"try(decode({value}))"
    elif kind.endswith("]") or kind.startswith(("STRUCT", "MAP")):
        value = f"to_json({value})"
    elif kind in ("FLOAT", "DOUBLE"):
        value = rf"regexp_replace({value}::VARCHAR, '\.0$', '')"
    heading = " ".join(heading.replace('"', "").split()) or f"column {number}"
    one_line = rf"regexp_replace({value}::VARCHAR, '\r\n?|\n', '{LINE_BREAK}', 'g')"
    return f"""nullif(replace({one_line}, chr(9), ' '), '') AS "{heading}" """
