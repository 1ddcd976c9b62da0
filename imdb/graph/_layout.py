"""What the lines of a graph file mean.

The grammar is given as regular expressions that Python and Java read alike, so that a file is the
same graph on one machine and on Spark.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from .._errors import InputError

FORMATS = ("edges", "adjacency")
ID_KINDS = ("integer", "text")

COMMENT = r"[ \t]*+(?:[#%].*|[ \t,;]*+)"  # or a blank row

_INTEGER = r'"?+-?+[0-9]{1,18}+"?+'
_ANY_SEPARATOR = r"(?:[ \t]*+[,;:|][ \t]*+|[ \t]++)"
_QUOTED = r'"(?:[^"]++|"")*+"'
_NUMBERS = re.compile(rf"[ \t]*+{_INTEGER}(?:{_ANY_SEPARATOR}{_INTEGER}(?![^ \t,;|])|\W*$)")
_HEADINGS = re.compile(
    r"(?i)\W*(source|src|from)[ _]?(node)?[ _]?(id)?\W+(target|dst|dest|destination|to)[ _]?(node)?"
    r"[ _]?(id)?\b"
)
# These could as well be the ids of a first edge, unless no other line starts like them.
_NUMBERED_HEADINGS = re.compile(r"(?i)\W*(node|id|user|vertex)[ _]?[1a]\W+\1[ _]?[2b]\b")


@dataclass(frozen=True)
class Layout:
    adjacency: bool
    integers: bool
    separator: str  # for text ids; integers may be split by any of the usual ones
    more_columns: bool  # such as weights, which are ignored
    headers: tuple[str, ...]  # lines to pass over

    @property
    def id(self) -> str:
        """Matches one id, with its quotes if it has any."""
        if self.integers:
            return _INTEGER
        if self.separator == " ":
            return rf'(?:{_QUOTED}|[^ \t"][^ \t]*+)'
        word = rf"[^ \t{self.separator}]"
        return rf'(?:{_QUOTED}|(?!"){word}++(?: ++{word}++)*+)'

    @property
    def line(self) -> str:
        """Matches a whole line that is sound. For edges, its two groups are the ids."""
        between, end = _ANY_SEPARATOR, r"[ \t,;:]*+"
        if not self.integers and self.separator == " ":
            between, end = r"[ \t]++", r"[ \t]*+"
        elif not self.integers:
            between, end = rf" *+[{self.separator}] *+", rf"[ \t{self.separator}]*+"
        if self.adjacency:
            return rf"[ \t]*+{self.id}(?:{between}{self.id})*+{end}"
        end = rf"(?:{between}.*|{end})" if self.more_columns else end
        indent = r"[ \t]*+" if self.separator == " " else " *+"  # else a tab is an empty cell
        return rf"{indent}({self.id}){between}({self.id}){end}"

    def complaint(self, line: str) -> str:
        """Why a line that does not match is refused."""
        shown = repr(line if len(line) < 60 else f"{line[:57]}...")
        cells = re.split(_ANY_SEPARATOR, line.strip(" \t,;"))
        if self.integers and not all(re.fullmatch(_INTEGER, cell) for cell in cells if cell):
            return f"expected whole numbers, not {shown}; if ids can be text, use --ids text"
        if self.adjacency:
            return f"expected a node and its neighbours, not {shown}"
        return f"expected two ids, not {shown}; or choose with --format edges or --format adjacency"


def as_id(text: str, integers: bool) -> int | str:
    """An id as a user typed it, in a graph whose ids are integers or are not."""
    return int(text) if integers and re.fullmatch("-?[0-9]{1,18}", text) else text


def unquote(id: str) -> str:
    return id[1:-1].replace('""', '"') if id.startswith('"') else id


def detect(name: str, head: Sequence[str], format: str | None, ids: str | None) -> Layout:
    """Tell the layout from a file's first lines. Where they differ, most of them decide."""
    if format not in (None, *FORMATS) or ids not in (None, *ID_KINDS):
        raise InputError(f"format is one of {FORMATS}, and ids one of {ID_KINDS}")
    lines = [line for line in head if not re.fullmatch(COMMENT, line)]
    numeric = [_NUMBERS.match(line) for line in lines]

    # A header names its columns as headers do, or is words above numbers. A title may precede it.
    start = next((i + 1 for i in range(min(len(lines), 5)) if _is_header(*lines[i:])), 0)
    mostly_numeric = 2 * sum(map(bool, numeric[start:])) >= len(lines) - start
    while mostly_numeric and start < min(len(lines) - 1, 5) and _is_words(lines[start]):
        start += 1
    headers, lines = tuple(lines[:start]), lines[start:]
    if not lines:
        raise InputError(f"{name}: no edges in this file")

    integers = mostly_numeric if ids is None else ids == "integer"
    separator = next((s for s in "\t,;|" if 2 * sum(s in line for line in lines) > len(lines)), " ")
    cell = r"[^ \t,;:|]+" if integers else Layout(True, False, separator, False, ()).id
    widths = [len(re.findall(cell, line)) for line in lines]
    if format is None and 2 * widths.count(2) >= len(widths):
        return Layout(False, integers, separator, False, headers)
    if format is None and headers and min(widths) == max(widths) > 2:
        format = "edges"
    elif format is None and min(widths) == max(widths) > 2:
        raise InputError(
            f"{name}: each line has {widths[0]} columns. Use --format edges if the first two are "
            "an edge, or --format adjacency if a line is a node and its neighbours"
        )
    return Layout(format != "edges", integers, separator, format == "edges", headers)


def _is_header(line: str, *below: str) -> bool:
    if found := _NUMBERED_HEADINGS.match(line):
        return bool(below) and not any(found[1] in other for other in below)
    return bool(_HEADINGS.match(line))


def _is_words(line: str) -> bool:
    return not re.match(r"\W*[0-9]", line) and not re.fullmatch(r"\S+\W+[0-9]+\W*", line.strip())


def edge_columns(name: str, columns: Sequence[str]) -> tuple[int, int]:
    """A table's columns for an edge: src and dst, or source and target, or the first two."""
    lowered = [column.lower() for column in columns]
    for first, second in (("src", "dst"), ("source", "target")):
        if first in lowered and second in lowered:
            return lowered.index(first), lowered.index(second)
    if len(columns) < 2:
        raise InputError(f"{name}: a table of edges needs two columns")
    return 0, 1
