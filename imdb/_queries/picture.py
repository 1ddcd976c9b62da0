"""A picture of all the shortest paths that is small enough to draw, however many there are.

Each depth becomes a row, with a cell for each of the records that most paths pass through, and one
cell for the rest. `layout_rows` makes the one layout, in which x runs from 0 to 100. The page draws
that in the browser, and `draw_svg` draws it for a file or a notebook.
"""

import textwrap
from collections import Counter
from collections.abc import Iterator
from math import sqrt
from typing import TYPE_CHECKING

from typing_extensions import TypedDict

from .._store.records import ACTORS, Records, kind_at
from .._terminal.messages import plural, safe
from .._values import film
from .answers import WithGuesses
from .layers import Layers, offset_of

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

_LAYOUT_WIDTH = 100
_MIN_COLUMNS = 3
_MIN_LINE_PIXELS, _MAX_LINE_PIXELS = 1, 10

# The remaining constants are for the SVG only. Its sizes are in pixels.
_SVG_COLUMNS = 5
_MAX_HEADING_NAME_LENGTH = 32
_SVG_WIDTH, _MARGIN, _HEADING_HEIGHT = 800, 16, 40
_CELL_HEIGHT, _ROW_GAP, _CELL_PADDING = 46, 36, 4
_LINE_HEIGHT, _MAX_LETTER_WIDTH = 13, 7
# These are the colours of the page's light theme.
_BACKGROUND_COLOR, _ACTOR_COLOR, _BORDER_COLOR = "#fffdf8", "#f1e9da", "#94897a"
_TEXT_COLOR, _FAINT_TEXT_COLOR, _ACCENT_COLOR = "#231d18", "#6b6157", "#b3342a"
# XML does not allow these two characters, so they are written as escapes.
_XML_ESCAPES = {0xFFFE: "\\ufffe", 0xFFFF: "\\uffff"}

Point = tuple[float, float]
# This counts paths by the two ends of a step that they take.
_StepCounts = Counter[tuple[int, int]]


# A cell is one record or, where `text` is None, all the other records of its row. `share` is the
# fraction of all the paths that pass through it.
class Cell(TypedDict):
    text: str | None
    year: int | None
    records: int
    share: float
    chosen: bool


# A flow is a line from a column of the row above to a column of this row. `curve` is a cubic
# Bezier curve, whose y runs from 0 at the row above to 1 at this row.
class Flow(TypedDict):
    above: int
    below: int
    share: float
    chosen: bool
    thickness: float
    curve: list[Point]


# The `flows` come from the row above. The first cell starts at `left`, and each is `pitch` wide.
class PictureRow(WithGuesses):
    cells: list[Cell]
    flows: list[Flow]
    left: float
    pitch: float


def _path_counts(layers: Layers) -> Iterator[tuple[Counter[int], _StepCounts]]:
    """Yield, for each depth, the number of paths through each record and each step into it."""
    # This has the number of paths from the source to each node of the current depth.
    arrivals = Counter(layers.path_counts[0].keys())
    yield Counter({offset_of(node): layers.count for node in arrivals}), Counter()
    for steps, onward in zip(layers.steps, layers.path_counts[1:], strict=True):
        before, arrivals = arrivals, Counter()
        through: Counter[int] = Counter()
        between: _StepCounts = Counter()
        for node, ways in before.items():
            for step in steps[node]:
                if paths := ways * onward[step]:
                    arrivals[step] += ways
                    through[offset_of(step)] += paths
                    between[offset_of(node), offset_of(step)] += paths
        yield through, between


def _record_cells(
    records: Records, depth: int, shares: dict[int, float], chosen: int | None
) -> list[Cell]:
    labels = records.labels(kind_at(depth), list(shares))
    return [
        Cell(text=text, year=year or None, records=1, share=shares[offset], chosen=offset == chosen)
        for offset, text, year in zip(shares, records.texts(labels), labels.years, strict=True)
    ]


def whole_row(records: Records, layers: Layers, depth: int, page: slice) -> tuple[int, list[Cell]]:
    """Return the number of records at a depth and a page of them, those on most paths first."""
    through = next(each for at, (each, _) in enumerate(_path_counts(layers)) if at == depth)
    ranked = sorted(through, key=lambda offset: (-through[offset], offset))
    shares = {offset: through[offset] / layers.count for offset in ranked[page]}
    return len(ranked), _record_cells(records, depth, shares, None)


def layout_rows(records: Records, layers: Layers, index: int, width: int) -> list[PictureRow]:
    """Return rows of at most `width` cells. The path at `index` always has cells of its own."""
    widest_row = min(max(map(len, layers.path_counts)), width)
    pitch = _LAYOUT_WIDTH / max(widest_row, _MIN_COLUMNS)
    rows: list[PictureRow] = []
    # `upper` and `lower` give the column of each record that is shown in the row above and in this
    # row. Any other record is in the cell for the rest, which comes after those.
    upper: dict[int, int] = {}

    for chosen, (through, between) in zip(layers.labels(index), _path_counts(layers), strict=True):
        ranked = sorted(through, key=lambda offset: (offset != chosen, -through[offset], offset))
        shown = ranked if len(ranked) <= width else ranked[: width - 1]
        # Put each cell under the leftmost cell that leads to it, so that fewer lines cross.
        leftmost: dict[int, int] = {}
        for above, offset in between:
            leftmost[offset] = min(upper.get(above, len(upper)), leftmost.get(offset, width))
        shown = sorted(shown, key=lambda offset: (leftmost.get(offset, 0), -through[offset]))
        lower = {offset: column for column, offset in enumerate(shown)}

        cells = _record_cells(
            records, len(rows), {n: through[n] / layers.count for n in shown}, chosen
        )
        if others := ranked[len(shown) :]:
            share = sum(map(through.__getitem__, others)) / layers.count
            cells.append(Cell(text=None, year=None, records=len(others), share=share, chosen=False))
        row = PictureRow(
            cells=cells, flows=[], left=(_LAYOUT_WIDTH - pitch * len(cells)) / 2, pitch=pitch
        )

        by_columns: _StepCounts = Counter()
        for (above, offset), paths in between.items():
            by_columns[upper.get(above, len(upper)), lower.get(offset, len(lower))] += paths
        flows = (_flow(rows[-1], row, *ends, n / layers.count) for ends, n in by_columns.items())
        # The chosen flow comes last, so that it is drawn on top.
        row["flows"] = sorted(flows, key=lambda flow: flow["chosen"])
        rows.append(row)
        upper = lower
    return rows


def _column_center(row: PictureRow, column: int) -> float:
    return round(row["left"] + row["pitch"] * (column + 0.5), 2)


def _flow(upper: PictureRow, lower: PictureRow, above: int, below: int, share: float) -> Flow:
    start, end = _column_center(upper, above), _column_center(lower, below)
    return Flow(
        above=above,
        below=below,
        share=share,
        chosen=upper["cells"][above]["chosen"] and lower["cells"][below]["chosen"],
        thickness=round(_MIN_LINE_PIXELS + (_MAX_LINE_PIXELS - _MIN_LINE_PIXELS) * sqrt(share), 2),
        curve=[(start, 0), (start, 0.6), (end, 0.4), (end, 1)],
    )


def draw_svg(records: Records, layers: Layers, index: int) -> str:
    """Return the picture as SVG. The path at `index`, which must exist, is highlighted."""
    # This is imported here because the web API, which must start quickly, needs only the layout.
    from xml.etree.ElementTree import Element, tostring

    rows = layout_rows(records, layers, index, _SVG_COLUMNS)
    ends = " to ".join(_truncate(row["cells"][0]["text"]) for row in (rows[0], rows[-1]))
    if layers.via:
        ends += f", by way of {_truncate(layers.via)}"
    heading = f"{ends}: {plural(len(rows) // 2, 'link')}, {plural(layers.count, 'shortest path')}"
    width, height = _SVG_WIDTH + 2 * _MARGIN, _row_top(len(rows)) - _ROW_GAP + _MARGIN
    svg = Element("svg", xmlns="http://www.w3.org/2000/svg", role="img", width=str(width))
    svg.set("viewBox", f"0 0 {width} {height}")
    svg.set("style", "max-width: 100%; font-family: system-ui, sans-serif; text-anchor: middle")
    _add_element(svg, "title", heading)
    _add_element(svg, "rect", width=width, height=height, rx=12, fill=_BACKGROUND_COLOR)
    _add_element(
        svg, "text", heading, x=width / 2, y=_MARGIN + _LINE_HEIGHT, font_size=15, fill=_TEXT_COLOR
    )
    for depth, row in enumerate(rows):
        for flow in row["flows"]:
            _draw_flow(svg, flow, _row_top(depth) - _ROW_GAP)
    for depth, row in enumerate(rows):
        for column in range(len(row["cells"])):
            _draw_cell(svg, row, column, depth, is_end=depth in (0, len(rows) - 1))
    return tostring(svg, encoding="unicode")


def _truncate(name: object) -> str:
    text = str(name)
    return (
        text
        if len(text) <= _MAX_HEADING_NAME_LENGTH
        else f"{text[: _MAX_HEADING_NAME_LENGTH - 1]}…"
    )


def _row_top(depth: int) -> int:
    return _MARGIN + _HEADING_HEIGHT + depth * (_CELL_HEIGHT + _ROW_GAP)


def _to_pixels(layout_x: float) -> float:
    return round(layout_x * _SVG_WIDTH / _LAYOUT_WIDTH, 1)


def _add_element(
    parent: "Element", tag: str, text: str | None = None, /, **attributes: object
) -> "Element":
    named = {name.replace("_", "-"): str(value) for name, value in attributes.items()}
    element = parent.makeelement(tag, named)
    parent.append(element)
    element.text = text and safe(text).translate(_XML_ESCAPES)
    return element


def _draw_flow(svg: "Element", flow: Flow, top: int) -> None:
    start, *rest = (f"{_MARGIN + _to_pixels(x):g},{top + y * _ROW_GAP:g}" for x, y in flow["curve"])
    color, opacity = (_ACCENT_COLOR, 1) if flow["chosen"] else (_BORDER_COLOR, 0.35)
    stroke = {"stroke": color, "opacity": opacity, "stroke_width": flow["thickness"]}
    _add_element(svg, "path", d=f"M{start}C{' '.join(rest)}", fill="none", **stroke)


def _draw_cell(svg: "Element", row: PictureRow, column: int, depth: int, *, is_end: bool) -> None:
    cell, is_actor = row["cells"][column], kind_at(depth) == ACTORS
    x, width = (
        _MARGIN + _to_pixels(_column_center(row, column)),
        _to_pixels(row["pitch"]) - 2 * _CELL_PADDING,
    )
    others = plural(cell["records"], "other actor" if is_actor else "other film")
    name = others if cell["text"] is None else cell["text"]
    group = _add_element(svg, "g")
    _add_element(group, "title", str(film(name, cell["year"])) if cell["year"] else name)
    box = {
        "x": round(x - width / 2, 1),
        "y": _row_top(depth),
        "width": width,
        "height": _CELL_HEIGHT,
    }
    _add_element(
        group, "rect", **box, rx=_CELL_HEIGHT / 2 if is_actor else 5, **_cell_style(cell, is_actor)
    )

    lines = textwrap.wrap(name, int(width / _MAX_LETTER_WIDTH), max_lines=2, placeholder="…")
    caption = f"{cell['year']} · {_percent(cell)}" if cell["year"] else _percent(cell)
    captions = [] if is_end else [caption]
    y = _row_top(depth) + (_CELL_HEIGHT - _LINE_HEIGHT * len(lines + captions)) / 2 - 3
    font = {"font_weight": 600} if is_actor else {"font_style": "italic"}
    for number, line in enumerate(lines, 1):
        _add_element(
            group,
            "text",
            line,
            x=x,
            y=y + number * _LINE_HEIGHT,
            font_size=12,
            fill=_TEXT_COLOR,
            **font,
        )
    for line in captions:
        _add_element(
            group,
            "text",
            line,
            x=x,
            y=y + (len(lines) + 1) * _LINE_HEIGHT,
            font_size=10,
            fill=_FAINT_TEXT_COLOR,
        )


def _cell_style(cell: Cell, is_actor: bool) -> dict[str, object]:
    if cell["text"] is None:
        return {"fill": _BACKGROUND_COLOR, "stroke": _BORDER_COLOR, "stroke_dasharray": 3}
    stroke, width = (_ACCENT_COLOR, 2) if cell["chosen"] else (_BORDER_COLOR, 0.5)
    return {
        "fill": _ACTOR_COLOR if is_actor else _BACKGROUND_COLOR,
        "stroke": stroke,
        "stroke_width": width,
    }


def _percent(cell: Cell) -> str:
    return f"{cell['share']:.0%}" if 100 * cell["share"] >= 1 else "<1%"
