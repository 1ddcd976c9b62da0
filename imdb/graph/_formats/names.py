"""A file that gives the nodes their names."""

import re
from collections.abc import Iterator

from ..._io.table import Table, possible_headers
from ..._io.text import TextFile
from .._relabel import Node, as_node
from .cells import WHOLE, unquote
from .sample import NO_DATA


def read_names(file: TextFile, integers: bool) -> dict[Node, str]:
    """From a table whose header says id and name, or from lines of an id and then a name."""
    names: dict[Node, str] = {}
    for number, id, name in _named_columns(file) or _ids_then_names(file, integers):
        if not id or (integers and not re.fullmatch(WHOLE, id)):
            raise file.error(number, "expected an id and a name")
        names.setdefault(as_node(id, integers), name)
    return names


def _named_columns(file: TextFile) -> Iterator[tuple[int, str, str]] | None:
    for header in possible_headers(file):
        id, name = (
            next((i for i, text in enumerate(header.headings) if re.fullmatch(pattern, text)), None)
            for pattern in ("(node)?id|node", "name|label")
        )
        if id is not None and name is not None:
            rows = (
                (n, cells + [""] * len(header.cells)) for n, cells in Table(file, header).rows()
            )
            return (
                (n, row[id].strip(), row[name].strip()) for n, row in rows if "".join(row).strip()
            )
    return None


def _ids_then_names(file: TextFile, integers: bool) -> Iterator[tuple[int, str, str]]:
    id = r"[^\s,;|]+" if integers else r'"[^"]*"|[^\t,;]+(?=[\t,;])|\S+'
    pattern = re.compile(rf"\s*+({id})(?:\s*+[,;|]|\s)\s*+(.*)")
    for number, line in file.lines():
        if not NO_DATA.fullmatch(line):
            found = pattern.fullmatch(line.rstrip())
            name = found[2] if found else ""
            yield (
                number,
                unquote(found[1]) if found else "",
                _unquoted(name),
            )


def _unquoted(name: str) -> str:
    """Quotes inside a quoted name need not be doubled."""
    quoted = len(name) > 1 and name[0] == name[-1] == '"'
    return name[1:-1].replace('""', '"') if quoted else name
