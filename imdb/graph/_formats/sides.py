"""Ends of two kinds, such as users and films, where user 1 is not film 1.

The kinds are model-compiled.
"""

import re
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ..._arrays import distinct
from ..._io.ids import MAX_ID, MIN_ID
from ..._io.messages import plural
from .._relabel import Edges, Node
from .columns import Ends
from .reading import Options, shown

UNNAMED = "column 2"
SHARED = "a number means the same node in both (if not, use --format bipartite)"

_KINDS = (
    "user|uid|person|people|nconst|actor|actress|star|hero|character|author|director|customer|"
    "client|buyer|reviewer|member|player|student|employee|patient",
    "movie|film|title|tconst|show|anime|comic|book|isbn|paper|article|song|track|album|game|video|"
    "item|product|asin|recipe|post",
    "group|team|club|company|business|restaurant|hotel|venue|place|course|project|repo|event",
    *("tag|genre|keyword|topic|category", "order|invoice|basket|playlist|session"),
    *("gene|protein", "drug", "disease"),
)
_OVERRULE = "(if an id means one node in both, use --format edges)"


def second_kind(cells: Sequence[str], ends: Ends, options: Options) -> str | None:
    """The second end's heading, if it has other things below it than the first."""
    first, second = (cells[end][:60] for end in ends)
    kinds = _kind(first), _kind(second)
    differ = not options.format and None not in kinds and kinds[0] != kinds[1]
    return second or UNNAMED if differ or options.format == "bipartite" else None


def _kind(cell: str) -> str | None:
    """By its last noun: that of `userId`, `MOVIE_TITLE` and `source_user` alike."""
    words = re.sub(r"[\W\d_]+|(?<=[a-z])(?=[A-Z])", " ", cell).lower().strip()
    for kind in _KINDS:
        if re.search(rf"\b(?:{kind})s? ?(?:id|idx|index|key|no|number|code|name)?$", words):
            return kind
    return None


def shift_past(greatest_first: int, least_second: int) -> int:
    """What moves the second column's numbers above all of the first's."""
    return greatest_first + 1 - min(least_second, 1)


def shifted(shift: int) -> str:
    return f"it is bipartite, so {shift:,} was added to each id in the second column"


def shifted_kind(shift: int, kind: str) -> str:
    return f"the ends are of two kinds, so {shift:,} was added to each id of {kind} {_OVERRULE}"


def apart(
    first_pass: Iterable[Edges], edges: Iterable[Edges], kind: str, text: bool, remarks: list[str]
) -> Iterator[Edges]:
    """The edges, with no id at both ends. Ids that are distinct already stay as they are."""
    firsts, seconds = _ids(first_pass, text)
    both = firsts & seconds
    if not both:
        yield from edges
    elif text:
        example = shown(f"{min(both)} ({kind})")
        were = f"{plural(len(both), 'id')} at both got a suffix in one, as in {example}"
        remarks.append(f"the ends are of two kinds, so {were} {_OVERRULE}")
        for block in edges:
            yield [(a, f"{b} ({kind})" if b in both else b) for a, b in _pairs(block)]
    else:
        shift = shift_past(int(max(firsts)), int(min(seconds)))
        remarks.append(shifted_kind(shift, kind))
        fits = MIN_ID <= shift <= MAX_ID and int(max(seconds)) + shift <= MAX_ID
        for block in edges:
            if fits and not isinstance(block, list):
                yield block + np.array([0, shift])
            else:
                yield [(a, str(int(b) + shift)) for a, b in _pairs(block)]


def _ids(edges: Iterable[Edges], text: bool) -> tuple[set[Node], set[Node]]:
    found: tuple[set[Node], set[Node]] = set(), set()
    for block in edges:
        for end, ids in enumerate(found):
            if isinstance(block, list):
                column = [pair[end] for pair in block]
            else:
                column = distinct(np.array(block[:, end])).tolist()
            ids.update(map(str, column) if text else map(int, column))
    return found


def _pairs(block: Edges) -> list[tuple[str, str]]:
    return block if isinstance(block, list) else [(str(a), str(b)) for a, b in block.tolist()]
