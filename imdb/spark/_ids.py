"""A graph's ids on Spark: tidying them, making them integers, and keeping two kinds apart."""

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F

from .._errors import InputError
from .._ids import INTEGER_ID, MAX_ID
from .._tables.cells import FORMULA
from ..graph.internal import KEPT_AS_WRITTEN, Layout, bipartite
from ._files import ONE_MACHINE_ADVICE


def matches(text: Column, pattern: str) -> Column:
    return text.rlike(rf"\A(?:{pattern})\z")


def tidy(id: Column, layout: Layout) -> Column:
    """Spark cannot put text in the form NFC, so its callers refuse any that may not be."""
    if layout.ids != "text":
        return F.substring_index(id, ".", 1)
    id = F.translate(id, "\xa0", " ")
    return F.regexp_replace(id, f"^'({FORMULA})", "$1") if layout.header is not None else id


def cast_ids(edges: DataFrame, kind: str) -> DataFrame:
    """A strict cast could fail, since the optimiser may run it before the filter on comments."""
    return edges.select(*(F.col(end).try_cast(kind) for end in ("src", "dst")))


def as_integers_if_they_are(edges: DataFrame, remarks: list[str]) -> DataFrame:
    """They are not if one is too large, or if one is written in two ways, as 7 and 07."""
    ids = edges.select(F.explode(F.array("src", "dst")).alias("id")).distinct()
    value = F.when(matches(F.col("id"), INTEGER_ID), F.col("id").try_cast("long"))
    spellings, values = ids.agg(F.count("id"), F.count_distinct(value)).collect()[0]
    if spellings == values:
        return cast_ids(edges, "long")
    remarks.append(KEPT_AS_WRITTEN)
    return edges


def separate_kinds(edges: DataFrame, name: str, layout: Layout, remarks: list[str]) -> DataFrame:
    """Do as `bipartite.separate` does with integers. Text that both share is an error here."""
    if not layout.kinds:
        return edges
    both = edges.select("src").intersect(edges.select("dst")).agg(F.min("src")).collect()[0][0]
    if both is None:
        return edges
    if layout.kinds_in_doubt:
        raise bipartite.doubt(name, layout.kinds, both)
    if not isinstance(both, str):
        first, least, last = edges.agg(F.max("src"), F.min("dst"), F.max("dst")).collect()[0]
        if max(last, 0) + (shift := bipartite.shift_past(first, least)) <= MAX_ID:
            remarks.append(bipartite.shifted(shift, layout.kinds[1]))
            return edges.withColumn("dst", F.col("dst") + shift)
    cause = f"its ends are of two kinds, and share some ids; {ONE_MACHINE_ADVICE}"
    raise InputError(cause, file=name)
