"""Ends of two kinds, such as users and films, where user 1 is not film 1."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ..._arrays import distinct
from ..._errors import Guess, use
from ..._ids import MAX_ID, MIN_ID
from ..._tables.cells import shown
from ..._tables.vocabulary import Ends, kind_of_node
from ..._terminal.messages import plural
from .._relabel import Edges, Node
from .plan import GraphOptions

_UNNAMED = "column 2"
ONE_KIND = Guess("a number means the same node in both", use("if not", format="bipartite"))

_TWO_KINDS = "the ends are of two kinds"
_IF_ONE_KIND = use("if an id means one node in both", format="edges")


def second_kind(cells: Sequence[str], ends: Ends, options: GraphOptions) -> str | None:
    """Return the second end's heading, if it has other things below it than the first."""
    first, second = (kind_of_node(cells[end]) for end in ends)
    differ = not options.format and first and second and first != second
    return cells[ends[1]][:60] or _UNNAMED if differ or options.format == "bipartite" else None


def shift_past(greatest_first: int, least_second: int) -> int:
    """Return what moves the second column's numbers above all of the first's."""
    return greatest_first + 1 - min(least_second, 1)


def shifted(shift: int) -> str:
    return f"it is bipartite, so {shift:,} was added to each id in the second column"


def shifted_kind(shift: int, kind: str) -> str:
    return Guess(f"{_TWO_KINDS}, so {shift:,} was added to each id of {kind}", _IF_ONE_KIND)


def separate(
    first_pass: Iterable[Edges], edges: Iterable[Edges], kind: str, text: bool, remarks: list[str]
) -> Iterator[Edges]:
    """Yield the edges with no id at both ends. Ids that are distinct already stay as they are."""
    firsts, seconds = _ids(first_pass, text)
    both = firsts & seconds
    if not both:
        yield from edges
    elif text:
        example = shown(f"{min(both)} ({kind})")
        were = f"{plural(len(both), 'id')} at both got a suffix in one, as in {example}"
        remarks.append(Guess(f"{_TWO_KINDS}, so {were}", _IF_ONE_KIND))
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
