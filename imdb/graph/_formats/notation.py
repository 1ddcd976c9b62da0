"""Edges as programs print them: `a -> b`, `(a, b)`, `a: [b, c]`, and NumPy's `savetxt`."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice, takewhile

from ..._tables.cells import ANY, half_or_more, shown, split
from ..._tables.detection import Candidate, Evidence
from ..._tables.sample import Sample, data_lines
from ..._tables.text import TextFile
from .._relabel import Edges
from .edge_list import ARROW
from .plan import DIRECTED, WEIGHTED, EdgeStream, GraphOptions, WholeFile

# This gives a line's node and then its neighbours, or None if the line does not fit.
Parse = Callable[[str], list[str] | None]

_LINES_PER_BATCH = 1 << 15
_ID = r"""(?:'[^']*'|"[^"]*"|[^\s'",;:|()\[\]{}][^\t",;|()\[\]{}]*+)"""
_PAIR = re.compile(rf"\w*[(\[{{] *({_ID}), *({_ID})(?:, *\{{.*\}})?[)\]}}][,;.]?")
_LIST = re.compile(r"""('[^']*'|"[^"]*"|[^:\t]+)[:\t]\s*[(\[{](.*)[)\]}],?""")
_ITEM = re.compile(rf"(?<![^,]) *({_ID}) *(?:,|$)")
_ARROW = re.compile(rf"(?<=[ \t])(?:{ARROW})(?=[ \t]|$)|<?--?>|→")
_FLOAT = re.compile(r"[0-9]\.[0-9]{18}e[+-][0-9]{2}")
_EXACT = 2**53  # From here on, a float stands for several whole numbers.


def detect(sample: Sample, options: GraphOptions) -> Candidate[WholeFile] | None:
    for what, parse in _NOTATIONS.items():
        rows = list(takewhile(bool, (parse(line.strip()) or [] for _, line in sample.data)))
        arrows = parse in (_arrow, _arrow_to_words)
        all_fit = len(rows) == len(sample.data) > 0
        if all_fit and (not arrows or _are_neighbours(rows, parse is _arrow_to_words)):
            first = sample.data[0][1]
            directed = arrows and bool(re.search("(?<![<-])-*[->=]>|→", first))
            weighted = parse is _floats and len(split(first, ANY)) > 2
            remarks = (DIRECTED,) * directed + (WEIGHTED,) * weighted
            return Candidate(Evidence.STRUCTURE, partial(WholeFile, what, _read, (what, remarks)))
    return None


def _are_neighbours(rows: list[list[str]], are_words: bool) -> bool:
    """`1 -> 2, 5` on every line could give weights, and `a -> b c` be one name or two."""
    lengths = set(map(len, rows))
    if are_words:
        nodes = {row[0] for row in rows}
        return len(lengths) > 1 and half_or_more(id in nodes for row in rows for id in row[2:])
    spaced = any(" " in id for row in rows for id in row[1:])
    return (len(lengths) > 1 or lengths == {2}) and (not spaced or any(" " in r[0] for r in rows))


def _items(text: str) -> list[str] | None:
    """Return the ids between commas, without their quotes."""
    found = list(_ITEM.finditer(text := text.strip()))
    items = [id[1:-1] if id[0] in "'\"" else id.strip() for id in (each[1] for each in found)]
    return items if all(items) and sum(len(each[0]) for each in found) == len(text) else None


def _from_node(node: str, neighbours: str) -> list[str] | None:
    first, others = _items(node), _items(neighbours)
    return first + others if first and len(first) == 1 and others is not None else None


def _pair(line: str) -> list[str] | None:
    found = _PAIR.fullmatch(line)
    return _from_node(found[1], found[2]) if found else None


def _list(line: str) -> list[str] | None:
    found = _LIST.fullmatch(line)
    weighted = found and re.search(r": ", found[2])  # A dict such as {2: 0.5} has weights.
    return _from_node(found[1], found[2]) if found and not weighted else None


def _arrow(line: str) -> list[str] | None:
    sides = _ARROW.split(line.removesuffix(";"))
    return _from_node(*sides) if len(sides) == 2 else None


def _arrow_to_words(line: str) -> list[str] | None:
    ids = _arrow(line)
    return [ids[0], *" ".join(ids[1:]).split()] if ids else None


def _floats(line: str) -> list[str] | None:
    cells = re.split("[ \t,]", line)
    if len(cells) not in (2, 3) or not all(map(_FLOAT.fullmatch, cells[:2])):
        return None
    ends = list(map(float, cells[:2]))
    whole = all(end.is_integer() and end < _EXACT for end in ends)
    return [str(int(end)) for end in ends] if whole else None


_NOTATIONS: dict[str, Parse] = {
    "pairs in brackets": _pair,
    "lines of a node and a list": _list,
    "lines of nodes joined by arrows or dashes": _arrow,
    "lines of a node, an arrow and words": _arrow_to_words,
    "an edge list in NumPy's floats": _floats,
}


def _read(file: TextFile, what: str, remarks: tuple[str, ...]) -> EdgeStream:
    def edges() -> Iterator[Edges]:
        lines = data_lines(file)
        while batch := list(islice(lines, _LINES_PER_BATCH)):
            pairs = []
            for number, line in batch:
                if not (ids := _NOTATIONS[what](line.strip())):
                    raise file.error(number, f"expected {what}, as above, not {shown(line)}")
                pairs += [(ids[0], other) for other in ids[1:] or ids]
            yield pairs

    return EdgeStream(edges(), list(remarks))
