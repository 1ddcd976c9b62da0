"""A file that gives the nodes their names."""

import re
from collections.abc import Iterator

from ..._tables.cells import WHOLE, unguard, unquote
from ..._tables.sample import Sample, data_lines
from ..._tables.table import with_quoting
from ..._tables.text import TextFile
from ..._tables.vocabulary import NODE_ID, NODE_NAME, find_heading
from .._relabel import Node, as_node

_HEADER = re.compile(rf"(?i)\W*({'|'.join(NODE_ID)})\W+({'|'.join(NODE_NAME)})\W*")


def read_names(file: TextFile, integers: bool) -> dict[Node, str]:
    """Read a table whose header says id and name, or lines of an id and then a name."""
    names: dict[Node, str] = {}
    for number, id, name in _rows(file, integers):
        if not id or (integers and not re.fullmatch(WHOLE, id)):
            raise file.error(number, 'expected an id and a name, or the headings "id" and "name"')
        names.setdefault(as_node(id, integers), name)
    if not names:
        raise file.error(None, "no names in this file")
    return names


def _rows(file: TextFile, integers: bool) -> Iterator[tuple[int, str, str]]:
    for table in Sample.of(file).headers():
        id, name = (find_heading(table.headings, *each) for each in (NODE_ID, NODE_NAME))
        if id is not None and name is not None:
            for number, cells in with_quoting(table, file, None).rows(file):
                if any(row := [*map(str.strip, cells), *[""] * len(table.headings)]):
                    yield number, unguard(row[id]), unguard(row[name])
            return
    first = r"[^\s,;|]+" if integers else r'"[^"]*"|[^\t,;]+(?=[\t,;])|\S+'
    pattern = re.compile(rf"\s*+({first})(\s*+[,;|]|\s)\s*+(.*)")
    for number, line in data_lines(file):
        if not _HEADER.fullmatch(line.replace("_", "")):
            found = pattern.fullmatch(line.rstrip())
            node, mark, text = found.groups() if found else ("", "", "")
            # Tabs and bars are in no name, so they start a further column.
            text = text.split(mark[-1])[0].strip() if mark.endswith(("\t", "|")) else text
            # Quotes inside a quoted name need not be doubled.
            quoted = len(text) > 1 and text[0] == text[-1] == '"'
            yield number, unquote(node), text[1:-1].replace('""', '"') if quoted else text
