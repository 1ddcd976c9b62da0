"""Ends of two kinds, such as users and films, where user 1 is not film 1."""

from collections.abc import Iterable, Iterator

import numpy as np

from ..._arrays import distinct
from ..._errors import Guess, InputError, use
from ..._ids import MAX_ID
from ..._tables.cells import shown
from ..._tables.table import Table
from .._relabel import Edges, Node
from .layout import Layout
from .plan import AS_BIPARTITE, UNNAMED, EdgeStream, Sides


def shift_past(greatest_first: int, least_second: int) -> int:
    """Return what moves the second column's numbers above all of the first's."""
    return greatest_first + 1 - min(least_second, 1)


def shifted(shift: int, kind: str = "the second") -> str:
    return Guess(f"the ends are of two kinds, so {shift:,} was added to each id of {kind}")


def doubt(name: str, kinds: tuple[str, str], id: Node) -> InputError:
    cause = f"is {id} under {shown(kinds[0])} the same node as {id} under {shown(kinds[1])}?"
    one_kind = use("if an id means the same node in both", format="edges")
    return InputError(cause, file=name, advice=[one_kind, AS_BIPARTITE])


def separate(
    table: Table,
    layout: Layout,
    first_pass: Iterable[Edges],
    edges: Iterable[Edges],
    stream: EdgeStream,
) -> Iterator[Edges]:
    """Yield the edges with no id at both ends. Ids that are distinct already stay as they are."""
    kinds, (firsts, seconds) = layout.kinds or UNNAMED, _ids(first_pass, stream.text)
    both = firsts & seconds
    if both and layout.kinds_in_doubt:
        raise doubt(table.name, kinds, min(both))
    shift = shift_past(int(max(firsts)), int(min(seconds))) if both and not stream.text else 0
    stream.sides = sides = Sides(kinds, (firsts, seconds), shift)
    if not both:
        yield from edges
    elif stream.text:
        example = shown(str(sides.node(1, min(both))))
        stream.remarks.append(Guess(f"the ends are of two kinds, so some got a suffix: {example}"))
        yield from ([(a, str(sides.node(1, b))) for a, b in block] for block in edges)
    elif max(abs(int(id)) for id in firsts | seconds) > MAX_ID // 4:
        advice = use("to keep them apart by a suffix", ids="text")
        raise table.error(None, "the ends are of two kinds, with ids too large to renumber", advice)
    else:
        stream.remarks.append(shifted(shift, kinds[1]))
        yield from (np.asarray(x, np.int64).reshape(-1, 2) + np.array([0, shift]) for x in edges)


def _ids(edges: Iterable[Edges], text: bool) -> tuple[set[Node], set[Node]]:
    found: tuple[set[Node], set[Node]] = set(), set()
    for block in edges:
        for end, ids in enumerate(found):
            if isinstance(block, list):
                column = [pair[end] for pair in block]
            else:
                column = distinct(np.array(block[:, end])).tolist()
            ids.update(column if text else map(int, column))
    return found
