"""Whether a table of edges is directed. `read_edges` leaves its finding in the table's schema."""

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F

from .._engine.direction import Direction
from .._errors import InputError
from .._tables.cells import headed
from .._tables.ends import named_ends, one_way_headings
from ..graph.internal import TWO_WAY_TYPES, are_edge_types

_MAX_TYPES = 6  # So many different values cannot all be Gephi's.


def labelled(edges: DataFrame, directed: bool) -> DataFrame:
    return edges.withMetadata("dst", {"directed": directed})


def direction_of(table: DataFrame, given: bool | None) -> Direction:
    """Return what is known of a caller's table, from an option, its label or its headings."""
    label = table.schema["dst"].metadata.get("directed") if "dst" in table.columns else None
    if given and label is False:
        raise InputError("these edges were read as undirected; give directed=True to read_edges")
    names = [*table.columns, "", ""]
    first, second = named_ends(table.columns) or (0, 1)
    headings = one_way_headings(names[first], names[second])
    return Direction(label if given is None else given, None, headings, "the edges")


def two_way_rows(table: DataFrame, direction: Direction) -> DataFrame | None:
    """Return the rows that Gephi's column `Type` says go both ways, if that is to be heeded."""
    at = next(iter(headed(table.columns, "type")), None)
    if at is None or direction.given is False:
        return None
    cell = table[at].cast("string")
    found = table.select(F.lower(F.trim(cell))).distinct().take(_MAX_TYPES)
    types = {row[0] or "" for row in found}
    if not are_edge_types(types) or (direction.given and "directed" not in types):
        return None
    direction.declared = True
    return table.where(goes_both_ways(cell))


def decide(edges: DataFrame, direction: Direction) -> bool:
    """Unless it is settled, this may take a shuffle of the edges, to match them with reverses."""
    if direction.is_settled:
        return bool(direction.stated)
    src, dst = F.col("src"), F.col("dst")
    rising, falling = edges.agg(F.count_if(src < dst), F.count_if(src > dst)).collect()[0]
    if not rising or not falling:  # Many files put the lesser id first.
        return direction.decide(links=rising + falling, mutual=0)
    pairs = edges.where(src != dst).groupBy(F.least(src, dst), F.greatest(src, dst))
    ways = pairs.agg((F.max(src < dst) & F.max(src > dst)).alias("both"))
    count, both = ways.agg(F.count("both"), F.count_if("both")).collect()[0]
    return direction.decide(links=count + both, mutual=2 * both)


def goes_both_ways(type_cell: Column) -> Column:
    return F.lower(F.trim(type_cell)).isin(*TWO_WAY_TYPES)
