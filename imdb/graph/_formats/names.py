"""A file that gives the nodes their names: a table with a header, or lines of an id and a name."""

import re
from collections.abc import Iterator
from itertools import islice

from ..._tables.cells import Row, cell_at, headed, heading, unguard
from ..._tables.delimited import SPACES, Delimited
from ..._tables.ends import are_one_kind, kind_of
from ..._tables.table import Table
from .._relabel import Node, as_node
from .layout import WHOLE
from .plan import Sides
from .sample import is_data, tidy

_ID = "(node)?id|node|source|target", r"\w*id"
_NAME = "name|label", r"\w*(name|title)"
_QUOTED_CELL = re.compile('"(?:[^"]|"")*"(?=[,;])')


def read_names(table: Table, integers: bool, sides: Sides | None) -> dict[Node, str]:
    above, columns = _find_header(table)
    names: dict[Node, str] = {}
    for line, id, name in _rows(table, above, columns, integers):
        if not id or (integers and not re.fullmatch(WHOLE, id)):
            raise table.error(line, 'expected an id and a name, or the headings "id" and "name"')
        names.setdefault(as_node(tidy(id), integers), tidy(name))
    if not names:
        raise table.error(None, "no names in this file")
    if not sides:
        return names
    headings = [table.padded(above)[at] for at in columns] if above else []
    if (side := _side_of(headings, sides)) is not None:
        return {sides.node(side, id): name for id, name in names.items() if id in sides.ids[side]}
    if sides.shift and not _are_new_numbers(names, sides):
        cause = "the graph has two kinds of node, so whose ids are these? Head them"
        choice = " or ".join(f'"{each}"' for each in sides.headings)
        raise table.error(None, f'{cause} {choice}, and the names "name"')
    return names


def _find_header(table: Table) -> tuple[int, tuple[int, int]]:
    """Return its line or else 0, and the columns of the id and the name."""
    for line, cells in islice(table.sample.items(), 5):
        ids, names = (headed(cells, sure) or headed(cells, likely) for sure, likely in (_ID, _NAME))
        if ids and len(names) > 1 and not headed(cells, _NAME[0]):
            raise table.error(line, 'several columns could be the name; head one of them "name"')
        if ids and names:
            return line, (ids[0], names[0])
    return 0, (0, 1)


def _rows(
    table: Table, above: int, columns: tuple[int, int], integers: bool
) -> Iterator[tuple[int, str, str]]:
    if not isinstance(table, Delimited) or (above and table.separator != SPACES):
        for line, row in table.rows(above or table.headed):
            id, name = (unguard(cell_at(row, at)) for at in columns)
            yield line, id, name
        return
    # The name is the rest of the line, up to any tab, bar or closing quote. Quotes may be unpaired.
    first = r"[^\s,;|]+" if integers else r'"[^"]*"|[^\t,;|]+(?=[\t,;|])|\S+'
    pattern = re.compile(rf"({first})(\s*+[,;|]|\s)\s*+(.*)")
    for line, text in table.text.lines(above):
        if is_data(text := text.strip()):
            id, mark, name = found.groups() if (found := pattern.fullmatch(text)) else ("", "", "")
            name = name.split(mark[-1])[0].strip() if mark.endswith(("\t", "|")) else name
            if mark.endswith((",", ";")) and (quoted := _QUOTED_CELL.match(name)):
                name = quoted[0]
            id, name = (
                re.sub('^"(.*)"$', lambda x: x[1].replace('""', '"'), x) for x in (id, name)
            )
            yield line, id, name


def _side_of(headings: Row, sides: Sides) -> int | None:
    """Return the one side that the headings name, as `movieId` or `title` does beside `userId`."""
    for cell in headings:
        noun = kind_of(cell) or heading(cell)
        same = [noun == (kind_of(each) or heading(each)) for each in sides.headings]
        other = [are_one_kind(cell, each) is False for each in sides.headings]
        if same.count(True) == 1:
            return same.index(True)
        if other.count(True) == 1 and all(map(kind_of, sides.headings)):
            return other.index(False)
    return None


def _are_new_numbers(names: dict[Node, str], sides: Sides) -> bool:
    """Is each id a node of the graph, with some that the file's own numbers could not be?"""
    firsts, seconds = sides.ids
    others = [int(id) for id in names if id not in firsts]
    return all(id - sides.shift in seconds for id in others) and any(
        x not in seconds for x in others
    )
