"""Draws counts by distance as an HTML table of bars, for a notebook."""

from html import escape
from math import ceil

_MAX_ROWS = 40
_MAX_BAR_WIDTH_EM = 20


def histogram_rows(counts: list[int]) -> list[tuple[str, int]]:
    """Return each row's label and count. If there are many distances, a row covers several."""
    per_row = ceil(len(counts) / _MAX_ROWS)
    distances = range(len(counts))
    groups = [distances[start : start + per_row] for start in distances[::per_row]]
    return [
        (
            f"{group[0]} to {group[-1]}" if len(group) > 1 else str(group[0]),
            sum(counts[group.start : group.stop]),
        )
        for group in groups
    ]


def histogram(grouped: list[tuple[str, int]], caption: str, heading: str) -> str:
    largest = max((count for _, count in grouped), default=1)
    rows = []
    for label, count in grouped:
        size = f"width: {_MAX_BAR_WIDTH_EM * count / largest:.2f}em; min-width: 1px; height: 1.2em"
        bar = f'<div style="{size}; background: #c9463b"></div>'
        rows.append(f'<tr><th scope="row">{label}</th><td>{count:,}</td><td>{bar}</td></tr>')
    head = f'<tr><th scope="col">Distance</th><th scope="col">{heading}</th><td></td></tr>'
    return f"<table><caption>{escape(caption)}</caption>{head}{''.join(rows)}</table>"
