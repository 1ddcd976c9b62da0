"""Edges as programs print them: `a -> b, c`, `a - b`, `(a, b)`, `a: [b, c]` and `1: 2 3`."""

import re
from collections.abc import Iterator
from itertools import islice

from ..._tables.cells import shown
from ..._tables.delimited import COLONS
from ..._tables.table import ROWS_PER_BLOCK
from ..._tables.text import Text
from .._relabel import Edges
from .layout import Layout
from .plan import EdgeStream, GraphOptions, WholeFile
from .sample import data_lines, is_data, tidy

RIGHT_ARROWS, LEFT_ARROWS = ("->", "-->", "=>", "→"), ("<-", "<--", "←")

_WORD = r"""[^\s'",;:|()\[\]{}]+"""
_WORDS_AFTER_A_COLON = re.compile(rf"{_WORD} ?:(?:(?:\s+{_WORD})*|\s*{_WORD}(?:, *{_WORD})+)")
_ID = rf"""'[^']+'|"[^"]+"|{_WORD}(?:[ ']+{_WORD})*"""
_ARROW = re.compile(r"\s(?:=>|--?)\s+(?=\S)|<?--?>|[→↔]|:\s")
_TWO_WAY = "-", "--", "<->", "<-->", "↔"
_PAIR = re.compile(rf"[(\[] *({_ID}), *({_ID})(?:, *\{{.*\}})?[)\]],?")
_IDS = re.compile(rf"\s*[(\[{{]?\s*((?:{_ID})(?:\s*,\s*(?:{_ID}))*)?\s*[)\]}}]?[,;]?")


def plan(text: Text, options: GraphOptions) -> Layout | WholeFile | None:
    lines = list(data_lines(text).values())
    if options.columns or options.header or not lines:
        return None
    if all(map(_WORDS_AFTER_A_COLON.fullmatch, lines)):
        are_numbers = not re.search("[^0-9:, \t]", "".join(lines))
        ids = options.ids or ("number" if are_numbers else "text")
        return Layout("adjacency lines", COLONS, 0, None, ids)
    if options.format or not all(map(_ids_in, lines)):
        return None
    rows = list(map(_ids_in, lines))
    is_spaced = any(" " in id for row in rows for id in row[1:])
    if is_spaced and not any(" " in row[0] for row in rows) and not re.search("['\"]", lines[0]):
        return None  # `a -> b c` could be a name, two neighbours, or a weight.
    # Each two-way edge is read as two links, unless an option has overruled them all.
    marks = set(map(_mark_in, lines))
    is_mixed = options.directed is None or (options.directed and not marks.isdisjoint(RIGHT_ARROWS))
    stream = EdgeStream(_edges(text, is_mixed))
    stream.direction.declared = None if marks.isdisjoint(RIGHT_ARROWS + _TWO_WAY) else True
    return WholeFile("printed edges", lambda: stream)


def _mark_in(line: str) -> str:
    """Return what stands between the ends."""
    arrow = None if _PAIR.fullmatch(line) else _ARROW.search(f"{line} ")
    return arrow[0].strip() if arrow else ""


def _ids_in(line: str) -> list[str]:
    """Return a line's node and then its neighbours, or nothing if the line does not fit."""
    if pair := _PAIR.fullmatch(line):
        ids = [pair[1], pair[2]]
    else:
        node, *rest = _ARROW.split(f"{line} ")
        others = _IDS.fullmatch(rest[0].strip()) if len(rest) == 1 else None
        if not others or not re.fullmatch(_ID, node.strip()):
            return []
        ids = [node.strip(), *re.findall(_ID, others[1] or "")]
    return [id[1:-1] if id[0] in "'\"" else id for id in ids]


def _edges(text: Text, is_mixed: bool) -> Iterator[Edges]:
    lines = ((number, line.strip()) for number, line in text.lines() if is_data(line.strip()))
    while batch := list(islice(lines, ROWS_PER_BLOCK)):
        pairs = []
        for number, line in batch:
            if not (ids := _ids_in(tidy(line))):
                raise text.error(number, f"expected a printed edge, as above, not {shown(line)}")
            pairs += [(ids[0], other) for other in ids[1:] or ids]
            if is_mixed and _mark_in(line) in _TWO_WAY:
                pairs += [(other, ids[0]) for other in ids[1:]]
        yield pairs
