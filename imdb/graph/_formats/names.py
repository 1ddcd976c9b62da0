"""A file that gives the nodes their names."""

import re
from collections.abc import Iterator

from ..._io.cells import WHOLE, unguard, unquote
from ..._io.sample import NO_DATA, Sample
from ..._io.table import with_quoting
from ..._io.text import TextFile
from ..._io.vocabulary import NODE_ID, NODE_NAME, find_heading
from .._relabel import Node, as_node


def read_names(file: TextFile, integers: bool) -> dict[Node, str]:
    """Read a table whose header says id and name, or lines of an id and then a name."""
    names: dict[Node, str] = {}
    for number, id, name in _named_columns(file) or _ids_then_names(file, integers):
        if not id or (integers and not re.fullmatch(WHOLE, id)):
            raise file.error(number, "expected an id and a name")
        names.setdefault(as_node(id, integers), name)
    return names


def _named_columns(file: TextFile) -> Iterator[tuple[int, str, str]] | None:
    for table in Sample.of_table(file).headers():
        id, name = (find_heading(table.headings, each) for each in (NODE_ID, NODE_NAME))
        if id is not None and name is not None:
            rows = with_quoting(table, file, None).rows(file)
            padded = (
                (n, cells + [""] * len(table.headings))
                for n, cells in rows
                if "".join(cells).strip()
            )
            return ((n, unguard(row[id].strip()), unguard(row[name].strip())) for n, row in padded)
    return None


def _ids_then_names(file: TextFile, integers: bool) -> Iterator[tuple[int, str, str]]:
    id = r"[^\s,;|]+" if integers else r'"[^"]*"|[^\t,;]+(?=[\t,;])|\S+'
    pattern = re.compile(rf"\s*+({id})(?:\s*+[,;|]|\s)\s*+(.*)")
    header = re.compile(rf"\W*({NODE_ID})\W+({NODE_NAME})\W*", re.IGNORECASE)
    for number, line in file.lines():
        if not NO_DATA.fullmatch(line) and not header.fullmatch(line.replace("_", "")):
            found = pattern.fullmatch(line.rstrip())
            yield (number, unquote(found[1]), _unquoted(found[2])) if found else (number, "", "")


def _unquoted(name: str) -> str:
    """Quotes inside a quoted name need not be doubled."""
    quoted = len(name) > 1 and name[0] == name[-1] == '"'
    return name[1:-1].replace('""', '"') if quoted else name
