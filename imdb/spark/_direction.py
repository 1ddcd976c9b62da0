"""Whether a table of edges is directed. `read_edges` leaves its finding in the table's schema."""

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F

from .._engine.direction import Direction
from .._tables.ends import named_ends, one_way_headings
from ..graph.internal import TWO_WAY_TYPES


def labelled(edges: DataFrame, directed: bool) -> DataFrame:
    return edges.withMetadata("dst", {"directed": directed})


def direction_of(table: DataFrame, given: bool | None) -> Direction:
    """Return what is known of a caller's table, from an option, its label or its headings."""
    if given is None and "dst" in table.columns:
        given = table.schema["dst"].metadata.get("directed")
    names = [*table.columns, "", ""]
    first, second = named_ends(table.columns) or (0, 1)
    return Direction(given, None, one_way_headings(names[first], names[second]), "the edges")


def decide(edges: DataFrame, direction: Direction) -> bool:
    """Unless it is settled, this takes a shuffle of the edges, to match each with its reverse."""
    if direction.is_settled:
        return bool(direction.stated)
    src, dst = F.col("src"), F.col("dst")
    pairs = edges.where(src != dst).groupBy(F.least(src, dst), F.greatest(src, dst))
    ways = pairs.agg((F.max(src < dst) & F.max(src > dst)).alias("both"))
    count, both = ways.agg(F.count("both"), F.count_if("both")).collect()[0]
    return direction.decide(links=count + both, mutual=2 * both)


def goes_both_ways(type_cell: Column) -> Column:
    return F.lower(F.trim(type_cell)).isin(*TWO_WAY_TYPES)
