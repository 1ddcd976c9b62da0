"""Prints and saves the table of `imdb centrality` and `imdb graph centrality`."""

import argparse
from argparse import Namespace
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

from .._errors import InputError
from .._terminal.messages import eprint, plural
from .option_types import positive
from .options import add_output, add_threads, write_output
from .style import bold, print_json

if TYPE_CHECKING:
    from .._arrays import Array
    from .._engine.centrality import Columns
    from .._output.tables import Show

_MEASURES = ("degree", "closeness", "harmonic", "eccentricity", "betweenness")
_FORMATS = {"closeness": ".4f", "harmonic": ",.2f", "betweenness": ".6f"}
_ROWS_PER_BLOCK = 1 << 16
# Two equal measures may have been added up in different orders, so only these bits are compared.
_COMPARED_BITS = 36


def add_centrality_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    about = "the column to rank by (default: closeness)"
    add("--by", choices=_MEASURES, default="closeness", help=about)
    about = "add that column, which takes far longer; --by betweenness does too"
    add("--betweenness", action="store_true", help=about)
    add("--limit", type=positive, default=10, metavar="N", help="how many to print (default: 10)")
    add_output(parser, "for the whole table, the best first; or - for stdout")
    add_threads(parser)


def check_output(options: Namespace, sources: Sequence[str]) -> None:
    """Refuse a bad --output before the work, which may be long."""
    from .._output.tables import check_table_file

    if options.output == "-" and options.json:
        raise InputError("--json and --output - both want stdout; give --output a .json file")
    if options.output not in (None, "-"):
        check_table_file(options.output, force=options.force, sources=sources)


def wants_betweenness(options: Namespace) -> bool:
    return bool(options.betweenness or options.by == "betweenness")


def report(
    table: "Columns", options: Namespace, noun: str, sources: Sequence[str], **facts: object
) -> None:
    """Print the best rows, and save them all if asked. `facts` are further keys for the JSON."""
    order = _best_first(table, options.by)
    if options.output is not None:
        _save(table, order, options, noun, sources)
    if options.output == "-":
        return
    best = list(_rows(table, order[: options.limit], str))
    if options.json:
        rows = [dict(zip(table, row, strict=True)) for row in best]
        print_json({"by": options.by, "best": rows, "count": len(order), **facts})
    else:
        _print_rows(list(table), best)
        eprint(f"Exact, over all {plural(len(order), noun)}; ranked by {options.by}.")


def _best_first(table: "Columns", by: str) -> "Array":
    import numpy as np

    if by == "eccentricity":  # The least is best, but a small component has only small ones.
        sizes = np.bincount(table["component"])[table["component"]]
        return np.lexsort((-table["closeness"], table[by], -sizes))
    fractions, exponents = np.frexp(table[by])
    values = np.ldexp(np.rint(fractions * 2**_COMPARED_BITS), exponents)
    return np.argsort(-values, kind="stable")


def _rows(table: "Columns", positions: "Array", show: "Show") -> Iterable[tuple[Any, ...]]:
    def cells(column: Any) -> Any:
        if not isinstance(column, list):
            return column[positions].tolist()
        texts = map(column.__getitem__, positions.tolist())
        return [None if text is None else show(text) for text in texts]

    return zip(*map(cells, table.values()), strict=True)


def _save(
    table: "Columns", order: "Array", options: Namespace, noun: str, sources: Sequence[str]
) -> None:
    from .._output.tables import Rows

    def blocks(show: "Show") -> Iterator[list[tuple[Any, ...]]]:
        for start in range(0, len(order), _ROWS_PER_BLOCK):
            yield list(_rows(table, order[start : start + _ROWS_PER_BLOCK], show))

    types = {
        heading: str if isinstance(column, list) else type(column.dtype.type().item())
        for heading, column in table.items()
    }
    write_output(Rows(types, blocks), options, noun, sources)


def _print_rows(headings: list[str], rows: list[tuple[Any, ...]]) -> None:
    """The numbers come first, so that no name can put them out of line."""
    labels = headings.index("component")
    lines = [["", *headings[labels:]]]
    formats = [_FORMATS.get(heading, ",") for heading in headings[labels:]]
    lines += [[str(rank), *map(format, row[labels:], formats)] for rank, row in enumerate(rows, 1)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    aligned = ["  ".join(map(str.rjust, line, widths)) for line in lines]
    if headings[:labels] == ["node", "name"]:
        rows = [(f"{id} ({name})" if name else id,) for id, name, *_ in rows]
    print(bold(f"{aligned[0]}  {headings[0]}"))
    for numbers, row in zip(aligned[1:], rows, strict=True):
        print(f"{numbers}  {bold(row[0])}", flush=True)
