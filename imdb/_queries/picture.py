"""A summary of all the shortest paths that is small enough to draw, however many there are.

Each depth becomes a row: the records that most paths pass through, and one cell for the rest.
This is the one layout, for the page and for drawing.py. Across, it measures from 0 to 100.
"""

from collections import Counter
from collections.abc import Iterator
from math import sqrt

from typing_extensions import TypedDict

from .._store.records import Records, kind_at
from .answers import Answer
from .layers import Layers, offset_of

ACROSS = 100
_FEWEST_COLUMNS = 3
_THINNEST, _THICKEST = 1, 10  # pixels

Point = tuple[float, float]


class Cell(TypedDict):
    text: str | None  # None for "all the others"
    year: int | None
    records: int
    share: float  # of all the paths
    chosen: bool


class Flow(TypedDict):
    above: int
    below: int
    share: float
    chosen: bool
    thickness: float
    curve: list[Point]  # a cubic Bezier, from the row above at 0 down to this one at 1


class Row(Answer):
    cells: list[Cell]
    flows: list[Flow]  # from the row above
    left: float  # where its first cell starts
    pitch: float  # the width of each


Pairs = Counter[tuple[int, int]]


def _traffic(layers: Layers) -> Iterator[tuple[Counter[int], Pairs]]:
    """For each depth: the paths through each record, and by each step from the depth above."""
    arrivals = Counter(
        layers.path_counts[0].keys()
    )  # for each node, the ways to it from the source
    yield Counter({offset_of(node): layers.count for node in arrivals}), Counter()
    for steps, onward in zip(layers.steps, layers.path_counts[1:], strict=True):
        before, arrivals = arrivals, Counter()
        through: Counter[int] = Counter()
        between: Pairs = Counter()
        for node, ways in before.items():
            for step in steps[node]:
                if paths := ways * onward[step]:
                    arrivals[step] += ways
                    through[offset_of(step)] += paths
                    between[offset_of(node), offset_of(step)] += paths
        yield through, between


def _cells(
    records: Records, depth: int, shares: dict[int, float], chosen: int | None
) -> list[Cell]:
    labels = records.labels(kind_at(depth), [*shares])
    return [
        Cell(text=text, year=year or None, records=1, share=shares[offset], chosen=offset == chosen)
        for offset, text, year in zip(shares, records.texts(labels), labels.years, strict=True)
    ]


def whole_row(records: Records, layers: Layers, depth: int, page: slice) -> tuple[int, list[Cell]]:
    """How many records lie at a depth, and a page of them: those on most paths first."""
    through = next(each for at, (each, _) in enumerate(_traffic(layers)) if at == depth)
    ranked = sorted(through, key=lambda offset: (-through[offset], offset))
    shares = {offset: through[offset] / layers.count for offset in ranked[page]}
    return len(ranked), _cells(records, depth, shares, None)


def picture(records: Records, layers: Layers, index: int, width: int) -> list[Row]:
    """Rows of at most `width` cells. The path at `index` always has cells of its own."""
    pitch = ACROSS / max(min(max(map(len, layers.path_counts)), width), _FEWEST_COLUMNS)
    rows: list[Row] = []
    upper: dict[int, int] = {}  # the column of each record that the row above shows

    for chosen, (through, between) in zip(layers.offsets(index), _traffic(layers), strict=True):
        ranked = sorted(through, key=lambda offset: (offset != chosen, -through[offset], offset))
        shown = ranked if len(ranked) <= width else ranked[: width - 1]
        # Under the cells that lead to them, so that fewer lines cross.
        leftmost: dict[int, int] = {}
        for above, offset in between:
            leftmost[offset] = min(upper.get(above, len(upper)), leftmost.get(offset, width))
        shown = sorted(shown, key=lambda offset: (leftmost.get(offset, 0), -through[offset]))
        lower = {offset: column for column, offset in enumerate(shown)}

        cells = _cells(records, len(rows), {n: through[n] / layers.count for n in shown}, chosen)
        if others := ranked[len(shown) :]:
            share = sum(map(through.__getitem__, others)) / layers.count
            cells.append(Cell(text=None, year=None, records=len(others), share=share, chosen=False))
        row = Row(cells=cells, flows=[], left=(ACROSS - pitch * len(cells)) / 2, pitch=pitch)

        carried: Pairs = Counter()
        for (above, offset), paths in between.items():
            carried[upper.get(above, len(upper)), lower.get(offset, len(lower))] += paths
        flows = (_flow(rows[-1], row, *ends, n / layers.count) for ends, n in carried.items())
        row["flows"] = sorted(flows, key=lambda flow: flow["chosen"])  # which is drawn on top
        rows.append(row)
        upper = lower
    return rows


def middle(row: Row, column: int) -> float:
    return round(row["left"] + row["pitch"] * (column + 0.5), 2)


def _flow(upper: Row, lower: Row, above: int, below: int, share: float) -> Flow:
    start, end = middle(upper, above), middle(lower, below)
    return Flow(
        above=above,
        below=below,
        share=share,
        chosen=upper["cells"][above]["chosen"] and lower["cells"][below]["chosen"],
        thickness=round(_THINNEST + (_THICKEST - _THINNEST) * sqrt(share), 2),
        curve=[(start, 0), (start, 0.6), (end, 0.4), (end, 1)],
    )
