"""The formats of graph files, one to a module, for one machine and for Spark.

Each has `detect(sample, options)`, which gives its evidence for a file, or None. Its plan is a
Layout if every line can be read on its own, as Spark needs, and otherwise a WholeFile.
"""

from dataclasses import replace
from types import ModuleType

from ..._tables.cells import column, column_type, counts_up
from ..._tables.detection import choose
from ..._tables.sample import Sample
from . import (
    counts,
    dimacs,
    documents,
    edge_list,
    konect,
    matrix,
    matrix_market,
    metis,
    notation,
    pajek,
    table,
    unsupported,
)
from .layout import Layout
from .plan import WEIGHTED, GraphOptions, WholeFile

_SELF_DESCRIBING = documents, unsupported, pajek, matrix_market, konect, dimacs
# Of two formats with as much evidence, the earlier is chosen.
_FORMATS = *_SELF_DESCRIBING, matrix, notation, metis, counts, table, edge_list


def make_plan(sample: Sample, options: GraphOptions) -> Layout | WholeFile:
    """Decide how to read a file. If nothing in it shows how, the InputError says what would."""
    formats = [table] if sample.headed else [f for f in _FORMATS if f not in _ruled_out(options)]
    plan: Layout | WholeFile = choose(each.detect(sample, options) for each in formats)
    if options.format == "bipartite" and not (isinstance(plan, Layout) and plan.second_kind):
        raise sample.error(None, f"this is {plan.what}, which cannot be made bipartite")
    if isinstance(plan, WholeFile):
        return plan
    if plan.declared and options.format:
        plan = replace(plan, declared=replace(plan.declared, edges=None))
    return plan.with_remarks(WEIGHTED) if _has_weights(sample, plan) else plan


def _ruled_out(options: GraphOptions) -> list[ModuleType]:
    """Return the formats that would overrule something that the user has said."""
    if options.format == "metis":
        return [each for each in _FORMATS if each is not metis]
    said = [
        (options.format or options.columns, [unsupported, matrix, notation, metis]),
        (options.columns or options.format == "adjacency", [dimacs, counts]),
        (options.format == "bipartite", [counts]),
        (options.header, [notation]),
        (options.header is False, [metis, counts, table]),
    ]
    return [each for given, formats in said if given for each in formats]


def _has_weights(sample: Sample, layout: Layout) -> bool:
    """Is there a column of numbers beside the ends, other than the rows' own numbers?"""
    below = sample.rows(layout.separator, len(layout.preamble)).values()
    rows = [row for row in below if not layout.tags or row[0] in layout.tags]
    others = set(range(max(map(len, rows), default=0))).difference(layout.ends or ())
    columns = (column(rows, at) for at in others if layout.ends)
    numbers = any(column_type(cells) != "text" and not counts_up(cells) for cells in columns)
    return numbers or (sample.has_attributes and "weight" in sample.start)
