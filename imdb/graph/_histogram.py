"""This draws a Center as an HTML table of bars, for a notebook."""

from math import ceil

_MAX_ROWS = 40
_MAX_BAR_WIDTH_EM = 20


def histogram(counts: list[int], unreachable: int, mean: float) -> str:
    """Return the table. If there are too many distances for a row each, a row covers several."""
    per_row = ceil(len(counts) / _MAX_ROWS)
    distances = range(len(counts))
    groups = [distances[start : start + per_row] for start in distances[::per_row]]
    sums = [sum(counts[group.start : group.stop]) for group in groups]
    rows = []
    for group, count in zip(groups, sums, strict=True):
        label = f"{group[0]} to {group[-1]}" if len(group) > 1 else group[0]
        size = (
            f"width: {_MAX_BAR_WIDTH_EM * count / max(sums):.2f}em; min-width: 1px; height: 1.2em"
        )
        bar = f'<div style="{size}; background: #c9463b"></div>'
        rows.append(f'<tr><th scope="row">{label}</th><td>{count:,}</td><td>{bar}</td></tr>')
    caption = f"Mean {mean:.3f} over {sum(counts):,}; {unreachable:,} unreachable"
    head = '<tr><th scope="col">Distance</th><th scope="col">Count</th><td></td></tr>'
    return f"<table><caption>{caption}</caption>{head}{''.join(rows)}</table>"
