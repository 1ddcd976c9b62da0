"""The formats of graph files, for one machine and for Spark.

A format's plan is a Layout if each row can be read on its own, as Spark needs, and otherwise a
WholeFile. Formats that say what they are come first, and then those that their lines bear out.
"""

from ..._tables.delimited import Delimited
from ..._tables.table import Table
from ..._tables.text import Text
from . import counted, documents, edge_list, matrix, metis, notation, pajek, table
from .layout import Layout
from .plan import GraphOptions, WholeFile
from .sample import Sample

_OF_TEXT = documents.plan, pajek.plan, counted.plan, notation.plan, metis.plan


def make_plan(part: Text | Table, options: GraphOptions) -> tuple[Table, Layout | WholeFile]:
    """Decide how to read a file. If nothing in it shows how, the InputError says what would."""
    sample = Sample(part, options)
    plans = (each(part, options) for each in _OF_TEXT) if isinstance(part, Text) else ()
    plan = next(filter(None, plans), None) or counted.plan_bare_counts(sample)
    plan = plan or matrix.plan(sample) or table.plan(sample) or edge_list.plan(sample)
    if options.format == "bipartite" and not plan.has_two_kinds:
        raise part.error(None, f"this is {plan.what}, which cannot be made bipartite")
    if isinstance(plan, Layout) and isinstance(part, Text):
        return Delimited(part, plan.separator, options.quoting), plan
    return sample.table, plan
